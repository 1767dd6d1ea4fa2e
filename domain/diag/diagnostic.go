package diag

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// CodeLimit is the code of every refusal of input that is past a limit.
const CodeLimit = "limit"

// Position is a place in a file. Lines and columns count from 1; 0 is unknown.
type Position struct {
	File   string `json:"file,omitempty"`
	Line   int    `json:"line,omitempty"`
	Column int    `json:"column,omitempty"`
}

// String gives "file:line:column", without the parts that are unknown.
func (p Position) String() string {
	var parts []string
	if p.File != "" {
		parts = append(parts, Printable(p.File))
	}
	if p.Line > 0 {
		parts = append(parts, strconv.Itoa(p.Line))
		if p.Column > 0 {
			parts = append(parts, strconv.Itoa(p.Column))
		}
	}
	return strings.Join(parts, ":")
}

// Diagnostic is a mistake in what a person supplied, or a warning about it.
// Any other error is a fault of the program or the machine.
type Diagnostic struct {
	// Code names the kind of mistake for programs, such as "unknown-role".
	Code     string
	Text     Text
	Position Position
	// Path is the place in a policy or model by its keys, such as
	// roles, clerk, inherits, boss. A file reader turns it into a Position.
	Path []string
}

// New makes a diagnostic that has no place yet.
func New(code, format string, args ...any) *Diagnostic {
	return &Diagnostic{Code: code, Text: Textf(format, args...)}
}

// At sets the place in a file and returns d.
func (d *Diagnostic) At(position Position) *Diagnostic {
	d.Position = position
	return d
}

// In sets the place by keys and returns d.
func (d *Diagnostic) In(path ...string) *Diagnostic {
	d.Path = path
	return d
}

// Error gives the place and the cause in English.
func (d *Diagnostic) Error() string {
	if place := d.Position.String(); place != "" {
		return fmt.Sprintf("%s: %s", place, d.Text)
	}
	return d.Text.String()
}

// List is several diagnostics as one error.
type List []*Diagnostic

// Error gives one line for each diagnostic.
func (l List) Error() string {
	lines := make([]string, len(l))
	for i, d := range l {
		lines[i] = d.Error()
	}
	return strings.Join(lines, "\n")
}

// Err returns l as an error, or nil when it is empty.
func (l List) Err() error {
	if len(l) == 0 {
		return nil
	}
	return l
}

// From returns the diagnostics in err, or nil when err is not a person's mistake.
func From(err error) List {
	if list, ok := errors.AsType[List](err); ok {
		return list
	}
	if d, ok := errors.AsType[*Diagnostic](err); ok {
		return List{d}
	}
	return nil
}
