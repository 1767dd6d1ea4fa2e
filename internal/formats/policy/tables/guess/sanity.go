package guess

import (
	"slices"
	"strings"
	"unicode/utf8"

	"rolewright/domain/diag"
	"rolewright/internal/formats/input/table"
	"rolewright/internal/formats/policy/tables/layout"
)

// checkSense looks at the finished guess, however it came about, and asks where the cells are not what their column is taken for.
func (g *guesser) checkSense() {
	g.checkLists()
	for _, c := range g.columns {
		part, line := layout.PartColumn(c.index), g.HeaderEnd(g.t)
		switch kind := g.Columns[c.index].Kind; {
		case c.given || g.ours || g.Asks(part):
		case kind.One() == layout.User && c.index > 0 && !isPairs(g.titlesOf(g.columns)) && c.isMostlyMarks():
			g.ask(part, line, diag.New("unsure", "the column “%s” is taken for names, but most of its cells say yes or no", c.text))
		case kind.IsTarget() && !kind.IsList() && c.isListOfPermissions():
			g.ask(part, line, diag.New("unsure", "each cell under “%s” is taken for one name, but looks like a list", c.text))
		case kind == layout.Marks && !g.headerGiven && strings.Contains(c.text, ";"):
			g.ask(layout.PartRow(len(g.Header)-1), line, diag.New("unsure", "this line is taken for the header, but “%s” looks like a list", c.text))
			return
		}
	}
}

const codeSeveral = "several"

// checkLists warns of a cell that is read as one name, and may be several. To part it on a guess could grant too much.
func (g *guesser) checkLists() {
	if g.ours || g.saved != nil {
		return
	}
	for i, c := range g.Columns {
		// A right with no object to be on is read as a permission.
		isPermission := c.Kind == layout.Permission || c.Kind == layout.Right && !g.Has(layout.Is(layout.Object)) && !g.Has(layout.Is(layout.Permission))
		at := slices.IndexFunc(g.body, func(row table.Row) bool {
			cell := row.Cell(i)
			return isPermission && strings.Contains(cell, ";") && !strings.Contains(cell, " ") ||
				c.Kind == layout.Role && len(rolesIn(cell)) > 1 && slices.ContainsFunc(rolesIn(cell), g.isRole) && layout.LoneCell(row) == ""
		})
		if at >= 0 {
			g.note(layout.PartColumn(i), g.body[at].Line, diag.New(codeSeveral, "“%s” is read as one name: if it is several, make its column a list", shortened(g.body[at].Cell(i))))
		}
	}
}

// rolesIn parts "Owner, Partner" and "Manager / Observer".
func rolesIn(cell string) []string { return layout.Split(strings.ReplaceAll(cell, " / ", ","), ",;") }

// isMostlyMarks passes over digits, single letters and dashes, which may be names or an empty list.
func (c *column) isMostlyMarks() bool {
	return count(c.cells, func(cell string) bool {
		word := strings.ToLower(cell)
		return (isMark(cell) || isLetters(cell) && cell == strings.ToUpper(cell)) && utf8.RuneCountInString(cell) > 1 && !strings.ContainsAny(cell, "01-") && word != "none" && word != "null"
	}) > max(1, len(c.cells)/2)
}

// isLikeItsNeighbours finds a column between others that speak of access, with mostly their values.
func (g *guesser) isLikeItsNeighbours(c *column) bool {
	others := g.where(func(o *column) bool { return o != c && o.index > 0 && !o.exact && o.plain*2 > len(o.cells) })
	return c.index > 0 && len(c.cells) > 1 && !c.isDigits() && most(c.cells, func(cell string) bool {
		return isAccess(cell) && !g.isRole(cell) && slices.ContainsFunc(others, func(o *column) bool { return slices.Contains(o.cells, cell) })
	})
}

// isListOfPermissions finds "orders:read, orders:write" under "Permissions".
func (c *column) isListOfPermissions() bool {
	return c.exact && c.plural && c.heading == ofPermission && c.plain == 0 && len(c.cells) > 0 && most(c.cells, func(cell string) bool {
		items := layout.Split(cell, separators)
		return len(items) > 1 && !slices.ContainsFunc(items, func(item string) bool { return strings.Contains(item, " ") })
	})
}
