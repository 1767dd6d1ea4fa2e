package rules

import (
	"slices"
	"strings"

	"rolewright/domain/diag"
	"rolewright/internal/formats/input/table"
	"rolewright/internal/formats/policy/builder"
	"rolewright/internal/formats/policy/tables/layout"
)

// names is what a row or a header names. The object is its path, and then each of its objects.
type names struct {
	users, roles, parents, objects, rights []string
	path                                   []string
	description                            string
}

func (n *names) add(kind layout.Kind, items ...string) {
	switch kind {
	case layout.User:
		n.users = append(n.users, items...)
	case layout.Role:
		n.roles = append(n.roles, items...)
	case layout.Parent:
		n.parents = append(n.parents, items...)
	case layout.Object:
		n.objects = append(n.objects, items...)
	case layout.Right:
		n.rights = append(n.rights, items...)
	}
}

// with adds what a header names to what a row does.
func (n names) with(header names) names {
	join := func(a, b []string) []string {
		if len(a) == 0 {
			return b
		}
		return append(slices.Clip(a), b...)
	}
	n.users, n.roles, n.rights, n.path = join(n.users, header.users), join(n.roles, header.roles), join(n.rights, header.rights), join(n.path, header.path)
	return n
}

// wholeObjects returns the names of the objects.
func (n names) wholeObjects() []string {
	if len(n.path) == 0 {
		return n.objects
	}
	path := strings.Join(n.path, "/")
	if len(n.objects) == 0 {
		return []string{path}
	}
	whole := make([]string, len(n.objects))
	for i, object := range n.objects {
		whole[i] = path + "/" + object
	}
	return whole
}

// namesIn returns the names in the cells of a row, without the table's own object and the section.
func (m *reading) namesIn(row table.Row) (n names) {
	if m.Role != "" {
		n.roles = []string{m.Role}
	}
	for _, i := range m.joined {
		if name := m.t.NameIn(row.Cell(i)); name != "" {
			n.path = append(n.path, name)
		}
	}
	for i, cell := range row.Cells {
		kind := m.Rest
		if i < len(m.Columns) {
			kind = m.Columns[i].Kind
		}
		switch {
		case cell == "":
		case kind == layout.Description:
			n.description = table.Shown(cell)
		case kind.IsList():
			n.add(m.kindOf(kind), m.items(cell, kind)...)
		case m.kindOf(kind) != layout.Object:
			n.add(m.kindOf(kind), m.t.NameIn(cell))
		}
	}
	return n
}

// placed puts the table's own object and the section before the objects.
func (m *reading) placed(n names) names {
	for _, prefix := range []string{m.section, m.Object} {
		if prefix != "" {
			n.path = append([]string{prefix}, n.path...)
		}
	}
	return n
}

// items returns the names of a list. A cell that is all the name of a role is no list, and a dash is an empty one.
func (m *reading) items(cell string, kind layout.Kind) []string {
	whole := m.t.NameIn(cell)
	if (kind == layout.Roles || kind == layout.Parents) && m.Builder.HasRole(whole) {
		return []string{whole}
	}
	if len(whole) < 16 && table.MarkOf(whole) == table.No && whole != "0" || strings.HasPrefix(whole, "None (") && len(layout.Split(cell, m.Separator)) == 1 {
		return nil
	}
	items := layout.Split(cell, m.Separator)
	for i, item := range items {
		items[i] = m.t.NameIn(item)
	}
	return slices.DeleteFunc(items, func(item string) bool { return item == "" })
}

// declare names the subjects and objects of a row, whatever it grants.
func (m *reading) declare(n names, at diag.Position) {
	for _, user := range n.users {
		m.Add(Rule{User: user}, at)
	}
	for _, role := range n.roles {
		if !m.named[layout.User] || m.named[layout.Object] {
			m.Add(Rule{Role: role, Description: n.description}, at)
		}
	}
}

// link gives the assignments and the inheritance among the names.
func (m *reading) link(n names, meaning layout.Meaning, at diag.Position) {
	for _, role := range n.roles {
		for _, user := range n.users {
			m.Add(Rule{User: user, Role: role, Meaning: meaning}, at)
		}
		for _, parent := range n.parents {
			m.Add(Rule{Role: role, Parent: parent, Meaning: meaning}, at)
		}
		if m.Builder.Stopped() {
			return
		}
	}
}

// grant gives each subject each right on each object.
func (m *reading) grant(n names, meaning layout.Meaning, at diag.Position) {
	subjects, rights := n.roles, n.rights
	if !m.named[layout.Role] {
		subjects = n.users
	}
	if len(rights) == 0 {
		rights = []string{builder.Use}
	}
	for _, object := range n.wholeObjects() {
		for _, subject := range subjects {
			rule := Rule{Role: subject, Object: object, Meaning: meaning}
			if !m.named[layout.Role] {
				rule.Role, rule.User = "", subject
			}
			for _, rule.Right = range rights {
				m.Add(rule, at)
			}
			if m.Builder.Stopped() {
				return
			}
		}
	}
}
