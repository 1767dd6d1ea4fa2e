// Package guess finds the tables of a file and fills in their layouts, by titles and by content. It says where it is unsure.
package guess

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"

	"rolewright/domain/diag"
	"rolewright/internal/formats/input/table"
	"rolewright/internal/formats/policy/tables/layout"
)

// The names of the formats of tables.
const (
	AccessList = "access-list"
	RoleList   = "role-list"
	Matrix     = "matrix"
)

// CodeIncomplete is the question about a layout that cannot be read at all, which confirming does not answer.
const CodeIncomplete = "incomplete-layout"

// shownRows is how many rows of data a preview gets, unless a few more are all that there are.
const shownRows = 8

// Options are what the user said.
type Options struct {
	From, RolesAs string
	Saved         []layout.Table
	Corrections   []layout.Correction
	// Roles are those that exist apart from the tables.
	Roles []string
}

// Input is a table that was found.
type Input struct {
	Table *table.Table
	// Alone is set for the only table of its file, and Named for one whose file the user chose.
	Alone, Named bool
}

// guesser is the state of one table.
type guesser struct {
	*layout.Found
	*Options
	t            *table.Table
	alone, named bool
	// roles are the ones that tables which are sure of them name.
	roles map[string]bool
	// ours is set for an export, and weak for a table that may well be about something else.
	ours, weak bool

	body    []table.Row
	names   [][]string
	columns []*column

	saved               *layout.Table
	savedHeader         []layout.Kind
	savedColumns        map[string]layout.Column
	fixes               map[layout.Part]string
	confirmed           map[layout.Part]bool
	rowGiven            map[int]bool
	valueGiven          map[string]bool
	headerGiven, turned bool
}

// Layouts lays out the tables of one import. It also returns the names of the saved layouts that fit no table.
func Layouts(inputs []Input, options Options) (found []*layout.Found, unused []string) {
	tables, roles := make([]*guesser, len(inputs)), map[string]bool{}
	for _, role := range options.Roles {
		roles[role] = true
	}
	for i, in := range inputs {
		g := &guesser{Options: &options, t: in.Table, alone: in.Alone, named: in.Named, roles: roles, fixes: map[layout.Part]string{}, confirmed: map[layout.Part]bool{}}
		g.reset()
		g.takeCorrections(i)
		tables[i] = g
	}
	unused = match(tables, options.Saved)
	for _, g := range tables {
		g.guess()
	}
	if len(tables) > 1 {
		shareRoles(tables, roles)
		nameByHeadings(tables)
	}
	for _, g := range tables {
		g.decideUse(slices.ContainsFunc(tables, func(other *guesser) bool { return other != g && other.isSure() }), len(unused) > 0)
	}
	for _, g := range tables {
		g.finish()
		found = append(found, g.Found)
	}
	return found, unused
}

func (g *guesser) reset() {
	g.Found = &layout.Found{File: g.t.Name, Heading: g.t.Heading, Line: g.t.Head[0].Line, Counts: map[string]int{}, More: !g.t.IsWhole()}
	g.Name = nameOf(g.t.Name, g.t.Heading)
	g.rowGiven, g.valueGiven, g.weak, g.headerGiven, g.columns = map[int]bool{}, map[string]bool{}, false, false, nil
}

func (g *guesser) guess() {
	g.reset()
	g.ours = IsExport(g.t) && g.RolesAs != layout.AsRows && !g.turned && (g.From == "" || g.From == Matrix)
	g.guessHeader()
	g.giveHeader()
	g.body = g.t.Head[len(g.Header):]
	if len(g.headerRows()) == 0 {
		g.guessHeadless()
	} else {
		g.profile()
		g.guessColumns()
	}
	g.giveColumns()
	s := g.guessValues()
	g.giveValues(s)
	g.checkUnderstood(s)
	g.checkFootnotes()
	g.weak = g.weak || g.isLegend()
	g.checkLeftOut()
	g.checkDenials()
	g.checkSense()
}

// incomplete says what a layout lacks to give any rule.
func (g *guesser) incomplete() *diag.Diagnostic {
	has := func(kind layout.Kind) bool { return g.Has(layout.Is(kind)) }
	target := g.Has(layout.Kind.IsTarget) || g.IsMatrix() && (g.Object != "" || g.Sections)
	switch {
	case g.ours:
	case !has(layout.Role) && !has(layout.User) && !target:
		return diag.New(CodeIncomplete, "the table grants nothing: no column is known to hold roles, users or permissions")
	case !has(layout.Role) && !has(layout.User):
		return diag.New(CodeIncomplete, "the table has no column of roles or users: say which one it is")
	case !target && (!has(layout.Role) || !has(layout.User) && !has(layout.Parent)):
		return diag.New(CodeIncomplete, "the table has only names and grants nothing: no column is known to hold permissions")
	case g.Role != "" && (slices.ContainsFunc(g.Header, layout.Is(layout.Role)) && g.IsMatrix() || g.HasColumn(layout.Is(layout.Role))):
		return diag.New(CodeIncomplete, "the table is said to be about one role, and also to name roles: choose one")
	case slices.ContainsFunc(g.Header, layout.Is(layout.Role)) && g.IsMatrix() && g.HasColumn(layout.Is(layout.Role)):
		return diag.New(CodeIncomplete, "both a column and the header are said to name the roles: choose one")
	}
	return nil
}

