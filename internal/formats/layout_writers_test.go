package formats_test

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"pgregory.net/rapid"

	"rolewright/domain/rbac"
	"rolewright/internal/testkit/policytest"
)

// grid is a table with its header rows, and the heading above it if it has one.
type grid struct {
	heading string
	rows    [][]string
}

func (g *grid) add(cells ...string) { g.rows = append(g.rows, cells) }

// facts is what a generated policy says, by the naive evaluator.
type facts struct {
	policytest.Naive
	roles, objects, rights []string
	yes, no                string
}

func (f facts) mark(role, object, right string) string {
	if f.Holds(role)[rbac.Access{Object: object, Right: right}] {
		return f.yes
	}
	return f.no
}

func (f facts) across(cell func(role string) string, first ...string) []string {
	for _, role := range f.roles {
		first = append(first, cell(role))
	}
	return first
}

func (f facts) held(role, object string) string {
	return strings.Join(slices.DeleteFunc(slices.Clone(f.rights), func(right string) bool { return f.mark(role, object, right) != f.yes }), ", ")
}

func (f facts) each(visit func(object, right string)) {
	for _, object := range f.objects {
		for _, right := range f.rights {
			visit(object, right)
		}
	}
}

func permissionsOf(accesses map[rbac.Access]bool) (names []string) {
	for access := range accesses {
		names = append(names, access.Object+"."+access.Right)
	}
	return slices.Sorted(slices.Values(names))
}

func same(name string) string { return name }

// roleLayouts write what roles hold. Those that name permissions call each "object.right".
var roleLayouts = map[string]func(f facts) []grid{
	"roles as columns": func(f facts) []grid {
		g := grid{rows: [][]string{f.across(same, "Resource", "Action")}}
		f.each(func(o, r string) { g.add(f.across(func(role string) string { return f.mark(role, o, r) }, o, r)...) })
		return []grid{g}
	},
	"permissions down": func(f facts) []grid {
		g := grid{rows: [][]string{f.across(same, "Permission")}}
		f.each(func(o, r string) { g.add(f.across(func(role string) string { return f.mark(role, o, r) }, o+"."+r)...) })
		return []grid{g}
	},
	"a table for each object": func(f facts) (grids []grid) {
		for _, o := range f.objects {
			g := grid{rows: [][]string{f.across(same, "Resource", "Action")}}
			for _, r := range f.rights {
				g.add(f.across(func(role string) string { return f.mark(role, o, r) }, o, r)...)
			}
			grids = append(grids, g)
		}
		return grids
	},
	"a heading for each object": func(f facts) (grids []grid) {
		// One heading alone may be the title of the file.
		for _, o := range append(list("spare"), f.objects...) {
			g := grid{heading: o, rows: [][]string{f.across(same, "Action")}}
			for _, r := range f.rights {
				g.add(f.across(func(role string) string { return f.mark(role, o, r) }, r)...)
			}
			grids = append(grids, g)
		}
		return grids
	},
	"rights in cells": func(f facts) []grid {
		g := grid{rows: [][]string{f.across(same, "Module")}}
		for _, o := range f.objects {
			g.add(f.across(func(role string) string { return f.held(role, o) }, o)...)
		}
		return []grid{g}
	},
	"roles as rows": func(f facts) []grid {
		g := grid{rows: [][]string{append(list("Role"), f.objects...)}}
		for _, role := range f.roles {
			row := list(role)
			for _, o := range f.objects {
				row = append(row, f.held(role, o))
			}
			g.add(row...)
		}
		return []grid{g}
	},
	"sections": func(f facts) []grid {
		g := grid{rows: [][]string{f.across(same, "Permission")}}
		f.each(func(o, r string) {
			if r == f.rights[0] {
				g.add(f.across(func(string) string { return "" }, o)...)
			}
			g.add(f.across(func(role string) string { return f.mark(role, o, r) }, r)...)
		})
		return []grid{g}
	},
	"two header rows": func(f facts) []grid {
		g := grid{rows: [][]string{{""}, {"Resource"}}}
		for _, o := range f.objects {
			g.add(o)
		}
		for _, role := range f.roles {
			for _, r := range f.rights {
				g.rows[0], g.rows[1] = append(g.rows[0], role), append(g.rows[1], r)
				for i, o := range f.objects {
					g.rows[2+i] = append(g.rows[2+i], f.mark(role, o, r))
				}
			}
		}
		return []grid{g}
	},
	"a column for each right": func(f facts) []grid {
		g := grid{rows: [][]string{append(list("Group", "Model"), f.rights...)}}
		for _, role := range f.roles {
			for _, o := range f.objects {
				row := list(role, o)
				for _, r := range f.rights {
					row = append(row, f.mark(role, o, r))
				}
				g.add(row...)
			}
		}
		return []grid{g}
	},
	"a rule in each row": func(f facts) []grid {
		g := grid{rows: [][]string{{"role", "object", "right"}}}
		for _, role := range f.roles {
			f.each(func(o, r string) {
				if f.mark(role, o, r) == f.yes {
					g.add(role, o, r)
				}
			})
		}
		return []grid{g}
	},
	"lists of permissions and parents": func(f facts) []grid {
		g := grid{rows: [][]string{{"Role name", "Description", "Inherited roles", "Privileges"}}}
		for _, role := range f.Policy.Roles {
			own := maps.Clone(f.Holds(role.Name))
			for _, parent := range role.Inherits {
				maps.DeleteFunc(own, func(a rbac.Access, _ bool) bool { return f.Holds(parent)[a] })
			}
			g.add(role.Name, "Does what it must", strings.Join(role.Inherits, "; "), strings.Join(permissionsOf(own), "; "))
		}
		return []grid{g}
	},
	"lists of roles": func(f facts) []grid {
		g := grid{rows: [][]string{{"Permission", "Roles"}}}
		f.each(func(o, r string) {
			g.add(o+"."+r, strings.Join(slices.DeleteFunc(slices.Clone(f.roles), func(role string) bool { return f.mark(role, o, r) != f.yes }), ", "))
		})
		return []grid{g}
	},
}

