package rbac_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/testkit/policytest"
)

// drawEdit draws an edit that mostly names things that p has.
func drawEdit(t *rapid.T, p *rbac.Policy) rbac.Edit {
	name := func(part rbac.Part) string {
		return rapid.SampledFrom(append(slices.Collect(p.Names(part)), "new")).Draw(t, "name")
	}
	part := rapid.SampledFrom([]rbac.Part{rbac.PartRole, rbac.PartObject, rbac.PartRight, rbac.PartPermission, rbac.PartUser, rbac.PartGroup}).Draw(t, "part")
	fresh := fmt.Sprint("new", rapid.IntRange(0, 3).Draw(t, "number"))
	edits := []rbac.Edit{
		grant(name(rbac.PartRole), name(rbac.PartRight), name(rbac.PartObject)),
		{Op: rbac.OpGrant, Part: rbac.PartPermission, Name: name(rbac.PartPermission), Right: name(rbac.PartRight), Object: name(rbac.PartObject)},
		add(part, fresh), rename(part, name(part), fresh), remove(part, name(part)),
		link(rbac.OpInherit, name(rbac.PartRole), name(rbac.PartRole)),
		link(rbac.OpInclude, name(rbac.PartRole), name(rbac.PartPermission)),
		link(rbac.OpAssign, name(rbac.PartUser), name(rbac.PartRole)),
		link(rbac.OpAssign, name(rbac.PartGroup), name(rbac.PartRole)),
		link(rbac.OpJoin, name(rbac.PartUser), name(rbac.PartGroup)),
		link(rbac.OpJoin, name(rbac.PartGroup), name(rbac.PartGroup)),
		{Op: rbac.OpSetExternal, Name: name(rbac.PartGroup)},
		{Op: rbac.OpSetWildcards, Part: part, To: rapid.SampledFrom([]string{"exact", "star", "regexMatch"}).Draw(t, "rule")},
		{Op: rbac.OpMove, Name: name(rbac.PartRole), At: &rbac.Point{X: 1}},
		{Op: rbac.OpSession, Roles: []string{name(rbac.PartRole)}},
		{Op: rbac.OpSetHierarchy, To: string(rapid.SampledFrom(rbac.Hierarchies()).Draw(t, "kind"))},
		limit(rbac.Dynamic, 1, name(rbac.PartRole), name(rbac.PartRole)),
		{Op: rbac.OpDuplicate, Name: name(rbac.PartRole), To: fresh},
		{Op: rbac.OpMerge, Name: name(rbac.PartRole), Roles: []string{name(rbac.PartRole)}},
		{Op: rbac.OpExtract, Name: fresh, Roles: []string{name(rbac.PartRole), name(rbac.PartRole)}},
		{Op: rbac.OpCopyRow, Name: name(rbac.PartRole), To: name(rbac.PartRole)},
		require(only(may(name(rbac.PartRight), name(rbac.PartObject)), []string{name(rbac.PartUser)}, name(rbac.PartRole))),
	}
	edit := edits[rapid.IntRange(0, len(edits)-1).Draw(t, "edit")]
	edit.On = rapid.Bool().Draw(t, "on")
	return edit
}

// canonical leaves out the order of grants, which depends on when an emptied one is dropped.
func canonical(p *rbac.Policy) string {
	var c rbac.Policy
	_ = json.Unmarshal([]byte(dump(p)), &c)
	byObject := func(a, b rbac.Grant) int { return strings.Compare(a.Object, b.Object) }
	for _, r := range c.Roles {
		slices.SortFunc(r.Grants, byObject)
	}
	for _, permission := range c.Permissions {
		slices.SortFunc(permission.Grants, byObject)
	}
	slices.Sort(c.Rights)
	return strings.NewReplacer("[]", "null", "{}", "null").Replace(dump(c))
}

func TestABatchEqualsItsEditsOneByOneAndNoRevisionChanges(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		first := policytest.GenerateWide().Draw(t, "policy")
		revisions, p := map[*rbac.Policy]string{first: dump(first)}, first
		var accepted []rbac.Edit
		for range 25 {
			edit := drawEdit(t, p)
			next, err := rbac.Apply(p, edit)
			if err != nil && diag.From(err) == nil {
				t.Fatalf("%+v: %v is no diagnostic", edit, err)
			}
			if err == nil {
				revisions[next] = dump(next)
				// A second branch from the same revision must not write into the first.
				_, _ = rbac.Apply(p, drawEdit(t, p))
				p, accepted = next, append(accepted, edit)
			}
		}
		var sent []rbac.Edit
		if err := json.Unmarshal([]byte(dump(accepted)), &sent); err != nil {
			t.Fatal(err)
		}
		if got, want := canonical(apply(t, first, sent...)), canonical(p); got != want {
			t.Fatalf("%+v\nas a batch  %s\none by one %s", accepted, got, want)
		}
		for revision, want := range revisions {
			if dump(revision) != want {
				t.Fatalf("a later edit changed %s", want)
			}
		}
	})
}

func TestAnythingCanBeRemovedAndNobodyGainsARight(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := policytest.GenerateWide().Draw(t, "policy")
		for _, part := range []rbac.Part{rbac.PartRole, rbac.PartUser, rbac.PartGroup, rbac.PartObject, rbac.PartPermission, rbac.PartRight} {
			for name := range p.Names(part) {
				for change := range rbac.DiffRoles(evaluate(t, p), evaluate(t, apply(t, p, remove(part, name)))) {
					other := part == rbac.PartObject && change.Object != name || part == rbac.PartRight && change.Right != name
					if change.Gained || other && !p.Wildcards.CoverAccess() {
						t.Fatalf("removing the %s %s gives %+v", part, name, change)
					}
				}
			}
		}
	})
}

func TestGoingFlatWithACopyKeepsWhatEachRoleHolds(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := policytest.GenerateWide().Draw(t, "policy")
		flat := apply(t, p, rbac.Edit{Op: rbac.OpSetHierarchy, To: "flat", On: true})
		for name := range p.Names(rbac.PartRole) {
			wantSet(t, name, evaluate(t, flat).Holds(name), policytest.Naive{Policy: p}.Holds(name))
		}
	})
}
