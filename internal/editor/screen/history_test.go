package screen_test

import (
	"slices"
	"testing"

	"rolewright/domain/rbac"
	"rolewright/internal/editor/screen"
	"rolewright/internal/storage/store"
	"rolewright/internal/storage/workspace"
	"rolewright/internal/testkit/policytest"
)

func (p *project) history(query string) *screen.History {
	history, err := p.screen(query).History(p.t.Context(), p.workspace)
	noError(p.t, err)
	return history
}

func TestHistoryComparesTheRevisionsThatTheQueryNames(t *testing.T) {
	p := financeProject(t)
	second, third := policytest.Finance(), policytest.Finance()
	second.Roles[4].Grants = second.Roles[4].Grants[:2] // the auditor loses the audit log
	third.Roles, third.Users = second.Roles, third.Users[:3]
	p.save(second)
	p.save(third)
	const glebLeaves = "[2 3 users 0 2 [{gleb handbook [read] false} {gleb phone-list [read] false}]]"
	for query, want := range map[string]string{
		"":                glebLeaves,
		"to=99&from=x":    glebLeaves,
		"to=2":            "[1 2 users 0 2 [{vera audit-log [read write] false}]]",
		"from=2&to=1":     "[2 1 users 2 0 [{vera audit-log [read write] true}]]",
		"from=1&by=roles": "[1 3 roles 0 2 [{auditor audit-log [read write] false}]]",
		"to=-1":           "[1 1 users 0 0 []]",
	} {
		h := p.history(query)
		prints(t, query, []any{h.From, h.To, h.By, h.Gained, h.Lost, h.Changes}, want)
	}
	if lines := p.history("by=text").Lines; !slices.Contains(lines, "-  gleb: {roles: [employee]}") {
		t.Errorf("the diff is %q", lines)
	}
}

func TestTheHistoryFollowsARenamedRoleButNotAReplacedUser(t *testing.T) {
	p := financeProject(t)
	renamed, err := rbac.Apply(policytest.Finance(),
		rbac.Edit{Op: rbac.OpRename, Part: rbac.PartRole, Name: "auditor", To: "judge"}, rbac.Edit{Op: rbac.OpRename, Part: rbac.PartUser, Name: "gleb", To: "zoya"})
	if err != nil {
		t.Fatal(err)
	}
	p.save(renamed)
	users, roles := p.history(""), p.history("by=roles")
	prints(t, "gains and losses", []any{users.Gained, users.Lost, roles.Gained, roles.Lost, len(roles.Renames)}, "[2 2 0 0 1]")
}

func TestALongComparisonIsCutButCountedInFull(t *testing.T) {
	p := newProject(t, workspace.Content{Policy: policytest.Workload(1, 1)})
	p.save(policytest.Workload(1, 601))
	h := p.history("")
	prints(t, "by users", []any{h.Cut, len(h.Changes), h.Gained}, "[true 500 600]")
	h = p.history("by=text")
	prints(t, "by text", []any{h.Cut, len(h.Lines)}, "[true 500]")
}

func TestTextIsCheckedByLineAndOnlyAModelIsKeptWithMistakes(t *testing.T) {
	for _, c := range []struct {
		kind store.Kind
		text string
		line int
		kept bool
	}{
		{store.Policy, "version: 1\nroles: {a: {}}\n", 0, true},
		{store.Policy, "version: 1\nroles:\n  a: {inherits: [b]}\n", 3, false},
		{store.Model, "oohru 1\n", 0, true},
		{store.Model, "oohru 1\nklass A\n", 2, true},
	} {
		mistakes, err := screen.CheckText(t.Context(), c.kind, c.text)
		noError(t, err)
		line := 0
		if len(mistakes) > 0 {
			line = mistakes[0].Position.Line
		}
		if _, err := screen.ReadText(t.Context(), c.kind, c.text); line != c.line || (err == nil) != c.kept {
			t.Errorf("%q has the mistakes %v, and reading it gives %v", c.text, mistakes, err)
		}
	}
}
