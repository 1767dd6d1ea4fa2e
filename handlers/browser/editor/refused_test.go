package editor_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"rolewright/internal/storage/store"
	"rolewright/internal/storage/workspace"
	"rolewright/internal/testkit/browsertest"
	"rolewright/internal/testkit/servertest"
)

// countRequests also makes every wait to send again short, so that a page that goes on asking is never at rest.
// Its first stream of events is silent, so that a save is what meets the refusal.
const countRequests = `{ const send = window.fetch, later = window.setTimeout, Source = window.EventSource;
	window.saves = 0; window.streams = [];
	window.fetch = (url, options) => {
		if (!url.includes("/editor/edits")) return send(url, options);
		saves++;
		const { status, ...problem } = window.refusal ?? {};
		return status ? Promise.resolve(Response.json(problem, { status })) : send(url, options);
	};
	window.setTimeout = (action, delay) => later(action, delay === 2000 ? 20 : delay);
	const silent = () => Object.assign(new EventTarget(), { readyState: Source.OPEN, close() { this.readyState = Source.CLOSED } });
	window.EventSource = Object.assign(function (url) {
		streams.push(streams.length > 0 || window.realStream ? new Source(url) : silent());
		return streams.at(-1);
	}, { CLOSED: Source.CLOSED });
	document.dispatchEvent(new Event("visibilitychange")) }`

func (e editing) wantSilence() {
	e.t.Helper()
	e.Do(`document.dispatchEvent(new Event("visibilitychange"))`)
	e.WaitAtMost("saves", 1)
	e.Wait("streams.length > 0 && streams.every(stream => stream.readyState === EventSource.CLOSED)")
}

func (e editing) signIn(password string) {
	e.Fill("[autocomplete=username]", "olga")
	e.Fill("[name=password]", password)
	e.Press("Enter")
}

func startEditingAsOlga(t *testing.T) (e editing, olga int64) {
	server := servertest.StartWithAccounts(t)
	olga = server.AddAccount("olga", true)
	id := server.Create(olga, workspace.Content{Policy: servertest.Shop()})
	e = editing{browsertest.Open(t, server.URL+"/projects/"+id), t, server, id}
	e.signIn(servertest.Password)
	e.settle()
	return e, olga
}

// downloadEdits returns the path of the file.
func (e editing) downloadEdits() string {
	name, content := e.Download("#save-trouble button >> Download my changes")
	path := filepath.Join(e.t.TempDir(), name)
	if err := os.WriteFile(path, content, 0o600); err != nil {
		e.t.Fatal(err)
	}
	return path
}

func TestAfterASessionEndsTheEditsWaitForASignIn(t *testing.T) {
	browsertest.Parallel(t)
	for language, words := range map[string][4]string{
		"en": {"not signed in", "(2)", "Sign in", "password is wrong"},
		"ru": {"не вошли", "(2)", "Войти", "пароль"},
	} {
		e, olga := startEditingAsOlga(t)
		e.Language(language)
		e.Reload()
		e.ExpectError("status of 401", "status of 422")
		e.Do(countRequests)
		e.server.Damage("UPDATE tokens SET expires = ? WHERE purpose = ?", time.Now().Add(-time.Hour).UnixMilli(), store.Session)
		e.Click(gridCell("permission", 2, 0))
		e.WaitText("#save-trouble", words[0])
		e.Click(gridCell("permission", 2, 1))
		e.WaitText("#save-trouble", words[1])
		e.wantSilence()
		e.Screenshot("signed-out-" + language)
		e.Click("#save-trouble button >> " + words[2])
		e.signIn("a wrong one")
		e.WaitText("#sign-in [role=alert]", words[3])
		e.Screenshot("sign-in-again-" + language)
		e.Axe()
		e.signIn(servertest.Password)
		e.settle()
		e.WaitGone("#save-trouble, #sign-in")
		e.wantHolds("porter", "read till", "write till")

		token, _ := e.server.AddToken(store.API, olga)
		e.server.Client(t).Post("/projects/"+e.id+"/rename", strings.NewReader("name=Live+again"), "Authorization", "Bearer "+token, "Content-Type", "application/x-www-form-urlencoded")
		e.WaitValue("h1 input", "Live again")
	}
}

func TestEditsThatALinkNoLongerAllowsReachTheOwnerAsAFile(t *testing.T) {
	browsertest.Parallel(t)
	owner, _ := startEditingAsOlga(t)
	server := owner.server
	link := server.AddLink(owner.id, true)
	guest := editing{browsertest.Open(t, server.URL+"/s/"+server.AddLink(owner.id, false).Token), t, server, owner.id}
	guest.WaitFor("#editor")
	guest.Go(server.URL + "/s/" + link.Token)
	guest.settle()
	guest.ExpectError("status of 403")
	guest.Do(countRequests)
	server.Damage("DELETE FROM links WHERE id = ?", link.ID)
	for column := range 3 {
		guest.Click(gridCell("permission", 2, column))
	}
	guest.Click("#undo")
	guest.WaitText("#save-trouble", "not change it")
	guest.wantSilence()
	guest.Screenshot("link-revoked")
	file := guest.downloadEdits()

	owner.clickSaves(gridCell("permission", 2, 3))
	owner.saves(func() { owner.Drop("#editor", file) })
	owner.wantHolds("porter", "read till", "write till", "write stock")
}

