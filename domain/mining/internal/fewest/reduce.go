package fewest

import (
	"cmp"
	"math/bits"
	"slices"

	"rolewright/domain/mining/internal/matrix"
)

type cell struct{ row, column int32 }

// cellNumbers has, for each block of each row, the number of its first cell.
type cellNumbers [][]int32

func numberCells(m *matrix.Matrix) cellNumbers {
	numbers, next := make(cellNumbers, len(m.Rows)), int32(0)
	for i, row := range m.Rows {
		numbers[i] = make([]int32, len(row.Set))
		for j, b := range row.Set {
			numbers[i][j] = next
			next += int32(bits.OnesCount64(b.Bits))
		}
	}
	return numbers
}

// visit calls do with the number and the column of each of a row's cells in some of its columns.
func (n cellNumbers) visit(m *matrix.Matrix, row int32, columns matrix.Set, do func(number, column int32)) {
	set, i := m.Rows[row].Set, 0
	for _, b := range columns {
		for set[i].At < b.At {
			i++
		}
		for rest := b.Bits; rest != 0; rest &= rest - 1 {
			bit := bits.TrailingZeros64(rest)
			do(n[row][i]+int32(bits.OnesCount64(set[i].Bits&(1<<bit-1))), b.At<<6|int32(bit))
		}
	}
}

// reduction closes cells without changing how many roles the matrix needs.
type reduction struct {
	m       *matrix.Matrix
	numbers cellNumbers
	open    matrix.Open
	left    []int32   // by row: its open cells
	holders [][]int32 // by column: its rows, less some that have nothing open
	roles   int
	closed  int
	// fate has, by cell, 1 + the role that took it, or -1 - the cell whose role will take it too.
	fate []int32

	own     matrix.Dense
	union   *matrix.Union
	rows    []int32
	scratch matrix.Set
}

func newReduction(m *matrix.Matrix) *reduction {
	r := &reduction{
		m: m, numbers: numberCells(m), open: m.Open(), left: make([]int32, len(m.Rows)), fate: make([]int32, m.Cells),
		own: matrix.NewDense(len(m.Widths)), union: matrix.NewUnion(len(m.Widths)),
	}
	for i, row := range m.Rows {
		r.left[i] = int32(row.Need.Len())
	}
	for _, rows := range m.Holders {
		r.holders = append(r.holders, slices.Clone(rows))
	}
	return r
}

// run examines the cells with the fewest neighbours first, since they close the most.
func (r *reduction) run(meter *matrix.Meter) {
	order := make([]int32, len(r.m.Rows))
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(r.left[a], r.left[b]) })
	var columns []int32
	for changed := true; changed; {
		changed = false
		for _, row := range order {
			columns = slices.AppendSeq(columns[:0], r.open[row].All())
			slices.SortFunc(columns, func(a, b int32) int { return cmp.Or(len(r.holders[a])-len(r.holders[b]), int(a-b)) })
			meter.Spend(1 + len(columns))
			for _, column := range columns {
				if meter.Over() {
					return
				}
				if closed := r.closed; r.open[row].Has(column) && r.examine(cell{row, column}, meter) {
					// Work that pays may go on, up to a point.
					meter.Allow(2_000 * (min(r.closed, 100_000) - min(closed, 100_000)))
					changed = true
				}
			}
		}
	}
}

// examine looks at the rectangle that the open cells compatible with c span. If it is full, it is a role.
// If not, a cell whose row and column are both full in it can join whichever role takes c.
func (r *reduction) examine(c cell, meter *matrix.Meter) (changed bool) {
	columns := r.span(c, meter)
	common, full := columns.Clone(), r.rows[:0]
	spanned := len(r.rows)
	for _, row := range r.rows {
		set := r.m.Rows[row].Set
		meter.Spend(2 + len(set))
		if set.Holds(columns) {
			full = append(full, row)
		} else {
			common = common.Keep(set)
		}
	}
	if len(full) == spanned {
		r.roles++
		for _, row := range full {
			r.close(row, columns, int32(r.roles))
		}
		return true
	}
	var number int32
	itself := matrix.SetOf(c.column)
	r.numbers.visit(r.m, c.row, itself, func(n, _ int32) { number = n })
	for _, row := range full {
		closing := common
		if row == c.row {
			closing = common.Clone().Drop(itself)
		}
		changed = r.close(row, closing, -1-number) || changed
	}
	return changed
}

// span returns the columns of the open cells that are compatible with c, and leaves their rows in r.rows.
func (r *reduction) span(c cell, meter *matrix.Meter) matrix.Set {
	r.own.Add(r.m.Rows[c.row].Set)
	r.rows = r.rows[:0]
	r.holders[c.column] = slices.DeleteFunc(r.holders[c.column], func(row int32) bool { return r.left[row] == 0 })
	for _, row := range r.holders[c.column] {
		met := false
		for _, b := range r.open[row] {
			if shared := b.Bits & r.own[b.At]; shared != 0 {
				r.union.AddBlock(matrix.Block{At: b.At, Bits: shared})
				met = true
			}
		}
		meter.Spend(2 + len(r.open[row]))
		if met {
			r.rows = append(r.rows, row)
		}
	}
	r.own.Remove(r.m.Rows[c.row].Set)
	meter.Spend(len(r.m.Rows[c.row].Set))
	return r.union.Take()
}

func (r *reduction) close(row int32, columns matrix.Set, fate int32) (changed bool) {
	r.scratch = append(r.scratch[:0], columns...).Keep(r.open[row])
	r.numbers.visit(r.m, row, r.scratch, func(number, _ int32) {
		r.fate[number] = fate
		r.left[row]--
		r.closed++
	})
	r.open.Close(row, r.scratch)
	return len(r.scratch) > 0
}

func (r *reduction) remainder() (cells []cell) {
	for row, open := range r.open {
		for column := range open.All() {
			cells = append(cells, cell{int32(row), column})
		}
	}
	return cells
}

// take makes a role of pairwise compatible cells.
func (r *reduction) take(cells []cell) {
	r.roles++
	for _, c := range cells {
		r.close(c.row, matrix.SetOf(c.column), int32(r.roles))
	}
}

// undo gives each dropped cell to the role of the cell that it followed, once no cell is open.
func (r *reduction) undo() []matrix.Set {
	columns := make([][]int32, r.roles)
	for i, row := range r.m.Rows {
		r.numbers.visit(r.m, int32(i), row.Need, func(number, column int32) {
			role := r.fate[number]
			for role < 0 {
				role = r.fate[-1-role]
			}
			for r.fate[number] < 0 {
				number, r.fate[number] = -1-r.fate[number], role
			}
			columns[role-1] = append(columns[role-1], column)
		})
	}
	roles := make([]matrix.Set, r.roles)
	for i := range roles {
		for _, column := range columns[i] {
			r.union.AddColumn(column)
		}
		roles[i] = r.union.Take()
	}
	return roles
}
