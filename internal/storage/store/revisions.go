package store

import (
	"context"
	"database/sql"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"math"
	"time"

	"rolewright/domain/diag"
)

// maxDepth bounds the deltas between two whole copies, and so the work of reading a revision.
const maxDepth = 250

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
	return []any{&r.Number, &r.Name, sentence{&r.Summary}, &r.Author, millis{&r.Time}, &r.Size}
}

// Append stores next as revision base+1, if base is still the newest. baseText is that revision's text.
func (s *Store) Append(ctx context.Context, id string, base int, baseText Pieces, next NewRevision) error {
	var depth int
	var checksum uint32
	err := s.readers.QueryRowContext(ctx, `SELECT depth, checksum FROM revisions WHERE project_id = ? AND number = ?`, id, base).Scan(&depth, &checksum)
	if err != nil {
		return notFound(err)
	}
	if checksum != baseText.checksum() {
		return fmt.Errorf("project %s: the given text is not that of revision %d", id, base)
	}
	data := makeDelta(baseText, next.Text)
	depth++
	if depth > maxDepth || len(data) > next.Text.Len()/2 {
		depth, data = 0, deflate(next.Text)
	}
	return s.write(ctx, func(tx *sql.Tx) error {
		var newest int
		if err := tx.QueryRow(`SELECT revision FROM projects WHERE id = ? AND deleted IS NULL`, id).Scan(&newest); err != nil {
			return notFound(err)
		}
		if newest != base {
			return &StaleError{Newest: newest}
		}
		if err := insertRevision(tx, id, base+1, next, depth, data); err != nil {
			return err
		}
		return changeRow(tx, `UPDATE projects SET revision = ? WHERE id = ?`, base+1, id)
	})
}

func insertRevision(tx *sql.Tx, id string, number int, revision NewRevision, depth int, data []byte) error {
	summary, err := json.Marshal(revision.Summary)
	if err != nil {
		return err
	}
	_, err = tx.Exec(`INSERT INTO revisions (project_id, number, name, summary, author, edit_id, created, size, checksum, depth, data)
		VALUES (?, ?, ?, ?, ?, nullif(?, ''), ?, ?, ?, ?, ?)`,
		id, number, revision.Name, string(summary), revision.Author, revision.EditID, now(), revision.Text.Len(), revision.Text.checksum(), depth, data)
	return err
}

// Revision describes one revision of a project.
func (s *Store) Revision(ctx context.Context, id string, number int) (Revision, error) {
	return one(ctx, s, revisionFields, selectRevisions+`WHERE project_id = ? AND number = ?`, id, number)
}

// RevisionByEdit finds the revision that a client's edit made.
func (s *Store) RevisionByEdit(ctx context.Context, id, editID string) (Revision, error) {
	return one(ctx, s, revisionFields, selectRevisions+`WHERE project_id = ? AND edit_id = ?`, id, editID)
}

// History lists up to limit revisions below before, the newest first. 0 stands for no bound in either.
func (s *Store) History(ctx context.Context, id string, before, limit int) ([]Revision, error) {
	if before <= 0 {
		before = math.MaxInt
	}
	if limit <= 0 {
		limit = math.MaxInt
	}
	return all(ctx, s, revisionFields, selectRevisions+`WHERE project_id = ? AND number < ? ORDER BY number DESC LIMIT ?`, id, before, limit)
}

// Text rebuilds a revision's text from the last whole copy and the deltas after it.
func (s *Store) Text(ctx context.Context, id string, number int) ([]byte, error) {
	type step struct {
		checksum uint32
		data     []byte
	}
	steps, err := all(ctx, s, func(s *step) []any { return []any{&s.checksum, &s.data} },
		`SELECT checksum, data FROM revisions WHERE project_id = ?1 AND number <= ?2
			AND number >= (SELECT number - depth FROM revisions WHERE project_id = ?1 AND number = ?2) ORDER BY number`, id, number)
	if err != nil {
		return nil, err
	}
	if len(steps) == 0 {
		return nil, ErrNotFound
	}
	text, err := inflate(steps[0].data)
	for i := 1; i < len(steps) && err == nil; i++ {
		text, err = applyDelta(text, steps[i].data)
	}
	if err == nil && crc32.ChecksumIEEE(text) != steps[len(steps)-1].checksum {
		err = errDamaged
	}
	if err != nil {
		return nil, fmt.Errorf("project %s, revision %d: %w", id, number, err)
	}
	return text, nil
}
