package editor_test

import (
	"fmt"
	"slices"
	"testing"

	"rolewright/domain/rbac"
	"rolewright/internal/testkit/browsertest"
	"rolewright/internal/testkit/policytest"
	"rolewright/internal/testkit/servertest"
)

func TestARangeOfCellsIsOneEdit(t *testing.T) {
	browsertest.Parallel(t)
	e := startEditing(t, servertest.Shop(), "?view=permissions")
	e.Drag(e.Centre(gridCell("permission", 1, 2)), e.Centre(gridCell("permission", 2, 3)))
	e.WaitCount("#permission-grid [aria-selected]", 4)
	e.pressSaves("Space")
	e.wantHolds("porter", "read stock", "write stock")
	e.wantHolds("cashier", "read till", "read stock", "write stock")
	e.clickSaves("#permission-grid button >> Clear all")
	e.wantHolds("porter")

	e.Fill("#filter-rows", "PORT")
	e.WaitCount("#permission-grid [role=rowheader]", 1)
	e.Fill("#filter-columns", "stock write")
	e.WaitCount("#permission-grid [role=gridcell]", 1)
	e.clickSaves(gridCell("permission", 0, 0))
	e.wantHolds("porter", "write stock")
}

func TestAClickOnAMarkLeavesTheKeysInTheGrid(t *testing.T) {
	browsertest.Parallel(t)
	e := startEditing(t, servertest.Shop(), "?view=permissions")
	e.Hover(gridCell("permission", 2, 2))
	e.clickSaves(gridCell("permission", 2, 2))
	e.pressSaves("ArrowRight", "Space")
	e.wantHolds("porter", "read stock", "write stock")
}

func TestAClickOnACellIsOneRequest(t *testing.T) {
	browsertest.Parallel(t)
	e := startEditing(t, servertest.Shop(), "?view=permissions")
	e.WaitFor(gridCell("permission", 1, 0) + ".inherited")
	e.settle()
	e.Do(`const send = window.fetch; window.asked = [];
		window.fetch = (url, options) => (asked.push(new URL(url, location).pathname.split("/").pop()), send(url, options))`)
	// Only the server knows that the heir gains the right too.
	e.clickSaves(gridCell("permission", 0, 2))
	e.WaitFor(gridCell("permission", 1, 2) + ".inherited")
	e.settle()
	e.Wait(`asked.join() === "edits"`)
}

func TestAnInheritedRightNamesItsSource(t *testing.T) {
	browsertest.Parallel(t)
	e := startEditing(t, servertest.Shop(), "")
	e.selectRole("cashier")
	e.WaitText("#inspector .holdings", "read till from staff")
	e.Click(gridCell("permission", 1, 0) + ".inherited")
	e.WaitText(".toast", "Inherited from “staff”. To take it away, remove it there.")
	e.Click(".toast button >> Go there")
	e.WaitFor(roleNode("staff") + ".selected")
	e.wantHolds("cashier", "read till")
}

func TestEveryRightOnAnObjectIsShown(t *testing.T) {
	browsertest.Parallel(t)
	e := startEditing(t, policytest.Finance(), "?role=chief-accountant&columns=budget")
	e.WaitCount(`#permission-grid .chosen [role=gridcell]:is(.direct, .inherited)`, 3)
}

func TestCellsGoToAndFromASpreadsheet(t *testing.T) {
	browsertest.Parallel(t)
	e := startEditing(t, servertest.Shop(), "?view=permissions")
	e.ExpectError("status of 422")
	e.Click("#permission-grid [role=rowheader] >> cashier")
	e.Copy("\ttill\ttill\tstock\tstock\n\tread\twrite\tread\twrite\ncashier\t(x)\t\t\t\n")
	e.Press("Escape", "ArrowRight", "ArrowRight")
	e.saves(func() { e.Paste("x\t\r\n0\t1\r\n") })
	e.wantHolds("cashier", "read till", "read stock")
	e.wantHolds("porter", "write stock")

	e.Paste("x\tmaybe")
	e.WaitText(".toast.error", "column 2: “maybe” is not a mark")
	e.saves(func() { e.Paste("\tsafe\t\r\n\topen\tread\r\nguard\tx\tда\r\n") })
	e.wantHolds("guard", "open safe", "read safe")
}

