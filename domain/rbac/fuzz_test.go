package rbac_test

import (
	"encoding/json"
	"reflect"
	"slices"
	"testing"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/testkit/policytest"
)

// FuzzEdits takes edits as the editor sends them.
func FuzzEdits(f *testing.F) {
	p := policytest.Finance()
	role, other, user, object := p.Roles[1].Name, p.Roles[2].Name, p.Users[0].Name, p.Objects[0].Name
	both := []string{role, other}
	for _, edits := range [][]rbac.Edit{
		{{Op: rbac.OpAdd, Part: rbac.PartGroup, Name: "g"}, {Op: rbac.OpJoin, Name: user, To: "g", On: true}, {Op: rbac.OpAssign, Name: "g", To: role, On: true}},
		{{Op: rbac.OpRename, Part: rbac.PartRole, Name: role, To: "r"}, {Op: rbac.OpRemove, Part: rbac.PartObject, Name: object}},
		{{Op: rbac.OpGrant, Name: role, Object: object, Right: "write", On: true}, {Op: rbac.OpInherit, Name: role, To: other, On: true}},
		{{Op: rbac.OpSetHierarchy, To: "flat", On: true}, {Op: rbac.OpExtract, Name: "base", Roles: both, On: true, At: &rbac.Point{X: 1}}},
		{{Op: rbac.OpDuplicate, Name: role, To: "copy"}, {Op: rbac.OpMerge, Name: role, Roles: []string{other}}, {Op: rbac.OpCopyRow, Name: role, To: "copy"}},
		{{Op: rbac.OpConstraint, On: true, Constraint: &rbac.Constraint{Kind: rbac.Dynamic, Roles: both, Max: 1}}, {Op: rbac.OpSession, Roles: both}},
		{{Op: rbac.OpAssertion, On: true, Assertion: &rbac.Assertion{Question: rbac.Question{User: user, Right: "read", Object: object}}}},
		{{Op: rbac.OpSetWildcards, Part: rbac.PartObject, To: "glob"}, {Op: rbac.OpSetObject, Name: object, To: "t", Active: true}, {Op: rbac.OpRequirement, Requirement: &rbac.Requirement{}}},
	} {
		text, err := json.Marshal(edits)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(text)
	}
	before := evaluate(f, p)
	f.Fuzz(func(t *testing.T, text []byte) {
		var edits []rbac.Edit
		if json.Unmarshal(text, &edits) != nil {
			return
		}
		after, err := before.Apply(edits...)
		if !reflect.DeepEqual(p, policytest.Finance()) {
			t.Fatal("the edits wrote into the policy before them")
		}
		if err != nil {
			if diag.From(err) == nil {
				t.Fatalf("not a diagnostic: %v", err)
			}
			return
		}
		if fresh := evaluate(t, after.Policy()); after.IndexText() != fresh.IndexText() {
			t.Fatalf("carried over:\n%s\nafresh:\n%s", after.IndexText(), fresh.IndexText())
		}
		rbac.ImpactOf(before, after)
	})
}

// FuzzNeeds reads RIGHT:OBJECT as the command line and the editor do.
func FuzzNeeds(f *testing.F) {
	f.Add("read:ledger, write ledger\n- \"storage.buckets.get\"\r\n[a:b, 'c d']", "get:all", "a:b.c d")
	f.Fuzz(func(t *testing.T, text, right, object string) {
		e, err := rbac.NewEvaluator(&rbac.Policy{Rights: []string{right}, Objects: []rbac.Object{{Name: object}}})
		if err != nil {
			return
		}
		listed := rbac.Access{Object: object, Right: right}
		if got, mistakes := e.ParseNeeds(listed.Need()); !slices.Equal(got, []rbac.Access{listed}) {
			t.Fatalf("%q is read as %q, %v", listed.Need(), got, mistakes)
		}
		needs, _ := e.ParseNeeds(text)
		for i, need := range needs {
			if need.Right == "" || need.Object == "" || rbac.CleanName(need.Object) != need.Object || slices.Index(needs, need) != i {
				t.Fatalf("%q is read as %q", text, needs)
			}
		}
	})
}
