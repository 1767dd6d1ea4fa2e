package formats_test

import (
	"errors"
	"fmt"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/formats"
	"rolewright/internal/formats/policy/tables/layout"
	"rolewright/internal/testkit/policytest"
	"rolewright/internal/testkit/testenv"
)

func drawFacts(t *rapid.T) facts {
	p := policytest.Generate().Draw(t, "policy")
	p.Groups, p.Constraints = nil, nil
	marks := rapid.SampledFrom([][2]string{{"x", ""}, {"yes", "no"}, {"✓", "✗"}, {"1", "0"}, {"ALLOW", "DENY"}, {"O", "-"}, {"да", ""}}).Draw(t, "marks")
	f := facts{Naive: policytest.Naive{Policy: p}, roles: slices.Collect(p.Names(rbac.PartRole)), objects: slices.Collect(p.Names(rbac.PartObject)), yes: marks[0], no: marks[1]}
	for _, role := range f.roles {
		for access := range f.Holds(role) {
			f.rights = append(f.rights, access.Right)
		}
	}
	f.rights = slices.Compact(slices.Sorted(slices.Values(f.rights)))
	if len(f.rights) == 0 {
		t.Skip("nothing is granted")
	}
	return f
}

// wantAccess compares what a subject has, whether it was read as rights on objects or as permissions.
func wantAccess(t *rapid.T, subject string, got []rbac.Access, want map[rbac.Access]bool) {
	var names []string
	for _, access := range got {
		names = append(names, strings.TrimSuffix(access.Object+"."+access.Right, ".use"))
	}
	if !slices.Equal(slices.Sorted(slices.Values(names)), permissionsOf(want)) {
		t.Fatalf("%s has %v, want %v", subject, names, permissionsOf(want))
	}
}

func TestAPolicyInEachLayoutReadsBackEqual(t *testing.T) {
	for name, write := range roleLayouts {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			f := drawFacts(t)
			grids := write(f)
			if users := drawFrom(t, userLayouts, "users")(f); len(users.rows) > 1 {
				grids = append(grids, users)
			}
			for i, g := range grids {
				grids[i] = g.shuffled(t)
			}
			t.Logf("%q", joined(grids, grid.csv))
			files := drawFrom(t, containers, "as")(t, grids)
			got := read(t, texts(files...))
			for _, role := range f.roles {
				wantAccess(t, role, got.Holds(role), f.Holds(role))
			}
			for _, user := range f.Policy.Users {
				wantAccess(t, user.Name, got.Allowed(user.Name), f.Allowed(user.Name))
			}
			if again := readWith(t, texts(files...), formats.Options{Layout: got.Layout}); !reflect.DeepEqual(again.Result.Policy, got.Result.Policy) {
				t.Fatalf("the saved layout gives another policy:\n%s", got.Layout)
			}
		}))
	}
}

func TestEachUserWithTheirPermissionsReadsBackEqual(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f, text := drawFacts(t), rapid.SampledFrom(list("user\tpermissions\n", "# users and their permissions\n")).Draw(t, "header")
		for _, user := range f.Policy.Users {
			text += strings.Join(append(list(user.Name), rapid.Permutation(permissionsOf(f.Allowed(user.Name))).Draw(t, "order")...), "\t") + "\n"
		}
		got := read(t, texts(text+"u1\tp1\tp2\nu2\tp1\tp2\tp3\tp4\nu3\tp1\n"))
		for _, user := range f.Policy.Users {
			wantAccess(t, user.Name, got.Allowed(user.Name), f.Allowed(user.Name))
		}
	})
}

