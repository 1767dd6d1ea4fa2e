package rbac_test

import (
	"fmt"
	"maps"
	"testing"

	"rolewright/domain/rbac"
	"rolewright/internal/testkit/policytest"
)

// Generated policies are too shallow for the diff to remember what one user's roles gave.
func TestTheDiffOfUsersWhoShareDeepRoles(t *testing.T) {
	p := &rbac.Policy{}
	for i := range 60 {
		name := fmt.Sprint("n", i)
		role := rbac.Role{Name: name, Grants: []rbac.Grant{{Object: name, Rights: []string{"read"}}}}
		if i > 0 {
			role.Inherits = []string{p.Roles[i-1].Name}
		}
		p.Objects, p.Roles = append(p.Objects, rbac.Object{Name: name}), append(p.Roles, role)
		for _, user := range []string{"a", "b", "c"} {
			p.Users = append(p.Users, rbac.User{Name: user + name, Roles: []string{name}})
		}
	}
	old := evaluate(t, p)
	edited, err := old.Apply(
		rbac.Edit{Op: rbac.OpGrant, Name: "n40", Object: "n0", Right: "write", On: true}, rbac.Edit{Op: rbac.OpRemove, Part: rbac.PartObject, Name: "n3"},
		rbac.Edit{Op: rbac.OpGrant, Name: "n45", Object: "n1", Right: "read", On: true}, rbac.Edit{Op: rbac.OpGrant, Name: "n1", Object: "n1", Right: "read"},
		rbac.Edit{Op: rbac.OpAssign, Name: "bn30", To: "n50", On: true}, rbac.Edit{Op: rbac.OpAssign, Name: "cn59", To: "n59"})
	if err != nil {
		t.Fatal(err)
	}
	got, want := map[rbac.Change]bool{}, map[rbac.Change]bool{}
	for change := range rbac.DiffUsers(old, edited) {
		got[change] = true
	}
	for i, user := range p.Users {
		held := map[bool]map[rbac.Access]bool{
			false: policytest.Naive{Policy: p}.Holds(user.Roles...), true: policytest.Naive{Policy: edited.Policy()}.Holds(edited.Policy().Users[i].Roles...),
		}
		for isNew, accesses := range held {
			for access := range accesses {
				if !held[!isNew][access] {
					want[rbac.Change{Subject: user.Name, Access: access, Gained: isNew}] = true
				}
			}
		}
	}
	if !maps.Equal(got, want) || len(want) == 0 {
		t.Errorf("%d changes, want %d", len(got), len(want))
	}
}
