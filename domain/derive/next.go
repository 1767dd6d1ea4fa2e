package derive

import (
	"slices"

	"rolewright/domain/rbac"
)

// Next is FromEvaluator, with the options of d, for the policy that comes after d's. old is the evaluator of d's policy.
// Where next is one step from old, it works out again only what that step touches. The result does not keep d in memory.
func (d *Derivation) Next(old, next *rbac.Evaluator) (*Derivation, error) {
	p := next.Policy()
	step, ok := next.StepFrom(old)
	if !ok || old.Policy() != d.policy {
		return derive(p, d.options)
	}
	n := &Derivation{policy: p, subjects: p.Subjects(), options: d.options, construction: d.construction, tables: d.tables}
	relinked, reconstrained := step.Relinked(d.policy, p), !slices.EqualFunc(d.policy.Constraints, p.Constraints, sameConstraint)
	n.patchRoles(d.policy, step, relinked)
	if reconstrained {
		n.indexConstraints()
	}
	reassigned := len(step.Users)+len(step.Groups) > 0
	if reassigned {
		if err := n.patchAssignments(n.patchGroups(step)); err != nil {
			return nil, err
		}
	}
	if err := n.patchResourceClasses(d.policy, step); err != nil {
		return nil, err
	}
	regrouped := !n.induced() && (reassigned || reconstrained || !slices.EqualFunc(d.policy.Sessions, p.Sessions, slices.Equal))
	if regrouped || reconstrained || relinked && len(p.Constraints) > 0 {
		n.findRoleClasses()
	} else if relinked {
		n.hierarchy = n.roles
	}
	n.deferTheRest()
	sameClasses := !regrouped || slices.EqualFunc(d.classes, n.classes, func(a, b roleClass) bool { return slices.Equal(a.roles, b.roles) })
	names := d.names()
	if !sameClasses || len(n.resources) != len(d.resources) {
		names = n.nameClasses(*names)
	}
	n.names = always(names)
	return n, nil
}

func always[T any](value T) func() T { return func() T { return value } }

func sameConstraint(a, b rbac.Constraint) bool {
	return a.Kind == b.Kind && a.Max == b.Max && slices.Equal(a.Roles, b.Roles)
}

// patchRoles, like the others here, finds the tables of the old policy in d, and never writes into them.
func (d *Derivation) patchRoles(old *rbac.Policy, step rbac.Step, relinked bool) {
	roles := d.policy.Roles
	if relinked {
		parents := slices.Clone(d.roles.parents)
		for _, id := range step.Roles {
			parents[id] = appendIDs(nil, d.roleID, roles[id].Inherits)
		}
		d.roles = newGraph(parents)
	}
	if slices.ContainsFunc(step.Roles, func(id int) bool { return !slices.Equal(old.Roles[id].Permissions, roles[id].Permissions) }) {
		d.indexIncluded()
	}
}

// patchGroups returns the subjects who may now have other roles. It leaves out those whom a wildcard reaches.
func (d *Derivation) patchGroups(step rbac.Step) (touched []int) {
	p, g, old := d.policy, &d.groups, d.groups
	if g.id == nil {
		return step.Users
	}
	g.roles = slices.Clone(old.roles)
	for _, user := range step.Users {
		g.roles[user] = appendIDs(nil, d.roleID, p.Users[user].Roles)
	}
	if len(step.Groups) == 0 {
		return step.Users
	}
	members := slices.Clone(old.graph.heirs)
	for _, i := range step.Groups {
		id, group := len(p.Users)+i, &p.Groups[i]
		g.roles[id], members[id] = appendIDs(nil, d.roleID, group.Roles), appendIDs(nil, g.id, group.Members)
	}
	g.graph = newLinks(invert(members, len(members)), members)
	var changed []int32
	for id := range members {
		if !slices.Equal(old.roles[id], g.roles[id]) || !slices.Equal(old.graph.parents[id], g.graph.parents[id]) {
			changed = append(changed, int32(id))
		}
	}
	for _, id := range g.graph.down(changed...) {
		if int(id) < len(p.Users) {
			touched = append(touched, int(id))
		}
	}
	// The external groups follow the users, but not by their numbers here. They are all taken.
	for subject := len(p.Users); subject < len(d.subjects); subject++ {
		touched = append(touched, subject)
	}
	return touched
}

// maxReassigned is how many users are worth a search each through all the assignments.
const maxReassigned = 100

func (d *Derivation) patchAssignments(users []int) error {
	if len(users) > maxReassigned || !d.policy.Wildcards.Users.IsExact() {
		return d.indexAssignments()
	}
	// With no room left, an append cannot write into the old list.
	sets := slices.Clip(d.assignments)
	d.assignment = slices.Clone(d.assignment)
	for _, user := range users {
		set := d.rolesOf(nil, user)
		a := slices.IndexFunc(sets, func(other []int32) bool { return slices.Equal(set, other) })
		if a < 0 {
			a, sets = len(sets), append(sets, set)
		}
		d.assignment[user] = int32(a)
	}
	// Assignments are numbered by their first users, and one with none is dropped.
	numbers, used := make([]int32, len(sets)), make([][]int32, 0, len(sets))
	for user, a := range d.assignment {
		if numbers[a] == 0 {
			used = append(used, sets[a])
			numbers[a] = int32(len(used))
		}
		d.assignment[user] = numbers[a] - 1
	}
	return d.fileAssignments(used)
}

func (d *Derivation) patchResourceClasses(old *rbac.Policy, step rbac.Step) error {
	columns := slices.Clone(d.written)
	if d.written == nil {
		columns = pick(d.resourceOf, func(x int32) []pair { return d.resources[x].column })
	}
	owned := map[int32]bool{}
	columnOf := func(grant rbac.Grant) *[]pair {
		object := d.objectID[grant.Object]
		if !owned[object] {
			owned[object], columns[object] = true, slices.Clone(columns[object])
		}
		return &columns[object]
	}
	step.Regranted(old, d.policy, func(matrix int, before, after []rbac.Grant) {
		for _, grant := range before {
			column := columnOf(grant)
			*column = slices.DeleteFunc(*column, func(p pair) bool { return p.first() == int32(matrix) })
		}
		for _, grant := range after {
			column := columnOf(grant)
			*column = d.appendGrant(*column, matrix, grant)
		}
	})
	if len(owned)+len(step.Objects) == 0 {
		return nil
	}
	for object := range owned {
		slices.Sort(columns[object])
	}
	return d.classifyObjects(columns)
}
