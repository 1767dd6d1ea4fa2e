package main

import (
	"strings"
	"testing"
)

func TestLeakExitsByTheVerdictAndItsWitnessRuns(t *testing.T) {
	const examples = "../../internal/examples/en/"
	for _, c := range []struct {
		model, flags string
		code         int
		says         string
	}{
		{"file-sharing.oohru", "--right write --subject eve --object report", 1, "AppointDeputy(alice, bob, report)\nAppointDeputy(bob, eve, report)\nTakeWrite(eve, report)\n"},
		{"file-sharing.oohru", "--right write --subject eve --object report --without AppointDeputy", 0, "safe: no command that could enter"},
		{"file-sharing.oohru", "--right write --object archive --json", 0, `"proof": "no-command"`},
		{"library.oohru", "--right read --subject Reader --object chronicle", 1, "try "},
		{"finance.yaml", "--right write --subject accountant --object handbook", 1, "AddPermission_write(k_accountant, o_handbook)"},
		{"finance.yaml", "--right call --only CreateSession", 1, "CreateSession_"},
		{"finance.yaml", "--right write --without AddPermission", 0, "safe: none of the commands"},
		{"finance.yaml", "--right write --timeout 1ns", 3, "unknown: the search ran out of time"},
		{"finance.yaml", "--right wrote", 2, "did you mean “write”"},
		{"finance.yaml", "--right write --without AddPermision", 2, "did you mean “AddPermission”"},
		{"finance.yaml", "--right write --max-depth -1", 2, "cannot be negative"},
		{"finance.yaml", "", 2, `"right" not set`},
	} {
		got := rolewright(t, "", append([]string{"leak", examples + c.model}, strings.Fields(c.flags)...)...)
		if got.code != c.code || !strings.Contains(got.stdout+got.stderr, c.says) {
			t.Errorf("%s %s: got %+v", c.model, c.flags, got)
		}
		if got.code != 1 {
			continue
		}
		if replay := rolewright(t, got.stdout, "run", examples+c.model, "-"); replay.code != 0 {
			t.Errorf("%s %s: the witness does not run: %+v", c.model, c.flags, replay)
		}
	}
}
