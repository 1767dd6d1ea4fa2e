package policytest

import (
	"maps"
	"slices"

	"rolewright/domain/rbac"
)

// Naive evaluates a small policy by its definitions, word for word and slowly.
// It shares no code with the product.
type Naive struct{ Policy *rbac.Policy }

// Closure returns the roles and all that they inherit.
func (n Naive) Closure(roles ...string) map[string]bool {
	closure := map[string]bool{}
	for _, name := range roles {
		closure[name] = true
	}
	for size := -1; size != len(closure); {
		size = len(closure)
		for _, role := range n.Policy.Roles {
			for _, parent := range role.Inherits {
				if closure[role.Name] {
					closure[parent] = true
				}
			}
		}
	}
	return closure
}

// granted returns every grant of a role in the closure, as it is written.
func (n Naive) granted(roles ...string) map[rbac.Access]bool {
	holds := map[rbac.Access]bool{}
	closure := n.Closure(roles...)
	for _, role := range n.Policy.Roles {
		if !closure[role.Name] {
			continue
		}
		grants := slices.Clone(role.Grants)
		for _, permission := range n.Policy.Permissions {
			if slices.Contains(role.Permissions, permission.Name) {
				grants = append(grants, permission.Grants...)
			}
		}
		for _, grant := range grants {
			for _, right := range grant.Rights {
				holds[rbac.Access{Object: grant.Object, Right: right}] = true
			}
		}
	}
	return holds
}

// Grants lists the grants of the roles and of all that they inherit, with wildcards as they are written.
func (n Naive) Grants(roles ...string) []rbac.Access {
	return slices.Collect(maps.Keys(n.granted(roles...)))
}

// Breaks reports whether the closure of the roles breaks a constraint of the kind.
func (n Naive) Breaks(kind rbac.ConstraintKind, roles ...string) bool {
	closure := n.Closure(roles...)
	for _, constraint := range n.Policy.Constraints {
		count := 0
		for _, role := range constraint.Roles {
			if closure[role] {
				count++
			}
		}
		if constraint.Kind == kind && count > constraint.Max {
			return true
		}
	}
	return false
}

// Holds returns every elementary permission of a role in the closure, on the listed objects and rights.
func (n Naive) Holds(roles ...string) map[rbac.Access]bool { return n.listed(n.granted(roles...)) }

// Authorised returns the closure of the assignment of a user, who may be in further groups.
func (n Naive) Authorised(user string, groups ...string) map[string]bool {
	return n.Closure(n.assigned(user, groups)...)
}

// Allowed tries every session of the user, and returns all that one may do with the listed objects and rights.
func (n Naive) Allowed(user string) map[rbac.Access]bool {
	return n.listed(n.grantedInSessions(user, nil))
}

// Can answers a question about any names.
func (n Naive) Can(q rbac.Question, groups ...string) bool {
	if q.Role != "" {
		return n.gives(n.granted(q.Role), q.Object, q.Right)
	}
	return n.gives(n.grantedInSessions(q.User, groups), q.Object, q.Right)
}

func (n Naive) grantedInSessions(user string, groups []string) map[rbac.Access]bool {
	authorised := slices.Sorted(maps.Keys(n.Authorised(user, groups...)))
	allowed := map[rbac.Access]bool{}
	for subset := range 1 << len(authorised) {
		var session []string
		for i, role := range authorised {
			if subset>>i&1 == 1 {
				session = append(session, role)
			}
		}
		if !n.Breaks(rbac.Dynamic, session...) {
			maps.Copy(allowed, n.granted(session...))
		}
	}
	return allowed
}

// Accesses lists every object with every right that generated policies use, granted or not.
func Accesses(p *rbac.Policy) []rbac.Access {
	var all []rbac.Access
	for _, object := range p.Objects {
		for _, right := range []string{"read", "write", "approve", rbac.Call} {
			all = append(all, rbac.Access{Object: object.Name, Right: right})
		}
	}
	return all
}
