package rbac_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/testkit/policytest"
)

// update also checks that both policies are left as they were.
func update(t reporter, project, file *rbac.Policy, options rbac.UpdateOptions) *rbac.Updated {
	t.Helper()
	before := dump(project) + dump(file)
	u, err := rbac.Update(evaluate(t, project), file, options)
	if err != nil {
		t.Fatalf("%v", err)
	}
	if dump(project)+dump(file) != before {
		t.Fatalf("the update changed what it was given")
	}
	return u
}

func inLines(texts ...[]diag.Text) (lines string) {
	for _, text := range slices.Concat(texts...) {
		lines += text.String() + "\n"
	}
	return lines
}

// asMatrix writes out all that each role holds, and nothing else.
func asMatrix(p *rbac.Policy) *rbac.Policy {
	matrix := &rbac.Policy{Hierarchy: rbac.Flat, Wildcards: p.Wildcards}
	for _, object := range p.Objects {
		matrix.Objects = append(matrix.Objects, rbac.Object{Name: object.Name, Active: object.Active})
	}
	for _, role := range p.Roles {
		rights, row := map[string][]string{}, rbac.Role{Name: role.Name}
		for _, a := range (policytest.Naive{Policy: p}).Grants(role.Name) {
			rights[a.Object] = append(rights[a.Object], a.Right)
		}
		for _, object := range slices.Sorted(maps.Keys(rights)) {
			row.Grants = append(row.Grants, rbac.Grant{Object: object, Rights: slices.Sorted(slices.Values(rights[object]))})
		}
		matrix.Roles = append(matrix.Roles, row)
	}
	return matrix
}

func TestAnUpdateHasTheAccessOfTheFile(t *testing.T) {
	policies := rapid.OneOf(policytest.GenerateWide(), policytest.GenerateWithRequirements())
	rapid.Check(t, func(t *rapid.T) {
		project, file := policies.Draw(t, "project"), policies.Draw(t, "file")
		options := rbac.UpdateOptions{Imported: rapid.Bool().Draw(t, "imported"), FileOnly: rapid.Bool().Draw(t, "file only")}
		if rapid.Bool().Draw(t, "matrix") {
			source := rapid.SampledFrom([]*rbac.Policy{project, file}).Draw(t, "of")
			file = asMatrix(source)
			file.Users = source.Users
		}
		u := update(t, project, file, options)
		result := *u.Policy()
		told := inLines(u.Kept, u.Dropped)
		for _, c := range project.Constraints {
			same := func(d rbac.Constraint) bool {
				return c.Kind == d.Kind && c.Max == d.Max && slices.Equal(slices.Sorted(slices.Values(c.Roles)), slices.Sorted(slices.Values(d.Roles)))
			}
			if !slices.ContainsFunc(result.Constraints, same) && !strings.Contains(inLines(u.Dropped), c.Text().String()) {
				t.Fatalf("%v is gone in silence:\n%s", c, told)
			}
		}
		for _, a := range project.Assertions {
			if !slices.Contains(result.Assertions, a) && !strings.Contains(inLines(u.Dropped), a.Text().String()) {
				t.Fatalf("%v is gone in silence:\n%s", a, told)
			}
		}
		for _, r := range project.Requirements {
			if !strings.Contains(told, r.Text().String()) && !slices.ContainsFunc(file.Requirements, func(q rbac.Requirement) bool { return q.Access == r.Access }) {
				t.Fatalf("nothing is said of %v:\n%s", r, told)
			}
		}

		// A dynamic constraint takes away only by making a role unusable, which is then told.
		want, withRules := *file, policytest.Naive{Policy: u.Policy()}
		want.Constraints, result.Constraints = nil, nil
		for _, role := range result.Roles {
			if withRules.Breaks(rbac.Dynamic, role.Name) && !strings.Contains(inLines(u.Broken, u.StillBroken), "“"+role.Name+"”") {
				t.Fatalf("%s cannot be used, and that is not told:\n%s", role.Name, inLines(u.Broken, u.StillBroken))
			}
		}
		keepsUsers := len(file.Subjects()) == 0 && len(project.Subjects()) > 0 && !options.FileOnly
		if keepsUsers && len(file.Groups) == 0 {
			want.Users, want.Groups, want.Wildcards.Users = project.Users, project.Groups, project.Wildcards.Users
		}
		for _, q := range slices.Concat(policytest.Questions(file), policytest.Questions(project)) {
			if keepsUsers && len(file.Groups) > 0 && q.User != "" {
				continue
			}
			if got := (policytest.Naive{Policy: &result}).Can(q); got != (policytest.Naive{Policy: &want}).Can(q) {
				t.Fatalf("%+v: the update says %t", q, got)
			}
		}
	})
}

