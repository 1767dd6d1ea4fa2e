package main

import (
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"
)

func TestAReadOnlyDatabaseIsSaidAtTheStart(t *testing.T) {
	const nobody = 65534
	// The test's own folders are closed to other users.
	folder, err := os.MkdirTemp("", "rolewright")
	must(t, err)
	t.Cleanup(func() { must(t, os.RemoveAll(folder)) })
	must(t, os.Chmod(folder, 0o755))
	self := filepath.Join(folder, "program")
	binary, err := os.ReadFile(program(t).Path)
	must(t, err)
	must(t, os.WriteFile(self, binary, 0o755))

	for _, c := range []struct{ locked, database, cause string }{
		{"a/test.db", "a/test.db", "a/test.db cannot be written"},
		{"b/test.db-wal", "b/test.db", "b/test.db-wal cannot be written"},
		{"c", "c/test.db", "the folder "},
		{"d", "d/new.db", "the folder "},
	} {
		home := filepath.Join(folder, c.locked[:1])
		start(t, filepath.Join(home, "test.db")).kill()
		files, _ := filepath.Glob(home + "/*")
		for _, path := range append(files, home) {
			must(t, os.Chmod(path, 0o777))
		}
		must(t, os.Chmod(filepath.Join(folder, c.locked), 0o555))
		command := program(t, "--addr", "127.0.0.1:0", "--db", filepath.Join(folder, c.database))
		command.Path, command.Dir = self, folder
		// No file's mode stops root.
		if os.Getuid() == 0 {
			command.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody}}
		}
		var log strings.Builder
		command.Stderr = &log
		out, err := command.StdoutPipe()
		must(t, err)
		must(t, command.Start())
		if _, err := out.Read(make([]byte, 1)); err != io.EOF {
			must(t, command.Process.Kill())
		}
		if err := command.Wait(); err == nil || !strings.Contains(log.String(), c.cause) || !strings.Contains(log.String(), "cannot be written") {
			t.Errorf("with %s read-only: %v: %s", c.locked, err, &log)
		}
		must(t, os.Chmod(home, 0o777))
	}
}

func TestAKillAtTheFirstStartLeavesAWholeDatabaseOrNone(t *testing.T) {
	for range 5 {
		database := newDatabase(t)
		command := program(t, "--addr", "127.0.0.1:0", "--db", database)
		must(t, command.Start())
		// The worst moment is that at which the file appears.
		for deadline := time.Now().Add(time.Minute); unix.Access(database, unix.F_OK) != nil && time.Now().Before(deadline); {
			time.Sleep(20 * time.Microsecond)
		}
		must(t, command.Process.Kill())
		_ = command.Wait()
		file, err := os.Stat(database)
		must(t, err)
		if file.Size() == 0 || file.Mode().Perm() != 0o600 {
			t.Fatalf("the kill left %d bytes with the mode %v", file.Size(), file.Mode())
		}
		start(t, database).want(http.StatusCreated, http.MethodPost, "/api/v1/projects", "", policyOf(1))
	}
}
