package guess

import (
	"slices"
	"strings"

	"rolewright/domain/diag"
	"rolewright/internal/formats/input/table"
	"rolewright/internal/formats/policy/tables/layout"
)

// titleRows is how far down a header may stand.
const titleRows = 20

// IsExport reports whether a table is a matrix as it is exported, in which no name needs a guess, even a role called "user".
func IsExport(t *table.Table) bool {
	header := t.Head[0].Filled()
	isOther := func(cell string) bool { return cell != "" && cell != "x" && cell != table.InheritedMark }
	return len(header) > 1 && header[0] == "object" && header[1] == "right" && !slices.ContainsFunc(t.Head[1:], func(row table.Row) bool {
		return len(row.Cells) > 2 && slices.ContainsFunc(row.Cells[2:], isOther) || len(header) == 2 && row.Cell(1) != ""
	})
}

// HasHeader reports whether a table says that it is a list or an exported matrix.
func HasHeader(t *table.Table) bool {
	at, found := findHeader(t)
	return IsExport(t) || found && makesRule(t.Head[at].Cells) && count(t.Head[at].Cells, func(cell string) bool { return readTitle(cell).exact }) > 1
}

// makesRule reports whether titles name who has what.
func makesRule(cells []string) bool {
	has, exact := map[heading]bool{}, false
	for _, cell := range cells[:min(len(cells), 200)] {
		t := readTitle(cell)
		has[t.heading], exact = true, exact || t.exact
	}
	target := has[ofObject] || has[ofAddress] || has[ofRight] || has[ofPermission]
	someone := has[ofUser] || has[ofEmail] || has[ofName] || has[ofPerson]
	return exact && (target && (someone || has[ofRole]) || someone && has[ofRole] || has[ofParent] && (has[ofRole] || has[ofName]))
}

// findHeader passes over titles, and reports whether the row that it finds is a header and not the first rule of a list.
func findHeader(t *table.Table) (at int, found bool) {
	rows := t.Head
	if t.Page && !slices.ContainsFunc(rows[1:min(len(rows), 2)], func(table.Row) bool { return layout.LoneCell(rows[0]) != "" && rows[0].Cell(0) != "" }) || IsExport(t) {
		return 0, true
	}
	usual := len(rows[len(rows)/2].Filled())
	widest, width := 0, 0
	for i, row := range rows[:min(len(rows), titleRows)] {
		cells, filled := row.Filled(), count(row.Cells, isFilled)
		first := slices.IndexFunc(cells, isFilled)
		corner := readTitle(cells[first])
		isWide := filled > 1 && filled >= width && (len(cells)*2 > usual || makesRule(cells))
		switch {
		case isWide && makesRule(cells) && (width < 2 || filled > width || !hasAccess(cells[first+1:]) && i < 2) && !resemblesNext(rows[i:]):
			return i, true
		case isWide && width < 2 && !corner.exact && !t.Spaced() && namesRowsLater(rows[i:], first):
			return i, true
		case isWide && corner.exact && !t.Spaced() && (width < 2 || filled > width && !slices.ContainsFunc(cells[first+1:], isMark)) && !resemblesNext(rows[i:]) &&
			(corner.isName() || corner.isAside() && len(cells) > 2 || most(cells, func(cell string) bool { return readTitle(cell).exact })):
			return i, true
		case i > 0 && (hasAccess(cells[first+1:]) || filled > 1 && isMark(cells[first]) && !isNumber(cells[first])) && len(rows[widest].Filled()) > 1:
			return widest, isMatrixHeader(t, widest)
		case filled > width || len(cells) > len(rows[widest].Filled()):
			widest, width = i, filled
		}
	}
	return widest, isMatrixHeader(t, widest)
}

// namesRowsLater finds a matrix whose header has the title of the names after a column of marks.
func namesRowsLater(rows []table.Row, first int) bool {
	header, body := rows[0], untilGap(rows[1:])
	at := slices.IndexFunc(header.Cells, func(cell string) bool { return readTitle(cell).exact && readTitle(cell).isName() })
	return at > first && len(body) > 0 && !isLikeRules(header, body) && len(cellsOf(body, at)) == len(body) && all(cellsOf(body, first), speaksOfAccess) && !slices.ContainsFunc(cellsOf(body, first), looksLikeRole) &&
		(!slices.ContainsFunc(cellsOf(body, first), isNumber) || looksLikeRole(header.Cells[first]) || namesRight(header.Cells[first]))
}

