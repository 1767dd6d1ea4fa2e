package rbac

import (
	"fmt"
	"maps"
	"slices"

	"rolewright/domain/diag"
)

// ruleKind is what an update needs to know of constraints, of session sets, or of either kind of assertion.
type ruleKind[T any] struct {
	text func(T) diag.Text
	// key is the same for two rules that say the same, and topic for two that speak of the same.
	key, topic func(T) string
	// fit takes out of a rule the names that are gone, and says whether anything is left of it.
	fit func(T) (fitted T, gone []string, keep bool)
}

// updateRules adds the project's rules to the file's. Where both speak of the same, the file is the newer word.
func updateRules[T any](u *updating, kind ruleKind[T], project, file []T) []T {
	keys, topics := keysOf(file, kind.key), keysOf(file, kind.topic)
	joined, had := slices.Clip(file), map[string]bool{}
	for _, rule := range project {
		fitted, gone, keep := kind.fit(rule)
		key := kind.key(fitted)
		switch newer := topics[kind.topic(fitted)]; {
		case !keep:
			u.dropped(diag.Textf("%s. It is dropped, since the file has no “%s”", kind.text(rule), diag.Names(gone)))
			continue
		case newer != nil && keys[key] == nil:
			u.dropped(diag.Textf("%s. The file replaces it with %s", kind.text(rule), kind.text(*newer)))
			had[kind.key(*newer)] = true
			continue
		case len(gone) > 0:
			u.dropped(diag.Textf("%s. It is narrowed, since the file has no “%s”, and becomes %s", kind.text(rule), diag.Names(gone), kind.text(fitted)))
		case keys[key] == nil:
			u.kept(kind.text(rule))
		}
		if keys[key] == nil && (len(gone) == 0 || !had[key]) {
			joined = append(joined, fitted)
		}
		had[key] = true
	}
	for _, rule := range file {
		if !had[kind.key(rule)] {
			u.changed(diag.Textf("the file adds %s", kind.text(rule)))
		}
	}
	return joined
}

func (u *updating) keepRules() {
	old, next := u.old, u.next
	subjects := setOf(slices.Values(next.UsersAndGroups()))
	next.Constraints = updateRules(u, ruleKind[Constraint]{
		text:  func(c Constraint) diag.Text { return diag.Textf("the constraint that %s", c.Text()) },
		key:   Constraint.key,
		topic: func(c Constraint) string { return string(c.Kind) + roleSetKey(c.Roles) },
		fit: func(c Constraint) (_ Constraint, gone []string, keep bool) {
			c.Roles, gone = sift(c.Roles, u.roles)
			return c, gone, len(gone) == 0 || len(c.Roles) > c.Max
		},
	}, old.Constraints, next.Constraints)
	next.Assertions = updateRules(u, ruleKind[Assertion]{
		text:  func(a Assertion) diag.Text { return diag.Textf("the assertion that %s", a.Text()) },
		key:   assertionKey,
		topic: func(a Assertion) string { return fmt.Sprintf("%q", a.Question) },
		fit: func(a Assertion) (Assertion, []string, bool) {
			stays := u.roles[a.Role] || a.User != "" && (subjects[a.User] || !next.Wildcards.Users.IsExact())
			if !stays {
				return a, []string{a.User + a.Role}, false
			}
			return a, nil, true
		},
	}, old.Assertions, next.Assertions)
	next.Requirements = updateRules(u, ruleKind[Requirement]{
		text:  func(r Requirement) diag.Text { return diag.Textf("the assertion that %s", r.Text()) },
		key:   Requirement.key,
		topic: func(r Requirement) string { return fmt.Sprintf("%q %q", r.Kind, r.Accesses()) },
		fit: func(r Requirement) (Requirement, []string, bool) {
			var users, roles []string
			r.Users, users = sift(r.Users, subjects)
			r.Roles, roles = sift(r.Roles, u.roles)
			return r, append(users, roles...), true
		},
	}, old.Requirements, next.Requirements)
	next.Sessions = updateRules(u, ruleKind[[]string]{
		text: func(roles []string) diag.Text { return diag.Textf("the session set {%s}", diag.Names(roles)) },
		key:  roleSetKey, topic: roleSetKey,
		fit: func(roles []string) (_, gone []string, keep bool) {
			roles, gone = sift(roles, u.roles)
			return roles, gone, len(gone) == 0 || len(roles) > 0
		},
	}, old.Sessions, next.Sessions)
	u.keepAssertedNames()
}

