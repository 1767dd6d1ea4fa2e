package handlers_test

import (
	"net/http"
	"net/url"
	"testing"

	"rolewright/domain/diag"
	"rolewright/internal/storage/workspace"
	"rolewright/internal/testkit/policytest"
	"rolewright/internal/testkit/servertest"
)

// FuzzQueries checks that no query of the editor is a fault of the server, or becomes markup.
func FuzzQueries(f *testing.F) {
	paths := []string{"", "/editor/screen", "/editor/review", "/editor/grid", "/editor/names", "/simulate/names", "/roles.svg", "/editor/mining"}
	for _, query := range []string{
		"view=roles&role=clerk&around=clerk&ask=1&who=anna&may=read&on=ledger&in=g&find=<x-y>", "view=permissions&object=ledger&skip=1&row=2&more=1",
		"view=users&user=anna&search=a", "view=oohru&class=k_clerk&command=a&full=1&classes=1", "view=classic&rows=1&columns=2", "view=history&revision=1&against=0",
		"view=simulate&script=anna+activates+clerk&at=1", "view=lessons&lesson=cell&seed=3&answer=0+1&check=1&step=2", "view=compare&role=clerk&against=auditor&job=read:ledger",
		"grid=permissions&rows=0-5&columns=0-5&only=used&rights=read", "part=role&q=c",
		"view=mine&goal=roles&fix=emp&unruled=1&cover=60&pick=employee&as.employee=<x-y>&list=rare&words=a",
	} {
		for path := range paths {
			f.Add(uint8(path), query)
		}
	}
	server := servertest.Start(f)
	project := "/projects/" + server.CreatePolicy(policytest.Finance())
	f.Fuzz(func(t *testing.T, path uint8, text string) {
		query, _ := url.ParseQuery(text)
		got := server.Client(t).Get(project + paths[int(path)%len(paths)] + "?" + query.Encode())
		if got.Status >= http.StatusInternalServerError {
			t.Fatalf("status %d: %s", got.Status, got.Body)
		}
		if _, err := parseWithoutMarks(got.Body); err != nil && paths[int(path)%len(paths)] == "" {
			t.Fatal(err)
		}
	})
}

// FuzzChanges posts any body as a change, and checks that the project still opens.
func FuzzChanges(f *testing.F) {
	f.Add(`{"id": "a", "base": 1, "edits": [{"op": "grant", "name": "porter", "object": "till", "right": "read", "on": true}], "grids": ["grid=permissions"]}`)
	f.Add(`{"base": 1, "merge": true, "own": [1], "ask": true, "consent": "", "edits": [{"op": "remove", "part": "role", "name": "staff"}]}`)
	f.Add(`{"base": 1, "text": "roles: {a: {}}"}`)
	f.Add(`{"base": 1, "mine": "goal=roles&cover=50&fix=staff&as.staff=x"}`)
	f.Add(`{"base": 1, "restore": 1, "revert": 1, "prevail": true}`)
	server := servertest.Start(f)
	var id string
	f.Fuzz(func(t *testing.T, body string) {
		projects := workspace.New(server.Store())
		if id == "" {
			created, err := projects.Create(t.Context(), 0, workspace.Content{Policy: servertest.Shop()}, diag.Textf("Created the project"))
			if err != nil {
				t.Fatal(err)
			}
			id = created.ID
		}
		got := server.Client(t).Post("/projects/"+id+"/editor/edits", body, "Content-Type", "application/json")
		if got.Status >= http.StatusInternalServerError {
			t.Fatalf("status %d: %s", got.Status, got.Body)
		}
		if got.Status == http.StatusOK {
			if _, err := projects.Open(t.Context(), id); err != nil {
				t.Fatal(err)
			}
			id = "" // so that each body meets the same project
		}
	})
}
