package rbac

import (
	"iter"
	"slices"
)

// A subject is a user or a group. Its memberships are the subjects whose own roles it has.

func (e *Evaluator) subjectName(id int32) string {
	if users := int32(len(e.policy.Users)); id >= users {
		return e.policy.Groups[id-users].Name
	}
	return e.policy.Users[id].Name
}

// subjectIDs yields the subjects of Policy.Subjects.
func (e *Evaluator) subjectIDs() iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for id := range len(e.policy.Users) + len(e.policy.Groups) {
			if group := id - len(e.policy.Users); (group < 0 || e.policy.Groups[group].External) && !yield(int32(id)) {
				return
			}
		}
	}
}

// membership is a subject whose roles one has, and the place of the membership that leads there, or -1.
type membership struct{ subject, from int32 }

// memberships starts at the subjects that cover a name and at the given groups, and follows their groups, nearest first.
func (e *Evaluator) memberships(name string, groups ...string) []membership {
	start := covering(e.subjectIndex, name, e.subjectID.Find)
	for _, group := range groups {
		if id, ok := e.findGroup(group); ok {
			start = append(start, id)
		}
	}
	return e.membershipsFrom(start)
}

func (e *Evaluator) membershipsFrom(start []int32) []membership {
	var found []membership
	seen := map[int32]bool{}
	add := func(subjects []int32, from int32) {
		for _, id := range subjects {
			if !seen[id] {
				seen[id], found = true, append(found, membership{id, from})
			}
		}
	}
	add(start, -1)
	for next := 0; next < len(found) && e.memberOf != nil; next++ {
		add(e.memberOf[found[next].subject], int32(next))
	}
	return found
}

// findGroup lets the prefix that imports give to groups be left out.
func (e *Evaluator) findGroup(name string) (int32, bool) {
	for _, name := range []string{name, "group:" + name} {
		if id, ok := e.subjectID.Find(name); ok && int(id) >= len(e.policy.Users) {
			return id, true
		}
	}
	return 0, false
}

// FindGroup gives the name of the group that a person means: as it is, or with "group:" before it.
func (e *Evaluator) FindGroup(name string) (group string, err error) {
	if id, ok := e.findGroup(name); ok {
		return e.subjectName(id), nil
	}
	return "", e.policy.unknown(PartGroup, name)
}

func (e *Evaluator) rolesOf(memberships []membership) []int32 {
	if len(memberships) == 1 {
		return e.assigned.at(memberships[0].subject)
	}
	var roles []int32
	seen := map[int32]bool{}
	for _, m := range memberships {
		for _, role := range e.assigned.at(m.subject) {
			if !seen[role] {
				seen[role], roles = true, append(roles, role)
			}
		}
	}
	return roles
}

// assignedTo lists the roles that anyone of this name has, as their own or through groups.
func (e *Evaluator) assignedTo(name string) []int32 {
	if id, ok := e.subjectID.Find(name); ok {
		return e.assignedToID(id)
	}
	return e.rolesOf(e.memberships(name))
}

func (e *Evaluator) assignedToID(id int32) []int32 {
	if e.subjectIndex == nil && (e.memberOf == nil || len(e.memberOf[id]) == 0) {
		return e.assigned.at(id)
	}
	return e.rolesOf(e.memberships(e.subjectName(id)))
}

// routeTo names the groups through which a subject has a role.
func (e *Evaluator) routeTo(name string, memberships []membership, role int32) (route []string) {
	at := int32(slices.IndexFunc(memberships, func(m membership) bool { return slices.Contains(e.assigned.at(m.subject), role) }))
	for ; at >= 0; at = memberships[at].from {
		if step := e.subjectName(memberships[at].subject); step != name {
			route = append(route, step)
		}
	}
	slices.Reverse(route)
	return route
}

// Subject finds one of Policy.Subjects by name, with the roles of their groups among their own.
func (e *Evaluator) Subject(name string) (User, bool) {
	_, isUser := e.User(name)
	if group, _ := e.Group(name); !isUser && !group.External {
		return User{}, false
	}
	return User{name, e.Assigned(name)}, true
}

// Assigned lists the roles of a user or a group: their own, and then those that they have through groups.
func (e *Evaluator) Assigned(name string) []string { return e.roleNames(e.assignedTo(name)) }

// AssignedThrough names the groups through which a user or a group is assigned a role, the nearest first.
// There are none for a role of their own, or one that they lack.
func (e *Evaluator) AssignedThrough(name, role string) []string {
	if id, ok := e.roleID[role]; ok {
		return e.routeTo(name, e.memberships(name), id)
	}
	return nil
}

// Membership is a group that someone is in, or a user whose name covers theirs.
type Membership struct {
	Group string
	// Through is the member whom the group lists: the one asked about, or an inner group. It is empty where the name is covered.
	Through string
}

// Memberships lists all the groups that a user or a group is in, nearest first.
func (e *Evaluator) Memberships(name string) (all []Membership) {
	found := e.memberships(name)
	for _, m := range found {
		in := Membership{Group: e.subjectName(m.subject)}
		if m.from >= 0 {
			in.Through = e.subjectName(found[m.from].subject)
		} else if e.memberOf != nil && e.subjectName(found[0].subject) == name && slices.Contains(e.memberOf[found[0].subject], m.subject) {
			in.Through = name
		}
		if in.Group != name {
			all = append(all, in)
		}
	}
	return all
}

// Members lists the users and groups that are in a group, directly or not.
func (e *Evaluator) Members(group string) (members []string) {
	id, ok := e.subjectID.Find(group)
	for other := int32(0); ok && int(other) < len(e.policy.Users)+len(e.policy.Groups); other++ {
		name := e.subjectName(other)
		if other != id && slices.ContainsFunc(e.memberships(name), func(m membership) bool { return m.subject == id }) {
			members = append(members, name)
		}
	}
	return members
}
