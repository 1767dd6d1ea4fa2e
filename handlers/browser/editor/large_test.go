package editor_test

import (
	"fmt"
	"testing"

	"rolewright/domain/rbac"
	"rolewright/internal/render/diagram"
	"rolewright/internal/testkit/browsertest"
)

// wantSmallPage fails when the page holds much more than a screen can show.
func (e editing) wantSmallPage() {
	e.t.Helper()
	e.settle()
	e.WaitAtMost(`document.querySelectorAll("*").length`, 3000)
}

func TestRealPoliciesAreSearchedAndEdited(t *testing.T) {
	browsertest.Parallel(t)
	for _, name := range []string{"policies/americas_small.yaml", "access-lists/customer.txt"} {
		t.Run(name, func(t *testing.T) {
			policy := realPolicy(t, name)
			e := startEditing(t, policy, "")
			e.WaitText("#verdict", "The model realises the policy")
			last := policy.Roles[len(policy.Roles)-1].Name
			e.Press("/")
			e.Type(last)
			e.Press("Enter")
			e.WaitFor(`#inspector [data-shows="role ` + last + `"]`)
			e.Click("#list-or-grid >> Grid")
			e.WaitText("#permission-grid .chosen", last)
			e.wantSmallPage()

			before := len(e.saved().Holds(last))
			e.clickSaves(`#permission-grid .chosen [role=gridcell][class=""]`)
			if after := len(e.saved().Holds(last)); after != before+1 {
				t.Errorf("%s held %d accesses, and now %d", last, before, after)
			}
			for _, view := range []string{"permissions", "oohru", "history", "users"} {
				e.show(view)
				e.wantSmallPage()
			}
			e.Click("#list-or-grid >> Grid")
			e.Click("#user-grid [role=rowheader]")
			e.Press("Control+End")
			e.WaitText("#user-grid [role=rowheader]", policy.Users[len(policy.Users)-1].Name)
			e.wantSmallPage()
		})
	}
}

func TestHundredsOfRolesOpenAsANeighbourhood(t *testing.T) {
	browsertest.Parallel(t)
	policy := &rbac.Policy{Name: "Tree", Roles: []rbac.Role{{Name: "role 0"}}}
	for i := 1; i < 4*diagram.Readable; i++ {
		policy.Roles = append(policy.Roles, rbac.Role{Name: fmt.Sprint("role ", i), Inherits: []string{fmt.Sprint("role ", (i-1)/10)}})
	}
	e := startEditing(t, policy, "?role=role+3")
	e.WaitText("#role-canvas .partial", "of 600")
	e.WaitAtMost(browsertest.All("#role-canvas .node")+".length", 20)
	e.Screenshot("neighbourhood")
	e.Click(roleNode("role 3") + " .more")
	e.WaitFor(roleNode("role 40"))
	e.Hover("#role-canvas .overview")
	e.ClickAt(e.Box("#role-canvas .overview").At(0.9, 0.85))
	e.WaitGone(roleNode("role 40"))
	e.WaitCount("#role-canvas .node.selected", 1)
}
