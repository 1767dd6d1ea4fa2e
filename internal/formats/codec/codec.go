// Package codec says what a format gives to the table of formats, and what it is given to read and write.
package codec

import (
	"context"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/formats/input/tree"
)

// Format is one line of the table. It is read if it has Read, and written if it has outputs.
type Format struct {
	// Name is the value of --from, which takes the names of its PolicyOutputs too.
	Name string
	// Label is its item in the upload form, and Noun what a sentence calls one such input.
	Label, Noun diag.Text

	// IsText recognises a file in a syntax of the format's own. It is told whether the user chose the format.
	IsText func(data []byte, chosen bool) bool
	// TextDecides says that such a file makes all the others of this format.
	TextDecides bool
	// IsDocuments recognises a YAML or JSON file.
	IsDocuments func([]tree.Node) bool
	// IsTable recognises a table, and is told whether it is the only one of its file.
	IsTable func(in *Import, p *Piece, alone bool) bool

	// Family is shared by the formats whose files can be read together. With none, an input is one file.
	Family string
	// Read makes a valid policy of the pieces, of which there is at least one.
	Read func(context.Context, *Import) (*rbac.Policy, error)

	PolicyOutputs []PolicyOutput
	ModelOutputs  []ModelOutput
}

// Key returns the name by which the format is asked for.
func (f *Format) Key() string { return f.Name }

// Output is a kind of file that is written.
type Output struct {
	// Name is the value of convert --to or derive --format, and the last part of the route.
	Name string
	// Label is its item in the export menu.
	Label                diag.Text
	Extension, MediaType string
}

// Key returns the name by which the output is asked for.
func (o Output) Key() string { return o.Name }

// Brand is the name of a product, which is the same in every language.
func Brand(name string) diag.Text { return diag.Text{Format: name} }
