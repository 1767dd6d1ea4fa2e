// Package tree reads YAML and JSON into one compact tree that keeps the place
// of each value and the text of each scalar as it was typed.
package tree

import (
	"bytes"
	"iter"

	"rolewright/domain/diag"
	"rolewright/internal/formats/input/source"
)

// These limits bound the memory and the stack that a file within source.MaxSize can take.
const (
	MaxValues = 8_000_000
	MaxDepth  = 100
)

// Kind is the shape of a value.
type Kind uint8

// Null is a missing value. In YAML it keeps its text, since "null" may be a name.
const (
	Null Kind = iota
	Scalar
	List
	Map
)

type entry struct {
	text         string
	line, column int32
	size         int32 // of the value with all that it holds
	kind         Kind
}

// Node is a value followed by all that it holds, in the file's order. A nil Node is Null.
type Node []entry

// Parse reads every document of a YAML or JSON file in UTF-8. Aliases are expanded.
// It passes over what copying brings along: a code fence with its prose, no-break spaces between tokens, and comments in JSON.
func Parse(f source.File) ([]Node, error) {
	if len(f.Data) > source.MaxSize {
		return nil, source.TooLarge(f.Name)
	}
	f.Data = bytes.TrimPrefix(f.Data, []byte("\ufeff"))
	var err error
	f.Data, err = unfence(f)
	if err != nil {
		return nil, err
	}
	documents, err := parse(f)
	return documents, blameFence(f, err)
}

func parse(f source.File) ([]Node, error) {
	asYAML := func() ([]Node, error) {
		return libraryLimits.parseYAML(source.File{Name: f.Name, Data: plainYAML(f.Data)})
	}
	start := afterComments(f.Data)
	if len(start) == 0 || start[0] != '{' && start[0] != '[' {
		return asYAML()
	}
	documents, err := parseJSON(f)
	if mistakes := diag.From(err); mistakes == nil || mistakes[0].Code == diag.CodeLimit {
		return documents, err
	}
	plain := plainJSON(f.Data)
	documents, err = parseJSON(source.File{Name: f.Name, Data: plain})
	if mistakes := diag.From(err); mistakes != nil && mistakes[0].Code != diag.CodeLimit && (!quotesFirstKey(plain) || trimBlanks(f.Data)[0] == '#') {
		return asYAML()
	}
	return documents, err
}

// CheckLimits says why Parse would refuse, for its size, well-formed JSON or YAML that has no aliases. It is much quicker.
func CheckLimits(f source.File) (err error) {
	switch {
	case len(f.Data) > source.MaxSize:
		return source.TooLarge(f.Name)
	case !bytes.HasPrefix(f.Data, []byte{'{'}):
		_, err = libraryLimits.plan(f)
	case countValues(f.Data) > MaxValues:
		_, err = parseJSON(f)
	}
	return err
}

// quotesFirstKey tells broken JSON from YAML in flow style.
func quotesFirstKey(data []byte) bool {
	return bytes.HasPrefix(bytes.TrimLeft(data, "{[ \t\r\n"), []byte{'"'})
}

// Kind returns the shape of the value.
func (n Node) Kind() Kind {
	if len(n) == 0 {
		return Null
	}
	return n[0].kind
}

// Text returns a scalar as it was typed, without quotes and escapes.
func (n Node) Text() string {
	if len(n) == 0 {
		return ""
	}
	return n[0].text
}

// Value returns the text of a scalar, and "" for anything else, null included.
func (n Node) Value() string {
	if n.Kind() != Scalar {
		return ""
	}
	return n[0].text
}

// Position returns the place of the value in the named file.
func (n Node) Position(file string) diag.Position {
	if len(n) == 0 {
		return diag.Position{File: file}
	}
	return diag.Position{File: file, Line: int(n[0].line), Column: int(n[0].column)}
}

func (n Node) child(at int) Node { return n[at : at+int(n[at].size)] }

// Len counts the items of a list or the pairs of a map.
func (n Node) Len() int {
	count := 0
	for at := 1; at < len(n); at += int(n[at].size) {
		count++
	}
	if n.Kind() == Map {
		return count / 2
	}
	return count
}

// Items yields the items of a list.
func (n Node) Items() iter.Seq[Node] {
	return func(yield func(Node) bool) {
		for at := 1; at < len(n) && n[0].kind == List && yield(n.child(at)); {
			at += int(n[at].size)
		}
	}
}

// Pairs yields the keys and values of a map, repeated keys too.
func (n Node) Pairs() iter.Seq2[Node, Node] {
	return func(yield func(Node, Node) bool) {
		for at := 1; at < len(n) && n[0].kind == Map; {
			key := n.child(at)
			value := n.child(at + len(key))
			if !yield(key, value) {
				return
			}
			at += len(key) + len(value)
		}
	}
}

// Get returns the value of a key of a map, or nil.
func (n Node) Get(name string) Node {
	for key, value := range n.Pairs() {
		if key.Text() == name {
			return value
		}
	}
	return nil
}

// split cuts a run of values into single ones.
func split(entries []entry) []Node {
	var documents []Node
	for at := 0; at < len(entries); at += int(entries[at].size) {
		documents = append(documents, Node(entries).child(at))
	}
	return documents
}

// countValues gives an upper bound, near enough, of the values in a text before it is parsed.
func countValues(data []byte) int {
	count := 1
	for _, mark := range []string{",", ":", ":", "[", "{", "- ", "-\n", "? ", "?\n"} {
		count += bytes.Count(data, []byte(mark))
	}
	return count
}

func tooManyValues(at diag.Position) error {
	return diag.New(diag.CodeLimit, "the file holds more values than the limit of %d", MaxValues).At(at)
}

func tooDeep(at diag.Position) error {
	return diag.New(diag.CodeLimit, "values are nested deeper than the limit of %d levels", MaxDepth).At(at)
}
