// Package accounts holds the rules for names and passwords, and checks sign-ins.
package accounts

import (
	"context"
	"errors"
	"runtime"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"golang.org/x/sync/semaphore"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/storage/store"
)

// The bounds of names and passwords, in characters.
const (
	MaxName     = 64
	MinPassword = 8
	MaxPassword = 256
)

// The codes of the diagnostics of Authenticate.
const (
	CodeWrongPassword = "wrong-password"
	CodeThrottled     = "throttled"
)

// Service is safe for concurrent use.
type Service struct {
	store    *store.Store
	throttle *throttle
	// hashing leaves cores and memory for everyone else while many people sign in.
	hashing *semaphore.Weighted
}

// New makes a Service on an open store.
func New(s *store.Store) *Service {
	return &Service{store: s, throttle: newThrottle(), hashing: semaphore.NewWeighted(int64(max(1, runtime.GOMAXPROCS(0)/2)))}
}

// Create makes an account and returns its ID. Unless invitation is 0, it spends a use of that token.
func (s *Service) Create(ctx context.Context, name, password string, admin bool, invitation int64) (int64, error) {
	name = rbac.CleanName(name)
	if name == "" || utf8.RuneCountInString(name) > MaxName || !utf8.ValidString(name) || strings.ContainsFunc(name, isUnprintable) {
		return 0, diag.New("bad-name", "a name has from 1 to %d visible characters", MaxName)
	}
	hash, err := s.hash(ctx, password)
	if err != nil {
		return 0, err
	}
	id, err := s.store.CreateAccount(ctx, store.Account{Name: name, PasswordHash: hash, Admin: admin}, invitation)
	if errors.Is(err, store.ErrNameTaken) {
		err = diag.New("name-taken", "someone has the name “%s” already; choose another", name)
	}
	return id, err
}

// Appoint makes name an enabled administrator with this password, whether or not the account exists.
func (s *Service) Appoint(ctx context.Context, name, password string) error {
	account, err := s.store.AccountNamed(ctx, rbac.CleanName(name))
	if errors.Is(err, store.ErrNotFound) {
		_, err = s.Create(ctx, name, password, true, 0)
		return err
	}
	if err != nil {
		return err
	}
	if err := s.SetPassword(ctx, account.ID, password, 0); err != nil {
		return err
	}
	return s.store.Promote(ctx, account.ID)
}

func isUnprintable(r rune) bool { return !unicode.IsPrint(r) }

// SetPassword ends the account's sessions and API tokens. Unless reset is 0, it spends that token.
func (s *Service) SetPassword(ctx context.Context, account int64, password string, reset int64) error {
	hash, err := s.hash(ctx, password)
	if err != nil {
		return err
	}
	return s.store.SetPassword(ctx, account, hash, reset)
}

// Authenticate returns the account whose name and password came from address.
func (s *Service) Authenticate(ctx context.Context, name, password, address string) (store.Account, error) {
	wrong := diag.New(CodeWrongPassword, "the name or the password is wrong")
	name = rbac.CleanName(name)
	if utf8.RuneCountInString(name) > MaxName {
		return store.Account{}, wrong
	}
	if err := s.hashing.Acquire(ctx, 1); err != nil {
		return store.Account{}, err
	}
	defer s.hashing.Release(1)
	guess := attempt{store.FoldName(name), NetworkOf(address)}
	if !s.throttle.allow(guess, time.Now()) {
		return store.Account{}, diag.New(CodeThrottled, "too many wrong passwords for this name; try again in a minute")
	}
	// A guess that was counted is always hashed, or leaving early would fill the throttle for free.
	account, err := s.store.AccountNamed(context.WithoutCancel(ctx), name)
	if err != nil && !errors.Is(err, store.ErrNotFound) {
		return store.Account{}, err
	}
	if !passwordMatches(password, account.PasswordHash) {
		return store.Account{}, wrong
	}
	s.throttle.forgive(guess)
	if account.Disabled {
		return store.Account{}, diag.New("disabled", "this account is disabled; ask an administrator")
	}
	return account, nil
}

func (s *Service) hash(ctx context.Context, password string) (string, error) {
	if length := utf8.RuneCountInString(password); length < MinPassword || length > MaxPassword {
		return "", diag.New("bad-password", "a password has from %d to %d characters", MinPassword, MaxPassword)
	}
	if err := s.hashing.Acquire(ctx, 1); err != nil {
		return "", err
	}
	defer s.hashing.Release(1)
	return hashPassword(password), nil
}