// isSure reports whether the table is about access, whatever else is unclear.
func (g *guesser) isSure() bool { return !g.weak && g.incomplete() == nil && !g.isStrayList() }

// isStrayList finds lines of two or three words in a file that nobody named.
func (g *guesser) isStrayList() bool {
	return !g.named && len(g.headerRows()) == 0 && g.saved == nil && !g.HasColumn(layout.Is(layout.Role))
}

func (g *guesser) isKnownRole(name string) bool { return g.roles[name] }

// shareRoles guesses again, with the roles of the sure tables, about those that may need them.
func shareRoles(tables []*guesser, roles map[string]bool) {
	var again []*guesser
	for _, g := range tables {
		if !g.isSure() || !g.Has(layout.Is(layout.Role)) || slices.ContainsFunc(g.Doubts, func(d layout.Doubt) bool { return d.Part == layout.PartRolesAs || d.Code == codeSeveral }) || g.t.Page && !slices.ContainsFunc(g.namesOf(layout.Role), looksLikeRole) {
			again = append(again, g)
		}
	}
	for _, g := range tables {
		if g.isSure() && g.Has(layout.Kind.IsTarget) && (!slices.Contains(again, g) || slices.ContainsFunc(g.namesOf(layout.Role), looksLikeRole)) {
			for _, role := range g.namesOf(layout.Role) {
				roles[role] = true
			}
		}
	}
	for _, g := range again {
		if len(roles) > 0 {
			g.guess()
		}
	}
}

// namesOf returns the names of a kind in the header and the first rows.
func (g *guesser) namesOf(kind layout.Kind) (names []string) {
	if kind == layout.Role && g.Role != "" {
		return []string{g.Role}
	}
	for i, c := range g.Columns {
		if c.Kind == kind {
			names = append(names, cellsOf(g.dataRows(), i)...)
		} else if c.Kind == kind.List() {
			names = append(names, layout.Split(strings.Join(cellsOf(g.body, i), table.Break), g.Separator)...)
		}
		for row, headerKind := range g.Header {
			if c.Kind == layout.Marks && headerKind == kind && g.names != nil {
				names = append(names, g.names[row][i])
			}
		}
	}
	return names
}

// targets returns what the first rows of a table are about.
func (g *guesser) targets() []string {
	keys := g.where(func(c *column) bool { return g.Columns[c.index].Kind.IsTarget() })
	if len(keys) < 2 {
		objects := append(g.namesOf(layout.Object), g.namesOf(layout.Permission)...)
		if len(objects) > 0 {
			return objects
		}
		return g.namesOf(layout.Right)
	}
	var labels []string
	for _, row := range g.dataRows() {
		labels = append(labels, labelOf(row, keys))
	}
	return labels
}

// ornament is the number or the emoji before a heading.
var ornament = regexp.MustCompile(`^(?:[^\pL\pN/]+|\d+(?:\.\d*)+\s)+`)

// nameByHeadings keeps apart the tables of one file that use the same names under different headings, as "Orders" and "Invoices" each have "view".
func nameByHeadings(tables []*guesser) {
	type use struct{ file, target string }
	users, verbs := map[use][]*guesser{}, map[string][]*guesser{}
	for _, g := range tables {
		if !g.isSure() || g.Heading == "" || g.Sections || g.Role != "" || g.ours || !g.Has(layout.Is(layout.Role)) || g.fixes[layout.PartUse] == "false" {
			continue
		}
		file, targets := strings.TrimSuffix(g.File, "["+g.Heading+"]"), g.targets()
		isVerbs := len(targets) > 0 && most(targets, isRightTitle)
		if isVerbs {
			verbs[file] = append(verbs[file], g)
		}
		for _, target := range targets {
			if at := (use{file, target}); (g.IsMatrix() && !g.HasColumn(layout.Is(layout.Role)) || isVerbs) && !slices.Contains(users[at], g) {
				users[at] = append(users[at], g)
			}
		}
	}
	groups := slices.Collect(maps.Values(verbs))
	for at, group := range users {
		if len(group) > 1 && slices.ContainsFunc(group[1:], func(g *guesser) bool { return g.sharesRole(group[0]) }) || namesRight(at.target) {
			groups = append(groups, group)
		}
	}
	for _, group := range groups {
		for _, g := range group {
			if _, fixed := g.fixes[layout.PartObject]; !fixed && g.saved == nil && g.Object == "" && !all(group, func(other *guesser) bool { return other.Heading == g.Heading }) {
				g.Object = cmp.Or(ornament.ReplaceAllString(g.Heading, ""), g.Heading)
				if !most(g.targets(), isRightTitle) {
					g.note(layout.PartObject, g.Line, diag.New("guessed", "another table has rows of the same names, so these are taken to be about “%s”", g.Object))
				}
			}
		}
	}
}

