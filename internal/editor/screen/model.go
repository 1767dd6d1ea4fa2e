package screen

import (
	"context"
	"strings"

	"rolewright/domain/derive"
	"rolewright/domain/diag"
	"rolewright/domain/oohru"
	"rolewright/domain/rbac"
	"rolewright/internal/storage/capacity"
	"rolewright/internal/storage/workspace"
)

// What memory is claimed for.
type purpose int

const (
	deriving purpose = iota
	readingCells
	readingText
	converting
	searching
)

const (
	// A cell is kept in the derivation and in its model, and the verifier has a copy of its own.
	keptPerCell, verifyingPerCell = 24, 44
	// fewCells may stay in the cache with any derivation.
	fewCells = 100_000
)

func derivationMemo(options derive.Options) *workspace.Memo[*derive.Derivation] {
	return workspace.NewMemo(func(ctx context.Context, s *workspace.Snapshot) (*derive.Derivation, error) {
		if err := capacity.Claim(ctx, deriving, capacity.UpTo(derive.MostFootprint(s.Policy))); err != nil {
			return nil, err
		}
		return derive.FromEvaluator(s.Evaluator, options)
	}).Weighed((*derive.Derivation).Footprint).Carried(func(d *derive.Derivation, old, next *workspace.Snapshot, _ rbac.Step) (*derive.Derivation, bool) {
		d, err := d.Next(old.Evaluator, next.Evaluator)
		return d, err == nil
	})
}

// derivations are by whether the hierarchy is the full one.
var derivations = map[bool]*workspace.Memo[*derive.Derivation]{false: derivationMemo(derive.Options{}), true: derivationMemo(derive.Options{Full: true})}

type writtenModel struct {
	model    *oohru.Model
	warnings diag.List
	// members counts the fields and methods of all classes, which inheritance multiplies.
	members int
}

var written = workspace.NewMemo(func(ctx context.Context, s *workspace.Snapshot) (read writtenModel, err error) {
	read.model, read.warnings, err = checkModel(ctx, s.Source)
	if err == nil {
		for class := range read.model.Classes() {
			fields, methods := read.model.Members(class.Name)
			read.members += len(fields) + len(methods)
		}
	}
	return read, err
}).Weighed(func(read writtenModel) int { return bytesOfMember * read.members })

// CanBeFull reports whether the policy can have the full natural hierarchy.
func (s *Screen) CanBeFull() bool {
	return s.Policy != nil && s.Policy.Kind() == rbac.Flat && len(s.Policy.Roles) <= derive.MaxFullRoles
}

// Full reports whether the full natural hierarchy is shown.
func (s *Screen) Full() bool { return s.Query.On("full") && s.CanBeFull() }

// Derivation returns the derivation of a policy project, with the memory to read a few of its matrices.
func (s *Screen) Derivation(ctx context.Context) (*derive.Derivation, error) {
	d, err := derivations[s.Full()].Get(ctx, s.Snapshot)
	if err != nil {
		return nil, err
	}
	return d, capacity.Claim(ctx, readingCells, needOfSome(d))
}

func needOfSome(d *derive.Derivation) capacity.Need {
	return capacity.Need{Least: keptPerCell * d.LargestMatrix(), Most: verifyingPerCell * d.LargestMatrix()}
}

// WholeDerivation is Derivation for work that may read every matrix. What that reads does not stay in the cache.
func (s *Screen) WholeDerivation(ctx context.Context, full bool) (*derive.Derivation, error) {
	return wholeDerivation(ctx, s.Snapshot, full)
}

func wholeDerivation(ctx context.Context, s *workspace.Snapshot, full bool) (*derive.Derivation, error) {
	if err := s.EnterLong(ctx); err != nil {
		return nil, err
	}
	d, err := derivations[full].Get(ctx, s)
	if err != nil {
		return nil, err
	}
	// A model past the limit is only ever read in part.
	need := needOfSome(d)
	need.Most = max(need.Most, verifyingPerCell*d.Size())
	if d.CheckSize() == nil {
		need.Least = keptPerCell * d.Size()
	}
	if d.Size() > max(fewCells, s.Size()/8) {
		d = d.Unread()
	}
	return d, capacity.Claim(ctx, readingCells, need)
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

// AsPolicy converts a model project, and says what a policy cannot keep.
func (s *Screen) AsPolicy(ctx context.Context) (*rbac.Policy, diag.List, error) {
	m, err := s.Model(ctx)
	if err != nil {
		return nil, nil, err
	}
	// A class's matrix is written once, and becomes grants on each of its objects.
	const bytesOfGrant = 100
	grants := min(strings.Count(s.Source, "object")*strings.Count(s.Source, "["), derive.MaxSize)
	if err := capacity.Claim(ctx, converting, capacity.UpTo(bytesOfGrant*grants)); err != nil {
		return nil, nil, err
	}
	return derive.ToPolicy(m)
}

// EnterSearch takes the turn and the memory for a search that keeps so many bytes of states, and may read every matrix.
func (s *Screen) EnterSearch(ctx context.Context, states int) error {
	if err := capacity.Enter(ctx, capacity.Search); err != nil {
		return err
	}
	if s.Policy != nil {
		d, err := s.Derivation(ctx)
		if err != nil {
			return err
		}
		states += keptPerCell * d.Size()
	}
	return capacity.Claim(ctx, searching, capacity.UpTo(states))
}
