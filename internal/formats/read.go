package formats

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/formats/codec"
	"rolewright/internal/formats/input/source"
	"rolewright/internal/formats/policy/kubernetes"
	"rolewright/internal/formats/policy/tables"
	"rolewright/internal/formats/policy/tables/layout"
)

// What callers of Read need of the packages under this one.
type (
	File    = source.File
	Options = codec.Options
	Result  = codec.Result
	// TableError is the error about tables that were found.
	TableError = codec.TableError
)

// MaxSize is the limit of the input.
const MaxSize = source.MaxSize

// Read makes one valid policy of the files. An error about their content is a diagnostic.
func Read(files []File, options Options) (*Result, error) {
	return ReadContext(context.Background(), files, options)
}

// ReadContext is Read for a caller that may leave, since flattening can take seconds.
func ReadContext(ctx context.Context, files []File, options Options) (*Result, error) {
	in := &reader{Import: codec.Import{Options: options}, asked: options.From != "", room: MaxSize}
	in.Builder.Afford = func(rules int) error { return in.afford(readingMemory(MaxSize-in.room) + bytesOfRule*rules) }
	if err := in.checkOptions(); err != nil {
		return nil, err
	}
	if err := in.open(files); err != nil {
		return nil, err
	}
	first := in.Pieces[0]
	for _, other := range in.Pieces[1:] {
		if first.Format.Family == "" || other.Format.Family != first.Format.Family {
			return nil, diag.New("mixed-input", "this file (%s) cannot be read together with “%s” (%s)", other.Format.Name, first.Name, first.Format.Name).At(other.Line(0))
		}
	}
	in.Result.Format = first.Format.Name
	policy, err := first.Format.Read(ctx, &in.Import)
	if in.Builder.Unafforded != nil {
		return nil, in.Builder.Unafforded
	}
	for _, p := range in.Pieces {
		if p.Table != nil && p.Table.Err() != nil {
			return nil, p.Table.Err()
		}
		if p.Format == kubernetes.Format {
			blameTemplate(err, p.File)
		}
	}
	if errors.Is(err, tables.ErrNoTable) {
		err, in.Result.Questions = in.noTable(), nil
	}
	if err != nil && in.Result.Tables != nil {
		return nil, &TableError{Err: err, Result: new(in.Result)}
	}
	if err == nil && policy != nil {
		in.Result.Evaluator, err = evaluatorOf(policy, cmp.Or(in.Result.Evaluator, in.Builder.Checked()))
	}
	if err != nil {
		return nil, err
	}
	in.Result.Policy, in.Result.Warnings, in.Result.MadeUpRoles = policy, in.Builder.Warnings(), in.Builder.MadeUpRoles()
	// A policy file is as its author wrote it, and may be only begun.
	if policy != nil && in.Result.IsForeign() {
		in.Result.Warnings = append(in.Result.Warnings, NoGrants(policy, diag.Position{File: first.Name})...)
	}
	// A copy, so that the result does not keep the files in memory.
	return new(in.Result), nil
}

// evaluatorOf takes what it can from the evaluator of the policy as it was validated, which may be nil.
func evaluatorOf(p *rbac.Policy, checked *rbac.Evaluator) (*rbac.Evaluator, error) {
	switch {
	case checked == nil:
		return rbac.NewEvaluator(p)
	case checked.Policy() == p:
		return checked, nil
	}
	return checked.Next(p)
}

// Refused returns the tables that an error of Read is about, or nil.
func Refused(err error) *Result {
	if refusal, ok := errors.AsType[*TableError](err); ok {
		return refusal.Result
	}
	return nil
}

// CodeNoGrants is the code of the warning of NoGrants.
const CodeNoGrants = "no-grants"

// NoGrants warns of a policy in which no role has anything, which is what a misread file often gives.
func NoGrants(p *rbac.Policy, at diag.Position) diag.List {
	if slices.ContainsFunc(p.Roles, func(r rbac.Role) bool { return len(r.Grants)+len(r.Permissions) > 0 }) {
		return nil
	}
	return diag.List{diag.New(CodeNoGrants, "nothing is granted to anyone").At(at)}
}

// GuessLayout returns the text of the layout by which tables would be read, and what is unsure in it, even if they are refused.
func GuessLayout(ctx context.Context, files []File, options Options) (string, diag.List, error) {
	result, err := ReadContext(ctx, files, options)
	if refused := Refused(err); refused != nil {
		result, err = refused, nil
	}
	if err != nil {
		return "", nil, err
	}
	if result.Layout == "" {
		return "", nil, diag.New("bad-option", "only tables have a layout, and this input is read as “%s”", result.Format)
	}
	return result.Layout, result.Questions, nil
}

// reader is the state of one Read.
type reader struct {
	codec.Import
	// chosen is nil while the format is told by content.
	chosen *codec.Format
	// asked says that the user chose it, and not one of the files.
	asked bool
	// room is how many bytes the files may still come to, unpacked.
	room int
}

func (in *reader) choose(f *codec.Format) { in.chosen, in.Options.From = f, f.Name }

func (in *reader) checkOptions() error {
	for _, f := range Inputs() {
		// The names of convert --to are what people try first.
		if f.Name == in.Options.From || slices.Contains(Choices[codec.PolicyOutput](f.PolicyOutputs).Names(), in.Options.From) {
			in.choose(f)
		}
	}
	if _, err := Inputs().Find(in.Options.From); err != nil && in.Options.From != "" {
		return err
	}
	if side := in.Options.RolesAs; side != "" && side != layout.AsRows && side != layout.AsColumns {
		return diag.New("bad-option", "the roles of a matrix are its rows or its columns, not “%s”", side)
	}
	return nil
}
