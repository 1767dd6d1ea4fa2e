package rules

import (
	"cmp"
	"slices"
	"strings"

	"rolewright/domain/diag"
	"rolewright/internal/formats/input/table"
	"rolewright/internal/formats/policy/tables/layout"
)

func (m *reading) addMarks(index int, header [][]string) {
	c := marksColumn{index: index, title: m.Columns[index].Title}
	for row, kind := range m.Header {
		name := header[row][index]
		switch kind := m.kindOf(kind); {
		case name == "" || kind == layout.Right && row > 0 && m.Header[row-1].IsName() && m.isSpanned(row, index):
		case kind == layout.Object:
			c.names.path = append(c.names.path, name)
		default:
			c.names.add(kind, name)
		}
	}
	m.marks = append(m.marks, c)
}

// isSpanned reports whether a header's cell is merged with the one above, and so names nothing of its own.
func (m *reading) isSpanned(row, column int) bool {
	return m.t.Sheet && m.t.Head[row].Cell(column) == m.t.Head[row-1].Cell(column)
}

func (m *reading) prepareMatrix() {
	if m.lines == nil {
		m.lines = map[[2]string]int{}
	}
	var titles []string
	for _, c := range m.marks {
		titles = append(titles, c.title)
		for _, role := range c.names.roles {
			m.Add(Rule{Role: role}, m.t.At(m.HeaderEnd(m.t)))
		}
		for _, user := range c.names.users {
			m.Add(Rule{User: user}, m.t.At(m.HeaderEnd(m.t)))
		}
	}
	slices.Sort(titles)
	m.signature = strings.Join(titles, "\x00")
	if m.Sections {
		m.labels = map[string]bool{}
		for row := range m.t.Rows(m.HeaderEnd(m.t)) {
			if layout.LoneCell(m.WithoutNotes(row)) == "" && len(m.keys) > 0 {
				m.labels[row.Cell(m.keys[len(m.keys)-1])] = true
			}
		}
	}
}

// opensSection takes a row with only a name for a section, unless that is a right which nobody has here.
func (m *reading) opensSection(row table.Row) bool {
	if !m.Sections {
		return false
	}
	label := layout.SectionOf(m.WithoutNotes(row))
	if label == "" || m.labels[label] {
		return false
	}
	m.section = m.t.NameIn(label)
	clear(m.above)
	return true
}

func (m *reading) readMatrixRow(row table.Row) {
	at := m.t.At(row.Line)
	if m.opensSection(row) {
		return
	}
	if m.Rest == "" && len(row.Filled()) > len(m.Columns) {
		m.drop(at, diag.New("ragged-row", "this row has more cells than the header, and is left out"))
		return
	}
	if len(row.Cells) < len(m.Columns) && !m.t.Sheet {
		m.Builder.Warn(at, diag.New("ragged-row", "this row has fewer cells than the header: the missing ones grant nothing"))
	}
	row = m.nested(m.filled(row, at))
	n := m.namesIn(row)
	if !m.isNamed(row, n, at) || m.isRepeated(row, at) {
		return
	}
	m.declare(n, at)
	if len(n.path)+len(n.objects) > 0 && !slices.ContainsFunc(m.Header, func(k layout.Kind) bool { return m.kindOf(k) == layout.Object }) {
		for _, object := range m.placed(n).wholeObjects() {
			m.Add(Rule{Object: object, Description: onlyIf(len(n.roles)+len(n.rights) == 0, n.description)}, at)
		}
	}
	if !m.inForce(row, at) {
		return
	}
	m.link(n, layout.Yes, at)
	n.parents = nil
	for _, c := range m.marks {
		if text := row.Cell(c.index); text != "" || m.Withheld && (m.t.Sheet || c.index < len(row.Cells)) {
			m.readCell(table.Shown(text), m.placed(n.with(c.names)), c, at)
		}
	}
}

func onlyIf(wanted bool, text string) string {
	if wanted {
		return text
	}
	return ""
}

func (m *reading) drop(at diag.Position, why *diag.Diagnostic) {
	m.dropped++
	m.Builder.Omit(at, why)
}

// isNamed leaves out a row of sums, and one that lacks a name which its marks need.
func (m *reading) isNamed(row table.Row, n names, at diag.Position) bool {
	hasMarks := slices.ContainsFunc(m.marks, func(c marksColumn) bool { return row.Cell(c.index) != "" })
	label, lacks := "", false
	for _, i := range m.keys {
		kind := m.kindOf(m.Columns[i].Kind)
		label += row.Cell(i)
		lacks = lacks || row.Cell(i) == "" && (kind.IsSubject() && !m.Columns[i].Kind.IsList() || kind == layout.Right && hasMarks || kind == layout.Object && len(n.path)+len(n.objects) == 0)
	}
	isNumber := func(c marksColumn) bool { return strings.Trim(row.Cell(c.index), "0123456789.,") == "" }
	switch {
	case layout.IsTotal(label) && hasMarks && !slices.ContainsFunc(m.marks, func(c marksColumn) bool { return !isNumber(c) }):
		m.Builder.Warn(at, diag.New("skipped", "this row is taken for sums and left out"))
	case lacks && hasMarks:
		m.drop(at, diag.New("skipped", "this row lacks a name, and is left out"))
	case lacks:
		m.Builder.Warn(at, diag.New("skipped", "this row lacks a name, and is left out"))
	default:
		return true
	}
	return false
}

// isRepeated leaves out a second row of one name, which may be about something else. Rows that are whole rules add up.
func (m *reading) isRepeated(row table.Row, at diag.Position) bool {
	if m.HasColumn(layout.Kind.IsSubject) && m.HasColumn(layout.Kind.IsTarget) || !m.Builder.Spend(1, at) {
		return false
	}
	label := m.Role + "\x00" + m.Object + "\x00" + m.section
	for _, i := range m.keys {
		label += "\x00" + m.t.NameIn(row.Cell(i))
	}
	key := [2]string{label, m.signature}
	line, repeated := m.lines[key]
	switch {
	case repeated && layout.LoneCell(row) == "":
		m.drop(at, diag.New("skipped", "this row has the same name as the one on line %d, and is left out", line))
	case layout.LoneCell(row) == "":
		m.lines[key] = row.Line
	}
	return repeated
}

// readCell gives what a cell grants. When its row or column names the right, only a mark grants it.
func (m *reading) readCell(text string, n names, c marksColumn, at diag.Position) {
	value := m.values[text]
	meaning := cmp.Or(value.Meaning, layout.Unknown)
	if text == "" || meaning == layout.Deny {
		meaning = layout.No
	}
	grants := m.named[layout.Object] || m.named[layout.Right] || m.Object != ""
	if meaning == layout.Listed && grants && len(n.rights) == 0 {
		n.rights, meaning = value.Rights, layout.Yes
	}
	switch {
	case meaning == layout.Listed || meaning == layout.Unknown:
		m.Builder.Omit(at, unclear(text, c.title))
	case meaning == layout.No && !m.Withheld:
	case len(n.users)+len(n.roles) == 0 && !m.HasColumn(layout.Kind.IsSubject):
		if meaning != layout.No && m.once("nobody:"+c.title) {
			m.Builder.Omit(at, diag.New("skipped", "column %d has no title and is left out", c.index+1))
		}
	case grants:
		m.grant(n, meaning, at)
	default:
		m.link(n, meaning, at)
	}
}
