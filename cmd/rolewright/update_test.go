package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"rolewright/internal/testkit/testenv"
)

func TestUpdate(t *testing.T) {
	finance := filepath.Join(testenv.Root(), "internal", "examples", "en", "finance.yaml")
	const staff = "user,role\nanna,chief-accountant\nboris,accountant\nvera,finance-staff\nvera,auditor\n"
	for _, c := range []struct {
		flags, stdin string
		want         outcome // of which stdout and stderr are parts
	}{
		{"", staff + "dina,employee\n", outcome{0, "roles: [accountant, auditor]", "loses: user “gleb”, “read” on “phone-list”\n2 users changed: 2 gained, 2 lost\n"}},
		{"", staff + "boris,auditor\n", outcome{1, "Signs off the budget", "broken: the user “boris” has"}},
		{"", "role,object,right\nauditor,ledger,read\n", outcome{1, "", "kept: 1 description\n"}},
		{"--file-only", staff, outcome{1, "name: Finance department", "4 users changed: 0 gained, 26 lost (--all names every one)"}},
		{"--file-only --all", staff, outcome{1, "", "loses: user “gleb”"}},
		{"", "role,object,right\naccountant,ledger,read\n", outcome{1, "boris: {roles: [accountant]}", "not kept: the constraint that a user may have at most 1 of: accountant, auditor. It is dropped"}},
		{"--from yaml", "version: 1\nroles: {a: {inherits: [b]}}\n", outcome{2, "", "<stdin>:2:"}},
	} {
		got := rolewright(t, c.stdin, append([]string{"update", finance, "-"}, strings.Fields(c.flags)...)...)
		if got.code != c.want.code || !strings.Contains(got.stdout, c.want.stdout) || !strings.Contains(got.stderr, c.want.stderr) {
			t.Errorf("%s %q: got %+v, want %+v", c.flags, c.stdin, got, c.want)
		}
	}

	project := filepath.Join(t.TempDir(), "finance.json")
	storedOutput(t, "convert", finance, "--to", "json", "-o", project)
	if got := rolewright(t, staff, "update", project, "-", "-o", project); got.code != 0 {
		t.Fatalf("%+v", got)
	}
	if text, _ := os.ReadFile(project); !strings.HasPrefix(string(text), "{") || strings.Contains(string(text), "gleb") {
		t.Errorf("the project is now %s", text)
	}
}
