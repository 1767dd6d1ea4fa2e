// Package store keeps projects, their revisions and the accounts in one SQLite file.
// It sees a project's content as text, and knows nothing of policies or models.
package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	lru "github.com/hashicorp/golang-lru/v2"
	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

var (
	// ErrNotFound says that there is no such project, revision, account or token.
	ErrNotFound = errors.New("not found")
	// ErrWriteFailed says that the disk is full or failing. Nothing was changed.
	ErrWriteFailed = errors.New("the database could not be written")
)

// Store is an open database. It is safe for concurrent use.
type Store struct {
	// SQLite has one writer at a time. A pool of one makes the others queue instead of polling.
	writer  *sql.DB
	readers *sql.DB
	quotas  quotas
	// sound holds the seals of chains that are known to rebuild their text.
	sound *lru.Cache[revisionKey, uint32]
}

// Open opens the database at path, and creates or upgrades it as needed.
func Open(ctx context.Context, path string) (*Store, error) {
	s, err := open(ctx, path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return s, nil
}

func open(ctx context.Context, path string) (*Store, error) {
	err := checkWhole(ctx, path)
	if errors.Is(err, fs.ErrNotExist) {
		err = create(ctx, path)
	}
	if err != nil {
		return nil, err
	}
	if err := checkWritable(path); err != nil {
		return nil, err
	}
	if err := checkOurs(ctx, path); err != nil {
		return nil, err
	}
	return connectAndMigrate(ctx, path)
}

func connectAndMigrate(ctx context.Context, path string) (*Store, error) {
	const common = "_pragma=busy_timeout(10000)&_pragma=foreign_keys(1)"
	writer, err := connect(path, common+"&_pragma=journal_mode(WAL)&_pragma=synchronous(FULL)&_pragma=journal_size_limit(16777216)&_txlock=immediate", 1)
	if err != nil {
		return nil, err
	}
	readers, err := connect(path, common+"&_pragma=query_only(1)", max(4, runtime.GOMAXPROCS(0)))
	if err != nil {
		return nil, errors.Join(err, writer.Close())
	}
	s := newStore(writer, readers)
	if err := s.migrate(ctx, path); err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return s, nil
}

func newStore(writer, readers *sql.DB) *Store {
	// The only error is for a size below 1.
	sound, _ := lru.New[revisionKey, uint32](10_000)
	return &Store{writer: writer, readers: readers, sound: sound}
}

func addressOf(path, query string) (string, error) {
	path, err := filepath.Abs(path)
	// A Windows path needs a slash before its drive letter.
	address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"), RawQuery: query}
	return address.String(), err
}

func connect(path, query string, connections int) (*sql.DB, error) {
	address, err := addressOf(path, query)
	if err != nil {
		return nil, err
	}
	db, err := sql.Open("sqlite", address)
	if err != nil {
		return nil, err
	}
	db.SetMaxOpenConns(connections)
	db.SetMaxIdleConns(connections)
	return db, nil
}

// Close closes the database. The writer goes last, so that it folds the log into the file.
func (s *Store) Close() error {
	return errors.Join(s.readers.Close(), s.writer.Close())
}

// Ping reports whether the database can be read.
func (s *Store) Ping(ctx context.Context) error {
	var version int
	return s.readers.QueryRowContext(ctx, "PRAGMA user_version").Scan(&version)
}

// write runs change in a transaction, and returns nil once it is on disk.
// ctx can end the wait for a turn, but not a transaction that has begun.
func (s *Store) write(ctx context.Context, change func(*sql.Tx) error) (err error) {
	defer func() { err = markDiskFault(err) }()
	conn, err := s.writer.Conn(ctx)
	if err != nil {
		return err
	}
	defer conn.Close()
	tx, err := conn.BeginTx(context.WithoutCancel(ctx), nil)
	if err != nil {
		return err
	}
	defer tx.Rollback() //nolint:errcheck // it has nothing to do after a commit
	if err := change(tx); err != nil {
		return err
	}
	return tx.Commit()
}

// writeRow runs one statement, and returns ErrNotFound if it changed no row.
func (s *Store) writeRow(ctx context.Context, statement string, args ...any) error {
	return s.write(ctx, func(tx *sql.Tx) error { return changeRow(tx, statement, args...) })
}

func changeRow(tx *sql.Tx, statement string, args ...any) error {
	result, err := tx.Exec(statement, args...)
	if err != nil {
		return err
	}
	changed, err := result.RowsAffected()
	if err == nil && changed == 0 {
		return ErrNotFound
	}
	return err
}

func markDiskFault(err error) error {
	if fault, ok := errors.AsType[*sqlite.Error](err); ok {
		switch fault.Code() & 0xff {
		case sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR, sqlite3.SQLITE_READONLY:
			return fmt.Errorf("%w: %w", ErrWriteFailed, err)
		}
	}
	return err
}

// all runs a query and reads each row into the places that fields gives.
func all[T any](ctx context.Context, s *Store, fields func(*T) []any, query string, args ...any) ([]T, error) {
	rows, err := s.readers.QueryContext(ctx, query, args...)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var list []T
	for rows.Next() {
		var item T
		if err := rows.Scan(fields(&item)...); err != nil {
			return nil, err
		}
		list = append(list, item)
	}
	return list, rows.Err()
}

// one is like all for a single row, and returns ErrNotFound if there is none.
func one[T any](ctx context.Context, s *Store, fields func(*T) []any, query string, args ...any) (item T, err error) {
	err = s.readers.QueryRowContext(ctx, query, args...).Scan(fields(&item)...)
	return item, notFound(err)
}

func oneField[T any](value *T) []any { return []any{value} }

func notFound(err error) error {
	if errors.Is(err, sql.ErrNoRows) {
		return ErrNotFound
	}
	return err
}

// millis reads a column of Unix milliseconds; NULL is the zero time.
type millis struct{ into *time.Time }

func (m millis) Scan(value any) error {
	if n, ok := value.(int64); ok {
		*m.into = time.UnixMilli(n).UTC()
	}
	return nil
}

func now() int64 { return time.Now().UnixMilli() }
