package grid_test

import (
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"rolewright/domain/derive"
	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/editor/grid"
	"rolewright/internal/testkit/policytest"
)

var everything = grid.Area{Bottom: math.MaxInt, Right: math.MaxInt}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func matrixOf(p *rbac.Policy) *grid.Grid {
	e := must(rbac.NewEvaluator(p))
	return grid.Permissions(e, grid.AllColumns(e), grid.Filter{})
}

func TestTheMatrixAgreesWithEveryOtherWayOfAsking(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := policytest.GenerateWide().Draw(t, "policy")
		e, naive := must(rbac.NewEvaluator(p)), policytest.Naive{Policy: p}
		d := must(derive.FromEvaluator(e, derive.Options{}))
		gained := map[string]map[rbac.Access]bool{}
		for change := range rbac.DiffRoles(must(rbac.NewEvaluator(&rbac.Policy{})), e) {
			if gained[change.Subject] == nil {
				gained[change.Subject] = map[rbac.Access]bool{}
			}
			gained[change.Subject][change.Access] = change.Gained
		}
		for _, columns := range [][]grid.Column{grid.AllColumns(e), grid.UsedColumns(e)} {
			w := must(grid.Permissions(e, columns, grid.Filter{}).Window(t.Context(), everything))
			for row, role := range w.Rows {
				shown := map[rbac.Access]bool{}
				for _, cell := range w.Cells {
					if cell.Row != row {
						continue
					}
					access := rbac.Access{Object: w.Columns[cell.Column].Group, Right: w.Columns[cell.Column].Name}
					shown[access] = true
					question := rbac.Question{Role: role, Object: access.Object, Right: access.Right}
					explained := e.Decide(question)
					roles, _ := e.WhoCan(access)
					if _, allowed := d.Decide(question); !allowed || !explained.Allowed || !slices.Contains(roles, role) {
						t.Fatalf("the matrix gives %s %v; the model says %v, the explanation %v, who-can %q", role, access, allowed, explained, roles)
					}
					covered := explained.Grant != access
					if (cell.State == grid.Covered) != covered || (cell.State == grid.Inherited) != (!covered && len(explained.Path) > 1) || cell.State == grid.Inherited && !naive.Holds(cell.Source["role"])[access] {
						t.Fatalf("%s %v is %+v, and its path is %q", role, access, cell, explained.Path)
					}
				}
				want := naive.Holds(role)
				if p.Wildcards.CoverAccess() {
					// The columns in use are those that are granted as they are written.
					unshown := func(a rbac.Access, _ bool) bool {
						return !slices.Contains(columns, grid.Column{Group: a.Object, Name: a.Right})
					}
					maps.DeleteFunc(want, unshown)
				}
				if !maps.Equal(shown, want) || !p.Wildcards.CoverAccess() && !maps.Equal(shown, gained[role]) {
					t.Fatalf("the matrix gives %s %v, the definition %v, the diff %v", role, shown, naive.Holds(role), gained[role])
				}
			}
		}
	})
}

func TestTheUserGridShowsTheAuthorisedRoles(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := policytest.GenerateWide().Draw(t, "policy")
		w := must(grid.Assignments(must(rbac.NewEvaluator(p)), rbac.PartUser, grid.Filter{}).Window(t.Context(), everything))
		for row, user := range w.Rows {
			shown := map[string]bool{}
			for _, cell := range w.Cells {
				if cell.Row == row {
					shown[w.Columns[cell.Column].Name] = true
				}
			}
			if want := (policytest.Naive{Policy: p}).Authorised(user); !maps.Equal(shown, want) {
				t.Fatalf("%s is shown with %v, want %v", user, shown, want)
			}
		}
	})
}

func TestTheMemberGridShowsWhoseRolesEachHas(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		// With a role of its own name for each group, the naive evaluator tells who is in it.
		p := policytest.GenerateWide().Draw(t, "policy")
		p.Groups, p.Constraints = slices.Clone(p.Groups), nil
		p.Hierarchy = rbac.TopDown
		for i, group := range p.Groups {
			p.Roles, p.Groups[i].Roles = append(p.Roles, rbac.Role{Name: group.Name}), []string{group.Name}
		}
		w := must(grid.Members(must(rbac.NewEvaluator(p)), grid.Filter{}).Window(t.Context(), everything))
		states := map[[2]int]grid.State{}
		for _, cell := range w.Cells {
			states[[2]int{cell.Row, cell.Column}] = cell.State
		}
		for row, member := range w.Rows {
			for column, group := range p.Groups {
				state := states[[2]int{row, column}]
				if (state != "") != (policytest.Naive{Policy: p}).Authorised(member)[group.Name] || (state == grid.Direct) != slices.Contains(group.Members, member) {
					t.Fatalf("%s in %s is shown as %q", member, group.Name, state)
				}
			}
		}
	})
}