func hasAccess(cells []string) bool { return slices.ContainsFunc(cells, isAccess) }

// resemblesNext finds "admin_user, orders" above "guest_user, orders", which only looks like a header.
func resemblesNext(rows []table.Row) bool {
	first := readTitle(rows[0].Cell(0))
	return len(rows) > 1 && !first.exact && first.heading != unknown && readTitle(rows[1].Cell(0)).heading == first.heading
}

func isMatrixHeader(t *table.Table, at int) bool {
	header := t.Head[at]
	return !t.Spaced() && header.Cell(0) == "" && count(header.Cells, isFilled) > 0 && slices.ContainsFunc(t.Head[at+1:], func(row table.Row) bool {
		return slices.IndexFunc(row.Cells, isFilled) < slices.IndexFunc(header.Cells, isFilled)
	}) || hasMarksUnder(header, t.Head[at+1:]) || hasMarksUnder(header, untilGap(t.Head[at+1:]))
}

// untilGap returns the rows before the first empty line, after which another table may begin.
func untilGap(rows []table.Row) []table.Row {
	for i, row := range rows {
		if i > 0 && row.Gap && !rows[i-1].Gap {
			return rows[:i]
		}
	}
	return rows
}

// hasMarksUnder tells a matrix from a list with no header, whose second column holds names.
func hasMarksUnder(header table.Row, body []table.Row) bool {
	titles := header.Filled()
	if isLikeRules(header, body) {
		return false
	}
	marked, width := 0, min(len(titles), 50)
	for i, title := range titles[:width] {
		cells := cellsOf(body, i)
		switch {
		case len(cells) == 0 || isMark(title) || isNumber(title) && width <= 3 || readTitle(title).exact && readTitle(title).heading != ofUser && width <= 3:
		case isAccess(title) && !looksLikeRole(title) && !most(cells, isMark):
		case width == 2 && !slices.ContainsFunc(cells, func(cell string) bool { return isAccess(cell) && !looksLikeRole(cell) }):
		case all(cells, isNumber) && width <= 3 && (len(cells) == len(body) && !slices.Contains(cells, "0") || !all(cells, isMark)):
			// A list of numbered permissions may begin with many rows of "1".
		case most(cells, speaksOfAccess) && hasAccess(cells):
			marked++
		}
	}
	return width > 1 && marked > 0 && (width > 3 || marked == width-1 || slices.ContainsFunc(body, func(row table.Row) bool {
		return isMark(row.Cell(width-1)) || isMark(row.Cell(0)) || marked == width && slices.ContainsFunc(row.Cells, isMark)
	}))
}

// isLikeRules finds the first pair or triple of a list, one of whose names comes again under it, as no title does.
func isLikeRules(row table.Row, body []table.Row) bool {
	for i, name := range row.Cells {
		if len(row.Cells) <= 3 && name != "" && !isMark(name) && slices.ContainsFunc(body, func(r table.Row) bool {
			return r.Cell(i) == name && !slices.Equal(r.Cells, row.Cells)
		}) {
			return !slices.ContainsFunc(body, func(r table.Row) bool { return slices.ContainsFunc(r.Cells, isMark) || slices.Contains(r.Cells, "") })
		}
	}
	return false
}

// cellsOf returns the filled cells of a column.
func cellsOf(rows []table.Row, column int) (cells []string) {
	for _, row := range rows {
		if cell := row.Cell(column); cell != "" {
			cells = append(cells, cell)
		}
	}
	return cells
}

// guessHeader sets the rows above the data. Those that name columns are Titles until the columns are known.
func (g *guesser) guessHeader() {
	at, found := findHeader(g.t)
	if !found && (g.From == Matrix || g.RolesAs != "") && g.alone && len(g.t.Head[at].Filled()) > 1 {
		found = true
	}
	if !found {
		return
	}
	rows := g.t.Head
	g.Header = append(slices.Repeat([]layout.Kind{layout.Skip}, at), layout.Titles)
	switch {
	case g.ours:
	case at+2 < len(rows) && isLowerHeader(rows[at], rows[at+1], rows[at+2:]):
		g.Header = append(g.Header, layout.Titles)
	case at > 0 && isUpperHeader(rows[at-1], rows[at], rows[at+1:], rows[at].Gap && !g.t.Page):
		g.Header[at-1] = layout.Titles
	}
	for i, kind := range g.Header {
		if kind == layout.Skip && slices.ContainsFunc(rows[i].Cells, isMark) {
			g.note(layout.PartRow(i), rows[i].Line, titleLine())
		}
	}
}

