package guess

import (
	"regexp"
	"slices"
	"strings"

	"rolewright/domain/diag"
	"rolewright/internal/formats/input/table"
	"rolewright/internal/formats/policy/tables/layout"
)

// guessMatrix lays out a table that has columns of marks.
func (g *guesser) guessMatrix() {
	marks := g.where(func(c *column) bool { return c.holdsMarks })
	seen := map[string]bool{}
	for _, c := range marks {
		title := strings.Join(g.headerOver(c), "\x00")
		if seen[title] {
			g.omit(layout.PartColumn(c.index), g.HeaderEnd(g.t), diag.New("skipped", "the column “%s” is repeated, and only the first is read", c.text))
		} else {
			g.set(c, layout.Marks)
		}
		seen[title] = true
	}
	keys := g.findKeys(marks)
	var subject *column
	g.Role = g.findOwnRole(keys, marks)
	if g.Role != "" {
		subject = &column{title: title{heading: ofRole}}
	} else if len(keys) > 0 && g.orient(keys, marks) == layout.AsRows {
		subject = g.setSubject(keys)
		keys = slices.DeleteFunc(keys, func(c *column) bool {
			return c == subject || c.heading >= ofName || c.isSubject() || c.heading == unknown && subject.heading == ofUser
		})
	}
	listsRights := count(marks, func(c *column) bool { return c.listsRights })*2 > count(marks, func(c *column) bool { return c.listsRights || slices.ContainsFunc(c.cells, isYes) })
	g.guessHeaderKinds(subject, keys, marks, listsRights)
	g.setNames(keys, !listsRights && !slices.Contains(g.Header, layout.Right))
	for _, c := range g.columns {
		switch {
		case g.Columns[c.index].Kind != layout.Skip || c.holdsMarks:
		case c.heading == ofParent && subject != nil:
			g.set(c, layout.Parents)
		case subject != nil && g.setSwitch(c) || c.marks == len(c.cells) && g.setSwitch(c):
		case c.heading == ofLimit && len(c.cells) > 0 && (subject != nil || !strings.EqualFold(c.text, "scope") || c.access > 0):
			g.askAboutLimit(c)
		case c.heading == ofAttribute && c.marks > 0 && subject == nil && marks[0].index < c.index && c.index < marks[len(marks)-1].index:
			// "Auth" among roles is either one of them or what the row requires.
			g.askAboutLimit(c)
		default:
			g.leaveOut(c)
		}
	}
	g.findSections()
	g.findNested()
}

// findOwnRole finds a table of objects and rights that stands under the name of a role.
func (g *guesser) findOwnRole(keys, marks []*column) string {
	_, fixed := g.fixes[layout.PartRole]
	if fixed || g.saved != nil || g.givenSide() != "" {
		return g.givenRole()
	}
	role := roleSuffix.ReplaceAllString(ornament.ReplaceAllString(g.Heading, ""), "")
	words, titles := wordsOf(role), g.titlesOf(marks)
	if len(keys) == 0 || len(words) == 0 || len(words) > 3 || !g.isKnownRole(role) && !isRoleWord(words[len(words)-1]) ||
		len(g.headerRows()) > 1 || !all(titles, namesRight) || slices.ContainsFunc(titles, g.isRole) ||
		slices.ContainsFunc(keys, func(c *column) bool { return c.isSubject() || most(c.cells, g.isRole) }) {
		return ""
	}
	g.note(layout.PartRole, g.Line, diag.New("guessed", "the table is taken to say what the role “%s” holds", role))
	return role
}

var roleSuffix = regexp.MustCompile(`(?i)^(?:role|роль):?\s+|(?:\s+(?:role|permissions|rights))+$`)

// findNested finds rows such as "- list" under "Products".
func (g *guesser) findNested() {
	keys := g.where(func(c *column) bool { return g.Columns[c.index].Kind.IsName() })
	hasBullet := func(name string) bool {
		_, found := layout.CutBullet(name)
		return found
	}
	g.Nested = len(keys) == 1 && g.Columns[keys[0].index].Kind.IsTarget() && slices.ContainsFunc(keys[0].cells, hasBullet) && !hasBullet(keys[0].cells[0])
	g.Sections = g.Sections && !g.Nested
}

func (g *guesser) headerOver(c *column) (names []string) {
	for _, row := range g.names {
		names = append(names, row[c.index])
	}
	return names
}

