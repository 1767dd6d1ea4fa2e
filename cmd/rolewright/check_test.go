package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"rolewright/domain/rbac"
)

const tillPolicy = `objects: {till: {}}
roles:
  cashier: {grants: {till: [open]}}
  auditor: {grants: {till: [count]}}
  head:
    inherits: [cashier]
    grants:
      till: [close, open]
users:
  kim: {roles: [head, auditor]}
assertions:
  - {user: kim, can: open, object: till}
`

const tillRules = `  - {role: head, cannot: open, object: till}
constraints:
  - {kind: static, roles: [cashier, auditor], max: 1}
`

func TestCheckPassesWithWarningsAlone(t *testing.T) {
	want := outcome{stdout: `<stdin>:8:21: warning: “head” is granted what it already gets from cashier: (till, open) [redundant-grant]
0 errors, 1 warning; 1 of 1 assertions hold
`}
	if got := rolewright(t, tillPolicy, "check", "-"); got != want {
		t.Errorf("got %+v", got)
	}
}

func TestCheckFailsOnErrorsAndGivesTheirLines(t *testing.T) {
	got := rolewright(t, tillPolicy+tillRules, "check", "-")
	for _, want := range []string{
		"<stdin>:10:9: error: the user “kim” has head → cashier, auditor, but",
		"<stdin>:13:5: error: the assertion that the role “head” does not have “open” on “till” fails",
		"2 errors, 1 warning; 1 of 2 assertions hold",
	} {
		if got.code != 1 || !strings.Contains(got.stdout, want) {
			t.Errorf("got %+v, want %q", got, want)
		}
	}
}

func TestCheckAsJSON(t *testing.T) {
	got := rolewright(t, tillPolicy+tillRules, "check", "--json", "-")
	var result checkResult
	if err := json.Unmarshal([]byte(got.stdout), &result); err != nil || got.code != 1 || len(result.Findings) != 3 {
		t.Fatalf("got %+v: %v", got, err)
	}
	last := result.Findings[2]
	if result.OK || result.Errors != 2 || last.Line != 8 || last.Fix.Edits[0].Op != rbac.OpGrant || !result.Assertions[0].Holds || result.Assertions[1].Holds {
		t.Errorf("got %s", got.stdout)
	}
}

func TestCheckRefusesAnInvalidPolicy(t *testing.T) {
	got := rolewright(t, strings.Replace(tillPolicy, "[cashier]", "[head]", 1), "check", "-")
	if got.code != 2 || got.stdout != "" || !strings.Contains(got.stderr, "<stdin>:6:16: roles inherit in a cycle") {
		t.Errorf("got %+v", got)
	}
}

func TestDiff(t *testing.T) {
	noUsers, _, _ := strings.Cut(tillPolicy, "users:")
	changed := strings.NewReplacer("[count]", "['count, twice']")
	for name, c := range map[string]struct {
		old, edited string
		flags       []string
		want        outcome
	}{
		"equal access": {tillPolicy, strings.Replace(tillPolicy, "close, open", "close", 1), nil, outcome{0, "", "no user gains or loses anything\n"}},
		"users": {tillPolicy, changed.Replace(tillPolicy), nil,
			outcome{1, "change,user,object,right\ngains,kim,till,\"count, twice\"\nloses,kim,till,count\n", "1 user changed: 1 gained, 1 lost\n"}},
		"roles": {tillPolicy, strings.Replace(tillPolicy, "[open]", "[open, lock]", 1), []string{"--roles"},
			outcome{1, "change,role,object,right\ngains,cashier,till,lock\ngains,head,till,lock\n", "2 roles changed: 2 gained, 0 lost\n"}},
		"no users": {noUsers, strings.Replace(noUsers, "[count]", "[]", 1), nil,
			outcome{1, "change,role,object,right\nloses,auditor,till,count\n", "1 role changed: 0 gained, 1 lost\n"}},
	} {
		old := filepath.Join(t.TempDir(), "old.yaml")
		if err := os.WriteFile(old, []byte(c.old), 0o600); err != nil {
			t.Fatal(err)
		}
		if got := rolewright(t, c.edited, append([]string{"diff", old, "-"}, c.flags...)...); got != c.want {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestCheckSaysThatAPolicyFileGrantsNothing(t *testing.T) {
	if got := rolewright(t, "roles: {clerk: {}}", "check", "-"); got.code != 0 || !strings.Contains(got.stderr, "nothing is granted") {
		t.Errorf("got %+v", got)
	}
}
