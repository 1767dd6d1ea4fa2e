// Package peers finds the cells in which a row differs from nearly all rows like it.
package peers

import (
	"cmp"
	"context"
	"slices"

	"rolewright/domain/mining/internal/matrix"
)

const (
	// A pattern is at least patternWidth accesses that at least patternUsers have together. That is no accident.
	patternWidth, patternUsers = 2, 3
	// Only leastPeers or more are evidence.
	leastPeers = 10
	// One of them is always hardly any, and so is one in hardly.
	hardly = 25
)

// Oddity is a cell that is filled, or empty, unlike those of the row's peers.
type Oddity struct {
	Row, Column int32
	Lacks       bool
	// Similar counts the peers, and Holders those who have the column.
	Similar, Holders int
	// Peer is one of their rows that is like the rest in this.
	Peer int32
}

func (o Oddity) odd() int {
	if o.Lacks {
		return o.Similar - o.Holders
	}
	return o.Holders
}

// circle is the rows that have all or nearly all of a pattern.
type circle struct {
	pattern matrix.Set
	rows    []int32
	users   int
}

func few(users, of int) bool { return users <= 1 || users*hardly <= of }

type finder struct {
	m     *matrix.Matrix
	meter *matrix.Meter
	// open has the cells that no pattern explains, and loose those that none explains which the row has whole.
	open, loose matrix.Open
	circles     []circle
	holders     []int // by column, within one circle
	touched     []int32
}

// Find lists the oddities, those with the strongest evidence first.
func Find(ctx context.Context, m *matrix.Matrix) []Oddity {
	f := &finder{m: m, open: m.Open(), loose: m.Open(), holders: make([]int, len(m.Widths)), meter: matrix.NewMeter(ctx, 20_000_000+300*int64(m.Cells))}
	searched := f.findCircles()
	f.meter = matrix.NewMeter(ctx, 1<<62)
	// The narrowest circle of a row is the evidence.
	slices.SortStableFunc(f.circles, func(a, b circle) int { return a.users - b.users })
	oddities := append(f.rare(searched), f.lacking()...)
	slices.SortStableFunc(oddities, func(a, b Oddity) int { return cmp.Compare(a.odd()*b.Similar, b.odd()*a.Similar) })
	return oddities
}

// findCircles explains the commonest columns first, and says which it had the steps for.
func (f *finder) findCircles() (searched []bool) {
	searched = make([]bool, len(f.m.Widths))
	columns, users := make([]int32, len(f.m.Widths)), make([]int, len(f.m.Widths))
	for c, rows := range f.m.Holders {
		columns[c] = int32(c)
		for _, row := range rows {
			users[c] += f.m.Rows[row].Users
		}
	}
	slices.SortStableFunc(columns, func(a, b int32) int { return users[b] - users[a] })
	grower := matrix.NewGrower(f.m, f.open)
	grower.ByAccess, grower.MinRows, grower.MinColumns = true, patternUsers, patternWidth
	for _, column := range columns {
		for !searched[column] && !f.meter.Over() {
			pattern := grower.Grow(f.m.RowsOpenAt(f.open, column, f.meter), f.meter)
			if pattern == nil {
				searched[column] = true
			} else {
				f.explain(pattern)
			}
		}
	}
	return searched
}

// tally counts who in some rows has each column, and returns the number of their users.
func (f *finder) tally(rows []int32) (users int) {
	for _, c := range f.touched {
		f.holders[c] = 0
	}
	f.touched = f.touched[:0]
	for _, row := range rows {
		users += f.m.Rows[row].Users
		steps := 0
		for c := range f.m.Rows[row].Set.All() {
			if f.holders[c] == 0 {
				f.touched = append(f.touched, c)
			}
			f.holders[c] += f.m.Rows[row].Users
			steps++
		}
		f.meter.Spend(steps)
	}
	return users
}

func (f *finder) columnsWhere(wanted func(column int32) bool) matrix.Set {
	columns := slices.DeleteFunc(slices.Clone(f.touched), func(c int32) bool { return !wanted(c) })
	slices.Sort(columns)
	return matrix.SetOf(columns...)
}

// explain makes a circle around a full rectangle.
func (f *finder) explain(core matrix.Set) {
	rows := f.m.AppendHolding(nil, core, f.meter)
	users := f.tally(rows)
	c := circle{pattern: f.columnsWhere(func(column int32) bool { return 10*f.holders[column] >= 9*users })}
	has := func(row int32, set matrix.Set, width int) bool {
		return 4*f.m.Within(f.m.Rows[row].Set, set) >= 3*width
	}
	// What is new in the pattern decides who is in it, or all who have a wide base role would be.
	novel := f.novel(rows, c.pattern)
	for _, row := range rows {
		f.open.Close(row, core)
	}
	if width := f.m.Width(novel); width >= 4 && users >= leastPeers-1 {
		rows = append(rows, slices.DeleteFunc(f.nearRows(novel), func(row int32) bool { return !has(row, novel, width) })...)
		slices.Sort(rows)
	}
	width := f.m.Width(c.pattern)
	c.rows = slices.DeleteFunc(slices.Compact(rows), func(row int32) bool { return !has(row, c.pattern, width) })
	for _, row := range c.rows {
		c.users += f.m.Rows[row].Users
		f.open.Close(row, c.pattern)
		if f.m.Rows[row].Set.Holds(c.pattern) {
			f.loose.Close(row, c.pattern)
		}
	}
	if c.users >= leastPeers {
		// The commonest row comes first, to speak for the circle.
		slices.SortStableFunc(c.rows, func(a, b int32) int { return f.m.Rows[b].Users - f.m.Rows[a].Users })
		f.circles = append(f.circles, c)
	}
}

// novel gives the columns of a pattern that are open in many of its rows.
func (f *finder) novel(rows []int32, pattern matrix.Set) matrix.Set {
	var columns []int32
	for c := range pattern.All() {
		open, looked := 0, 0
		for i := 0; i < len(rows); i += len(rows)/64 + 1 {
			looked++
			if f.open[rows[i]].Has(c) {
				open++
			}
		}
		f.meter.Spend(3 * looked)
		if 4*open >= looked {
			columns = append(columns, c)
		}
	}
	return matrix.SetOf(columns...)
}

// nearRows lists the rows that have one of the three rarest columns of a set.
func (f *finder) nearRows(set matrix.Set) (rows []int32) {
	columns := slices.Collect(set.All())
	slices.SortStableFunc(columns, func(a, b int32) int { return len(f.m.Holders[a]) - len(f.m.Holders[b]) })
	for _, c := range columns[:min(3, len(columns))] {
		rows = append(rows, f.m.Holders[c]...)
	}
	slices.Sort(rows)
	f.meter.Spend(len(rows) * (10 + 2*len(set)))
	return slices.Compact(rows)
}
