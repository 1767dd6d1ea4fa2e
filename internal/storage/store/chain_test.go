package store

import (
	"bytes"
	"os"
	"testing"

	"rolewright/domain/diag"
)

func TestLargeChangesNeverPileUpInOneChain(t *testing.T) {
	s, _ := openNew(t)
	text := Pieces{noise(300_000), noise(100_000)}
	id, err := s.CreateProject(t.Context(), Model, 0, NewRevision{Text: text})
	must(t, err)
	longest := 0
	for base := 1; base < 20; base++ {
		next := Pieces{text[0], noise(100_000)}
		must(t, s.Append(t.Context(), id, base, text, NewRevision{Text: next}))
		c, err := s.chain(t.Context(), id, base+1)
		must(t, err)
		text, longest = next, max(longest, c.deltaBytes())
	}
	if longest == 0 || longest > 2*text.Len() {
		t.Errorf("a chain had %d bytes of deltas for a text of %d", longest, text.Len())
	}
}

func TestADatabaseWithACorruptPageIsStillUpgraded(t *testing.T) {
	s, path := openNew(t)
	sound, err := s.CreateProject(t.Context(), Model, 0, NewRevision{Text: Pieces{[]byte("sound")}})
	must(t, err)
	_, err = s.CreateProject(t.Context(), Model, 0, NewRevision{Text: Pieces{noise(60_000)}})
	must(t, err)
	_, err = s.writer.Exec(`UPDATE revisions SET summary = '{"format":"Created the project"}'; PRAGMA user_version = 2`)
	must(t, err)
	must(t, s.Close())
	// The large text is on the last pages, each of which begins with the number of the next.
	const page = 4096
	file, err := os.ReadFile(path)
	must(t, err)
	copy(file[len(file)-4*page:], bytes.Repeat([]byte{0xff}, page))
	must(t, os.WriteFile(path, file, 0o600))

	s, err = Open(t.Context(), path)
	must(t, err)
	defer s.Close()
	revision, err := s.Revision(t.Context(), sound, 1)
	must(t, err)
	if text, err := s.Text(t.Context(), sound, 1); err != nil || string(text) != "sound" || revision.Summary.String() != diag.Textf("Created the project").String() {
		t.Errorf("got %q, %+v, %v", text, revision, err)
	}
}
