package browser_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"rolewright/domain/rbac"
	"rolewright/internal/testkit/browsertest"
	"rolewright/internal/testkit/policytest"
	"rolewright/internal/testkit/servertest"
)

// officeList has two jobs with a common part. Those who have both are one more set, and so is the one with a stray access.
func officeList(t *testing.T) string {
	list := "user,object,right\nclerk0,safe,open\n"
	for i := range 30 {
		rights := map[string]string{"clerk": "invoices,write orders,write", "auditor": "log,read ledger,read", "lead": "invoices,write orders,write log,read ledger,read"}
		for _, job := range []string{"clerk", "auditor", "lead"} {
			for access := range strings.FieldsSeq("wiki,read mail,use " + rights[job]) {
				list += fmt.Sprintf("%s%d,%s\n", job, i, access)
			}
		}
	}
	path := filepath.Join(t.TempDir(), "office.csv")
	if err := os.WriteFile(path, []byte(list), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestAnAccessListGoesFromTheDropZoneToNamedRolesInOneUndoStep(t *testing.T) {
	browsertest.Parallel(t)
	server := servertest.Start(t)
	tab := browsertest.Open(t, server.URL)
	tab.Drop(".drop-zone", officeList(t))
	tab.WaitFor("#import-create:enabled")
	tab.Click("#import-mine")
	tab.WaitText("#mining-remarks", "Nobody gains or loses access")
	tab.Click("#goals a >> Fewest roles")
	tab.WaitText("#mining-remarks", "No fewer roles would do")
	tab.WaitText("#before-after", "4 → 3")
	tab.AxeInBothThemes()

	tab.Click("#mined nav a >> Exceptions")
	tab.WaitText("#exceptions", "clerk0")
	tab.WaitText("#exceptions", "safe: open")
	tab.AxeInBothThemes()

	tab.Click("#cover-percent")
	tab.Press("End", "ArrowLeft")
	tab.WaitText("#covered", "2 roles: 99.7% of all access")
	tab.WaitText("#covered", "1 personal role")
	tab.Press("End")
	tab.WaitText("#covered", "3 roles: 100%")

	tab.Click("#mined nav a >> Roles")
	tab.Click("#proposed .role >> invoices")
	tab.WaitText("#proposed .details", "clerk1")
	tab.WaitFor("#blocks .whole")
	tab.AxeInBothThemes()
	// The name is not confirmed before the button is pressed.
	tab.Fill("#mined-name", "Clerk")
	tab.Click("#accept-roles")
	tab.WaitText(".toast", "Found 3 roles in place of 4")
	tab.WaitText("[data-view=roles] #view", "Clerk")
	tab.WaitText("#verdict", "realises")
	tab.Click("#undo")
	tab.WaitText("#view", "role-4")

	projects, err := server.Store().Projects(t.Context(), 0)
	if err != nil || len(projects) != 1 || projects[0].Revision != 3 {
		t.Errorf("%+v, %v", projects, err)
	}
}

func TestRolesThatRulesNameAreKeptUnlessOneChoosesOtherwise(t *testing.T) {
	browsertest.Parallel(t)
	server := servertest.Start(t)
	id := server.CreatePolicy(policytest.Finance())
	before := server.Saved(id)
	tab := browsertest.Open(t, server.URL+"/projects/"+id)
	tab.ShowView("mine")
	tab.Click("#ruled a")
	tab.WaitText("#accept-roles", "drop 2 rules")
	tab.AxeInBothThemes()
	tab.Click("#dropped a")
	tab.WaitCount("#proposed .chip.teal", 2)
	tab.Fill("#fix", "employ")
	tab.Press("Enter")
	tab.WaitCount("#proposed .chip.teal", 3)
	tab.Click("#proposed .role >> employee")
	tab.Fill("#mined-name", "staff")
	tab.Press("Enter")
	tab.Click("#accept-roles:enabled")
	tab.WaitFor("[data-view=roles][data-revision='2']")

	after := server.Saved(id)
	if len(after.Policy.Constraints) != len(before.Policy.Constraints) || len(after.Policy.Assertions) != len(before.Policy.Assertions) {
		t.Errorf("rules are lost: %+v", after.Policy)
	}
	for change := range rbac.DiffUsers(before.Evaluator, after.Evaluator) {
		t.Errorf("%+v", change)
	}
}

func TestASearchForRolesShowsProgressAndCanBeCancelled(t *testing.T) {
	browsertest.Parallel(t)
	server := servertest.Start(t)
	tab := browsertest.Open(t, server.URL+"/projects/"+server.CreatePolicy(policytest.Finance()))
	// The first search gets some progress, and never ends.
	tab.Do(`const send = window.fetch;
		window.fetch = async (url, options) => {
			if (!url.includes("/editor/mining")) return send(url, options);
			window.fetch = send;
			window.searching = options.signal;
			return new Response(new ReadableStream({ start: (out) => out.enqueue(new TextEncoder().encode('{"done":0.4}\n')) }));
		}`)
	tab.ShowView("mine")
	tab.WaitFor("rw-mining progress[value='0.4']")
	tab.AxeInBothThemes()
	tab.Click("[data-cancel]")
	tab.WaitText("rw-mining", "The search was cancelled")
	tab.Wait("window.searching.aborted")
	tab.Click("[data-again]")
	tab.WaitFor("#proposal")
}
