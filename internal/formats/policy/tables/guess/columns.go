package guess

import (
	"slices"
	"strings"

	"rolewright/domain/diag"
	"rolewright/internal/formats/input/table"
	"rolewright/internal/formats/policy/tables/layout"
)

// column is what the title and the first cells of a column tell.
type column struct {
	title
	index int
	// text is its lowest title.
	text  string
	cells []string
	// marks counts the cells that say yes or no; plain adds lists of rights to them, and access also what is qualified.
	marks, plain, access int
	listsRights          bool
	holdsMarks           bool
	// given is set when the user said what it is.
	given bool
}

func (c *column) isDigits() bool { return len(c.cells) > 0 && all(c.cells, isNumber) }

// isProse reports whether the cells are sentences.
func (c *column) isProse() bool {
	return len(c.cells) > 0 && most(c.cells, func(cell string) bool { return strings.Count(cell, " ") > 3 })
}

var givenHeadings = map[layout.Kind]heading{
	layout.User: ofUser, layout.Role: ofRole, layout.Object: ofObject, layout.Right: ofRight, layout.Permission: ofPermission, layout.Parent: ofParent,
	layout.If: ofEnabled, layout.Unless: ofDisabled, layout.Skip: ofNote, layout.Description: ofNote,
}

func (g *guesser) width() (width int) {
	for i, kind := range g.Header {
		if kind != layout.Skip {
			width = max(width, len(g.t.Head[i].Filled()))
		}
	}
	if width > 0 {
		return width
	}
	for _, row := range g.body {
		width = max(width, len(row.Filled()))
	}
	return width
}

// profile looks at each column under the header.
func (g *guesser) profile() {
	width := g.width()
	g.names = layout.HeaderNames(g.t, g.Header, width)
	g.columns, g.Columns = make([]*column, width), make([]layout.Column, width)
	rows := slices.DeleteFunc(slices.Clone(g.body), g.isHeaderAgain)
	known := map[string][3]bool{}
	for i, title := range layout.TitlesOf(g.names, width) {
		c := &column{index: i, cells: cellsOf(rows, i)}
		for _, names := range g.names {
			if names[i] != "" {
				c.text = names[i]
			}
		}
		c.title = readTitle(c.text)
		for _, cell := range c.cells {
			is, ok := known[cell]
			if !ok {
				is = [3]bool{isMark(cell), isAccess(cell), speaksOfAccess(cell)}
				known[cell] = is
			}
			c.marks, c.plain, c.access = c.marks+one(is[0]), c.plain+one(is[1]), c.access+one(is[2])
		}
		if c.marks == 0 && most(c.cells, g.isRole) && (c.heading == ofRole || c.plain < len(c.cells)) {
			// Among roles, "admin" is one too, and no right.
			c.plain, c.access = 0, 0
		}
		if isDenial(c.text) || isOwnOnly(c.text) {
			c.title = limitTitle
		}
		c.listsRights = c.plain > c.marks && slices.ContainsFunc(c.cells, func(cell string) bool { return len(readCell(cell).rights) > 0 })
		if kind, ok := g.givenKind(i, title); ok {
			c.title, c.holdsMarks, c.given = givenTitle(kind), kind == layout.Marks, true
		}
		g.columns[i], g.Columns[i] = c, layout.Column{Title: title, Kind: layout.Skip}
	}
}

func givenTitle(kind layout.Kind) title {
	return title{heading: givenHeadings[kind.One()], exact: kind != layout.Marks, plural: kind.IsList()}
}

func one(is bool) int {
	if is {
		return 1
	}
	return 0
}

func (g *guesser) isHeaderAgain(row table.Row) bool {
	return slices.ContainsFunc(g.t.Head[:len(g.Header)], func(header table.Row) bool {
		return !g.ours && len(row.Cells) > 1 && slices.EqualFunc(row.Filled(), header.Filled(), strings.EqualFold)
	})
}

func (g *guesser) where(is func(*column) bool) []*column {
	return slices.DeleteFunc(slices.Clone(g.columns), func(c *column) bool { return !is(c) })
}

// titled returns the columns of names that have one of the headings.
func (g *guesser) titled(headings ...heading) []*column {
	return g.where(func(c *column) bool { return !c.holdsMarks && slices.Contains(headings, c.heading) })
}

func (g *guesser) set(c *column, kind layout.Kind) { g.Columns[c.index].Kind = kind }

