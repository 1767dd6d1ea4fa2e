// Package rules reads a table by its layout, and guesses nothing.
package rules

import (
	"cmp"
	"slices"
	"strings"

	"rolewright/domain/diag"
	"rolewright/internal/formats/input/table"
	"rolewright/internal/formats/policy/builder"
	"rolewright/internal/formats/policy/tables/layout"
)

// Rule is one thing that a table says. With an Object and a Right it is a grant to its Role, or else to its User.
// Without them it is an assignment or a link, or only names what it has.
type Rule struct {
	User, Role, Parent, Object, Right string
	Description                       string
	// Meaning is No for a cell that withholds the rule, Inherited, or else Yes.
	Meaning layout.Meaning
}

// Reader reads the tables of one import.
type Reader struct {
	// Builder takes the warnings and the mistakes, and knows the roles so far.
	Builder *builder.Builder
	Add     func(Rule, diag.Position)
	// Withheld asks also for the cells that say no.
	Withheld bool

	// lines holds the first line of each row of a matrix, by its names and its header.
	lines map[[2]string]int
}

// reading is the state of one table.
type reading struct {
	*Reader
	*layout.Table
	t *table.Table
	// keys are the columns of names as they stand; joined are those that make up an object, in their order.
	keys, joined, conditions []int
	marks                    []marksColumn
	values                   map[string]layout.Value
	headers                  [][]string
	// permission is what a column or a header of permissions stands for here.
	permission, right layout.Kind
	named             map[layout.Kind]bool
	// plain holds the column of each name in a list with one name in each, which most large files are.
	plain *plainList

	above   []string
	section string
	// outer is the last name with no bullet.
	outer string
	// labels holds the names of rows that have marks, which are no sections.
	labels        map[string]bool
	warned        map[string]bool
	signature     string
	rows, dropped int
}

// marksColumn is a column of marks, with what its header names.
type marksColumn struct {
	index int
	title string
	names names
}

// Read gives the rules of a table, and says how many rows it has and how many of them were left out.
func (r *Reader) Read(t *table.Table, l *layout.Table) (rows, dropped int) {
	m := &reading{Reader: r, Table: l, t: t, values: map[string]layout.Value{}, warned: map[string]bool{}, above: make([]string, len(l.Columns))}
	m.prepare()
	for row := range t.Rows(l.HeaderEnd(t)) {
		if r.Builder.Stopped() {
			break
		}
		if m.repeatsHeader(row) {
			continue
		}
		m.rows++
		if len(m.marks) > 0 {
			m.readMatrixRow(row)
		} else {
			m.readListRow(row)
		}
	}
	return m.rows, m.dropped
}

func (m *reading) prepare() {
	for _, v := range m.Values {
		m.values[v.Text] = v
	}
	m.resolveKinds()
	for i, kind := range m.Header {
		if kind != layout.Skip {
			m.headers = append(m.headers, m.t.Head[i].Filled())
		}
	}
	header := layout.HeaderNames(m.t, m.Header, len(m.Columns))
	for i, c := range m.Columns {
		switch {
		case c.Kind.IsName():
			m.keys = append(m.keys, i)
			if !c.Kind.IsList() && m.kindOf(c.Kind) == layout.Object {
				m.joined = append(m.joined, i)
			}
		case c.Kind == layout.Marks:
			m.addMarks(i, header)
		case c.Kind.HasValues():
			m.conditions = append(m.conditions, i)
		}
	}
	slices.SortStableFunc(m.joined, func(a, b int) int { return m.Columns[a].Order - m.Columns[b].Order })
	if len(m.marks) == 0 {
		m.plain = m.asPlainList()
		return
	}
	m.prepareMatrix()
}

// resolveKinds settles what a permission is: the right on an object if nothing else names one, and otherwise an object.
// A right with nothing to be a right on is an object too.
func (m *reading) resolveKinds() {
	hasObject := m.Object != "" || m.Sections || m.Has(layout.Is(layout.Object))
	hasPermission, hasRight := m.Has(layout.Is(layout.Permission)), m.Has(layout.Is(layout.Right))
	m.permission, m.right = layout.Object, layout.Right
	if hasObject && !hasRight && !m.MostlyListsRights() {
		m.permission = layout.Right
	}
	if !hasObject && !hasPermission {
		m.right = layout.Object
	}
	m.named = map[layout.Kind]bool{}
	for _, kind := range []layout.Kind{layout.User, layout.Role, layout.Object, layout.Right, layout.Parent} {
		m.named[kind] = m.Has(func(k layout.Kind) bool { return m.kindOf(k) == kind })
	}
}

