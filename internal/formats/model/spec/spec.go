// Package spec reads and writes OOHRU models in the .oohru text language,
// whose grammar is in docs/spec-language.md.
package spec

import (
	"bytes"
	"slices"
	"unicode"

	"rolewright/domain/diag"
	"rolewright/domain/oohru"
)

const version = "1"

// Detect reports whether UTF-8 text is in this language: whether its first
// line, comments aside, is the word oohru and a number.
func Detect(data []byte) bool {
	for line := range bytes.Lines(data) {
		l := lexer{text: string(line[:min(len(line), 256)])}
		first := l.next()
		if !first.endsLine() {
			number := l.next()
			return first.is("oohru") && (number.endsLine() || number.kind == word && unicode.IsDigit(rune(number.text[0])))
		}
	}
	return false
}

// Read makes a model of UTF-8 text. Its error is a diag.List with lines and
// columns. Like oohru.New, it does not refuse a breach of the hierarchy invariant.
func Read(name string, data []byte) (*oohru.Model, error) {
	text := string(data)
	def, mistakes := parse(text, nil)
	if len(mistakes) > 0 {
		return nil, place(name, text, mistakes)
	}
	model, err := oohru.New(def)
	if err != nil {
		return nil, place(name, text, locate(text, diag.From(err)))
	}
	return model, nil
}

// Check is like Read, and also returns a breach of the hierarchy invariant, and untidy names, as warnings with their places.
func Check(name string, data []byte) (model *oohru.Model, warnings diag.List, err error) {
	model, err = Read(name, data)
	if err != nil {
		return nil, nil, err
	}
	return model, slices.Concat(Placed(name, data, diag.From(model.CheckInvariant())), Placed(name, data, model.UntidyNames())), nil
}

// Placed gives lines and columns to diagnostics about the model that was read from data.
func Placed(name string, data []byte, diagnostics diag.List) diag.List {
	if len(diagnostics) == 0 {
		return nil
	}
	text := string(data)
	return place(name, text, locate(text, diagnostics))
}
