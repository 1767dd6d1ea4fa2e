package policyfile

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// printer lays out maps and lists as YAML or JSON, each on one line or with a line for each member.
type printer struct {
	// With no out, all stays in the buffer.
	out      io.Writer
	revision *revision
	json     bool
	buffer   []byte
	levels   []level
	gap      bool // a space is due before a value on the same line
	err      error
}

type level struct {
	bracket       byte
	lines, filled bool
}

func (w *printer) word(s string) {
	if w.gap {
		w.buffer, w.gap = append(w.buffer, ' '), false
	}
	w.buffer = append(w.buffer, s...)
}

func (w *printer) number(n int) { w.word(strconv.Itoa(n)) }

func (w *printer) open(bracket byte, lines bool) {
	if w.json || !lines {
		w.word("")
		w.buffer = append(w.buffer, bracket)
	}
	w.levels = append(w.levels, level{bracket: bracket, lines: lines})
}

func (w *printer) close() {
	last := w.levels[len(w.levels)-1]
	w.levels = w.levels[:len(w.levels)-1]
	if w.json && last.lines {
		w.newLine()
	}
	if w.json || !last.lines {
		w.buffer = append(w.buffer, last.bracket+'}'-'{')
	}
}

func (w *printer) newLine() {
	if len(w.buffer) > 32<<10 {
		w.flush()
	}
	depth := len(w.levels)
	if !w.json {
		depth--
	}
	w.buffer, w.gap = append(w.buffer, "\n            "[:1+2*depth]...), false
}

// item begins the next member of the open map or list.
func (w *printer) item() *printer {
	l := &w.levels[len(w.levels)-1]
	if l.filled && (w.json || !l.lines) {
		w.buffer, w.gap = append(w.buffer, ','), true
	}
	if l.lines && (w.json || l.filled || len(w.levels) > 1) {
		w.newLine()
	}
	if l.lines && !w.json && l.bracket == '[' {
		w.buffer, w.gap = append(w.buffer, '-'), true
	}
	l.filled = true
	return w
}

// field begins a member whose key is one of the format's own.
func (w *printer) field(key string) *printer {
	w.item()
	if w.json {
		w.text(key)
	} else {
		w.word(key)
	}
	w.buffer, w.gap = append(w.buffer, ':'), true
	return w
}

// longestPlainKey is under YAML's limit of 1,024 characters for a key with no "?" before it.
const longestPlainKey = 1000

func (w *printer) key(name string) *printer {
	w.item().word("")
	start := len(w.buffer)
	w.text(name)
	if !w.json && len(w.buffer)-start > longestPlainKey {
		w.buffer = slices.Insert(w.buffer, start, '?', ' ')
		if w.levels[len(w.levels)-1].lines {
			w.newLine()
		}
	}
	w.buffer, w.gap = append(w.buffer, ':'), true
	return w
}

func (w *printer) text(s string) {
	if !w.json && isPlain(s) {
		w.word(s)
		return
	}
	w.word(`"`)
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			w.buffer = append(w.buffer, '\\', byte(r))
		case ' ' <= r && r <= '~':
			w.buffer = append(w.buffer, byte(r))
		case r == '\n':
			w.buffer = append(w.buffer, `\n`...)
		case r <= 0xffff && !unicode.IsPrint(r):
			w.buffer = fmt.Appendf(w.buffer, `\u%04x`, r)
		default:
			w.buffer = utf8.AppendRune(w.buffer, r)
		}
	}
	w.buffer = append(w.buffer, '"')
}

// isPlain reports whether every YAML reader, of version 1.1 too, takes s for this very string.
func isPlain(s string) bool {
	for i, r := range s {
		inner := i > 0 && i < len(s)-1
		switch {
		case unicode.IsLetter(r) || r == '_' || r == '/':
		case i > 0 && ('0' <= r && r <= '9' || r == '-' || r == '.' || r == '@' || r == '+' || r == '(' || r == ')'):
		case inner && r == ' ':
		default:
			return false
		}
	}
	if len(s) > len("false") {
		return true
	}
	switch strings.ToLower(s) {
	case "", "y", "n", "yes", "no", "on", "off", "true", "false", "null":
		return false
	}
	return true
}

func (w *printer) flush() {
	if w.out == nil {
		return
	}
	if w.err == nil {
		_, w.err = w.out.Write(w.buffer)
	}
	w.buffer = w.buffer[:0]
}

func (w *printer) finish() error {
	w.buffer = append(w.buffer, '\n')
	w.flush()
	return w.err
}
