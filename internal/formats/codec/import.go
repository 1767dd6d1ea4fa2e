package codec

import (
	"rolewright/domain/diag"
	"rolewright/domain/oohru"
	"rolewright/domain/rbac"
	"rolewright/internal/formats/input/source"
	"rolewright/internal/formats/input/table"
	"rolewright/internal/formats/input/tree"
	"rolewright/internal/formats/policy/builder"
	"rolewright/internal/formats/policy/tables/layout"
)

// Options correct what an import would guess. The zero value guesses everything.
type Options struct {
	// From is the name of a format.
	From string
	// Encoding is that of files that are not in Unicode.
	Encoding string
	// RolesAs is the side of a matrix that holds the roles: "rows" or "columns".
	RolesAs string
	// Layout is a saved layout of tables, as Result gives it, and LayoutName what messages call it. Other formats pass it over.
	Layout, LayoutName string
	// Corrections change the layouts, saved or guessed, in their order.
	Corrections []layout.Correction
	// Tentative reads by an unsure guess, and gives its questions in the Result in place of a refusal. It is for a preview.
	Tentative bool
	// Flatten reads Casbin's decisions instead of its rules.
	Flatten bool
	// KeepModel returns an OOHRU model as it is, and not as the policy that it stands for.
	KeepModel bool
	// KeepRolelessModel does so only for a model that stands for no policy, in place of a refusal.
	KeepRolelessModel bool
	// Afford, if set, is told the least and the most bytes of memory that are needed, before they are taken.
	// The largest estimate stands. It may wait, or stop the reading.
	Afford func(least, most int) error
}

// Result is what was read.
type Result struct {
	// Policy is nil only for a model that is kept.
	Policy *rbac.Policy
	// Evaluator answers for Policy. A format that has one from validating leaves it here, so that none is made twice.
	Evaluator *rbac.Evaluator
	// Model is set when the input is a model, and Source too when that is in the text form.
	Model  *oohru.Model
	Source string
	// PolicyFile is the text of the input when that is a policy file, in which findings have their places.
	PolicyFile *source.File
	Format     string
	// RolesAs is the orientation of the first matrix.
	RolesAs string
	// Layout is the text of the layout by which tables were read, and empty for other formats.
	Layout string
	// Tables are those that were found, each with its layout and its first rows.
	Tables []*layout.Found
	// Questions are what the guess of a layout is unsure of. Only a tentative reading has any.
	Questions diag.List
	// Encoding is that of the first file that is not in Unicode.
	Encoding string
	// MadeUpRoles counts the roles that stand for access which came with none.
	MadeUpRoles int
	// Warnings name each rule that was narrowed, skipped or guessed.
	Warnings diag.List
}

// IsForeign reports whether the input was neither a policy file nor a model.
func (r *Result) IsForeign() bool { return r.PolicyFile == nil && r.Model == nil }

// TableError is a refusal of tables, with the layouts that led to it. It wraps the diagnostics.
type TableError struct {
	Err error
	// Result has no policy. If it has questions, they are the refusal.
	Result *Result
}

func (e *TableError) Error() string { return e.Err.Error() }
func (e *TableError) Unwrap() error { return e.Err }

// Import is one reading of some files.
type Import struct {
	Options Options
	Pieces  []*Piece
	// Builder also collects the warnings of a format that builds its policy by itself.
	Builder builder.Builder
	Result  Result
}

// Piece is a file or a sheet. It has Documents, or a Table, or else its text in UTF-8.
type Piece struct {
	source.File
	Format    *Format
	Documents []tree.Node
	Table     *table.Table
	// Alone is set for the only table of its file.
	Alone bool
}