func (g *guesser) guessColumns() {
	if g.ours {
		for _, c := range g.columns {
			g.set(c, []layout.Kind{layout.Object, layout.Right, layout.Marks}[min(c.index, 2)])
		}
		g.nameHeader(layout.Role)
		return
	}
	g.findMarks()
	if len(g.where(func(c *column) bool { return c.holdsMarks })) > 0 {
		g.guessMatrix()
	} else {
		g.guessList()
	}
	g.Fill = g.repeatsNames()
}

// findMarks decides which columns hold marks, by their cells before their titles: a role may be called "User".
func (g *guesser) findMarks() {
	if g.From != Matrix && isPairs(g.titlesOf(g.columns)) && !g.columns[0].given && !g.columns[1].given {
		return
	}
	g.findScopes()
	free := g.where(func(c *column) bool { return !c.given && c.text != "" })
	saidToBeRoles := g.saved == nil && slices.ContainsFunc(g.headerRows(), func(row int) bool { return g.rowGiven[row] && g.Header[row] == layout.Role })
	for _, c := range free {
		c.holdsMarks = g.surelyHoldsMarks(c) || saidToBeRoles && c.index > 0 && looksLikeRole(c.text)
	}
	marks := g.where(func(c *column) bool { return c.holdsMarks })
	has := func(headings ...heading) bool {
		return slices.ContainsFunc(g.titled(headings...), func(c *column) bool { return len(c.cells) > 0 || c.given })
	}
	target, right := has(ofObject, ofAddress, ofRight, ofPermission), has(ofRight) && has(ofObject, ofAddress, ofPermission)
	isList := has(ofRole) && (has(ofUser, ofEmail) || has(ofName, ofPerson) && !most(marks, func(c *column) bool { return namesRight(c.text) })) && !target ||
		has(ofUser, ofRole) && len(marks) == 1 && g.RolesAs == "" && (right || has(ofPermission) && !namesRight(marks[0].text) && !g.isRole(marks[0].text) && !marks[0].exact)
	// Beside a list of a role's permissions, a yes is a fact about the role.
	isList = isList || slices.ContainsFunc(g.columns, (*column).isListOfPermissions) && !slices.ContainsFunc(marks, func(c *column) bool { return namesRight(c.text) || g.isRole(c.text) })
	if isList && !slices.ContainsFunc(marks, func(c *column) bool { return c.given }) && g.From != Matrix && (len(marks) < 2 || !most(marks, func(c *column) bool { return namesRight(c.text) })) {
		for _, c := range marks {
			c.holdsMarks = false
		}
		return
	}
	if len(marks) == 0 && makesRule(g.titlesOf(g.where(func(c *column) bool { return c.exact || len(c.cells) > 0 || len(g.body) == 0 }))) && g.From != Matrix && !slices.ContainsFunc(free, func(c *column) bool { return len(c.cells) == 0 && namesRight(c.text) }) {
		return
	}
	first := slices.IndexFunc(g.columns, func(c *column) bool { return !c.holdsMarks && len(c.cells) > 0 && !c.isAside() })
	for _, c := range free {
		if !c.holdsMarks && c.index != first {
			c.holdsMarks = g.mayHoldMarks(c, marks)
		}
	}
	g.findRightsAmongMarks()
}

