package main

import (
	"bytes"
	"crypto/rand"
	"fmt"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"rolewright/handlers/serve"
	"rolewright/internal/storage/workspace"
	"rolewright/internal/testkit/policytest"
	"rolewright/internal/testkit/servertest"
)

func TestABackupTakenDuringSavesCanBeServed(t *testing.T) {
	server := servertest.Start(t)
	id := server.CreatePolicy(policytest.Finance())
	path := "/api/v1/projects/" + id + "/policy"
	save := func(revision int) int {
		return server.Client(t).Do(http.MethodPut, path, fmt.Sprintf("version: 1\nname: save %d\n", revision), "If-Match", "*").Status
	}
	save(2)

	backup := filepath.Join(t.TempDir(), "копия #1 100%.db")
	var backingUp sync.WaitGroup
	var got outcome
	backingUp.Go(func() { got = rolewright(t, "", "backup", backup, "--db", server.Options.Database) })
	for revision := 3; revision < 40; revision++ {
		if status := save(revision); status != http.StatusOK {
			t.Errorf("a save during the backup got %d", status)
		}
	}
	backingUp.Wait()
	if got.code != 0 {
		t.Fatalf("got %+v", got)
	}

	restored := servertest.StartWith(t, serve.Options{Database: backup})
	if saved := restored.Saved(id); saved.Revision < 2 || saved.Name != fmt.Sprint("save ", saved.Revision) {
		t.Errorf("the backup holds %q at revision %d", saved.Name, saved.Revision)
	}
	restored.Client(t).Get(path+"?revision=1").Want(http.StatusOK, "accountant")
	restored.Client(t).Do(http.MethodPut, path, "version: 1\n", "If-Match", "*").Want(http.StatusOK)
}

func TestABackupNeverReplacesAFileOrInventsADatabase(t *testing.T) {
	database := servertest.Start(t).Options.Database
	if got := rolewright(t, "", "backup", database, "--db", database); got.code != 2 || !strings.Contains(got.stderr, "exists already") {
		t.Errorf("got %+v", got)
	}
	folder := t.TempDir()
	got := rolewright(t, "", "backup", filepath.Join(folder, "copy.db"), "--db", filepath.Join(folder, "missing.db"))
	if left, _ := os.ReadDir(folder); got.code != 2 || !strings.Contains(got.stderr, "missing.db") || len(left) > 0 {
		t.Errorf("got %+v and the files %v", got, left)
	}
}

func TestABackupNamesWhatIsDamagedAndKeepsTheRestApart(t *testing.T) {
	server := servertest.Start(t)
	sound := server.CreatePolicy(policytest.Finance())
	var want []string
	for damage, named := range map[string]string{
		"UPDATE revisions SET data = x'00ff00' WHERE number = 4":   "revision 4:",
		"UPDATE revisions SET checksum = 1 WHERE number = 2":       "revision 2:",
		"UPDATE revisions SET data = x'ffff' WHERE number = 1":     "revisions 2 to 4:",
		"UPDATE revisions SET summary = '{' WHERE number = 3":      "revision 3: its summary",
		"DELETE FROM revisions WHERE number > 2":                   "revisions 3 to 4: the record is missing",
		"DELETE FROM revisions WHERE number = 1":                   "revision 1: the record is missing",
		"UPDATE projects SET kind = 'policy' WHERE kind = 'model'": "revisions 1 to 4: it does not open",
	} {
		id := server.CreateModel("Lab", strings.Repeat("# a comment\n", 50))
		for revision := 1; revision < 4; revision++ {
			server.Client(t).Post("/projects/"+id+"/rename", url.Values{"name": {fmt.Sprint("Lab ", revision)}}).Want(http.StatusSeeOther)
		}
		column, name := "project_id", "Lab 3"
		if strings.Contains(damage, "projects") {
			column = "id"
		} else if strings.Contains(damage, "number > 2") {
			name = "Lab 1"
		}
		server.Damage(damage+" AND "+column+" = ?", id)
		want = append(want, fmt.Sprintf("project %s %q, %s", id, name, named))
	}
	backup := filepath.Join(t.TempDir(), "monday.db")
	for _, rescue := range []string{backup + ".damaged", backup + ".damaged-2"} {
		got := rolewright(t, "", "backup", backup, "--db", server.Options.Database)
		for _, line := range append(want, rescue) {
			if got.code != 1 || !strings.Contains(got.stderr, line) || strings.Contains(got.stderr, sound) {
				t.Fatalf("%+v does not say %q", got, line)
			}
		}
	}
	if left, _ := filepath.Glob(backup + "*"); len(left) != 2 {
		t.Errorf("there are the files %v", left)
	}
	servertest.StartWith(t, serve.Options{Database: backup + ".damaged"}).Client(t).Get("/api/v1/projects/"+sound+"/policy").Want(http.StatusOK, "accountant")
}

func TestACorruptPageCostsOnlyTheRevisionsOnIt(t *testing.T) {
	server := servertest.Start(t)
	sound := server.CreatePolicy(policytest.Finance())
	id := server.CreateModel("Lab", "# the first text\n")
	var noise strings.Builder
	for range 2000 {
		noise.WriteString("# " + rand.Text() + "\n")
	}
	server.Client(t).Post("/projects/"+id+"/editor/edits", map[string]any{"base": 1, "text": noise.String()}).Want(http.StatusOK)
	server.Stop()
	// The large text is on the last pages, each of which begins with the number of the next.
	const page = 4096
	file, err := os.ReadFile(server.Options.Database)
	must(t, err)
	copy(file[len(file)-4*page:], bytes.Repeat([]byte{0xff}, page))
	must(t, os.WriteFile(server.Options.Database, file, 0o600))

	backup := filepath.Join(t.TempDir(), "monday.db")
	if got := rolewright(t, "", "backup", backup, "--db", server.Options.Database); got.code != 1 || !strings.Contains(got.stderr, id+` "Lab", revision 2:`) {
		t.Fatalf("got %+v", got)
	}
	if left, _ := filepath.Glob(backup + "*"); len(left) != 1 {
		t.Errorf("there are the files %v", left)
	}
	rescued := servertest.StartWith(t, serve.Options{Database: backup + ".damaged"}).Client(t)
	rescued.Get("/").Want(http.StatusOK, sound, id)
	rescued.Get("/projects/"+id+"?view=history").Want(http.StatusOK, "data-damaged").WantText("#damage", "You see revision 1")
	rescued.Post("/projects/"+id+"/editor/edits", map[string]any{"base": 2, "restore": 1}).Want(http.StatusOK)
	rescued.Get("/projects/"+id+"/editor/text").Want(http.StatusOK, "the first text", `"revision":3`)
	rescued.Post("/projects/"+id+"/delete", nil).Want(http.StatusSeeOther)
}

func TestABackupSaysWhoseProjectIsDamaged(t *testing.T) {
	server := servertest.StartWithAccounts(t)
	id := server.Create(server.AddAccount("olga", true), workspace.Content{Policy: servertest.Shop()})
	server.Damage("UPDATE revisions SET checksum = 1")
	got := rolewright(t, "", "backup", filepath.Join(t.TempDir(), "monday.db"), "--db", server.Options.Database)
	if want := fmt.Sprintf(`project %s "Shop" of "olga", revision 1:`, id); got.code != 1 || !strings.Contains(got.stderr, want) {
		t.Errorf("%+v does not say %q", got, want)
	}
}
