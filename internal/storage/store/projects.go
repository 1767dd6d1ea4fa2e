package store

import (
	"context"
	"crypto/rand"
	"database/sql"
	"slices"
	"strings"
	"time"
)

// Kind says what a project's text is.
type Kind string

// A Policy project holds a policy file, a Model project the source of an OOHRU model.
const (
	Policy Kind = "policy"
	Model  Kind = "model"
)

// Project describes a project as of its newest revision.
type Project struct {
	ID   string
	Kind Kind
	// Owner is an account's ID, or 0 for a project that was made without accounts.
	Owner    int64
	Name     string
	Revision int
	// Size is the length of the text in bytes.
	Size    int
	Updated time.Time
	// Deleted is zero unless the project is in the trash.
	Deleted time.Time
}

// lastRecord and newestRevision differ only after damage. A project outlives the loss of any revision.
const (
	lastRecord     = `(SELECT max(number) FROM revisions WHERE project_id = p.id)`
	newestRevision = `max(p.revision, coalesce(` + lastRecord + `, 1))`

	selectProjects = `SELECT p.id, p.kind, coalesce(p.owner_id, 0), coalesce(r.name, ''), ` + newestRevision + `, coalesce(r.size, 0), r.created, p.deleted
		FROM projects p LEFT JOIN revisions r ON r.project_id = p.id AND r.number = ` + lastRecord + ` `
	selectBareProjects = `SELECT id, kind, coalesce(owner_id, 0), '', revision, 0, NULL, deleted FROM projects `
)

func projectFields(p *Project) []any {
	return []any{&p.ID, &p.Kind, &p.Owner, &p.Name, &p.Revision, &p.Size, millis{&p.Updated}, millis{&p.Deleted}}
}

// CreateProject stores first as revision 1 of a new project, and returns the project's ID.
func (s *Store) CreateProject(ctx context.Context, kind Kind, owner int64, first NewRevision, scenarios ...Scenario) (string, error) {
	id := strings.ToLower(rand.Text()[:12])
	whole := record{number: 1, checksum: int64(first.Text.checksum()), data: deflate(first.Text)}
	size := len(whole.data) + len(first.Name) + bytesOfRow
	for _, scenario := range scenarios {
		size += len(scenario.Script) + len(scenario.Name) + bytesOfRow
	}
	if err := s.charge(ctx, owner, Usage{Projects: 1, Bytes: int64(size)}); err != nil {
		return "", err
	}
	s.sound.Add(revisionKey{id, 1}, whole.seal(0))
	return id, s.write(ctx, func(tx *sql.Tx) error {
		if _, err := tx.Exec(`INSERT INTO projects (id, kind, owner_id, revision) VALUES (?, ?, nullif(?, 0), 1)`, id, kind, owner); err != nil {
			return err
		}
		for _, scenario := range scenarios {
			if err := putScenario(tx, id, scenario.Name, scenario.Script); err != nil {
				return err
			}
		}
		return insertRevision(tx, id, first, whole)
	})
}

// Project finds a project, also in the trash.
func (s *Store) Project(ctx context.Context, id string) (Project, error) {
	project, err := one(ctx, s, projectFields, selectProjects+`WHERE p.id = ?`, id)
	if isCorrupt(err) {
		return one(ctx, s, projectFields, selectBareProjects+`WHERE id = ?`, id)
	}
	return project, err
}

// Projects lists an owner's projects with those in the trash, the last changed first.
// Owner 0 lists everyone's.
func (s *Store) Projects(ctx context.Context, owner int64) ([]Project, error) {
	where, args := ``, []any{}
	if owner != 0 {
		where, args = `WHERE owner_id = ? `, []any{owner}
	}
	projects, err := all(ctx, s, projectFields, selectProjects+where+`ORDER BY r.created DESC, r.rowid DESC`, args...)
	if !isCorrupt(err) {
		return projects, err
	}
	// One project's corrupt page must not hide the others.
	projects, err = all(ctx, s, projectFields, selectBareProjects+where, args...)
	for i := 0; i < len(projects) && err == nil; i++ {
		projects[i], err = s.Project(ctx, projects[i].ID)
	}
	slices.SortStableFunc(projects, func(a, b Project) int { return b.Updated.Compare(a.Updated) })
	return projects, err
}

// Trash hides a project until it is restored or purged.
func (s *Store) Trash(ctx context.Context, id string) error {
	return s.writeRow(ctx, `UPDATE projects SET deleted = coalesce(deleted, ?) WHERE id = ?`, now(), id)
}

// Restore takes a project out of the trash.
func (s *Store) Restore(ctx context.Context, id string) error {
	return s.writeRow(ctx, `UPDATE projects SET deleted = NULL WHERE id = ?`, id)
}

// Purge removes a project that is in the trash for good, with its history, scenarios and links.
func (s *Store) Purge(ctx context.Context, id string) error {
	return s.writeRow(ctx, `DELETE FROM projects WHERE id = ? AND deleted IS NOT NULL`, id)
}
