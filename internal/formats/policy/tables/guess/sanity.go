package guess

import (
	"slices"
	"strings"
	"unicode/utf8"

	"rolewright/domain/diag"
	"rolewright/internal/formats/policy/tables/layout"
)

// checkSense looks at the finished guess, however it came about, and asks where the cells are not what their column is taken for.
func (g *guesser) checkSense() {
	for _, c := range g.columns {
		part, line := layout.PartColumn(c.index), g.HeaderEnd(g.t)
		switch kind := g.Columns[c.index].Kind; {
		case c.given || g.ours || g.Asks(part):
		case kind.IsSubject() && c.isMostlyMarks():
			g.ask(part, line, diag.New("unsure", "the column “%s” is taken for names, but most of its cells say yes or no", c.text))
		case kind.IsTarget() && !kind.IsList() && c.isListOfPermissions():
			g.ask(part, line, diag.New("unsure", "each cell under “%s” is taken for one name, but looks like a list", c.text))
		case kind == layout.Marks && !g.headerGiven && strings.Contains(c.text, ";"):
			g.ask(layout.PartRow(len(g.Header)-1), line, diag.New("unsure", "this line is taken for the header, but “%s” looks like a list", c.text))
			return
		}
	}
}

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
