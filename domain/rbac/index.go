package rbac

import (
	"slices"
	"sync"

	"rolewright/domain/wildcard"
	"rolewright/internal/numbering"
)

// pair is an elementary permission: an object's number, then a right's.
type pair uint64

func pairOf(object, right int32) pair { return pair(object)<<32 | pair(right) }
func (p pair) object() int32          { return int32(p >> 32) }
func (p pair) right() int32           { return int32(p & (1<<32 - 1)) }

// Evaluator answers questions about one valid policy, straight from the
// definitions. It is safe for concurrent use.
type Evaluator struct {
	policy *Policy
	index
	// self stands for this evaluator, and from for the one that step leads from, if any.
	self, from *mark
	step       Step

	marks sync.Pool
}

// index is a policy by numbers. Evaluators share its parts, so these never change and never refer to a policy.
type index struct {
	// Each gives the place of a name in the policy's list.
	roleID, objectID, permissionID, rightID map[string]int32
	// subjectID numbers the users, and then the groups.
	subjectID numbering.Table
	// Each is nil for names that have no wildcards.
	objectIndex, rightIndex, subjectIndex *wildcard.Index
	coverage, inclusion                   func() *nameRelation

	rights         []string
	parents, heirs [][]int32      // by role
	direct         [][]pair       // by role, sorted
	named          [][]int32      // by role: its named permissions
	permissions    [][]pair       // by named permission, sorted
	assigned       paged[[]int32] // by subject: its own roles
	memberOf       [][]int32      // by subject: the groups that list it; nil with no groups
	limited        [][]int32      // by constraint: its roles
	limits         [][]int32      // by role: the constraints that list it, sorted
	hasBan         bool           // some constraint has a max of 0
	barred         []bool         // by role: no session can use it
	goodRights     []bool         // by right: its name is valid
	// assigneesOf gives, by role, the subjects that have it as their own, sorted.
	assigneesOf func() [][]int32
}

// Policy returns the policy that e answers for.
func (e *Evaluator) Policy() *Policy { return e.policy }

// Rights lists the policy's rights in order, with Call when an object is active.
func (e *Evaluator) Rights() []string {
	if slices.Contains(e.policy.Rights, Call) || slices.ContainsFunc(e.policy.Objects, func(o Object) bool { return o.Active }) {
		return slices.Clone(e.rights)
	}
	return slices.Clone(e.rights[:len(e.rights)-1])
}

// Place gives the place of a name among Policy.Names, for a role, user, group, object or named permission.
func (e *Evaluator) Place(part Part, name string) (place int, ok bool) {
	var id int32
	switch users := int32(len(e.policy.Users)); part {
	case PartRole:
		id, ok = e.roleID[name]
	case PartObject:
		id, ok = e.objectID[name]
	case PartPermission:
		id, ok = e.permissionID[name]
	case PartUser:
		id, ok = e.subjectID.Find(name)
		ok = ok && id < users
	case PartGroup:
		id, ok = e.subjectID.Find(name)
		id, ok = id-users, ok && id >= users
	}
	return int(id), ok
}

// Role finds a role by name.
func (e *Evaluator) Role(name string) (Role, bool) { return find(e.policy.Roles, e.roleID, name) }

// User finds a user by name.
func (e *Evaluator) User(name string) (User, bool) {
	if id, ok := e.subjectID.Find(name); ok && int(id) < len(e.policy.Users) {
		return e.policy.Users[id], true
	}
	return User{}, false
}

// Group finds a group by name.
func (e *Evaluator) Group(name string) (Group, bool) {
	if id, ok := e.subjectID.Find(name); ok && int(id) >= len(e.policy.Users) {
		return e.policy.Groups[int(id)-len(e.policy.Users)], true
	}
	return Group{}, false
}

// Object finds an object by name.
func (e *Evaluator) Object(name string) (Object, bool) {
	return find(e.policy.Objects, e.objectID, name)
}

// Permission finds a named permission.
func (e *Evaluator) Permission(name string) (Permission, bool) {
	return find(e.policy.Permissions, e.permissionID, name)
}

func find[T any](list []T, ids map[string]int32, name string) (found T, ok bool) {
	if id, ok := ids[name]; ok {
		return list[id], true
	}
	return found, false
}

// roleIDs passes over names that the policy lacks: they hold nothing.
func (e *Evaluator) roleIDs(names []string) []int32 {
	ids := make([]int32, 0, len(names))
	for _, name := range names {
		if id, ok := e.roleID[name]; ok {
			ids = append(ids, id)
		}
	}
	return ids
}

func (e *Evaluator) roleName(id int32) string { return e.policy.Roles[id].Name }

func (e *Evaluator) roleNames(ids []int32) []string {
	names := make([]string, len(ids))
	for i, id := range ids {
		names[i] = e.roleName(id)
	}
	return names
}

func (e *Evaluator) access(p pair) Access {
	return Access{Object: e.policy.Objects[p.object()].Name, Right: e.rights[p.right()]}
}

func (e *Evaluator) accesses(pairs []pair) []Access {
	list := make([]Access, len(pairs))
	for i, p := range pairs {
		list[i] = e.access(p)
	}
	return list
}

func has(sorted []pair, p pair) bool {
	_, found := slices.BinarySearch(sorted, p)
	return found
}
