package lessons

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"rolewright/domain/oohru"
	"rolewright/domain/rbac"
	"rolewright/internal/i18n"
	"rolewright/internal/render/diagram"
	"rolewright/internal/render/document"
	"rolewright/internal/render/matrix"
	"rolewright/internal/render/notation"
)

// allRows is more than any matrix of a small policy has.
const allRows = 100

func (m *policyModel) roleFigure(ctx context.Context, selected ...string) document.Figure {
	d := diagram.Roles(ctx, m.Evaluator, diagram.Scope{})
	d.Mark("selected", selected...)
	return document.Hierarchy(ctx, d)
}

func (m *policyModel) classFigure(ctx context.Context) document.Figure {
	return document.Hierarchy(ctx, diagram.Classes(diagram.RoleClasses(m.derived), diagram.Scope{}, m.Policy().Kind().BottomUp()))
}

// classFigureAround keeps to the ancestors and heirs of the selected classes, where the whole would be too wide to read.
func (m *policyModel) classFigureAround(ctx context.Context, selected ...string) document.Figure {
	figure := m.classFigure(ctx)
	if needsWidth(figure) {
		near := &nameSet{limit: len(figure.Diagram.Nodes)}
		near.add(selected...)
		for i := 0; i < len(near.names); i++ {
			class, _ := m.model.Class(near.names[i])
			near.add(class.Parents...)
		}
		for _, class := range selected {
			near.add(m.model.Heirs(class)...)
		}
		classes := slices.DeleteFunc(diagram.RoleClasses(m.derived), func(c oohru.Class) bool { return !near.has(c.Name) })
		figure.Diagram = diagram.Classes(classes, diagram.Scope{}, figure.Diagram.HeirsAbove)
		figure.Caption = i18n.T(ctx, "A part of the hierarchy: %d of %d.", len(classes), near.limit)
	}
	figure.Diagram.Mark("selected", selected...)
	return figure
}

func (m *policyModel) holdings(ctx context.Context) document.Table {
	table := document.Holdings(m.Evaluator, m.roles(), m.objects())
	table.Caption = i18n.T(ctx, "What each role holds")
	if hasLinks(m.Policy()) {
		table.Note = i18n.T(ctx, "inherited rights are in italics")
	}
	return table
}

// own lists what a role has without inheriting, by grants and by named permissions.
func (m *policyModel) own(role rbac.Role) []rbac.Access {
	accesses := rbac.AccessesOf(role.Grants)
	for _, name := range role.Permissions {
		permission, _ := m.Permission(name)
		accesses = append(accesses, without(rbac.AccessesOf(permission.Grants), accesses)...)
	}
	return accesses
}

func (m *policyModel) ownTable(ctx context.Context) document.Table {
	table := document.Table{Head: []string{i18n.T(ctx, "Role"), i18n.T(ctx, "Its own permissions")}}
	for _, role := range m.Policy().Roles {
		table.Rows = append(table.Rows, document.Row(document.Name(role.Name), accessList(m.own(role))))
	}
	return table
}

func accessList(accesses []rbac.Access) string {
	return cmp.Or(document.Grants(grantsOf(accesses)), "∅")
}

func (m *policyModel) userTable(ctx context.Context) document.Table {
	table := document.Table{Head: []string{i18n.T(ctx, "User"), i18n.T(ctx, "Assigned roles")}}
	for _, user := range m.Policy().Users {
		table.Rows = append(table.Rows, document.Row(document.Name(user.Name), document.Set(user.Roles)))
	}
	return table
}

// permissionMatrix is a named permission, or the direct grants of a role.
type permissionMatrix struct {
	name     string
	named    bool
	accesses []rbac.Access
}

func (p permissionMatrix) kind(ctx context.Context) string {
	if p.named {
		return i18n.T(ctx, "a named permission")
	}
	return i18n.T(ctx, "grants of the role")
}

// permissionMatrices lists those that are not all zeros.
func (m *policyModel) permissionMatrices() (list []permissionMatrix) {
	for _, p := range m.Policy().Permissions {
		list = append(list, permissionMatrix{p.Name, true, rbac.AccessesOf(p.Grants)})
	}
	for _, role := range m.Policy().Roles {
		list = append(list, permissionMatrix{role.Name, false, rbac.AccessesOf(role.Grants)})
	}
	return slices.DeleteFunc(list, func(p permissionMatrix) bool { return len(p.accesses) == 0 })
}

// columnTable sets the objects' columns in all the permission matrices under one another.
func (m *policyModel) columnTable(ctx context.Context, objects []string) document.Table {
	table := document.Table{Head: []string{""}, Matrix: true, Rows: [][]document.Cell{document.Row(document.Bold(i18n.T(ctx, "Nature")))}}
	table.Caption = i18n.T(ctx, "The columns of all the permission matrices")
	for _, name := range objects {
		object, _ := m.Object(name)
		nature := i18n.T(ctx, "passive")
		if object.Active {
			nature = i18n.T(ctx, "active")
		}
		table.Head = append(table.Head, document.Name(name))
		table.Rows[0] = append(table.Rows[0], document.Cell{Text: strings.TrimSpace(document.Name(object.Type) + " " + document.Dim(nature))})
	}
	for _, permission := range m.permissionMatrices() {
		if !slices.ContainsFunc(permission.accesses, func(a rbac.Access) bool { return slices.Contains(objects, a.Object) }) {
			continue
		}
		row := document.Row(document.Name(permission.name))
		if permission.named {
			row[0].Text += " " + document.Dim(permission.kind(ctx))
		}
		for _, object := range objects {
			rights := slices.DeleteFunc(slices.Clone(m.Rights()), func(right string) bool {
				return !slices.Contains(permission.accesses, rbac.Access{Object: object, Right: right})
			})
			row = append(row, document.Cell{Text: notation.Join(rights, document.Name)})
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}

func localMatrix(ctx context.Context, state *oohru.Model, target, markedRow string) document.Table {
	return document.Matrix(ctx, matrix.Page(state, target, 0, allRows), markedRow)
}

func matrices(ctx context.Context, state *oohru.Model, markedRow string, targets ...string) (gallery document.Gallery) {
	for _, target := range targets {
		gallery = append(gallery, blocks(localMatrix(ctx, state, target, markedRow)))
	}
	return gallery
}
