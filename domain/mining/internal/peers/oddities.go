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
		f.tally(c.rows)
		// One whose other patterns happen to add up to most of this one lacks nothing.
		short := slices.DeleteFunc(slices.Clone(c.rows), func(row int32) bool { return f.m.Within(f.loose[row], c.pattern) == 0 })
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

// rare finds the unexplained cells that are rare in each circle of their row. Those of a circle who have
// the column as a part of another pattern are no peers in this, if they are a minority: they have another job.
func (f *finder) rare(searched []bool) (found []Oddity) {
	usual, unexplained := make([]matrix.Set, len(f.circles)), make([]int, len(f.holders))
	for i, c := range f.circles {
		if f.meter.Cancelled() {
			return nil
		}
		f.tally(c.rows)
		// Where it is usual to have accesses of one's own, none is an exception.
		varied := f.tallyOpen(c.rows, unexplained) >= 2*c.users
		var columns []int32
		for _, column := range f.touched {
			odd, holders := unexplained[column], f.holders[column]
			similar := c.users - holders + odd
			if odd > 0 && (varied || !few(holders, c.users) && (4*holders > c.users || 2*hardly*odd > similar)) {
				columns = append(columns, column)
			}
			unexplained[column] = 0
		}
		slices.Sort(columns)
		usual[i] = matrix.SetOf(columns...)
	}
	odd := make(matrix.Open, len(f.open))
	for row, open := range f.open {
		odd[row] = open.Clone()
	}
	for i, c := range f.circles {
		for _, row := range c.rows {
			odd.Close(row, usual[i])
		}
	}
	for _, c := range f.circles {
		if f.meter.Cancelled() {
			return nil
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
