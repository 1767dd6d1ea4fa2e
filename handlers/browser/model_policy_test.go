package browser_test

import (
	"net/url"
	"strings"
	"testing"

	"rolewright/domain/rbac"
	"rolewright/internal/testkit/browsertest"
	"rolewright/internal/testkit/policytest"
	"rolewright/internal/testkit/servertest"
)

func TestAModelIsWrittenFromTheReferenceAndShownAsOneMatrix(t *testing.T) {
	browsertest.Parallel(t)
	server := servertest.Start(t)
	id := server.Client(t).Post("/projects", url.Values{"kind": {"model"}}).ProjectID()
	tab := browsertest.Open(t, server.URL+"/projects/"+id)
	tab.Wait("document.querySelector('textarea').value.startsWith('oohru 1')")
	for _, sample := range []string{"Classes", "Objects and cells", "Commands"} {
		tab.Click("[data-sample] >> " + sample)
	}
	tab.Type("object note: Fil")
	tab.WaitText("[data-mistakes]", "Line 20, column 14: there is no class “Fil”")
	tab.AxeInBothThemes()
	tab.Type("e")

	// Leaving the text keeps it, so that no other view shows an older model.
	tab.ShowView("oohru")
	tab.WaitText("#classic thead", "M alice bob memo note")
	tab.WaitText("#classic tbody", "alice read write bob")
	tab.AxeInBothThemes()

	tab.ShowView("text")
	tab.Wait("document.querySelector('textarea').value.endsWith('note: File')")
	tab.Click("[data-sample] >> Hierarchy")
	tab.ShowView("oohru")
	tab.WaitText(".choices", "Admin")
	tab.WaitGone("#classic")
}

func TestAModelIsVerifiedAgainstAPolicyAndConvertedBack(t *testing.T) {
	browsertest.Parallel(t)
	server := servertest.Start(t)
	policy := policytest.Finance()
	original := server.CreatePolicy(policy)
	tab := browsertest.Open(t, server.URL+"/projects/"+original+"?view=oohru")
	tab.Click("#convert")
	tab.WaitFor("#reference")
	tab.ShowView("policy")
	tab.Select("[name=against]", original)
	tab.WaitFor("[data-verdict=verified]")
	tab.AxeInBothThemes()

	tab.ShowView("text")
	tab.Wait("document.querySelector('textarea').value !== ''")
	source := browsertest.ReadOnce[string](tab, browsertest.Value("textarea"))
	tab.Fill("textarea", strings.Replace(source, "M[k_auditor, data] = {read}", "M[k_auditor, data] = {read, approve}", 1))
	tab.ShowView("policy")
	tab.Select("[name=against]", original)
	tab.WaitFor("[data-verdict=refuted]")
	tab.WaitText(".counterexample", "Roles auditor Right approve")
	tab.AxeInBothThemes()

	tab.Click("#convert")
	tab.WaitFor("[data-view=roles]")
	before, after := policytest.Naive{Policy: policy}, policytest.Naive{Policy: server.Saved(tab.ProjectID()).Policy}
	for _, role := range policy.Roles {
		for _, access := range policytest.Accesses(policy) {
			had, has := before.Holds(role.Name)[access], after.Holds(role.Name)[access]
			if added := role.Name == "auditor" && access.Right == "approve"; had != has && !added {
				t.Errorf("%s, %v: %v before and %v after", role.Name, access, had, has)
			}
		}
	}
	if !after.Holds("auditor")[rbac.Access{Object: "handbook", Right: "approve"}] {
		t.Error("the cell that was added by hand is lost")
	}
}
