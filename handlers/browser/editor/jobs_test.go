package editor_test

import (
	"reflect"
	"slices"
	"testing"

	"rolewright/domain/rbac"
	"rolewright/internal/testkit/browsertest"
	"rolewright/internal/testkit/policytest"
)

// pressOn works a link or a button by keyboard.
func (e editing) pressOn(selector string) {
	e.t.Helper()
	e.WaitFor(selector)
	e.Do(browsertest.All(selector) + "[0].focus()")
	e.Press("Enter")
}

// typeInto waits for a field to take the keyboard by itself, and enters a line.
func (e editing) typeInto(id, text string) {
	e.t.Helper()
	e.WaitEqual("document.activeElement.id", id)
	e.Type(text)
	e.Press("Enter")
}

func (e editing) undoesTo(want *rbac.Policy) {
	e.t.Helper()
	e.saves(func() { e.pressOn("#undo") })
	if got := e.saved().Policy(); !reflect.DeepEqual(got.Roles, want.Roles) || !reflect.DeepEqual(got.Constraints, want.Constraints) || got.Kind() != want.Kind() {
		e.t.Fatalf("one undo left %+v", got)
	}
}

func TestARoleIsDuplicatedNamedAndComparedWithItsOrigin(t *testing.T) {
	browsertest.Parallel(t)
	e := startEditing(t, policytest.Finance(), "?role=accountant")
	e.saves(func() { e.pressOn("#duplicate") })
	e.undoesTo(policytest.Finance())
	e.Go(e.address() + "?role=accountant")
	e.saves(func() { e.pressOn("#duplicate") })
	e.enter("senior accountant")
	if e.saved().Path("senior accountant", "finance-staff") == nil || len(e.saved().Policy().Constraints) != 2 {
		t.Fatalf("the copy lacks its parent or its constraint: %+v", e.saved().Policy())
	}
	e.enterIn("#add-inherits", "chief-accountant")
	e.Axe()
	e.pressOn("#compare-origin")
	e.WaitText("#swapping", "Swapping “accountant” for “senior accountant” gains 3 permissions, and loses nothing")
	e.WaitCount("#compared td.that .right", 3)
	e.AxeInBothThemes()
}

func TestARoleIsFoundDuplicatedAndComparedWithSingleKeys(t *testing.T) {
	browsertest.Parallel(t)
	e := startEditing(t, policytest.Finance(), "")
	e.Press("/")
	e.Type("auditor")
	e.Press("Enter")
	e.WaitEqual("document.activeElement.id", "inspector")
	e.saves(func() { e.Press("d") })
	e.WaitEqual("document.activeElement.value", "auditor copy")
	e.enter("inspector")
	e.Click(`#role-canvas .node[data-key="inspector"]`)
	e.Press("s")
	e.WaitEqual("document.activeElement.id", "inspector")
	e.Press("c")
	e.WaitFor("#comparison")
}

func TestAClickOnTheDiagramNamesTheSecondRoleOfAJob(t *testing.T) {
	browsertest.Parallel(t)
	e := startEditing(t, policytest.Finance(), "?role=auditor&job=copy-row")
	e.Click(`#role-canvas .node[data-key="employee"]`)
	e.WaitText("#job", "All that “auditor” holds")
	e.WaitCount("#job-roles .chip", 2)
}

func TestRolesAreMergedByTypingTheirNames(t *testing.T) {
	browsertest.Parallel(t)
	e := startEditing(t, policytest.Finance(), "?role=accountant")
	e.pressOn("#job-merge")
	e.typeInto("job-role", "auditor")
	e.WaitText("#job .notice.error", "would escape the constraint")
	e.WaitGone("#job-name")
	e.pressOn(`#job [aria-label="Leave out “auditor”"]`)
	e.WaitGone("#job .notice")
	e.Fill("#job-role", "finance-staff")
	e.Press("Enter")
	e.Fill("#job-name input", "clerk")
	e.Axe()
	e.Press("Enter")
	// It gives vera both roles of a constraint, so the editor asks first.
	e.saves(func() { e.pressOn("dialog[open] button.primary") })
	e.WaitFor(`#inspector [data-shows="role clerk"]`)
	e.WaitGone("#job")
	if got := e.saved().Assigned("vera"); !slices.Equal(got, []string{"clerk", "auditor"}) {
		t.Fatalf("vera has %v", got)
	}
	e.undoesTo(policytest.Finance())
}

func TestWhatFlatRolesShareIsPulledIntoAParent(t *testing.T) {
	browsertest.Parallel(t)
	e := startEditing(t, policytest.Clinic(), "?role=doctor")
	e.pressOn("#job-extract")
	e.typeInto("job-role", "nurse")
	e.WaitText("#job .notice.warning", "will become “Top-down”")
	e.Axe()
	e.enterIn("#job-name input", "carer")
	e.wantHolds("carer", "read chart", "read prescription")
	e.wantHolds("doctor", "read chart", "write chart", "read prescription", "write prescription")
	e.undoesTo(policytest.Clinic())
}

