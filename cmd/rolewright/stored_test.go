package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"html"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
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

// Commit b7219089 wrote this database, with every kind of summary that it had, and the files of what it showed.
func TestAHistoryOfTheFirstVersionReadsAsItDid(t *testing.T) {
	const project, viewLink, editLink = "zozazmxru4ao", "/s/oeocx5vuma574ckrecqc7x4q2i", "/s/tcxomidnzotkoif6xbjgxibumi"
	folder := t.TempDir()
	var shown map[string]map[string][]string
	copyErr := os.CopyFS(folder, os.DirFS("testdata/stored/1-history"))
	policy, policyErr := os.ReadFile(filepath.Join(folder, "policy.json"))
	history, historyErr := os.ReadFile(filepath.Join(folder, "history.json"))
	if err := errors.Join(copyErr, policyErr, historyErr, json.Unmarshal(history, &shown)); err != nil || len(shown["ru"][project]) != 49 {
		t.Fatalf("the fixture is not whole: %v", err)
	}
	database := filepath.Join(folder, "rolewright.db")
	storedOutput(t, "backup", filepath.Join(folder, "before the upgrade.db"), "--db", database)
	server := servertest.StartWith(t, serve.Options{Accounts: true, Database: database})
	owner := server.Client(t).SignIn("ольга")
	// Old entries follow today's wording.
	reworded := strings.NewReplacer(
		"Роль «clerk» назначена пользователю «вера»", "«вера» получает роль «clerk»",
		"Роль «clerk» снята с пользователя «вера»", "«вера» лишается роли «clerk»",
	)
	newestEntry := regexp.MustCompile(`<li><a [^>]*>([^<]*)<span class="row muted small">`)
	for language, projects := range shown {
		for id, summaries := range projects {
			for i, want := range summaries {
				page := owner.Get(fmt.Sprintf("/projects/%s?view=history&to=%d&before=%d", id, i+1, i+2), "Accept-Language", language).Want(http.StatusOK).Body
				if got := newestEntry.FindStringSubmatch(page); got == nil || html.UnescapeString(strings.TrimSpace(got[1])) != reworded.Replace(want) || strings.Contains(page, "data-damaged") {
					t.Errorf("revision %d of %s reads %q, and was %q", i+1, id, got, want)
				}
			}
		}
	}
	path := "/api/v1/projects/" + project + "/policy"
	owner.Get("/projects/"+project+"?view=simulate&scenario=day").Want(http.StatusOK, "an ordinary day")
	for link, status := range map[string]int{viewLink: http.StatusForbidden, editLink: http.StatusOK} {
		guest := server.Client(t)
		guest.Get(link).Want(http.StatusSeeOther)
		guest.Get(path).Want(http.StatusOK, string(policy))
		guest.Do(http.MethodPut, path, string(policy), "If-Match", "*").Want(status)
	}
}
