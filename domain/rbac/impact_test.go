package rbac_test

import (
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"rolewright/domain/rbac"
	"rolewright/internal/testkit/policytest"
	"rolewright/internal/testkit/testenv"
)

// drawChange draws a few edits that p accepts.
func drawChange(t *rapid.T, p *rbac.Policy, most int, keep func(rbac.Edit) bool) (after *rbac.Policy, edits []rbac.Edit) {
	wanted := rapid.IntRange(1, most).Draw(t, "edits")
	for tries := 0; len(edits) < wanted && tries < 20; tries++ {
		edit := drawEdit(t, p)
		if next, err := rbac.Apply(p, edit); err == nil && keep(edit) && dump(next) != dump(p) {
			p, edits = next, append(edits, edit)
		}
	}
	return p, edits
}

func anyEdit(rbac.Edit) bool { return true }

// tallied is the subjects and the accesses that are gained, and then those that are lost.
func tallied(changes []rbac.Change) [4]int {
	subjects, accesses := map[bool]map[string]bool{true: {}, false: {}}, map[bool]int{}
	for _, c := range changes {
		subjects[c.Gained][c.Subject] = true
		accesses[c.Gained]++
	}
	return [4]int{len(subjects[true]), accesses[true], len(subjects[false]), accesses[false]}
}

func figuresOf(b rbac.Balance) [4]int {
	return [4]int{b.Gained.Subjects, b.Gained.Accesses, b.Lost.Subjects, b.Lost.Accesses}
}

func naiveChanges(before, after *rbac.Policy) (changes []rbac.Change) {
	for name := range setOf(slices.AppendSeq(slices.Collect(before.SubjectNames()), after.SubjectNames())) {
		allowed := map[bool]map[rbac.Access]bool{false: policytest.Naive{Policy: before}.Allowed(name), true: policytest.Naive{Policy: after}.Allowed(name)}
		for gained, accesses := range allowed {
			for a := range accesses {
				if !allowed[!gained][a] {
					changes = append(changes, rbac.Change{Subject: name, Access: a, Gained: gained})
				}
			}
		}
	}
	return changes
}

// naiveBreaches counts the users and session sets that have too many roles of a constraint, not all of which they had,
// and the assertions that begin to fail.
func naiveBreaches(before, after *rbac.Policy) (count int) {
	old, now := policytest.Naive{Policy: before}, policytest.Naive{Policy: after}
	sameSet := func(a []string) func([]string) bool {
		return func(b []string) bool { return dump(setOf(a)) == dump(setOf(b)) }
	}
	for _, c := range after.Constraints {
		known := slices.ContainsFunc(before.Constraints, func(o rbac.Constraint) bool { return o.Kind == c.Kind && o.Max == c.Max && sameSet(c.Roles)(o.Roles) })
		check := func(existed bool, had, has map[string]bool) {
			met := slices.DeleteFunc(slices.Clone(c.Roles), func(role string) bool { return !has[role] })
			if len(met) > c.Max && (!known || !existed || slices.ContainsFunc(met, func(role string) bool { return !had[role] })) {
				count++
			}
		}
		if c.Kind == rbac.Static {
			for name := range after.SubjectNames() {
				check(slices.Contains(slices.Collect(before.SubjectNames()), name), old.Authorised(name), now.Authorised(name))
			}
			continue
		}
		for _, session := range after.Sessions {
			check(slices.ContainsFunc(before.Sessions, sameSet(session)), old.Closure(session...), now.Closure(session...))
		}
	}
	for _, a := range after.Assertions {
		if now.Can(a.Question) != a.Can && (!slices.Contains(before.Assertions, a) || old.Can(a.Question) == a.Can) {
			count++
		}
	}
	return count + newViolators(before, after)
}

// newViolators checks everyone against each requirement, in both policies.
func newViolators(before, after *rbac.Policy) (count int) {
	violators := func(p *rbac.Policy, r rbac.Requirement) map[[2]string]bool {
		e, _ := rbac.NewEvaluator(p)
		all, _ := e.Violations(r, 1000)
		found := map[[2]string]bool{}
		for _, v := range all {
			found[[2]string{v.User, v.Role}] = true
		}
		return found
	}
	for _, r := range after.Requirements {
		var known map[[2]string]bool
		if slices.ContainsFunc(before.Requirements, func(o rbac.Requirement) bool { return stated(o) == stated(r) }) {
			known = violators(before, r)
		}
		for who := range violators(after, r) {
			if !known[who] {
				count++
			}
		}
	}
	return count
}

func stated(r rbac.Requirement) string {
	return fmt.Sprint(r.Kind, r.Accesses(), setOf(r.Users), setOf(r.Roles))
}

func TestImpactEqualsAFullDiff(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		before := policytest.GenerateWithRequirements().Draw(t, "policy")
		after, edits := drawChange(t, before, 3, anyEdit)
		if rapid.Bool().Draw(t, "undone") {
			before, after = after, before
		}
		old, now := evaluate(t, before), evaluate(t, after)
		impact, users := rbac.ImpactOf(old, now), slices.Collect(rbac.DiffUsers(old, now))
		if !before.Wildcards.CoverAccess() && !after.Wildcards.CoverAccess() {
			users = naiveChanges(before, after)
		}
		if got, want := figuresOf(impact.Users), tallied(users); got != want {
			t.Fatalf("%s: the users' figures are %v, want %v", dump(edits), got, want)
		}
		if got, want := figuresOf(impact.Roles), tallied(slices.Collect(rbac.DiffRoles(old, now))); len(users) == 0 && got != want {
			t.Fatalf("%s: the roles' figures are %v, want %v", dump(edits), got, want)
		}
		for _, shift := range impact.Users.Lost.First {
			if !slices.Contains(users, rbac.Change{Subject: shift.Subject, Access: shift.First[0]}) {
				t.Fatalf("%s: %v is not lost", dump(edits), shift)
			}
		}
		if want := naiveBreaches(before, after); impact.Broken != want {
			t.Fatalf("%s breaks %v, want %d", dump(edits), impact.Breaches, want)
		}
	})
}

