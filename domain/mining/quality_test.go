package mining_test

import (
	"fmt"
	"slices"
	"testing"

	"rolewright/domain/mining"
	"rolewright/domain/rbac"
	"rolewright/internal/testkit/policytest"
	"rolewright/internal/testkit/testenv"
	"rolewright/policyio"
)

func load(t *testing.T, names ...string) *rbac.Policy {
	t.Helper()
	for i, name := range names {
		names[i] = testenv.Data(t, name)
	}
	p, _, err := policyio.Load(t.Context(), policyio.Options{}, names...)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func wantSameAccess(t *testing.T, old, mined *rbac.Policy) {
	t.Helper()
	for change := range rbac.DiffUsers(must(rbac.NewEvaluator(old)), must(rbac.NewEvaluator(mined))) {
		t.Fatalf("access has changed: %+v", change)
	}
}

func TestRealAccessLists(t *testing.T) {
	for _, c := range []struct {
		name                 string
		fewest, before, size int
	}{{"healthcare", 14, 159, 144}, {"firewall1", 64, 1853, 1350}, {"americas_small", 178, 11524, 6216}, {"customer", 276, 40083, 22947}} {
		t.Run(c.name, func(t *testing.T) {
			p := load(t, "access-lists/"+c.name+".txt")
			for _, goal := range goals {
				result := search(p, goal)
				got := propose(result, 100)
				wantSameAccess(t, p, got.Policy)
				if got.LowerBound != c.fewest || got.Before.Size() != c.before || got.Fewest() != (goal == mining.FewestRoles) || goal == mining.SmallestSize && got.After.Size() > c.size {
					t.Errorf("%s: %+v, of size %d, with the bound %d", goal, got.After, got.After.Size(), got.LowerBound)
				}
				most := propose(result, 90)
				wantSameAccess(t, p, most.Policy)
				if shared := len(most.Roles) - len(personal(most)); c.name == "americas_small" && shared > 22 {
					t.Errorf("%s: %d roles cover 90%%", goal, shared)
				}
			}
		})
	}
}

func TestRealImportsKeepTheirAccess(t *testing.T) {
	for _, names := range [][]string{
		{"kubernetes"}, {"keycloak"}, {"awkward/names.yaml"}, {"awkward/deep-chain.csv"}, {"policies/healthcare.yaml"},
		{"casbin/argocd_policy.csv", "casbin/argocd_model.conf"}, {"casbin/rbac_with_domains_policy.csv", "casbin/rbac_with_domains_model.conf"},
		{"casbin/rbac_with_pattern_policy.csv", "casbin/rbac_with_pattern_model.conf"},
	} {
		t.Run(names[0], func(t *testing.T) {
			p := load(t, names...)
			for _, goal := range goals {
				result := search(p, goal)
				wantSameAccess(t, p, propose(result, 100).Policy)
				wantSameAccess(t, p, propose(result, 60).Policy)
			}
		})
	}
}

func TestPlantedRolesAreRecovered(t *testing.T) {
	for _, planted := range []policytest.Planted{
		{Roles: 50, Users: 500, Objects: 200, RoleSize: 10, RolesEach: 3},
		{Roles: 50, Users: 200, Objects: 100, RoleSize: 20, RolesEach: 5},
		{Roles: 50, Users: 1000, Objects: 100, RoleSize: 30, RolesEach: 8},
		{Roles: 100, Users: 400, Objects: 1000, RoleSize: 100, RolesEach: 10},
		{Roles: 200, Users: 2000, Objects: 1000, RoleSize: 40, RolesEach: 10},
		{Roles: 500, Users: 5000, Objects: 2000, RoleSize: 20, RolesEach: 3},
		{Roles: 500, Users: 2000, Objects: 1000, RoleSize: 20, RolesEach: 5},
	} {
		t.Run(fmt.Sprint(planted), func(t *testing.T) {
			if planted.Roles > 50 {
				testenv.Slow(t)
			}
			objects, _ := planted.List()
			if got := propose(search(policytest.ByUser(objects), mining.FewestRoles), 100); got.After.Roles != planted.Roles {
				t.Errorf("got %d roles", got.After.Roles)
			}
		})
	}
}

// Where each user lacks one object of n, the fewest roles are the least k with C(k, k/2) ≥ n. The reduction is of no help.
func TestFewestIsNotClaimedWithoutProof(t *testing.T) {
	for n, fewest := range map[int]int{3: 3, 6: 4, 7: 5, 20: 6, 60: 8} {
		objects := make([][]int, n)
		for user := range n {
			for object := range n {
				if object != user {
					objects[user] = append(objects[user], object)
				}
			}
		}
		got := propose(search(policytest.ByUser(objects), mining.FewestRoles), 100)
		if got.LowerBound > fewest || got.After.Roles < fewest || n < 8 && !got.Fewest() {
			t.Errorf("%d users: %d roles with the bound %d, and the fewest are %d", n, got.After.Roles, got.LowerBound, fewest)
		}
	}
}

func TestExceptionsAreThePlantedNoise(t *testing.T) {
	for _, planted := range []policytest.Planted{
		{Roles: 10, Users: 400, Objects: 100, RoleSize: 10, RolesEach: 1},
		{Roles: 10, Users: 400, Objects: 100, RoleSize: 10, RolesEach: 1, Extra: 0.03, Missing: 0.03},
		{Roles: 50, Users: 1000, Objects: 200, RoleSize: 30, RolesEach: 6},
		{Roles: 20, Users: 1000, Objects: 200, RoleSize: 12, RolesEach: 3, Extra: 0.03, Missing: 0.03},
	} {
		objects, noise := planted.List()
		found, hits := must(search(policytest.ByUser(objects), mining.FewestRoles).Exceptions(t.Context())), 0
		for _, x := range found {
			if slices.Contains(noise, policytest.Noise{User: x.User, Object: x.Object, Missing: x.Lacks}) {
				hits++
			}
		}
		if 10*hits < 9*len(noise) || len(found)-hits > len(noise)/10 {
			t.Errorf("%+v: %d of %d exceptions are among the %d planted", planted, hits, len(found), len(noise))
		}
	}
}