func TestATableIsPastedWithNoClickOnTheGrid(t *testing.T) {
	browsertest.Parallel(t)
	e := startEditing(t, servertest.Shop(), "?view=permissions")
	e.WaitFor("#permission-grid [role=rowheader]")
	e.saves(func() { e.Paste("Object\tRight\tcashier\nstock\tread\tx\n") })
	e.wantHolds("cashier", "read till", "read stock")
}

func TestANewObjectComesIntoSight(t *testing.T) {
	browsertest.Parallel(t)
	e := startEditing(t, policytest.Finance(), "")
	e.enterIn("#add-object", "archive")
	e.WaitText("#permission-grid .head .chosen", "archive")
	e.Wait(`document.querySelector("#permission-grid .scroller").scrollLeft > 0`)
}

func TestAnEmptyGridTakesATable(t *testing.T) {
	browsertest.Parallel(t)
	e := startEditing(t, &rbac.Policy{Name: "Blank"}, "?view=users")
	e.Click("[data-paste]")
	e.saves(func() { e.Paste("\tclerk\tjudge\nann\tx\t\nbob\tx\tx\n") })
	e.WaitCount("#user-grid .direct", 3)
}

func TestANamedPermissionIsMadeAndGiven(t *testing.T) {
	browsertest.Parallel(t)
	e := startEditing(t, servertest.Shop(), "?view=permissions")
	e.enterIn("#add-permission", "count stock")
	e.clickSaves(gridCell("named", 1, 1))
	e.enterIn("#add-holder", "porter")
	e.WaitFor(gridCell("permission", 2, 3) + ".named")
	e.wantHolds("porter", "write stock")
}

func TestUsersGetRolesAndRulesFollow(t *testing.T) {
	browsertest.Parallel(t)
	e := startEditing(t, servertest.Shop(), "?view=users")
	e.Fill("#assertions [name='assertion.user']", "bob")
	e.Fill("#assertions [name='assertion.right']", "read")
	e.Fill("#assertions [name='assertion.object']", "till")
	e.clickSaves("#assertions button >> Add")
	e.WaitFor("#assertions [aria-label=Fails]")
	e.clickSaves(gridCell("user", 1, 1))
	e.WaitFor(gridCell("user", 1, 0) + ".inherited")
	e.WaitFor("#assertions [aria-label=Holds]")

	e.Fill("#sessions input:nth-of-type(1)", "staff")
	e.Fill("#sessions input:nth-of-type(2)", "porter")
	e.Click("#sessions [data-another]")
	e.enter("cashier")
	if got := e.saved().Policy().Sessions; len(got) != 1 || !slices.Equal(got[0], []string{"staff", "porter", "cashier"}) {
		t.Errorf("the session sets are %q", got)
	}
	e.WaitCount("#sessions input", 2)
}

func TestTheNamesOfRowsStayInSightAtTheFarEnd(t *testing.T) {
	browsertest.Parallel(t)
	p := servertest.Shop()
	for i := range 60 {
		p.Objects = append(p.Objects, rbac.Object{Name: fmt.Sprint("shelf-", i)})
	}
	e := startEditing(t, p, "?view=permissions&object=shelf-59")
	e.WaitFor("#permission-grid [role=columnheader] >> shelf-59")
	grid := e.Box("#permission-grid")
	e.WaitBox("#permission-grid [role=rowheader]", "be at the grid's left edge", func(b browsertest.Box) bool { return b.X == grid.X })
	e.clickSaves(gridCell("permission", 2, 123))
	e.wantHolds("porter", "write shelf-59")
}
