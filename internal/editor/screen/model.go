package screen

import (
	"context"

	"rolewright/domain/derive"
	"rolewright/domain/diag"
	"rolewright/domain/oohru"
	"rolewright/domain/rbac"
	"rolewright/internal/formats/model/spec"
	"rolewright/internal/storage/workspace"
)

func derivationMemo(options derive.Options) *workspace.Memo[*derive.Derivation] {
	return workspace.NewMemo(func(_ context.Context, s *workspace.Snapshot) (*derive.Derivation, error) {
		return derive.FromEvaluator(s.Evaluator, options)
	}).Carried(func(d *derive.Derivation, old, next *workspace.Snapshot, _ rbac.Step) (*derive.Derivation, bool) {
		d, err := d.Next(old.Evaluator, next.Evaluator)
		return d, err == nil
	})
}

// derivations are by whether the hierarchy is the full one.
var derivations = map[bool]*workspace.Memo[*derive.Derivation]{false: derivationMemo(derive.Options{}), true: derivationMemo(derive.Options{Full: true})}

type writtenModel struct {
	model    *oohru.Model
	warnings diag.List
}

var written = workspace.NewMemo(func(_ context.Context, s *workspace.Snapshot) (writtenModel, error) {
	model, warnings, err := spec.Check("", []byte(s.Source))
	return writtenModel{model, warnings}, err
})

// CanBeFull reports whether the policy can have the full natural hierarchy.
func (s *Screen) CanBeFull() bool {
	return s.Policy != nil && s.Policy.Kind() == rbac.Flat && len(s.Policy.Roles) <= derive.MaxFullRoles
}

// Full reports whether the full natural hierarchy is shown.
func (s *Screen) Full() bool { return s.Query.On("full") && s.CanBeFull() }

// Derivation returns the derivation of a policy project.
func (s *Screen) Derivation(ctx context.Context) (*derive.Derivation, error) {
	return derivations[s.Full()].Get(ctx, s.Snapshot)
}

// DerivationToExport is the cached derivation, unless reading it whole could swell the cache.
// A derivation keeps each matrix that is read, and the cache weighs a revision by its text alone.
func (s *Screen) DerivationToExport(ctx context.Context, full bool) (*derive.Derivation, error) {
	d, err := derivations[full].Get(ctx, s.Snapshot)
	if err != nil || !full && review.Known(s.Snapshot) { // the verifier has read all that an export would
		return d, err
	}
	mostCells := len(d.RoleClasses()) * (len(d.ResourceClasses())*len(s.Evaluator.Rights()) + len(s.Policy.Subjects()))
	if mostCells <= s.Size() {
		return d, nil
	}
	return derive.FromEvaluator(s.Evaluator, derive.Options{Full: full})
}

// Model returns the model of either kind of project. Mistakes in a written one are its error.
func (s *Screen) Model(ctx context.Context) (*oohru.Model, error) {
	if s.Policy == nil {
		read, err := written.Get(ctx, s.Snapshot)
		return read.model, err
	}
	d, err := s.Derivation(ctx)
	if err != nil {
		return nil, err
	}
	return d.Model(), nil
}

// Mistakes lists what is wrong in a model project's text, a breach of the invariant included.
func (s *Screen) Mistakes(ctx context.Context) (diag.List, error) {
	read, err := written.Get(ctx, s.Snapshot)
	if mistakes := diag.From(err); mistakes != nil {
		return mistakes, nil
	}
	return read.warnings, err
}
