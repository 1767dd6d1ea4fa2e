// Package modeljson reads and writes OOHRU models as JSON, in the shape that
// docs/schemas/oohru.schema.json describes.
package modeljson

import (
	"slices"
	"strconv"
	"strings"

	"rolewright/domain/diag"
	"rolewright/domain/oohru"
	"rolewright/internal/formats/input/source"
	"rolewright/internal/formats/input/tree"
)

const (
	formatName = "oohru"
	version    = 1
)

// Is reports whether a parsed document says that it is a model.
func Is(root tree.Node) bool { return root.Get("format").Value() == formatName }

// Read makes a model of JSON in UTF-8. Its error holds diagnostics with lines and
// columns. Like oohru.New, it does not refuse a breach of the hierarchy invariant.
func Read(name string, data []byte) (*oohru.Model, error) {
	documents, err := tree.Parse(source.File{Name: name, Data: data})
	if err != nil {
		return nil, err
	}
	return FromTree(name, documents)
}

// FromTree is Read for a file that has been parsed already.
func FromTree(name string, documents []tree.Node) (*oohru.Model, error) {
	switch {
	case len(documents) == 0:
		return nil, diag.New("empty", "the file is empty").At(diag.Position{File: name})
	case len(documents) > 1:
		return nil, diag.New("syntax", "a second document begins here, but a model file holds one").At(documents[1].Position(name))
	}
	r, root := &reader{tree.Reader{File: name}}, documents[0]
	r.header(root)
	if len(r.Mistakes) > 0 {
		return nil, r.Mistakes
	}
	def := r.definition(root)
	if len(r.Mistakes) > 0 {
		return nil, r.Mistakes
	}
	model, err := oohru.New(def)
	if err != nil {
		return nil, Placed(name, root, diag.From(err))
	}
	return model, nil
}

// Placed gives lines and columns to diagnostics about the model that was read from root, and returns them.
func Placed(name string, root tree.Node, diagnostics diag.List) diag.List {
	for _, d := range diagnostics {
		d.Position = find(root, d.Path).Position(name)
	}
	return diagnostics
}

// find follows a path of keys and list indexes as far as the file has it.
func find(n tree.Node, path []string) tree.Node {
	for _, step := range path {
		next := n.Get(step)
		index, _ := strconv.Atoi(step)
		for item := range n.Items() {
			index--
			if index < 0 {
				next = item
				break
			}
		}
		if next == nil {
			break
		}
		n = next
	}
	return n
}

type reader struct{ tree.Reader }

func (r *reader) header(root tree.Node) {
	number, _ := strconv.Atoi(strings.TrimSuffix(root.Get("version").Value(), ".0"))
	switch {
	case !Is(root):
		r.Report(find(root, []string{"format"}), diag.New("bad-value", "this is not an OOHRU model: its “format” must be “oohru”"))
	case number > version:
		r.Report(root.Get("version"), diag.New("newer-version", "the file has version %d, and this program reads version %d: use a newer Rolewright", number, version))
	case number < version:
		r.Report(find(root, []string{"version"}), diag.New("bad-value", "the “version” of a model file must be %d", version))
	}
}

func list[T any](r *reader, n tree.Node, read func(tree.Node) T) []T {
	var items []T
	for item := range r.Items(n) {
		if r.Full() {
			break
		}
		items = append(items, read(item))
	}
	return slices.Clip(items)
}

// text gives "" for null and for a missing key; the machine says where a name is needed.
func (r *reader) text(n tree.Node) string {
	r.Text(n)
	return n.Value()
}

func (r *reader) names(n tree.Node) []string { return list(r, n, r.text) }

// record checks a map's keys, and that it has the first few of them.
func (r *reader) record(n tree.Node, required int, keys ...string) {
	before := len(r.Mistakes)
	r.Fields(n, keys...)
	for _, key := range keys[:required] {
		if len(r.Mistakes) == before && n.Get(key).Kind() == tree.Null {
			r.Report(n, diag.New("missing-key", "the key “%s” is missing here", key))
		}
	}
}

func (r *reader) definition(n tree.Node) oohru.Definition {
	r.Fields(n, "$schema", "format", "version", "construction", "rights", "classes", "objects", "commands")
	return oohru.Definition{
		Construction: oohru.Construction(r.text(n.Get("construction"))),
		Rights:       r.names(n.Get("rights")),
		Classes:      list(r, n.Get("classes"), r.class),
		Objects:      list(r, n.Get("objects"), r.object),
		Commands:     list(r, n.Get("commands"), r.command),
	}
}

func (r *reader) class(n tree.Node) oohru.Class {
	r.record(n, 1, "name", "kind", "roles", "parents", "fields", "methods", "matrix")
	return oohru.Class{
		Name: r.text(n.Get("name")), Kind: oohru.ClassKind(r.text(n.Get("kind"))),
		Roles: r.names(n.Get("roles")), Parents: r.names(n.Get("parents")),
		Fields: r.names(n.Get("fields")), Methods: r.names(n.Get("methods")),
		Matrix: list(r, n.Get("matrix"), r.cell),
	}
}

func (r *reader) object(n tree.Node) oohru.Object {
	r.record(n, 2, "name", "class", "source", "matrix")
	matrix := n.Get("matrix")
	if matrix != nil && matrix.Kind() == tree.Null {
		// Either reading of null would be a guess about access.
		r.Report(matrix, diag.New("bad-value", "write [] for an empty matrix, or leave the key out for the class's matrix"))
	}
	return oohru.Object{
		Name: r.text(n.Get("name")), Class: r.text(n.Get("class")), Source: r.text(n.Get("source")),
		OwnMatrix: matrix != nil, Matrix: list(r, matrix, r.cell),
	}
}

func (r *reader) cell(n tree.Node) oohru.Cell {
	r.record(n, 2, "row", "member", "rights")
	return oohru.Cell{Row: r.text(n.Get("row")), Member: r.text(n.Get("member")), Rights: r.names(n.Get("rights"))}
}

func (r *reader) command(n tree.Node) oohru.Command {
	r.record(n, 1, "name", "params", "if", "then")
	return oohru.Command{
		Name:   r.text(n.Get("name")),
		Params: list(r, n.Get("params"), r.param), If: list(r, n.Get("if"), r.test), Then: list(r, n.Get("then"), r.operator),
	}
}

func (r *reader) param(n tree.Node) oohru.Param {
	r.record(n, 1, "name", "class", "kind")
	return oohru.Param{Name: r.text(n.Get("name")), Class: r.text(n.Get("class")), Kind: oohru.ParamKind(r.text(n.Get("kind")))}
}

func (r *reader) test(n tree.Node) oohru.Test {
	r.Fields(n, "target", "row", "member", "right", "empty")
	return oohru.Test{
		Target: r.text(n.Get("target")), Row: r.text(n.Get("row")), Member: r.text(n.Get("member")),
		Right: r.text(n.Get("right")), Empty: r.text(n.Get("empty")),
	}
}

func (r *reader) operator(n tree.Node) oohru.Operator {
	r.record(n, 1, "op", "object", "class", "target", "row", "member", "right")
	return oohru.Operator{
		Op: oohru.Op(r.text(n.Get("op"))), Object: r.text(n.Get("object")), Class: r.text(n.Get("class")),
		Target: r.text(n.Get("target")), Row: r.text(n.Get("row")), Member: r.text(n.Get("member")), Right: r.text(n.Get("right")),
	}
}
