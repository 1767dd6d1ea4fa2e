package store

import (
	"context"
	"crypto/rand"
	"database/sql"
	"errors"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// ErrNameTaken says that an account has the name already, in some letter case.
var ErrNameTaken = errors.New("the name is taken")

// Account is a person who signs in.
type Account struct {
	ID           int64
	Name         string
	PasswordHash string
	Admin        bool
	// Disabled accounts cannot sign in, and their sessions, tokens and links do not work.
	Disabled bool
}

const selectAccounts = `SELECT id, name, password_hash, admin, disabled FROM accounts `

func accountFields(a *Account) []any {
	return []any{&a.ID, &a.Name, &a.PasswordHash, &a.Admin, &a.Disabled}
}

// FoldName gives the form in which the names of accounts are compared.
func FoldName(name string) string {
	return cases.Fold().String(norm.NFKC.String(name))
}

// CreateAccount adds an account and returns its ID. Unless invitation is 0, it
// spends one use of that token, or returns ErrNotFound if none is left.
// An administrator takes over the projects that have no owner.
func (s *Store) CreateAccount(ctx context.Context, account Account, invitation int64) (id int64, err error) {
	err = s.write(ctx, func(tx *sql.Tx) error {
		if err := spendToken(tx, invitation); err != nil {
			return err
		}
		err := tx.QueryRow(`INSERT INTO accounts (name, folded_name, password_hash, admin, created) VALUES (?, ?, ?, ?, ?)
			ON CONFLICT DO NOTHING RETURNING id`, account.Name, FoldName(account.Name), account.PasswordHash, account.Admin, now()).Scan(&id)
		if errors.Is(err, sql.ErrNoRows) {
			return ErrNameTaken
		}
		if err != nil || !account.Admin {
			return err
		}
		if _, err := tx.Exec(`DELETE FROM tokens WHERE purpose = ?`, Setup); err != nil {
			return err
		}
		_, err = tx.Exec(`UPDATE projects SET owner_id = ? WHERE owner_id IS NULL`, id)
		return err
	})
	return id, err
}

// Account finds an account by ID.
func (s *Store) Account(ctx context.Context, id int64) (Account, error) {
	return one(ctx, s, accountFields, selectAccounts+`WHERE id = ?`, id)
}

// AccountNamed finds an account by name, in any letter case.
func (s *Store) AccountNamed(ctx context.Context, name string) (Account, error) {
	return one(ctx, s, accountFields, selectAccounts+`WHERE folded_name = ?`, FoldName(name))
}

// Accounts lists every account by name.
func (s *Store) Accounts(ctx context.Context) ([]Account, error) {
	return all(ctx, s, accountFields, selectAccounts+`ORDER BY folded_name`)
}

// HasAccounts reports whether there is any account.
func (s *Store) HasAccounts(ctx context.Context) (bool, error) {
	return one(ctx, s, oneField[bool], `SELECT EXISTS (SELECT 1 FROM accounts)`)
}

// SetPassword changes a password, and ends the account's sessions, API tokens and reset links.
// Unless reset is 0, it spends that token, or returns ErrNotFound if it is spent.
func (s *Store) SetPassword(ctx context.Context, id int64, hash string, reset int64) error {
	return s.write(ctx, func(tx *sql.Tx) error {
		if err := spendToken(tx, reset); err != nil {
			return err
		}
		if _, err := tx.Exec(`DELETE FROM tokens WHERE account_id = ? AND purpose IN (?, ?, ?)`, id, Session, API, Reset); err != nil {
			return err
		}
		return changeRow(tx, `UPDATE accounts SET password_hash = ? WHERE id = ?`, hash, id)
	})
}

// SetDisabled disables an account or enables it again.
func (s *Store) SetDisabled(ctx context.Context, id int64, disabled bool) error {
	return s.writeRow(ctx, `UPDATE accounts SET disabled = ? WHERE id = ?`, disabled, id)
}

// Promote makes an account an administrator, and enables it.
func (s *Store) Promote(ctx context.Context, id int64) error {
	return s.writeRow(ctx, `UPDATE accounts SET admin = 1, disabled = 0 WHERE id = ?`, id)
}

// CookieKey returns this database's key for signing cookies, and makes it at the first call.
func (s *Store) CookieKey(ctx context.Context) (key []byte, err error) {
	err = s.write(ctx, func(tx *sql.Tx) error {
		if _, err := tx.Exec(`INSERT OR IGNORE INTO settings VALUES ('cookie-key', ?)`, []byte(rand.Text()+rand.Text())); err != nil {
			return err
		}
		return tx.QueryRow(`SELECT value FROM settings WHERE name = 'cookie-key'`).Scan(&key)
	})
	return key, err
}
