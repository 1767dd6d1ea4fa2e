package main

import (
	"path/filepath"
	"strings"
	"testing"

	"rolewright/internal/testkit/testenv"
)

func TestSuggestCompareAndRequirements(t *testing.T) {
	finance := filepath.Join(testenv.Root(), "internal", "examples", "en", "finance.yaml")
	const (
		header   = "roles,excess,wildcard\n"
		required = team + "requirements:\n  - {only: {users: [\"group:audit\", \"user:ann\"]}, can: get, object: secrets}\n"
	)
	for _, c := range []struct {
		args, stdin string
		want        outcome // of which stdout and stderr are parts
	}{
		{"suggest FINANCE --need read:ledger --need read:budget", "", outcome{0, header + "accountant,5,false\nauditor + finance-staff,5,false\nchief-accountant,8,false\n", ""}},
		{"suggest FINANCE --need read:ledger read:budget --max-roles 1", "", outcome{0, header + "accountant,5,false\nchief-accountant,8,false\n", ""}},
		{"suggest FINANCE --needs - --top 1 --json", "handbook.read\n", outcome{0, `{"roles":["employee"],"excess":1,"wildcard":false,"beyond":[{"object":"phone-list","right":"read"}]}]`, ""}},
		{"suggest FINANCE --need write:ledger,write:audit-log", "", outcome{1, header, "keeps to the constraints"}},
		{"suggest FINANCE --need read:ledger,approve:ledger", "", outcome{1, header, "no usable role gives “approve” on “ledger”"}},
		{"suggest FINANCE --need ledger", "", outcome{2, "", "write RIGHT:OBJECT"}},
		{"suggest FINANCE", "", outcome{2, "", "--need"}},
		{"suggest - --need get:secrets@prod", team, outcome{0, header + "reader,3,false\nprod,", ""}},
		{"compare FINANCE --role accountant --user anna", "", outcome{1, "in,object,right\nsecond,budget,approve\nsecond,budget,write\nsecond,payroll-run,call\nboth,budget,read\n", ""}},
		{"compare FINANCE --user boris --role accountant", "", outcome{0, "in,object,right\nboth,", ""}},
		{"compare FINANCE --role acountant --role auditor", "", outcome{2, "", "did you mean “accountant”"}},
		{"compare FINANCE --role auditor", "", outcome{2, "", "name two"}},
		{"check -", required, outcome{1, ":14:5: error: the assertion that only group:audit, user:ann may have “get” on “secrets” fails: “group:ops” has “*” on “*.*@prod” (group:ops → prod)", ""}},
		{"check -", required, outcome{1, "0 of 1 assertions hold", ""}},
		{"check - --json", required, outcome{1, `"holds": false`, ""}},
		{"check -", strings.Replace(required, `["group:audit",`, `["group:adit",`, 1), outcome{2, "", ":14:21: there is no user “group:adit”"}},
		{"derive - --format html", required, outcome{0, "An assertion that fails: only group:audit", ""}},
	} {
		args := strings.Fields(c.args)
		if args[1] == "FINANCE" {
			args[1] = finance
		}
		if got := rolewright(t, c.stdin, args...); got.code != c.want.code || !strings.Contains(got.stdout, c.want.stdout) || !strings.Contains(got.stderr, c.want.stderr) {
			t.Errorf("%s: got %+v, want %+v", c.args, got, c.want)
		}
	}
}
