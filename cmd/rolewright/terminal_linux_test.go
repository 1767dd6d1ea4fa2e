package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/sys/unix"
)

// onTerminal runs the program with a pseudo-terminal as both its outputs, and returns what that is sent.
func onTerminal(t *testing.T, stdin string, args ...string) string {
	t.Helper()
	screen, err := os.OpenFile("/dev/ptmx", os.O_RDWR|unix.O_NOCTTY, 0)
	if err != nil {
		t.Skip(err)
	}
	defer screen.Close()
	number, err := unix.IoctlGetInt(int(screen.Fd()), unix.TIOCGPTN)
	if err != nil || unix.IoctlSetPointerInt(int(screen.Fd()), unix.TIOCSPTLCK, 0) != nil {
		t.Fatal("the terminal cannot be unlocked: ", err)
	}
	tty, err := os.OpenFile(fmt.Sprint("/dev/pts/", number), os.O_WRONLY|unix.O_NOCTTY, 0)
	if err != nil {
		t.Skip(err)
	}
	go func() {
		run(t.Context(), args, strings.NewReader(stdin), tty, tty)
		tty.Close()
	}()
	shown, _ := io.ReadAll(screen) // the end is an error
	return string(shown)
}

func TestATerminalIsSentNothingToObey(t *testing.T) {
	const finance = "../../internal/examples/en/finance.yaml"
	policy := filepath.Join(t.TempDir(), "p.yaml")
	text := `{omitted: ["\e[2J"], objects: {o: {}}, roles: {"\u202er": {grants: {o: [read]}}}, users: {"\u202eu": {roles: ["\u202er"]}}}`
	if err := os.WriteFile(policy, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ stdin, line string }{
		{`{"\u001b[2J": 1, "roles": {}}`, "check -"},
		{"", "check " + policy},
		{"", "access " + policy},
		{"", "who " + policy + " --right read --object o"},
		{"", "compare " + policy + " --user \u202eu --role \x1b"},
		{"", "suggest " + policy + " --need read:\x1b[2J"},
		{"", "derive " + policy + " --format json"},
		{"", "update " + finance + " " + policy},
		{"user,object,right\n\x1b[2J,ledger,read", "can " + finance + " --batch -"},
		{"user,object,right,answer\na,b,c,\x1b[2J", "can " + finance + " --batch -"},
		{`start "\x1b[2J"`, "run " + finance + " -"},
		{"Role,\x1b[2J,b\nc,perhaps,x", "check -"},
	} {
		shown := onTerminal(t, c.stdin, strings.Fields(c.line)...)
		if strings.ContainsAny(shown, "\x1b\u202e") || !strings.Contains(shown, `\x1b`) && !strings.Contains(shown, `\u202e`) {
			t.Errorf("%q shows %q", c.line, shown)
		}
	}
	if got := rolewright(t, "", "access", policy); !strings.Contains(got.stdout, "\u202eu,o,read") {
		t.Errorf("a pipe gets %q", got.stdout)
	}
}
