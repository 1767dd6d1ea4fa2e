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

// Change is the rights on one object that a user or a role gains, or loses.
type Change struct {
	Subject, Object string
	Rights          []string
	Gained          bool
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
	for c := range changes {
		if c.Gained {
			h.Gained++
		} else {
			h.Lost++
		}
		last := len(h.Changes) - 1
		switch {
		case !h.Cut && last >= 0 && h.Changes[last].Subject == c.Subject && h.Changes[last].Object == c.Object && h.Changes[last].Gained == c.Gained:
			h.Changes[last].Rights = append(h.Changes[last].Rights, c.Right)
		case len(h.Changes) < changesShown:
			h.Changes = append(h.Changes, Change{c.Subject, c.Object, []string{c.Right}, c.Gained})
		default:
			h.Cut = true
			if ctx.Err() != nil {
				return ctx.Err()
			}
		}
	}
	return nil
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