func TestATextForADeletedProjectIsDownloadedAsItIs(t *testing.T) {
	browsertest.Parallel(t)
	const text = "version: 1\nname: Rescued\n"
	e := startEditing(t, servertest.Shop(), "?view=text")
	e.ExpectError("status of 404")
	e.Wait(`document.querySelector("rw-text textarea").value !== ""`)
	e.Fill("rw-text textarea", text)
	e.Do(countRequests)
	e.server.Client(t).Post("/projects/"+e.id+"/delete", nil)
	e.Click("[data-apply]")
	e.WaitText("#save-trouble", "deleted")
	e.wantSilence()
	e.WaitGone("#save-trouble button >> Sign in")
	if name, content := e.Download("#save-trouble button >> Download my changes"); name != "Shop.yaml" || string(content) != text {
		t.Errorf("%s has %q", name, content)
	}
	e.server.Client(t).Post("/projects/"+e.id+"/undelete", nil)
	e.clickSaves("#save-trouble button >> Try again")
	e.WaitValue("h1 input", "Rescued")
}

func TestAnIdleTabStopsAskingOnceItIsShutOut(t *testing.T) {
	browsertest.Parallel(t)
	e, _ := startEditingAsOlga(t)
	e.ExpectError("status of 401", "ERR_CONNECTION", "ERR_EMPTY_RESPONSE")
	e.Do("window.realStream = true;" + countRequests)
	e.server.Damage("DELETE FROM tokens")
	e.server.Restart()
	e.WaitText("#save-trouble", "not signed in")
	e.WaitText("#save-state", "Saved")
	e.wantSilence()
}

func TestAnAnswerThatResendingCannotCureStopsIt(t *testing.T) {
	browsertest.Parallel(t)
	for refusal, saves := range map[string]string{
		`status: 413, code: "limit"`: "1", `status: 507, code: "quota"`: "1", `status: 405`: "1", `status: 500, code: "internal"`: "3", `status: 503, code: "timeout"`: "3",
	} {
		e := startEditing(t, servertest.Shop(), "")
		e.Do(countRequests + `; window.refusal = { detail: "No room", ` + refusal + `}`)
		e.Click(gridCell("permission", 2, 0))
		e.WaitText("#save-trouble", "No room. Your changes (1) are kept in this tab, but")
		e.WaitEqual("saves", saves)
		e.Do("refusal = null")
		e.clickSaves("#save-trouble button >> Try again")
		e.wantHolds("porter", "read till")
	}
}

func TestAnOpenTabLearnsOfDamageBeforeItsEditIsSaved(t *testing.T) {
	browsertest.Parallel(t)
	for _, language := range []string{"en", "ru"} {
		e := startEditing(t, servertest.Shop(), "")
		e.Language(language)
		e.Reload()
		e.ExpectError("status of 412", "status of 409", "status of 404", "ERR_CONNECTION", "ERR_EMPTY_RESPONSE")
		e.clickSaves(gridCell("permission", 2, 0))
		e.clickSaves(gridCell("permission", 2, 1))
		e.server.Damage("UPDATE revisions SET data = x'00' WHERE number = 3")
		e.server.Restart()
		e.Click(gridCell("permission", 2, 2))
		e.WaitFor("#damage")
		e.WaitText("#save-trouble", map[string]string{"en": "damaged", "ru": "повреждена"}[language])
		e.WaitGone(gridCell("permission", 2, 1) + ".direct")
		e.Screenshot("damage-met-" + language)
		history := e.Another(e.address() + "?view=history&to=3")
		history.WaitFor("[data-damaged]")
		history.Screenshot("damage-history-" + language)
		// Left open, it would meet all that follows.
		history.Go("about:blank")
		e.Axe()
		e.clickSaves("#save-trouble button")
		e.WaitGone("#damage")
		e.wantHolds("porter", "read till", "read stock")
		e.clickSaves("#undo")
		e.wantHolds("porter", "read till")

		e.server.Damage("DELETE FROM revisions")
		e.server.Restart()
		e.Reload()
		e.Screenshot("damage-whole-" + language)
		e.Click("main form button")
		e.WaitFor(".trash")
	}
}

func TestAnExportSaysThatItLacksWhatIsNotSaved(t *testing.T) {
	browsertest.Parallel(t)
	for refusal, warning := range map[string]string{`status: 507, code: "quota"`: "will lack your changes", `status: 404`: "no longer gives you"} {
		e := startEditing(t, servertest.Shop(), "")
		e.Do(countRequests + `; window.refusal = { ` + refusal + `}`)
		e.Click(gridCell("permission", 2, 0))
		e.WaitFor("#save-trouble:not([hidden])")
		e.Click("#export summary")
		e.Click(`#export a[href$="/download/yaml"]`)
		e.WaitText(".toast", warning)
		e.WaitCount(".toast button >> Do it anyway", strings.Count(refusal, "quota"))

		e.Click("#save-trouble button >> Discard mine")
		if name, content := e.Download(".toast button >> Download my changes"); name != "Shop.edits.json" || !strings.Contains(string(content), "porter") {
			t.Errorf("%s has %q", name, content)
		}
	}
}
