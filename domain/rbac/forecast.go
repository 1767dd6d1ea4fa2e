package rbac

import "slices"

// Forecast says which assignments would break a static constraint, without making them. It is for one goroutine.
type Forecast struct {
	e *Evaluator
	// brought holds, for a role or a group, the constrained roles that come with it.
	brought map[partName][]int32
}

// Forecast returns nil for a policy with no static constraint.
func (e *Evaluator) Forecast() *Forecast {
	if !slices.ContainsFunc(e.policy.Constraints, func(c Constraint) bool { return c.Kind == Static }) {
		return nil
	}
	return &Forecast{e, map[partName][]int32{}}
}

// Clash is a static constraint that a user breaks.
type Clash struct {
	User       string
	Constraint Constraint
}

// Standing is how those who have the roles of one user or group stand to the static constraints.
type Standing struct {
	*Forecast
	// users has one user for each different set of constrained roles in held.
	users []string
	held  [][]int32
}

// Of gives the standing of a user, or of the members of a group.
func (f *Forecast) Of(name string) Standing {
	s, seen := Standing{Forecast: f}, map[string]bool{}
	for _, user := range f.e.subjectsUnder([]string{name}) {
		held := f.constrained(f.e.assignedTo(user))
		if key := roleSetKey(f.e.roleNames(held)); !seen[key] {
			seen[key], s.users, s.held = true, append(s.users, user), append(s.held, held)
		}
	}
	return s
}

func (f *Forecast) constrained(roles []int32) []int32 {
	return slices.DeleteFunc(f.e.closure(roles...), func(role int32) bool { return len(f.e.limits[role]) == 0 })
}

func (f *Forecast) brings(part Part, name string) []int32 {
	brought, known := f.brought[partName{part, name}]
	if known {
		return brought
	}
	roles := f.e.roleIDs([]string{name})
	if part == PartGroup {
		// Not by memberships: a member has the groups of the group, but not those that cover its name.
		roles = nil
		id, ok := f.e.findGroup(name)
		for groups, next := []int32{id}, 0; ok && next < len(groups); next++ {
			roles = append(roles, f.e.assigned.at(groups[next])...)
			for _, outer := range f.e.memberOf[groups[next]] {
				if !slices.Contains(groups, outer) {
					groups = append(groups, outer)
				}
			}
		}
	}
	brought = f.constrained(roles)
	f.brought[partName{part, name}] = brought
	return brought
}

// WouldBreak finds a constraint that a further role or group would break, or break further.
func (s Standing) WouldBreak(part Part, name string) (Clash, bool) {
	brought := s.brings(part, name)
	return s.clash(brought, func(held []int32) (all, blamed []int32) {
		added := slices.DeleteFunc(slices.Clone(brought), func(role int32) bool { return slices.Contains(held, role) })
		return slices.Concat(held, added), added
	})
}

// Breaks finds a broken constraint in which a role or a group that they have takes part.
func (s Standing) Breaks(part Part, name string) (Clash, bool) {
	brought := s.brings(part, name)
	return s.clash(brought, func(held []int32) (all, blamed []int32) { return held, brought })
}

func (s Standing) clash(brought []int32, rolesOf func(held []int32) (all, blamed []int32)) (Clash, bool) {
	for i := 0; i < len(s.held) && len(brought) > 0; i++ {
		all, blamed := rolesOf(s.held[i])
		for _, b := range s.e.breaches(Static, all) {
			if slices.ContainsFunc(b.roles, func(role int32) bool { return slices.Contains(blamed, role) }) {
				return Clash{s.users[i], s.e.policy.Constraints[b.constraint]}, true
			}
		}
	}
	return Clash{}, false
}
