package workspace

import (
	"context"
	"fmt"
	"sync"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/formats/policy/policyfile"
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

// Edited returns the content that edits make of a policy project's, or fails as rbac.Apply does.
func (s *Snapshot) Edited(edits ...rbac.Edit) (Content, error) {
	next, err := s.Evaluator.Apply(edits...)
	if err != nil {
		return Content{}, err
	}
	return Content{Policy: next.Policy(), evaluator: next}, nil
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
	Kind     store.Kind
	Content
	// Evaluator is nil for a model.
	Evaluator *rbac.Evaluator

	text store.Pieces
	// written has the same text, unless that is a model's or was read from the store.
	written policyfile.Text
	lanes   lanes
	memos   sync.Map
}

// Size is the length of the snapshot's text in bytes.
func (s *Snapshot) Size() int { return s.text.Len() }

// Work runs work on the snapshot under the bound on heavy work.
func (s *Snapshot) Work(ctx context.Context, work func(context.Context) error) error {
	return s.lanes.work.forSize(s.Size()).run(ctx, s.ID, work)
}

// Download is Work for what writes to a client, and so goes no faster than that client reads.
func (s *Snapshot) Download(ctx context.Context, work func(context.Context) error) error {
	return s.lanes.downloads.forSize(s.Size()).run(ctx, s.ID, work)
}

// Search is Work for what may take many seconds however small the project is.
func (s *Snapshot) Search(ctx context.Context, work func(context.Context) error) error {
	return s.lanes.search.run(ctx, s.ID, work)
}

// encode validates content and makes the snapshot of it, still without ID and revision.
// It takes what it can from old, which may be empty but for its lanes.
func encode(content Content, old *Snapshot) (*Snapshot, error) {
	s := &Snapshot{Kind: store.Model, Content: content, text: store.Pieces{[]byte(content.Source)}, lanes: old.lanes}
	s.evaluator = nil
	if content.Policy != nil {
		var err error
		s.Evaluator, err = content.evaluate(old.Evaluator)
		if err != nil {
			return nil, err
		}
		if step, ok := s.Evaluator.StepFrom(old.Evaluator); ok && old.written.Pieces != nil {
			s.written = old.written.Revised(content.Policy, step)
		} else {
			s.written = policyfile.NewText(content.Policy)
		}
		s.Kind, s.Name, s.Source, s.text = store.Policy, content.Policy.Name, "", s.written.Pieces
	}
	if s.Size() > maxText {
		return nil, diag.New(diag.CodeLimit, "the project would be larger than the limit of %d MiB", maxText>>20)
	}
	return s, nil
}

func (c Content) evaluate(old *rbac.Evaluator) (*rbac.Evaluator, error) {
	switch {
	case c.evaluator != nil && c.evaluator.Policy() == c.Policy:
		return c.evaluator, nil
	case old != nil:
		return old.Next(c.Policy)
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
	s.Policy, err = policyfile.Read("policy.json", text)
	if err == nil {
		s.Evaluator, err = rbac.NewEvaluator(s.Policy)
	}
	if err != nil {
		// Not wrapped: this is a fault of the database, and must not pass for the visitor's mistake.
		return fmt.Errorf("project %s, revision %d cannot be read: %s", s.ID, s.Revision, err.Error())
	}
	return nil
}
