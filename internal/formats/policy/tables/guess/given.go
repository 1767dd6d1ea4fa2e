package guess

import (
	"path"
	"slices"
	"strconv"
	"strings"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/formats/input/table"
	"rolewright/internal/formats/policy/tables/layout"
)

// takeCorrections keeps the last correction of each part. Turning a table round, or moving its header, voids what depended on that.
func (g *guesser) takeCorrections(index int) {
	for _, c := range g.Corrections {
		switch {
		case c.Table != index:
		case c.Part == layout.PartConfirm:
			g.confirmed[layout.Part(c.To)] = true
		case c.Part == layout.PartRolesAs:
			for part, to := range g.fixes {
				if kind := layout.Kind(to); kind.IsName() && (strings.HasPrefix(string(part), "row:") || strings.HasPrefix(string(part), "column:")) {
					delete(g.fixes, part)
				}
			}
			g.fixes[c.Part], g.fixes[layout.PartRole], g.turned = c.To, "", true
		default:
			g.fixes[c.Part] = c.To
		}
	}
}

// givenSide is where the user said that the roles are, if they did.
func (g *guesser) givenSide() string {
	isColumn := func(c *column) bool { return c.given && c.isSubject() }
	given := slices.DeleteFunc(g.headerRows(), func(i int) bool { return !g.rowGiven[i] })
	switch {
	case slices.ContainsFunc(g.columns, isColumn):
		return layout.AsRows
	case slices.ContainsFunc(given, func(i int) bool { return g.Header[i].IsSubject() }):
		if len(g.titled(ofUser, ofEmail)) > 0 {
			return layout.AsRows
		}
		return layout.AsColumns
	case len(given) == len(g.headerRows()) && len(given) > 0:
		return layout.AsRows
	case g.turned:
		return g.fixes[layout.PartRolesAs]
	}
	return g.RolesAs
}

// givenRole is the role that the user said the whole table is about.
func (g *guesser) givenRole() string {
	if to, fixed := g.fixes[layout.PartRole]; fixed || g.saved == nil {
		return rbac.CleanName(to)
	}
	return g.saved.Role
}

func (g *guesser) givenKind(index int, title string) (layout.Kind, bool) {
	if kind := layout.Kind(g.fixes[layout.PartColumn(index)]); slices.Contains(layout.ColumnKinds, kind) {
		return kind, true
	}
	if c, ok := g.savedColumns[strings.ToLower(title)]; ok && (!g.turned || !c.Kind.IsName()) {
		return c.Kind, true
	}
	return "", false
}

// placeHeader finds the rows of a saved header in a table, by their titles, and says how many of them it has.
func placeHeader(g *guesser, saved *layout.Table) (header []layout.Kind, found int) {
	named := slices.IndexFunc(saved.Header, func(k layout.Kind) bool { return k != layout.Skip })
	titles := map[string]bool{}
	for _, c := range saved.Columns {
		titles[strings.ToLower(c.Title)] = true
	}
	if named < 0 {
		// Without titles the columns can only go by their places. A title that is gone must not take a rule with it.
		if len(saved.Header) > len(g.t.Head) {
			return nil, 0
		}
		return saved.Header, len(saved.Columns)
	}
	rows := saved.Header[named:]
	for above := 0; above < titleRows+named && above+len(rows) <= len(g.t.Head); above++ {
		trial := &guesser{Found: &layout.Found{}, t: g.t}
		trial.Header = append(slices.Repeat([]layout.Kind{layout.Skip}, above), rows...)
		width := trial.width()
		n := count(layout.TitlesOf(layout.HeaderNames(g.t, trial.Header, width), width), func(title string) bool { return titles[strings.ToLower(title)] && !isPlace(title) })
		if n > found {
			header, found = trial.Header, n
		}
	}
	return header, found
}

func isPlace(title string) bool { return strings.HasPrefix(title, "#") && isNumber(title[1:]) }

