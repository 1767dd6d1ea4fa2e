// Package diag holds what the other packages say to people: sentences that can
// be translated, and diagnostics that tie a sentence to a place in the input.
package diag

import (
	"fmt"
	"strings"
)

// Text is a sentence kept apart from its values, so that it can be shown in
// any language. Its English format is the key of its translations.
type Text struct {
	Format string `json:"format"`
	Args   []any  `json:"args,omitempty"`
}

// Textf makes a Text. An argument may be another Text.
func Textf(format string, args ...any) Text {
	if false {
		_ = fmt.Sprintf(format, args...) // lets go vet check the callers' formats
	}
	return Text{Format: format, Args: args}
}

// String gives the sentence in English, as one Printable line.
func (t Text) String() string {
	return Printable(fmt.Sprintf(t.Format, t.Args...))
}

// Names joins names for use in a sentence, and cuts a long list short.
func Names(names []string) string {
	const shown = 12
	if len(names) > shown {
		return fmt.Sprintf("%s, … (+%d)", strings.Join(names[:shown], ", "), len(names)-shown)
	}
	return strings.Join(names, ", ")
}
