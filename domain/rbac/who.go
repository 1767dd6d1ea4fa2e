package rbac

import (
	"maps"
	"slices"
)

// WhoCan lists the roles that hold an access and the users who are allowed it, with the external groups.
func (e *Evaluator) WhoCan(access Access) (roles, users []string) {
	wanted := e.wanted(access)
	if len(wanted) == 0 {
		return nil, nil
	}
	var owners, usableOwners []int32
	for role := range int32(len(e.policy.Roles)) {
		if e.ownsAny(role, wanted...) {
			owners = append(owners, role)
			if !e.barred[role] {
				usableOwners = append(usableOwners, role)
			}
		}
	}
	return e.roleNames(e.walk(e.heirs, owners)), e.usersOf(usableOwners)
}

// AuthorisedUsers lists the users and external groups that have the role or one that inherits it.
func (e *Evaluator) AuthorisedUsers(role string) []string {
	return e.usersOf(e.roleIDs([]string{role}))
}

func (e *Evaluator) usersOf(roles []int32) []string {
	roles = e.walk(e.heirs, roles)
	// For most of the roles, one pass over everyone is quicker than finding their assignees.
	if e.subjectIndex == nil && len(roles) <= len(e.policy.Roles)/2 {
		return e.subjectsUnder(e.assignees(roles))
	}
	leadsThere := e.marked(roles)
	var users []string
	for id := range e.subjectIDs() {
		if slices.ContainsFunc(e.assignedToID(id), func(role int32) bool { return leadsThere[role] }) {
			users = append(users, e.subjectName(id))
		}
	}
	return users
}

// Holder is someone who is allowed an access, on all of its object or on a part.
type Holder struct {
	User string
	// Scope is the object asked about, or else the part of it, such as one namespace.
	Scope string
	// Decision is the answer about Scope.
	Decision Decision
}

// Holders lists everyone who can, in the order of Policy.Subjects. Whoever cannot on the whole object
// comes once for each widest part of it on which they can.
func (e *Evaluator) Holders(access Access) (holders []Holder) {
	wanted, parts := e.wanted(access), e.partsOf(access)
	// By role, so that the grants are gone through once, however many users there are.
	whole, partial := make([]bool, len(e.policy.Roles)), make([][]part, len(e.policy.Roles))
	for role := range int32(len(e.policy.Roles)) {
		whole[role], partial[role] = e.ownsAny(role, wanted...), parts(role)
	}
	for id := range e.subjectIDs() {
		roles, scopes := e.usable(e.assignedToID(id)), []string{access.Object}
		if !slices.ContainsFunc(roles, func(role int32) bool { return whole[role] }) {
			scopes = e.widestParts(roles, func(role int32) []part { return partial[role] })
		}
		for _, scope := range scopes {
			q := Question{User: e.subjectName(id), Right: access.Right, Object: scope}
			holders = append(holders, Holder{q.User, scope, e.Decide(q)})
		}
	}
	return holders
}

// part is the name of a part of an object, and the listed object that covers it.
type part struct {
	name   string
	object int32
}

// partsOf returns a function that gives the parts of the object on which a role itself has the right.
func (e *Evaluator) partsOf(access Access) func(role int32) []part {
	names, rights := map[int32]string{}, covering(e.rightIndex, access.Right, finder(e.rightID))
	if e.objectIndex != nil {
		names = maps.Collect(e.objectIndex.Overlapping(access.Object))
	}
	return func(role int32) (parts []part) {
		if len(names) == 0 {
			return nil
		}
		for _, p := range e.grantsOf([]int32{role}) {
			if name, ok := names[p.object()]; ok && slices.Contains(rights, p.right()) {
				parts = append(parts, part{name, p.object()})
			}
		}
		return parts
	}
}

// widestParts names, in order, the parts that the roles have, but for those that lie within another.
func (e *Evaluator) widestParts(roles []int32, partsOf func(int32) []part) []string {
	byObject := map[int32]string{}
	for _, role := range roles {
		for _, p := range partsOf(role) {
			byObject[p.object] = p.name
		}
	}
	names := slices.Compact(slices.Sorted(maps.Values(byObject)))
	dropped := map[string]bool{}
	return slices.DeleteFunc(names, func(name string) bool {
		dropped[name] = slices.ContainsFunc(e.objectIndex.Including(name), func(object int32) bool {
			other, ok := byObject[object]
			return ok && other != name && !dropped[other]
		})
		return dropped[name]
	})
}

// Partly names the parts of the object on which a question that is denied would be allowed, such as some namespaces.
func (e *Evaluator) Partly(q Question, groups ...string) []string {
	if e.objectIndex == nil {
		return nil
	}
	return e.widestParts(e.acting(q, groups), e.partsOf(Access{q.Object, q.Right}))
}
