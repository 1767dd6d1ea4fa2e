package editor_test

import (
	"testing"

	"rolewright/domain/rbac"
	"rolewright/internal/testkit/browsertest"
	"rolewright/internal/testkit/servertest"
)

func (e editing) wantAnswer(user, right, object string, want bool) {
	e.t.Helper()
	if d := e.saved().Decide(rbac.Question{User: user, Right: right, Object: object}); d.Allowed != want {
		e.t.Fatalf("%s, %s on %s: %s", user, right, object, d.Text)
	}
}

func TestGroupsAreMadeNestedAndGivenRoles(t *testing.T) {
	browsertest.Parallel(t)
	e := startEditing(t, servertest.Shop(), "?view=users")
	e.ExpectError("status of 422")
	e.enterIn("#add-user", "eve")
	e.enterIn("#add-group", "shop floor")
	e.enterIn("#add-assigned", "cashier")
	e.enterIn("#add-group", "trainees")
	e.enterIn("#add-group-of", "shop floor")
	e.wantAnswer("eve", "read", "till", false)
	e.enterIn("#add-group-member", "eve")
	e.wantAnswer("eve", "read", "till", true)

	e.Click("#sheets a >> Members")
	e.WaitCount("#member-grid .direct", 2)
	e.WaitCount("#member-grid .inherited", 1)
	e.Fill("#add-group-member", "shop floor")
	e.Press("Enter")
	e.WaitText(".toast.error", "in each other")

	e.Go(e.address() + "?view=users&ask=user&who=eve&may=read&on=till")
	e.WaitText("#answer .reason", "eve → trainees → shop floor → cashier → staff")
	e.Click("#sheets a >> Groups")
	e.clickSaves("#group-grid .direct")
	e.WaitText("#answer .name", "Denied")
	e.pressSaves("Control+z")
	e.wantAnswer("eve", "read", "till", true)
}

func TestARuleOfWildcardsFillsTheCoveredCells(t *testing.T) {
	browsertest.Parallel(t)
	policy, err := rbac.Apply(servertest.Shop(),
		rbac.Edit{Op: rbac.OpAdd, Part: rbac.PartObject, Name: "st*"},
		rbac.Edit{Op: rbac.OpGrant, Name: "staff", Object: "st*", Right: "write", On: true})
	if err != nil {
		t.Fatal(err)
	}
	policy.Omitted = []string{"rules.csv:3: a rule with a condition"}
	e := startEditing(t, policy, "")
	e.wantAnswer("ann", "write", "stock", false)
	e.show("overview")
	e.saves(func() { e.Select(`#wildcards [data-key="wildcards object"] select`, "glob") })
	e.wantAnswer("ann", "write", "stock", true)
	e.pressSaves("Control+z")
	e.Go(e.address() + "?ask=user&who=ann&may=write&on=storeroom")
	e.clickSaves("#offer-wildcards button")
	e.WaitText("#answer .name", "Allowed")
	e.Click("#permission-grid .covered")
	e.WaitText(".toast", "Covered by “write” on “st*”")

	e.Click("#incomplete")
	e.clickSaves("#omitted button")
	e.WaitGone("#incomplete")
}
