package browser_test

import (
	"fmt"
	"net/url"
	"os"
	"testing"

	"rolewright/domain/rbac"
	"rolewright/internal/examples"
	"rolewright/internal/formats/policy/policyfile"
	"rolewright/internal/i18n"
	"rolewright/internal/storage/workspace"
	"rolewright/internal/testkit/browsertest"
	"rolewright/internal/testkit/policytest"
	"rolewright/internal/testkit/servertest"
	"rolewright/internal/testkit/testenv"
)

// simulator is a tab on the Simulate view.
type simulator struct {
	*browsertest.Tab
	t      *testing.T
	server *servertest.Server
	id     string
}

func openSimulator(t *testing.T, content workspace.Content, query string) simulator {
	server := servertest.Start(t)
	id := server.Create(0, content)
	return simulator{browsertest.Open(t, server.URL+"/projects/"+id+query), t, server, id}
}

func simulateQuery(script, step string) string {
	return "?" + url.Values{"view": {"simulate"}, "script": {script}, "step": {step}}.Encode()
}

func modelSource(id string) string {
	example, _ := examples.GetModel(i18n.English, id)
	return example.Source
}

func simulatePolicy(t *testing.T, p *rbac.Policy) simulator {
	return openSimulator(t, workspace.Content{Policy: p}, "?view=simulate")
}

// at waits for a step, and then for each of the texts in its panel.
func (s simulator) at(step, total int, texts ...string) {
	s.t.Helper()
	s.WaitFor(fmt.Sprintf(`body:not(.loading) #simulate[data-shown="%d"][data-total="%d"]`, step, total))
	for _, text := range texts {
		s.WaitText("#sim-step", text)
	}
}

// choose picks an option, and waits for the forms that depend on it.
func (s simulator) choose(key, option string) {
	s.t.Helper()
	s.Select("#sim-"+key, option)
	s.Wait(fmt.Sprintf(`document.querySelector(%s)?.selectedOptions[0].defaultSelected`, browsertest.Quote("#sim-"+key)))
	s.WaitGone("body.loading")
}

func (s simulator) menu(item string) {
	s.t.Helper()
	s.Click("#sim-menu summary")
	s.Click("#sim-menu button >> " + item)
}

func (s simulator) wantUnchanged() {
	s.t.Helper()
	if revision := s.server.Saved(s.id).Revision; revision != 1 {
		s.t.Errorf("simulating has brought the project to revision %d", revision)
	}
}

func TestSimulateWalksThePapersSessionLifeCycle(t *testing.T) {
	browsertest.Parallel(t)
	s := simulatePolicy(t, policytest.Finance())
	s.choose("actor", "boris")
	s.choose("try-right", "write")
	s.choose("try-object", "ledger")
	s.WaitText("#sim-access", "Denied")
	initial := map[string]string{}
	for _, part := range []string{"#sim-canvas", "#sim-access", ".sim-matrix"} {
		initial[part] = browsertest.ReadOnce[string](s.Tab, browsertest.Text(part))
	}

	s.Click("#sim-session button >> Only create")
	s.at(6, 6, "may now be used to enter")
	s.WaitWholeText("td.changed", "0 1")
	s.WaitText("#sim-access", "Denied")
	s.Click("#sim-sessions button >> Start")
	s.at(9, 9, "gets an object in")
	s.WaitFor(`.sim-instance[data-key="o_boris"]`)
	s.WaitText("#sim-access", "boris → accountant → keep-books")
	s.WaitText("#sim-state", "1 live session")
	s.AxeInBothThemes()

	// The first kind of refusal: a role does not change while a session uses it.
	s.Click("#sim-permission summary")
	s.Click("#sim-permission button >> Remove")
	s.at(12, 12, "Refused: a test does not hold", "End the session first", "earlier steps are undone")
	s.WaitFor(`.node.cycle[data-key="k_accountant"]`)
	s.Click("#sim-sessions button >> End")
	s.at(13, 13)
	s.WaitGone(".sim-instance")
	s.WaitText("#sim-access", "Denied")

	// The second: an integrity condition.
	s.Click("#sim-reversed")
	s.Click("#sim-permission button >> Remove")
	s.at(15, 15, "Refused by an integrity condition", "must lose the right first")
	s.WaitWholeText("tr:has(td.obstacle)", "kaccountant read ✕")
	s.AxeInBothThemes()
	s.Click("#sim-reversed")
	s.Click("#sim-permission button >> Remove")
	s.at(21, 21)
	s.WaitWholeText("#sim-calls", "1kfinance-staff 2kaccountant 3kchief-accountant")
	s.WaitWholeText("td.changed del", "read")
	s.Click("#sim-permission button >> Add")
	s.at(27, 27)
	s.WaitWholeText("#sim-calls", "1kchief-accountant 2kaccountant 3kfinance-staff")
	s.Click("#sim-sessions button >> Close")
	s.at(28, 28, "cannot be started again")

	for step := 27; step >= 0; step-- {
		s.Click("#sim-back")
		s.at(step, 28)
		live := 0
		if step >= 9 && step <= 12 {
			live = 1
		}
		s.WaitCount(".sim-instance", live)
	}
	for part, text := range initial {
		s.WaitWholeText(part, text)
	}
	s.wantUnchanged()
}

