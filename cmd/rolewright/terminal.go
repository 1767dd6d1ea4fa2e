package main

import (
	"bytes"
	"io"
	"os"
	"strings"

	"golang.org/x/term"

	"rolewright/domain/diag"
)

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// terminal shows as escapes the characters that a terminal would obey. A file or a pipe gets them as they are.
type terminal struct {
	out io.Writer
	// line waits for its end, since a write may stop within a character.
	line []byte
}

func (t *terminal) Write(data []byte) (int, error) {
	for piece := range bytes.Lines(data) {
		t.line = append(t.line, piece...)
		if piece[len(piece)-1] != '\n' {
			break
		}
		if err := t.flush(); err != nil {
			return 0, err
		}
	}
	return len(data), nil
}

func (t *terminal) flush() error {
	text, ended := strings.CutSuffix(string(t.line), "\n")
	text, t.line = diag.Printable(text), t.line[:0]
	if ended {
		text += "\n"
	}
	_, err := io.WriteString(t.out, text)
	return err
}
