package main

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"rolewright/internal/testkit/policytest"
	"rolewright/internal/testkit/servertest"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// wantNoStart runs a command that must refuse the database. A server that starts instead is stopped after a while.
func wantNoStart(t *testing.T, database, cause string, args ...string) {
	t.Helper()
	ctx, stop := context.WithTimeout(t.Context(), 20*time.Second)
	defer stop()
	var said bytes.Buffer
	code := run(ctx, append(args, "--db", database), strings.NewReader(servertest.Password), &said, &said)
	if code != 2 || !strings.Contains(said.String(), cause) || !strings.Contains(said.String(), database) {
		t.Errorf("%s gave %d, and does not say %q: %s", args[0], code, cause, &said)
	}
}

func TestTheRemainsOfADatabaseAreRefusedUntouched(t *testing.T) {
	server := servertest.Start(t)
	server.CreatePolicy(policytest.Finance())
	server.Restart()
	server.CreatePolicy(policytest.Finance())
	log, err := os.ReadFile(server.Options.Database + "-wal")
	must(t, err)
	before, err := os.ReadFile(server.Options.Database)
	must(t, err)
	server.Stop()
	whole, err := os.ReadFile(server.Options.Database)
	must(t, err)
	for name, c := range map[string]struct {
		main, log []byte
		cause     string
	}{
		"no bytes":           {[]byte{}, nil, "is empty"},
		"no bytes and a log": {[]byte{}, log, "is empty"},
		"one byte":           {whole[:1], nil, "cut short"},
		"half":               {whole[:len(whole)/2], nil, "cut short"},
		"all but a byte":     {whole[:len(whole)-1], nil, "cut short"},
		"half and a log":     {before[:len(before)/2], log, "cut short"},
		"a log alone":        {nil, log, "-wal"},
		"zeros":              {make([]byte, len(whole)), nil, "not a Rolewright database"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			folder := t.TempDir()
			database := filepath.Join(folder, "class.db")
			files := map[string][]byte{database: c.main, database + "-wal": c.log}
			for path, content := range files {
				if content != nil {
					must(t, os.WriteFile(path, content, 0o600))
				}
			}
			wantNoStart(t, database, c.cause, "backup", filepath.Join(folder, "copy.db"))
			wantNoStart(t, database, c.cause, "serve", "--addr", "127.0.0.1:0")
			wantNoStart(t, database, c.cause, "admin", "olga")
			for path, content := range files {
				if left, err := os.ReadFile(path); (err != nil) != (content == nil) || !bytes.Equal(left, content) {
					t.Errorf("%s was changed: %v", path, err)
				}
			}
		})
	}
}
