package editor_test

import (
	"net/url"
	"testing"

	"rolewright/domain/rbac"
	"rolewright/internal/testkit/browsertest"
	"rolewright/internal/testkit/markuptest"
	"rolewright/internal/testkit/servertest"
)

func TestNamesStayTextInWhatScriptsDraw(t *testing.T) {
	browsertest.Parallel(t)
	server := servertest.Start(t)
	tab := browsertest.Open(t, server.URL+"/projects/"+server.CreatePolicy(markuptest.Policy(rbac.TopDown)))
	for _, query := range viewQueries(tab) {
		fields, _ := url.ParseQuery(query[1:])
		view := fields.Get("view")
		tab.ShowView(view)
		if view == "permissions" || view == "users" {
			tab.WaitText("[role=grid]", "<x-y>")
		}
		tab.WaitEqual(`document.querySelector("x-y, [x-y]")?.outerHTML ?? ""`, "")
	}
}