func (m *reading) kindOf(k layout.Kind) layout.Kind {
	switch k.One() {
	case layout.Permission:
		return m.permission
	case layout.Right:
		return m.right
	}
	return k.One()
}

// repeatsHeader finds the headers that joined files and printed pages have. A role may be called like a title.
func (m *reading) repeatsHeader(row table.Row) bool {
	cells := row.Filled()
	for _, header := range m.headers {
		if len(header) == len(cells) && slices.EqualFunc(cells, header, strings.EqualFold) {
			if len(m.marks) > 0 {
				return len(header) > len(m.keys) && m.values[row.Cell(m.marks[0].index)].Meaning != layout.Yes || len(m.headers) > 1
			}
			return m.named[layout.Object] && m.named[layout.Role] != m.named[layout.User] || !m.named[layout.Role] && len(cells) > 2 || m.named[layout.Role] && !m.Builder.HasRole(cells[len(cells)-1])
		}
	}
	return false
}

// inForce reads the columns that say whether a row counts.
func (m *reading) inForce(row table.Row, at diag.Position) bool {
	for _, i := range m.conditions {
		text, c := table.Shown(row.Cell(i)), m.Columns[i]
		meaning := cmp.Or(m.values[text].Meaning, layout.Unknown)
		switch {
		case text == "" && c.Kind == layout.Unless:
		case meaning == layout.Deny:
			m.Builder.Refuse(at, diag.New("deny-rule", "this row says “%s”, but OOHRU has no negative rights: keep only the rows that are in force and allow", text))
			return false
		case meaning != layout.Yes && meaning != layout.No:
			m.dropped++
			m.Builder.Omit(at, unclear(text, c.Title))
			return false
		case (meaning == layout.Yes) != (c.Kind == layout.If):
			if m.once("off:" + c.Title + "\x00" + text) {
				m.Builder.Warn(at, diag.New("skipped", "a row with “%s” under “%s” is not in force, and gives nothing", text, c.Title))
			}
			return false
		}
	}
	return true
}

func unclear(cell, title string) *diag.Diagnostic {
	return diag.New("narrowed", "“%s” under “%s” is not a plain yes or no, so it grants nothing", cell, title)
}

func (m *reading) once(key string) bool {
	first := !m.warned[key]
	m.warned[key] = true
	return first
}

// filled returns the row with the names that its first empty cells repeat.
func (m *reading) filled(row table.Row, at diag.Position) table.Row {
	if !m.Fill || len(m.keys) < 2 {
		return row
	}
	row.Cells = append(slices.Clone(row.Cells), make([]string, max(0, len(m.Columns)-len(row.Cells)))...)
	for _, i := range m.keys[:len(m.keys)-1] {
		if kind := m.Columns[i].Kind; row.Cells[i] != "" || kind.IsList() || kind == layout.Parent {
			break
		}
		row.Cells[i] = m.above[i]
		if m.above[i] != "" && m.once("fill:"+m.Columns[i].Title) {
			m.Builder.Warn(at, diag.New("guessed", "each empty cell under “%s” is taken to repeat the name above it", m.Columns[i].Title))
		}
	}
	copy(m.above, row.Cells)
	return row
}

// nested returns the row with a name that has a bullet put under the last one that has none.
func (m *reading) nested(row table.Row) table.Row {
	if !m.Nested {
		return row
	}
	at := slices.IndexFunc(m.Columns, func(c layout.Column) bool { return c.Kind.IsTarget() })
	if row.Cell(at) == "" {
		return row
	}
	if name, found := layout.CutBullet(row.Cell(at)); !found {
		m.outer = m.t.NameIn(row.Cell(at))
	} else if m.outer != "" {
		row = row.Clone()
		row.Cells[at] = m.outer + "/" + name
	}
	return row
}
