package mining

import (
	"cmp"
	"slices"

	"rolewright/domain/rbac"
)

// Picture is the access matrix, ordered so that each role is as nearly one block as the larger ones allow.
// The blocks together are exactly the filled cells.
type Picture struct {
	// Rows each list the users and groups whose own roles give the same; with no users, an old role. Those with no access are left out.
	Rows [][]string
	// Columns each list accesses that go together.
	Columns [][]rbac.Access
	// Blocks are in the order of Proposal.Roles.
	Blocks []Block
}

// Block has the places of the rows that are authorised for a role and of the columns that it holds, both ascending.
type Block struct{ Rows, Columns []int }

// Picture orders the matrix for the proposed roles.
func (p *Proposal) Picture() *Picture {
	d := p.draft
	columnsOf, area := make([][]int32, len(d.Roles)), make([]int, len(d.Roles))
	for role, rows := range d.rowsOf {
		if len(rows) > 0 {
			columnsOf[role] = slices.Collect(d.unmarked(d.Roles[role].Set).All())
			area[role] = d.users(rows) * d.matrix.Width(d.Roles[role].Set)
		}
	}
	largestFirst := slices.Clone(d.order)
	slices.SortStableFunc(largestFirst, func(a, b int32) int { return area[b] - area[a] })

	picture := &Picture{Blocks: make([]Block, len(d.Roles))}
	names := d.namesByRow(d.rowSubjects())
	rows, rowPlace := seriate(len(d.matrix.Rows), largestFirst, d.rowsOf)
	for _, row := range rows {
		picture.Rows = append(picture.Rows, names[row])
	}
	columns, columnPlace := seriate(len(d.columns), largestFirst, columnsOf)
	for _, column := range columns {
		var accesses []rbac.Access
		for _, access := range d.columns[column] {
			accesses = append(accesses, d.accesses[access])
		}
		picture.Columns = append(picture.Columns, accesses)
	}
	for i, role := range d.order {
		picture.Blocks[i] = Block{places(d.rowsOf[role], rowPlace), places(columnsOf[role], columnPlace)}
	}
	return picture
}

// seriate sorts the lines that some role has by their roles, as a reflected Gray code does.
// The first role is then one run, and the runs of each next one meet in pairs.
func seriate(count int, roles []int32, linesOf [][]int32) (order []int32, place []int) {
	ranks := make([][]int32, count)
	for rank, role := range roles {
		for _, line := range linesOf[role] {
			ranks[line] = append(ranks[line], int32(rank))
		}
	}
	for line := range int32(count) {
		if len(ranks[line]) > 0 {
			order = append(order, line)
		}
	}
	at := func(line int32, i int) int32 {
		if i < len(ranks[line]) {
			return ranks[line][i]
		}
		return int32(len(roles))
	}
	slices.SortStableFunc(order, func(a, b int32) int {
		i := 0
		for i < len(ranks[a]) && at(a, i) == at(b, i) {
			i++
		}
		return cmp.Compare(at(a, i), at(b, i)) * (1 - i%2*2)
	})
	place = make([]int, count)
	for i, line := range order {
		place[line] = i
	}
	return order, place
}

func places(lines []int32, place []int) []int {
	found := make([]int, len(lines))
	for i, line := range lines {
		found[i] = place[line]
	}
	slices.Sort(found)
	return found
}
