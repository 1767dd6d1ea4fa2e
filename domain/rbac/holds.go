package rbac

import "slices"

// grantsOf collects the own grants and named permissions of the roles, sorted.
func (e *Evaluator) grantsOf(roles []int32) []pair {
	var pairs []pair
	var named []int32
	for _, role := range roles {
		pairs = append(pairs, e.direct[role]...)
		named = append(named, e.named[role]...)
	}
	slices.Sort(named)
	for _, permission := range slices.Compact(named) {
		pairs = append(pairs, e.permissions[permission]...)
	}
	slices.Sort(pairs)
	return slices.Compact(pairs)
}

// owns reports whether the role has p without inheriting it, and through which
// named permission, if it is not a direct grant.
func (e *Evaluator) owns(role int32, p pair) (permission string, ok bool) {
	if has(e.direct[role], p) {
		return "", true
	}
	for _, id := range e.named[role] {
		if has(e.permissions[id], p) {
			return e.policy.Permissions[id].Name, true
		}
	}
	return "", false
}

// Holds lists all that the roles hold together, usable or not, by object and then by right.
func (e *Evaluator) Holds(roles ...string) []Access {
	return e.accesses(e.grantsOf(e.closure(e.roleIDs(roles)...)))
}

func (e *Evaluator) assignedTo(user string) []int32 {
	if id, ok := e.userID.Find(user); ok {
		return e.assigned[id]
	}
	return nil
}

// usable is a closed set: what a usable role inherits is usable too. Each of
// its roles makes a session alone, so their grants are all that a user can do.
func (e *Evaluator) usable(assigned []int32) []int32 {
	return slices.DeleteFunc(e.closure(assigned...), func(role int32) bool { return e.barred[role] })
}

// Authorised lists a user's assigned roles and all that they inherit.
func (e *Evaluator) Authorised(user string) []string {
	return e.roleNames(e.closure(e.assignedTo(user)...))
}

// Usable lists those of a user's authorised roles that some session can use.
func (e *Evaluator) Usable(user string) []string {
	return e.roleNames(e.usable(e.assignedTo(user)))
}

// Allowed lists all that some session of the user may do, by object and then by right.
func (e *Evaluator) Allowed(user string) []Access {
	return e.accesses(e.grantsOf(e.usable(e.assignedTo(user))))
}

// Source says where an access comes from: the role that has it as its own, and
// the named permission, unless it is a direct grant.
type Source struct {
	Access
	Role       string
	Permission string
}

// Sources gives the nearest source of each access that the role holds: its
// direct grants first, then its named permissions, then what it inherits.
func (e *Evaluator) Sources(role string) []Source {
	return e.sources(e.closure(e.roleIDs([]string{role})...))
}

// UserSources gives the nearest source of each access that the user is allowed.
func (e *Evaluator) UserSources(user string) []Source {
	return e.sources(e.usable(e.assignedTo(user)))
}

func (e *Evaluator) sources(roles []int32) []Source {
	var sources []Source
	seen := map[pair]bool{}
	add := func(pairs []pair, role int32, permission string) {
		for _, p := range pairs {
			if !seen[p] {
				seen[p] = true
				sources = append(sources, Source{e.access(p), e.roleName(role), permission})
			}
		}
	}
	for _, role := range roles {
		add(e.direct[role], role, "")
		for _, id := range e.named[role] {
			add(e.permissions[id], role, e.policy.Permissions[id].Name)
		}
	}
	return sources
}

// WhoCan lists the roles that hold an access and the users who are allowed it.
func (e *Evaluator) WhoCan(access Access) (roles, users []string) {
	object, objectKnown := e.objectID[access.Object]
	right, rightKnown := e.rightID[access.Right]
	if !objectKnown || !rightKnown {
		return nil, nil
	}
	var owners, usableOwners []int32
	for id := range e.policy.Roles {
		if _, ok := e.owns(int32(id), pairOf(object, right)); ok {
			owners = append(owners, int32(id))
			if !e.barred[id] {
				usableOwners = append(usableOwners, int32(id))
			}
		}
	}
	return e.roleNames(e.walk(e.heirs, owners)), e.usersOf(usableOwners)
}

// AuthorisedUsers lists the users who are assigned the role or one that inherits it.
func (e *Evaluator) AuthorisedUsers(role string) []string {
	return e.usersOf(e.roleIDs([]string{role}))
}

func (e *Evaluator) usersOf(roles []int32) []string {
	leadsThere := make([]bool, len(e.policy.Roles))
	for _, role := range e.walk(e.heirs, roles) {
		leadsThere[role] = true
	}
	var users []string
	for id, assigned := range e.assigned {
		if slices.ContainsFunc(assigned, func(role int32) bool { return leadsThere[role] }) {
			users = append(users, e.policy.Users[id].Name)
		}
	}
	return users
}