func TestSimulateSeveralRolesByKeyboard(t *testing.T) {
	browsertest.Parallel(t)
	s := simulatePolicy(t, policytest.Finance())
	s.Do(`document.querySelector("#sim-actor").focus()`)
	s.Type("v")
	s.WaitText("#sim-session", "auditor")
	s.WaitCount(".sim-role", 3)
	s.Press("Tab", "Tab", "Tab", "Tab", "Tab", "Enter")
	s.at(12, 12)
	s.WaitCount(".sim-instance", 2)

	s.Press("Shift+Tab", "Shift+Tab", "Shift+Tab", "Space", "Tab", "Tab", "Tab", "Tab", "Enter")
	s.at(22, 22)
	s.WaitCount(".sim-instance", 1)
	s.WaitText("#sim-actions", "Switch vera to finance-staff")
	s.Press("Home", "ArrowRight", "ArrowRight", "ArrowRight", "ArrowLeft")
	s.at(2, 22)
	s.Press("End", "PageUp", "k")
	s.at(22, 22)

	s.Click(`#sim-canvas [data-tool="enlarge"]`)
	s.WaitGone("#sim-actions")
	slider := s.Box("#sim-slider")
	s.Drag(slider.At(0.98, 0.5), slider.At(0.5, 0.5))
	s.at(11, 22)
	s.Press("End")
	s.at(22, 22)

	s.choose("also", "accountant")
	s.WaitCount(".sim-role", 4)
	s.Click("#sim-session button >> Start")
	s.at(24, 24, "is not admitted")
}

func TestSimulatePresentsATourToAClicker(t *testing.T) {
	browsertest.Parallel(t)
	s := simulatePolicy(t, policytest.Finance())
	s.choose("actor", "boris")
	s.Click(".empty button >> Take the guided tour")
	s.at(0, 30)
	const typeSize = `parseFloat(getComputedStyle(document.querySelector("#sim-explanation")).fontSize)`
	small := browsertest.ReadOnce[float64](s.Tab, typeSize)
	s.Click("#sim-present")
	s.WaitGone(".sim-forms")
	s.Wait(fmt.Sprint(typeSize, " >= ", 1.3*small))
	s.Press("PageDown", "ArrowRight", "ArrowDown", "Space", "PageUp")
	s.at(3, 30)
	s.WaitText(".sim-caption", "checks the user's admission")
	for step := 4; step <= 30; step++ {
		s.Press("PageDown")
		s.at(step, 30)
		s.WaitAtMost(`(document.querySelector("td:is(.changed, .obstacle, .answers)")?.getBoundingClientRect().bottom ?? 0) - innerHeight`, 0)
	}
	s.Press("Home", "PageDown", "PageDown", "PageDown", "b")
	s.WaitFor("body.sim-blank")
	s.Press("PageDown")
	s.WaitGone("body.sim-blank")
	s.at(3, 30)
	s.AxeInBothThemes()
	s.Press("Escape")
	s.WaitFor(".sim-forms")
}

