package mining

import (
	"cmp"
	"context"
	"slices"

	"rolewright/domain/diag"
	"rolewright/domain/mining/internal/matrix"
	"rolewright/domain/rbac"
)

// maxReading bounds the blocks that adding up inheritance and assignments may look at.
const maxReading = 20 * MaxCells

// table is a policy as a matrix. A column is some accesses that every role has all or none of, or else the mark of one role.
type table struct {
	e      *rbac.Evaluator
	policy *rbac.Policy
	before Counts
	// rolesOnly says that nobody is assigned a role. The rows are then the roles themselves.
	rolesOnly bool

	accesses []rbac.Access // by object, and then by right
	columns  [][]int32     // the accesses of each
	marks    matrix.Set

	roles []oldRole
	fixed []int32
	// subjects are the users and then the groups, each with its own roles alone.
	subjects []rbac.User
	grouping
}

// oldRole is a role of the input.
type oldRole struct {
	// set is what the role gives to whoever is assigned it, with the marks of the roles that it is or inherits.
	set     matrix.Set
	parents []int32
	// mark is the column that says who is authorised for the role, or -1. A role with one keeps them.
	mark int32
	// barred says that no session can use the role, so that its own grants give nothing.
	barred bool
}

func tooLarge() error {
	return diag.New(diag.CodeLimit, "there is too much access to mine: the roles, or the users with different roles, hold more than the limit of %d accesses", MaxCells)
}

func subjectsOf(p *rbac.Policy) []rbac.User {
	subjects := slices.Clip(p.Users)
	for _, group := range p.Groups {
		subjects = append(subjects, rbac.User{Name: group.Name, Roles: group.Roles})
	}
	return subjects
}

func readTable(ctx context.Context, e *rbac.Evaluator, keep []string) (*table, error) {
	t := &table{e: e, policy: e.Policy(), subjects: subjectsOf(e.Policy())}
	t.rolesOnly = !slices.ContainsFunc(t.subjects, func(s rbac.User) bool { return len(s.Roles) > 0 })
	for _, role := range t.policy.Roles {
		t.roles = append(t.roles, oldRole{parents: t.roleIDs(role.Inherits), mark: -1, barred: !t.rolesOnly && t.isBarred(role.Name)})
	}
	kept, err := t.kept(keep)
	if err != nil {
		return nil, err
	}
	if err := t.addUpRoles(ctx, kept); err != nil {
		return nil, err
	}
	widths := t.mergeColumns()
	for id, role := range t.roles {
		if t.rolesOnly || role.mark >= 0 {
			t.fixed = append(t.fixed, int32(id))
		}
	}
	for _, subject := range t.subjects {
		t.before.Assignments += len(subject.Roles)
	}
	t.grouping, err = t.group(ctx, t.rowSubjects(), widths, nil)
	return t, err
}

func (t *table) roleIDs(names []string) []int32 {
	ids := make([]int32, len(names))
	for i, name := range names {
		id, _ := t.e.Place(rbac.PartRole, name)
		ids[i] = int32(id)
	}
	return ids
}

// addUpRoles gives each role its set, as yet with a column for each access, and after those one for each role's mark.
func (t *table) addUpRoles(ctx context.Context, kept []bool) error {
	addGrants := t.numberAccesses()
	union, meter := matrix.NewUnion(len(t.accesses)+len(t.roles)), matrix.NewMeter(ctx, maxReading)
	permissions := map[string]matrix.Set{}
	for _, permission := range t.policy.Permissions {
		addGrants(union, permission.Grants)
		permissions[permission.Name] = union.Take()
	}
	cells, seen := 0, map[string]bool{}
	for _, id := range parentsFirst(len(t.roles), func(id int32) []int32 { return t.roles[id].parents }) {
		role := &t.roles[id]
		addGrants(union, t.policy.Roles[id].Grants)
		for _, name := range t.policy.Roles[id].Permissions {
			meter.Spend(len(permissions[name]))
			union.Add(permissions[name])
		}
		own := union.Take()
		t.before.add(len(role.parents), own.Len())
		if !role.barred {
			union.Add(own)
		}
		for _, parent := range role.parents {
			meter.Spend(len(t.roles[parent].set))
			union.Add(t.roles[parent].set)
		}
		role.set = union.Take()
		// Where every role stays, a mark tells apart those that would be equal or empty.
		if kept[id] || t.rolesOnly && (len(role.set) == 0 || seen[role.set.Key()]) {
			role.mark = int32(len(t.accesses)) + id
			union.Add(role.set)
			union.AddColumn(role.mark)
			role.set = union.Take()
		}
		if t.rolesOnly {
			seen[role.set.Key()] = true
		}
		cells += role.set.Len()
		if cells > MaxCells || meter.Over() {
			return cmp.Or(ctx.Err(), tooLarge())
		}
	}
	return nil
}

// parentsFirst orders the nodes of a graph that has no cycle.
func parentsFirst(count int, parents func(int32) []int32) []int32 {
	order, seen := make([]int32, 0, count), make([]bool, count)
	var visit func(int32)
	visit = func(id int32) {
		if seen[id] {
			return
		}
		seen[id] = true
		for _, parent := range parents(id) {
			visit(parent)
		}
		order = append(order, id)
	}
	for id := range int32(count) {
		visit(id)
	}
	return order
}
