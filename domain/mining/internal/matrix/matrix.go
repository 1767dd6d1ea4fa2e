// Package matrix is the access matrix by numbers, with equal rows and equal columns merged.
package matrix

import "math/bits"

// Row stands for all who have the same access.
type Row struct {
	Set Set
	// Need is the part of Set that roles are yet to be found for.
	Need  Set
	Users int
}

// Matrix never changes once it is made.
type Matrix struct {
	Rows []Row
	// Widths says how many accesses each column stands for.
	Widths []int
	// Holders lists the rows of each column, in order.
	Holders [][]int32
	// Cells counts the filled cells.
	Cells int

	wide       Dense
	signatures []uint64
}

// New indexes the rows.
func New(rows []Row, widths []int) *Matrix {
	m := &Matrix{Rows: rows, Widths: widths, Holders: make([][]int32, len(widths)), wide: NewDense(len(widths)), signatures: make([]uint64, len(rows))}
	counts := make([]int, len(widths))
	for i, row := range rows {
		m.signatures[i] = row.Set.Signature()
		for c := range row.Set.All() {
			counts[c]++
			m.Cells++
		}
	}
	room := make([]int32, m.Cells)
	for c, count := range counts {
		m.Holders[c], room = room[:0:count], room[count:]
		if widths[c] != 1 {
			m.wide[c>>6] |= 1 << (c & 63)
		}
	}
	for i, row := range rows {
		for c := range row.Set.All() {
			m.Holders[c] = append(m.Holders[c], int32(i))
		}
	}
	return m
}

// BlockWidth counts the accesses in a block.
func (m *Matrix) BlockWidth(at int32, members uint64) int {
	width := bits.OnesCount64(members)
	for rest := members & m.wide[at]; rest != 0; rest &= rest - 1 {
		width += m.Widths[int(at)<<6|bits.TrailingZeros64(rest)] - 1
	}
	return width
}

// Width counts the accesses in a set.
func (m *Matrix) Width(s Set) (width int) {
	for _, b := range s {
		width += m.BlockWidth(b.At, b.Bits)
	}
	return width
}

// Rarest gives the column of a non-empty set that the fewest rows have.
func (m *Matrix) Rarest(s Set) int32 {
	rarest := int32(-1)
	for c := range s.All() {
		if rarest < 0 || len(m.Holders[c]) < len(m.Holders[rarest]) {
			rarest = c
		}
	}
	return rarest
}

// AppendHolding adds the rows that have all of a non-empty set.
func (m *Matrix) AppendHolding(rows []int32, s Set, meter *Meter) []int32 {
	signature, candidates, steps := s.Signature(), m.Holders[m.Rarest(s)], 0
	for _, row := range candidates {
		if signature&^m.signatures[row] != 0 {
			continue
		}
		steps += 2 + len(m.Rows[row].Set)
		if m.Rows[row].Set.Holds(s) {
			rows = append(rows, row)
		}
	}
	meter.Spend(steps + len(candidates)/2 + s.Len())
	return rows
}

// Common gives the columns that all of some rows have.
func (m *Matrix) Common(rows []int32, meter *Meter) Set {
	common := m.Rows[rows[0]].Set.Clone()
	for _, row := range rows[1:] {
		meter.Spend(len(m.Rows[row].Set))
		common = common.Keep(m.Rows[row].Set)
	}
	return common
}

// Open has, for each row, the cells that are not yet covered. Its blocks
// stand where those of the row's Set do, so some may be empty.
type Open []Set

// Open starts with what each row needs.
func (m *Matrix) Open() Open {
	open := make(Open, len(m.Rows))
	for i, row := range m.Rows {
		open[i] = row.Set.Clone()
		for j, b := range row.Set {
			row.Need, open[i][j].Bits = row.Need.seek(b.At)
		}
	}
	return open
}

// Close covers the cells of a row in some columns.
func (o Open) Close(row int32, columns Set) {
	var found uint64
	for i, b := range o[row] {
		columns, found = columns.seek(b.At)
		o[row][i].Bits &^= found
	}
}

// Within counts the accesses of a row that are open in some columns.
func (m *Matrix) Within(open Set, columns Set) (width int) {
	var found uint64
	for _, b := range columns {
		open, found = open.seek(b.At)
		width += m.BlockWidth(b.At, b.Bits&found)
	}
	return width
}

// RowsOpenAt lists the rows whose cell in a column is open.
func (m *Matrix) RowsOpenAt(open Open, column int32, meter *Meter) (rows []int32) {
	meter.Spend(3 * len(m.Holders[column]))
	for _, row := range m.Holders[column] {
		if open[row].Has(column) {
			rows = append(rows, row)
		}
	}
	return rows
}
