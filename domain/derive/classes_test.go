package derive_test

import (
	"maps"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"rolewright/domain/derive"
	"rolewright/domain/rbac"
)

// column lists an object's rights in every permission matrix of the policy.
func column(p *rbac.Policy, object string) map[[3]string]bool {
	cells := map[[3]string]bool{}
	read := func(kind, owner string, grants []rbac.Grant) {
		for _, grant := range grants {
			for _, right := range grant.Rights {
				if grant.Object == object {
					cells[[3]string{kind, owner, right}] = true
				}
			}
		}
	}
	for _, permission := range p.Permissions {
		read("permission", permission.Name, permission.Grants)
	}
	for _, role := range p.Roles {
		read("role", role.Name, role.Grants)
	}
	return cells
}

func TestObjectsShareAClassExactlyWhenNothingTellsThemApart(t *testing.T) {
	forAll(t, func(t *rapid.T, d *derive.Derivation) {
		p := d.Policy()
		for _, a := range p.Objects {
			_, class, _ := d.Resource(a.Name)
			i := slices.IndexFunc(d.ResourceClasses(), func(k derive.ResourceClass) bool { return k.Name == class })
			for _, b := range p.Objects {
				want := a.Type == b.Type && a.Active == b.Active && maps.Equal(column(p, a.Name), column(p, b.Name))
				if together, why := d.Together(a.Name, b.Name); together != want || why.Format == "" || slices.Contains(d.ResourceClasses()[i].Objects, b.Name) != want {
					t.Fatalf("%s and %s: want %v, got %s", a.Name, b.Name, want, why)
				}
			}
		}
	})
}
