package screen

import (
	"context"

	"rolewright/domain/rbac"
	"rolewright/internal/formats"
	"rolewright/internal/storage/workspace"
)

const changesInPage = 50

// Update is what a newer file would make of a revision.
type Update struct {
	*rbac.Updated
	Consequences *Consequences
	// Same says that it would make no revision.
	Same bool
	// By is "users" or "roles".
	By      string
	Changes ChangePage
	// ByRoles counts the accesses that roles gain and lose, which may reach no user yet.
	ByRoles int
}

// Update shows the page of gains and losses that the query asks for. They go by names: one user in the place of another is both.
func (s *Screen) Update(ctx context.Context, newer *formats.Result, fileOnly bool) (*Update, error) {
	updated, err := formats.Update(s.Evaluator, newer, fileOnly)
	if err != nil {
		return nil, err
	}
	next, err := s.With(workspace.Content{Policy: updated.Policy()})
	if err != nil {
		return nil, err
	}
	u := &Update{Updated: updated, Consequences: ConsequencesByName(s.Evaluator, updated.Evaluator), Same: next.Equals(s.Snapshot), By: "users"}
	changes := rbac.DiffUsers(s.Evaluator, updated.Evaluator)
	if by := s.Query.Get("by"); by == "roles" || by == "" && u.Consequences.ByRoles {
		u.By, changes = "roles", rbac.DiffRoles(s.Evaluator, updated.Evaluator)
	}
	u.Changes, err = PageOfChanges(ctx, changes, max(s.Query.Int("skip", 0), 0), changesInPage)
	roles := u.Changes
	if err == nil && u.By != "roles" {
		roles, err = PageOfChanges(ctx, rbac.DiffRoles(s.Evaluator, updated.Evaluator), 0, 0)
	}
	u.ByRoles = roles.Gained + roles.Lost
	return u, err
}
