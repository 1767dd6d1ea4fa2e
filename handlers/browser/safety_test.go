package browser_test

import (
	"testing"

	"rolewright/internal/storage/workspace"
	"rolewright/internal/testkit/browsertest"
	"rolewright/internal/testkit/modeltest"
	"rolewright/internal/testkit/policytest"
	"rolewright/internal/testkit/servertest"
)

func TestAVisitorWithAViewLinkFindsALeakAndReplaysIt(t *testing.T) {
	browsertest.Parallel(t)
	server := servertest.StartWithAccounts(t)
	id := server.Create(server.AddAccount("owner", false), workspace.Content{Name: "Files", Source: modelSource("file-sharing")})
	tab := browsertest.Open(t, server.URL+"/s/"+server.AddLink(id, false).Token)
	tab.ShowView("safety")
	tab.WaitText("h2", "The safety question")
	tab.AxeInBothThemes()

	tab.Select("[name=leak]", "write")
	tab.Fill("[name=at]", "archive")
	tab.Press("Enter")
	tab.WaitFor("[data-verdict=safe]")
	tab.WaitText("rw-search", "can ever run")
	tab.AxeInBothThemes()

	tab.Fill("[name=at]", "report")
	tab.Fill(".side [name=to]", "eva")
	tab.ExpectError("status of 422")
	tab.Press("Enter")
	tab.WaitText("rw-search", "did you mean “eve”")
	tab.Fill(".side [name=to]", "eve")
	tab.Press("Enter")
	tab.WaitCount(".witness > li", 3)
	tab.WaitText(".witness > li:last-child", "Enter(write, eve, report.data) ← the leak")
	tab.WaitCount(".classic ins", 3)
	tab.AxeInBothThemes()

	tab.Click(".counted label >> AppointDeputy")
	tab.WaitFor("[data-verdict=safe]")
	tab.Reload()
	tab.WaitFor("[data-verdict=safe]")
	tab.Click(".counted label >> AppointDeputy")
	tab.Click("#open-witness")
	tab.WaitText("[data-view=simulate] #view", "AppointDeputy(bob, eve, report)")
	tab.Do("history.back()")
	tab.WaitCount(".witness > li", 3)
	if revision := server.Saved(id).Revision; revision != 1 {
		t.Errorf("the search made revision %d", revision)
	}
}

func TestALongSearchShowsProgressAndCanBeCancelled(t *testing.T) {
	browsertest.Parallel(t)
	server := servertest.Start(t)
	tab := browsertest.Open(t, server.URL+"/projects/"+server.CreateModel("Token", modeltest.Token)+"?view=safety")
	// The search is bounded, and a slow test must not find it over: the page gets its progress, but never its answer.
	tab.Do(`const send = window.fetch;
		window.fetch = async (url, options) => {
			const answer = await send(url, options);
			if (!url.includes("/editor/safety") || url.includes("without")) return answer;
			const progress = new TransformStream({
				transform: (text, out) => text.includes('{"html"') ? (out.enqueue(text.split('{"html"')[0]), new Promise(() => {})) : out.enqueue(text),
			});
			return new Response(answer.body.pipeThrough(new TextDecoderStream()).pipeThrough(progress).pipeThrough(new TextEncoderStream()));
		}`)
	tab.Select("[name=leak]", "won")
	tab.WaitText("[data-progress]", "States visited")
	tab.Click("[data-cancel]")
	tab.WaitText("[data-verdict=unknown]", "The search was cancelled. States visited")
	tab.AxeInBothThemes()

	tab.Click("#safety-question button")
	tab.WaitText("[data-progress]", "States visited")
	tab.Click(".counted label >> Join")
	tab.WaitText("rw-search", "was visited (4 in all)")
}

func TestAPolicysCommandsAreChosenByFamily(t *testing.T) {
	browsertest.Parallel(t)
	server := servertest.Start(t)
	tab := browsertest.Open(t, server.URL+"/projects/"+server.CreatePolicy(policytest.Finance())+"?view=safety&leak=write&to=accountant&at=handbook")
	tab.WaitText(".witness > li:last-child", "AddPermissionwrite(kaccountant, ohandbook)")
	tab.WaitCount(".counted input", 6)
	tab.Click(".counted label >> AddPermission")
	tab.WaitText("rw-search", "None of the commands that count enters “write”")
}
