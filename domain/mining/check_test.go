package mining

import (
	"slices"
	"testing"

	"rolewright/domain/rbac"
	"rolewright/internal/testkit/policytest"
)

func TestTheCheckNoticesAnyChangeOfAccess(t *testing.T) {
	policy := func() *rbac.Policy {
		p := policytest.ByUser([][]int{{0}, {0, 1}, {2}})
		p.Users, p.Groups = p.Users[:2], []rbac.Group{{Name: "empty", Roles: []string{"role-1"}}}
		return p
	}
	old, err := rbac.NewEvaluator(policy())
	if err != nil {
		t.Fatal(err)
	}
	for name, damage := range map[string]func(p *rbac.Policy){
		"nothing":           func(*rbac.Policy) {},
		"a user gains":      func(p *rbac.Policy) { p.Users[0].Roles = []string{"role-1"} },
		"a user loses":      func(p *rbac.Policy) { p.Users[1].Roles = []string{"role-0"} },
		"a group loses":     func(p *rbac.Policy) { p.Groups[0].Roles = nil },
		"a kept role gains": func(p *rbac.Policy) { p.Roles[2].Grants = slices.Concat(p.Roles[2].Grants, p.Roles[0].Grants) },
		"a role is barred": func(p *rbac.Policy) {
			p.Constraints = []rbac.Constraint{{Kind: rbac.Dynamic, Roles: []string{"role-0"}}}
		},
	} {
		mined := policy()
		damage(mined)
		if err := checkSameAccess(t.Context(), old, mined, map[string]string{"role-2": "role-2"}); (err == nil) != (name == "nothing") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
