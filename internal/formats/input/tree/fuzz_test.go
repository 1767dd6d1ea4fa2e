package tree

import (
	"bytes"
	"encoding/json"
	"reflect"
	"slices"
	"testing"
	"unicode/utf8"

	"rolewright/domain/diag"
	"rolewright/internal/formats/input/source"
)

// equalsJSON compares a tree with what encoding/json made of the same text.
func equalsJSON(n Node, value any) bool {
	switch value := value.(type) {
	case map[string]any:
		last := map[string]Node{}
		for key, inner := range n.Pairs() {
			last[key.Text()] = inner
		}
		for key, inner := range value {
			if !equalsJSON(last[key], inner) {
				return false
			}
		}
		return n.Kind() == Map && len(last) == len(value)
	case []any:
		for item := range n.Items() {
			if len(value) == 0 || !equalsJSON(item, value[0]) {
				return false
			}
			value = value[1:]
		}
		return n.Kind() == List && len(value) == 0
	case string:
		return n.Kind() == Scalar && n.Text() == value
	}
	typed, _ := json.Marshal(value)
	return n.Kind() == Null && value == nil || n.Value() == string(typed)
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(`{"a": [1.0, true, null, "b\u00e9\n"], "c": {}}`))
	f.Add([]byte("// a\n{\"a\": /* b */ [1,],}"))
	f.Add([]byte("Here:\n```yaml\na: &x [b, {c: d}]\ne: *x\n```\n"))
	f.Add([]byte("a:\n  b:\n  - c\n  - d: |\n      e\n  f: \"g\n   h\"\n  ? i\n  : j\nk: l\n---\n- m\n- n\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if !utf8.Valid(data) {
			return
		}
		documents, err := Parse(source.File{Name: "f", Data: data})
		if err != nil {
			if mistakes := diag.From(err); mistakes == nil || mistakes[0].Position.File != "f" {
				t.Fatalf("a refusal with no place: %v", err)
			}
			return
		}
		var want any
		decoder := json.NewDecoder(bytes.NewReader(data))
		decoder.UseNumber()
		if json.Valid(data) && bytes.ContainsAny(bytes.TrimSpace(data)[:1], "{[") && decoder.Decode(&want) == nil && !equalsJSON(documents[0], want) {
			t.Fatalf("got %v, want %v", documents, want)
		}
	})
}

// FuzzParts checks that YAML which is cut as a large file would be is refused, or else gives the same tree.
func FuzzParts(f *testing.F) {
	f.Add([]byte("a:\n  b:\n  - c\n  - d: |\n      e\n  f: \"g\n   h\"\n  ? i\n  : j\nk: l\nm: [n,\n  o]\n---\n- p\n- q\n"), uint8(3))
	f.Add([]byte(":\n:"), uint8(1))
	f.Add([]byte("? :\n  :"), uint8(2))
	f.Fuzz(func(t *testing.T, data []byte, usual uint8) {
		// As in source.Decode.
		if !utf8.Valid(data) || bytes.ContainsRune(data, '\r') {
			return
		}
		file := source.File{Data: data}
		want, wholeErr := libraryLimits.parseYAML(file)
		// The library reads a document that is one block of text on past "---". No format is such a document.
		if slices.ContainsFunc(want, func(document Node) bool { return document.Kind() == Scalar }) {
			return
		}
		got, err := cutter{most: countValues(data) * 3 / 4, usual: int(usual%20) + 1}.parseYAML(file)
		for _, document := range slices.Concat(got, want) {
			for i, value := range document {
				// A value that is left out stands wherever the next token does.
				if value.kind == Null && value.text == "" {
					document[i].line, document[i].column = 0, 0
				}
			}
		}
		if err == nil && wholeErr == nil && !reflect.DeepEqual(got, want) {
			t.Fatalf("in parts %v\nwhole    %v", got, want)
		}
	})
}