func (g *guesser) surelyHoldsMarks(c *column) bool {
	filled := len(c.cells)
	switch {
	case filled == 0 || layout.IsTotal(c.text) || c.exact && (c.heading == ofNumber || c.isSwitch() || c.heading == ofAttribute || c.heading == ofLimit):
		return false
	case c.heading == ofNote:
		return c.plain == filled && !c.isDigits()
	case c.isDigits() && c.exact && c.marks == filled && c.index > 0 && c.isName():
		// Beside other columns of ones and zeros, "User" is a role and not a column of numbered users.
		return slices.ContainsFunc(g.columns, func(o *column) bool {
			return o != c && o.index > 0 && o.isDigits() && o.marks == len(o.cells) && !o.isSwitch() &&
				(!o.exact && (!namesRight(o.text) || looksLikeRole(o.text)) || slices.Contains(c.cells, "0") || o.exact && slices.Contains(o.cells, "0"))
		})
	case c.isDigits() && (c.marks*2 <= filled || c.exact):
		return false
	case c.exact && c.isName() && c.index > 0 && c.marks == filled && (slices.ContainsFunc(c.cells, isTick) || slices.ContainsFunc(c.cells, isYes) && filled < len(g.body) && len(g.columns) > 2):
		// A tick is no name, and neither is an x among empty cells.
		return true
	case c.index > 0 && looksLikeRole(c.text) && slices.ContainsFunc(c.cells, isTick):
		return true
	case c.exact && c.heading == ofUser && c.index > 0 && (c.isMostlyMarks() || g.isLikeItsNeighbours(c)):
		// "Member" is a role, though some of its cells are not understood.
		return true
	case c.exact && (c.heading == ofRight || c.heading == ofPermission) && !c.plural:
		return c.marks == filled && c.index > 0 && !strings.EqualFold(c.text, "right") && len(g.titled(ofObject, ofRight, ofPermission)) > 1
	case c.exact && (c.heading == ofRight || c.heading == ofPermission):
		return c.marks*2 > filled && c.index > 0 && len(g.columns) > 3
	case c.exact && c.marks == 0 && slices.ContainsFunc(g.columns, func(o *column) bool {
		return o.exact && o.heading == ofRight || o.marks > 0 && namesRight(o.text) && !g.isRole(o.text)
	}):
		return false
	case c.exact:
		// One name that reads like a mark proves nothing.
		others := g.where(func(o *column) bool {
			return o != c && o.exact && o.heading != ofRight && (!o.isSubject() || slices.ContainsFunc(c.cells, isLetters)) && len(o.cells) > 0 && o.plain == len(o.cells)
		})
		return c.index > 0 && c.access == filled && c.plain > 0 && (c.heading == ofUser && c.marks > 0 || len(others) > 0 && filled > 1 || filled > 2 && c.marks == filled)
	}
	return c.access*2 >= filled && c.plain > 0 && (c.marks > 0 || c.heading != ofRight && c.heading != ofPermission)
}

// mayHoldMarks decides about a column that is empty or unclear, beside those that surely hold marks.
func (g *guesser) mayHoldMarks(c *column, marks []*column) bool {
	after := len(marks) > 0 && c.index > marks[0].index
	switch {
	case layout.IsTotal(c.text) || c.exact && !c.isName() || c.heading == ofNote || c.heading == ofParent || c.heading == ofLimit && c.marks == 0:
		return false
	case c.exact && c.heading != ofUser && len(c.cells) > 0 && c.marks == 0 && all(marks, func(m *column) bool { return m.plain == m.marks }):
		// A role or a module may be called "admin".
		return false
	case c.exact:
		isEmpty := len(c.cells) == 0 && (c.heading == ofUser || c.plural || after)
		return len(marks) > 0 && (isEmpty || len(c.cells) > 0 && c.access == len(c.cells) && (c.marks > 0 || c.heading != ofRight && c.heading != ofPermission))
	case c.isName() && len(c.cells) > 0 && c.plain == 0 && !g.isRole(c.text):
		return false
	case len(c.cells) == 0 || c.access*2 >= len(c.cells) && c.heading != ofRight && c.heading != ofPermission || g.isKnownRole(c.text):
		return true
	case len(marks) == 0:
		return c.heading == unknown && !c.isProse() || looksLikeRole(c.text)
	case looksLikeRole(c.text) && (c.heading == unknown || after) || c.marks > 0 && !c.isDigits():
		return true
	}
	isValue := func(cell string) bool {
		return slices.ContainsFunc(marks[:min(len(marks), 20)], func(m *column) bool { return slices.Contains(m.cells, cell) })
	}
	isWord := func(cell string) bool {
		return len(wordsOf(cell)) <= 2 && !strings.ContainsAny(cell[:1], "/0123456789")
	}
	fewWords := all(c.cells, isWord) && len(c.cells) <= 2 && len(c.cells) < len(g.body)
	return c.heading == unknown && (most(c.cells, isValue) || after && (c.plain > 0 && !c.isProse() || fewWords))
}

// findRightsAmongMarks takes a column of words for rights in every row, beside columns of yes and no, for the rows' rights.
func (g *guesser) findRightsAmongMarks() {
	words := g.where(func(c *column) bool {
		return c.holdsMarks && !c.given && c.marks == 0 && c.listsRights && !looksLikeRole(c.text) && !g.isKnownRole(c.text) && len(c.cells) >= len(g.dataRows())
	})
	rest := g.where(func(c *column) bool { return c.holdsMarks && !slices.Contains(words, c) })
	hasNames := len(g.where(func(c *column) bool { return !c.holdsMarks && len(c.cells) > 0 && !c.isAside() })) > 0
	if len(words) == 1 && len(rest) > 0 && (all(rest, func(c *column) bool { return c.marks == c.plain }) && slices.ContainsFunc(rest, func(c *column) bool { return c.marks > 0 }) && len(g.titled(ofRight)) == 0 || !hasNames) {
		words[0].holdsMarks = false
		if hasNames {
			words[0].heading = ofRight
		}
	}
}

