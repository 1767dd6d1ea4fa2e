package peers

import (
	"slices"

	"rolewright/domain/mining/internal/matrix"
)

// lacking finds the rows that are without what nearly all of a circle has.
func (f *finder) lacking() (found []Oddity) {
	seen := map[[2]int32]bool{}
	for _, c := range f.circles {
		if f.meter.Cancelled() {
			return nil
		}
		// One whose other patterns happen to add up to most of this one lacks nothing.
		short := slices.DeleteFunc(slices.Clone(c.rows), func(row int32) bool { return f.m.Within(f.loose[row], c.pattern) == 0 })
		if len(short) == 0 {
			continue
		}
		f.tally(c.rows)
		for column := range c.pattern.All() {
			if without := c.users - f.holders[column]; without == 0 || !few(without, c.users) {
				continue
			}
			peer := f.first(c.rows, column, true)
			for _, row := range short {
				if cell := [2]int32{row, column}; !f.m.Rows[row].Set.Has(column) && !seen[cell] {
					seen[cell], found = true, append(found, Oddity{row, column, true, c.users, f.holders[column], peer})
				}
			}
		}
	}
	return found
}

// unusual gives the unexplained cells that no circle of their row makes usual. Those of a circle who have the column
// as a part of another pattern have another job. They count only if they are many, and the row is in no narrower part of the circle.
func (f *finder) unusual() matrix.Open {
	odd, beyond, unexplained := make(matrix.Open, len(f.open)), f.m.Open(), make([]int, len(f.holders))
	for row, open := range f.open {
		odd[row] = open.Clone()
	}
	for _, c := range f.circles {
		if f.meter.Cancelled() {
			break
		}
		if !anyOpen(odd, c.rows) {
			continue
		}
		f.tally(c.rows)
		// Where it is usual to have accesses of one's own, none is an exception.
		varied := f.tallyOpen(c.rows, unexplained) >= 2*c.users
		usual := f.columnsWhere(func(column int32) bool {
			loners, holders := unexplained[column], f.holders[column]
			return loners > 0 && varied || loners > 1 && !few(holders, c.users) && 2*hardly*loners > c.users-holders+loners
		})
		common := f.columnsWhere(func(column int32) bool { return 4*f.holders[column] > c.users })
		for _, row := range c.rows {
			odd.Close(row, usual)
			if f.m.Within(beyond[row], c.pattern) > 0 {
				odd.Close(row, common)
			}
			beyond.Close(row, c.pattern)
		}
		for _, column := range f.touched {
			unexplained[column] = 0
		}
	}
	return odd
}

// rare gives each unusual cell the evidence of its row's narrowest circle.
func (f *finder) rare(searched []bool) (found []Oddity) {
	odd, unexplained := f.unusual(), make([]int, len(f.holders))
	for _, c := range f.circles {
		if f.meter.Cancelled() {
			return nil
		}
		if !anyOpen(odd, c.rows) {
			continue
		}
		f.tally(c.rows)
		f.tallyOpen(c.rows, unexplained)
		for _, row := range c.rows {
			set := f.m.Rows[row].Set
			// One who has much that is unexplained is not like the others at all.
			alike := 3*f.m.Width(f.open[row]) <= f.m.Width(set)
			for column := range odd[row].All() {
				similar, holders := c.users, f.holders[column]
				if !few(holders, similar) {
					similar, holders = similar-holders+unexplained[column], unexplained[column]
				}
				if alike && searched[column] {
					found = append(found, Oddity{row, column, false, similar, holders, f.first(c.rows, column, false)})
				}
			}
			odd.Close(row, set)
		}
		for _, column := range f.touched {
			unexplained[column] = 0
		}
	}
	return found
}

func anyOpen(cells matrix.Open, rows []int32) bool {
	return slices.ContainsFunc(rows, func(row int32) bool { return cells[row].Len() > 0 })
}

// tallyOpen adds up, by column, the users of some rows for whom it is unexplained, and returns all their unexplained accesses.
func (f *finder) tallyOpen(rows []int32, users []int) (accesses int) {
	for _, row := range rows {
		accesses += f.m.Rows[row].Users * f.m.Width(f.open[row])
		for column := range f.open[row].All() {
			users[column] += f.m.Rows[row].Users
		}
	}
	return accesses
}

// first gives the first of some rows that has a column, or that lacks it.
func (f *finder) first(rows []int32, column int32, has bool) int32 {
	return rows[slices.IndexFunc(rows, func(row int32) bool { return f.m.Rows[row].Set.Has(column) == has })]
}
