package editor_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"rolewright/internal/testkit/browsertest"
	"rolewright/internal/testkit/policytest"
	"rolewright/internal/testkit/servertest"
)

func (e editing) another(query string) editing {
	other := editing{e.Another(e.address() + query), e.t, e.server, e.id}
	other.settle()
	return other
}

// elsewhere saves edits as another program does.
func (e editing) elsewhere(edits string) {
	e.t.Helper()
	body := fmt.Sprintf(`{"base": %d, "edits": [%s]}`, e.server.Saved(e.id).Revision, edits)
	e.server.Client(e.t).Post("/projects/"+e.id+"/editor/edits", body).Want(http.StatusOK)
}

// deafen keeps a tab from learning of other saves, as if they had come in the last moment.
func (e editing) deafen() { e.Do(`window.dispatchEvent(new Event("pagehide"))`) }

func TestTwoTabsSeeEachOtherAndUndoTheirOwnEdits(t *testing.T) {
	browsertest.Parallel(t)
	first := startEditing(t, servertest.Shop(), "")
	second := first.another("")
	first.clickSaves(gridCell("permission", 2, 0))
	second.WaitFor(gridCell("permission", 2, 0) + ".direct")
	second.clickSaves(gridCell("permission", 2, 3))
	first.WaitFor(gridCell("permission", 2, 3) + ".direct")

	first.pressSaves("Control+z")
	first.wantHolds("porter", "write stock")
	first.pressSaves("Control+y")
	second.WaitFor(`#editor[data-revision="5"]`)
	second.pressSaves("Control+z")
	first.wantHolds("porter", "read till")
}

func TestOnlyARealConflictStopsAnEditOrAnUndo(t *testing.T) {
	browsertest.Parallel(t)
	first := startEditing(t, servertest.Shop(), "")
	second := first.another("?view=users")
	second.ExpectError("status of 412")
	second.deafen()
	first.clickSaves(gridCell("permission", 2, 3))
	second.Click(gridCell("user", 1, 0))
	second.WaitFor(`#editor[data-revision="3"]`)
	first.WaitFor(`#editor[data-revision="3"]`)

	first.clickSaves(gridCell("permission", 2, 2))
	second.Click(gridCell("user", 1, 2))
	second.WaitText("#save-trouble", "“bob” would also gain “read” on “stock”")
	second.WaitText("#save-state", "Not saved")
	second.Screenshot("conflict")
	second.Axe()
	second.clickSaves("#save-trouble button >> Apply mine on top")

	first.ExpectError("status of 412")
	first.WaitFor(`#editor[data-revision="5"]`)
	first.Press("Control+z")
	first.WaitText("#save-trouble", "“bob” would also lose “read” on “stock”")
	first.Click("#save-trouble button >> Skip this step")
	first.Press("Control+z")
	first.WaitText("#save-trouble", "“bob” would also lose “write” on “stock”")
	first.clickSaves("#save-trouble button >> Do it anyway")
	first.wantHolds("porter", "read stock")
}

func TestAnIncomingChangeDisturbsNoTypingOrDragging(t *testing.T) {
	browsertest.Parallel(t)
	const remark = "#inspector .remark textarea"
	e := startEditing(t, servertest.Shop(), "?role=porter")
	e.ExpectError("status of 412")
	e.Fill(remark, "Carries")
	e.elsewhere(`{"op": "add", "part": "role", "name": "guard"}`)
	e.WaitFor(roleNode("guard"))
	e.Type(" boxes")
	e.WaitValue(remark, "Carries boxes")
	e.elsewhere(`{"op": "describe", "part": "role", "name": "porter", "to": "Opens doors"}`)
	e.another("").WaitFor(`#editor[data-revision="3"]`)
	e.Press("Tab")
	e.WaitText("#save-trouble", "Both changes are to the role “porter”")
	e.Click("#save-trouble button >> Discard mine")

	from := e.Centre(roleNode("porter") + " .box")
	e.MoveTo(from)
	e.MouseDown()
	e.MoveTo(from.Plus(30, 30))
	e.elsewhere(`{"op": "add", "part": "role", "name": "cook"}`)
	e.another("").WaitFor(roleNode("cook"))
	e.WaitFor(`#editor[data-revision="3"]`)
	e.MouseUp()
	e.WaitFor(`#editor[data-revision="5"] ` + roleNode("cook"))
}

func TestTheCursorStaysOnItsCellWhenARowAboveIsRemoved(t *testing.T) {
	browsertest.Parallel(t)
	e := startEditing(t, policytest.Finance(), "?view=users")
	e.Click(gridCell("user", 1, 0), browsertest.Shift)
	e.Press("Escape")
	e.elsewhere(`{"op": "remove", "part": "user", "name": "anna"}`)
	e.WaitCount("#user-grid [role=rowheader]", 3)
	e.WaitFor(gridCell("user", 0, 0) + "[id]")
}

func TestADraftOfTheTextIsJoinedWithWhatCameMeanwhile(t *testing.T) {
	browsertest.Parallel(t)
	const area = "rw-text textarea"
	e := startEditing(t, servertest.Shop(), "?view=text")
	e.Wait(browsertest.Value(area) + `.includes("bob")`)
	draft := strings.Replace(browsertest.ReadOnce[string](e.Tab, browsertest.Value(area)), "name: Shop", "name: Store", 1)
	e.Fill(area, draft)
	e.elsewhere(`{"op": "add", "part": "role", "name": "guard"}`)
	e.WaitText("rw-text [data-state]", "keeps those changes")
	e.WaitValue(area, draft)
	e.clickSaves("[data-apply]")
	e.Wait(`/Store[^]*guard/.test(` + browsertest.Value(area) + `)`)
}

func TestManyTabsAllFollowEvenAfterARestart(t *testing.T) {
	browsertest.Parallel(t)
	tabs := []editing{startEditing(t, servertest.Shop(), "?view=history")}
	for range 7 {
		tabs = append(tabs, tabs[0].another("?view=history"))
	}
	for _, tab := range tabs {
		tab.ExpectError("ERR_CONNECTION", "ERR_EMPTY_RESPONSE", "ERR_SOCKET_NOT_CONNECTED")
	}
	for _, role := range []string{"guard", "cook"} {
		tabs[0].elsewhere(`{"op": "add", "part": "role", "name": "` + role + `"}`)
		for _, tab := range tabs {
			tab.WaitText(".revisions", role)
		}
		tabs[0].server.Restart()
	}
}
