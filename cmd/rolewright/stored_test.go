package main

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"rolewright/handlers/serve"
	"rolewright/internal/testkit/servertest"
)

// The first version of each format wrote the files in this folder. They are never
// written again: a new version of a format adds a folder beside it.
const firstVersion = "testdata/stored/1/"

func storedOutput(t *testing.T, args ...string) string {
	t.Helper()
	got := rolewright(t, "", args...)
	if got.code != 0 {
		t.Fatalf("%v: %+v", args, got)
	}
	return got.stdout
}

func TestFilesOfTheFirstVersionStillOpen(t *testing.T) {
	const access = `user,object,right
o'neil,007,read
o'neil,indexer,call
o'neil,"sales, north",read
o'neil,"sales, north",write
вера,007,read
`
	for _, name := range []string{"policy.yaml", "policy.json", "model.oohru", "model.json"} {
		if got := storedOutput(t, "access", firstVersion+name); got != access {
			t.Errorf("%s allows:\n%s", name, got)
		}
	}
	for _, model := range []string{"model.oohru", "model.json"} {
		storedOutput(t, "verify", firstVersion+"policy.json", "--model", firstVersion+model)
	}
	storedOutput(t, "run", firstVersion+"policy.yaml", firstVersion+"session.scenario")
}

func TestADatabaseOfTheFirstVersionStillOpens(t *testing.T) {
	const (
		policy, model, trashed = "wje2yj2qeqps", "xzwzir4upygu", "huridmxakjks"
		viewLink, apiToken     = "/s/4pukl4dzvgimt24etng6mmepir", "la5jrl7ickhrlxmto5o4rhfddw"
		policyPath             = "/api/v1/projects/" + policy + "/policy"
	)
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS(firstVersion)); err != nil {
		t.Fatal(err)
	}
	server := servertest.StartWith(t, serve.Options{Accounts: true, Database: filepath.Join(folder, "rolewright.db")})

	owner := server.Client(t).SignIn("ольга")
	owner.Get("/admin").Want(http.StatusOK)
	owner.Get(policyPath).Want(http.StatusOK, storedOutput(t, "convert", firstVersion+"policy.yaml", "--to", "json"))
	owner.Get(policyPath+"?revision=1").Want(http.StatusOK, `"First"`)
	owner.Get(policyPath+"?revision=2").Want(http.StatusOK, `"temp2"`)
	if history := owner.Get("/projects/"+policy+"?view=history").Want(http.StatusOK, "Replaced the policy"); strings.Contains(history.Body, "%!") {
		t.Error("a revision's summary is garbled")
	}
	owner.Get("/projects/"+policy+"?view=simulate&scenario=session").Want(http.StatusOK, "expect refused")
	owner.Get("/api/v1/projects/"+model+"/export/json").Want(http.StatusOK, "k_читатель")
	owner.Post("/projects/"+trashed+"/undelete", nil).Want(http.StatusSeeOther)

	guest := server.Client(t)
	guest.Get(viewLink).Want(http.StatusSeeOther)
	guest.Get(policyPath).Want(http.StatusOK)
	server.Client(t).Do(http.MethodPut, policyPath, "version: 1\n", "If-Match", `"3"`, "Authorization", "Bearer "+apiToken).Want(http.StatusOK)

	// The first version kept no layouts of tables.
	owner.Post("/api/v1/projects/"+policy+"/update", "role,object,right\nclerk,till,open\n", "If-Match", `"4"`).Want(http.StatusOK)
	backup := filepath.Join(folder, "backup.db")
	storedOutput(t, "backup", backup, "--db", filepath.Join(folder, "rolewright.db"))
	restored := servertest.StartWith(t, serve.Options{Accounts: true, Database: backup})
	if layout, err := restored.Store().TableLayout(t.Context(), policy); err != nil || !strings.Contains(layout, "object: object") {
		t.Errorf("the backup has the layout %q: %v", layout, err)
	}
}
