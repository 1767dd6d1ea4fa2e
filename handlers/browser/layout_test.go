package browser_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"rolewright/internal/testkit/browsertest"
)

const unsureShop = "Review,,,,\nModule,Action,Scope,Clerk,Manager\norders,view,all,O,O\norders,edit,own,X,O\norders,approve,all,X,△\n"

func TestATableIsPutRightInThePreview(t *testing.T) {
	browsertest.Parallel(t)
	in := openImporter(t)
	in.Drop(".drop-zone", in.file("shop.csv", unsureShop), in.file("staff.csv", "Login,Roles\nann,Clerk/Manager\n"), in.file("old.csv", "role,object,right\nClerk,safe,open\n"))
	in.shows("“Scope” is not understood and may limit access", "No file gives the role “Clerk/Manager”")
	in.WaitFor("#import-create:disabled")
	in.Screenshot("import-layout")
	in.AxeInBothThemes()

	in.Select(`[data-table="0"] [data-part="column:2"]`, "object")
	in.WaitGone(".layout-question")
	in.Select(`[data-table="0"] select[data-part="value:△"]`, "yes")
	in.WaitText("#import-roles", "orders/all: view, approve")
	in.Select(`[data-table="0"] select[data-part="value:X"]`, "yes")
	in.WaitGone(`[data-table="0"] [data-kind="value-no"]`)
	in.Press("Control+z")
	in.WaitFor(`[data-table="0"] td[data-kind="value-no"]`)
	in.Select(`[data-table="1"] [data-part="separator"]`, "/")
	in.shows("ann")
	in.Click(`[data-table="2"] [data-part="use"]`)
	in.WaitFor("#import-preview:not([aria-busy]) .layout.off")
	e := in.create().Evaluator
	if got := fmt.Sprint(e.Holds("Clerk"), e.Allowed("ann")); got != "[{orders/all view}] [{orders/all view} {orders/all approve} {orders/own edit}]" {
		t.Error(got)
	}
}

func TestADownloadedLayoutAnswersTheQuestionsOfTheNextVersion(t *testing.T) {
	browsertest.Parallel(t)
	in := openImporter(t)
	in.Drop(".drop-zone", in.file("desk.csv", ",north,south\nalpha,R,lvl2\nbeta,R,\n"))
	in.shows("Which are the roles?")
	in.Click(".layout-question button >> The names down the side")
	in.WaitText("#import-roles tbody th", "alpha")
	in.Select(`select[data-part="value:lvl2"]`, "rights:lvl2")
	in.WaitText("#import-roles", "south: lvl2")
	in.Fill(`input[data-part="value:lvl2"]`, "read, sign")
	in.Press("Enter")
	in.WaitText("#import-roles", "south: read, sign")
	_, saved := in.Download("#import-layout")
	in.Click("#import button >> Cancel")
	in.WaitGone("#import")

	in.Drop(".drop-zone", in.file("desk-2.csv", ",south,north\ngamma,lvl2,\n"), in.file("layout.yaml", string(saved)))
	in.shows("Read exactly")
	if made := in.create(); made.Name != "desk-2" || fmt.Sprint(made.Evaluator.Holds("gamma")) != "[{south read} {south sign}]" {
		t.Errorf("in %q, gamma holds %v", made.Name, made.Evaluator.Holds("gamma"))
	}
}

func TestADroppedFolderIsReadUnderItsName(t *testing.T) {
	browsertest.Parallel(t)
	in := openImporter(t)
	folder := filepath.Join(t.TempDir(), "library")
	for name, text := range map[string]string{"roles.csv": "role,object,right\nclerk,loans,edit\n", "people/staff.csv": "user,role\nann,clerk\n", "README.md": "a b", "logo.png": "\x00"} {
		path := filepath.Join(folder, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	in.Drop(".drop-zone", folder)
	in.shows("Read exactly")
	if made := in.create(); made.Name != "library" || len(made.Evaluator.Allowed("ann")) != 1 {
		t.Errorf("in %q, ann may %v", made.Name, made.Evaluator.Allowed("ann"))
	}
}

func TestALayoutIsCorrectedByKeysAlone(t *testing.T) {
	browsertest.Parallel(t)
	in := openImporter(t)
	tabTo := func(selector string) {
		t.Helper()
		in.WaitFor("#import-preview:not([aria-busy])")
		in.Until("the focus to reach "+selector, func() bool {
			in.Press("Tab")
			return browsertest.ReadOnce[bool](in.Tab, fmt.Sprintf("document.activeElement.matches(%q)", selector))
		})
	}
	in.Drop(".drop-zone", in.file("desk.csv", "Resource,Read,Write\norders,x,own\nstock,x,\n"))
	in.shows("Which are the roles?")
	in.AxeInBothThemes()
	tabTo(`.layout-question [data-part="role"]`)
	in.Type("Clerk")
	in.Press("Enter")
	in.WaitText("#import-roles", "orders: Read")
	in.WaitFor(".layout :focus")
	in.WaitText("#import-alert", "listed under the tables: 1")
	tabTo(`select[data-part="value:own"]`)
	in.Press("Home")
	in.WaitText("#import-roles", "orders: Read, Write")
	in.WaitFor(`select[data-part="value:own"]:focus`)
	tabTo("#import-create")
	in.Press("Enter")
	if got := fmt.Sprint(in.made().Evaluator.Holds("Clerk")); got != "[{orders Read} {orders Write} {stock Read}]" {
		t.Error(got)
	}
}

func TestThePreviewSaysThatNothingIsGranted(t *testing.T) {
	browsertest.Parallel(t)
	in := openImporter(t)
	in.Drop(".drop-zone", in.file("desk.csv", "Permission,Clerk,Manager\nopen,no,no\n"))
	in.WaitText("#import-alert.error", "Nothing is granted to anyone")
	in.AxeInBothThemes()
}

func TestATableThatIsPastedOnTheHomePageIsPreviewed(t *testing.T) {
	browsertest.Parallel(t)
	in := openImporter(t)
	in.Paste("Permission\tClerk\tManager\r\nview orders\tx\tx\r\nrefund\t\tx\r\n")
	in.shows("Manager")
	if p := in.create().Evaluator; p.Policy().Name != "Pasted" || len(p.Holds("Manager")) != 2 || len(p.Holds("Clerk")) != 1 {
		t.Errorf("%+v", p.Policy())
	}
}
