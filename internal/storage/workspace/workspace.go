// Package workspace opens and saves projects. It turns the store's text into
// cached, immutable snapshots, and bounds the heavy work that is done on them.
package workspace

import (
	"context"
	"fmt"

	"rolewright/internal/storage/store"
)

// Workspace is safe for concurrent use. It does not check who may do what.
type Workspace struct {
	store *store.Store
	cache *cache
	lanes lanes
	// loading keeps two requests from reading one revision; saving puts a project's saves in a row.
	loading, saving *keyedSemaphore
	watchers        watchers
}

// New makes a workspace on an open store.
func New(s *store.Store) *Workspace {
	return &Workspace{
		store: s, cache: newCache(), lanes: newLanes(), loading: newKeyedSemaphore(1), saving: newKeyedSemaphore(1),
		watchers: watchers{byProject: map[string]map[chan struct{}]bool{}},
	}
}

// Open returns the newest revision of a project, or store.ErrNotFound.
func (w *Workspace) Open(ctx context.Context, id string) (*Snapshot, error) {
	project, err := w.project(ctx, id)
	if err != nil {
		return nil, err
	}
	return w.Snapshot(ctx, project, project.Revision)
}

// OpenRevision returns one revision of a project, or store.ErrNotFound.
func (w *Workspace) OpenRevision(ctx context.Context, id string, revision int) (*Snapshot, error) {
	project, err := w.project(ctx, id)
	if err != nil {
		return nil, err
	}
	return w.Snapshot(ctx, project, revision)
}

// Snapshot is OpenRevision for a project that has been looked up already.
func (w *Workspace) Snapshot(ctx context.Context, project store.Project, revision int) (*Snapshot, error) {
	s := w.cache.get(project.ID, revision)
	if s != nil {
		return s, nil
	}
	stored, err := w.store.Revision(ctx, project.ID, revision)
	if err != nil {
		return nil, err
	}
	err = w.Work(ctx, project.ID, stored.Size, func(ctx context.Context) (err error) {
		s, err = w.load(ctx, project, stored)
		return err
	})
	return s, err
}

// History lists up to limit revisions below before, the newest first. 0 stands for no bound in either.
func (w *Workspace) History(ctx context.Context, id string, before, limit int) ([]store.Revision, error) {
	return w.store.History(ctx, id, before, limit)
}

// Work runs work on size bytes of input that are no snapshot yet, such as an
// upload, under the bound on heavy work. Work with one key gets a part of the bound.
func (w *Workspace) Work(ctx context.Context, key string, size int, work func(context.Context) error) error {
	return w.lanes.work.forSize(size).run(ctx, key, work)
}

func (w *Workspace) project(ctx context.Context, id string) (store.Project, error) {
	project, err := w.store.Project(ctx, id)
	if err == nil && !project.Deleted.IsZero() {
		err = store.ErrNotFound
	}
	return project, err
}

func (w *Workspace) load(ctx context.Context, project store.Project, revision store.Revision) (*Snapshot, error) {
	release, err := w.loading.acquire(ctx, fmt.Sprint(project.ID, "@", revision.Number))
	if err != nil {
		return nil, err
	}
	defer release()
	if s := w.cache.get(project.ID, revision.Number); s != nil {
		return s, nil
	}
	s := &Snapshot{ID: project.ID, Revision: revision.Number, Kind: project.Kind, Content: Content{Name: revision.Name}, lanes: w.lanes}
	text, err := w.store.Text(ctx, project.ID, revision.Number)
	if err != nil {
		return nil, err
	}
	if err := s.decode(text); err != nil {
		return nil, err
	}
	w.cache.add(s)
	return s, nil
}
