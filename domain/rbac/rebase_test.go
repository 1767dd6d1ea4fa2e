package rbac_test

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"rolewright/domain/rbac"
	"rolewright/internal/testkit/policytest"
)

// statements lists all that a policy says, in no order.
func statements(p *rbac.Policy) map[string]bool {
	all := map[string]bool{}
	say := func(words ...any) { all[fmt.Sprintln(words...)] = true }
	each := func(owner, verb string, names []string) {
		for _, name := range names {
			say(owner, verb, name)
		}
	}
	grants := func(owner string, grants []rbac.Grant) {
		say(owner)
		for _, g := range grants {
			each(owner, "on "+g.Object, g.Rights)
		}
	}
	say(p.Kind())
	say(p.Wildcards)
	each("policy", "lists", p.Rights)
	for _, o := range p.Objects {
		say(o)
	}
	for _, named := range p.Permissions {
		grants("permission "+named.Name, named.Grants)
	}
	for _, r := range p.Roles {
		grants("role "+r.Name, r.Grants)
		each(r.Name, "inherits", r.Inherits)
		each(r.Name, "includes", r.Permissions)
	}
	for _, u := range p.Users {
		each(u.Name, "has", append([]string{""}, u.Roles...))
	}
	for _, g := range p.Groups {
		say("group", g.Name, g.External)
		each(g.Name, "has", g.Roles)
		each(g.Name, "lists", g.Members)
	}
	for _, roles := range p.Sessions {
		say(setOf(roles))
	}
	for _, c := range p.Constraints {
		say(c.Kind, c.Max, setOf(c.Roles))
	}
	for _, a := range p.Assertions {
		say(dump(a))
	}
	for _, r := range p.Requirements {
		say(stated(r))
	}
	return all
}

// wantJoined checks that each statement and each answer is mine where I changed it, and theirs elsewhere.
func wantJoined(t *rapid.T, base, mine, theirs, merged *rbac.Policy) {
	join := func(b, my, their bool) bool { return my != b && my || my == b && their }
	b, my, their, got := statements(base), statements(mine), statements(theirs), statements(merged)
	for _, all := range []map[string]bool{b, my, their, got} {
		for s := range all {
			if got[s] != join(b[s], my[s], their[s]) {
				t.Fatalf("%q is %v in the result", s, got[s])
			}
		}
	}
	for _, subject := range merged.Subjects() {
		for _, a := range policytest.Accesses(merged) {
			can := func(p *rbac.Policy) bool {
				return policytest.Naive{Policy: p}.Can(rbac.Question{User: subject.Name, Right: a.Right, Object: a.Object})
			}
			if !merged.Wildcards.CoverAccess() && !theirs.Wildcards.CoverAccess() && !base.Wildcards.CoverAccess() && can(merged) != join(can(base), can(mine), can(theirs)) {
				t.Fatalf("nobody meant that %s and %v is %v", subject.Name, a, can(merged))
			}
		}
	}
	if naiveBreaches(base, mine) == 0 && naiveBreaches(theirs, merged) > 0 {
		t.Fatal("the result breaks a rule that neither change did")
	}
}

func TestARebaseAndAnUndoDoWhatEachChangeMeant(t *testing.T) {
	merges := map[bool]int{}
	rapid.Check(t, func(t *rapid.T) {
		noRename := func(e rbac.Edit) bool { return e.Op != rbac.OpRename }
		base := policytest.GenerateWithRequirements().Draw(t, "policy")
		mine, _ := drawChange(t, base, 2, noRename)
		undo := rapid.Bool().Draw(t, "undo")
		if undo {
			base, mine = mine, base
		}
		theirs, _ := drawChange(t, base, 2, noRename)
		old, my, their := evaluate(t, base), evaluate(t, mine), evaluate(t, theirs)
		if alone, err := rbac.Rebase(old, my, old); err != nil || dump(statements(alone)) != dump(statements(mine)) {
			t.Fatalf("with no other change: %v, %s", err, dump(alone))
		}
		// A removal and an addition can amount to a rename, which statements do not follow.
		if merged, err := rbac.Rebase(old, my, their); err == nil && !replacesAName(base, mine) && !replacesAName(base, theirs) {
			merges[undo]++
			wantJoined(t, base, mine, theirs, merged)
		}
	})
	if merges[true] == 0 || merges[false] == 0 {
		t.Errorf("everything was a conflict: %v", merges)
	}
}

func replacesAName(old, now *rbac.Policy) bool {
	names := func(p *rbac.Policy) (all []string) {
		for _, r := range p.Roles {
			all = append(all, "role "+r.Name)
		}
		for _, o := range p.Objects {
			all = append(all, "object "+o.Name)
		}
		for _, o := range p.Permissions {
			all = append(all, "permission "+o.Name)
		}
		return slices.Concat(all, p.Rights, slices.Collect(p.SubjectNames()))
	}
	lacksSome := func(of, in []string) bool {
		return slices.ContainsFunc(of, func(name string) bool { return !slices.Contains(in, name) })
	}
	return lacksSome(names(old), names(now)) && lacksSome(names(now), names(old))
}

