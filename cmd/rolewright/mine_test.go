package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"rolewright/internal/testkit/testenv"
)

func TestMineWritesThePolicyAndTellsWhatItDid(t *testing.T) {
	const finance = "../../internal/examples/en/finance.yaml"
	const list = "user,object,right\nann,ledger,read\nann,invoices,write\nbob,ledger,read\ncy,invoices,write\ndee,ledger,read\n"
	for _, c := range []struct {
		args           string
		code           int
		stdout, stderr string
	}{
		{"- --goal roles", 0, `cy: {roles: ["invoices: write"]}`, "roles: 3 → 2, links: 2 → 0, grants: 2 → 2, assignments: 4 → 5, size: 11 → 9\nnobody gains or loses anything, and the number of roles is the fewest possible"},
		{"- --cover 60", 0, "invoices: write (personal)", "explain 60.0% of all access; the exceptions are in personal roles (1):\n  “invoices: write (personal)” gives write:invoices to ann, cy"},
		{"- --cover 60 --lang ru", 0, "invoices: write (личная)", "никто ничего не получает"},
		{finance + " --goal roles", 0, "employee:", "at most 1 of: accountant, auditor. It is dropped"},
		{finance + " --keep accountant --keep auditor", 0, "constraints:", "nobody gains or loses anything"},
		{finance + " --keep auditr", 2, "", "there is no role “auditr”"},
		{"- --goal fast", 2, "", "“fast” is not a goal"},
		{"- --cover 0", 2, "", "--cover is a percent"},
		{"- --lang de", 2, "", "“de” is not one of the languages"},
		{"- --to cedar", 2, "", "name it with -o"},
	} {
		got := rolewright(t, list, append([]string{"mine"}, strings.Fields(c.args)...)...)
		if got.code != c.code || !strings.Contains(got.stdout, c.stdout) || !strings.Contains(got.stderr, c.stderr) {
			t.Errorf("%s: got %+v", c.args, got)
		}
	}
}

func TestAMinedClusterGivesTheAuthorizersAnswers(t *testing.T) {
	cluster, answers := testenv.Data(t, "kubernetes"), testenv.Data(t, "kubernetes-answers.csv")
	for _, flags := range []string{"--goal size", "--goal roles", "--cover 70", "--to kubernetes"} {
		mined := filepath.Join(t.TempDir(), "mined.yaml")
		if got := rolewright(t, "", append([]string{"mine", cluster, "-o", mined}, strings.Fields(flags)...)...); got.code != 0 {
			t.Fatalf("%s: got %+v", flags, got)
		}
		if got := rolewright(t, "", "can", mined, "--batch", answers, "-o", os.DevNull); got.code != 0 {
			t.Errorf("%s: %s", flags, got.stderr)
		}
	}
}