func TestARowIsAddedToAnotherOrReplacesIt(t *testing.T) {
	browsertest.Parallel(t)
	e := startEditing(t, policytest.Clinic(), "?role=doctor&role=nurse")
	e.pressOn("#job-copy-row")
	e.WaitText("#job .notice.warning", "The copy gets around this constraint")
	e.Axe()
	e.saves(func() { e.pressOn("#copy-add") })
	e.wantHolds("nurse", "read chart", "write chart", "read prescription", "write prescription")
	e.undoesTo(policytest.Clinic())
	e.pressOn("#job-copy-row")
	e.typeInto("job-role", "pharmacist")
	e.saves(func() { e.pressOn("#copy-replace") })
	e.wantHolds("pharmacist", "read chart", "read prescription")
	e.undoesTo(policytest.Clinic())
}

func TestAUserIsComparedWithARole(t *testing.T) {
	browsertest.Parallel(t)
	e := startEditing(t, policytest.Finance(), "?view=users&user=vera")
	e.pressOn("#job-compare")
	e.WaitEqual("document.activeElement.id", "that")
	e.Type("chief")
	e.WaitText("#suggestions", "chief-accountant")
	e.Press("ArrowDown", "Enter")
	e.WaitText("#swapping", "loses 2 permissions, and gains 5")
	e.pressOn("#only-this")
	e.WaitCount("#compared tbody tr", 1)
	e.WaitText("#compared tbody", "audit-log")
	e.pressOn("#swap")
	e.WaitText("#swapping", "loses 5 permissions, and gains 2")
	e.Fill("#filter-words", "budget write")
	e.WaitCount("#compared .right", 1)
	e.Fill("#that", "nobody")
	e.Press("Enter")
	e.WaitText("#comparison .notice", "“nobody”")
}

func TestNeedsAreTypedOrPastedAndTheSmallestRoleIsFound(t *testing.T) {
	browsertest.Parallel(t)
	e := startEditing(t, policytest.Finance(), "?view=suggest")
	e.Axe()
	e.WaitEqual("document.activeElement.id", "need")
	e.Type("audit-log.wr")
	e.WaitWholeText("#suggestions", "write:audit-log")
	e.Press("ArrowDown", "Enter")
	e.WaitText("#covers [aria-current=true]", "auditor")
	e.Paste("read:budget\napprove:ledger\n")
	e.WaitText("#covers .notice.error", "No usable role gives “approve” on “ledger”")
	e.WaitText("#covers [aria-current=true]", "finance-staff")
	e.WaitText("#excess", "invoices")
	e.AxeInBothThemes()
	e.pressOn("#needs .unmet button")
	e.WaitGone("#covers .notice")
	e.typeInto("need", "write ledger")
	e.WaitText("#covers .notice.error", "breaks a constraint")
}

func TestMoreRolesForANeedAreShownOnRequest(t *testing.T) {
	browsertest.Parallel(t)
	e := startEditing(t, policytest.Workload(10, 0), "?view=suggest&need=read:data0")
	e.WaitCount("#covers li", 8)
	e.pressOn("#more-covers")
	e.WaitCount("#covers li", 10)
	e.WaitGone("#more-covers")
}

func TestAssertionsAboutEveryoneAreAddedBrokenAndRestored(t *testing.T) {
	browsertest.Parallel(t)
	e := startEditing(t, policytest.Finance(), "?view=users")
	e.pressOn("#assertion-kinds a >> Only these")
	e.Fill(`#assertions [name="requirement.roles[]"]`, "accountant")
	e.Fill(`#assertions [name="requirement.right"]`, "write")
	e.enterIn(`#assertions [name="requirement.object"]`, "ledger")
	e.WaitCount("#assertions [aria-label=Holds]", 3)
	e.Axe()

	e.pressOn("#assertion-kinds a >> Never both")
	e.Fill(`#assertions [name="requirement.other.right"]`, "write")
	e.Fill(`#assertions [name="requirement.other.object"]`, "audit-log")
	e.Fill(`#assertions [name="requirement.right"]`, "read")
	e.enterIn(`#assertions [name="requirement.object"]`, "budget")
	e.WaitText("#assertions .violation", "“write” on “audit-log” (vera → auditor)")
	e.Axe()

	want := e.saved().Policy().Requirements
	e.saves(func() { e.pressOn("#assertions li:has(.violation) button") })
	e.WaitGone("#assertions .violation")
	e.saves(func() { e.pressOn("#undo") })
	if got := e.saved().Policy().Requirements; len(got) != 2 || !reflect.DeepEqual(got, want) {
		t.Fatalf("stored and restored: %+v, want %+v", got, want)
	}
}
