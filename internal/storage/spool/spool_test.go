package spool

import (
	"errors"
	"io"
	"os"
	"strings"
	"testing"
)

func TestABufferGivesBackWhatWasWrittenAndLeavesNothing(t *testing.T) {
	folder := t.TempDir()
	s := New(folder, Limits{Small: 8, Memory: 10, Disk: 100, DiskPerClient: 100})
	var buffers []*Buffer
	// The first stays in memory, the second finds that used up, and the third outgrows it.
	texts := [][]string{{"abc", "def"}, {"ghijk", "l"}, {"m", "nopqrstuv", "w"}}
	for i, pieces := range texts {
		buffers = append(buffers, s.Buffer("anna"))
		for _, piece := range pieces {
			if _, err := io.WriteString(buffers[i], piece); err != nil {
				t.Fatal(err)
			}
		}
	}
	if s.memory != 7 || s.disk != 16 {
		t.Errorf("%d bytes are in memory, and %d on disk", s.memory, s.disk)
	}
	for i, b := range buffers {
		if got, err := io.ReadAll(b.Reader()); string(got) != strings.Join(texts[i], "") || err != nil || b.Len() != int64(len(got)) {
			t.Errorf("got %q, %v", got, err)
		}
		b.Close()
	}
	if left, _ := os.ReadDir(folder); len(left) > 0 || s.memory != 0 || s.disk != 0 || len(s.byClient) > 0 {
		t.Errorf("left: %v, %+v", left, s)
	}
}

func TestOneClientCannotFillTheSpool(t *testing.T) {
	s := New(t.TempDir(), Limits{Disk: 10, DiskPerClient: 6})
	for _, c := range []struct {
		client string
		size   int
		want   error
	}{{"anna", 6, nil}, {"anna", 1, ErrFull}, {"boris", 4, nil}, {"vera", 1, ErrFull}} {
		b := s.Buffer(c.client)
		defer b.Close()
		if _, err := b.Write(make([]byte, c.size)); !errors.Is(err, c.want) {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}