func titleLine() *diag.Diagnostic {
	return diag.New("skipped", "this line is taken for a title and left out")
}

// isLowerHeader finds a row of names, and no marks, between a header and the marks.
func isLowerHeader(upper, row table.Row, body []table.Row) bool {
	if makesRule(upper.Cells) && !slices.ContainsFunc(body, func(r table.Row) bool { return hasAccess(r.Cells) }) || isPairs(upper.Cells) {
		return false
	}
	var names []string
	spans := false
	for i, cell := range row.Filled() {
		switch under := cellsOf(body, i); {
		case cell == "":
		case len(under) > 0 && !most(under, speaksOfAccess) || i == 0 && upper.Cell(0) == "",
			readTitle(upper.Cell(i)).exact && !most(under, isMark) && (layout.LoneCell(row) != "" || !spansNext(upper, row, i)):
			if cell != upper.Cell(i) && !readTitle(cell).exact && (upper.Cell(i) != "" || !hasSpannedRights(upper, row)) {
				return false
			}
			spans = spans || upper.Cell(i) == "" || cell == upper.Cell(i)
		default:
			names = append(names, cell)
			spans = spans || upper.Cell(i) == "" || i > 0 && upper.Cell(i) == upper.Cell(i-1) || row.Cell(0) == "" || readTitle(row.Cell(0)).exact || row.Cell(0) == upper.Cell(0)
		}
	}
	areLetters := len(names) > 1 && all(names, namesRight) && !all(names, isMark)
	return len(names) > 0 && spans && (areLetters || !slices.ContainsFunc(names, isMark) && !slices.ContainsFunc(names, isQualified)) &&
		(!hasAccess(names) || most(names, looksLikeRole) || slices.ContainsFunc(body, func(r table.Row) bool { return slices.ContainsFunc(r.Cells, isMark) }))
}

// hasSpannedRights finds "read, write, read, write" under names that each span several of them.
func hasSpannedRights(upper, lower table.Row) bool {
	rights := lower.Filled()[1:]
	return all(rights, namesRight) && hasRepeats(rights) && count(upper.Cells, isFilled) < len(rights)
}

// spansNext reports whether a title also stands over the next column, as a caption does.
func spansNext(upper, lower table.Row, column int) bool {
	next := upper.Cell(column + 1)
	return next == "" && lower.Cell(column+1) != "" || next == upper.Cell(column) || column > 0 && upper.Cell(column-1) == upper.Cell(column)
}

// isPairs finds the header of assignments or of links, under which a name may be anything.
func isPairs(titles []string) bool {
	if len(titles) != 2 {
		return false
	}
	first, second := readTitle(titles[0]), readTitle(titles[1])
	return first.exact && first.isSubject() && second.exact && (second.heading == ofRole || second.heading == ofParent || second.heading == ofUser && first.heading == ofRole)
}

// isUpperHeader finds a row whose names stand over the marks, where a title would stand at the left.
func isUpperHeader(row, lower table.Row, body []table.Row, apart bool) bool {
	over := 0
	startsWithRight := namesRight(lower.Cell(0)) && !looksLikeRole(lower.Cell(0)) && (layout.LoneCell(row) == "" || len(lower.Filled()) == 2)
	for i, cell := range row.Filled() {
		if cell != "" && (i > 0 || startsWithRight) && lower.Cell(i) != "" && all(cellsOf(body, i), speaksOfAccess) {
			over++
		}
	}
	titles := slices.DeleteFunc(slices.Clone(lower.Cells), func(cell string) bool { return cell == "" || readTitle(cell).exact && readTitle(cell).isTarget() })
	return over > 0 && !apart && (over > 1 || most(titles, namesRight) || hasRepeats(titles)) || over > 1 && hasRepeats(titles)
}

func hasRepeats(names []string) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(names)))) < len(names)
}

