package screen_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"rolewright/domain/rbac"
	"rolewright/domain/wildcard"
	"rolewright/internal/editor/screen"
	"rolewright/internal/storage/workspace"
)

func namesIn(clusters []screen.Cluster) (names []string) {
	for _, c := range clusters {
		if c.Parts == nil {
			names = append(names, c.Name)
		}
		names = append(names, namesIn(c.Parts)...)
	}
	return names
}

func TestClustersHoldEveryNameOnce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		names := rapid.SliceOfNDistinct(rapid.StringMatching(`[aB1@:/_]{1,7}`), 0, 200, rapid.ID).Draw(t, "names")
		if got := namesIn(screen.Clusters(names)); !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(names))) {
			t.Fatalf("got %q", got)
		}
	})
}

func outlineOf(p *project, query string) string {
	var rows []string
	for _, row := range p.derived(query).Outline().Rows {
		rows = append(rows, strings.Repeat(">", row.Depth)+row.Label)
	}
	return strings.Join(rows, " ")
}

func TestTheListOfRolesOpensInPlace(t *testing.T) {
	policy := &rbac.Policy{}
	for _, name := range strings.Fields("r10 r2 system:c system:a system:b view@shop edit@shop admin@shop solo:x") {
		policy.Roles = append(policy.Roles, rbac.Role{Name: name})
	}
	p := newProject(t, workspace.Content{Policy: policy})
	for query, want := range map[string]string{
		"":                           "system: r2 r10 solo:x @shop",
		"open=system:":               "system: >a >b >c r2 r10 solo:x @shop",
		"role=edit@shop":             "system: r2 r10 solo:x @shop >admin >edit >view",
		"role=edit@shop&shut=@shop":  "system: r2 r10 solo:x @shop",
		"names=shop+d&open=system:c": "admin@shop edit@shop",
	} {
		prints(t, query, outlineOf(p, query), want)
	}
}

func TestALongListOfRolesTurnsToTheSelectedOne(t *testing.T) {
	policy := &rbac.Policy{}
	for i := range 250 {
		policy.Roles = append(policy.Roles, rbac.Role{Name: fmt.Sprint("r", i)})
	}
	outline := newProject(t, workspace.Content{Policy: policy}).derived("role=r120").Outline()
	prints(t, "the page", []any{outline.Span, outline.Rows[20].Name}, "[{100 200 250 100} r120]")
}

func cluster() *rbac.Policy {
	grant := func(object string, rights ...string) []rbac.Grant {
		return []rbac.Grant{{Object: object, Rights: rights}}
	}
	return &rbac.Policy{
		Wildcards: rbac.Wildcards{Objects: wildcard.Kubernetes, Rights: wildcard.Star},
		Objects:   []rbac.Object{{Name: "secrets"}, {Name: "secrets@shop"}, {Name: "jobs.batch"}, {Name: "cronjobs.batch"}},
		Roles: []rbac.Role{
			{Name: "lister", Grants: grant("secrets", "list")},
			{Name: "local", Grants: grant("secrets@shop", "get", "watch")},
			{Name: "ops", Inherits: []string{"lister"}, Grants: slices.Concat(grant("jobs.batch", "get"), grant("cronjobs.batch", "get", "delete"))},
		},
		Users:  []rbac.User{{Name: "ann"}, {Name: "bob", Roles: []string{"local"}}},
		Groups: []rbac.Group{{Name: "staff", Roles: []string{"ops"}, Members: []string{"ann"}}},
	}
}

func TestAccessIsListedByObjectAndFamily(t *testing.T) {
	p := newProject(t, workspace.Content{Policy: cluster()})
	for query, want := range map[string]string{
		"":               "[ secrets list/lister batch cronjobs.batch delete/ops get/ops batch jobs.batch get/ops]",
		"columns=delete": "[ cronjobs.batch delete/ops]",
	} {
		var words []string
		for _, line := range p.screen(query).AccessOf("ops").Rows {
			words = append(words, line.Family, line.Object)
			for _, source := range line.Rights {
				words = append(words, source.Right+"/"+source.Role)
			}
		}
		prints(t, query, words, want)
	}
}

func TestReadingInKubernetesIsAnyOfThreeVerbs(t *testing.T) {
	p := newProject(t, workspace.Content{Policy: cluster()})
	shown := p.derived("ask=user&may=read&on=secrets")
	prints(t, "who can", []any{shown.Answer.Users, shown.Answer.Partial}, "[[{ann secrets [list]}] [{bob secrets@shop [get watch]}]]")
	prints(t, "why", shown.Routes(shown.Answer.Users[0]), "[{[list] [staff ops lister] secrets}]")
	ann := p.derived("ask=user&who=ann&may=get,+list&on=secrets@shop").Answer
	prints(t, "of two rights, the one that ann has", []any{ann.Right, ann.Decision.Allowed}, "[list true]")
}

func TestTheSearchFindsEveryKindOfName(t *testing.T) {
	p := financeProject(t)
	for typed, want := range map[string]string{
		"accountant":   "role=accountant&view=roles",
		"VER":          "user=vera&view=users",
		"ledger":       "object=ledger&view=permissions",
		"write+ledg":   "ask=user&may=write&on=ledger&view=roles",
		"CloseSession": "command=CloseSession&view=oohru",
	} {
		prints(t, typed, p.screen("search=" + typed).Hits(t.Context())[0].Shown.Encode(), want)
	}
}
