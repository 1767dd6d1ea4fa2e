package workspace

import (
	"context"
	"io"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/formats/policy/policyfile"
	"rolewright/internal/storage/capacity"
	"rolewright/internal/storage/store"
)

// maxText is the limit of an input file: what is stored must be readable again.
const maxText = 64 << 20

// Content is what a project holds: a Policy, or else the Source of a model.
type Content struct {
	// Name is the project's name. A policy has its own, which is used instead.
	// A model that is saved with none keeps the one that it had.
	Name   string
	Policy *rbac.Policy
	// Source is a model's .oohru text as typed. It need not be free of errors.
	Source string

	// evaluator may be that of Policy, which then needs no validating again.
	evaluator *rbac.Evaluator
}

// ContentOf is the content of a policy that has been validated.
func ContentOf(e *rbac.Evaluator) Content { return Content{Policy: e.Policy(), evaluator: e} }

// No text within maxText has more than mostCopied grants, and each takes bytesOfCopy until it is written.
const mostCopied, bytesOfCopy = 8_000_000, 80

// Edited returns the content that edits make of a policy project's, or fails as rbac.Apply does.
func (s *Snapshot) Edited(ctx context.Context, edits ...rbac.Edit) (Content, error) {
	if slices.ContainsFunc(edits, rbac.Edit.Copies) {
		// One edit copies no more than is held. Several can double the constraints each time.
		copies := min(s.reach<<min(len(edits)-1, 20), mostCopied)
		if err := capacity.Claim(ctx, copying{}, capacity.UpTo(bytesOfCopy*copies)); err != nil {
			return Content{}, err
		}
	}
	next, err := s.Evaluator.ApplyWithin(mostCopied, edits...)
	if err != nil {
		return Content{}, err
	}
	return ContentOf(next), nil
}

type copying struct{}

// ModelContent takes the source of a model from write, and stops that at the limit of a project's text.
func ModelContent(ctx context.Context, write func(io.Writer) error) (Content, error) {
	text := &boundedText{ctx: ctx}
	err := write(text)
	return Content{Source: text.written.String()}, err
}

type boundedText struct {
	ctx     context.Context
	written strings.Builder
}

func (t *boundedText) Write(p []byte) (int, error) {
	size := t.written.Len() + len(p)
	if size > maxText {
		return 0, tooLarge()
	}
	if size > t.written.Cap() {
		// Room to grow, and for the copies that storing makes.
		if err := capacity.Claim(t.ctx, t, capacity.UpTo(4*size)); err != nil {
			return 0, err
		}
	}
	return t.written.Write(p)
}

// Named returns the same content under another name.
func (c Content) Named(name string) Content {
	c.Name = name
	if c.Policy != nil {
		renamed := *c.Policy
		renamed.Name, c.Policy = name, &renamed
	}
	return c
}

// Snapshot is one revision of a project. It is shared between requests and never changes.
type Snapshot struct {
	ID       string
	Revision int
	// LastGood is 0 unless Revision is damaged. The snapshot then has the content of this earlier revision.
	LastGood int
	Kind     store.Kind
	Content
	// Evaluator is nil for a model.
	Evaluator *rbac.Evaluator

	text store.Pieces
	// written has the same text, unless that is a model's or was read from the store.
	written policyfile.Text
	// reach says how much the text may mean.
	reach int
	// holders counts the visits that have claimed the snapshot's weight.
	holders atomic.Int32
	memos   sync.Map
}

// Size is the length of the snapshot's text in bytes.
func (s *Snapshot) Size() int { return s.text.Len() }

// encode validates content and makes the snapshot of it, still without ID and revision.
// It takes what it can from old, which may be empty.
func encode(content Content, old *Snapshot) (*Snapshot, error) {
	s := &Snapshot{Kind: store.Model, Content: content, text: store.Pieces{[]byte(content.Source)}}
	s.evaluator = nil
	if content.Policy != nil {
		var err error
		s.Evaluator, err = content.evaluate(old.Evaluator)
		if err != nil {
			return nil, err
		}
		if step, ok := s.Evaluator.StepFrom(old.Evaluator); ok && old.written.Pieces != nil {
			s.written = old.written.Revised(content.Policy, step)
		} else if leastText(content.Policy) > maxText {
			return nil, tooLarge()
		} else {
			s.written = policyfile.NewText(content.Policy)
		}
		s.Kind, s.Name, s.Source, s.text = store.Policy, content.Policy.Name, "", s.written.Pieces
	}
	if s.Size() > maxText {
		return nil, tooLarge()
	}
	s.measure()
	return s, nil
}

func tooLarge() error {
	return diag.New(diag.CodeLimit, "the project would be larger than the limit of %d MiB", maxText>>20)
}

func (c Content) evaluate(old *rbac.Evaluator) (*rbac.Evaluator, error) {
	switch {
	case c.evaluator != nil && c.evaluator.Policy() == c.Policy:
		return c.evaluator, nil
	case old != nil:
		return old.Next(c.Policy)
	case c.evaluator != nil:
		return c.evaluator.Next(c.Policy)
	}
	return rbac.NewEvaluator(c.Policy)
}

// decode fills in the content of s from its stored text.
func (s *Snapshot) decode(text []byte) (err error) {
	s.text = store.Pieces{text}
	if s.Kind == store.Model {
		s.Source = string(text)
		return nil
	}
	s.Evaluator, err = policyfile.Open("policy.json", text)
	if err == nil {
		s.Policy = s.Evaluator.Policy()
	}
	return err
}