// guessHeadless lays out a list with no header: pairs, triples, or a user and all of their permissions on each line.
func (g *guesser) guessHeadless() {
	widths := map[int]int{}
	for _, row := range g.body {
		widths[len(row.Filled())]++
	}
	subject, width := layout.User, 2
	if g.From == RoleList {
		subject = layout.Role
	}
	if widths[3] > widths[2] {
		width = 3
	}
	switch {
	case g.From == Matrix || !g.alone:
		g.setKinds(g.width())
		g.weak = true
	case g.isRagged(widths, width):
		g.setKinds(1, subject)
		g.Rest = layout.Permissions
		if !all(cellsOf(g.body, 0), func(cell string) bool { return strings.ContainsAny(cell, "0123456789@") }) {
			g.note(layout.PartRest, g.Line, diag.New("guessed", "the list has no header, so each line is taken for a name and its permissions"))
		}
	case widths[width]*2 <= len(g.body):
		g.setKinds(g.width())
		g.weak = true
	case width == 3:
		g.setKinds(3, subject, layout.Object, layout.Right)
		if g.From == "" {
			g.note(layout.PartColumn(0), g.Line, diag.New("guessed", "the list has no header, so its columns are taken for user, object and right"))
		}
		g.skipTitles()
	case g.From == "" && most(cellsOf(g.body, 1), g.isKnownRole):
		g.setKinds(2, layout.User, layout.Role)
		g.note(layout.PartColumn(0), g.Line, diag.New("guessed", "the list has no header, so its columns are taken for user and role"))
	default:
		g.setKinds(2, subject, layout.Permission)
		g.skipTitles()
	}
}

func (g *guesser) setKinds(width int, kinds ...layout.Kind) {
	g.Columns = nil
	for i, title := range layout.TitlesOf(nil, width) {
		g.Columns = append(g.Columns, layout.Column{Title: title, Kind: layout.Skip})
		if i < len(kinds) {
			g.Columns[i].Kind = kinds[i]
		}
	}
}

// isRagged tells lines of a user's permissions from prose, and from a list with a broken row.
func (g *guesser) isRagged(widths map[int]int, usual int) bool {
	var words []string
	for _, row := range g.body {
		words = append(words, row.Filled()[1:min(len(row.Filled()), 20)]...)
	}
	isCode := func(word string) bool {
		return strings.ContainsAny(strings.TrimRight(word, ".:"), "0123456789_.:/") && !strings.Contains(word, " ")
	}
	if g.t.Spaced() && !most(words, isCode) || hasRepeats(cellsOf(g.body, 0)) || slices.ContainsFunc(words, func(word string) bool { return word == "" }) {
		return false
	}
	isTriples := widths[3]*2 > len(g.body) && most(cellsOf(g.body, 2), layout.IsRightWord)
	lists := len(widths) - min(widths[1], 1)
	return !isTriples && (lists > 2 || lists == 2 && widths[usual]*5 < len(g.body)*4 || widths[2]+widths[3] == 0 && lists > 0 && all(words, isCode) && !all(words, isNumber)) &&
		(most(words, isCode) || hasRepeats(words))
}

// skipTitles leaves out the lines above the first rule of a list that has no known header.
func (g *guesser) skipTitles() {
	if g.headerGiven {
		return
	}
	numbers := func(row table.Row) bool { return isNumber(row.Cell(0)) && isNumber(row.Cell(1)) }
	for i, row := range g.t.Head {
		rest := g.t.Head[i+1:]
		wordsAboveNumbers := len(rest) > 1 && !isNumber(row.Cell(0)) && !isNumber(row.Cell(1)) && all(rest, numbers)
		if len(row.Filled()) == len(g.Columns) && !wordsAboveNumbers {
			break
		}
		g.note(layout.PartRow(i), row.Line, titleLine())
		g.Header = append(g.Header, layout.Skip)
	}
	g.body = g.t.Head[len(g.Header):]
	g.checkFirstRow()
}

// checkFirstRow warns when the first rule may be a header or a title all the same: it has words alone, and no other row has any of them.
func (g *guesser) checkFirstRow() {
	if len(g.body) < 6 || slices.ContainsFunc(g.body[0].Cells, isNumber) {
		return // in a few rows that is common, and means nothing
	}
	first := g.body[0]
	for row := range g.t.Rows(first.Line) {
		for column, cell := range first.Filled() {
			if row.Cell(column) == cell {
				return
			}
		}
	}
	g.note(layout.PartRow(len(g.Header)), first.Line, diag.New("guessed", "“%s” is read as a rule; if it is a header or a title, remove it, or call the columns user, object and right", strings.Join(first.Filled(), ", ")))
}
