package browser_test

import (
	"fmt"
	"testing"

	"rolewright/domain/rbac"
	"rolewright/internal/storage/workspace"
	"rolewright/internal/testkit/browsertest"
	"rolewright/internal/testkit/policytest"
	"rolewright/internal/testkit/servertest"
)

// tellerPolicy is so small that its only question about a cell has one answer: read, and not sign.
func tellerPolicy() *rbac.Policy {
	return &rbac.Policy{
		Name: "Bank", Rights: []string{"read", "sign"}, Objects: []rbac.Object{{Name: "<b>till</b>"}},
		Roles: []rbac.Role{{Name: "teller", Grants: []rbac.Grant{{Object: "<b>till</b>", Rights: []string{"read"}}}}},
		Users: []rbac.User{{Name: "kim", Roles: []string{"teller"}}},
	}
}

func TestAStudentWithAViewLinkSolvesAnExerciseWronglyAndThenRightly(t *testing.T) {
	browsertest.Parallel(t)
	server := servertest.StartWithAccounts(t)
	id := server.Create(server.AddAccount("lecturer", false), workspace.Content{Policy: tellerPolicy()})
	tab := browsertest.Open(t, server.URL+"/s/"+server.AddLink(id, false).Token)
	tab.ShowView("lessons")
	tab.Click("a >> Fill this cell")
	tab.WaitText("#lesson h2", "<b>till</b>.M[kteller, data]")

	tab.Click("label >> read")
	tab.Click("label >> sign")
	tab.Click("#exercise-check")
	tab.WaitText("#verdict", "Not yet")
	tab.WaitText("#verdict", "sign is not in the cell: no role of {teller} has it on “<b>till</b>”.")
	tab.AxeInBothThemes()

	tab.Click("label >> sign")
	tab.WaitGone("#verdict .judgement")
	tab.Click("#exercise-check")
	tab.WaitText("#verdict", "Correct")
	tab.WaitText("#verdict", "read is in the cell: “teller” is granted “read”")
	tab.AxeInBothThemes()
	if revision := server.Saved(id).Revision; revision != 1 {
		t.Errorf("the project has changed: revision %d", revision)
	}
}

func TestExercisesByKeyboard(t *testing.T) {
	browsertest.Parallel(t)
	server := servertest.Start(t)
	tab := browsertest.Open(t, server.URL+"/projects/"+server.CreatePolicy(tellerPolicy())+"?view=lessons&lesson=order")
	// With no hierarchy, the only rule is that Create comes first, and it is never given first.
	tab.Do(`document.querySelector("#exercise-check").focus()`)
	tab.Press("Enter")
	tab.WaitText("#verdict", "The machine refuses operator 1.")
	tab.Do(`document.querySelector("[aria-label^='Move Create'][aria-label$=up]").focus()`)
	const place = `[...document.querySelectorAll(".option")].findIndex((item) => item.contains(document.activeElement))`
	for from := browsertest.ReadOnce[int](tab, place); from > 0; from-- {
		tab.Press("Space")
		tab.WaitEqual(place, fmt.Sprint(from-1))
	}
	tab.Press("Tab", "Tab", "Tab", "Tab", "Tab", "Tab", "Enter")
	tab.WaitText("#verdict", "Correct")
	tab.AxeInBothThemes()

	tab.Go(server.URL + "/projects/" + server.CreatePolicy(&rbac.Policy{
		Objects: []rbac.Object{{Name: "a"}, {Name: "b"}},
		Roles:   []rbac.Role{{Name: "reader", Grants: []rbac.Grant{{Object: "a", Rights: []string{"read"}}}}},
	}) + "?view=lessons&lesson=group")
	tab.Do(`document.querySelector("[name=answer0]").focus()`)
	tab.Press("Enter")
	tab.WaitText("#verdict", "are in different classes: the role “reader” is granted “read” on “a”, but not on “b”")
	tab.Press("ArrowRight", "Enter")
	tab.WaitText("#verdict", "Correct")
	tab.AxeInBothThemes()
}

func TestALessonIsWalkedByKeys(t *testing.T) {
	browsertest.Parallel(t)
	server := servertest.Start(t)
	tab := browsertest.Open(t, server.URL+"/projects/"+server.CreatePolicy(policytest.Finance())+"?view=lessons&lesson=theorem-2")
	for i, title := range []string{"Rights", "Permission matrices", "Resource classes", "Role classes", "Cells", "Commands", "A session at work", "Changing a permission"} {
		tab.Press([]string{"ArrowRight", "PageDown"}[i%2])
		tab.WaitText("#lesson h2", title)
		if title == "Permission matrices" || title == "Changing a permission" {
			tab.AxeInBothThemes()
		}
	}
	tab.Press("ArrowLeft")
	tab.WaitText(".illustrations", "CreateSessionaccountant(oc1, o*anna)")
	tab.WaitFor("a[href*='view=simulate'][href*=CreateSession_accountant]")

	tab.Select("#lesson-example", "Software team")
	tab.WaitText(".illustrations", "o*tara")
	tab.WaitGone("a >> Open in the simulator")
}