// keepAssertedNames keeps each object and right that an assertion is about. Most formats name only what
// is granted, so "nobody may" would otherwise be dropped just when it holds, and not be there when it stops.
func (u *updating) keepAssertedNames() {
	next := u.next
	var accesses []Access
	for _, a := range next.Assertions {
		accesses = append(accesses, Access{a.Object, a.Right})
	}
	for _, r := range next.Requirements {
		accesses = append(accesses, r.Accesses()...)
	}
	objects, rights := setOf(next.Names(PartObject)), setOf(slices.Values(next.Rights))
	for _, a := range accesses {
		if !objects[a.Object] && next.Wildcards.Objects.IsExact() {
			next.Objects, objects[a.Object] = append(next.Objects, Object{Name: a.Object}), true
			u.kept(diag.Textf("the object “%s”, which the file does not have and an assertion names: nobody has access to it", a.Object))
		}
		if len(rights) > 0 && !rights[a.Right] && a.Right != Call && next.Wildcards.Rights.IsExact() {
			next.Rights, rights[a.Right] = append(slices.Clip(next.Rights), a.Right), true
			u.kept(diag.Textf("the right “%s”, which the file does not have and an assertion names: nobody has it", a.Right))
		}
	}
}

// keepApart adds a constraint for each pair of roles that only a lost link kept apart, as going flat does.
// A file with no links cannot have meant to let them meet.
func (u *updating) keepApart() (err error) {
	if !u.relinked {
		return nil
	}
	var added []Constraint
	kept := keysOf(u.next.Constraints, Constraint.key)
	u.extended = map[string]bool{}
	for _, c := range u.old.Constraints {
		if c.Max != 1 || kept[c.key()] == nil {
			continue
		}
		var f Flattening
		u.extended[c.key()] = f.addPairs(u.project, c)
		for _, edit := range f.Edits {
			pair := *edit.Constraint
			if !u.roles[pair.Roles[0]] || !u.roles[pair.Roles[1]] {
				continue
			}
			closure := u.closure(u.roleIDs(pair.Roles)...)
			met := setOf(slices.Values(u.roleNames(closure)))
			parts := func(other Constraint) bool { return other.Kind == c.Kind && met[other.Roles[0]] && met[other.Roles[1]] }
			if len(u.breaches(c.Kind, closure)) == 0 && !slices.ContainsFunc(added, parts) {
				added, u.extended[pair.key()] = append(added, pair), true
				u.dropped(diag.Textf("a lost link kept two roles apart, so this constraint is added: %s", pair.Text()))
			}
		}
	}
	if len(added) > 0 {
		next := *u.next
		next.Constraints = slices.Concat(next.Constraints, added)
		u.next = &next
		u.Evaluator, err = NewEvaluator(u.next)
	}
	return err
}

// tellOfLostHeirs finds the roles that slip out of a constraint, though it stands as it did.
func (u *updating) tellOfLostHeirs() {
	heirs := func(e *Evaluator, role string) []string {
		return e.roleNames(e.walk(e.heirs, e.roleIDs([]string{role})))
	}
	seen := map[string]bool{}
	for _, c := range u.next.Constraints {
		for _, role := range c.Roles {
			if id, known := u.project.roleID[role]; seen[role] || !known || len(u.project.limits[id]) == 0 || u.extended[c.key()] {
				continue
			}
			seen[role] = true
			remaining, _ := sift(heirs(u.project, role), u.roles)
			if _, lost := sift(remaining, setOf(slices.Values(heirs(u.Evaluator, role)))); len(lost) > 0 {
				u.dropped(diag.Textf("a constraint on “%s” no longer reaches the roles that stop inheriting it: %s", role, diag.Names(lost)))
			}
		}
	}
}

// tellOfFoundRoles is for an access list, whose roles the reader finds and numbers: the same name may now be another role.
func (u *updating) tellOfFoundRoles() {
	if !u.Imported || u.file.Hierarchy != Covering {
		return
	}
	named := slices.Concat(u.next.Sessions...)
	for _, c := range u.next.Constraints {
		named = append(named, c.Roles...)
	}
	for _, a := range u.next.Assertions {
		named = append(named, a.Role)
	}
	for _, r := range u.next.Requirements {
		named = append(named, r.Roles...)
	}
	roles, _ := sift(slices.Compact(slices.Sorted(slices.Values(named))), u.roles)
	roles = slices.DeleteFunc(roles, func(role string) bool {
		return maps.Equal(setOf(slices.Values(u.project.Holds(role))), setOf(slices.Values(u.Holds(role))))
	})
	if len(roles) > 0 {
		u.dropped(diag.Textf("the roles of an access list are found and numbered anew, and these now hold something else. Check the rules that name them: %s", diag.Names(roles)))
	}
}

func (u *updating) findBreaches() {
	had := map[string]bool{}
	for _, text := range u.project.brokenRules() {
		had[text.String()] = true
	}
	for _, text := range u.brokenRules() {
		if had[text.String()] {
			u.StillBroken = append(u.StillBroken, text)
		} else {
			u.Broken = append(u.Broken, text)
		}
	}
}

// brokenRules has the roles that no session can use too, since there a kept constraint takes away what the file gives.
func (e *Evaluator) brokenRules() (texts []diag.Text) {
	const mostBreaches = 100_000
	for _, f := range slices.Concat(e.staticBreaches(mostBreaches), e.sessionBreaches(mostBreaches), e.failedAssertions(), e.failedRequirements(), e.unusableRoles(), e.hierarchyBreaches()) {
		texts = append(texts, f.Text)
	}
	return texts
}
