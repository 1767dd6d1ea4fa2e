package store

import (
	"context"
	"database/sql"
	"unicode/utf8"

	"rolewright/domain/diag"
)

const (
	maxScenarios    = 200
	maxScenarioName = 512
	maxScriptBytes  = 1 << 20
)

// Scenario is a simulator script that is kept with a project. It has no history.
type Scenario struct {
	Name   string
	Script string
}

// Scenarios lists a project's scenarios by name.
func (s *Store) Scenarios(ctx context.Context, id string) ([]Scenario, error) {
	return all(ctx, s, func(s *Scenario) []any { return []any{&s.Name, &s.Script} },
		`SELECT name, script FROM scenarios WHERE project_id = ? ORDER BY name`, id)
}

// SaveScenario adds a scenario, or replaces the one of that name.
func (s *Store) SaveScenario(ctx context.Context, id, name, script string) error {
	if name == "" {
		return diag.New("bad-name", "a name is empty")
	}
	tooMuch := diag.New(diag.CodeLimit, "a project holds at most %d scenarios, each with a name of up to %d characters and a script of up to 1 MiB", maxScenarios, maxScenarioName)
	if utf8.RuneCountInString(name) > maxScenarioName || len(script) > maxScriptBytes {
		return tooMuch
	}
	if err := s.chargeProject(ctx, id, len(script)+len(name)); err != nil {
		return err
	}
	return s.write(ctx, func(tx *sql.Tx) error {
		var others int
		if err := tx.QueryRow(`SELECT count(*) FROM scenarios WHERE project_id = ? AND name <> ?`, id, name).Scan(&others); err != nil {
			return err
		}
		if others >= maxScenarios {
			return tooMuch
		}
		return putScenario(tx, id, name, script)
	})
}

func putScenario(tx *sql.Tx, id, name, script string) error {
	return changeRow(tx, `REPLACE INTO scenarios (project_id, name, script, updated) SELECT id, ?, ?, ? FROM projects WHERE id = ?`, name, script, now(), id)
}

// DeleteScenario removes a scenario.
func (s *Store) DeleteScenario(ctx context.Context, id, name string) error {
	return s.writeRow(ctx, `DELETE FROM scenarios WHERE project_id = ? AND name = ?`, id, name)
}
