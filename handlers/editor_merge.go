package handlers

import (
	"context"
	"net/http"
	"strconv"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/storage/store"
	"rolewright/internal/storage/workspace"
)

// maxOwnRevisions bounds the work of rebuilding what a tab saw.
const maxOwnRevisions = 50

// mergeChange makes a change in the newest revision, though its author saw an older one.
func (s *Server) mergeChange(ctx context.Context, current *workspace.Snapshot, change changeJSON) (content workspace.Content, summary diag.Text, err error) {
	if change.Base == current.Revision && len(change.Own) == 0 {
		return s.applyChange(ctx, current, change)
	}
	stale := &store.StaleError{Newest: current.Revision}
	if change.Base < 1 || change.Base > current.Revision || change.Restore != 0 || change.Mine != nil || len(change.Own) > maxOwnRevisions {
		return content, summary, stale
	}
	seen, err := s.seenBy(ctx, current.ID, change)
	if diag.From(err) != nil || workspace.IsDamage(err) {
		return content, summary, stale
	} else if err != nil {
		return content, summary, err
	}
	content, summary, err = s.applyChange(ctx, seen, change)
	if err != nil {
		return content, summary, err
	}
	mine, err := seen.With(content)
	if err != nil {
		return content, summary, err
	}
	content, err = workspace.Rebase(seen, mine, current, false)
	return content, summary, asConflict(err, current)
}

// seenBy rebuilds what the author of a change saw: its base, and their own saves since, without anyone else's.
func (s *Server) seenBy(ctx context.Context, id string, change changeJSON) (*workspace.Snapshot, error) {
	seen, err := s.workspace.OpenRevision(ctx, id, change.Base)
	if err != nil {
		return nil, err
	}
	for _, revision := range change.Own {
		before, after, err := s.step(ctx, id, revision)
		if err != nil {
			return nil, err
		}
		content, err := workspace.Rebase(before, after, seen, true)
		if err != nil {
			return nil, err
		}
		seen, err = seen.With(content)
		if err != nil {
			return nil, err
		}
	}
	return seen, nil
}

// step opens a revision and the one that it was made on.
func (s *Server) step(ctx context.Context, id string, revision int) (before, after *workspace.Snapshot, err error) {
	after, err = s.workspace.OpenRevision(ctx, id, revision)
	if err != nil {
		return nil, nil, err
	}
	base, err := s.workspace.BaseOf(ctx, id, revision)
	if err == nil {
		before, err = s.workspace.OpenRevision(ctx, id, base)
	}
	return before, after, err
}

// revert takes back what one revision did, and leaves what later ones did. It is exact when those left nothing.
func (s *Server) revert(ctx context.Context, current *workspace.Snapshot, change changeJSON) (content workspace.Content, summary diag.Text, exact bool, err error) {
	if change.Revert < 2 || change.Revert > current.Revision {
		return content, summary, false, diag.New("bad-request", "revision %s cannot be taken back", strconv.Itoa(change.Revert))
	}
	before, after, err := s.step(ctx, current.ID, change.Revert)
	if err != nil {
		return content, summary, false, err
	}
	if after.Equals(current) {
		return before.Content, diag.Textf("Went back to revision %s", strconv.Itoa(before.Revision)), true, nil
	}
	content, err = workspace.Rebase(after, before, current, change.Prevail)
	if !change.Prevail {
		err = asConflict(err, current)
	}
	return content, diag.Textf("Took back revision %s", strconv.Itoa(after.Revision)), false, err
}

// asConflict gives the refusal of a rebase the status of a stale change.
func asConflict(err error, current *workspace.Snapshot) error {
	if causes := diag.From(err); len(causes) > 0 && causes[0].Code == rbac.CodeConflict {
		return &refusal{status: http.StatusPreconditionFailed, causes: causes, newest: current.Revision}
	}
	return err
}