// isRightTitle also takes a bare "Access", which says no more than "Read" to what.
func isRightTitle(title string) bool {
	return namesRight(title) || strings.EqualFold(title, "access") || strings.EqualFold(title, "доступ")
}

func (g *guesser) sharesRole(other *guesser) bool {
	roles := other.namesOf(layout.Role)
	return slices.ContainsFunc(g.namesOf(layout.Role), func(role string) bool { return slices.Contains(roles, role) })
}

// decideUse leaves out a table that is about something else, if another is about access, and asks about the rest.
func (g *guesser) decideUse(otherIsSure, layoutsAreLeft bool) {
	use, fixed := g.fixes[layout.PartUse]
	lacks := g.incomplete()
	switch {
	case fixed && use == "false" || !fixed && g.saved != nil && g.saved.Skip:
		g.Skip, g.Doubts = true, nil
	case len(g.fixes) == 0 && g.saved == nil && !g.isSure() && otherIsSure && (!g.alone || !g.named):
		g.Skip, g.Doubts = true, nil
		leftOut := diag.New("skipped", "this table is not understood as one of access, and is left out")
		if lacks == nil && !g.isStrayList() {
			g.omit(layout.PartUse, g.Line, leftOut)
		} else {
			g.note(layout.PartUse, g.Line, leftOut)
		}
	case lacks != nil:
		g.Doubts = slices.DeleteFunc(g.Doubts, func(d layout.Doubt) bool { return d.Code != codeDenial })
		g.ask(layout.PartUse, g.Line, lacks)
	case g.saved == nil && len(g.Saved) > 0:
		g.doubt(layoutsAreLeft, layout.PartUse, diag.New("guessed", "this table is not in the layout, so its own is guessed"))
	case len(g.headerRows()) == 0 && otherIsSure && len(g.roles) > 0 && g.saved == nil && len(g.fixes) == 0 && g.From == "" && !g.HasColumn(layout.Is(layout.Role)):
		g.ask(layout.PartColumn(len(g.Columns)-1), g.Line, diag.New("unsure", "the list has no header, and is taken for users and their permissions"))
	}
}

func (g *guesser) finish() {
	g.Doubts = slices.DeleteFunc(g.Doubts, func(d layout.Doubt) bool { return d.Question && g.confirmed[d.Part] && d.Code != CodeIncomplete })
	slices.SortStableFunc(g.Doubts, func(a, b layout.Doubt) int { return a.Position.Line - b.Position.Line })
	shown := len(g.t.Head)
	if shown > len(g.Header)+shownRows*3/2 {
		shown = len(g.Header) + shownRows
	}
	g.More = g.More || shown < len(g.t.Head)
	for _, row := range g.t.Head[:shown] {
		cells := slices.Clone(row.Filled())
		for i, cell := range cells {
			// A copy, so that the result does not keep the whole file in memory.
			cells[i] = strings.Clone(cell)
		}
		g.Rows = append(g.Rows, table.Row{Line: row.Line, Cells: cells})
	}
}

func (g *guesser) doubtAt(question bool, part layout.Part, line int, d *diag.Diagnostic) {
	g.Doubts = append(g.Doubts, layout.Doubt{Part: part, Diagnostic: d.At(g.t.At(line)), Question: question})
}

func (g *guesser) doubt(question bool, part layout.Part, d *diag.Diagnostic) {
	g.doubtAt(question, part, max(g.Line, g.HeaderEnd(g.t)), d)
}

func (g *guesser) note(part layout.Part, line int, d *diag.Diagnostic) {
	g.doubtAt(false, part, line, d)
}
func (g *guesser) ask(part layout.Part, line int, d *diag.Diagnostic) { g.doubtAt(true, part, line, d) }

func (g *guesser) omit(part layout.Part, line int, d *diag.Diagnostic) {
	g.note(part, line, d)
	g.Doubts[len(g.Doubts)-1].Omits = true
}

// settle drops the doubts about parts that the user has decided.
func (g *guesser) settle(parts ...layout.Part) {
	g.Doubts = slices.DeleteFunc(g.Doubts, func(d layout.Doubt) bool { return slices.Contains(parts, d.Part) })
}
