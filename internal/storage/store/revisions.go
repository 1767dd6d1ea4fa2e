package store

import (
	"context"
	"database/sql"
	"encoding/json"
	"fmt"
	"time"

	"rolewright/domain/diag"
)

// NewRevision is a revision that is not stored yet.
type NewRevision struct {
	Name    string
	Text    Pieces
	Summary diag.Text
	Author  string
	// EditID is the client's name for this save, if it gave one. A project takes each once.
	EditID string
}

// Revision describes one save.
type Revision struct {
	Number  int
	Name    string
	Summary diag.Text
	// SummaryLost says that the stored summary cannot be read, and Summary says only that.
	SummaryLost bool
	// Author is an account's name. It is empty without accounts, and for a guest with an edit link.
	Author string
	Time   time.Time
	// Size is the length of the text in bytes.
	Size int
}

// StaleError refuses a save whose base is no longer the newest revision.
type StaleError struct {
	Newest int
}

func (e *StaleError) Error() string {
	return fmt.Sprintf("the project has moved on to revision %d", e.Newest)
}

const selectRevisions = `SELECT number, name, summary, author, created, size FROM revisions `

func revisionFields(r *Revision) []any {
	return []any{&r.Number, &r.Name, storedSummary{r}, &r.Author, millis{&r.Time}, &r.Size}
}

// Append stores next as revision base+1, if base is still the newest. baseText is that revision's text,
// or nil if it is damaged. Unless the stored base rebuilds to it, next is stored whole.
func (s *Store) Append(ctx context.Context, id string, base int, baseText Pieces, next NewRevision) error {
	c, err := s.soundChain(ctx, id, base, baseText)
	if err != nil {
		return err
	}
	r := record{number: base + 1, depth: len(c), checksum: int64(next.Text.checksum())}
	if c != nil {
		r.data = makeDelta(baseText, next.Text)
	}
	if c == nil || r.depth > maxDepth || len(r.data) > next.Text.Len()/2 || c.deltaBytes() > max(next.Text.Len(), leastDeltaBytes) {
		c, r.depth, r.data = nil, 0, deflate(next.Text)
	}
	if err := s.chargeProject(ctx, id, len(r.data)+len(next.Name)); err != nil {
		return err
	}
	err = s.write(ctx, func(tx *sql.Tx) error {
		var newest int
		if err := tx.QueryRow(`SELECT `+newestRevision+` FROM projects p WHERE id = ? AND deleted IS NULL`, id).Scan(&newest); err != nil {
			return notFound(err)
		}
		if newest != base {
			return &StaleError{Newest: newest}
		}
		if err := insertRevision(tx, id, next, r); err != nil {
			return err
		}
		return changeRow(tx, `UPDATE projects SET revision = ? WHERE id = ?`, r.number, id)
	})
	if err == nil {
		s.sound.Remove(revisionKey{id, base})
		s.sound.Add(revisionKey{id, r.number}, r.seal(c.seal()))
	}
	return err
}

func insertRevision(tx *sql.Tx, id string, revision NewRevision, r record) error {
	summary, err := json.Marshal(eventOf(revision.Summary))
	if err != nil {
		return err
	}
	_, err = tx.Exec(`INSERT INTO revisions (project_id, number, name, summary, author, edit_id, created, size, checksum, depth, data)
		VALUES (?, ?, ?, ?, ?, nullif(?, ''), ?, ?, ?, ?, ?)`,
		id, r.number, revision.Name, string(summary), revision.Author, revision.EditID, now(), revision.Text.Len(), r.checksum, r.depth, r.data)
	return err
}

// Revision describes one revision of a project. The error is a *DamagedError if its record is lost.
func (s *Store) Revision(ctx context.Context, id string, number int) (Revision, error) {
	revision, err := one(ctx, s, revisionFields, selectRevisions+`WHERE project_id = ? AND number = ?`, id, number)
	if err != nil {
		err = s.explainAbsence(ctx, id, number, err)
	}
	return revision, err
}

// RevisionByEdit finds the revision that a client's edit made.
func (s *Store) RevisionByEdit(ctx context.Context, id, editID string) (Revision, error) {
	return one(ctx, s, revisionFields, selectRevisions+`WHERE project_id = ? AND edit_id = ?`, id, editID)
}
