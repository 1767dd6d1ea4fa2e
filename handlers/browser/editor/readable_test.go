package editor_test

import (
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"testing"

	"rolewright/domain/rbac"
	"rolewright/internal/formats"
	"rolewright/internal/testkit/browsertest"
	"rolewright/internal/testkit/policytest"
	"rolewright/internal/testkit/testenv"
)

// realPolicy reads a file or a folder of the real data.
func realPolicy(t *testing.T, name string) *rbac.Policy {
	t.Helper()
	path := testenv.Data(t, name)
	paths, _ := filepath.Glob(filepath.Join(path, "*"))
	if paths == nil {
		paths = []string{path}
	}
	var files []formats.File
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		files = append(files, formats.File{Name: filepath.Base(path), Data: data})
	}
	read, err := formats.Read(files, formats.Options{})
	if err != nil {
		t.Fatal(err)
	}
	read.Policy.Name = filepath.Base(name)
	return read.Policy
}

// smallLabels names the text that is drawn smaller than 11 px, with the zoom of a diagram counted in.
const smallLabels = `(() => {
	const small = new Set(), texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
	while (texts.nextNode()) {
		const holder = texts.currentNode.parentElement, text = texts.currentNode.data.trim();
		if (!text || holder.closest("title, .visually-hidden") || !holder.checkVisibility() || holder.getBoundingClientRect().width === 0) continue;
		const size = parseFloat(getComputedStyle(holder).fontSize) * (holder.getScreenCTM?.().a ?? 1);
		if (size < 10.995) small.add(text.slice(0, 30) + ": " + size.toFixed(1));
	}
	return [...small].slice(0, 8).join("; ");
})()`

func TestNoViewOpensWithALabelUnder11px(t *testing.T) {
	browsertest.Parallel(t)
	for _, name := range []string{"finance", "kubernetes", "keycloak", "policies/americas_small.yaml", "catalog"} {
		t.Run(filepath.Base(name), func(t *testing.T) {
			t.Parallel()
			policy := policytest.Finance()
			if name != "finance" {
				policy = realPolicy(t, name)
			}
			e := startEditing(t, policy, "")
			role := url.QueryEscape(policy.Roles[2].Name)
			queries := append(viewQueries(e.Tab), "?view=roles&classes=shown&role="+role, "?view=oohru&role="+role)
			for _, width := range []int{1280, 1920} {
				e.Viewport(width, width*9/16)
				for i, query := range queries {
					e.Go(e.address() + query)
					e.wantSmallPage()
					if small := browsertest.ReadOnce[string](e.Tab, smallLabels); small != "" {
						t.Errorf("%s at %d: %s", query, width, small)
					}
					e.Screenshot(fmt.Sprintf("%s-%d-%02d", filepath.Base(name), width, i))
				}
			}
		})
	}
}

func TestTheMeasureOfLabelsSeesAZoomedOutDiagram(t *testing.T) {
	browsertest.Parallel(t)
	e := startEditing(t, policytest.Workload(100, 0), "?view=roles&whole=1")
	e.WaitEqual(smallLabels, "")
	e.Click("#role-canvas [data-tool=fit]")
	e.Wait(smallLabels + `.includes("group")`)
}

func TestWhoCanReadSecretsInAClusterAndWhy(t *testing.T) {
	browsertest.Parallel(t)
	e := startEditing(t, realPolicy(t, "kubernetes"), "")
	e.WaitText("#powerful-roles li", "cluster-admin")
	e.AxeInBothThemes()
	e.Fill("#who-can [name=may]", "read")
	e.Press("Tab")
	e.Type("secrets@kube-system")
	e.Press("Enter")
	e.WaitCount("#holders .entry", 10)
	e.WaitText("#holders", "ingress-nginx — list, watch · secrets")
	e.AxeInBothThemes()
	e.Click("#holders a >> group:system:masters")
	e.WaitText("#answer", "Allowed")
}

func TestARoleIsFoundAndEditedInTheLists(t *testing.T) {
	browsertest.Parallel(t)
	e := startEditing(t, realPolicy(t, "kubernetes"), "?view=roles")
	e.WaitGone("#inspector")
	e.WaitGone("#class-canvas")
	e.Click("#role-list .cluster >> @kube-system")
	e.WaitCount("#role-list .depth-1", 6)

	e.Press("/")
	e.Type("basic-user")
	e.WaitText("#hits [aria-selected=true]", "system:basic-user")
	e.AxeInBothThemes()
	e.Press("Enter")
	e.WaitText("#role-list [aria-current=true]", "basic-user")
	e.WaitGone("#role-canvas")
	e.AxeInBothThemes()

	holds := func() bool {
		return e.saved().Allows(rbac.Question{Role: "system:basic-user", Right: "get", Object: "pods"})
	}
	e.Fill("#grant [name=right]", "get")
	e.enterIn("#grant [name=object]", "pods")
	e.Until("the grant", holds)
	e.clickSaves("#undo")
	e.Until("the grant to go", func() bool { return !holds() })
	for _, view := range []string{"permissions", "users"} {
		e.show(view)
		e.AxeInBothThemes()
	}
}

func TestOnAPhoneFingersZoomAndTheInspectorIsInSight(t *testing.T) {
	browsertest.Parallel(t)
	e := startEditing(t, policytest.Finance(), "")
	e.Viewport(390, 800)
	e.Reload()
	e.settle()
	node := roleNode("accountant") + " .box"
	before := e.Box(node)
	e.Pinch(e.Centre(node), 40, 80)
	e.WaitBox(node, "grow twofold", func(b browsertest.Box) bool { return b.Width > 1.8*before.Width })
	e.selectRole("accountant")
	e.WaitBox("#inspector", "be on the screen", func(b browsertest.Box) bool { return b.Y > 0 && b.Y+b.Height <= 801 })
	e.Click("#inspector .close")
	e.WaitGone("#inspector")
	if saved := e.saved().Policy(); len(saved.Layout) > 0 {
		t.Errorf("the pinch moved a role: %v", saved.Layout)
	}
}
