package mining

import (
	"cmp"
	"context"
	"encoding/binary"
	"slices"

	"rolewright/domain/mining/internal/matrix"
	"rolewright/domain/rbac"
)

// grouping merges the subjects that have the same roles, and those that have the same access.
type grouping struct {
	matrix       *matrix.Matrix
	assignments  []assignment
	assignmentOf []int32 // by subject
}

type assignment struct {
	roles []int32
	// row is -1 where the roles give nothing.
	row int32
}

func (g *grouping) rowOf(subject int) int32 { return g.assignments[g.assignmentOf[subject]].row }

// namesByRow lists the subjects of each row.
func (g *grouping) namesByRow(subjects []rbac.User) [][]string {
	names := make([][]string, len(g.matrix.Rows))
	for i, subject := range subjects {
		if row := g.rowOf(i); row >= 0 {
			names[row] = append(names[row], subject.Name)
		}
	}
	return names
}

// rowSubjects are those whom the rows stand for.
func (t *table) rowSubjects() []rbac.User {
	if !t.rolesOnly {
		return t.subjects
	}
	roles := make([]rbac.User, len(t.roles))
	for i, role := range t.policy.Roles {
		roles[i] = rbac.User{Name: role.Name, Roles: []string{role.Name}}
	}
	return roles
}

// group makes the matrix of some subjects, without the hidden columns.
func (t *table) group(ctx context.Context, subjects []rbac.User, widths []int, hidden matrix.Set) (grouping, error) {
	g := grouping{assignmentOf: make([]int32, len(subjects))}
	union, meter := matrix.NewUnion(len(widths)), matrix.NewMeter(ctx, maxReading)
	counter, given := matrix.New(nil, widths), t.givenByMarks()
	var rows []matrix.Row
	var key []byte
	cells, byRoles, bySet := 0, map[string]int32{}, map[string]int32{"": -1}
	for i, subject := range subjects {
		roles := t.roleIDs(subject.Roles)
		slices.Sort(roles)
		key = key[:0]
		for _, role := range roles {
			key = binary.LittleEndian.AppendUint32(key, uint32(role))
		}
		id, known := byRoles[string(key)]
		if !known {
			for _, role := range roles {
				meter.Spend(len(t.roles[role].set))
				union.Add(t.roles[role].set)
			}
			set := union.Take().Drop(hidden)
			cells += max(counter.Width(set), set.Len())
			if cells > MaxCells || meter.Over() {
				return g, cmp.Or(ctx.Err(), tooLarge())
			}
			setKey := set.Key()
			row, known := bySet[setKey]
			if !known {
				row, bySet[setKey], rows = int32(len(rows)), int32(len(rows)), append(rows, matrix.Row{Set: set, Need: t.need(set, given)})
			}
			id, byRoles[string(key)], g.assignments = int32(len(g.assignments)), int32(len(g.assignments)), append(g.assignments, assignment{roles, row})
		}
		g.assignmentOf[i] = id
		if row := g.rowOf(i); row >= 0 {
			rows[row].Users++
		}
	}
	g.matrix = matrix.New(rows, widths)
	return g, nil
}
