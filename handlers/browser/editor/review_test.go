package editor_test

import (
	"testing"

	"rolewright/internal/testkit/browsertest"
	"rolewright/internal/testkit/policytest"
	"rolewright/internal/testkit/servertest"
)

func TestWhyCanDrawsThePathAndWhoCanListsEveryone(t *testing.T) {
	browsertest.Parallel(t)
	e := startEditing(t, policytest.Finance(), "")
	e.Click("#ask")
	e.Wait(`document.activeElement.name === "who"`)
	e.Type("an")
	e.Click("#suggestions [role=option] >> anna")
	e.Fill("#question [name=may]", "read")
	e.Fill("#question [name=on]", "budget")
	e.Press("Enter")
	e.WaitText("#answer", "Allowed")
	e.WaitText("#answer .route", "anna chief-accountant accountant finance-staff")
	e.WaitCount("#role-canvas .node.path", 3)
	e.WaitCount("#role-canvas .link.path", 2)
	e.WaitFor(classNode("k_chief-accountant") + ".path")
	e.WaitText("#users-who-can", "anna boris vera")
	e.WaitText("#roles-who-can", "finance-staff accountant chief-accountant")
	e.Screenshot("why-can")
	e.clickSaves("#answer button >> Keep as an assertion")
	e.WaitText("#answer", "An assertion keeps this answer")
}

func TestAConflictReachedThroughInheritanceIsFound(t *testing.T) {
	browsertest.Parallel(t)
	e := startEditing(t, servertest.Shop(), "?view=users")
	e.Fill("#constraints [data-suggest]:nth-of-type(1)", "staff")
	e.enterIn("#constraints [data-suggest]:nth-of-type(2)", "porter")
	e.WaitGone("#findings .error")
	e.Click(gridCell("user", 0, 2))
	e.clickSaves("#consent button >> Do it anyway")
	e.show("oohru")
	e.Click("#findings >> 1 error")
	e.Click(".findings a >> “ann”")
	e.WaitFor(`#editor[data-view=users] #inspector [data-shows="user ann"]`)
	e.Screenshot("findings")
}

func TestAFindingIsFixedWithOneClick(t *testing.T) {
	browsertest.Parallel(t)
	policy := servertest.Shop()
	policy.Roles[1].Grants = policy.Roles[0].Grants
	e := startEditing(t, policy, "?findings=1")
	e.WaitFor(gridCell("permission", 1, 0) + ".direct")
	e.clickSaves(`.findings button[data-edits*='"op":"grant"']`)
	e.WaitFor(gridCell("permission", 1, 0) + ".inherited")
}

func TestTheModelAndThePolicyLeadToEachOther(t *testing.T) {
	browsertest.Parallel(t)
	e := startEditing(t, policytest.Finance(), "")
	e.Click(classNode("k_auditor"))
	e.WaitFor(roleNode("auditor") + ".selected")
	e.selectRole("accountant")
	e.show("oohru")
	e.WaitFor(classNode("k_accountant") + ".selected")
	e.WaitText("#inspector .matrix", "o*boris 1")
	e.WaitText("#inspector .notation", "Grant(oc, kemployee.user)")

	e.Click(".resources a >> budget")
	e.WaitText("#inspector .matrix", "kchief-accountant read, write, approve")
	e.Fill("#together [name=first-object]", "handbook")
	e.Fill("#together [name=second-object]", "budget")
	e.Press("Enter")
	e.WaitText(".work .notice", "Apart: the role “employee” is granted “read” on “handbook”, but not on “budget”")
	e.Click(".choices a >> AddPermissionapprove")
	e.WaitText("#inspector .notation", "Enter(approve, k, o.data)")

	e.Click(".choices a >> obudget")
	e.Click("#inspector .chip a >> budget")
	e.WaitFor(`#editor[data-view=roles] #inspector [data-shows="object budget"]`)
}

func TestHistoryComparesAndRestores(t *testing.T) {
	browsertest.Parallel(t)
	e := startEditing(t, servertest.Shop(), "")
	e.clickSaves(gridCell("permission", 0, 3))
	e.clickSaves(gridCell("permission", 0, 0))
	e.show("history")
	e.WaitText(".changes tbody", "ann − loses read till")
	e.Fill(".compare [name=from]", "1")
	e.Press("Enter")
	e.WaitText(".changes tbody", "ann + gains write stock")
	e.Click(".pane-head a >> Roles")
	e.WaitCount(".changes tbody tr", 4)
	e.Screenshot("history")
	e.Click(".pane-head a >> Text")
	e.WaitText(".text-diff .good", "stock")

	e.Click(".revisions a >> № 1")
	e.clickSaves("[data-restore]")
	e.wantHolds("staff", "read till")
	e.WaitCount(".revisions li", 4)
}

func TestTheTextIsEditedWithErrorsByLine(t *testing.T) {
	browsertest.Parallel(t)
	e := startEditing(t, servertest.Shop(), "?view=text")
	e.ExpectError("status of 422")
	e.Wait(`document.querySelector("rw-text textarea").value.includes("cashier")`)
	const head = "version: 1\nobjects: {till: {}}\nroles:\n  staff: {grants: {till: [open]}}\n"
	e.Fill("rw-text textarea", head+"  cashier: {inherits: [stuff]}\n")
	e.WaitText("[data-mistakes]", "Line 5")
	e.WaitText("[data-mistakes]", "did you mean “staff”")
	e.WaitText(".gutter .wrong", "5")
	e.Screenshot("text")
	e.Click("[data-apply]")
	e.show("roles")
	e.wantHolds("cashier", "read till")

	e.show("text")
	e.Wait(`document.querySelector("rw-text textarea").value.includes("stuff")`)
	e.Fill("rw-text textarea", head+"  cashier: {inherits: [staff]}\n")
	e.pressSaves("Control+Enter")
	e.wantHolds("cashier", "open till")
}
