package builder

import (
	"fmt"
	"maps"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/testkit/policytest"
)

func line(n int) diag.Position { return diag.Position{File: "f", Line: n} }

func TestAMistakeOfThePolicyGetsTheLineThatBroughtItIn(t *testing.T) {
	for want, add := range map[string]func(*Builder){
		"f:1: roles inherit in a cycle": func(b *Builder) { b.Inherit("a", "b", line(1)); b.Inherit("b", "a", line(2)) },
		"f:2: the name":                 func(b *Builder) { b.Assign("ann", "a", line(1)); b.Assign("b\tb", "a", line(2)) },
		"f:3: the name":                 func(b *Builder) { b.Grant("a", "x", "read", line(1)); b.Grant("a", "x", "r\tw", line(3)) },
		"f:4: there are more grants":    func(b *Builder) { b.Spend(MaxRules, line(1)); b.Grant("a", "x", "read", line(4)) },
	} {
		var b Builder
		add(&b)
		if _, err := b.Policy(); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestMoreDistinctSetsThanRolesStillGiveExactlyThatAccess(t *testing.T) {
	var b Builder
	accessOf := func(user int) map[rbac.Access]bool {
		want := map[rbac.Access]bool{}
		for bit := range 15 {
			if user>>bit&1 == 1 {
				// Two rights always go together, and so make one role.
				want[rbac.Access{Object: fmt.Sprint("o", bit), Right: "read"}], want[rbac.Access{Object: fmt.Sprint("o", bit), Right: "list"}] = true, true
			}
		}
		return want
	}
	const users = rbac.MaxRoles + 2
	for user := range users {
		b.User(fmt.Sprint("u", user), line(1))
		for access := range accessOf(user) {
			b.Allow(fmt.Sprint("u", user), access.Object, access.Right, line(1))
		}
	}
	p, err := b.Policy()
	if err != nil || len(p.Roles) != 15 {
		t.Fatalf("%v, %+v", err, p.Roles)
	}
	for user := 0; user < users; user += 97 {
		if got := (policytest.Naive{Policy: p}).Allowed(fmt.Sprint("u", user)); !maps.Equal(got, accessOf(user)) {
			t.Fatalf("u%d may %v", user, got)
		}
	}
}

func TestRolesFoundForAnAccessListGiveExactlyThatAccess(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var b Builder
		want := map[string]map[rbac.Access]bool{}
		for _, n := range rapid.SliceOf(rapid.IntRange(0, 5*4*2-1)).Draw(t, "entries") {
			user, access := fmt.Sprint("u", n%5), rbac.Access{Object: fmt.Sprint("o", n/5%4), Right: []string{"read", rbac.Call}[n/20]}
			b.Allow(user, access.Object, access.Right, line(1))
			if want[user] == nil {
				want[user] = map[rbac.Access]bool{}
			}
			want[user][access] = true
		}
		p, err := b.Policy()
		if err != nil {
			t.Fatal(err)
		}
		for user, accesses := range want {
			if got := (policytest.Naive{Policy: p}).Allowed(user); !maps.Equal(got, accesses) {
				t.Fatalf("%s can do %v, want %v", user, got, accesses)
			}
		}
	})
}

func TestMergingCyclesKeepsWhatEachRoleHolds(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var b Builder
		cyclic := &rbac.Policy{Roles: make([]rbac.Role, 7)}
		for i := range cyclic.Roles {
			role := &cyclic.Roles[i]
			role.Name, role.Grants = fmt.Sprint(i), []rbac.Grant{{Object: fmt.Sprint("o", i), Rights: []string{"read"}}}
			b.Grant(role.Name, role.Grants[0].Object, "read", line(1))
			for _, parent := range rapid.SliceOfN(rapid.IntRange(0, 6), 0, 2).Draw(t, "parents") {
				role.Inherits = append(role.Inherits, fmt.Sprint(parent))
				b.Inherit(role.Name, fmt.Sprint(parent), line(1))
			}
		}
		b.MergeCycles()
		p, err := b.Policy()
		if err != nil {
			t.Fatal(err)
		}
		for _, role := range cyclic.Roles {
			if got, want := (policytest.Naive{Policy: p}).Holds(role.Name), (policytest.Naive{Policy: cyclic}).Holds(role.Name); !maps.Equal(got, want) {
				t.Fatalf("%s holds %v, want %v", role.Name, got, want)
			}
		}
	})
}
