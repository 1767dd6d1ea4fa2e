package screen

import (
	"context"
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
	Revisions []store.Revision
	From, To  int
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

// History compares the revisions that the query names: by default, the newest with the one before it.
func (s *Screen) History(ctx context.Context, w *workspace.Workspace) (h *History, err error) {
	within := func(revision int) int { return min(max(revision, 1), s.Revision) }
	h = &History{To: within(s.Query.Int("to", s.Revision)), By: s.Query.Get("by")}
	h.From = within(s.Query.Int("from", h.To-1))
	h.Revisions, err = w.History(ctx, s.ID, s.Query.Int("before", 0), revisionsInPage)
	if err != nil {
		return nil, err
	}
	from, err := w.OpenRevision(ctx, s.ID, h.From)
	if err != nil {
		return nil, err
	}
	to, err := w.OpenRevision(ctx, s.ID, h.To)
	if err != nil {
		return nil, err
	}
	if s.Policy == nil || h.By == "text" {
		h.By = "text"
		return h, h.compareText(from, to)
	}
	h.Renames = rbac.Renames(from.Evaluator, to.Evaluator)
	before, err := from.Evaluator.Renamed(h.Renames)
	if err != nil {
		return nil, err
	}
	if h.By == "roles" || h.By == "" && len(s.Policy.Subjects()) == 0 {
		h.By = "roles"
		return h, h.collect(ctx, rbac.DiffRoles(before, to.Evaluator))
	}
	h.By = "users"
	return h, h.collect(ctx, rbac.DiffUsers(before, to.Evaluator))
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
