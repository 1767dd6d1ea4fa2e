package store

import (
	"bytes"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func openNew(t *testing.T) (s *Store, path string) {
	t.Helper()
	path = filepath.Join(t.TempDir(), "test.db")
	s, err := Open(t.Context(), path)
	must(t, err)
	t.Cleanup(func() { must(t, s.Close()) })
	return s, path
}

func noise(size int) []byte {
	text := make([]byte, size)
	rand.Read(text)
	return text
}

func TestADeltaRebuildsItsText(t *testing.T) {
	// Texts made of few blocks share runs, in any order.
	block := rapid.SampledFrom([]string{"", "a", "\x00", "ab", strings.Repeat("role ", 9), "0123456789abcdefghijklmnopqrstuvwxyz"})
	text := rapid.SliceOf(rapid.Map(block, func(s string) []byte { return []byte(s) }))
	rapid.Check(t, func(t *rapid.T) {
		old, next := text.Draw(t, "old"), text.Draw(t, "next")
		got, err := applyDelta(bytes.Join(old, nil), makeDelta(old, next))
		if err != nil || !bytes.Equal(got, bytes.Join(next, nil)) {
			t.Fatalf("got %q, %v", got, err)
		}
		if !Pieces(next).Equal(Pieces{got}) || Pieces(old).Equal(next) != bytes.Equal(bytes.Join(old, nil), got) {
			t.Fatal("the texts compare wrongly")
		}
	})
}

func TestEveryRevisionOfALongHistoryReadsBack(t *testing.T) {
	s, _ := openNew(t)
	texts := [][]byte{noise(2000)}
	id, err := s.CreateProject(t.Context(), Model, 0, NewRevision{Text: Pieces{texts[0]}})
	must(t, err)
	for base := 1; base < maxDepth+10; base++ {
		next := slices.Insert(slices.Clone(texts[base-1]), base*7, noise(3)...)
		must(t, s.Append(t.Context(), id, base, Pieces{texts[base-1]}, NewRevision{Text: Pieces{next}}))
		texts = append(texts, next)
	}
	for i, want := range texts {
		if got, err := s.Text(t.Context(), id, i+1); err != nil || !bytes.Equal(got, want) {
			t.Fatalf("revision %d differs: %v", i+1, err)
		}
	}
	stale, _ := errors.AsType[*StaleError](s.Append(t.Context(), id, 1, Pieces{texts[0]}, NewRevision{}))
	if stale == nil || stale.Newest != len(texts) {
		t.Errorf("a save on an old revision gave %v", stale)
	}
}

func TestADamagedRevisionIsAnErrorAndNeverAnotherText(t *testing.T) {
	s, _ := openNew(t)
	id, err := s.CreateProject(t.Context(), Model, 0, NewRevision{Text: Pieces{[]byte("ann may read")}})
	must(t, err)
	must(t, s.writeRow(t.Context(), `UPDATE revisions SET data = ?`, deflate(Pieces{[]byte("eve may read")})))
	if text, err := s.Text(t.Context(), id, 1); !errors.As(err, new(*DamagedError)) {
		t.Errorf("got %q, %v", text, err)
	}
}

func TestAFullDatabaseRefusesASaveAndKeepsTheLastRevision(t *testing.T) {
	s, path := openNew(t)
	first := noise(1000)
	id, err := s.CreateProject(t.Context(), Model, 0, NewRevision{Text: Pieces{first}})
	must(t, err)
	// SQLite reports this limit as it does a full disk.
	_, err = s.writer.Exec(`PRAGMA max_page_count = 1`)
	must(t, err)
	if err := s.Append(t.Context(), id, 1, Pieces{first}, NewRevision{Text: Pieces{noise(100_000)}}); !errors.Is(err, ErrWriteFailed) {
		t.Fatalf("got %v", err)
	}
	project, err := s.Project(t.Context(), id)
	must(t, err)
	if text, err := s.Text(t.Context(), id, project.Revision); err != nil || !bytes.Equal(text, first) {
		t.Errorf("revision %d is the newest: %v", project.Revision, err)
	}
	must(t, CheckIntegrity(t.Context(), path))
}

func TestANewerOrForeignDatabaseIsRefusedUntouched(t *testing.T) {
	for change, cause := range map[string]string{
		fmt.Sprint("PRAGMA user_version = ", len(migrations)+1): "a newer Rolewright",
		"PRAGMA application_id = 7":                             "not a Rolewright database",
	} {
		s, path := openNew(t)
		_, err := s.writer.Exec(change)
		must(t, errors.Join(err, s.Close()))
		before, err := os.ReadFile(path)
		must(t, err)
		if _, err := Open(t.Context(), path); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("after %s: %v", change, err)
		}
		if after, err := os.ReadFile(path); err != nil || !bytes.Equal(before, after) {
			t.Errorf("after %s, the file was changed: %v", change, err)
		}
	}
}
