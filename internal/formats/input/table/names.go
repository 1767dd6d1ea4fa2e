package table

import "strings"

// Break is a line break within a cell.
const Break = "\v"

// footnote is an invisible sign that stands between the text of a page's cell and its footnote marks.
const footnote = "\u2063"

// NameIn returns the name that a cell holds: on one line, with no footnote mark and no guarding apostrophe.
func (t *Table) NameIn(cell string) string {
	if t.Page {
		cell, _, _ = strings.Cut(cell, footnote)
		cell = strings.TrimSpace(cell)
	}
	if !t.Sheet && strings.HasPrefix(cell, "'") && startsFormula(cell) {
		cell = cell[1:]
	}
	return strings.ReplaceAll(cell, Break, " ")
}

// KeepsName reports whether a name that is written in a cell is read back as it is.
func KeepsName(name string, onPage bool) bool {
	return clean(name) == name && (!onPage || !HasFootnote(name) && plainText(EscapeMarkdown(name)) == name)
}

// HasFootnote reports whether a cell of a page has a footnote mark.
func HasFootnote(cell string) bool { return strings.Contains(cell, footnote) }

// Shown returns a cell as text on one line, with its footnote marks.
func Shown(cell string) string {
	return strings.ReplaceAll(strings.ReplaceAll(cell, footnote, ""), Break, " ")
}

// Guard keeps a spreadsheet from taking a name for a formula.
func Guard(name string) string {
	if startsFormula(name) {
		return "'" + name
	}
	return name
}

func startsFormula(text string) bool {
	text = strings.TrimLeft(text, "'")
	return text != "" && strings.IndexByte("=+-@", text[0]) >= 0
}