func TestARenameIsNoGainOrLoss(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		before := policytest.GenerateWide().Draw(t, "policy")
		after, edits := drawChange(t, before, 1, func(e rbac.Edit) bool { return e.Op == rbac.OpRename })
		old, now := evaluate(t, before), evaluate(t, after)
		renames := rbac.Renames(old, now, edits...)
		renamed, err := old.Renamed(renames)
		if err != nil {
			t.Fatal(err)
		}
		if impact := rbac.ImpactOf(renamed, now); before.Wildcards == (rbac.Wildcards{}) && (!impact.Users.IsZero() || !impact.Roles.IsZero()) {
			t.Fatalf("%s does %+v", dump(edits), impact)
		}
		// Under wildcards a new name may change answers, and then it must not pass for a rename.
		for _, e := range renames {
			for name := range before.SubjectNames() {
				to := name
				if name == e.Name && (e.Part == rbac.PartUser || e.Part == rbac.PartGroup) {
					to = e.To
				}
				if had, has := (policytest.Naive{Policy: before}).Allowed(name), (policytest.Naive{Policy: after}).Allowed(to); len(had) != len(has) {
					t.Fatalf("%s takes %s from %v to %v", dump(e), name, had, has)
				}
			}
		}
	})
}

func TestAnotherRightOrUserInTheSamePlaceIsNoRename(t *testing.T) {
	policy := func(right, user string, roles ...string) *rbac.Evaluator {
		return evaluate(t, &rbac.Policy{
			Objects: []rbac.Object{{Name: "till"}}, Roles: []rbac.Role{{Name: "clerk", Grants: on("till", right)}}, Users: []rbac.User{{Name: user, Roles: roles}},
		})
	}
	for _, now := range []*rbac.Evaluator{policy("write", "ann", "clerk"), policy("read", "bob", "clerk")} {
		if renames := rbac.Renames(policy("read", "ann", "clerk"), now); len(renames) > 0 {
			t.Errorf("the renames are %+v", renames)
		}
	}
}

func TestCountingStopsAtItsBudget(t *testing.T) {
	testenv.Slow(t)
	// Each user has a role of their own, so that no two are compared at once.
	p := policytest.Workload(3_000, 0)
	all := rbac.Role{Name: "all"}
	for _, object := range p.Objects {
		all.Grants = append(all.Grants, rbac.Grant{Object: object.Name, Rights: []string{"a", "b", "c", "d", "e"}})
	}
	for _, role := range p.Roles {
		p.Users = append(p.Users, rbac.User{Name: role.Name, Roles: []string{role.Name, "all"}})
	}
	p.Roles = append(p.Roles, all)
	got := rbac.ImpactOf(evaluate(t, p), evaluate(t, apply(t, p, remove(rbac.PartRole, "all")))).Users
	if lost := got.Lost; !got.Partial || lost.Subjects == 0 || lost.Subjects >= 3_000 || lost.Accesses != lost.Subjects*1_500 || got.Gained.Subjects > 0 {
		t.Errorf("the balance is %+v", got)
	}
}

func TestTheForecastEqualsMakingEachAssignment(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := policytest.GenerateWide().Draw(t, "policy")
		p = apply(t, p, limit(rbac.Static, min(1, len(p.Roles)-1), slices.Collect(p.Names(rbac.PartRole))[:min(3, len(p.Roles))]...))
		p.Assertions = nil
		forecast := evaluate(t, p).Forecast()
		for _, name := range p.UsersAndGroups() {
			for part, op := range map[rbac.Part]rbac.Op{rbac.PartRole: rbac.OpAssign, rbac.PartGroup: rbac.OpJoin} {
				for to := range p.Names(part) {
					after, err := rbac.Apply(p, link(op, name, to))
					if _, breaks := forecast.Of(name).WouldBreak(part, to); err == nil && breaks != (naiveBreaches(p, after) > 0) {
						t.Fatalf("%s %s %s: the forecast is %v", op, name, to, breaks)
					}
				}
			}
		}
	})
}

func BenchmarkImpact(b *testing.B) {
	for _, roles := range []int{1_000, 10_000} {
		p := apply(b, policytest.Workload(roles, 10*roles), limit(rbac.Static, 1, "group0", "group1"))
		p.Requirements = []rbac.Requirement{{Kind: rbac.NeverBoth, Access: rbac.Access{Object: "data1", Right: "read"}, Other: rbac.Access{Object: "data2", Right: "read"}}}
		for name, edit := range map[string]rbac.Edit{
			"a cell": grant("group0", "write", "data0"), "an assignment": link(rbac.OpAssign, "user0", "group1"), "everybody": remove(rbac.PartRight, "read"),
		} {
			old, now := evaluate(b, p), evaluate(b, apply(b, p, edit))
			b.Run(fmt.Sprint(name, "/", roles), func(b *testing.B) {
				for b.Loop() {
					rbac.Renames(old, now)
					rbac.ImpactOf(old, now)
				}
			})
		}
	}
}
