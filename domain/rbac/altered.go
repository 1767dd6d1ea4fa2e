package rbac

import (
	"iter"
	"slices"
)

// alteredItems yields each item that two lists do not have alike, with a zero item where one lacks it.
// Edits keep the order and share memory, so most items are passed over without a look-up.
func alteredItems[T any](before, after []T, nameOf func(T) string, inBefore, inAfter func(string) (T, bool), alike func(a, b T) bool) iter.Seq2[T, T] {
	return func(yield func(T, T) bool) {
		if shared(before, after) {
			return
		}
		same := func(a, b T) bool { return nameOf(a) == nameOf(b) && alike(a, b) }
		for len(before) > 0 && len(after) > 0 && same(before[len(before)-1], after[len(after)-1]) {
			before, after = before[:len(before)-1], after[:len(after)-1]
		}
		for i, item := range after {
			if i < len(before) && same(before[i], item) {
				continue
			}
			if old, ok := inBefore(nameOf(item)); (!ok || !alike(old, item)) && !yield(old, item) {
				return
			}
		}
		for i, item := range before {
			if i < len(after) && nameOf(after[i]) == nameOf(item) {
				continue
			}
			if none, kept := inAfter(nameOf(item)); !kept && !yield(item, none) {
				return
			}
		}
	}
}

// alteredAt is alteredItems for lists that differ only at some places.
func alteredAt[T any](places []int, before, after []T, alike func(a, b T) bool) iter.Seq2[T, T] {
	return func(yield func(T, T) bool) {
		for _, i := range places {
			if !alike(before[i], after[i]) && !yield(before[i], after[i]) {
				return
			}
		}
	}
}

func alteredRoles(old, new *Evaluator) iter.Seq2[Role, Role] {
	if step, ok := new.StepFrom(old); ok {
		return alteredAt(step.Roles, old.policy.Roles, new.policy.Roles, holdAlike)
	}
	return alteredItems(old.policy.Roles, new.policy.Roles, func(r Role) string { return r.Name }, old.Role, new.Role, holdAlike)
}

func alteredUsers(old, new *Evaluator) iter.Seq2[User, User] {
	if step, ok := new.StepFrom(old); ok {
		return alteredAt(step.Users, old.policy.Users, new.policy.Users, usersAlike)
	}
	return alteredItems(old.policy.Users, new.policy.Users, func(u User) string { return u.Name }, old.User, new.User, usersAlike)
}

func alteredGroups(old, new *Evaluator) iter.Seq2[Group, Group] {
	return alteredItems(old.policy.Groups, new.policy.Groups, func(g Group) string { return g.Name }, old.Group, new.Group, groupsAlike)
}

func alteredPermissions(old, new *Evaluator) iter.Seq2[Permission, Permission] {
	return alteredItems(old.policy.Permissions, new.policy.Permissions, func(p Permission) string { return p.Name }, old.Permission, new.Permission, permissionsAlike)
}

func holdAlike(a, b Role) bool {
	return slices.Equal(a.Inherits, b.Inherits) && slices.Equal(a.Permissions, b.Permissions) && slices.EqualFunc(a.Grants, b.Grants, grantsAlike)
}

func usersAlike(a, b User) bool { return slices.Equal(a.Roles, b.Roles) }

func groupsAlike(a, b Group) bool {
	return a.External == b.External && slices.Equal(a.Roles, b.Roles) && slices.Equal(a.Members, b.Members)
}

func permissionsAlike(a, b Permission) bool { return slices.EqualFunc(a.Grants, b.Grants, grantsAlike) }

func grantsAlike(a, b Grant) bool { return a.Object == b.Object && slices.Equal(a.Rights, b.Rights) }

// inOneOnly lists what only one of two lists has.
func inOneOnly[T comparable](a, b []T) []T {
	if slices.Equal(a, b) {
		return nil
	}
	both, count := slices.Concat(a, b), map[T]int{}
	for _, item := range both {
		count[item]++
	}
	return slices.DeleteFunc(both, func(item T) bool { return count[item] > 1 })
}