func TestAWindowIsAPartOfTheWhole(t *testing.T) {
	g := matrixOf(policytest.Finance())
	w := must(g.Window(t.Context(), grid.Area{Top: 3, Left: 6, Bottom: 4, Right: 8}))
	if len(w.Cells) != 2 || w.Rows[0] != "chief-accountant" || w.Columns[1] != (grid.Column{Group: "budget", Name: "write"}) {
		t.Errorf("got %+v", w)
	}
	for _, area := range []grid.Area{{Top: -5, Left: -5, Bottom: -1, Right: -1}, {Top: 99, Left: 99, Bottom: 3, Right: 3}} {
		if w := must(g.Window(t.Context(), area)); len(w.Rows)+len(w.Columns)+len(w.Cells) > 0 {
			t.Errorf("%+v gives %+v", area, w)
		}
	}
}

func TestAPasteThatCannotBeReadNamesItsCause(t *testing.T) {
	for text, want := range map[string]string{
		"x\tperhaps":                        "row 1, column 2",
		strings.Repeat("x\n", 6):            "do not fit",
		"\tledger\nauditor\tx\nclerk\tx\n":  "two header rows",
		"\tledger\n\tread\nauditor\tx\tx\n": "row 3 has more cells",
		strings.Repeat("\t", grid.MaxCells): "limit",
	} {
		if _, err := matrixOf(policytest.Finance()).Paste(text, 0, 0); diag.From(err) == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.30q gives %v, want %q", text, err, want)
		}
	}
}

func TestAPastedTableGoesByItsNames(t *testing.T) {
	p := policytest.Finance()
	edits := must(matrixOf(p).Paste("\tledger\t\t'=safe\r\n\twrite\tread\tread\r\nauditor\t✓\t\t✓\r\n\r\n", 0, 0))
	holds := policytest.Naive{Policy: must(rbac.Apply(p, edits...))}.Holds("auditor")
	if !holds[rbac.Access{Object: "ledger", Right: "write"}] || holds[rbac.Access{Object: "ledger", Right: "read"}] || !holds[rbac.Access{Object: "=safe", Right: "read"}] {
		t.Errorf("the auditor holds %v", holds)
	}
}

func TestAPasteTakesTheMarksThatAFileDoes(t *testing.T) {
	g := matrixOf(policytest.Finance())
	for text, want := range map[string]bool{"✅": true, "☑️": true, "×": true, "Разрешено": true, "❌": false, "(x)": false, "inherited": false, "n/a": false} {
		// A column may be called like a mark.
		edited := must(rbac.Apply(policytest.Finance(), must(g.Paste("\tsafe\n\tdeny\nauditor\t"+text, 0, 0))...))
		if got := (policytest.Naive{Policy: edited}).Holds("auditor")[rbac.Access{Object: "safe", Right: "deny"}]; got != want {
			t.Errorf("%s sets the cell: %v", text, got)
		}
	}
}

func FuzzPaste(f *testing.F) {
	f.Add("x\t\n\t1\n", 0, 0)
	f.Add("\tledger\t\n\tread\twrite\nauditor\tx\t\n", 2, 3)
	f.Add("\tclerk\nann\tx\n", -1, 1<<62)
	p := policytest.Finance()
	e := must(rbac.NewEvaluator(p))
	f.Fuzz(func(t *testing.T, text string, row, column int) {
		for _, g := range []*grid.Grid{matrixOf(p), grid.Assignments(e, rbac.PartUser, grid.Filter{}), grid.NamedPermission(e, "keep-books", grid.Filter{})} {
			edits, err := g.Paste(text, row, column)
			if err == nil {
				_, err = rbac.Apply(p, edits...)
			}
			if err != nil && diag.From(err) == nil {
				t.Fatalf("not a message for the user: %v", err)
			}
		}
	})
}
