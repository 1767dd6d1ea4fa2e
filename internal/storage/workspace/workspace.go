// Package workspace opens and saves projects. It turns the store's text into
// cached, immutable snapshots, and takes a request's place and memory as it opens one.
package workspace

import (
	"context"
	"fmt"
	"log/slog"

	lru "github.com/hashicorp/golang-lru/v2"

	"rolewright/internal/storage/capacity"
	"rolewright/internal/storage/store"
)

// Workspace is safe for concurrent use. It does not check who may do what.
type Workspace struct {
	// Log is told of damage. Set it before the first use.
	Log *slog.Logger

	store    *store.Store
	cache    *cache
	capacity *capacity.Capacity
	// loading keeps two requests from reading one revision; saving puts a project's saves in a row.
	loading, saving *capacity.Keyed
	watchers        watchers
	damaged         *lru.Cache[revisionKey, error]
}

// New makes a workspace on an open store, with the default budget of memory.
func New(s *store.Store) *Workspace { return NewWithin(s, capacity.DefaultBudget) }

// NewWithin is New for a server that has budget bytes of memory.
func NewWithin(s *store.Store, budget int) *Workspace {
	cache := newCache(capacity.CacheShare(budget))
	// The only error is for a size below 1.
	damaged, _ := lru.New[revisionKey, error](rememberedDamage)
	return &Workspace{
		Log: slog.New(slog.DiscardHandler), damaged: damaged,
		store: s, cache: cache, capacity: capacity.New(budget, cache), loading: capacity.NewKeyed(1), saving: capacity.NewKeyed(1),
		watchers: watchers{byProject: map[string]map[chan struct{}]bool{}},
	}
}

// Capacity is what the workspace's requests share.
func (w *Workspace) Capacity() *capacity.Capacity { return w.capacity }

// Open returns the newest revision of a project as Current does, or store.ErrNotFound.
func (w *Workspace) Open(ctx context.Context, id string) (*Snapshot, error) {
	project, err := w.project(ctx, id)
	if err != nil {
		return nil, err
	}
	return w.Current(ctx, project)
}

// OpenRevision returns one revision of a project, store.ErrNotFound or a *store.DamagedError.
func (w *Workspace) OpenRevision(ctx context.Context, id string, revision int) (*Snapshot, error) {
	project, err := w.project(ctx, id)
	if err != nil {
		return nil, err
	}
	return w.Snapshot(ctx, project, revision)
}

// Snapshot is OpenRevision for a project that has been looked up already.
func (w *Workspace) Snapshot(ctx context.Context, project store.Project, revision int) (*Snapshot, error) {
	s, err := w.find(ctx, project, revision)
	if err != nil {
		return nil, err
	}
	return s, w.use(ctx, s)
}

// Glance is Current for a small project of which only the outline is read, so that it takes no turn among the heavy ones.
func (w *Workspace) Glance(ctx context.Context, project store.Project) (*Snapshot, error) {
	s, err := w.find(ctx, project, project.Revision)
	if IsDamage(err) {
		return w.Current(ctx, project)
	} else if err != nil {
		return nil, err
	}
	return s, capacity.Enter(ctx, capacity.Light)
}

func (w *Workspace) find(ctx context.Context, project store.Project, revision int) (*Snapshot, error) {
	s := w.cache.get(project.ID, revision)
	if s != nil && s.LastGood == 0 {
		return s, nil
	}
	if damage, known := w.damaged.Get(revisionKey{project.ID, revision}); known {
		return nil, damage
	}
	stored, err := w.store.Revision(ctx, project.ID, revision)
	if err != nil {
		return nil, w.noteDamage(err)
	}
	if err := claimToRead(ctx, project.ID, revision, stored.Size); err != nil {
		return nil, err
	}
	s, err = w.load(ctx, project, stored)
	return s, w.noteDamage(err)
}

func (w *Workspace) project(ctx context.Context, id string) (store.Project, error) {
	project, err := w.store.Project(ctx, id)
	if err == nil && !project.Deleted.IsZero() {
		err = store.ErrNotFound
	}
	return project, err
}

func (w *Workspace) load(ctx context.Context, project store.Project, revision store.Revision) (*Snapshot, error) {
	release, err := w.loading.Lock(ctx, fmt.Sprint(project.ID, "@", revision.Number))
	if err != nil {
		return nil, err
	}
	defer release()
	if s := w.cache.get(project.ID, revision.Number); s != nil && s.LastGood == 0 {
		return s, nil
	}
	s := &Snapshot{ID: project.ID, Revision: revision.Number, Kind: project.Kind, Content: Content{Name: revision.Name}}
	text, err := w.store.Text(ctx, project.ID, revision.Number)
	if err != nil {
		return nil, err
	}
	if err := s.decode(text); err != nil {
		return nil, &store.DamagedError{Project: project.ID, Revision: revision.Number, Cause: err}
	}
	s.measure()
	w.cache.add(s)
	return s, nil
}
