package mining_test

import (
	"context"
	"maps"
	"math/bits"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"rolewright/domain/derive"
	"rolewright/domain/mining"
	"rolewright/domain/rbac"
	"rolewright/domain/verify"
	"rolewright/internal/testkit/policytest"
)

var goals = []mining.Goal{mining.SmallestSize, mining.FewestRoles}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func search(p *rbac.Policy, goal mining.Goal, keep ...string) *mining.Result {
	return must(mining.Search(context.Background(), must(rbac.NewEvaluator(p)), mining.Options{Goal: goal, Keep: keep}))
}

func propose(r *mining.Result, cover float64) *mining.Proposal {
	return must(r.Propose(context.Background(), mining.Choice{Cover: cover}))
}

// count takes the figures from the policy itself.
func count(p *rbac.Policy) mining.Counts {
	c := mining.Counts{Roles: len(p.Roles)}
	for _, role := range p.Roles {
		c.Links += len(role.Inherits)
		role.Inherits = nil
		c.Grants += len(policytest.Naive{Policy: &rbac.Policy{Roles: []rbac.Role{role}, Permissions: p.Permissions}}.Grants(role.Name))
	}
	for _, user := range p.Users {
		c.Assignments += len(user.Roles)
	}
	for _, group := range p.Groups {
		c.Assignments += len(group.Roles)
	}
	return c
}

func setOf[T comparable](list []T) map[T]bool {
	set := map[T]bool{}
	for _, item := range list {
		set[item] = true
	}
	return set
}

func TestAccessIsKeptOnGeneratedPolicies(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := policytest.GenerateWithRequirements().Draw(t, "policy")
		goal, cover := rapid.SampledFrom(goals).Draw(t, "goal"), rapid.SampledFrom([]float64{100, 100, 80, 30}).Draw(t, "cover")
		keep := rapid.SliceOfN(rapid.SampledFrom(slices.Collect(p.Names(rbac.PartRole))), 0, 3).Draw(t, "keep")
		if rapid.Bool().Draw(t, "keep none") {
			keep = nil
		}
		result := search(p, goal, keep...)
		got := propose(result, cover)
		old, mined := policytest.Naive{Policy: p}, policytest.Naive{Policy: got.Policy}

		// The naive evaluator tries every session, so it gets a sample of the questions, and the ordinary one gets them all.
		was, is := must(rbac.NewEvaluator(p)), must(rbac.NewEvaluator(got.Policy))
		groups := slices.Collect(p.Names(rbac.PartGroup))
		for i, q := range policytest.Questions(p) {
			in := groups[min(i%5, len(groups)):min(i%5+1, len(groups))]
			if q.Role == "" && (was.Allows(q) != is.Allows(q) || was.Allows(q, in...) != is.Allows(q, in...) || i%31 == 0 && old.Can(q, in...) != mined.Can(q, in...)) {
				t.Fatalf("the answer to %+v in %v has changed", q, in)
			}
		}
		var constrained []string
		for _, c := range got.Policy.Constraints {
			constrained = append(constrained, c.Roles...)
		}
		for _, name := range p.UsersAndGroups() {
			if !maps.Equal(old.Allowed(name), mined.Allowed(name)) {
				t.Fatalf("%s had %v and has %v", name, old.Allowed(name), mined.Allowed(name))
			}
			for _, role := range slices.Concat(keep, constrained) {
				if old.Authorised(name)[role] != mined.Authorised(name)[role] {
					t.Fatalf("the kept or constrained role %s has other members", role)
				}
			}
		}
		if got.Before.Assignments == 0 {
			keep = slices.Collect(p.Names(rbac.PartRole))
		}
		for _, role := range keep {
			if _, stays := is.Role(role); !stays {
				t.Fatalf("the role %s is gone", role)
			}
		}
		for i, role := range got.Roles {
			held := setOf(mined.Grants(role.Name))
			if _, isOld := was.Role(role.Name); isOld && !maps.Equal(held, setOf(old.Grants(role.Name))) {
				t.Fatalf("%s has its old name and holds something else", role.Name)
			}
			if role.Name != got.Policy.Roles[i].Name || len(held) != len(role.Own)+role.Inherited || !maps.Equal(held, setOf(slices.Concat(role.Own, inheritedBy(mined, got.Policy.Roles[i])))) {
				t.Fatalf("%+v holds %v", role, held)
			}
		}
		checkFigures(t, p, got, goal, cover, len(keep) > 0 && len(p.Constraints) > 0)
		checkRules(t, was, is, got)
		if verdict := must(verify.Model(context.Background(), is, must(derive.FromEvaluator(is, derive.Options{})).Model())); !verdict.Verified() {
			t.Fatalf("not verified: %+v", verdict)
		}
		must(result.Exceptions(context.Background()))
		got.Picture()
	})
}

