package servertest

import (
	"database/sql"
	"errors"
)

// database opens the server's file from the side, as another program would.
func (s *Server) database() *sql.DB {
	s.t.Helper()
	db, err := sql.Open("sqlite", s.Options.Database+"?_pragma=busy_timeout(10000)")
	s.must(err)
	return db
}

// Damage runs a statement on the database behind the server's back. It must change a row.
func (s *Server) Damage(statement string, args ...any) {
	s.t.Helper()
	db := s.database()
	defer db.Close()
	result, err := db.ExecContext(s.t.Context(), statement, args...)
	s.must(err)
	if changed, err := result.RowsAffected(); changed == 0 {
		s.t.Fatalf("%s changed nothing: %v", statement, err)
	}
}

// checkHistory fails any test in which a save stored English words, so that a new kind of save gets its event.
func (s *Server) checkHistory() {
	db := s.database()
	defer db.Close()
	var summary string
	if err := db.QueryRow(`SELECT summary FROM revisions WHERE summary GLOB '*{"format":*'`).Scan(&summary); !errors.Is(err, sql.ErrNoRows) {
		s.t.Errorf("the summary %s needs an event in internal/storage/store/wordings.go: %v", summary, err)
	}
}