func TestWhatIsAConflict(t *testing.T) {
	describe := func(to string) rbac.Edit {
		return rbac.Edit{Op: rbac.OpDescribe, Part: rbac.PartRole, Name: "auditor", To: to}
	}
	audits := link(rbac.OpAssign, "gleb", "auditor")
	for _, c := range []struct {
		mine, theirs rbac.Edit
		conflict     string
	}{
		{grant("auditor", "read", "budget"), grant("auditor", "write", "budget"), ""},
		{audits, grant("accountant", "read", "audit-log"), ""},
		{audits, audits, ""},
		{add(rbac.PartRole, "a"), add(rbac.PartRole, "b"), ""},
		{rename(rbac.PartRole, "auditor", "inspector"), audits, ""},
		{rename(rbac.PartObject, "ledger", "books"), audits, ""},
		{rename(rbac.PartUser, "boris", "borya"), audits, ""},
		{rename(rbac.PartUser, "gleb", "zoya"), rename(rbac.PartRole, "employee", "staff"), ""},
		{audits, rename(rbac.PartUser, "gleb", "zoya"), "about “gleb”, and the other puts “zoya” in its place"},
		{rename(rbac.PartObject, "budget", "payroll"), grant("auditor", "write", "budget"), "about “budget”, and the other puts “payroll”"},
		{remove(rbac.PartUser, "boris"), describe("Checks"), ""},
		{describe("Counts"), describe("Checks"), "both changes are to the role “auditor”"},
		{remove(rbac.PartRole, "auditor"), describe("Checks"), "both changes are to the role “auditor”"},
		{remove(rbac.PartRole, "auditor"), rename(rbac.PartRole, "auditor", "inspector"), "renames"},
		{remove(rbac.PartRole, "auditor"), audits, "not valid together"},
		{audits, grant("auditor", "approve", "budget"), "“gleb” would also gain “approve” on “budget”"},
		{audits, link(rbac.OpAssign, "gleb", "accountant"), "break a rule: the user “gleb”"},
		{off(link(rbac.OpAssign, "vera", "finance-staff")), grant("auditor", "read", "budget"), "“vera” would keep “read” on “budget”"},
	} {
		base := policytest.Finance()
		theirs := apply(t, base, c.theirs)
		merged, err := rbac.Rebase(evaluate(t, base), evaluate(t, apply(t, base, c.mine)), evaluate(t, theirs))
		switch {
		case (err != nil) != (c.conflict != "") || err != nil && !strings.Contains(err.Error(), c.conflict):
			t.Errorf("%s after %s: %v, want %q", dump(c.mine), dump(c.theirs), err, c.conflict)
		case err == nil && dump(statements(merged)) != dump(statements(apply(t, theirs, c.mine))):
			t.Errorf("%s after %s gives %s", dump(c.mine), dump(c.theirs), dump(merged))
		}
	}
}

func TestTwoChangesOfOneConstraintConflict(t *testing.T) {
	allowing := func(most int) *rbac.Evaluator {
		return evaluate(t, apply(t, policytest.Finance(), limit(rbac.Dynamic, most, "employee", "accountant", "auditor", "finance-staff")))
	}
	if _, err := rbac.Rebase(allowing(4), allowing(5), allowing(6)); err == nil || !strings.Contains(err.Error(), "one rule") {
		t.Errorf("the rebase gives %v", err)
	}
}

func TestAnUndoneRemovalReturnsToItsPlace(t *testing.T) {
	first := policytest.Finance()
	second := apply(t, first, remove(rbac.PartRole, "accountant"))
	undone, err := rbac.Rebase(evaluate(t, second), evaluate(t, first), evaluate(t, apply(t, second, add(rbac.PartRole, "guard"))))
	if want := apply(t, first, add(rbac.PartRole, "guard")); err != nil || dump(undone) != dump(want) {
		t.Errorf("%v, %s", err, dump(undone))
	}
}

func TestARebaseKnowsEveryFieldOfAPolicy(t *testing.T) {
	joined := strings.Fields("Name Description Hierarchy Rights Objects Permissions Roles Users Groups Wildcards Omitted CasbinModel Sessions Constraints Assertions Requirements Layout")
	for field := range reflect.TypeFor[rbac.Policy]().Fields() {
		if !slices.Contains(joined, field.Name) {
			t.Errorf("a rebase would drop %s: join it in rebase_lists.go, and list it here", field.Name)
		}
	}
}