// findKeys returns the columns that name a row: those whose titles say so, and others as far as it takes to tell the rows apart.
func (g *guesser) findKeys(marks []*column) []*column {
	keys := g.withoutSpareAddresses(g.where(func(c *column) bool {
		return !c.holdsMarks && c.isName() && c.heading != ofParent && (len(c.cells) > 0 || c.given) && (c.exact || !c.isProse())
	}))
	others := g.where(func(c *column) bool {
		return !c.holdsMarks && !c.given && len(c.cells) > 0 && !slices.Contains(keys, c) && c.heading != ofParent && !c.isSwitch() && (c.heading != ofNumber || !c.isDigits()) &&
			(c.text != "" || c.index < marks[0].index && !c.isDigits())
	})
	rank := func(c *column) int {
		return slices.Index([]heading{ofEmail, ofName, unknown, ofPerson, ofAddress, ofAttribute, ofLimit, ofNumber, ofNote}, c.heading)
	}
	slices.SortStableFunc(others, func(a, b *column) int { return rank(a) - rank(b) })
	hasSubject := slices.ContainsFunc(keys, func(c *column) bool { return c.isSubject() })
	for _, c := range others {
		with := append(slices.Clone(keys), c)
		slices.SortFunc(with, func(a, b *column) int { return a.index - b.index })
		isWholeRule := hasSubject && len(keys) > 1
		isFirst := c.index == 0 && c.heading == unknown && !c.isProse() && !hasSubject
		if len(keys) == 0 || isFirst || !isWholeRule && !g.tellApart(keys) && g.distinct(with) > g.distinct(keys) && !g.sectionsTellApart(keys) && (c.heading != ofNote || c.index < marks[0].index) {
			keys = with
		}
	}
	return keys
}

func (g *guesser) distinct(columns []*column) int {
	labels := map[string]bool{}
	for _, row := range g.body {
		labels[labelOf(row, columns)] = true
	}
	return len(labels)
}

func labelOf(row table.Row, columns []*column) (label string) {
	for _, c := range columns {
		label += row.Cell(c.index) + "\x00"
	}
	return label
}

// withoutSpareAddresses drops a column of paths when another column already has a name for each row.
func (g *guesser) withoutSpareAddresses(keys []*column) []*column {
	named := slices.ContainsFunc(keys, func(c *column) bool {
		return (c.heading == ofObject || c.heading == ofPermission) && len(c.cells) > 1 && g.tellApart([]*column{c})
	})
	return slices.DeleteFunc(slices.Clone(keys), func(c *column) bool { return named && c.heading == ofAddress && len(g.titled(ofRight)) == 0 })
}

// setNames makes objects of the columns, and of one of them the right if that is wanted.
func (g *guesser) setNames(keys []*column, wantsRight bool) {
	for _, c := range keys {
		g.set(c, layout.Object)
	}
	namesObjects := g.Has(layout.Is(layout.Object)) && slices.Contains(g.Header, layout.Object)
	if len(keys) == 1 && !namesObjects {
		if h := keys[0].heading; h != ofObject && h != ofAddress && wantsRight {
			g.set(keys[0], layout.Permission)
		}
		return
	}
	score := func(c *column) int {
		return 8*one(c.given && c.heading == ofRight) + 4*one(c.heading == ofRight) + 2*one(c.heading == ofPermission || c.heading == ofRight && most(c.cells, layout.IsRightWord)) +
			one((c.heading == unknown || c.heading == ofName) && c == keys[len(keys)-1])
	}
	var right *column
	for _, c := range keys {
		if score(c) > 0 && (right == nil || score(c) >= score(right)) {
			right = c
		}
	}
	if right != nil && wantsRight {
		g.set(right, layout.Right)
	}
}

