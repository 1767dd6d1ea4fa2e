package mining

import (
	"slices"

	"rolewright/domain/internal/unknown"
	"rolewright/domain/mining/internal/hierarchy"
	"rolewright/domain/mining/internal/matrix"
	"rolewright/domain/rbac"
)

func (t *table) isBarred(role string) bool {
	return len(t.policy.Constraints) > 0 && !t.e.SessionAllowed(role)
}

// kept says which roles keep their members: those asked for, and those without which a rule would mean something else.
func (t *table) kept(names []string) ([]bool, error) {
	kept := make([]bool, len(t.roles))
	var keep func(names []string)
	keep = func(names []string) {
		for i, id := range t.roleIDs(names) {
			if kept[id] {
				continue
			}
			kept[id] = true
			if !t.roles[id].barred {
				continue
			}
			// Without the constraints that bar it, the role would begin to give access.
			closure := t.e.Closure(names[i])
			for _, c := range t.policy.Constraints {
				if c.Kind == rbac.Dynamic && len(slices.DeleteFunc(slices.Clone(c.Roles), func(role string) bool { return !slices.Contains(closure, role) })) > c.Max {
					keep(c.Roles)
				}
			}
		}
	}
	for _, name := range names {
		name = rbac.CleanName(name)
		if _, ok := t.e.Role(name); !ok {
			return nil, unknown.Name(string(rbac.PartRole), name, t.policy.Names(rbac.PartRole))
		}
		keep([]string{name})
	}
	if t.rolesOnly {
		for _, c := range t.policy.Constraints {
			keep(c.Roles)
		}
		for _, r := range t.policy.Requirements {
			keep(r.Roles)
		}
	}
	return kept, nil
}

// givenByMarks says what the role of each mark gives. A barred one gives only through the kept roles that it inherits.
func (t *table) givenByMarks() map[int32]matrix.Set {
	given := map[int32]matrix.Set{}
	for _, role := range t.roles {
		if role.mark >= 0 && !role.barred {
			given[role.mark] = role.set
		}
	}
	union := matrix.NewUnion(len(t.columns))
	for _, role := range t.roles {
		if role.mark >= 0 && role.barred {
			marks := role.set.Clone().Keep(t.marks)
			union.Add(marks)
			for mark := range marks.All() {
				union.Add(given[mark])
			}
			given[role.mark] = union.Take()
		}
	}
	return given
}

// need gives what is left of a row after its kept roles.
func (t *table) need(set matrix.Set, given map[int32]matrix.Set) matrix.Set {
	if len(given) == 0 {
		return set
	}
	need := set.Clone()
	for mark := range set.Clone().Keep(t.marks).All() {
		need = need.Drop(given[mark])
	}
	return need
}

func (t *table) problem(goal Goal) hierarchy.Problem {
	widths := slices.Clone(t.matrix.Widths)
	for mark := range t.marks.All() {
		widths[mark] = hierarchy.Mark
	}
	m := *t.matrix
	m.Widths = widths
	p := hierarchy.Problem{Matrix: &m, RolePrice: 1, MaxRoles: rbac.MaxRoles, Admits: t.usable()}
	if t.rolesOnly {
		p.Matrix = matrix.New(nil, widths)
	}
	if goal == FewestRoles {
		p.RolePrice = 1 << 23
	}
	given := t.givenByMarks()
	for _, id := range t.fixed {
		role := t.roles[id]
		fixed := hierarchy.Fixed{Set: role.set, Need: role.set}
		if role.mark >= 0 {
			fixed = hierarchy.Fixed{Set: given[role.mark], Need: given[role.mark].Clone().Drop(matrix.SetOf(role.mark))}
		}
		p.Fixed = append(p.Fixed, fixed)
	}
	return p
}

func (t *table) allMarked(roles []string) bool {
	return !slices.ContainsFunc(t.roleIDs(roles), func(id int32) bool { return t.roles[id].mark < 0 })
}

// usable tells whether a session could use a role with some columns, under the constraints among kept roles.
func (t *table) usable() func(matrix.Set) bool {
	limits := map[int32][]int{} // by mark: its constraints
	for i, c := range t.policy.Constraints {
		if c.Kind == rbac.Dynamic && t.allMarked(c.Roles) {
			for _, id := range t.roleIDs(c.Roles) {
				limits[t.roles[id].mark] = append(limits[t.roles[id].mark], i)
			}
		}
	}
	if len(limits) == 0 {
		return nil
	}
	return func(set matrix.Set) bool {
		met := map[int]int{}
		for mark := range set.Clone().Keep(t.marks).All() {
			for _, i := range limits[mark] {
				met[i]++
				if met[i] > t.policy.Constraints[i].Max {
					return false
				}
			}
		}
		return true
	}
}

// written gives the policy's own roles as a plan, unless that would hold a role that no session can use.
func (t *table) written() (plan hierarchy.Plan, ok bool) {
	if len(t.marks) > 0 && slices.ContainsFunc(t.roles, func(role oldRole) bool { return role.barred }) {
		return plan, false
	}
	placeOf := make([]int32, len(t.roles))
	places := func(roles []int32) (list []int32) {
		for _, id := range roles {
			if len(t.roles[id].set) > 0 {
				list = append(list, placeOf[id])
			}
		}
		return list
	}
	for _, id := range parentsFirst(len(t.roles), func(id int32) []int32 { return t.roles[id].parents }) {
		if role := t.roles[id]; len(role.set) > 0 {
			placeOf[id] = int32(len(plan.Roles))
			plan.Roles = append(plan.Roles, hierarchy.Role{Set: role.set, Parents: places(role.parents)})
		}
	}
	if !t.rolesOnly {
		plan.Assigned = make([][]int32, len(t.matrix.Rows))
	}
	for _, a := range t.assignments {
		if !t.rolesOnly && a.row >= 0 && (plan.Assigned[a.row] == nil || len(a.roles) < len(plan.Assigned[a.row])) {
			plan.Assigned[a.row] = places(a.roles)
		}
	}
	return plan, true
}