// match gives each table its saved layout: first by its name, and then to the table that has most of its titles.
func match(tables []*guesser, saved []layout.Table) (unused []string) {
	taken := make([]bool, len(saved))
	type test func(g *guesser, s *layout.Table, found int) bool
	for _, fits := range []test{
		func(g *guesser, s *layout.Table, found int) bool { return found > 0 && s.Name == g.Name },
		func(g *guesser, s *layout.Table, found int) bool {
			return found > 0 && g.Heading != "" && strings.HasSuffix(s.Name, "["+g.Heading+"]")
		},
		func(g *guesser, s *layout.Table, found int) bool {
			titled := count(s.Columns, func(c layout.Column) bool { return !isPlace(c.Title) })
			if _, hasHeader := findHeader(g.t); titled == 0 {
				return found > 0 && (!hasHeader || len(s.Header) > 0) && len(tables) == len(saved)
			}
			return found*2 > titled && (s.Object == "" && !s.Skip || len(tables) == 1 && len(saved) == 1 || g.Heading == "")
		},
	} {
		for _, g := range tables {
			for i := range saved {
				if g.saved != nil || taken[i] {
					continue
				}
				if header, found := placeHeader(g, &saved[i]); fits(g, &saved[i], found) {
					g.saved, g.savedHeader, taken[i] = &saved[i], header, true
				}
			}
		}
	}
	for i, s := range saved {
		if !taken[i] && !s.Skip {
			unused = append(unused, s.Name)
		}
	}
	return unused
}