// orient goes by the titles of the names, and by the names themselves where those say nothing or mislead.
func (g *guesser) orient(keys, marks []*column) string {
	if side := g.givenSide(); side != "" {
		return side
	}
	titles, first := g.titlesOf(marks), keys[0]
	if i := slices.IndexFunc(keys, func(c *column) bool { return c.isSubject() || c.heading == ofEmail }); i >= 0 {
		first = keys[i]
	}
	upper := slices.ContainsFunc(marks, func(c *column) bool { return slices.ContainsFunc(g.headerOver(c), g.isRole) })
	across, down := count(titles, g.isRole), count(first.cells, g.isRole)
	titlesAreRights := most(titles, func(title string) bool { return looksLikePermission(title) || namesRight(title) }) && !upper && len(g.headerRows()) == 1
	say := func(side string, sure bool) string {
		g.weak = !sure
		if side == layout.AsRows {
			g.doubt(!sure, layout.PartRolesAs, diag.New("guessed", "the roles are taken to be the rows; if they are the columns, say so (--roles-as columns)"))
		} else {
			g.doubt(!sure, layout.PartRolesAs, diag.New("guessed", "the roles are taken to be the columns; if they are the rows, say so (--roles-as rows)"))
		}
		return side
	}
	switch isSubject := first.isSubject() || first.heading == ofEmail; {
	case first.given && isSubject:
		return layout.AsRows
	case first.heading == ofRole && down == 0 && across > 1 && across*2 > len(titles) && (len(keys) > 1 || !most(titles, func(title string) bool { return strings.HasSuffix(title, "s") })):
		// "Role" is the title of its own row, or "Group" that of a group of permissions.
		return say(layout.AsColumns, true)
	case first.heading == ofRole && down == 0 && len(keys) == 1 && len(marks) > 1 && len(first.cells) > 1 && most(first.cells, looksLikePermission) && !most(first.cells, namesRight):
		return say(layout.AsColumns, across > 0)
	case first.heading == ofRole && down == 0 && len(marks) > 1 && !titlesAreRights && len(g.titled(ofRight, ofPermission)) > 0 && len(g.titled(ofObject)) == 0 && !strings.EqualFold(first.text, "role"):
		return say(layout.AsColumns, false)
	case isSubject:
		return layout.AsRows
	case across == 0 && !upper && down > 1 && down == len(first.cells), !first.isTarget() && down > across && !upper && down*2 >= len(first.cells):
		return say(layout.AsRows, true)
	case most(titles, namesRight) && across == 0 && !upper && len(titles) > 1 && len(g.headerRows()) == 1 && first.isTarget() && !most(first.cells, looksLikePermission):
		// Roles may be called "Read" and "Write", but more likely no column says who has these rights.
		return say(layout.AsColumns, false)
	case first.isTarget() || slices.ContainsFunc(keys, func(c *column) bool { return c.isTarget() }):
		if across == 0 && !upper && g.t.Page && !g.alone && len(g.roles) > 0 && !slices.ContainsFunc(keys, func(c *column) bool { return c.heading == ofRight || c.heading == ofPermission }) {
			return say(layout.AsColumns, false)
		}
		return layout.AsColumns
	case titlesAreRights && across == 0:
		return say(layout.AsRows, !g.t.Page || down*3 >= len(first.cells))
	case all(titles, g.isKnownRole):
		return layout.AsColumns
	}
	return say(layout.AsColumns, across > 0 || upper || most(first.cells, looksLikePermission) && len(marks) > 1)
}

func (g *guesser) isRole(name string) bool { return g.isKnownRole(name) || looksLikeRole(name) }

var numberedUser = regexp.MustCompile(`(?i)^user[ _-]?\d+$`)

func (g *guesser) setSubject(keys []*column) *column {
	subject := best(slices.DeleteFunc(slices.Clone(keys), func(c *column) bool { return !c.isSubject() && c.heading != ofEmail }), func(c *column) bool { return c.heading == ofRole })
	if subject == nil {
		subject = keys[0]
		subject.heading = ofRole
	}
	if subject.heading == ofEmail || !subject.given && len(subject.cells) > 1 && !readTitle(subject.text).isSubject() && all(subject.cells, numberedUser.MatchString) {
		subject.heading = ofUser
	}
	g.set(subject, layout.Role)
	if slices.ContainsFunc(subject.cells, func(cell string) bool { return count(layout.Split(cell, ",;"), g.isRole) > 1 }) {
		g.set(subject, layout.Roles)
		granted := *subject
		granted.cells = cellsOf(slices.DeleteFunc(slices.Clone(g.body), func(row table.Row) bool { return !slices.ContainsFunc(row.Cells, isYes) }), subject.index)
		g.checkEveryone(&granted)
	}
	if subject.heading == ofUser {
		g.set(subject, layout.User)
	}
	return subject
}

// headerRows returns the places of the rows that name columns.
func (g *guesser) headerRows() (rows []int) {
	for i, kind := range g.Header {
		if kind != layout.Skip {
			rows = append(rows, i)
		}
	}
	return rows
}

// nameHeader gives the last header rows their kinds, unless the user did.
func (g *guesser) nameHeader(kinds ...layout.Kind) {
	rows := g.headerRows()
	for i, kind := range kinds {
		if at := len(rows) - len(kinds) + i; at >= 0 && !g.rowGiven[rows[at]] {
			g.Header[rows[at]] = kind
		}
	}
}

