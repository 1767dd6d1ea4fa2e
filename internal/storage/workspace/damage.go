package workspace

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"rolewright/internal/storage/store"
)

// ErrNoGoodRevision says that every revision of a project is damaged.
var ErrNoGoodRevision = errors.New("every revision is damaged")

const (
	// rememberedDamage bounds the damaged revisions that are neither read nor logged again.
	rememberedDamage = 10_000
	// revisionsInSearch is how many revisions are replayed at once in the search for a good one.
	revisionsInSearch = 250
)

type revisionKey struct {
	project string
	number  int
}

// IsDamage reports whether err is about a revision that cannot be read back.
func IsDamage(err error) bool {
	_, damaged := errors.AsType[*store.DamagedError](err)
	return damaged
}

// Current is Open for a project that has been looked up already. If the newest revision is damaged, the
// snapshot has its number, so that saves go on top of it, and the content of revision LastGood.
func (w *Workspace) Current(ctx context.Context, project store.Project) (*Snapshot, error) {
	if s := w.cache.get(project.ID, project.Revision); s != nil {
		return s, w.use(ctx, s)
	}
	s, err := w.Snapshot(ctx, project, project.Revision)
	if !IsDamage(err) || errors.Is(err, ErrNoGoodRevision) {
		return s, err
	}
	damage := err
	if err := claimToRead(ctx, project.ID, project.Revision, project.Size); err != nil {
		return nil, err
	}
	s, err = w.standIn(ctx, project)
	if errors.Is(err, ErrNoGoodRevision) {
		err = errors.Join(err, damage)
		w.damaged.Add(revisionKey{project.ID, project.Revision}, err)
		w.Log.Error("every revision is damaged", "project", project.ID)
	}
	return s, err
}

func (w *Workspace) standIn(ctx context.Context, project store.Project) (*Snapshot, error) {
	release, err := w.loading.Lock(ctx, fmt.Sprint(project.ID, "@last good"))
	if err != nil {
		return nil, err
	}
	defer release()
	if s := w.cache.get(project.ID, project.Revision); s != nil {
		return s, nil
	}
	good, err := w.lastGood(ctx, project)
	if err != nil {
		return nil, err
	}
	s := &Snapshot{
		ID: good.ID, Revision: project.Revision, LastGood: good.Revision, Kind: good.Kind,
		Content: good.Content, Evaluator: good.Evaluator, text: good.text, reach: good.reach,
	}
	w.cache.add(s)
	w.Log.Warn("the last good revision is opened in place of the newest", "project", s.ID, "revision", s.Revision, "lastGood", s.LastGood)
	return s, nil
}

// lastGood replays the history backwards in stretches, and opens only revisions whose text is whole.
func (w *Workspace) lastGood(ctx context.Context, project store.Project) (*Snapshot, error) {
	for before := project.Revision; ; {
		numbers, err := w.store.Numbers(ctx, project.ID, before, revisionsInSearch)
		if err != nil {
			return nil, err
		}
		if len(numbers) == 0 {
			return nil, ErrNoGoodRevision
		}
		before = numbers[len(numbers)-1]
		whole, err := w.whole(ctx, project.ID, before, numbers[0])
		if err != nil {
			return nil, err
		}
		for _, number := range slices.Backward(whole) {
			if s, err := w.Snapshot(ctx, project, number); !IsDamage(err) {
				return s, err
			}
		}
	}
}

// whole lists in order the revisions between two numbers whose text reads back, unless it has failed to open.
func (w *Workspace) whole(ctx context.Context, id string, from, to int) (numbers []int, err error) {
	err = w.store.Replay(ctx, id, from, to, func(number int, _ []byte, damage error) {
		if damage == nil && !w.damaged.Contains(revisionKey{id, number}) {
			numbers = append(numbers, number)
		}
	})
	return numbers, err
}

// noteDamage logs and remembers err if it is about damage, and returns it.
func (w *Workspace) noteDamage(err error) error {
	if damage, ok := errors.AsType[*store.DamagedError](err); ok {
		if known, _ := w.damaged.ContainsOrAdd(revisionKey{damage.Project, damage.Revision}, err); !known {
			w.Log.Error("a revision is damaged", "project", damage.Project, "revision", damage.Revision, "cause", damage.Cause.Error())
		}
	}
	return err
}

// Entry is a revision in a page of the history. One whose record is lost has only its number.
type Entry struct {
	store.Revision
	Damaged bool
}

// Entries lists up to limit revisions from top down, with the damaged and the missing ones marked.
func (w *Workspace) Entries(ctx context.Context, id string, top, limit int) ([]Entry, error) {
	bottom := max(top-limit+1, 1)
	whole, err := w.whole(ctx, id, bottom, top)
	if err != nil {
		return nil, err
	}
	var entries []Entry
	for number, base := top, top; number >= bottom; number-- {
		revision, err := w.store.Revision(ctx, id, number)
		if err != nil && !IsDamage(err) {
			return nil, err
		}
		revision.Number = number
		damaged := !slices.Contains(whole, number)
		// To open them all would take too long, but one that a later save passed over is suspect.
		if !damaged && number > base {
			_, err := w.OpenRevision(ctx, id, number)
			damaged = IsDamage(err)
		}
		base = min(base, revision.Base())
		entries = append(entries, Entry{revision, damaged})
	}
	return entries, nil
}

// BaseOf returns the number of the revision that another was made on: the one before it, unless that was damaged by then.
func (w *Workspace) BaseOf(ctx context.Context, id string, number int) (int, error) {
	revision, err := w.store.Revision(ctx, id, number)
	if IsDamage(err) {
		return number - 1, nil
	}
	return revision.Base(), err
}

// CheckText reports why a stored text cannot be opened, if it cannot.
func CheckText(kind store.Kind, text []byte) error {
	return (&Snapshot{Kind: kind}).decode(text)
}
