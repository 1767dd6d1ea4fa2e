package workspace

import (
	"context"
	"errors"

	"rolewright/domain/diag"
	"rolewright/internal/storage/capacity"
	"rolewright/internal/storage/store"
)

// Newest, as the base of a save, stands for whichever revision is the newest.
const Newest = -1

const maxEditID = 128

type authorKey struct{}

// WithAuthor returns a context whose saves are recorded under name.
func WithAuthor(ctx context.Context, name string) context.Context {
	return context.WithValue(ctx, authorKey{}, name)
}

func (s *Snapshot) newRevision(ctx context.Context, summary diag.Text, editID string) store.NewRevision {
	author, _ := ctx.Value(authorKey{}).(string)
	return store.NewRevision{Name: s.Name, Text: s.text, Summary: summary, Author: author, EditID: editID}
}

// Create makes a project. owner is an account's ID, or 0 without accounts.
func (w *Workspace) Create(ctx context.Context, owner int64, content Content, summary diag.Text, scenarios ...store.Scenario) (*Snapshot, error) {
	s, err := encode(content, &Snapshot{})
	if err != nil {
		return nil, err
	}
	s.ID, err = w.store.CreateProject(ctx, s.Kind, owner, s.newRevision(ctx, summary, ""), scenarios...)
	if err != nil {
		return nil, err
	}
	s.Revision = 1
	w.cache.add(s)
	return s, nil
}

// Save is Update for content that is known beforehand.
func (w *Workspace) Save(ctx context.Context, id string, base int, content Content, summary diag.Text, editID string) (*Snapshot, error) {
	return w.Update(ctx, id, base, editID, func(context.Context, *Snapshot) (Content, diag.Text, error) { return content, summary, nil })
}

// Change makes the next content from the current one, with a summary for the history.
type Change func(ctx context.Context, current *Snapshot) (Content, diag.Text, error)

// Update saves what change makes of revision base, and returns once that is on disk.
//
// If editID, which may be empty, has been saved before, it returns the revision
// that was made then, without calling change: a client may safely send again.
// Otherwise, if base is not the newest revision, it returns a *store.StaleError.
// Content that equals the base makes no revision, and the base is returned, unless that is damaged.
func (w *Workspace) Update(ctx context.Context, id string, base int, editID string, change Change) (*Snapshot, error) {
	return w.UpdateChecked(ctx, id, base, editID, change, func(_, _ *Snapshot) error { return nil })
}

// Check sees a new revision before it is stored, and stops the save with an error.
type Check func(current, next *Snapshot) error

// UpdateChecked is Update with a last look at the result. Content that makes no revision is not checked.
func (w *Workspace) UpdateChecked(ctx context.Context, id string, base int, editID string, change Change, check Check) (*Snapshot, error) {
	if len(editID) > maxEditID {
		return nil, diag.New(diag.CodeLimit, "an edit id is longer than the limit of %d bytes", maxEditID)
	}
	release, err := w.saving.Lock(ctx, id)
	if err != nil {
		return nil, err
	}
	defer release()
	project, err := w.project(ctx, id)
	if err != nil {
		return nil, err
	}
	if editID != "" {
		made, err := w.store.RevisionByEdit(ctx, id, editID)
		if err == nil {
			return w.Snapshot(ctx, project, made.Number)
		}
		if !errors.Is(err, store.ErrNotFound) {
			return nil, err
		}
	}
	if base != Newest && base != project.Revision {
		return nil, &store.StaleError{Newest: project.Revision}
	}
	current, err := w.Current(ctx, project)
	if err != nil {
		return nil, err
	}
	return w.advance(ctx, current, editID, change, check)
}

func (w *Workspace) advance(ctx context.Context, current *Snapshot, editID string, change Change, check Check) (*Snapshot, error) {
	content, summary, err := change(ctx, current)
	if err != nil {
		return nil, err
	}
	next, err := current.With(content)
	switch {
	case err != nil:
		return nil, err
	case next.Kind != current.Kind:
		return nil, diag.New("wrong-kind", "a project holds either a policy or a model, and cannot change from one to the other")
	case next.Equals(current) && current.LastGood == 0:
		return current, nil
	}
	if err := check(current, next); err != nil {
		return nil, err
	}
	next.inherit(current)
	next.Revision = current.Revision + 1
	baseText := current.text
	if current.LastGood != 0 {
		baseText, summary = nil, store.AfterDamage(summary, current.LastGood)
	}
	if err := w.store.Append(ctx, current.ID, current.Revision, baseText, next.newRevision(ctx, summary, editID)); err != nil {
		return nil, err
	}
	w.cache.add(next)
	w.watchers.tell(next.ID)
	capacity.AtEnd(ctx, func() { w.cache.reweigh(next) })
	if next.Heavy() && !current.Heavy() {
		// The answer will show it.
		return next, w.use(ctx, next)
	}
	return next, nil
}