// guessHeaderKinds says what the header names: the roles, unless a column does.
func (g *guesser) guessHeaderKinds(subject *column, keys, marks []*column, listsRights bool) {
	lower, upper := g.titlesOf(marks), []string(nil)
	if rows := g.headerRows(); len(rows) > 1 {
		for _, c := range marks {
			upper = append(upper, g.names[rows[len(rows)-2]][c.index])
		}
	}
	isCaption := all(upper, func(name string) bool {
		return name == "" || name == upper[0] && readTitle(name).exact && !looksLikeRole(name) || readTitle(name).heading == ofRole && (readTitle(name).exact || readTitle(name).plural) && name == upper[0]
	})
	areRights := func(names []string) bool {
		return most(names, namesRight) && !all(names, g.isRole)
	}
	hasKey := func(headings ...heading) bool {
		return slices.ContainsFunc(keys, func(c *column) bool { return slices.Contains(headings, c.heading) })
	}
	switch {
	case subject == nil && isCaption && all(lower, func(name string) bool { return strings.Contains(name, "@") }):
		g.nameHeader(layout.User)
	case subject == nil && (isCaption || !areRights(lower) && !hasRepeats(lower) && !areRights(upper)):
		g.nameHeader(layout.Role)
	case subject == nil && areRights(upper) && !areRights(lower):
		g.nameHeader(layout.Right, layout.Role)
	case subject == nil && !areRights(lower) && most(lower, g.isRole):
		g.nameHeader(layout.Object, layout.Role)
	case subject == nil:
		g.nameHeader(layout.Role, layout.Right)
		if !areRights(lower) && !most(upper, g.isRole) {
			g.ask(layout.PartRolesAs, g.HeaderEnd(g.t), diag.New("unsure", "the upper header is taken for the roles, and the lower one for their rights"))
		}
	case !isCaption && areRights(upper) && !areRights(lower):
		g.nameHeader(layout.Right, layout.Object)
	case !isCaption && listsRights:
		g.nameHeader(layout.Object, layout.Object)
	case !isCaption:
		g.nameHeader(layout.Object, layout.Right)
	case subject.heading == ofUser && len(keys) == 0 && most(lower, g.isKnownRole):
		g.nameHeader(layout.Role)
	case len(marks) == 1 && len(keys) > 0 && marks[0].exact && marks[0].heading == ofRight:
	case listsRights || len(keys) > 0 && hasKey(ofRight) && !areRights(lower):
		g.nameHeader(layout.Object)
	case len(keys) > 0 || areRights(lower):
		g.nameHeader(layout.Right)
	default:
		g.nameHeader(layout.Permission)
	}
}

// sectionsTellApart reports whether rows of one name stand only under different rows that have nothing but a name.
func (g *guesser) sectionsTellApart(keys []*column) bool {
	var labels []string
	section := ""
	for _, row := range g.body {
		if lone := layout.LoneCell(row); lone != "" {
			section = lone
		} else {
			labels = append(labels, section+"\x00"+labelOf(row, keys))
		}
	}
	return !hasRepeats(labels)
}

// findSections takes the rows that have only a name for objects, where the names under them are not whole without one.
func (g *guesser) findSections() {
	keys := g.where(func(c *column) bool { return g.Columns[c.index].Kind.IsName() })
	if len(keys) == 0 || !slices.ContainsFunc(g.body, func(row table.Row) bool { return layout.LoneCell(g.WithoutNotes(row)) != "" }) {
		return
	}
	var sections []string
	under := map[string]int{}
	repeats, rows, verbs, gaps := false, 0, 0, false
	for row := range g.t.Rows(g.HeaderEnd(g.t)) {
		bare := g.WithoutNotes(row)
		lone := layout.LoneCell(bare)
		switch label := labelOf(row, keys); {
		case layout.SectionOf(bare) != "":
			sections = append(sections, lone)
		case lone == "" && !g.isHeaderAgain(row):
			before, seen := under[label]
			repeats, under[label] = repeats || seen && before != len(sections), len(sections)
			rows, verbs = rows+1, verbs+one(g.Columns[keys[0].index].Kind.IsTarget() && layout.IsRightWord(row.Cell(keys[0].index)))
			gaps = gaps || row.Cell(keys[0].index) == ""
		}
	}
	opens := layout.SectionOf(g.WithoutNotes(g.body[0])) != ""
	bare := len(keys) == 1 && (verbs*3 >= rows*2 || g.Columns[keys[0].index].Kind.IsSubject() && slices.Contains(g.Header, layout.Right) && len(sections) > 1 && repeats)
	g.Sections = len(sections) > 0 && rows > 0 && (repeats || opens && bare) && (!gaps || len(keys) < 2)
	if g.Sections && verbs < rows && !slices.ContainsFunc(g.columns, func(c *column) bool {
		return c.holdsMarks && slices.ContainsFunc(c.cells, func(cell string) bool { return readCell(cell).mark == table.No })
	}) {
		g.note(layout.PartSections, g.body[0].Line, diag.New("guessed", "the rows that have only a name are taken for sections, and not for permissions that nobody has: %s", diag.Names(sections)))
	}
}
