package store

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"rolewright/domain/diag"
)

func addProject(t *testing.T, s *Store, owner int64, scenarios ...Scenario) string {
	t.Helper()
	id, err := s.CreateProject(t.Context(), Model, owner, NewRevision{Name: "Lab", Text: Pieces{[]byte("first")}}, scenarios...)
	must(t, err)
	return id
}

func TestALinkWorksWhileItsProjectAndOwnerDo(t *testing.T) {
	s, _ := openNew(t)
	ctx, owner := t.Context(), addAccount(t, s, "olga")
	id, another := addProject(t, s, owner), addProject(t, s, owner)
	link, err := s.CreateLink(ctx, id, true)
	must(t, err)
	for _, step := range []struct {
		name       string
		event      func() error
		err, after error
	}{
		{"purging before trashing", func() error { return s.Purge(ctx, id) }, ErrNotFound, nil},
		{"trashing", func() error { return s.Trash(ctx, id) }, nil, ErrNotFound},
		{"restoring", func() error { return s.Restore(ctx, id) }, nil, nil},
		{"disabling", func() error { return s.SetDisabled(ctx, owner, true) }, nil, ErrNotFound},
		{"enabling", func() error { return s.SetDisabled(ctx, owner, false) }, nil, nil},
		{"revoking through another project", func() error { return s.RevokeLink(ctx, another, link.ID) }, ErrNotFound, nil},
		{"revoking", func() error { return s.RevokeLink(ctx, id, link.ID) }, nil, ErrNotFound},
	} {
		wantError(t, step.name, step.event(), step.err)
		got, err := s.Link(ctx, link.Token)
		wantError(t, "after "+step.name, err, step.after)
		if err == nil && got != link {
			t.Errorf("after %s the link is %+v", step.name, got)
		}
	}
}

func TestPurgingLeavesNothingOfAProject(t *testing.T) {
	s, _ := openNew(t)
	id := addProject(t, s, addAccount(t, s, "olga"), Scenario{Name: "a"})
	_, err := s.CreateLink(t.Context(), id, false)
	must(t, err)
	must(t, s.Trash(t.Context(), id))
	must(t, s.Purge(t.Context(), id))
	for _, table := range []string{"projects", "revisions", "scenarios", "links"} {
		var rows int
		must(t, s.readers.QueryRow("SELECT count(*) FROM "+table).Scan(&rows))
		if rows > 0 {
			t.Errorf("%s has %d rows", table, rows)
		}
	}
}

func TestAnAdministratorTakesOverOnlyProjectsWithNoOwner(t *testing.T) {
	s, _ := openNew(t)
	unowned := addProject(t, s, 0)
	ivan := addAccount(t, s, "ivan")
	owned := addProject(t, s, ivan)
	admin, err := s.CreateAccount(t.Context(), Account{Name: "olga", Admin: true}, 0)
	must(t, err)
	for owner, want := range map[int64]string{admin: unowned, ivan: owned} {
		if projects, err := s.Projects(t.Context(), owner); err != nil || len(projects) != 1 || projects[0].ID != want {
			t.Errorf("account %d has %v, %v", owner, projects, err)
		}
	}
}

func TestScenariosAreReplacedByNameWithinTheirLimits(t *testing.T) {
	s, _ := openNew(t)
	full := make([]Scenario, maxScenarios)
	for i := range full {
		full[i].Name = strings.Repeat("a", i+1)
	}
	id := addProject(t, s, 0, full...)
	for name, refused := range map[string]Scenario{
		"a name is empty": {}, "at most 200 scenarios": {Name: "b"}, "up to 1 MiB": {Name: "a", Script: strings.Repeat("#", maxScriptBytes+1)},
	} {
		if err := s.SaveScenario(t.Context(), id, refused.Name, refused.Script); err == nil || !strings.Contains(err.Error(), name) {
			t.Errorf("%v does not say %q", err, name)
		}
	}
	must(t, s.SaveScenario(t.Context(), id, "a", "# new"))
	must(t, s.DeleteScenario(t.Context(), id, "aa"))
	wantError(t, "an unknown project", s.SaveScenario(t.Context(), "none", "a", ""), ErrNotFound)
	saved, err := s.Scenarios(t.Context(), id)
	if err != nil || len(saved) != maxScenarios-1 || saved[0].Script != "# new" || saved[1].Name != "aaa" {
		t.Errorf("got %d scenarios, %v", len(saved), err)
	}
}

func TestASummaryReadsBackWithItsNumbersAndInnerSentences(t *testing.T) {
	s, _ := openNew(t)
	id, summary := addProject(t, s, 0), diag.Textf("%s, and %d more", diag.Textf("Added “%s”", "clerk"), 3)
	must(t, s.Append(t.Context(), id, 1, Pieces{[]byte("first")}, NewRevision{Text: Pieces{[]byte("second")}, Summary: summary}))
	revision, err := s.Revision(t.Context(), id, 2)
	if err != nil || !reflect.DeepEqual(revision.Summary, summary) {
		t.Errorf("got %#v, %v", revision, err)
	}
}

func TestABackupOfAnOpenDatabaseIsWholeAndReplacesNoFile(t *testing.T) {
	s, path := openNew(t)
	id, folder := addProject(t, s, 0), t.TempDir()
	target := filepath.Join(folder, "copy.db")
	backup := func(path, target string) error {
		_, err := Backup(t.Context(), path, target, func(Kind, []byte) error { return nil })
		return err
	}
	must(t, backup(path, target))
	if backup(path, target) == nil || backup(path+".absent", target+"2") == nil {
		t.Error("a backup replaced a file, or copied none")
	}
	if files, _ := os.ReadDir(folder); len(files) != 1 {
		t.Errorf("the folder holds %v", files)
	}
	restored, err := Open(t.Context(), target)
	must(t, err)
	defer restored.Close()
	if text, err := restored.Text(t.Context(), id, 1); err != nil || string(text) != "first" {
		t.Errorf("got %q, %v", text, err)
	}
}