// rolesTouched lists the roles that may hold something else in the two policies, or be usable in only one.
func rolesTouched(old, new *Evaluator) []string {
	oldRules, newRules := old.policy.Wildcards, new.policy.Wildcards
	if oldRules != newRules {
		all, _ := union(old.policy.Names(PartRole), new.policy.Names(PartRole))
		return all
	}
	var roles, permissions []string
	for before, after := range alteredRoles(old, new) {
		roles = append(roles, before.Name, after.Name)
	}
	for _, after := range alteredPermissions(old, new) {
		permissions = append(permissions, after.Name)
	}
	slices.Sort(permissions)
	altered := func(name string) bool {
		_, found := slices.BinarySearch(permissions, name)
		return found
	}
	for i := 0; len(permissions) > 0 && i < len(new.policy.Roles); i++ {
		if role := new.policy.Roles[i]; slices.ContainsFunc(role.Permissions, altered) {
			roles = append(roles, role.Name)
		}
	}
	if !slices.EqualFunc(old.policy.Constraints, new.policy.Constraints, constraintsAlike) {
		had, have := keysOf(old.policy.Constraints, Constraint.key), keysOf(new.policy.Constraints, Constraint.key)
		for _, c := range slices.Concat(old.policy.Constraints, new.policy.Constraints) {
			if key := c.key(); had[key] == nil || have[key] == nil {
				roles = append(roles, c.Roles...)
			}
		}
	}
	heirs := func(e *Evaluator) iter.Seq[string] {
		reached := e.walk(e.heirs, e.roleIDs(roles))
		slices.Sort(reached)
		return slices.Values(e.roleNames(reached))
	}
	touched, _ := union(heirs(old), heirs(new))
	return touched
}

// subjectsTouched lists the subjects of either policy who have one of the roles, or whose roles may differ.
func subjectsTouched(old, new *Evaluator, roles []string) []string {
	var names []string
	for before, after := range alteredUsers(old, new) {
		names = append(names, before.Name, after.Name)
	}
	for before, after := range alteredGroups(old, new) {
		if before.Name != after.Name || before.External != after.External || !slices.Equal(before.Roles, after.Roles) {
			names = append(names, before.Name, after.Name)
		}
		names = append(names, inOneOnly(before.Members, after.Members)...)
	}
	names = slices.DeleteFunc(names, func(name string) bool { return name == "" })
	if old.policy.Wildcards.Users != new.policy.Wildcards.Users {
		touched, _ := union(old.policy.SubjectNames(), new.policy.SubjectNames())
		return touched
	}
	// A name that only one policy lists may be covered by a wildcard of the other, so both spread the same names.
	names = slices.Concat(names, old.assignees(old.roleIDs(roles)), new.assignees(new.roleIDs(roles)))
	touched, _ := union(slices.Values(old.subjectsUnder(names)), slices.Values(new.subjectsUnder(names)))
	return touched
}

// assignees lists the users and groups that have one of the roles as their own, once for each.
func (e *Evaluator) assignees(roles []int32) (names []string) {
	for _, role := range roles {
		for _, id := range e.assigneesOf()[role] {
			names = append(names, e.subjectName(id))
		}
	}
	return names
}

// subjectsUnder lists, in the order of Policy.Subjects, those who have the roles of one of the users and groups.
func (e *Evaluator) subjectsUnder(names []string) (subjects []string) {
	var reached []int32
	seen, covers := map[int32]bool{}, false
	add := func(names []string) {
		for _, name := range names {
			if id, ok := e.subjectID.Find(name); ok && !seen[id] {
				seen[id], reached = true, append(reached, id)
				covers = covers || e.subjectIndex != nil && e.subjectIndex.IsWildcard(name)
			}
		}
	}
	add(names)
	users := int32(len(e.policy.Users))
	for next := 0; next < len(reached); next++ {
		if id := reached[next]; id >= users {
			add(e.policy.Groups[id-users].Members)
		}
	}
	if covers {
		reached = slices.DeleteFunc(slices.Collect(e.subjectIDs()), func(id int32) bool {
			return !seen[id] && !slices.ContainsFunc(e.subjectIndex.Covering(e.subjectName(id)), func(wider int32) bool { return seen[wider] })
		})
	}
	slices.Sort(reached)
	for _, id := range reached {
		if id < users || e.policy.Groups[id-users].External {
			subjects = append(subjects, e.subjectName(id))
		}
	}
	return subjects
}
