// Package servertest starts the real server on a temporary database, for HTTP and browser tests.
package servertest

import (
	"bytes"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/handlers/serve"
	"rolewright/internal/storage/store"
	"rolewright/internal/storage/workspace"
)

// Server is a server on a loopback port. It stops when the test ends.
type Server struct {
	// URL is the address, with no slash at the end. It stays the same across restarts.
	URL string
	// Options are those of the next start.
	Options serve.Options

	t       testing.TB
	running *serve.Server
	log     lockedBuffer
}

// Start starts a server without accounts.
func Start(t testing.TB) *Server {
	t.Helper()
	return StartWith(t, serve.Options{})
}

// StartWith starts a server on a free port, and on a new database unless options name one.
func StartWith(t testing.TB, options serve.Options) *Server {
	t.Helper()
	options.Addr, options.LogLevel = "127.0.0.1:0", "debug"
	if options.Database == "" {
		options.Database = filepath.Join(t.TempDir(), "test.db")
	}
	s := &Server{Options: options, t: t}
	s.Restart()
	t.Cleanup(func() {
		s.Stop()
		s.checkHistory()
		for line := range strings.Lines(s.Log()) {
			if t.Failed() && strings.Contains(line, "level=ERROR") {
				t.Log("server: ", strings.ReplaceAll(line, `\n`, "\n"))
			}
		}
	})
	return s
}

// Stop stops the server if it runs.
func (s *Server) Stop() {
	s.t.Helper()
	if s.running != nil {
		s.must(s.running.Stop())
		s.running = nil
	}
}

// Restart stops the server if it runs, and starts it on the same address and database.
func (s *Server) Restart() {
	s.t.Helper()
	s.Stop()
	running, err := serve.Start(s.t.Context(), s.Options, &s.log)
	s.must(err)
	s.running, s.Options.Addr, s.URL = running, running.Addr, "http://"+running.Addr
}

// Store returns the running server's database.
func (s *Server) Store() *store.Store { return s.running.Store }

// SetupURL returns the link that makes the first administrator.
func (s *Server) SetupURL() string { return s.running.SetupURL }

// Log returns all that the server has logged.
func (s *Server) Log() string { return s.log.String() }

// CreatePolicy makes a policy project with no owner, and returns its ID.
func (s *Server) CreatePolicy(policy *rbac.Policy) string {
	s.t.Helper()
	return s.Create(0, workspace.Content{Policy: policy})
}

// CreateModel makes a model project with no owner, and returns its ID.
func (s *Server) CreateModel(name, source string) string {
	s.t.Helper()
	return s.Create(0, workspace.Content{Name: name, Source: source})
}

// Create makes a project for an account, and returns its ID.
func (s *Server) Create(owner int64, content workspace.Content) string {
	s.t.Helper()
	created, err := workspace.New(s.Store()).Create(s.t.Context(), owner, content, diag.Textf("Created the project"))
	s.must(err)
	return created.ID
}

// Saved reads a project's newest revision from the database, past the server's cache.
func (s *Server) Saved(id string) *workspace.Snapshot {
	s.t.Helper()
	saved, err := workspace.New(s.Store()).Open(s.t.Context(), id)
	s.must(err)
	return saved
}

func (s *Server) must(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatal(err)
	}
}

type lockedBuffer struct {
	mutex  sync.Mutex
	buffer bytes.Buffer
}

func (b *lockedBuffer) Write(p []byte) (int, error) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.buffer.Write(p)
}

func (b *lockedBuffer) String() string {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.buffer.String()
}
