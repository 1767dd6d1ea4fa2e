// Package tables reads lists and matrices as one policy: it finds the tables, lays each out, and reads it by its layout.
package tables

import (
	"cmp"
	"context"
	"slices"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/formats/codec"
	"rolewright/internal/formats/input/source"
	"rolewright/internal/formats/input/table"
	"rolewright/internal/formats/policy/restate"
	"rolewright/internal/formats/policy/tables/guess"
	"rolewright/internal/formats/policy/tables/layout"
	"rolewright/internal/formats/policy/tables/matrix"
)

// Family is that of all tables, which can be read together.
const Family = "tables"

// The three kinds of table. Choosing one only steers the guess.
var (
	AccessList = &codec.Format{
		Name: guess.AccessList, Label: diag.Textf("Access list"), Noun: diag.Textf("an access list"),
		IsTable: isTable, Family: Family, Read: read,
	}
	RoleList = &codec.Format{
		Name: guess.RoleList, Label: diag.Textf("Role list"), Noun: diag.Textf("a role list"),
		IsTable: isTable, Family: Family, Read: read,
	}
	Matrix = &codec.Format{
		Name: guess.Matrix, Label: diag.Textf("Matrix"), Noun: diag.Textf("a matrix"),
		IsTable: isTable, Family: Family, Read: read,
		PolicyOutputs: []codec.PolicyOutput{
			{Output: codec.Output{Name: "csv", Label: diag.Textf("Matrix"), Extension: "csv", MediaType: "text/csv; charset=utf-8"}, Title: "CSV", Export: restate.Plainly(matrix.ExportCSV)},
			{Output: codec.Output{Name: "xlsx", Label: diag.Textf("Workbook"), Extension: "xlsx", MediaType: matrix.WorkbookType}, Title: "XLSX", Export: restate.Plainly(matrix.ExportWorkbook)},
			{Output: codec.Output{Name: "markdown", Label: diag.Textf("Markdown table"), Extension: "md", MediaType: "text/markdown; charset=utf-8"}, Title: "Markdown", Export: restate.Plainly(matrix.ExportMarkdown)},
		},
	}
)

// ErrNoTable says that nothing in the input has the look of a table of access.
var ErrNoTable = diag.New("unknown-format", "the table grants nothing: no column is known to hold roles, users or permissions")

// isTable takes any table: what it is can be told only beside the others.
func isTable(*codec.Import, *codec.Piece, bool) bool { return true }

// HasHeader reports whether a table says that it is a list or an exported matrix.
func HasHeader(t *table.Table) bool { return guess.HasHeader(t) }

func find(pieces []*codec.Piece) (inputs []guess.Input, err error) {
	for _, p := range pieces {
		if p.Table.Err() != nil {
			return nil, p.Table.Err()
		}
		blocks := guess.Blocks(p.Table)
		for _, block := range blocks {
			inputs = append(inputs, guess.Input{Table: block, Alone: p.Alone && len(blocks) == 1, Named: !p.InFolder})
		}
		if len(inputs) > table.MaxTables && len(inputs) > len(pieces) {
			return nil, table.TooManyTables(p.Line(0))
		}
	}
	return inputs, nil
}

func read(_ context.Context, in *codec.Import) (*rbac.Policy, error) {
	inputs, err := find(in.Pieces)
	if err != nil {
		return nil, err
	}
	options := guess.Options{From: in.Options.From, RolesAs: in.Options.RolesAs, Corrections: in.Options.Corrections}
	if in.Options.Layout != "" {
		options.Saved, err = layout.Parse(source.File{Name: cmp.Or(in.Options.LayoutName, "layout"), Data: []byte(in.Options.Layout)})
		if err != nil {
			return nil, err
		}
	}
	found, unused := guess.Layouts(inputs, options)
	describe(&in.Result, found)
	for _, name := range unused {
		in.Builder.Warn(diag.Position{File: in.Options.LayoutName}, diag.New("skipped", "the layout of “%s” fits no table, and is not used", name))
	}
	if err := checkLayouts(in, found); err != nil {
		return nil, err
	}
	p, err := build(in, inputs, found)
	in.Result.Layout, in.Result.Questions = layout.Text(found), layout.Questions(found)
	if err == nil && len(in.Result.Questions) > 0 && !in.Options.Tentative {
		return nil, in.Result.Questions
	}
	return p, err
}

// describe tells the caller what the tables were taken for.
func describe(result *codec.Result, found []*layout.Found) {
	result.Tables, result.Layout, result.Questions = found, layout.Text(found), layout.Questions(found)
	result.Format = guess.AccessList
	for _, f := range slices.Backward(found) {
		switch {
		case f.Skip:
		case slices.ContainsFunc(f.Header, layout.Kind.IsName) && f.IsMatrix():
			result.Format, result.RolesAs = guess.Matrix, f.RolesAs()
		case result.Format != guess.Matrix && f.Has(layout.Is(layout.Role)):
			result.Format = guess.RoleList
		}
	}
}

// checkLayouts stops an import that has questions, unless it is tentative and they can be answered by a yes.
func checkLayouts(in *codec.Import, found []*layout.Found) error {
	questions := in.Result.Questions
	isText := func(f *layout.Found) bool { return len(f.Header) == 0 && !f.HasColumn(layout.Kind.IsName) }
	switch {
	case !slices.ContainsFunc(found, func(f *layout.Found) bool { return !isText(f) }) && len(in.Options.Corrections) == 0:
		return ErrNoTable
	case !slices.ContainsFunc(found, func(f *layout.Found) bool { return !f.Skip }):
		return diag.New("empty", "every table is left out")
	case !in.Options.Tentative || slices.ContainsFunc(questions, func(d *diag.Diagnostic) bool { return d.Code == guess.CodeIncomplete }):
		return questions.Err()
	}
	return nil
}
