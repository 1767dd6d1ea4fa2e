package fewest

import (
	"math/rand/v2"
	"slices"

	"rolewright/domain/mining/internal/matrix"
)

func rarestFirst(m *matrix.Matrix) []int32 {
	columns := make([]int32, len(m.Widths))
	for c := range columns {
		columns[c] = int32(c)
	}
	slices.SortStableFunc(columns, func(a, b int32) int { return len(m.Holders[a]) - len(m.Holders[b]) })
	return columns
}

// greedy covers one column after another with large rectangles, and takes narrow ones only when no others are left.
// A rare column is in few roles, so these are the easiest to tell apart.
func greedy(m *matrix.Matrix, narrowest int, meter *matrix.Meter) (roles []matrix.Set) {
	open := m.Open()
	grower := matrix.NewGrower(m, open)
	grower.MinRows = 1
	for grower.MinColumns = narrowest; grower.MinColumns >= 0; grower.MinColumns -= 2 {
		for _, column := range rarestFirst(m) {
			for !meter.Over() {
				role := grower.Grow(m.RowsOpenAt(open, column, meter), meter)
				if role == nil {
					break
				}
				roles = append(roles, take(m, open, role, meter))
			}
		}
	}
	return byColumns(m, open, roles, meter)
}

// byColumns adds at most one role for each column that is still open. It turns to a role for each row when that is plainly fewer.
func byColumns(m *matrix.Matrix, open matrix.Open, roles []matrix.Set, meter *matrix.Meter) []matrix.Set {
	for _, column := range rarestFirst(m) {
		if len(roles) > 2*len(m.Rows) {
			return byRows(m)
		}
		if rows := m.RowsOpenAt(open, column, meter); len(rows) > 0 && !meter.Cancelled() {
			roles = append(roles, take(m, open, m.Common(rows, meter), meter))
		}
	}
	return roles
}

func take(m *matrix.Matrix, open matrix.Open, role matrix.Set, meter *matrix.Meter) matrix.Set {
	for _, row := range m.AppendHolding(nil, role, meter) {
		open.Close(row, role)
	}
	return role
}

// reshape takes each role down to the cells that no other covers, and grows it again in another way.
// A role that has no such cells is dropped.
func reshape(m *matrix.Matrix, numbers cellNumbers, roles []matrix.Set, bound int, meter *matrix.Meter) []matrix.Set {
	covers := make([]int32, m.Cells)
	for i, row := range m.Rows {
		numbers.visit(m, int32(i), row.Set.Clone().Drop(row.Need), func(number, _ int32) { covers[number]++ })
	}
	var holding, alone []int32
	union := matrix.NewUnion(len(m.Widths))
	// count leaves the cells that it uncovers in alone and union.
	count := func(role matrix.Set, change int32) {
		holding, alone = m.AppendHolding(holding[:0], role, meter), alone[:0]
		meter.Spend(len(holding) * 2 * role.Len())
		for _, row := range holding {
			numbers.visit(m, row, role, func(number, column int32) {
				covers[number] += change
				if covers[number] == 0 {
					alone = append(alone, row)
					union.AddColumn(column)
				}
			})
		}
	}
	for _, role := range roles {
		if meter.Over() {
			return roles
		}
		count(role, 1)
	}
	random := rand.New(rand.NewPCG(1, 2))
	for idle := 0; idle < 30 && len(roles) > bound && !meter.Over(); idle++ {
		for i := len(roles) - 1; i >= 0 && !meter.Over(); i-- {
			count(roles[i], -1)
			columns, rows := union.Take(), slices.Compact(alone)
			if len(rows) == 0 {
				roles[i], idle = nil, 0
				continue
			}
			widest := m.Common(rows, meter)
			if random.IntN(2) == 0 {
				roles[i] = widest
			} else {
				roles[i] = m.Common(m.AppendHolding(nil, columns, meter), meter)
			}
			count(roles[i], 1)
		}
		roles = slices.DeleteFunc(roles, func(role matrix.Set) bool { return role == nil })
		random.Shuffle(len(roles), func(i, j int) { roles[i], roles[j] = roles[j], roles[i] })
	}
	return roles
}
