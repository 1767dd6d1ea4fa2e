package editor_test

import (
	"slices"
	"testing"

	"rolewright/domain/rbac"
	"rolewright/internal/editor/screen"
	"rolewright/internal/testkit/browsertest"
	"rolewright/internal/testkit/servertest"
)

func TestEveryKindOfEditIsUndoneAndRedone(t *testing.T) {
	browsertest.Parallel(t)
	e := startEditing(t, servertest.Shop(), "")
	text := func() string {
		text, err := screen.Text(e.server.Saved(e.id))
		if err != nil {
			t.Fatal(err)
		}
		return text
	}
	states := []string{text()}
	for _, step := range []struct {
		kind    rbac.Op
		gesture func()
	}{
		{rbac.OpSetName, func() { e.enterIn("h1 input", "Corner shop") }},
		{rbac.OpSetDescription, func() {
			e.show("overview")
			e.Fill("#overview .remark textarea", "Open late")
			e.pressSaves("Tab")
			e.show("roles")
		}},
		{rbac.OpAdd, func() { e.Click("[data-tool=add]"); e.enter("guard") }},
		{rbac.OpRename, func() { e.enterIn("#inspector .name textarea", "warden") }},
		{rbac.OpDescribe, func() { e.Fill("#inspector .remark textarea", "Locks up"); e.pressSaves("Tab") }},
		{rbac.OpInherit, func() { e.enterIn("#add-inherits", "porter") }},
		{rbac.OpAssign, func() { e.enterIn("#add-member", "bob") }},
		{rbac.OpMove, func() { e.selectRole("porter"); e.pressSaves("Shift+ArrowRight") }},
		{rbac.OpClearLayout, func() { e.pressSaves("t") }},
		{rbac.OpConstraint, func() {
			e.Click(roleNode("staff"), browsertest.Shift)
			e.clickSaves("#inspector button >> Never together")
		}},
		{rbac.OpSession, func() { e.clickSaves("#inspector button >> Declare a session set") }},
		{rbac.OpGrant, func() { e.clickSaves(gridCell("permission", 0, 1)) }},
		{rbac.OpSetHierarchy, func() { e.Click("#kinds summary"); e.clickSaves("#kinds button >> Covering") }},
		{rbac.OpAssertion, func() {
			e.Click("#ask")
			e.WaitFor("#question")
			e.Fill("#question [name=who]", "staff")
			e.Fill("#question [name=may]", "read")
			e.Fill("#question [name=on]", "till")
			e.Click("#question button >> Ask")
			e.clickSaves("#answer button")
		}},
		{rbac.OpSetObject, func() {
			e.show("permissions")
			e.Click(".choices a >> stock")
			e.clickSaves("#inspector [name=active]")
		}},
		{rbac.OpAdd, func() { e.enterIn("#add-permission", "lift") }},
		{rbac.OpInclude, func() { e.enterIn("#add-holder", "porter") }},
		{rbac.OpRemove, func() { e.clickSaves("#inspector button >> Remove") }},
		{"text", func() {
			e.show("text")
			e.Wait(`document.querySelector("rw-text textarea").value !== ""`)
			e.Fill("rw-text textarea", "version: 1\nname: Nothing\n")
			e.Click("[data-apply]")
			e.clickSaves("#consent button >> Do it anyway")
		}},
		{"restore", func() { e.show("history"); e.Click(".revisions li:last-child a"); e.clickSaves("[data-restore]") }},
	} {
		step.gesture()
		states = append(states, text())
		if states[len(states)-1] == states[len(states)-2] {
			t.Fatalf("%s changed nothing", step.kind)
		}
	}
	e.Reload()
	e.settle()
	for i := len(states) - 2; i >= 0; i-- {
		e.pressSaves("Control+z")
		if text() != states[i] {
			t.Fatalf("undo to step %d gave\n%s\nwant\n%s", i, text(), states[i])
		}
	}
	e.WaitFor("#undo[aria-disabled=true]")
	for i := 1; i < len(states); i++ {
		e.clickSaves("#redo")
		if text() != states[i] {
			t.Fatalf("redo to step %d gave\n%s\nwant\n%s", i, text(), states[i])
		}
	}
}

func TestEditsMadeWhileTheServerIsAwayAreKept(t *testing.T) {
	browsertest.Parallel(t)
	e := startEditing(t, servertest.Shop(), "")
	e.ExpectError("ERR_CONNECTION", "ERR_EMPTY_RESPONSE")
	e.server.Stop()
	e.Click(gridCell("permission", 2, 0))
	e.Click(gridCell("permission", 2, 1))
	e.WaitText("#save-trouble", "The server does not answer. Your changes (2) are kept")
	e.WaitText("#save-state", "Not saved")
	e.WaitFor(gridCell("permission", 2, 1) + ".direct")
	e.Screenshot("server-away")
	e.server.Restart()
	e.WaitText("#save-state", "Saved")
	e.WaitGone("#save-trouble")
	e.wantHolds("porter", "read till", "write till")
}

func TestNamesAreTypedWithoutWaitingForTheServer(t *testing.T) {
	browsertest.Parallel(t)
	e := startEditing(t, servertest.Shop(), "?view=users")
	const holdRequests = `{ const send = window.fetch, held = new Promise(resolve => window.release = resolve);
		window.fetch = (url, options) => held.then(() => send(url, options)) }`
	e.Do(holdRequests)
	e.Click("#add-user")
	for _, name := range []string{"cat", "dan", "eve"} {
		e.Type(name)
		e.Press("Enter")
	}
	e.Do("release()")
	e.WaitCount("#user-grid [role=rowheader]", 5)
	e.settle()
	if got := slices.Collect(e.saved().Policy().Names(rbac.PartUser)); !slices.Equal(got[2:], []string{"cat", "dan", "eve"}) {
		t.Errorf("the users are %q", got)
	}

	e.show("roles")
	e.selectRole("porter")
	e.Do(holdRequests)
	for _, name := range []string{"head porter", "chief"} {
		e.Type("h" + name)
		e.Press("Enter")
	}
	e.Do("release()")
	e.WaitFor(roleNode("chief"))
	e.settle()
	if got := e.saved().Closure("chief"); !slices.Equal(got, []string{"chief", "head porter", "porter"}) {
		t.Errorf("the chain is %q", got)
	}
}

func TestAChangeThatIsSentTwiceIsSavedOnce(t *testing.T) {
	browsertest.Parallel(t)
	e := startEditing(t, servertest.Shop(), "")
	e.Do(`const send = window.fetch; let lost = false;
		window.fetch = async (url, options) => {
			const answer = await send(url, options);
			if (options?.method !== "POST" || lost) return answer;
			lost = true;
			throw new TypeError("the answer is lost");
		}`)
	e.enterIn("#add-object", "safe")
	if saved := e.server.Saved(e.id); saved.Revision != 2 || len(saved.Policy.Objects) != 3 {
		t.Errorf("revision %d has %v", saved.Revision, saved.Policy.Objects)
	}
}
