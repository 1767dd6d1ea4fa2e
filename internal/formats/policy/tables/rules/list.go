package rules

import (
	"strings"

	"rolewright/domain/diag"
	"rolewright/internal/formats/input/table"
	"rolewright/internal/formats/policy/builder"
	"rolewright/internal/formats/policy/tables/layout"
)

// plainList is a list of grants with one name in each cell. Its right is -1 if it has none.
type plainList struct{ subject, object, right int }

func (m *reading) asPlainList() *plainList {
	columns := map[layout.Kind]int{layout.Right: -1}
	for _, i := range m.keys {
		kind := m.kindOf(m.Columns[i].Kind)
		if kind.IsSubject() {
			kind = layout.Role
		}
		columns[kind] = i
	}
	width := 2
	if m.named[layout.Right] {
		width++
	}
	if len(m.keys) != width || len(m.joined) != 1 || m.named[layout.Parent] || m.named[layout.User] == m.named[layout.Role] ||
		m.HasColumn(layout.Kind.IsList) || m.HasColumn(layout.Is(layout.Description)) || m.Object != "" || m.Role != "" || m.Sections || m.Nested {
		return nil
	}
	return &plainList{columns[layout.Role], columns[layout.Object], columns[layout.Right]}
}

func (m *reading) readListRow(row table.Row) {
	at := m.t.At(row.Line)
	if m.opensSection(row) || !m.fits(row, at) {
		return
	}
	row = m.nested(m.filled(row, at))
	if m.plain != nil && len(m.conditions) == 0 && m.readPlainRow(row, at) {
		return
	}
	n := m.namesIn(row)
	hasObject, hasRight := len(n.path)+len(n.objects) > 0, len(n.rights) > 0
	if m.lacksSubject(n) && (hasObject || hasRight) {
		m.drop(at, diag.New("skipped", "this row lacks a name, and is left out"))
		return
	}
	if m.lacksSubject(n) || hasRight && !hasObject && m.named[layout.Object] ||
		hasObject && !hasRight && m.named[layout.Right] && !m.HasColumn(m.listsRights) {
		m.Builder.Refuse(at, diag.New("ragged-row", "a cell of this row is empty"))
		return
	}
	m.declare(n, at)
	if !m.inForce(row, at) {
		return
	}
	m.link(n, layout.Yes, at)
	for _, right := range n.rights {
		m.checkRight(right, at)
	}
	if hasRight || hasObject && !m.named[layout.Right] {
		m.grant(m.placed(n), layout.Yes, at)
	}
}

func (m *reading) listsRights(k layout.Kind) bool { return k.IsList() && m.kindOf(k) == layout.Right }

// lacksSubject lets an empty list stand: a permission may have no roles, and a role no users.
func (m *reading) lacksSubject(n names) bool {
	isOne := func(k layout.Kind) bool { return k == layout.User || k == layout.Role }
	return len(n.users)+len(n.roles) == 0 && m.HasColumn(isOne) ||
		len(n.users) == 0 && m.HasColumn(func(k layout.Kind) bool { return k == layout.User })
}

// readPlainRow is the quick way for a whole row of a plain list.
func (m *reading) readPlainRow(row table.Row, at diag.Position) bool {
	subject := m.t.NameIn(row.Cell(m.plain.subject))
	rule := Rule{Object: m.t.NameIn(row.Cell(m.plain.object)), Right: builder.Use, Meaning: layout.Yes}
	if m.plain.right >= 0 {
		rule.Right = m.t.NameIn(row.Cell(m.plain.right))
	}
	if subject == "" || rule.Object == "" || rule.Right == "" {
		return false
	}
	if m.plain.right >= 0 {
		m.checkRight(rule.Right, at)
	}
	if m.Columns[m.plain.subject].Kind == layout.User {
		rule.User = subject
	} else {
		rule.Role = subject
	}
	m.Add(rule, at)
	return true
}

// fits refuses a row whose cells may have slipped into other columns.
func (m *reading) fits(row table.Row, at diag.Position) bool {
	long := m.Rest == "" && len(row.Filled()) > len(m.Columns)
	last := len(m.keys) - 1
	short := !m.t.Sheet && last >= 0 && len(row.Cells) <= m.keys[last] && !m.Columns[m.keys[last]].Kind.IsList()
	if long || short {
		m.Builder.Refuse(at, diag.New("ragged-row", "the number of cells in this row is %d, and the list has %d columns", len(row.Filled()), len(m.Columns)))
	}
	return !long && !short
}

// checkRight warns of a cell that was hardly meant as the name of a right.
func (m *reading) checkRight(right string, at diag.Position) {
	if m.warned[right] {
		return
	}
	m.warned[right] = true
	switch {
	case strings.ContainsAny(right, ",;"):
		m.Builder.Warn(at, diag.New("guessed", "“%s” is read as the name of one right: give each right its own row", right))
	case strings.Trim(right, "0123456789") == "" || right == "deny": // some systems number their rights, and some let a role deny a request
	case table.MarkOf(right) == table.No || strings.Contains(right, " #"):
		m.Builder.Warn(at, diag.New("guessed", "“%s” is taken for the name of a right", right))
	}
}