func TestAMatrixLetsNoTwoRolesMeetThatWereKeptApart(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		project := policytest.Generate().Draw(t, "project")
		file := asMatrix(project)
		for i := range file.Roles {
			file.Roles[i].Grants = file.Roles[i].Grants[rapid.IntRange(0, len(file.Roles[i].Grants)).Draw(t, "cleared"):]
		}
		before, after := policytest.Naive{Policy: project}, policytest.Naive{Policy: update(t, project, file, rbac.UpdateOptions{Imported: true}).Policy()}
		if slices.ContainsFunc(project.Constraints, func(c rbac.Constraint) bool { return c.Max != 1 }) {
			return
		}
		for _, kind := range []rbac.ConstraintKind{rbac.Static, rbac.Dynamic} {
			for a := range project.Names(rbac.PartRole) {
				for b := range project.Names(rbac.PartRole) {
					if !before.Breaks(kind, a) && !before.Breaks(kind, b) && before.Breaks(kind, a, b) != after.Breaks(kind, a, b) {
						t.Fatalf("%s and %s were apart: %t, and are: %t", a, b, before.Breaks(kind, a, b), after.Breaks(kind, a, b))
					}
				}
			}
		}
	})
}

func TestAnUpdateFromThePolicyItselfChangesNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := rapid.OneOf(policytest.GenerateWide(), policytest.GenerateWithRequirements()).Draw(t, "policy")
		u := update(t, p, p, rbac.UpdateOptions{})
		if told := inLines(u.Dropped, u.Changed, u.Broken); told != "" || dump(u.Policy()) != dump(p) {
			t.Fatalf("%s%s", told, dump(u.Policy()))
		}
	})
}