func inheritedBy(n policytest.Naive, role rbac.Role) (accesses []rbac.Access) {
	for _, parent := range role.Inherits {
		accesses = append(accesses, n.Grants(parent)...)
	}
	return accesses
}

func checkFigures(t *rapid.T, p *rbac.Policy, got *mining.Proposal, goal mining.Goal, cover float64, mayKeepBarred bool) {
	switch {
	case got.Before != count(p) || got.After != count(got.Policy):
		t.Fatalf("counted %+v and %+v, and they are %+v and %+v", got.Before, got.After, count(p), count(got.Policy))
	case got.LowerBound > got.After.Roles || got.Cover < cover:
		t.Fatalf("%d roles with the bound %d cover %v", got.After.Roles, got.LowerBound, got.Cover)
	case cover < 100 || mayKeepBarred:
	case goal == mining.FewestRoles && got.After.Roles > got.Before.Roles, goal == mining.SmallestSize && got.After.Size() > got.Before.Size():
		t.Fatalf("%+v has become %+v", got.Before, got.After)
	}
}

// checkRules sees that each rule is either there or reported, and that none which held is broken.
func checkRules(t *rapid.T, was, is *rbac.Evaluator, got *mining.Proposal) {
	rules := func(p *rbac.Policy) int {
		return len(p.Constraints) + len(p.Assertions) + len(p.Requirements) + len(p.Sessions)
	}
	if rules(was.Policy()) != rules(got.Policy)+len(got.Dropped) {
		t.Fatalf("of %d rules %d are left, and these are dropped: %v", rules(was.Policy()), rules(got.Policy), got.Dropped)
	}
	failed := map[string]bool{}
	for _, finding := range was.Findings() {
		failed[finding.Code] = true
	}
	for _, finding := range is.Findings() {
		if finding.Severity == rbac.Error && !failed[finding.Code] {
			t.Fatalf("a new error: %s", finding.Text)
		}
	}
}

// fewestByBruteForce tries every family of sets of columns.
func fewestByBruteForce(rows []uint, columns int) int {
	var closed []uint
	for set := uint(1); set < 1<<columns; set++ {
		common := ^uint(0)
		for _, row := range rows {
			if row&set == set {
				common &= row
			}
		}
		if common == set {
			closed = append(closed, set)
		}
	}
	var covers func(missing []uint, roles int) bool
	covers = func(missing []uint, roles int) bool {
		first := slices.IndexFunc(missing, func(set uint) bool { return set != 0 })
		if first < 0 || roles == 0 {
			return first < 0
		}
		return slices.ContainsFunc(closed, func(role uint) bool {
			if role&^rows[first] != 0 || role>>bits.TrailingZeros(missing[first])&1 == 0 {
				return false
			}
			left := slices.Clone(missing)
			for i, row := range rows {
				if row&role == role {
					left[i] &^= role
				}
			}
			return covers(left, roles-1)
		})
	}
	roles := 0
	for !covers(rows, roles) {
		roles++
	}
	return roles
}

func TestTheCountAndTheBoundAgreeWithBruteForce(t *testing.T) {
	const columns = 7
	rapid.Check(t, func(t *rapid.T) {
		rows, objects := make([]uint, rapid.IntRange(1, 8).Draw(t, "users")), [][]int{}
		for i := range rows {
			var own []int
			for column := range columns {
				if rapid.IntRange(0, 2).Draw(t, "cell") != 1 {
					rows[i], own = rows[i]|1<<column, append(own, column)
				}
			}
			objects = append(objects, own)
		}
		got, want := propose(search(policytest.ByUser(objects), mining.FewestRoles), 100), fewestByBruteForce(rows, columns)
		if got.After.Roles != want || got.LowerBound != want || !got.Fewest() {
			t.Fatalf("%d roles with the bound %d, and the fewest are %d", got.After.Roles, got.LowerBound, want)
		}
	})
}

func TestEqualInputGivesAnEqualResult(t *testing.T) {
	objects, _ := policytest.Planted{Roles: 6, Users: 40, Objects: 20, RoleSize: 6, RolesEach: 3, Extra: 0.2}.List()
	for _, goal := range goals {
		first, second := search(policytest.ByUser(objects), goal), search(policytest.ByUser(objects), goal)
		for _, cover := range []float64{70, 100} {
			if !reflect.DeepEqual(propose(first, cover).Policy, propose(second, cover).Policy) {
				t.Errorf("%s at %v differs between runs", goal, cover)
			}
		}
	}
}
