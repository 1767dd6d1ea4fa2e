package rbac_test

import (
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"rolewright/domain/rbac"
	"rolewright/internal/testkit/policytest"
)

func TestAComparisonAgreesWithTheNaiveEvaluator(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := policytest.GenerateWide().Draw(t, "policy")
		var parties []rbac.Party
		for name := range p.Names(rbac.PartRole) {
			parties = append(parties, rbac.Party{Role: name})
		}
		for _, name := range p.UsersAndGroups() {
			parties = append(parties, rbac.Party{User: name})
		}
		first, second := rapid.SampledFrom(parties).Draw(t, "first"), rapid.SampledFrom(parties).Draw(t, "second")
		e := evaluate(t, p)
		c, err := e.Compare(first, second)
		if err != nil {
			t.Fatal(err)
		}
		for _, a := range policytest.Accesses(p) {
			if isPattern(a.Object) || !slices.Contains(e.Rights(), a.Right) {
				continue
			}
			can := func(who rbac.Party) bool {
				return policytest.Naive{Policy: p}.Can(rbac.Question{User: who.User, Role: who.Role, Right: a.Right, Object: a.Object})
			}
			in := func(list []rbac.Access) bool {
				holder := rbac.Role{Name: "list"}
				for _, item := range list {
					holder.Grants = append(holder.Grants, on(item.Object, item.Right)...)
				}
				return policytest.Naive{Policy: &rbac.Policy{Wildcards: p.Wildcards, Roles: []rbac.Role{holder}}}.Can(rbac.Question{Role: "list", Right: a.Right, Object: a.Object})
			}
			both := can(first) && can(second)
			// Under regexMatch even a plain name is a pattern, and two patterns that only overlap stay on their sides.
			plain := p.Wildcards.Objects != "regexMatch" && p.Wildcards.Rights != "regexMatch"
			if !plain && both && in(c.OnlyFirst) && in(c.OnlySecond) {
				continue
			}
			if in(c.Both) != both || (in(c.OnlyFirst) || both) != can(first) || (in(c.OnlySecond) || both) != can(second) {
				t.Fatalf("%v: the first can: %v, the second: %v, but %+v", a, can(first), can(second), c)
			}
			if both && plain && (slices.Contains(c.OnlyFirst, a) || slices.Contains(c.OnlySecond, a)) {
				t.Fatalf("both have %v, but %+v", a, c)
			}
		}
	})
}

func TestAComparisonGoesByMeaning(t *testing.T) {
	e := evaluate(t, cluster())
	for roles, want := range map[[2]string]string{
		{"runner", "root"}:       "{[] [{*.* *}] [{pods@dev create}]}",
		{"reader", "pod-master"}: "{[{*.* get}] [{pods *}] [{pods get}]}",
	} {
		if c, err := e.Compare(rbac.Party{Role: roles[0]}, rbac.Party{Role: roles[1]}); err != nil || fmt.Sprint(c) != want {
			t.Errorf("%v: got %v, %v, want %s", roles, c, err, want)
		}
	}
}
