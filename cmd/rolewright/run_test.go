package main

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

func TestRunPrintsEachStepAndExitsByTheExpectations(t *testing.T) {
	const finance, library = "../../internal/examples/en/finance.yaml", "../../internal/examples/en/library.oohru"
	manual, err := os.ReadFile("../../docs/simulator.md")
	if err != nil {
		t.Fatal(err)
	}
	example := regexp.MustCompile("(?s)```scenario\n(.*?)```").FindSubmatch(manual)[1]
	for _, c := range []struct {
		model, script  string
		code           int
		stdout, stderr string
	}{
		{finance, string(example), 0, "Create(o_boris, k_accountant)", ""},
		{finance, "try gleb read handbook", 0, "denied: “gleb” has no live session", ""},
		{finance, "start gleb as auditor\nstart gleb", 1, "FAILED: expected done, but it was refused", "1 of 2 statements"},
		{finance, "start gleb\nend glep", 2, "Create(o_gleb, k_employee)", "<stdin>:2:5: there is no user “glep”"},
		{finance, "start gleb\nend", 2, "", "<stdin>:2:4: expected a name"},
		{finance, "# nothing yet", 2, "", "<stdin>: the script has no statements"},
		{library, "OpenToReaders(lena, chronicle) expect refused\nLend(lena, rita, atlas)", 0, "Enter(read, rita, atlas.text)", ""},
		{"-", "", 2, "", "only one of"},
	} {
		got := rolewright(t, c.script, "run", c.model, "-")
		if got.code != c.code || !strings.Contains(got.stdout, c.stdout) || !strings.Contains(got.stderr, c.stderr) {
			t.Errorf("%q: got %+v", c.script, got)
		}
	}
}