var userLayouts = map[string]func(f facts) grid{
	"a directory": func(f facts) grid {
		g := grid{rows: [][]string{{"Login", "Department", "Roles"}}}
		for _, user := range f.Policy.Users {
			g.add(user.Name, "Sales", strings.Join(user.Roles, ", "))
		}
		return g
	},
	"pairs": func(f facts) grid {
		g := grid{rows: [][]string{{"user", "role"}}}
		for _, user := range f.Policy.Users {
			for _, role := range user.Roles {
				g.add(user.Name, role)
			}
		}
		return g
	},
}

func (g grid) shuffled(t *rapid.T) grid {
	order := make([]int, len(g.rows[0]))
	for i := range order {
		order[i] = i
	}
	order = rapid.Permutation(order).Draw(t, "columns")
	moved := grid{heading: g.heading}
	for _, row := range g.rows {
		cells := make([]string, len(row))
		for at, column := range order {
			cells[at] = row[column]
		}
		moved.add(cells...)
	}
	return moved
}

func (g grid) csv() (text string) {
	if g.heading != "" {
		text = g.heading + "\n"
	}
	for _, row := range g.rows {
		text += `"` + strings.Join(row, `","`) + "\"\n"
	}
	return text
}

func (g grid) markdown() (text string) {
	if g.heading != "" {
		text = "## " + g.heading + "\n\n"
	}
	for i, row := range g.rows {
		text += "| " + strings.Join(row, " | ") + " |\n" + strings.Repeat(strings.Repeat("|---", len(row))+"|\n", max(0, 1-i))
	}
	return text + "Ask before you change this.\n"
}

func joined(grids []grid, write func(grid) string) (parts []string) {
	for _, g := range grids {
		parts = append(parts, write(g))
	}
	return parts
}

// containers put tables into files.
var containers = map[string]func(t *rapid.T, grids []grid) []string{
	"one CSV file": func(_ *rapid.T, grids []grid) []string { return list(strings.Join(joined(grids, grid.csv), "\n")) },
	"a page": func(_ *rapid.T, grids []grid) []string {
		return list("---\ntitle: Access\n---\n\nWho may do *what*.\n\n" + strings.Join(joined(grids, grid.markdown), "\n"))
	},
	"a workbook": func(t *rapid.T, grids []grid) []string {
		var sheets, links string
		var entries []string
		for i, g := range grids {
			rows := ""
			for _, row := range g.rows {
				rows += "<row><c><is><t>" + strings.Join(row, "</t></is></c><c><is><t>") + "</t></is></c></row>"
			}
			sheets += fmt.Sprintf(`<sheet name=%q id="s%d"/>`, cmp.Or(g.heading, fmt.Sprint("Sheet", i)), i)
			links += fmt.Sprintf(`<Relationship Id="s%d" Target="%[1]d.xml"/>`, i)
			entries = append(entries, fmt.Sprintf("xl/%d.xml", i), "<worksheet>"+rows+"</worksheet>")
		}
		return list(zipped(t, append(entries, "xl/workbook.xml", "<workbook>"+sheets+"</workbook>", "xl/_rels/workbook.xml.rels", "<r>"+links+"</r>")...))
	},
	"several files": func(t *rapid.T, grids []grid) []string {
		if grids[0].heading != "" {
			t.Skip("headings tell apart the tables of one file")
		}
		return rapid.Permutation(joined(grids, grid.csv)).Draw(t, "files")
	},
}

func drawFrom[T any](t *rapid.T, choices map[string]T, label string) T {
	return choices[rapid.SampledFrom(slices.Sorted(maps.Keys(choices))).Draw(t, label)]
}
