package tree

import (
	"bytes"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v4"

	"rolewright/domain/diag"
	"rolewright/internal/formats/input/source"
)

// plan cuts a file into what the library reads at one time, and refuses one that is past the limits.
func (c cutter) plan(f source.File) ([]part, error) {
	if countValues(f.Data) > MaxValues {
		return nil, tooManyValues(f.Line(0))
	}
	parts, ok := c.documents(f.Data)
	if !ok {
		return nil, c.tooLarge(f.Line(0))
	}
	return parts, nil
}

func (c cutter) tooLarge(at diag.Position) error {
	return diag.New(diag.CodeLimit, "the file holds more values than the limit of %d for YAML in brackets or with aliases: JSON takes more", c.most).At(at)
}

func (c cutter) parseYAML(f source.File) ([]Node, error) {
	parts, err := c.plan(f)
	if err != nil {
		return nil, err
	}
	x := expander{cutter: c, file: f.Name, weights: map[*yaml.Node]weight{}, entries: make([]entry, 0, countValues(f.Data))}
	for _, p := range parts {
		if p.members != nil {
			err = x.addMembers(p.members, 1)
		} else {
			err = x.load(p, func(root *yaml.Node) error { return x.add(root, 1) })
		}
		if err != nil {
			return nil, err
		}
	}
	return split(x.entries), nil
}

// AliasedValues counts the values of YAML once its aliases are written out, without doing so.
// It is 0 for a text that has none, or that Parse would refuse.
func AliasedValues(data []byte) int {
	if bytes.IndexByte(data, '&') < 0 || bytes.IndexByte(data, '*') < 0 || !anchor.Match(data) || countValues(data) > libraryLimits.most {
		return 0
	}
	x := expander{weights: map[*yaml.Node]weight{}}
	if x.load(part{text: data}, func(*yaml.Node) error { return nil }) != nil {
		return 0
	}
	return x.total.values
}

var anchor = regexp.MustCompile(`(^|[\s\[{,:])&\S`)

// load hands on the root of each document in a part.
func (x *expander) load(p part, use func(root *yaml.Node) error) error {
	loader, err := yaml.NewLoader(bytes.NewReader(p.text))
	if err != nil {
		return err
	}
	for {
		var document yaml.Node
		x.before = p.before
		if err := loader.Load(&document); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return x.mistake(p, err)
		}
		for _, root := range document.Content {
			if err := x.weigh(root, 1); err != nil {
				return err
			}
			if err := use(root); err != nil {
				return err
			}
		}
	}
}

// addMembers joins the parts of one map or list.
func (x *expander) addMembers(parts []part, depth int) error {
	first := len(x.entries)
	for _, p := range parts {
		err := x.load(p, func(root *yaml.Node) error {
			kind, children := map[yaml.Kind]Kind{yaml.MappingNode: Map, yaml.SequenceNode: List}[root.Kind], root.Content
			if len(x.entries) == first {
				x.entries = append(x.entries, entry{line: int32(x.before + root.Line), column: int32(root.Column), kind: kind})
			}
			// What does not mean the same once it is cut.
			if kind == Null || kind != x.entries[first].kind || root.Style != 0 || slices.ContainsFunc(children, isMergeKey) ||
				p.members != nil && (len(children) != 2 || children[1].ShortTag() != "!!null" || children[1].Value != "") {
				return x.tooLarge(x.position(root))
			}
			if p.members != nil {
				children = children[:1]
			}
			return x.addAll(children, depth+1)
		})
		if err == nil && p.members != nil {
			err = x.addMembers(p.members, depth+1)
		}
		if err != nil {
			return err
		}
	}
	if len(x.entries) > first {
		x.entries[first].size = int32(len(x.entries) - first)
	}
	return nil
}

func (x *expander) mistake(p part, err error) error {
	f := source.File{Name: x.file, Data: p.text}
	mistake, ok := errors.AsType[*yaml.LoadError](err)
	if !ok {
		return diag.New("syntax", "this is not valid YAML: %s", err.Error()).At(f.Line(0))
	}
	at := diag.Position{File: f.Name, Line: mistake.Mark.Line, Column: mistake.Mark.Column}
	if at.Line == 0 {
		at = f.LineAt(min(mistake.Mark.Index, len(f.Data)))
	}
	at.Line += p.before
	if strings.Contains(mistake.Message, "unknown anchor") {
		if p.before > 0 {
			return x.tooLarge(at)
		}
		// The library quotes the name, which may be a password that begins with a star.
		return diag.New("syntax", "YAML reads what begins with “*” as an alias, and this one has no anchor: if it is text, put it in quotes").At(at)
	}
	if indentsWithTab(p.text, mistake.Mark.Line) {
		return diag.New("syntax", "this line is indented with a tab, and YAML takes only spaces").At(at)
	}
	d := diag.New("syntax", "this is not valid YAML: %s", mistake.Message).At(at)
	if begun := mistake.ContextMark.Line + p.before; begun > p.before && begun != at.Line {
		d.Text = diag.Textf("%s (in what begins on line %d)", d.Text, begun)
	}
	return d
}