func TestWhatAnUpdateKeeps(t *testing.T) {
	project := policytest.Finance()
	project.Description, project.Roles[4].Description = "Ours", "Checks the books"
	project.Layout = map[string]rbac.Point{"auditor": {X: 1, Y: 2}}
	project.Sessions = [][]string{{"finance-staff", "auditor"}}
	project.Requirements = []rbac.Requirement{{Kind: rbac.Only, Access: rbac.Access{Object: "budget", Right: "approve"}, Users: []string{"anna", "gleb"}}}
	newer := func(edits ...rbac.Edit) *rbac.Policy {
		file := policytest.Finance()
		file.Name, file.Constraints, file.Assertions = "", nil, nil
		return apply(t, file, edits...)
	}
	remove := func(part rbac.Part, name string) rbac.Edit {
		return rbac.Edit{Op: rbac.OpRemove, Part: part, Name: name}
	}
	revoke := rbac.Edit{Op: rbac.OpGrant, Name: "chief-accountant", Object: "ledger", Right: "write"}
	staff := &rbac.Policy{Hierarchy: rbac.Flat, Roles: []rbac.Role{{Name: "auditor"}, {Name: "intern"}}, Users: []rbac.User{{Name: "anna", Roles: []string{"auditor", "intern"}}}}
	realm := asMatrix(project)
	realm.Groups = []rbac.Group{{Name: "books", Roles: []string{"auditor"}}}

	for name, c := range map[string]struct {
		project, file                  *rbac.Policy
		options                        rbac.UpdateOptions
		kept, dropped, changed, broken string
		// changes are those of the users.
		changes string
	}{
		"a constraint that the file breaks": {
			file: newer(rbac.Edit{Op: rbac.OpAssign, Name: "boris", To: "auditor", On: true}),
			kept: "at most 1 of: accountant, auditor", broken: "“boris” has accountant, auditor", changes: "+boris read audit-log, +boris write audit-log",
		},
		"a role that is gone": {
			file: newer(remove(rbac.PartRole, "auditor")), changed: "Roles removed (1): auditor",
			dropped: "accountant, auditor. It is dropped, since the file has no “auditor”",
			changes: "-vera read ledger, -vera read invoices, -vera read audit-log, -vera write audit-log",
		},
		"a user in the place of another": {
			file: newer(rbac.Edit{Op: rbac.OpRename, Part: rbac.PartUser, Name: "gleb", To: "dina"}), changed: "Users added (1): dina",
			dropped: "narrowed, since the file has no “gleb”, and becomes the assertion that only anna may",
			changes: "+dina read handbook, +dina read phone-list, -gleb read handbook, -gleb read phone-list",
		},
		"an object that is gone": {
			file: newer(remove(rbac.PartObject, "payroll-run")), kept: "the object “payroll-run”", broken: "payroll-run", changes: "-anna call payroll-run",
		},
		"a constraint of the file's own": {
			file:    newer(rbac.Edit{Op: rbac.OpConstraint, On: true, Constraint: &rbac.Constraint{Kind: rbac.Static, Roles: []string{"auditor", "accountant"}}}),
			dropped: "The file replaces it with the constraint that a user may have at most 0", broken: "“vera”",
		},
		"a matrix": {file: asMatrix(project), options: rbac.UpdateOptions{Imported: true}, kept: "4 links of inheritance"},
		"a matrix that an heir has less in": {
			file: apply(t, asMatrix(project), revoke), options: rbac.UpdateOptions{Imported: true},
			kept: "the users and their roles", dropped: "“chief-accountant” no longer inherits “accountant”", changes: "-anna write ledger",
		},
		"a matrix that a parent has less in": {
			file: apply(t, asMatrix(project), rbac.Edit{Op: rbac.OpGrant, Name: "accountant", Object: "ledger", Right: "write"}), options: rbac.UpdateOptions{Imported: true},
			dropped: "does not give it “write” on “ledger”\n“chief-accountant” inherited “write” on “ledger” from a role that loses it", changes: "-boris write ledger",
		},
		"a link that the file takes away": {
			file:    newer(rbac.Edit{Op: rbac.OpInherit, Name: "chief-accountant", To: "accountant"}, rbac.Edit{Op: rbac.OpAssign, Name: "anna", To: "accountant", On: true}),
			dropped: "stop inheriting it: chief-accountant",
		},
		"a list of who has which role": {
			project: apply(t, project, remove(rbac.PartUser, "boris"), remove(rbac.PartUser, "vera"), remove(rbac.PartUser, "gleb")),
			file:    staff, options: rbac.UpdateOptions{Imported: true}, kept: "the roles and their permissions", changed: "Roles added (1): intern", broken: "payroll-run",
			changes: "-anna read budget, -anna write budget, -anna approve budget, -anna write ledger, -anna write invoices, +anna read audit-log, +anna write audit-log, -anna call payroll-run",
		},
		"groups without their users": {
			project: apply(t, project, rbac.Edit{Op: rbac.OpAdd, Part: rbac.PartGroup, Name: "books"}, rbac.Edit{Op: rbac.OpJoin, Name: "gleb", To: "books", On: true}),
			file:    realm, options: rbac.UpdateOptions{Imported: true}, kept: "the users",
			changes: "+gleb read ledger, +gleb read invoices, +gleb read audit-log, +gleb write audit-log",
		},
		"roles that were found anew": {
			file:    apply(t, newer(rbac.Edit{Op: rbac.OpSetHierarchy, To: string(rbac.Covering)}), rbac.Edit{Op: rbac.OpGrant, Name: "auditor", Object: "budget", Right: "read", On: true}),
			options: rbac.UpdateOptions{Imported: true}, dropped: "Check the rules that name them: auditor\n",
		},
		"links in a flat project": {
			project: asMatrix(project), file: apply(t, newer(), remove(rbac.PartUser, "anna"), remove(rbac.PartUser, "boris"), remove(rbac.PartUser, "vera")),
			options: rbac.UpdateOptions{Imported: true}, changed: "becomes “Top-down” in place of “Flat”", changes: "+gleb read handbook, +gleb read phone-list",
		},
	} {
		t.Run(name, func(t *testing.T) {
			if c.project == nil {
				c.project = project
			}
			u := update(t, c.project, c.file, c.options)
			for got, want := range map[string]string{"kept: " + inLines(u.Kept): c.kept, "dropped: " + inLines(u.Dropped): c.dropped, "changed: " + inLines(u.Changed): c.changed, "broken: " + inLines(u.Broken): c.broken} {
				if !strings.Contains(got, want) {
					t.Errorf("%s lacks %q", got, want)
				}
			}
			if c.dropped == "" && len(u.Dropped) > 0 || c.broken == "" && len(u.Broken) > 0 {
				t.Errorf("unexpected:\n%s", inLines(u.Dropped, u.Broken))
			}
			var changes []string
			for change := range rbac.DiffUsers(evaluate(t, c.project), u.Evaluator) {
				changes = append(changes, fmt.Sprint(map[bool]string{true: "+", false: "-"}[change.Gained], change.Subject, " ", change.Right, " ", change.Object))
			}
			if got := strings.Join(changes, ", "); got != c.changes {
				t.Errorf("the changes are %s", got)
			}
		})
	}

	p := update(t, project, asMatrix(project), rbac.UpdateOptions{Imported: true}).Policy()
	got := fmt.Sprint(p.Name, p.Description, p.Hierarchy, p.Rights, p.Objects, p.Permissions, p.Roles[2], p.Roles[4].Description, p.Layout, p.Sessions, p.Users)
	if o := project; got != fmt.Sprint(o.Name, o.Description, o.Hierarchy, o.Rights, o.Objects, o.Permissions, o.Roles[2], o.Roles[4].Description, o.Layout, o.Sessions, o.Users) {
		t.Errorf("its own matrix leaves of the project: %s", got)
	}
}

func TestALinkIsNotKeptToARoleThatHasMoreByANamedPermission(t *testing.T) {
	project := &rbac.Policy{Objects: []rbac.Object{{Name: "till"}}, Roles: []rbac.Role{{Name: "clerk", Grants: on("till", "read")}, {Name: "head", Inherits: []string{"clerk"}}}}
	file := asMatrix(project)
	file.Permissions, file.Roles[0].Permissions = []rbac.Permission{{Name: "cash", Grants: on("till", "write")}}, []string{"cash"}
	if update(t, project, file, rbac.UpdateOptions{Imported: true}).Allows(rbac.Question{Role: "head", Right: "write", Object: "till"}) {
		t.Error("head has what the file gives to clerk alone")
	}
}
