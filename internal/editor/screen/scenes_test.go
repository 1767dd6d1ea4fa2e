package screen_test

import (
	"slices"
	"testing"

	"rolewright/domain/rbac"
	"rolewright/internal/editor/screen"
	"rolewright/internal/render/diagram"
	"rolewright/internal/storage/workspace"
	"rolewright/internal/testkit/policytest"
)

func marked(scene screen.Scene, mark string) (names []string) {
	for _, node := range scene.Nodes {
		if slices.Contains(node.Marks, mark) {
			names = append(names, node.Name)
		}
	}
	slices.Sort(names)
	return names
}

func TestBothDiagramsMarkTheSelection(t *testing.T) {
	p := financeProject(t)
	for _, c := range []struct{ query, mark, roles, classes string }{
		{"", "selected", "[]", "[]"},
		{"role=auditor", "selected", "[auditor]", "[k_auditor]"},
		{"class=k_auditor", "selected", "[auditor]", "[k_auditor]"},
		{"user=vera", "related", "[auditor employee finance-staff]", "[]"},
		{"permission=keep-books", "related", "[accountant]", "[]"},
		{"ask=user&who=anna&may=read&on=budget", "path", "[accountant chief-accountant finance-staff]", "[k_chief-accountant]"},
		{"ask=user&who=gleb&may=read&on=budget", "path", "[]", "[]"},
	} {
		derived := p.derived(c.query)
		roles := derived.RoleScene(t.Context())
		prints(t, c.query, marked(roles, c.mark), c.roles)
		prints(t, c.query, marked(derived.ClassScene(roles), c.mark), c.classes)
	}
}

func TestManyRolesAreDrawnAroundTheSelection(t *testing.T) {
	policy := policytest.Workload(diagram.Readable+1, 0)
	policy.Hierarchy = rbac.TopDown
	policy.Roles[40].Inherits, policy.Roles[41].Inherits = []string{"group1"}, []string{"group40"}
	p := newProject(t, workspace.Content{Policy: policy})
	scene := p.derived("role=group40").RoleScene(t.Context())
	prints(t, "the scene", []any{scene.Partial(), scene.Around, marked(scene, "selected"), len(scene.Nodes)}, "[true group40 [group40] 3]")
	prints(t, "a picture of a role with links, and of one without", []bool{p.derived("role=group1").HasPicture(), p.derived("role=group2").HasPicture()}, "[true false]")
}

func TestOnlyAFlatPolicyHasTheFullHierarchy(t *testing.T) {
	clinic := newProject(t, workspace.Content{Policy: policytest.Clinic()}).derived("full=1")
	prints(t, "the sets of three roles", len(clinic.ClassScene(clinic.RoleScene(t.Context())).Nodes), "8")
	prints(t, "a top-down policy", financeProject(t).screen("full=1").Full(), "false")
}

func TestAPartOfThePolicyLeadsToItsCounterpartInTheModel(t *testing.T) {
	p := financeProject(t)
	for query, want := range map[string]string{"role=auditor": "k_auditor", "object=budget": "o_budget", "user=anna": "o*_anna", "role=nobody": ""} {
		prints(t, query, p.derived(query).Entity(), want)
	}
}