func TestASavedLayoutSurvivesTheNextVersion(t *testing.T) {
	const saved = `table-layout: 1
tables:
  - name: old.csv
    header: [skip, role]
    columns: {Zone: object, Thing: object, north: marks, Checked: skip}
    values: {a: [read], b: [read, write], x: no}`
	const layoutOnly = "north|z/t|read"
	with := formats.Options{Layout: saved}
	runImportCases(t, []importCase{
		{name: "the same", options: with, files: list("Review\nZone,Thing,north,Checked\nz,t,a,yes\nz,u,X,yes"), roles: layoutOnly},
		{name: "among the files", files: list(saved, "Zone,Thing,north,Checked\nz,t,a,yes"), roles: layoutOnly},
		{name: "moved columns and another title", options: with, files: list("Review\nof May\nchecked,north,Thing,Zone\nyes,a,t,z"), roles: layoutOnly},
		{name: "a new role", options: with, files: list("Zone,Thing,north,Manager,Checked\nz,t,a,a,yes"), roles: layoutOnly + "; Manager|z/t|read", warnings: list("“Manager” is not in the layout")},
		{name: "a new value that is plain", options: with, files: list("Zone,Thing,north,Checked\nz,t,read,yes"), roles: layoutOnly, warnings: list("“read” is not in the layout")},
		{name: "a new value that is not", options: with, files: list("Zone,Thing,north,Checked\nz,t,a,\nz,u,q,"), roles: layoutOnly, warnings: list("“q”…grants nothing")},
		{name: "new notes", options: with, files: list("Zone,Thing,north,Checked,Notes\nz,t,a,yes,ask"), roles: layoutOnly, warnings: list("“Notes”")},

		{name: "a new column", options: with, files: list("Zone,Thing,north,Checked,Until\nz,t,a,yes,May"), refusal: list("“Until” is not in the layout")},
		{name: "a renamed column that was left out", options: with, files: list("Zone,Thing,north,Reviewed\nz,t,a,yes"), refusal: list("“Reviewed” is not in the layout")},
		{name: "a name that is gone", options: with, files: list("Thing,north,Checked\nt,a,yes"), refusal: list("the layout has the column “Zone”")},
		{name: "another table", options: with, files: list(shopGrants), refusal: list("this table is not in the layout")},
		{name: "a mistake in it", options: formats.Options{Layout: strings.Replace(saved, "marks", "mark", 1)}, files: list(shopGrants), refusal: list("layout:5:…“mark” is not one of")},
	})
}

// Whatever is corrected, the reader gives diagnostics or a policy, and the layout that it prints gives that policy again.
func TestAnyCorrectionsGiveALayoutThatCanBeSaved(t *testing.T) {
	inputs := list(viewOrders+"edit orders,own,x", shopGrants, "a b\nc d e\nf", ",A,,B,\nObject,read,write,read,write\no,x,,,x", "Title\nrole,permissions\na,\"b, c\"", "Role,a,b\nA,R,RW\n,x,")
	parts := []layout.Part{layout.PartUse, layout.PartRolesAs, layout.PartRest, layout.PartSeparator, layout.PartObject, layout.PartRole, layout.PartNested, layout.PartSections, layout.PartFill, layout.PartConfirm, layout.PartValue("x")}
	for i := range 5 {
		parts = append(parts, layout.PartRow(i), layout.PartColumn(i))
	}
	answers := list("true", "false", layout.Data, layout.AsRows, layout.AsColumns, "yes", "rights:a, b", "titles", "")
	for _, kind := range layout.ColumnKinds {
		answers = append(answers, string(kind))
	}
	rapid.Check(t, func(t *rapid.T) {
		files, options := texts(rapid.SampledFrom(inputs).Draw(t, "input")), formats.Options{Tentative: true}
		for range rapid.IntRange(1, 12).Draw(t, "count") {
			options.Corrections = append(options.Corrections, layout.Correction{Part: rapid.SampledFrom(parts).Draw(t, "part"), To: rapid.SampledFrom(answers).Draw(t, "to")})
		}
		got, err := formats.Read(files, options)
		if refused, ok := errors.AsType[*formats.TableError](err); ok && diag.From(err) != nil {
			_, err = formats.Read(files, formats.Options{Layout: refused.Result.Layout, Corrections: options.Corrections[1:]})
			if err != nil && diag.From(err) == nil {
				t.Fatal(err)
			}
			return
		}
		if err != nil {
			t.Fatal(err)
		}
		if len(got.Policy.Roles)+len(got.Policy.Users) == 0 {
			t.Skip("nothing is left to read")
		}
		again := readWith(t, files, formats.Options{Layout: got.Layout})
		if a, b := fmt.Sprint(got.Policy.Roles, got.Policy.Users), fmt.Sprint(again.Result.Policy.Roles, again.Result.Policy.Users); a != b {
			t.Fatalf("%s\ngave %s, and then %s", got.Layout, a, b)
		}
	})
}

func TestTheManualsLayoutReadsItsTable(t *testing.T) {
	var files []string
	for _, block := range regexp.MustCompile("(?s)```(?:yaml|csv)\n(.*?)```").FindAllStringSubmatch(textOf(t, filepath.Join(testenv.Root(), "docs", "tables.md")), -1) {
		files = append(files, block[1])
	}
	runImportCases(t, []importCase{
		{name: "with it", files: files, roles: "north|orders|read; south|orders|read; south|orders|write; south|stock|read"},
		{name: "in a zip", files: list(zipped(t, "shop.csv", files[0], "layout.yaml", files[1])), roles: "north|orders|read; south|orders|read; south|orders|write; south|stock|read"},
	})
}