func TestSimulateSavesReplaysAndDownloadsAScenario(t *testing.T) {
	browsertest.Parallel(t)
	const script = "start boris\ntry boris write ledger expect allowed\n"
	s := openSimulator(t, workspace.Content{Policy: policytest.Finance()}, simulateQuery("start boris", "0"))
	s.menu("Edit as text")
	s.Fill("#sim-script", "start borris")
	s.Click("#sim-text button >> Run")
	s.WaitText("#sim-text .notice", "did you mean “boris”?")
	s.AxeInBothThemes()
	s.Fill("#sim-script", script)
	s.Click("#sim-text button >> Run")
	s.at(0, 10)

	s.menu("Save with the project")
	s.Type("Pay day")
	s.Press("Enter")
	s.WaitText("#sim-menu summary", "Pay day")
	s.Click("#sim-menu summary")
	if name, content := s.Download("#sim-menu [data-download]"); name != "Pay-day.scenario" || string(content) != script {
		t.Errorf("downloaded %s: %q", name, content)
	}

	s.menu("New scenario")
	s.at(0, 0)
	s.Click(".empty button >> Pay day")
	s.at(0, 10)
	s.Click(".sim-action >> Try")
	s.at(10, 10, "Allowed")
	s.ShowView("roles")
	s.WaitGone("#simulate")
	s.ShowView("simulate")
	s.at(10, 10)
	s.Click("#sim-actions [data-act]")
	s.at(1, 1, "Denied")
	s.WaitText("#sim-actions", "Expected: Allowed")
	s.menu("New scenario")
	s.at(0, 0)
	s.Click(".toast button >> Undo")
	s.at(1, 1)

	saved := func(count int) func() bool {
		return func() bool {
			list, err := s.server.Store().Scenarios(t.Context(), s.id)
			return err == nil && len(list) == count && (count == 0 || list[0].Script == script)
		}
	}
	s.menu("Delete the saved scenario")
	s.Until("the scenario is deleted", saved(0))
	s.Click(".toast button >> Undo")
	s.Until("the scenario is back", saved(1))
	s.wantUnchanged()
}

func TestSimulateRunsAWrittenModelByHand(t *testing.T) {
	browsertest.Parallel(t)
	s := openSimulator(t, workspace.Content{Name: "Library", Source: modelSource("library")}, "?view=simulate")
	s.choose("try-object", "chronicle")
	s.choose("run", "OpenToReaders")
	s.Click("#sim-manual button >> Run")
	s.at(2, 2, "Refused by an integrity condition")
	s.WaitText("#sim-access", "Denied")

	s.choose("op", "enter")
	s.choose("op-row", "Researcher")
	s.choose("op-target", "chronicle")
	s.Click("#sim-manual button >> Run")
	s.at(3, 3)
	s.WaitWholeText("tr:has(td.changed)", "Researcher +read read 0")
	s.choose("op", "A command of the model")
	s.choose("run", "OpenToReaders")
	s.Click("#sim-manual button >> Run")
	s.at(5, 5)
	s.WaitText("#sim-access", "Allowed")

	s.choose("run", "Acquire")
	s.Fill("#sim-new-b", "<i>herbal</i>")
	s.Click("#sim-manual button >> Run")
	s.at(6, 6, "<i>herbal</i> is created")
	s.WaitValue("#sim-new-b", "b1")
	s.Click(`.sim-instance[data-key="atlas"]`)
	s.WaitText(".sim-matrix h3", "atlas.M")
	s.AxeInBothThemes()
	s.wantUnchanged()
}

func TestAUsedNameLeavesItsFieldThoughItsOwnScreenNeverCame(t *testing.T) {
	browsertest.Parallel(t)
	s := openSimulator(t, workspace.Content{Name: "Library", Source: modelSource("library")}, "?view=simulate")
	s.choose("run", "Acquire")
	s.Do(`{ const send = fetch; window.fetch = (url, options) => /editor.screen.*new-b=herbal/.test(url) ? new Promise(() => {}) : send(url, options); }`)
	s.Fill("#sim-new-b", "herbal")
	s.Click("#sim-manual button >> Run")
	s.at(1, 1, "herbal is created")
	s.WaitValue("#sim-new-b", "b1")
}