// dataRows leaves out the rows that may be sections.
func (g *guesser) dataRows() []table.Row {
	return slices.DeleteFunc(slices.Clone(g.body), func(row table.Row) bool { return layout.SectionOf(row) != "" || g.isHeaderAgain(row) })
}

func (g *guesser) titlesOf(columns []*column) (titles []string) {
	for _, c := range columns {
		titles = append(titles, c.text)
	}
	return titles
}

// tellApart reports whether no two rows are equal in the columns.
func (g *guesser) tellApart(columns []*column) bool {
	var labels []string
	above := make([]string, len(columns))
	for _, row := range g.dataRows() {
		for i, c := range columns {
			if row.Cell(c.index) != "" || i+1 == len(columns) {
				above[i] = row.Cell(c.index)
			}
		}
		labels = append(labels, strings.Join(above, "\x00"))
	}
	return !hasRepeats(labels)
}

// leaveOut reports a column that is not read.
func (g *guesser) leaveOut(c *column) {
	part, line := layout.PartColumn(c.index), g.HeaderEnd(g.t)
	switch {
	case c.text == "" && len(c.cells) == 0:
	case c.text == "" && c.plain > 0 && c.plain == len(c.cells):
		g.omit(part, line, diag.New("skipped", "column %d has no title and is left out", c.index+1))
	case c.text == "":
		g.note(part, line, diag.New("skipped", "column %d has no title and is left out", c.index+1))
	case c.heading == ofNote && !isDescription(c.text) && !c.given && g.Has(layout.Kind.IsTarget) && slices.ContainsFunc(c.cells, speaksOfOwn):
		g.ask(part, line, diag.New("unknown-column", "“%s” under “%s” may limit access, and its row would grant without that limit", shortened(c.cells[slices.IndexFunc(c.cells, speaksOfOwn)]), c.text))
	case c.isAside() || c.isProse():
		g.note(part, line, diag.New("skipped", "the column “%s” is taken for notes and left out", c.text))
	case c.isSubject() || c.heading == unknown && c.access > 0:
		g.omit(part, line, notUnderstood(c))
	default:
		g.note(part, line, notUnderstood(c))
	}
}

func notUnderstood(c *column) *diag.Diagnostic {
	return diag.New("skipped", "the column “%s” is not understood, and is left out", c.text)
}

func (g *guesser) askAboutLimit(c *column) {
	g.ask(layout.PartColumn(c.index), g.HeaderEnd(g.t), diag.New("unknown-column", "the column “%s” is not understood and may limit access: say what it is, or leave it out", g.Columns[c.index].Title))
}

// setSwitch takes a column such as "enabled" or "effect", if its cells say yes or no.
func (g *guesser) setSwitch(c *column) bool {
	if !c.isSwitch() || len(c.cells) == 0 || !slices.ContainsFunc(c.cells, func(cell string) bool { return switchMeaning(cell) != layout.Unknown }) && c.heading != ofEffect {
		return false
	}
	g.set(c, layout.If)
	if c.heading == ofDisabled {
		g.set(c, layout.Unless)
	}
	return true
}

// repeatsNames finds a first column of names that is filled only where its name changes.
// An empty role may stand for everyone, so there it takes a table in which no name is ever written twice running.
func (g *guesser) repeatsNames() bool {
	keys := g.where(func(c *column) bool { return g.Columns[c.index].Kind.IsName() })
	if len(keys) < 2 || len(g.body) < 2 || g.body[0].Cell(keys[0].index) == "" {
		return false
	}
	first, last, gaps, written := keys[0].index, keys[len(keys)-1].index, false, false
	for i, row := range g.body[1:] {
		gaps = gaps || row.Cell(first) == "" && row.Cell(last) != ""
		written = written || row.Cell(first) != "" && row.Cell(first) == g.body[i].Cell(first)
	}
	kind := g.Columns[first].Kind
	if !gaps || kind.IsList() || kind == layout.Parent || keys[0].plural && kind != layout.Object || kind.IsSubject() && (written || first > 0) {
		return false
	}
	if !g.IsMatrix() && kind != layout.Object {
		g.ask(layout.PartFill, g.HeaderEnd(g.t), diag.New("unsure", "some cells under “%s” are empty: do they repeat the name above them?", keys[0].text))
	}
	return true
}
