package grid

import (
	"iter"
	"slices"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
)

// maxColumns keeps a grid within the width that a browser can scroll.
const maxColumns = 100_000

// ShowsAllRights reports whether a policy's matrix opens with every right under every object.
func ShowsAllRights(e *rbac.Evaluator) bool {
	const fewRights = 6
	return len(e.Rights()) <= fewRights && AllRightsFit(e)
}

// AllRightsFit reports whether the matrix can have every right under every object.
func AllRightsFit(e *rbac.Evaluator) bool {
	return len(e.Rights())*len(e.Policy().Objects) <= maxColumns
}

// AllColumns lists every right that each object can take.
func AllColumns(e *rbac.Evaluator) (columns []Column) {
	rights := e.Rights()
	for _, object := range e.Policy().Objects {
		for _, right := range rights {
			if right != rbac.Call || object.Active {
				columns = append(columns, Column{object.Name, right})
			}
		}
	}
	return columns
}

// Permissions is the matrix of roles × objects and rights.
func Permissions(e *rbac.Evaluator, columns []Column, filter Filter) *Grid {
	if matches := Matcher(filter.Columns); filter.Columns != "" {
		columns = slices.DeleteFunc(slices.Clone(columns), func(c Column) bool { return !matches(c.Group + " " + c.Name) })
	}
	return &Grid{
		evaluator: e, rows: matching(e.Policy().Names(rbac.PartRole), filter.Rows), columns: columns, grouped: true,
		rowPart: rbac.PartRole, groupPart: rbac.PartObject, columnPart: rbac.PartRight,
		edit: func(role string, c Column) rbac.Edit {
			return rbac.Edit{Op: rbac.OpGrant, Part: rbac.PartRole, Name: role, Object: c.Group, Right: c.Name}
		},
		marks: func(role string, columns []Column) (marks []mark) {
			if !e.Policy().Wildcards.CoverAccess() {
				for _, source := range e.Sources(role) {
					marks = append(marks, markOf(role, Column{source.Object, source.Right}, source))
				}
				return marks
			}
			// All that wildcards cover may be a million cells.
			for _, column := range columns {
				if source, holds := e.SourceOf(role, rbac.Access{Object: column.Group, Right: column.Name}); holds {
					marks = append(marks, markOf(role, column, source))
				}
			}
			return marks
		},
	}
}

func markOf(role string, column Column, s rbac.Source) mark {
	m := mark{column: column}
	switch {
	case column != Column{s.Object, s.Right}:
		m.state, m.note = Covered, diag.Textf("Covered by “%s” on “%s”, which “%s” has", s.Right, s.Object, s.Role)
		m.source = map[string]string{"view": "permissions", "object": s.Object}
	case s.Role == role && s.Permission == "":
		m.state, m.note = Direct, diag.Textf("Granted directly")
	case s.Role == role:
		m.state, m.note = Named, diag.Textf("Given by the named permission “%s”", s.Permission)
		m.source = map[string]string{"view": "permissions", "permission": s.Permission}
	case s.Permission == "":
		m.state, m.note, m.source = Inherited, diag.Textf("Inherited from “%s”", s.Role), map[string]string{"role": s.Role}
	default:
		m.state, m.source = Inherited, map[string]string{"role": s.Role}
		m.note = diag.Textf("Inherited from “%s”, which has the named permission “%s”", s.Role, s.Permission)
	}
	return m
}

// NamedPermission is the matrix of rights × objects of one named permission.
func NamedPermission(e *rbac.Evaluator, name string, filter Filter) *Grid {
	p := e.Policy()
	permission, _ := e.Permission(name)
	return &Grid{
		evaluator: e, rows: matching(slices.Values(e.Rights()), filter.Rows), columns: plainColumns(p.Names(rbac.PartObject), filter.Columns),
		rowPart: rbac.PartRight, columnPart: rbac.PartObject,
		edit: func(right string, c Column) rbac.Edit {
			return rbac.Edit{Op: rbac.OpGrant, Part: rbac.PartPermission, Name: name, Object: c.Name, Right: right}
		},
		marks: func(right string, _ []Column) (marks []mark) {
			for _, grant := range permission.Grants {
				if slices.Contains(grant.Rights, right) {
					marks = append(marks, mark{column: Column{Name: grant.Object}, state: Direct, note: diag.Textf("In this permission")})
				}
			}
			for i := 0; right == rbac.Call && i < len(p.Objects); i++ {
				if object := p.Objects[i]; !object.Active {
					marks = append(marks, mark{column: Column{Name: object.Name}, state: Closed, note: diag.Textf("“%s” is passive, so nobody can call it", object.Name)})
				}
			}
			return marks
		},
	}
}

func plainColumns(names iter.Seq[string], filter string) (columns []Column) {
	for _, name := range matching(names, filter) {
		columns = append(columns, Column{Name: name})
	}
	return columns
}