// weight is the size of a value once its aliases are expanded.
type weight struct{ values, bytes int }

// expander copies the library's nodes, with aliases and merge keys written out.
type expander struct {
	cutter
	file    string
	before  int // lines above the part that is being read
	entries []entry
	total   weight
	weights map[*yaml.Node]weight // of the anchors that have ended
}

func (x *expander) position(n *yaml.Node) diag.Position {
	return diag.Position{File: x.file, Line: x.before + n.Line, Column: n.Column}
}

// weigh refuses aliases that expand past the limits, before anything is copied.
func (x *expander) weigh(n *yaml.Node, depth int) error {
	if depth > MaxDepth {
		return tooDeep(x.position(n))
	}
	before, own := x.total, weight{1, len(n.Value) + 1}
	if n.Kind == yaml.AliasNode {
		var ended bool
		own, ended = x.weights[n.Alias]
		if !ended {
			return diag.New("syntax", "the alias “%s” stands inside its own anchor", n.Value).At(x.position(n))
		}
	}
	x.total = weight{before.values + own.values, before.bytes + own.bytes}
	if x.total.values > MaxValues || x.total.bytes > source.MaxSize {
		return diag.New(diag.CodeLimit, "YAML aliases expand past the limit of %d MiB or %d values", source.MaxSize>>20, MaxValues).At(x.position(n))
	}
	for _, child := range n.Content {
		if err := x.weigh(child, depth+1); err != nil {
			return err
		}
	}
	if n.Anchor != "" {
		x.weights[n] = weight{x.total.values - before.values, x.total.bytes - before.bytes}
	}
	return nil
}

func (x *expander) add(n *yaml.Node, depth int) (err error) {
	if depth > MaxDepth {
		return tooDeep(x.position(n))
	}
	first := len(x.entries)
	value := entry{line: int32(x.before + n.Line), column: int32(n.Column), kind: Scalar}
	n = target(n)
	children := n.Content
	switch {
	case n.Kind == yaml.MappingNode:
		value.kind = Map
		children, err = x.merged(n, depth)
		if err != nil {
			return err
		}
	case n.Kind == yaml.SequenceNode:
		value.kind = List
	case n.Style&yaml.TaggedStyle != 0 && n.ShortTag() != "!!str":
		// "!admin" would otherwise be an empty value with a tag, and vanish.
		return diag.New("syntax", "YAML reads “%s” as a tag: put the text in quotes", n.Tag).At(x.position(n))
	case n.Style == 0 && isNull(n.Value):
		value.kind, value.text = Null, n.Value
	default:
		value.text = n.Value
	}
	x.entries = append(x.entries, value)
	err = x.addAll(children, depth+1)
	x.entries[first].size = int32(len(x.entries) - first)
	return err
}

func (x *expander) addAll(nodes []*yaml.Node, depth int) error {
	for _, n := range nodes {
		if err := x.add(n, depth); err != nil {
			return err
		}
	}
	return nil
}

func isMergeKey(n *yaml.Node) bool { return n.Value == "<<" && n.Style == 0 }

func isNull(plain string) bool {
	return plain == "" || plain == "~" || plain == "null" || plain == "Null" || plain == "NULL"
}

func target(n *yaml.Node) *yaml.Node {
	if n.Kind == yaml.AliasNode {
		return n.Alias
	}
	return n
}

// merged returns a map's own pairs, then those that its "<<" keys add to them.
func (x *expander) merged(n *yaml.Node, depth int) ([]*yaml.Node, error) {
	var pairs, sources []*yaml.Node
	for i := 0; i+1 < len(n.Content); i += 2 {
		key, value := n.Content[i], n.Content[i+1]
		switch {
		case !isMergeKey(key):
			pairs = append(pairs, key, value)
		case target(value).Kind == yaml.SequenceNode:
			sources = append(sources, target(value).Content...)
		default:
			sources = append(sources, value)
		}
	}
	if len(sources) == 0 {
		return pairs, nil
	}
	if depth > MaxDepth {
		return nil, tooDeep(x.position(n))
	}
	present := map[string]bool{}
	for i := 0; i < len(pairs); i += 2 {
		present[target(pairs[i]).Value] = true
	}
	for _, from := range sources {
		if target(from).Kind != yaml.MappingNode {
			return nil, diag.New("syntax", "“<<” merges maps only").At(x.position(from))
		}
		more, err := x.merged(target(from), depth+1)
		if err != nil {
			return nil, err
		}
		for i := 0; i < len(more); i += 2 {
			if name := target(more[i]).Value; !present[name] {
				present[name], pairs = true, append(pairs, more[i], more[i+1])
			}
		}
	}
	return pairs, nil
}
