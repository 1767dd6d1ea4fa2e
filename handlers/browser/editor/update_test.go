package editor_test

import (
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"rolewright/internal/testkit/browsertest"
	"rolewright/internal/testkit/policytest"
)

func newerFile(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestAChangedFileIsBroughtInByKeyboardAndUndoneInOneStep(t *testing.T) {
	browsertest.Parallel(t)
	e := startEditing(t, policytest.Finance(), "")
	before := e.server.Saved(e.id).Policy
	e.Do(`document.querySelector("#update").focus()`)
	e.Press("Enter")
	e.WaitFor("#update-choose:focus")
	e.AxeInBothThemes()
	e.Upload("#update-input", newerFile(t, "staff.csv", "user,role\nanna,chief-accountant\nboris,accountant\nboris,auditor\nvera,finance-staff\nvera,auditor\ndina,employee\n"))
	e.WaitText("#update-headline", "gleb loses 2 accesses")
	e.WaitText("#update-kept", "at most 1 of: accountant, auditor")
	e.WaitText("#update-broken", "The user “boris” has accountant, auditor")
	e.ScreenshotInBothThemes("update")
	e.AxeInBothThemes()

	e.Until("the keyboard to reach the button", func() bool {
		e.Press("Tab")
		return browsertest.ReadOnce[bool](e.Tab, `document.activeElement.id === "update-confirm"`)
	})
	e.pressSaves("Enter")
	e.WaitText(".toast", "Updated from “staff.csv”")
	e.WaitFor("#update:focus")
	if after := e.server.Saved(e.id); after.Revision != 2 || !reflect.DeepEqual(after.Policy.Constraints, before.Constraints) || after.Policy.Users[3].Name != "dina" {
		t.Fatalf("revision %d is %+v", after.Revision, after.Policy)
	}
	e.pressSaves("Ctrl+z")
	if undone := e.server.Saved(e.id).Policy; !reflect.DeepEqual(undone, before) {
		t.Errorf("undoing leaves %+v", undone)
	}
}

func TestADroppedFileIsPreviewedAnewAfterAChangeElsewhere(t *testing.T) {
	browsertest.Parallel(t)
	e := startEditing(t, policytest.Workload(1, 83), "?view=text")
	e.ExpectError("status of 412")
	e.WaitText(".update-hint", "Update from a file")
	e.Drop("#view", newerFile(t, "staff.csv", "user,role\nuser0,group0\n"))
	e.WaitCount("#update-changes tbody tr", 50)
	e.Click(`#update-changes [aria-label="Next page"]`)
	e.WaitCount("#update-changes tbody tr", 32)

	e.server.Client(t).Post("/projects/"+e.id+"/rename", url.Values{"name": {"Renamed"}}).Want(http.StatusSeeOther)
	e.Click("#update-confirm")
	e.WaitText("#import-status", "changed meanwhile")
	if revision := e.server.Saved(e.id).Revision; revision != 2 {
		t.Fatalf("a stale update made revision %d", revision)
	}
	e.Click("#update-confirm")
	e.Click(".toast button >> See all")
	e.WaitCount("#view .changes tbody tr", 82)
	if name := e.server.Saved(e.id).Name; name != "Renamed" {
		t.Errorf("the project is called %q", name)
	}
}

func TestATableIsCorrectedInThePreviewOfAnUpdateOnce(t *testing.T) {
	browsertest.Parallel(t)
	e := startEditing(t, policytest.Finance(), "")
	matrix := newerFile(t, "matrix.csv", "Object,accountant,auditor,intern\nledger,read,read,read\ninvoices,write,read,read\n")
	e.Drop("#view", matrix)
	e.WaitText("#update-changed", "Roles added (1): intern")
	e.Select(`#import select[data-part="column:3"]`, "Left out")
	e.WaitGone("#update-changed li >> intern")
	e.clickSaves("#update-confirm")

	e.Drop("#view", matrix)
	e.WaitText("#update-layout", "kept with the project")
	e.WaitText("#update-headline", "already agrees")
}

func TestTheBarIsOneRowInRussian(t *testing.T) {
	browsertest.Parallel(t)
	e := startEditing(t, policytest.Finance(), "")
	e.Viewport(1280, 720)
	e.Click("#review button >> RU")
	e.WaitText("#save-state", "Сохранено")
	for _, query := range viewQueries(e.Tab) {
		e.Go(e.address() + query)
		e.WaitAtMost(`document.querySelector(".bar").offsetHeight`, 56)
	}
}
