package rbac_test

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"rolewright/domain/rbac"
	"rolewright/domain/wildcard"
	"rolewright/internal/testkit/policytest"
)

func may(right, object string) rbac.Access { return rbac.Access{Object: object, Right: right} }

func require(r rbac.Requirement) rbac.Edit {
	return rbac.Edit{Op: rbac.OpRequirement, Requirement: &r, On: true}
}

func only(a rbac.Access, users []string, roles ...string) rbac.Requirement {
	return rbac.Requirement{Kind: rbac.Only, Access: a, Users: users, Roles: roles}
}

func neverBoth(a, b rbac.Access) rbac.Requirement {
	return rbac.Requirement{Kind: rbac.NeverBoth, Access: a, Other: b}
}

func isPattern(name string) bool { return strings.ContainsAny(name, "*^$") }

func TestViolationsAreThoseOfTheNaiveEvaluator(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := policytest.GenerateWithRequirements().Draw(t, "policy")
		e, naive := evaluate(t, p), policytest.Naive{Policy: p}
		for i, r := range p.Requirements {
			violations, count := e.Violations(r, 100)
			named := map[string]bool{}
			for _, v := range violations {
				named[v.User] = true
				for _, route := range v.Routes {
					if !naive.Can(rbac.Question{Role: route.Roles[0], Right: route.Grant.Right, Object: route.Grant.Object}) {
						t.Fatalf("%s: the route %v is none", r.Text(), route)
					}
				}
			}
			if holds := e.Outcomes()[len(p.Assertions)+i].Holds; count != len(violations) || holds != (count == 0) {
				t.Fatalf("%s: holds is %v with %d of %d violations", r.Text(), holds, len(violations), count)
			}
			// A pattern may also meet a grant in names that are not listed, which the naive evaluator does not try.
			exact := !slices.ContainsFunc(r.Accesses(), func(a rbac.Access) bool { return isPattern(a.Object + a.Right) })
			exact = exact && !slices.Contains([]wildcard.Rule{p.Wildcards.Objects, p.Wildcards.Rights, p.Wildcards.Users}, wildcard.RegexMatch)
			for user := range p.SubjectNames() {
				if want := naive.Violates(r, user); !isPattern(user) && want != named[user] && (want || exact) {
					t.Fatalf("%s: “%s” breaks it: %v, but the violations are %+v", r.Text(), user, want, violations)
				}
			}
			if r.Kind == rbac.Only && count == 0 && naive.Violates(r, "user11") {
				t.Fatalf("%s holds, but an unlisted user breaks it", r.Text())
			}
		}
	})
}

func cluster() *rbac.Policy {
	return &rbac.Policy{
		Wildcards: rbac.Wildcards{Objects: wildcard.Kubernetes, Rights: wildcard.Star, Users: wildcard.KubernetesSubjects},
		Objects:   []rbac.Object{{Name: "*.*"}, {Name: "secrets"}, {Name: "secrets#key@dev"}, {Name: "pods"}, {Name: "pods@dev"}, {Name: "nodes"}},
		Roles: []rbac.Role{
			{Name: "root", Grants: on("*.*", "*")}, {Name: "key-reader", Grants: on("secrets#key@dev", "get")},
			{Name: "runner", Grants: on("pods@dev", "create")}, {Name: "reader", Grants: on("*.*", "get")},
			{Name: "pod-master", Grants: on("pods", "*")},
			{Name: "operator", Grants: slices.Concat(on("pods", "get", "create"), on("nodes", "get"), on("secrets", "get"))},
		},
		Users: []rbac.User{{Name: "user:ann", Roles: []string{"root"}}},
		Groups: []rbac.Group{
			{Name: "group:dev", Roles: []string{"key-reader"}, External: true},
			{Name: "group:system:authenticated", Roles: []string{"runner"}, External: true},
		},
	}
}

func TestFindingsNameWhoBreaksARequirementAndHow(t *testing.T) {
	for _, c := range []struct {
		policy *rbac.Policy
		rbac.Requirement
		want []string
	}{
		{policytest.Finance(), only(may("approve", "budget"), nil, "chief-accountant"), nil},
		{policytest.Finance(), only(may("write", "ledger"), []string{"boris"}), []string{"“anna” has “write” on “ledger” (anna → chief-accountant → accountant)"}},
		{policytest.Finance(), only(may("read", "ledger"), nil, "accountant"), []string{"“vera” has", "the role “auditor” has “read” on “ledger”"}},
		{policytest.Finance(), neverBoth(may("read", "budget"), may("write", "audit-log")), []string{"(vera → finance-staff) and “write” on “audit-log” (vera → auditor)"}},
		// Two sessions are one person.
		{policytest.Clinic(), neverBoth(may("write", "prescription"), may("call", "dispenser")), []string{"“dia” has"}},
		{cluster(), only(may("get", "secrets"), []string{"user:ann"}), []string{"“group:dev” has “get” on “secrets#key@dev”"}},
		{cluster(), only(may("*", "secrets@prod"), nil), []string{"“user:ann” has “*” on “*.*”"}},
		{cluster(), only(may("get", "secrets"), []string{"group:system:authenticated"}), nil},
		{cluster(), neverBoth(may("get", "secrets"), may("create", "pods")), []string{
			"“user:ann” has", "(group:dev → group:system:authenticated → runner)", "whoever got it: operator",
		}},
	} {
		findings := slices.DeleteFunc(evaluate(t, apply(t, c.policy, require(c.Requirement))).Findings(), func(f rbac.Finding) bool { return f.Path[0] != "requirements" })
		if !slices.EqualFunc(findings, c.want, func(f rbac.Finding, want string) bool { return strings.Contains(f.Text.String(), want) }) {
			t.Errorf("%s: got %v, want %q", c.Text(), findings, c.want)
		}
	}
}

