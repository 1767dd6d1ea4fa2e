package handlers

import (
	"io"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"

	"golang.org/x/sync/semaphore"
)

func TestLargeBodiesTakeTurnsAndSmallOnesNeverWait(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		turns := semaphore.NewWeighted(1)
		var finished atomic.Int32
		send := func(size int, wantFinished int32) *queuedBody {
			body := &queuedBody{ReadCloser: io.NopCloser(strings.NewReader(strings.Repeat("x", size))), ctx: t.Context(), turns: turns}
			go func() {
				if _, err := io.Copy(io.Discard, body); err == nil {
					finished.Add(1)
				}
			}()
			if synctest.Wait(); finished.Load() != wantFinished {
				t.Fatalf("%d bodies were read, want %d", finished.Load(), wantFinished)
			}
			return body
		}
		first := send(2*smallBody, 1)
		send(2*smallBody, 1)
		send(smallBody, 2)
		first.endTurn()
		send(0, 4)
	})
}

func TestPunctuationInStringsIsNotCountedAsValues(t *testing.T) {
	if got := countValues([]byte(`{"text": "a: [b, {c}], \"d, e\\", "list": [1, 2]}`)); got != 4 {
		t.Errorf("counted %d", got)
	}
}