func TestSimulateOffersTheClassThatAFlatPolicyLacks(t *testing.T) {
	browsertest.Parallel(t)
	s := simulatePolicy(t, policytest.Clinic())
	s.choose("actor", "cai")
	s.Click(".sim-role >> nurse")
	s.Click(".sim-role >> pharmacist")
	s.ExpectError("status of 422")
	s.Click("#sim-session button >> Start")
	s.WaitText(".toast", "needs at least one role")

	p := policytest.Clinic()
	p.Users = []rbac.User{{Name: "cai", Roles: []string{"nurse", "pharmacist"}}}
	s.id = s.server.CreatePolicy(p)
	s.Go(s.server.URL + "/projects/" + s.id + simulateQuery("start cai as nurse", "99"))
	s.at(1, 1, "has no class for")
	s.Click("#sim-canvas a >> All sets of roles")
	s.WaitFor(".sim-instance")
	s.Click("#sim-canvas a >> All sets of roles")
	s.Click("#sim-step button >> Add this set to the policy")
	s.WaitFor(".sim-instance")
	if sessions := s.server.Saved(s.id).Policy.Sessions; fmt.Sprint(sessions[len(sessions)-1]) != "[nurse]" {
		t.Errorf("the policy's sessions are %v", sessions)
	}
}

func TestSimulateWithAViewLink(t *testing.T) {
	browsertest.Parallel(t)
	server := servertest.StartWithAccounts(t)
	id := server.Create(server.AddAccount("owner", false), workspace.Content{Policy: policytest.Finance()})
	s := simulator{browsertest.Open(t, server.URL+"/s/"+server.AddLink(id, false).Token+simulateQuery("start boris", "9")), t, server, id}
	s.Click("#sim-sessions button >> End")
	s.at(10, 10)
	s.Click("#sim-menu summary")
	s.WaitText("#sim-menu .menu-items", "Download")
	s.WaitGone("#sim-menu .menu-items >> Save")
	s.wantUnchanged()
}

func TestSimulateOnAnEmptyPolicySaysWhatToDo(t *testing.T) {
	browsertest.Parallel(t)
	s := simulatePolicy(t, &rbac.Policy{Name: "Empty"})
	s.WaitText("#sim-canvas", "Nothing to run yet")
	s.AxeInBothThemes()
	s.Click("#sim-canvas a >> Go to the roles")
	s.WaitGone("#simulate")
}

func TestSimulateOnALargePolicy(t *testing.T) {
	browsertest.Parallel(t)
	data, err := os.ReadFile(testenv.Data(t, "policies/americas_small.yaml"))
	if err != nil {
		t.Fatal(err)
	}
	p, err := policyfile.Read("americas_small.yaml", data)
	if err != nil {
		t.Fatal(err)
	}
	s, user := simulatePolicy(t, p), p.Users[len(p.Users)-1]
	s.Fill("#sim-actor", user.Name[1:])
	s.Click("#suggestions [role=option] >> " + user.Name)
	s.WaitFor(`input[name="roles-of"][value="` + user.Name + `"] ~ .row`)
	s.Click("#sim-session button >> Start")
	s.WaitCount(".sim-instance", 1)
	s.WaitText("#sim-access", "Allowed")
	s.WaitAtMost(`document.querySelectorAll("#simulate *").length`, 2000)
}

func TestAQuestionOnTheWayKeepsTheScript(t *testing.T) {
	browsertest.Parallel(t)
	s := openSimulator(t, workspace.Content{Policy: policytest.Finance()}, simulateQuery("try gleb read handbook", "1"))
	s.at(1, 1)
	s.Click("#ask")
	s.WaitFor("#question")
	s.ShowView("simulate")
	s.at(1, 1)
}
