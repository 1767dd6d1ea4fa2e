package guess

import (
	"slices"
	"strings"

	"rolewright/internal/formats/input/table"
	"rolewright/internal/formats/policy/tables/layout"
)

// largeText is the size past which a list is searched for further headers only if a quick look finds a sign of one.
const largeText = 1 << 18

// Blocks cuts a file or a sheet into the tables that have a header of their own.
func Blocks(t *table.Table) []*table.Table {
	starts, headings := []table.Row{t.Head[0]}, []string{t.Heading}
	at, found := findHeader(t)
	if found && !IsExport(t) && mayHaveBlocks(t, t.Head[at]) {
		c := cutter{header: t.Head[at], list: isPairs(t.Head[at].Filled()) || makesRule(t.Head[at].Cells) && !hasMarksUnder(t.Head[at], t.Head[at+1:]), values: map[string]bool{}}
		for row := range t.Rows(t.Head[at].Line) {
			c.take(row)
			if len(c.starts) > table.MaxTables {
				break
			}
		}
		if len(c.starts) > 0 {
			starts, headings = append(starts, c.starts...), append([]string{headingAbove(t.Head[:at], t.Head[at])}, c.headings...)
		}
	}
	blocks := t.Cut(starts)
	legend := t.Legend
	if !t.Page {
		legend = table.Reservations(t.Text())
	}
	for i, block := range blocks {
		block.Legend = legend
		if headings[i] != "" {
			block.Heading = block.NameIn(headings[i])
		}
	}
	return blocks
}

func mayHaveBlocks(t *table.Table, header table.Row) bool {
	text, first := t.Text(), header.Cell(0)
	return len(text) < largeText || !makesRule(header.Cells) || strings.Contains(text, "\n\n") || strings.Contains(text, "\n,,") || strings.Count(text, "\n"+first) > 1
}

// headingAbove is the title over a header, or else a corner that is a name of its own.
func headingAbove(above []table.Row, header table.Row) string {
	if corner := header.Cell(0); corner != "" && !readTitle(corner).exact && len(above) == 0 {
		return corner
	}
	for _, row := range slices.Backward(above) {
		if title := layout.LoneCell(row); title != "" {
			return strings.TrimSuffix(title, ":")
		}
	}
	return ""
}

// cutter watches the rows under a header for the next header.
type cutter struct {
	header table.Row
	list   bool
	rows   int
	// packed is set once two rows had no gap between them, after which a gap means something.
	packed bool
	// titles are the rows of one cell just before; values are the texts of the marks so far.
	titles []table.Row
	values map[string]bool

	starts   []table.Row
	headings []string
}

var legends = table.Vocabulary(map[bool]string{true: "legend legend: key: легенда легенда: обозначения обозначения:"})

func (c *cutter) take(row table.Row) {
	gap := c.packed && (row.Gap || len(c.titles) > 0 && c.titles[0].Gap)
	switch lone := layout.LoneCell(row); {
	case gap && legends[strings.ToLower(row.Cell(0))]:
		c.titles = nil
		c.begin(row)
	case lone != "" && (row.Gap || layout.SectionOf(row) != ""):
		if row.Gap && len(c.titles) > 0 && !c.titles[0].Gap {
			c.titles = nil
		}
		c.titles = append(c.titles[:min(len(c.titles), titleRows/2)], row.Clone())
	case c.rows > 0 && c.isHeader(row, gap):
		c.begin(row)
	default:
		c.rows++
		c.packed, c.titles = c.packed || !row.Gap, nil
		for _, cell := range row.Cells[1:] {
			if !c.list && cell != "" && len(c.values) < maxValues {
				c.values[cell] = true
			}
		}
	}
}

func (c *cutter) begin(row table.Row) {
	start := row
	// With no gap before it, a row of one cell may be a permission that nobody has, unless the first table has a title too.
	if n := len(c.titles); n > 0 && c.titles[0].Gap {
		start = c.titles[0]
	} else if n > 0 && !row.Gap && c.header.Line > 1 {
		start, c.titles = c.titles[n-1], c.titles[n-1:]
	} else {
		c.titles = nil
	}
	c.starts, c.headings = append(c.starts, start), append(c.headings, headingAbove(c.titles, row))
	c.header, c.rows, c.titles = row.Clone(), 0, nil
	c.list = makesRule(row.Cells) && all(row.Filled(), func(cell string) bool { return readTitle(cell).exact })
}

func (c *cutter) isHeader(row table.Row, gap bool) bool {
	cells, header := row.Filled(), c.header.Filled()
	if slices.EqualFunc(cells, header, strings.EqualFold) {
		return len(c.titles) > 0 && (c.titles[0].Gap || c.header.Line > 1 && !c.list)
	}
	known := func(cell string) bool {
		return cell != "" && slices.ContainsFunc(header[:min(len(header), 200)], func(title string) bool { return strings.EqualFold(title, cell) })
	}
	if len(cells) == len(header) && (gap || len(cells) > 2) && all(cells, known) && !hasRepeats(cells) {
		return true
	}
	if c.list && !gap && !known(cells[0]) {
		return false
	}
	if !c.list && slices.ContainsFunc(cells[1:], func(cell string) bool { return c.values[cell] && !known(cell) || isMark(cell) }) {
		return false
	}
	titles := slices.DeleteFunc(slices.Clone(cells[1:]), func(cell string) bool { return cell == "" })
	corner := readTitle(cells[0])
	if makesRule(cells) && most(cells, func(cell string) bool { return readTitle(cell).exact }) && (gap || len(cells) > 2 || !c.list) {
		return true
	}
	// A row that nobody has a mark in ends early, and its action may be called like a role.
	isShort := len(titles) == 1 && len(cells) < len(header) && (!corner.exact || isAccess(titles[0]))
	if len(titles) == 0 || !gap && (isShort || len(titles) == 1 && isAccess(cells[0])) || slices.ContainsFunc(titles, isQualified) || slices.ContainsFunc(titles, isMark) {
		return false
	}
	if c.list {
		return gap && corner.exact && corner.isName() && (len(cells) != len(header) || most(titles, looksLikeRole))
	}
	if all(titles, known) {
		return true
	}
	distinct := len(slices.Compact(slices.Sorted(slices.Values(titles)))) == len(titles)
	if slices.ContainsFunc(titles, isAccess) && !most(titles, looksLikeRole) && (all(titles, isAccess) || !corner.exact || !known(cells[0])) {
		return distinct && (gap || known(cells[0])) && corner.exact && corner.isSubject()
	}
	return (distinct || cells[0] == "") && (gap || known(cells[0]) || slices.ContainsFunc(titles, known) || corner.exact && most(titles, looksLikeRole))
}
