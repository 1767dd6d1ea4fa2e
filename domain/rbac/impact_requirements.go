package rbac

import (
	"fmt"
	"iter"
	"maps"
	"slices"

	"rolewright/domain/diag"
)

func (r Requirement) key() string {
	return fmt.Sprintf("%q %q %s %s", r.Kind, r.Accesses(), roleSetKey(r.Users), roleSetKey(r.Roles))
}

// newViolations yields each who breaks a requirement and did not, even if others already did.
func newViolations(old, new *Evaluator, roles []string) iter.Seq[newBreach] {
	return func(yield func(newBreach) bool) {
		had := keysOf(old.policy.Requirements, Requirement.key)
		for _, r := range new.policy.Requirements {
			key, known := r.key(), map[Party]bool{}
			if had[key] != nil && !bearsOn(old, new, roles, r) {
				continue
			}
			if had[key] != nil {
				for who := range old.violators(r) {
					known[who] = true
				}
			}
			for who, explain := range new.violators(r) {
				text := func() diag.Text { return diag.Textf("the assertion that %s fails: %s", r.Text(), explain().Text()) }
				if !known[who] && !yield(newBreach{fmt.Sprintf("%s %q", key, who), had[key] != nil, text}) {
					return
				}
			}
		}
	}
}

// bearsOn reports whether a change that touches these roles can make someone break a requirement.
// Most cannot, and are spared the pass over everyone.
func bearsOn(old, new *Evaluator, roles []string, r Requirement) bool {
	for range alteredGroups(old, new) {
		return true
	}
	var assigned [][]int32
	for _, user := range alteredUsers(old, new) {
		if new.subjectIndex != nil {
			return true
		}
		assigned = append(assigned, new.assignedTo(user.Name))
	}
	// Under wildcards, a name that is only listed may be where two patterns meet.
	if len(roles) > 0 || new.policy.Wildcards.CoverAccess() {
		if old.policy.Wildcards != new.policy.Wildcards || !slices.EqualFunc(old.rolesThatMatter(r), new.rolesThatMatter(r), slices.Equal) {
			return true
		}
	}
	if len(assigned) == 0 {
		return false
	}
	for _, access := range r.Accesses() {
		usable := new.reachOf(access).usable
		assigned = slices.DeleteFunc(assigned, func(roles []int32) bool { return !anyMarked(usable, roles) })
	}
	return len(assigned) > 0
}

// rolesThatMatter lists each set of roles on which the violators of a requirement depend.
func (e *Evaluator) rolesThatMatter(r Requirement) (sets [][]string) {
	listed := e.roleIDs(r.Roles)
	marks := [][]bool{e.marked(e.walk(e.heirs, listed)), e.marked(e.closure(listed...))}
	for _, access := range r.Accesses() {
		x := e.reachOf(access)
		marks = append(marks, x.holds, x.usable)
	}
	for _, marked := range marks {
		var names []string
		for role, in := range marked {
			if in {
				names = append(names, e.roleName(int32(role)))
			}
		}
		sets = append(sets, names)
	}
	return sets
}

// newTraps words the findings of rolesWithBoth that a change to these roles brings.
func newTraps(old, new *Evaluator, roles []string) (traps []diag.Text) {
	givesBoth := func(e *Evaluator, r Requirement) map[string]bool {
		this, that := e.reachOf(r.Access), e.reachOf(r.Other)
		return setOf(slices.Values(e.roleNames(slices.DeleteFunc(e.roleIDs(roles), func(role int32) bool { return !this.usable[role] || !that.usable[role] }))))
	}
	fresh := map[string]bool{}
	for _, r := range new.policy.Requirements {
		if r.Kind == NeverBoth && len(roles) > 0 {
			_, others := sift(slices.Collect(maps.Keys(givesBoth(new, r))), givesBoth(old, r))
			maps.Copy(fresh, setOf(slices.Values(others)))
		}
	}
	if len(fresh) == 0 {
		return nil
	}
	for _, finding := range new.rolesWithBoth() {
		if slices.ContainsFunc(finding.Roles, func(role string) bool { return fresh[role] }) {
			traps = append(traps, finding.Text)
		}
	}
	return traps
}
