package rbac_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/testkit/policytest"
)

func drawRoles(t *rapid.T, p *rbac.Policy, least, most int) []string {
	if len(p.Roles) < least {
		t.Skip("too few roles")
	}
	roles := rapid.Permutation(slices.Collect(p.Names(rbac.PartRole))).Draw(t, "roles")
	return roles[:rapid.IntRange(least, min(most, len(roles))).Draw(t, "count")]
}

func subsets(names []string) (all [][]string) {
	for bits := range 1 << len(names) {
		var subset []string
		for i, name := range names {
			if bits>>i&1 == 1 {
				subset = append(subset, name)
			}
		}
		all = append(all, subset)
	}
	return all
}

// keepsConstraints checks that each set of roles that broke a constraint still does, once some are swapped for one.
func keepsConstraints(t *rapid.T, before, after *rbac.Policy, swapped []string, by string) {
	for _, set := range subsets(slices.Collect(before.Names(rbac.PartRole))) {
		now := slices.Clone(set)
		for i, name := range set {
			if slices.Contains(swapped, name) {
				now[i] = by
			}
		}
		for _, kind := range []rbac.ConstraintKind{rbac.Static, rbac.Dynamic} {
			if (policytest.Naive{Policy: before}).Breaks(kind, set...) && !(policytest.Naive{Policy: after}).Breaks(kind, now...) {
				t.Fatalf("%v broke a %s constraint, and %v does not", set, kind, now)
			}
		}
	}
}

func keepsAccess(t *rapid.T, before, after *rbac.Policy) {
	for name := range before.Names(rbac.PartRole) {
		wantSet(t, name, slices.Collect(maps.Keys(policytest.Naive{Policy: after}.Holds(name))), policytest.Naive{Policy: before}.Holds(name))
	}
	for _, name := range append(before.UsersAndGroups(), "user11") {
		wantSet(t, name, slices.Collect(maps.Keys(policytest.Naive{Policy: after}.Allowed(name))), policytest.Naive{Policy: before}.Allowed(name))
	}
}

func refusedAs(t *rapid.T, p *rbac.Policy, edit rbac.Edit, codes ...string) bool {
	_, err := rbac.Apply(p, edit)
	if err != nil && !slices.Contains(codes, diag.From(err)[0].Code) {
		t.Fatalf("%+v: %v", edit, err)
	}
	return err != nil
}

func TestADuplicateHoldsTheSameAndIsBoundTheSame(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := policytest.GenerateWithRequirements().Draw(t, "policy")
		origin := drawRoles(t, p, 1, 1)
		duplicate := rbac.Edit{Op: rbac.OpDuplicate, Name: origin[0], To: "twin"}
		after := apply(t, p, duplicate)
		wantSet(t, "twin", evaluate(t, after).Holds("twin"), policytest.Naive{Policy: p}.Holds(origin...))
		keepsAccess(t, p, after)
		keepsConstraints(t, p, after, origin, "twin")

		object := p.Objects[0].Name
		changed := apply(t, p, grant(origin[0], "read", object), duplicate, off(grant(origin[0], "read", object)))
		if !(policytest.Naive{Policy: changed}).Can(rbac.Question{Role: "twin", Right: "read", Object: object}) {
			t.Fatalf("an edit of the origin reached its copy")
		}
	})
}

func TestAMergedRoleStandsForItsPartsAndWeakensNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := policytest.GenerateWithRequirements().Draw(t, "policy")
		roles := drawRoles(t, p, 2, 3)
		merge := rbac.Edit{Op: rbac.OpMerge, Name: roles[0], Roles: roles[1:], To: "merged"}
		if refusedAs(t, p, merge, "merge-cycle", "merge-constraint", "merge-assertion") {
			return
		}
		after := apply(t, p, merge)
		before, now := policytest.Naive{Policy: p}, policytest.Naive{Policy: after}
		widened := func(closure map[string]bool) map[rbac.Access]bool {
			had := slices.Collect(maps.Keys(closure))
			if slices.ContainsFunc(roles, func(role string) bool { return closure[role] }) {
				had = append(had, roles...)
			}
			return before.Holds(had...)
		}
		for name := range after.Names(rbac.PartRole) {
			closure := before.Closure(strings.Replace(name, "merged", roles[0], 1))
			wantSet(t, name, slices.Collect(maps.Keys(now.Holds(name))), widened(closure))
		}
		for _, name := range p.UsersAndGroups() {
			wantSet(t, name, slices.Collect(maps.Keys(now.Holds(slices.Collect(maps.Keys(now.Authorised(name)))...))), widened(before.Authorised(name)))
		}
		keepsConstraints(t, p, after, roles, "merged")
		if len(after.Roles) != len(p.Roles)-len(roles)+1 {
			t.Fatalf("%v are left of %v", after.Roles, p.Roles)
		}
	})
}

