package matrix

import "slices"

// sampleSize rows tell well enough which columns go together.
const sampleSize = 400

// Grower finds full rectangles that have many open cells.
type Grower struct {
	m    *Matrix
	open Open
	// ByAccess counts a cell as its users times its accesses, and not as one.
	ByAccess bool
	// MinRows and MinColumns pass over smaller rectangles, counted in the same way. Only open cells count for the second.
	MinRows, MinColumns int

	filled, opened []int // by column, within the rows in hand
	total          int
	touched        []int32
}

// NewGrower follows the changes of open.
func NewGrower(m *Matrix, open Open) *Grower {
	return &Grower{m: m, open: open, filled: make([]int, len(m.Widths)), opened: make([]int, len(m.Widths))}
}

// Grow starts from some rows, and narrows them by the column that is most peculiar to them, again and again.
// It returns the columns of the best rectangle on the way, or nil.
func (g *Grower) Grow(from []int32, meter *Meter) Set {
	rows := make([]int32, min(len(from), sampleSize))
	for i := range rows {
		rows[i] = from[i*len(from)/len(rows)]
		g.tally(rows[i], 1, meter)
	}
	var best, full []int32
	for bestValue := 0; g.total >= g.MinRows; {
		var value, reachable int
		next, nextScore := int32(-1), 0
		full = full[:0]
		meter.Spend(2*len(g.touched) + 3*len(rows))
		g.touched = slices.DeleteFunc(g.touched, func(c int32) bool { return g.filled[c] == 0 })
		for _, c := range g.touched {
			gain := g.opened[c]
			if g.ByAccess {
				gain *= g.m.Widths[c]
			}
			reachable += gain
			// What chance alone would give is taken off, or a column that most rows have would always win.
			score := g.opened[c] * (1024 - 1024*g.total*len(g.m.Holders[c])/len(g.m.Rows)/max(1, g.filled[c]))
			if g.filled[c] == g.total {
				full, value = append(full, c), value+gain
			} else if gain > 0 && (next < 0 || score > nextScore) {
				next, nextScore = c, score
			}
		}
		if value > bestValue && value >= g.MinColumns*g.total {
			best, bestValue = append(best[:0], full...), value
		}
		if next < 0 || reachable <= bestValue {
			break
		}
		rows = slices.DeleteFunc(rows, func(row int32) bool {
			lacks := !g.m.Rows[row].Set.Has(next)
			if lacks {
				g.tally(row, -1, meter)
			}
			return lacks
		})
	}
	for _, c := range g.touched {
		g.filled[c], g.opened[c] = 0, 0
	}
	g.touched, g.total = g.touched[:0], 0
	slices.Sort(best)
	return SetOf(best...)
}

func (g *Grower) tally(row int32, times int, meter *Meter) {
	if g.ByAccess {
		times *= g.m.Rows[row].Users
	}
	g.total += times
	steps := 0
	for c := range g.m.Rows[row].Set.All() {
		if g.filled[c] == 0 {
			g.touched = append(g.touched, c)
		}
		g.filled[c] += times
		steps++
	}
	for c := range g.open[row].All() {
		g.opened[c] += times
	}
	meter.Spend(2 * steps)
}
