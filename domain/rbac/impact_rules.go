package rbac

import (
	"fmt"
	"iter"
	"slices"

	"rolewright/domain/diag"
)

// Breach is a constraint or an assertion that a change breaks.
type Breach struct {
	Text diag.Text
	// Held says that the rule was there before. Otherwise it is new, and broken from the start.
	Held bool
}

// newBreach leaves the wording for later, since few of many are shown.
type newBreach struct {
	// key is the same for the same breach in any policy.
	key  string
	held bool
	text func() diag.Text
}

func constraintsAlike(a, b Constraint) bool {
	return a.Kind == b.Kind && a.Max == b.Max && slices.Equal(a.Roles, b.Roles)
}

func (c Constraint) key() string { return fmt.Sprint(c.Kind, c.Max, roleSetKey(c.Roles)) }

func roleSetKey(roles []string) string { return fmt.Sprintf("%q", slices.Sorted(slices.Values(roles))) }

func keysOf[T any](list []T, key func(T) string) map[string]*T {
	keys := make(map[string]*T, len(list))
	for i := range list {
		keys[key(list[i])] = &list[i]
	}
	return keys
}

// newBreaches yields what is broken in the new policy and was not, or was less so, in the old one.
func newBreaches(old, new *Evaluator, roles, subjects []string) iter.Seq[newBreach] {
	return func(yield func(newBreach) bool) {
		for _, breaches := range []iter.Seq[newBreach]{newConstraintBreaches(old, new, subjects), newFailures(old, new), newViolations(old, new, roles)} {
			for b := range breaches {
				if !yield(b) {
					return
				}
			}
		}
	}
}

func newConstraintBreaches(old, new *Evaluator, subjects []string) iter.Seq[newBreach] {
	return func(yield func(newBreach) bool) {
		if len(new.limited) == 0 {
			return
		}
		had := keysOf(old.policy.Constraints, Constraint.key)
		// check takes the roles of one user or session set, as they were and as they are.
		check := func(kind ConstraintKind, who string, before, after []int32, word func(routes string, rule diag.Text) diag.Text) bool {
			for _, b := range new.breaches(kind, new.closure(after...)) {
				rule, earlier := new.policy.Constraints[b.constraint], old.roleNames(old.closure(before...))
				key := rule.key()
				if had[key] != nil && !slices.ContainsFunc(b.roles, func(role int32) bool { return !slices.Contains(earlier, new.roleName(role)) }) {
					continue
				}
				if !yield(newBreach{key + who, had[key] != nil, func() diag.Text { return word(new.routes(after, b), rule.Text()) }}) {
					return false
				}
			}
			return true
		}
		for _, name := range subjects {
			if !new.isSubject(name) {
				continue
			}
			var before []int32
			if old.isSubject(name) {
				before = old.assignedTo(name)
			}
			if !check(Static, name, before, new.assignedTo(name), func(routes string, rule diag.Text) diag.Text {
				return diag.Textf("the user “%s” has %s, but %s", name, routes, rule)
			}) {
				return
			}
		}
		declared := keysOf(old.policy.Sessions, roleSetKey)
		for _, session := range new.policy.Sessions {
			var before []int32
			if declared[roleSetKey(session)] != nil {
				before = old.roleIDs(session)
			}
			if !check(Dynamic, roleSetKey(session), before, new.roleIDs(session), func(routes string, rule diag.Text) diag.Text {
				return diag.Textf("the session set {%s} uses %s, but %s", diag.Names(session), routes, rule)
			}) {
				return
			}
		}
	}
}

func (e *Evaluator) isSubject(name string) bool {
	id, ok := e.subjectID.Find(name)
	users := int32(len(e.policy.Users))
	return ok && (id < users || e.policy.Groups[id-users].External)
}

func assertionKey(a Assertion) string { return fmt.Sprintf("%#v", a) }

func newFailures(old, new *Evaluator) iter.Seq[newBreach] {
	return func(yield func(newBreach) bool) {
		had := keysOf(old.policy.Assertions, assertionKey)
		for _, a := range new.policy.Assertions {
			key := assertionKey(a)
			if new.Allows(a.Question) == a.Can || had[key] != nil && old.Allows(a.Question) != a.Can {
				continue
			}
			if !yield(newBreach{key, had[key] != nil, func() diag.Text {
				return diag.Textf("the assertion that %s fails: %s", a.Text(), new.Decide(a.Question).Text)
			}}) {
				return
			}
		}
	}
}
