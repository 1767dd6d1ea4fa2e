package store

import (
	"context"
	"database/sql"
	"embed"
	"errors"
	"fmt"
	"io/fs"
)

//go:embed migrations/*.sql
var migrationFiles embed.FS

// migrations are in order of name. PRAGMA user_version counts those that a database has had.
var migrations, _ = fs.Glob(migrationFiles, "migrations/*.sql")

// applicationID marks the file as ours: "Rwrt".
const applicationID = 0x52777274

const readOnly = "mode=ro&_pragma=busy_timeout(10000)"

// checkOurs refuses a file of another program or of a newer version, without writing to it.
func checkOurs(ctx context.Context, path string) error {
	db, err := connect(path, readOnly, 1)
	if err != nil {
		return err
	}
	defer db.Close()
	var application, version, tables int
	err = db.QueryRowContext(ctx, `SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema)
		FROM pragma_application_id, pragma_user_version`).Scan(&application, &version, &tables)
	switch {
	case isCorrupt(err):
		return fmt.Errorf("the file is damaged (%w); %s", err, afterLoss)
	case err != nil:
		return err
	case tables == 0:
		return errors.New("the database holds nothing, as a copy does that was made without its -wal file; " + afterLoss)
	case application != applicationID:
		return errForeign
	case version > len(migrations):
		return fmt.Errorf("a newer Rolewright wrote this database (schema %d, and this program knows %d); it was left untouched: upgrade the program, or restore a backup", version, len(migrations))
	}
	return nil
}

// historyMigration rewrites every revision's record. The old form of a summary can still be read.
const historyMigration = "migrations/003_history_events.sql"

// migrate upgrades in one transaction, so a failure leaves the old version whole.
func (s *Store) migrate(ctx context.Context, path string) error {
	err := s.migrateExcept(ctx, "")
	if isCorrupt(err) && CheckIntegrity(ctx, path) != nil {
		// One bad page must not keep everyone from all the other projects.
		return s.migrateExcept(ctx, historyMigration)
	}
	return err
}

func (s *Store) migrateExcept(ctx context.Context, skipped string) error {
	return s.write(ctx, func(tx *sql.Tx) error {
		var version int
		if err := tx.QueryRow("PRAGMA user_version").Scan(&version); err != nil || version >= len(migrations) {
			return err
		}
		for _, name := range migrations[version:] {
			if name == skipped {
				continue
			}
			script, err := migrationFiles.ReadFile(name)
			if err != nil {
				return err
			}
			if _, err := tx.Exec(string(script)); err != nil {
				return fmt.Errorf("%s: %w", name, err)
			}
		}
		_, err := tx.Exec(fmt.Sprintf("PRAGMA application_id = %d; PRAGMA user_version = %d", applicationID, len(migrations)))
		return err
	})
}
