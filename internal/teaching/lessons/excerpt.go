package lessons

import (
	"context"
	"slices"

	"rolewright/domain/rbac"
	"rolewright/internal/i18n"
	"rolewright/internal/render/diagram"
)

// The most that one screen can show.
const (
	maxRoles   = 8
	maxObjects = 8
	maxRights  = 6
	maxUsers   = 8
	maxOthers  = 6 // named permissions, session sets and constraints, each
)

func fitsScreen(e *rbac.Evaluator) bool {
	p := e.Policy()
	return len(p.Roles) <= maxRoles && len(p.Objects) <= maxObjects && len(e.Rights()) <= maxRights && len(p.Users) <= maxUsers &&
		max(len(p.Permissions), len(p.Sessions), len(p.Constraints)) <= maxOthers
}

// nameSet is a list of names with no repeats and a limit.
type nameSet struct {
	names []string
	limit int
}

func (c *nameSet) has(name string) bool { return slices.Contains(c.names, name) }

func (c *nameSet) takes(name string) bool { return len(c.names) < c.limit || c.has(name) }

func (c *nameSet) add(names ...string) {
	for _, name := range names {
		if c.takes(name) && !c.has(name) {
			c.names = append(c.names, name)
		}
	}
}

func (c *nameSet) among(names []string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !c.has(name) })
}

// chooseRoles prefers roles that have to do with each other: relatives, or the roles of one user.
func chooseRoles(e *rbac.Evaluator, limit int) *nameSet {
	p, roles := e.Policy(), &nameSet{limit: limit}
	var giving []string
	for _, role := range p.Roles {
		if len(giving) < limit && hasOwn(e, role) {
			giving = append(giving, role.Name)
		}
	}
	start := diagram.RoleGraph(p).Start()
	if len(e.Holds(start)) == 0 {
		roles.add(giving[0])
	}
	if lineage := e.Closure(start); len(lineage)+len(e.Heirs(start)) > 1 {
		roles.add(first(lineage, limit/2)...)
		roles.add(first(e.Heirs(start), 1)...)
		for i := 0; i < len(roles.names); i++ {
			role, _ := e.Role(roles.names[len(roles.names)-1-i])
			roles.add(slices.Concat(role.Inherits, e.Heirs(role.Name))...)
		}
	}
	roles.add(giving[0])
	for _, user := range p.Users {
		if len(user.Roles) == 2 || len(user.Roles) == 3 {
			roles.add(user.Roles...)
		}
	}
	roles.add(giving...)
	roles.add(slices.Collect(p.Names(rbac.PartRole))...)
	return roles
}

// chooseAccesses lets the roles take turns, so that each keeps some of what it holds.
func chooseAccesses(e *rbac.Evaluator, roles []string) (objects, rights *nameSet) {
	objects, rights = &nameSet{limit: maxObjects}, &nameSet{limit: maxRights - 1}
	sources, turns := make([][]rbac.Source, len(roles)), 0
	for i, role := range roles {
		sources[i] = e.Sources(role)
		turns = max(turns, len(sources[i]))
	}
	for turn := range turns {
		for _, list := range sources {
			if turn < len(list) && objects.takes(list[turn].Object) && rights.takes(list[turn].Right) {
				objects.add(list[turn].Object)
				rights.add(list[turn].Right)
			}
		}
	}
	for _, object := range first(e.Policy().Objects, maxObjects) {
		objects.add(object.Name)
	}
	return objects, rights
}

// excerpt is a small part of a policy. Each of its roles holds just what it held
// before, as far as the chosen objects and rights go.
func excerpt(e *rbac.Evaluator, roles *nameSet) *rbac.Policy {
	p := e.Policy()
	objects, rights := chooseAccesses(e, roles.names)
	chosen := func(accesses []rbac.Access) []rbac.Access {
		return slices.DeleteFunc(slices.Clone(accesses), func(a rbac.Access) bool { return !objects.has(a.Object) || !rights.has(a.Right) })
	}
	part := &rbac.Policy{Name: p.Name, Hierarchy: p.Hierarchy}
	part.Objects = slices.DeleteFunc(slices.Clone(p.Objects), func(o rbac.Object) bool { return !objects.has(o.Name) })
	permissions := &nameSet{limit: maxOthers}
	for _, role := range p.Roles {
		if !roles.has(role.Name) {
			continue
		}
		kept := rbac.Role{Name: role.Name, Inherits: roles.among(role.Inherits)}
		covered := chosen(e.Holds(kept.Inherits...))
		for _, name := range role.Permissions {
			permission, _ := e.Permission(name)
			if given := chosen(rbac.AccessesOf(permission.Grants)); len(given) > 0 && permissions.takes(name) {
				if !permissions.has(name) {
					part.Permissions = append(part.Permissions, rbac.Permission{Name: name, Grants: grantsOf(given)})
				}
				permissions.add(name)
				kept.Permissions, covered = append(kept.Permissions, name), append(covered, given...)
			}
		}
		// What came by a role or a permission that is left out becomes the role's own.
		kept.Grants = grantsOf(without(chosen(e.Holds(role.Name)), covered))
		part.Roles = append(part.Roles, kept)
	}
	addUsersAndRules(part, p, roles)
	return part
}

func addUsersAndRules(part, whole *rbac.Policy, roles *nameSet) {
	for _, user := range whole.Users {
		assigned := roles.among(user.Roles)
		repeats := slices.ContainsFunc(part.Users, func(other rbac.User) bool { return slices.Equal(other.Roles, assigned) })
		if len(assigned) > 0 && !repeats && len(part.Users) < maxUsers {
			part.Users = append(part.Users, rbac.User{Name: user.Name, Roles: assigned})
		}
	}
	for _, set := range whole.Sessions {
		if len(roles.among(set)) == len(set) && len(part.Sessions) < maxOthers {
			part.Sessions = append(part.Sessions, set)
		}
	}
	for _, c := range whole.Constraints {
		if len(roles.among(c.Roles)) == len(c.Roles) && len(part.Constraints) < maxOthers {
			part.Constraints = append(part.Constraints, c)
		}
	}
}

func excerpted(ctx context.Context, e *rbac.Evaluator) change {
	whole, part := e.Policy(), excerpt(e, chooseRoles(e, maxRoles))
	return change{policy: part, note: i18n.T(ctx, "To fit the screen, only a part of the policy is used, and the model is that of the part. Roles: %d of %d. Objects: %d of %d. Users: %d of %d.",
		len(part.Roles), len(whole.Roles), len(part.Objects), len(whole.Objects), len(part.Users), len(whole.Users))}
}

func grantsOf(accesses []rbac.Access) (grants []rbac.Grant) {
	for _, a := range accesses {
		at := slices.IndexFunc(grants, func(g rbac.Grant) bool { return g.Object == a.Object })
		if at < 0 {
			at, grants = len(grants), append(grants, rbac.Grant{Object: a.Object})
		}
		grants[at].Rights = append(grants[at].Rights, a.Right)
	}
	return grants
}