func TestANewParentHoldsWhatIsSharedAndChangesNoAccess(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := policytest.GenerateWithRequirements().Draw(t, "policy")
		roles := drawRoles(t, p, 2, 3)
		extract := rbac.Edit{Op: rbac.OpExtract, Name: "base", Roles: roles, On: true}
		if refusedAs(t, p, extract, "nothing-shared", "unusable-role") {
			return
		}
		after := apply(t, p, extract)
		keepsAccess(t, p, after)
		keepsConstraints(t, p, after, nil, "")
		shared := policytest.Naive{Policy: p}.Holds(roles[0])
		for _, name := range roles {
			holds := policytest.Naive{Policy: p}.Holds(name)
			maps.DeleteFunc(shared, func(a rbac.Access, _ bool) bool { return !holds[a] })
			if !(policytest.Naive{Policy: after}).Closure(name)["base"] {
				t.Fatalf("%s does not inherit the new parent", name)
			}
		}
		if !p.Wildcards.CoverAccess() {
			wantSet(t, "base", evaluate(t, after).Holds("base"), shared)
		}
	})
}

func TestACopiedRowGivesWhatItsSourceHolds(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := policytest.GenerateWide().Draw(t, "policy")
		roles, adds := drawRoles(t, p, 2, 2), rapid.Bool().Draw(t, "adds")
		after := apply(t, p, rbac.Edit{Op: rbac.OpCopyRow, Name: roles[0], To: roles[1], On: adds})
		sources := append([]string{roles[0]}, role(p, roles[1]).Inherits...)
		if adds {
			sources = roles
		}
		wantSet(t, roles[1], policytest.Naive{Policy: after}.Grants(roles[1]), setOf(policytest.Naive{Policy: p}.Grants(sources...)))
	})
}

func TestAMergeCarriesTheRulesAndTheLayout(t *testing.T) {
	p := policytest.Clinic()
	p.Layout = map[string]rbac.Point{"doctor": {X: 8}}
	p.Assertions = []rbac.Assertion{{Question: rbac.Question{Role: "doctor", Right: "read", Object: "stock"}}, {Question: rbac.Question{Role: "nurse", Right: "read", Object: "stock"}}}
	p.Requirements = []rbac.Requirement{only(may("read", "chart"), nil, "doctor", "nurse")}
	after := apply(t, p, rbac.Edit{Op: rbac.OpMerge, Name: "nurse", Roles: []string{"doctor"}})
	got := dump([]any{after.Layout, after.Sessions, after.Constraints[0].Roles, after.Assertions, after.Requirements[0].Roles})
	if want := `[{"nurse":{"x":8,"y":0}},[["nurse"]],["nurse","pharmacist"],[{"role":"nurse","right":"read","object":"stock","can":false}],["nurse"]]`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestAJobThatWouldDoHarmIsRefusedWithItsCause(t *testing.T) {
	merge := func(roles ...string) rbac.Edit { return rbac.Edit{Op: rbac.OpMerge, Name: roles[0], Roles: roles[1:]} }
	extract := func(roles ...string) rbac.Edit { return rbac.Edit{Op: rbac.OpExtract, Name: "base", Roles: roles} }
	for want, edits := range map[string][]rbac.Edit{
		"by accountant → finance-staff → employee: merge finance-staff too": {merge("employee", "accountant")},
		"would escape the constraint that a user may have at most 1":        {merge("accountant", "auditor")},
		"would bring chief-accountant → accountant, auditor":                {merge("chief-accountant", "auditor")},
		"would then admit accountant too":                                   {require(only(may("approve", "budget"), nil, "chief-accountant")), merge("accountant", "chief-accountant")},
		"at least two different roles":                                      {merge("auditor", "auditor")},
		"share only what they already inherit from “employee”":              {extract("finance-staff", "auditor")},
		"“accountant” is already what these roles share":                    {extract("accountant", "chief-accountant")},
		"change it to “Covering”":                                           {{Op: rbac.OpSetHierarchy, To: "leaf"}, extract("accountant", "auditor")},
		"change it to “Top-down”":                                           {{Op: rbac.OpSetHierarchy, To: "flat"}, extract("accountant", "auditor")},
		"“auditor” is already taken":                                        {{Op: rbac.OpDuplicate, Name: "employee", To: "auditor"}},
		"other than “auditor”":                                              {{Op: rbac.OpCopyRow, Name: "auditor", To: "auditor"}},
	} {
		if _, err := rbac.Apply(policytest.Finance(), edits...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
