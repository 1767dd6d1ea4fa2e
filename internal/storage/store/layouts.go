package store

import (
	"context"
	"errors"
)

// TableLayout returns the layout by which a project's tables were last read, or "" if it was not made of tables.
func (s *Store) TableLayout(ctx context.Context, id string) (string, error) {
	layout, err := one(ctx, s, oneField[string], `SELECT layout FROM table_layouts WHERE project_id = ?`, id)
	if errors.Is(err, ErrNotFound) {
		return "", nil
	}
	return layout, err
}

// KeepTableLayout replaces a project's layout.
func (s *Store) KeepTableLayout(ctx context.Context, id, layout string) error {
	return s.writeRow(ctx, `INSERT OR REPLACE INTO table_layouts (project_id, layout) SELECT id, ? FROM projects WHERE id = ?`, layout, id)
}
