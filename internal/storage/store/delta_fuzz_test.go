package store

import (
	"bytes"
	"testing"
)

func FuzzDelta(f *testing.F) {
	old, next := []byte("roles:\n  clerk: {inherits: [staff]}\n  staff: {}\n"), []byte("roles:\n  boss: {}\n  clerk: {inherits: [staff]}\n")
	f.Add(old, next, makeDelta(Pieces{old}, Pieces{next}), uint8(7))
	f.Fuzz(func(t *testing.T, old, next, damaged []byte, cut uint8) {
		inPieces := func(text []byte) Pieces {
			at := min(int(cut), len(text))
			return Pieces{text[:at], text[at:]}
		}
		if got, err := applyDelta(bytes.Clone(old), makeDelta(inPieces(old), inPieces(next))); err != nil || !bytes.Equal(got, next) {
			t.Fatalf("got %q, %v", got, err)
		}
		// The revision's checksum judges what these give. They must only come back.
		_, _ = applyDelta(bytes.Clone(old), damaged)
		_, _ = inflate(damaged)
	})
}
