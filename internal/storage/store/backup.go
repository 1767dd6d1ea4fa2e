package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"modernc.org/sqlite"
)

var errIntegrity = errors.New("SQLite's check of the file fails")

// Copy is what a backup wrote.
type Copy struct {
	Path   string
	Damage []Damage
}

// Backup writes a consistent copy of the database at path to a new file, and reads every revision back from it.
// A server may be using the database meanwhile. The file appears only once it is checked. A copy that has
// damage still holds all else, so it is kept, under a name that cannot pass for target.
func Backup(ctx context.Context, path, target string, opens CheckText) (made Copy, err error) {
	if _, err := os.Lstat(target); err == nil {
		return made, fmt.Errorf("%s exists already; a backup never replaces a file", target)
	}
	err = checkWhole(ctx, path)
	if err == nil {
		err = checkOurs(ctx, path)
	}
	if err != nil {
		return made, fmt.Errorf("%s: %w", path, err)
	}
	partial, err := newFileBeside(target)
	if err != nil {
		return made, err
	}
	defer removeWithLog(partial)
	made.Damage, err = copyAndAudit(ctx, path, partial, opens)
	if err != nil {
		return made, err
	}
	if len(made.Damage) == 0 {
		return Copy{Path: target}, publish(partial, target)
	}
	made.Path = target + ".damaged"
	for n := 2; ; n++ {
		if err := publish(partial, made.Path); !errors.Is(err, fs.ErrExist) {
			return made, err
		}
		made.Path = fmt.Sprint(target, ".damaged-", n)
	}
}

func copyAndAudit(ctx context.Context, path, empty string, opens CheckText) ([]Damage, error) {
	db, err := connect(path, readOnly, 1)
	if err != nil {
		return nil, err
	}
	defer db.Close()
	// An absolute path, so that SQLite never takes it for a URI.
	target, err := filepath.Abs(empty)
	if err != nil {
		return nil, err
	}
	_, err = db.ExecContext(ctx, `VACUUM INTO ?`, target)
	if isCorrupt(err) {
		err = copyPages(ctx, db, target)
	}
	if err != nil {
		return nil, err
	}
	return audit(ctx, target, opens)
}

// copyPages copies a database without understanding it, and so also one with corrupt pages.
func copyPages(ctx context.Context, db *sql.DB, target string) error {
	address, err := addressOf(target, "")
	if err := errors.Join(err, os.Truncate(target, 0)); err != nil {
		return err
	}
	conn, err := db.Conn(ctx)
	if err != nil {
		return err
	}
	defer conn.Close()
	return conn.Raw(func(driver any) error {
		copier, err := driver.(interface {
			NewBackup(string) (*sqlite.Backup, error)
		}).NewBackup(address)
		if err != nil {
			return err
		}
		_, err = copier.Step(-1)
		return errors.Join(err, copier.Finish())
	})
}

// CheckIntegrity runs SQLite's own check of the database at path.
func CheckIntegrity(ctx context.Context, path string) error {
	db, err := connect(path, readOnly, 1)
	if err != nil {
		return err
	}
	defer db.Close()
	var verdict string
	if err := db.QueryRowContext(ctx, `PRAGMA integrity_check(1)`).Scan(&verdict); err != nil {
		return err
	}
	if verdict != "ok" {
		return fmt.Errorf("%w: %s", errIntegrity, strings.Join(strings.Fields(verdict), " "))
	}
	return nil
}
