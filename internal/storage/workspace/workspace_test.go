package workspace

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/storage/store"
	"rolewright/internal/testkit/policytest"
	"rolewright/internal/testkit/testenv"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func openAt(t *testing.T, path string) *Workspace {
	t.Helper()
	db, err := store.Open(t.Context(), path)
	must(t, err)
	t.Cleanup(func() { must(t, db.Close()) })
	return New(db)
}

func newProject(t *testing.T, content Content) (w *Workspace, first *Snapshot, path string) {
	t.Helper()
	path = filepath.Join(t.TempDir(), "test.db")
	w = openAt(t, path)
	first, err := w.Create(t.Context(), 0, content, diag.Text{})
	must(t, err)
	return w, first, path
}

func TestOneCellEditsOfALargePolicyTakeLittleRoom(t *testing.T) {
	testenv.Slow(t)
	const edits = 40
	w, last, path := newProject(t, Content{Policy: policytest.Workload(1000, 10_000)})
	sizeOnDisk := func() int64 {
		must(t, w.store.Close())
		file, err := os.Stat(path)
		must(t, err)
		w = openAt(t, path)
		return file.Size()
	}
	before := sizeOnDisk()
	for i := range edits {
		edited := *last.Policy
		edited.Roles = slices.Clone(edited.Roles)
		role := &edited.Roles[i*23]
		role.Grants = []rbac.Grant{{Object: role.Grants[0].Object, Rights: []string{"read", "write"}}}
		var err error
		last, err = w.Save(t.Context(), last.ID, last.Revision, Content{Policy: &edited}, diag.Text{}, "")
		must(t, err)
	}
	each := (sizeOnDisk() - before) / edits
	t.Logf("an edit of %d bytes of policy took %d bytes", last.Size(), each)
	if last.Revision != edits+1 || each > 500 {
		t.Errorf("%d revisions took %d bytes each", last.Revision, each)
	}
}

func TestOfSavesOnOneBaseExactlyOneWins(t *testing.T) {
	w, first, _ := newProject(t, Content{Source: "first"})
	results := make([]error, 20)
	var saving sync.WaitGroup
	for i := range results {
		saving.Go(func() {
			_, results[i] = w.Save(t.Context(), first.ID, 1, Content{Source: fmt.Sprint(i)}, diag.Text{}, "")
		})
	}
	saving.Wait()
	newest, err := New(w.store).Open(t.Context(), first.ID)
	must(t, err)
	for i, err := range results {
		_, stale := errors.AsType[*store.StaleError](err)
		if won := newest.Source == fmt.Sprint(i); won && err != nil || !won && !stale {
			t.Errorf("save %d gave %v, and the project holds %q", i, err, newest.Source)
		}
	}
}

func TestAnEditThatIsSentAgainIsSavedOnce(t *testing.T) {
	w, first, _ := newProject(t, Content{Source: "a"})
	for range 2 {
		saved, err := w.Update(t.Context(), first.ID, Newest, "edit-1", func(_ context.Context, current *Snapshot) (Content, diag.Text, error) {
			return Content{Source: current.Source + "b"}, diag.Text{}, nil
		})
		if err != nil || saved.Revision != 2 || saved.Source != "ab" {
			t.Fatalf("got %+v, %v", saved, err)
		}
	}
}

func TestAMemoIsComputedOnceButNeverKeepsACancellation(t *testing.T) {
	_, snapshot, _ := newProject(t, Content{})
	calls := 0
	memo := NewMemo(func(context.Context, *Snapshot) (int, error) {
		calls++
		if calls == 1 {
			return 0, context.Canceled
		}
		return calls, nil
	})
	if _, err := memo.Get(t.Context(), snapshot); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	var getting sync.WaitGroup
	for range 10 {
		getting.Go(func() {
			if got, err := memo.Get(t.Context(), snapshot); got != 2 || err != nil {
				t.Errorf("got %d, %v", got, err)
			}
		})
	}
	getting.Wait()
}