func TestARenameKeepsARequirementAndARemovalNeverHidesAViolation(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := policytest.GenerateWithRequirements().Draw(t, "policy")
		part := rapid.SampledFrom([]rbac.Part{rbac.PartRole, rbac.PartUser, rbac.PartGroup, rbac.PartObject, rbac.PartRight}).Draw(t, "part")
		for name := range p.Names(part) {
			renamed := apply(t, p, rename(part, name, "other"))
			if back := apply(t, renamed, rename(part, "other", name)); dump(back.Requirements) != dump(p.Requirements) {
				t.Fatalf("renamed and back, %v became %v", p.Requirements, back.Requirements)
			}
			after := apply(t, p, remove(part, name))
			for _, r := range p.Requirements {
				for user := range after.SubjectNames() {
					violates := func(r rbac.Requirement) bool { return policytest.Naive{Policy: after}.Violates(r, user) }
					if violates(r) && !slices.ContainsFunc(after.Requirements, violates) {
						t.Fatalf("without the %s %s, “%s” escapes %s", part, name, user, r.Text())
					}
				}
			}
		}
	})
}

func TestABadRequirementIsRefused(t *testing.T) {
	ledger := may("read", "ledger")
	for want, r := range map[string]rbac.Requirement{
		"there is no user “ana”":    only(ledger, []string{"ana"}),
		"there is no role “boss”":   only(ledger, nil, "boss"),
		"there is no object “safe”": neverBoth(ledger, may("read", "safe")),
		"there is no right “sign”":  only(may("sign", "ledger"), nil),
		"is named twice":            neverBoth(ledger, ledger),
		"has either “only”":         {Kind: "some", Access: ledger},
	} {
		if _, err := rbac.Apply(policytest.Finance(), require(r)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAChangeThatBreaksARequirementIsKnownAndNeverMergedIn(t *testing.T) {
	base := apply(t, policytest.Finance(), require(neverBoth(may("read", "budget"), may("write", "audit-log"))))
	auditing := apply(t, base, link(rbac.OpAssign, "gleb", "auditor"))
	both := apply(t, auditing, link(rbac.OpAssign, "gleb", "finance-staff"))
	if got := rbac.ImpactOf(evaluate(t, auditing), evaluate(t, both)).Breaches; len(got) != 1 || !got[0].Held || !strings.Contains(got[0].Text.String(), "“gleb” has") {
		t.Errorf("vera broke it before, and gleb does now, but the new breaches are %v", got)
	}
	budgeting := apply(t, base, link(rbac.OpAssign, "gleb", "finance-staff"))
	if _, err := rbac.Rebase(evaluate(t, base), evaluate(t, auditing), evaluate(t, budgeting)); err == nil || !strings.Contains(err.Error(), "break a rule") {
		t.Errorf("the rebase gives %v", err)
	}
}

func TestARoleThatComesToGiveBothIsToldOnce(t *testing.T) {
	base := apply(t, policytest.Finance(), require(neverBoth(may("write", "ledger"), may("write", "audit-log"))), add(rbac.PartRole, "temp"), grant("temp", "write", "ledger"))
	both := apply(t, base, grant("temp", "write", "audit-log"))
	if traps := rbac.ImpactOf(evaluate(t, base), evaluate(t, both)).Traps; len(traps) != 1 || !strings.HasSuffix(traps[0].String(), "whoever got it: temp") {
		t.Errorf("the traps are %v", traps)
	}
	if traps := rbac.ImpactOf(evaluate(t, both), evaluate(t, apply(t, both, grant("temp", "read", "budget")))).Traps; traps != nil {
		t.Errorf("a later edit tells of %v", traps)
	}
}

func TestAGroupThatLosesIsNamedBeforeItsMembers(t *testing.T) {
	p := cluster()
	if lost := rbac.ImpactOf(evaluate(t, p), evaluate(t, apply(t, p, remove(rbac.PartRole, "runner"), remove(rbac.PartRole, "root")))).Users.Lost; lost.First[0].Subject != "group:system:authenticated" || lost.Subjects != 2 {
		t.Errorf("the losses are %+v", lost)
	}
}