// nameOf is the name of a table in a layout, which does not depend on the folder.
func nameOf(file, heading string) string {
	if heading != "" {
		file = strings.TrimSuffix(file, "["+heading+"]")
		return path.Base(strings.ReplaceAll(file, `\`, "/")) + "[" + heading + "]"
	}
	return path.Base(strings.ReplaceAll(file, `\`, "/"))
}

// giveHeader replaces the guessed header with the saved one, and then corrects its rows.
func (g *guesser) giveHeader() {
	if g.saved != nil {
		g.Header, g.headerGiven, g.Doubts = slices.Clone(g.savedHeader), true, nil
		g.savedColumns = map[string]layout.Column{}
		for _, c := range g.saved.Columns {
			g.savedColumns[strings.ToLower(c.Title)] = c
		}
		for i := range g.Header {
			g.rowGiven[i] = !g.turned
		}
	}
	for i := range min(len(g.t.Head), titleRows+2) {
		to, fixed := g.fixes[layout.PartRow(i)]
		switch {
		case fixed && to == layout.Data:
			g.Header, g.headerGiven = g.Header[:min(i, len(g.Header))], true
			g.settle(layout.PartRow(i))
			return
		case fixed && slices.Contains(layout.HeaderKinds, layout.Kind(to)):
			for len(g.Header) <= i {
				g.Header = append(g.Header, layout.Skip)
			}
			g.Header[i], g.rowGiven[i], g.headerGiven = layout.Kind(to), layout.Kind(to) != layout.Titles, true
			g.settle(layout.PartRow(i))
		}
	}
}

// giveColumns puts what the user said over the guess.
func (g *guesser) giveColumns() {
	if g.saved != nil {
		if len(g.headerRows()) == 0 {
			g.Doubts, g.Columns = nil, nil
			g.setKinds(len(g.saved.Columns))
		}
		g.Rest, g.Sections, g.Fill, g.Object, g.weak = g.saved.Rest, g.saved.Sections, g.saved.Fill, g.saved.Object, false
		g.Role, g.Nested = g.givenRole(), g.saved.Nested
		g.settle(layout.PartRole, layout.PartRolesAs, layout.PartRest, layout.PartSections, layout.PartFill)
		g.checkGone()
	}
	for i := range g.Columns {
		c := &g.Columns[i]
		if kind, given := g.givenKind(i, c.Title); given {
			c.Kind, c.Order = kind, g.savedColumns[strings.ToLower(c.Title)].Order
			g.settle(layout.PartColumn(i))
		} else if g.saved != nil && !g.turned && g.columns != nil {
			g.checkNew(i)
		}
	}
	if to, fixed := g.fixes[layout.PartRest]; fixed && (to == "" || slices.Contains(layout.RestKinds, layout.Kind(to))) {
		g.Rest = layout.Kind(to)
	}
	g.Separator = g.guessSeparator()
	if g.saved != nil && g.saved.HasColumn(layout.Kind.IsList) {
		g.Separator = g.saved.Separator
	}
	for part, to := range g.fixes {
		switch part {
		case layout.PartSeparator:
			g.Separator = to
		case layout.PartObject:
			g.Object = rbac.CleanName(to)
		case layout.PartRole:
			g.Role = g.givenRole()
		case layout.PartNested:
			g.Nested, _ = strconv.ParseBool(to)
		case layout.PartSections:
			g.Sections, _ = strconv.ParseBool(to)
		case layout.PartFill:
			g.Fill, _ = strconv.ParseBool(to)
		}
		g.settle(part)
	}
}

// checkGone asks about a saved column that the table no longer has, unless it held marks or nothing.
func (g *guesser) checkGone() {
	titles := map[string]bool{}
	for _, c := range g.Columns {
		titles[strings.ToLower(c.Title)] = true
	}
	for _, c := range g.saved.Columns {
		if !titles[strings.ToLower(c.Title)] && c.Kind != layout.Skip && c.Kind != layout.Description {
			g.doubt(c.Kind != layout.Marks, layout.PartUse, diag.New("unsure", "the layout has the column “%s”, and the table does not", c.Title))
		}
	}
}

// checkNew takes a new column of marks among others, and notes, as they are guessed. It asks about any other.
func (g *guesser) checkNew(i int) {
	c, part := g.columns[i], layout.PartColumn(i)
	isLeftOut := func(saved layout.Column) bool {
		return saved.Kind == layout.Skip && !slices.ContainsFunc(g.Columns, func(now layout.Column) bool { return strings.EqualFold(now.Title, saved.Title) })
	}
	switch kind := g.Columns[i].Kind; {
	case kind == layout.Skip && (c.isAside() || c.text == "" && len(c.cells) == 0):
	case kind == layout.Marks && g.saved.IsMatrix() && !slices.ContainsFunc(g.saved.Columns, isLeftOut):
		// A column that was left out may have come back under another title.
		g.note(part, g.HeaderEnd(g.t), diag.New("guessed", "the column “%s” is not in the layout, and is read like the other columns of marks", g.Columns[i].Title))
	default:
		g.settle(part)
		g.ask(part, g.HeaderEnd(g.t), diag.New("unsure", "the column “%s” is not in the layout: say what it is, or leave it out", g.Columns[i].Title))
	}
}

// giveValues puts what the user said over the guess. Where they overruled it once, it is not trusted to grant by a new value.
func (g *guesser) giveValues(s survey) {
	saved, overruled := map[string]layout.Value{}, false
	if g.saved != nil {
		for _, v := range g.saved.Values {
			saved[strings.ToLower(v.Text)] = v
			overruled = overruled || !v.Grants() && readCell(v.Text).understood() && readCell(v.Text).mark != table.No && readCell(v.Text).mark != table.Cross
		}
		for _, v := range g.saved.Values {
			saved[v.Text] = v
		}
	}
	for i := range g.Values {
		v := &g.Values[i]
		part := layout.PartValue(v.Text)
		given, ok := saved[v.Text]
		if !ok {
			given, ok = saved[strings.ToLower(v.Text)]
		}
		if fixed, valid := readMeaning(g.fixes[part]); valid {
			given, ok = fixed, true
		}
		switch {
		case ok:
			v.Meaning, v.Rights, g.valueGiven[v.Text] = given.Meaning, given.Rights, true
			g.settle(part)
		case g.saved != nil && v.Grants() && !g.Asks(part):
			g.settle(part)
			g.doubtAt(overruled || s.values[i].mark == table.Cross || s.values[i].mark == table.Circle, part, s.values[i].line, diag.New("guessed", "the value “%s” is not in the layout, and is taken to grant", v.Text))
		}
	}
}

func readMeaning(text string) (layout.Value, bool) {
	if list, ok := strings.CutPrefix(text, string(layout.Listed)+":"); ok {
		rights := layout.Split(rbac.CleanName(list), ",;")
		return layout.Value{Meaning: layout.Listed, Rights: rights}, len(rights) > 0
	}
	meaning := layout.Meaning(text)
	return layout.Value{Meaning: meaning}, slices.Contains([]layout.Meaning{layout.Yes, layout.No, layout.Inherited, layout.Deny, layout.Unknown}, meaning)
}
