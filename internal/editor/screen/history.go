package screen

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"strings"

	"github.com/aymanbagabas/go-udiff"

	"rolewright/domain/rbac"
	"rolewright/internal/storage/store"
	"rolewright/internal/storage/workspace"
)

const (
	revisionsInPage = 50
	changesShown    = 500
)

// History is a page of a project's revisions, and what differs between two of them.
type History struct {
	Revisions []workspace.Entry
	From, To  int
	// Damaged is the one of the two that cannot be read, or 0.
	Damaged int
	// By is "users", "roles" or "text".
	By string
	// Changes are the first of Gained and Lost accesses, grouped by subject and object.
	Changes      []Change
	Gained, Lost int
	// Renames are what is compared under its new name.
	Renames []rbac.Edit
	// Lines are the first lines of a unified diff of the text.
	Lines []string
	// Cut says that there is more than is shown.
	Cut bool
}

// History compares the revisions that the query names: by default, the newest good one with the one that it was made on.
func (s *Screen) History(ctx context.Context, w *workspace.Workspace) (*History, error) {
	within := func(revision int) int { return min(max(revision, 1), s.Revision) }
	h := &History{To: within(s.Query.Int("to", cmp.Or(s.LastGood, s.Revision))), By: s.Query.Get("by")}
	base, err := w.BaseOf(ctx, s.ID, h.To)
	if err != nil {
		return nil, err
	}
	h.From = within(s.Query.Int("from", base))
	err = h.compare(ctx, s, w)
	if damage, ok := errors.AsType[*store.DamagedError](err); ok {
		h.Damaged = damage.Revision
	} else if err != nil {
		return nil, err
	}
	top := s.Revision
	if before := s.Query.Int("before", 0); before > 0 {
		top = min(top, before-1)
	}
	h.Revisions, err = w.Entries(ctx, s.ID, top, revisionsInPage)
	return h, err
}

func (h *History) compare(ctx context.Context, s *Screen, w *workspace.Workspace) error {
	to, err := w.OpenRevision(ctx, s.ID, h.To)
	if err != nil {
		return err
	}
	from, err := w.OpenRevision(ctx, s.ID, h.From)
	if err != nil {
		return err
	}
	if s.Policy == nil || h.By == "text" {
		h.By = "text"
		return h.compareText(from, to)
	}
	h.Renames = rbac.Renames(from.Evaluator, to.Evaluator)
	before, err := from.Evaluator.Renamed(h.Renames)
	if err != nil {
		return err
	}
	if h.By == "roles" || h.By == "" && len(s.Policy.Subjects()) == 0 {
		h.By = "roles"
		return h.collect(ctx, rbac.DiffRoles(before, to.Evaluator))
	}
	h.By = "users"
	return h.collect(ctx, rbac.DiffUsers(before, to.Evaluator))
}

func (h *History) collect(ctx context.Context, changes iter.Seq[rbac.Change]) error {
	page, err := PageOfChanges(ctx, changes, 0, changesShown)
	h.Changes, h.Gained, h.Lost, h.Cut = page.Rows, page.Gained, page.Lost, page.To < page.Total
	return err
}

func (h *History) compareText(from, to *workspace.Snapshot) error {
	before, err := Text(from)
	if err != nil {
		return err
	}
	after, err := Text(to)
	if err != nil {
		return err
	}
	_, hunks, _ := strings.Cut(udiff.Unified("from", "to", before, after), "+++ to\n")
	for line := range strings.Lines(hunks) {
		h.Cut = len(h.Lines) == changesShown
		if h.Cut {
			break
		}
		h.Lines = append(h.Lines, strings.TrimSuffix(line, "\n"))
	}
	return nil
}
