package editor_test

import (
	"testing"

	"rolewright/internal/testkit/browsertest"
	"rolewright/internal/testkit/policytest"
)

func TestACellThatWouldBreakAConstraintIsMarkedAndAsksFirst(t *testing.T) {
	browsertest.Parallel(t)
	e := startEditing(t, policytest.Finance(), "?view=users")
	borisAudits := gridCell("user", 1, 4)
	e.WaitFor(borisAudits + `[data-clash=would][aria-label*="at most 1 of: accountant, auditor"]`)
	e.WaitCount("#user-grid [data-clash]", 4)
	e.Hover(borisAudits)
	e.WaitText("#user-grid .hint", "Would break a constraint")
	e.Screenshot("would-break")

	e.Click(borisAudits)
	e.WaitText("#consent", "The user “boris” has accountant, auditor")
	e.Screenshot("consent")
	e.AxeInBothThemes()
	e.Press("Escape")
	e.WaitFor(borisAudits + "[data-clash=would]")
	if revision := e.server.Saved(e.id).Revision; revision != 1 {
		t.Fatalf("a cancelled edit made revision %d", revision)
	}

	e.Press("Space")
	e.WaitFor("#consent")
	e.pressSaves("Tab", "Enter")
	e.WaitText(".toast", "boris gains 2 accesses")
	e.WaitCount("#user-grid [data-clash=breaks]", 2)
	e.Screenshot("breaks")
	e.AxeInBothThemes()
	e.clickSaves(".toast button >> Undo")
	e.WaitText(".toast", "boris loses 2 accesses")
}

func TestTakingAccessFromManyAsksFirstAndLeadsToThemAll(t *testing.T) {
	browsertest.Parallel(t)
	e := startEditing(t, policytest.Workload(1, 83), "?role=group0")
	e.Click("#inspector button >> Remove")
	e.WaitText("#consent", "user0, user1, user2 and 80 others lose 83 accesses")
	e.Screenshot("consent-many")
	e.clickSaves("#consent button >> Do it anyway")
	e.Click(".toast button >> See all")
	e.WaitCount(".changes tbody tr", 83)
}

func TestLeavingAQuestionUnansweredGivesUpTheChange(t *testing.T) {
	browsertest.Parallel(t)
	e := startEditing(t, policytest.Workload(1, 83), "?role=group0")
	e.Click("#inspector button >> Remove")
	e.WaitFor("#consent")
	e.Go(e.address() + "?view=roles&role=group0")
	e.enterIn("#inspector .name textarea", "kept")
	if _, kept := e.saved().Role("kept"); !kept {
		t.Errorf("the roles are %v", e.saved().Policy().Roles)
	}
}
