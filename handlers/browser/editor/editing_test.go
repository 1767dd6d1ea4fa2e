package editor_test

import (
	"fmt"
	"slices"
	"testing"

	"rolewright/domain/rbac"
	"rolewright/internal/testkit/browsertest"
	"rolewright/internal/testkit/servertest"
)

// editing is a tab of the editor, with the server and the project behind it.
type editing struct {
	*browsertest.Tab
	t      *testing.T
	server *servertest.Server
	id     string
}

func startEditing(t *testing.T, policy *rbac.Policy, query string) editing {
	server := servertest.Start(t)
	id := server.CreatePolicy(policy)
	e := editing{browsertest.Open(t, server.URL+"/projects/"+id+query), t, server, id}
	e.settle()
	return e
}

func (e editing) address() string { return e.server.URL + "/projects/" + e.id }

// viewQueries lists the query of each of the editor's views.
func viewQueries(tab *browsertest.Tab) []string {
	tab.WaitFor("#views a")
	return browsertest.ReadOnce[[]string](tab, `[...document.querySelectorAll("#views a")].map(link => link.search)`)
}

// settle waits until nothing is being saved or loaded.
func (e editing) settle() {
	e.t.Helper()
	e.Wait(`document.body.dataset.save === "saved" && !document.querySelector("body.loading, [aria-busy], [data-later], .name-field")`)
}

// saves runs a gesture, and waits until it has made one revision.
func (e editing) saves(gesture func()) {
	e.t.Helper()
	before := browsertest.ReadOnce[int](e.Tab, `Number(document.getElementById("editor").dataset.revision)`)
	gesture()
	e.WaitFor(fmt.Sprintf(`#editor[data-revision="%d"]`, before+1))
	e.settle()
}

func (e editing) clickSaves(selector string) { e.t.Helper(); e.saves(func() { e.Click(selector) }) }

func (e editing) pressSaves(chords ...string) { e.t.Helper(); e.saves(func() { e.Press(chords...) }) }

// enter types a line into the field that has the focus, and waits until it is saved.
func (e editing) enter(text string) {
	e.t.Helper()
	e.saves(func() { e.Type(text); e.Press("Enter") })
}

func (e editing) enterIn(selector, text string) {
	e.t.Helper()
	e.Fill(selector, text)
	e.pressSaves("Enter")
}

func (e editing) show(view string) {
	e.t.Helper()
	e.ShowView(view)
	e.settle()
}

func (e editing) selectRole(name string) {
	e.t.Helper()
	e.Click(roleNode(name))
	e.WaitFor(`#inspector [data-shows="role ` + name + `"]`)
	e.settle()
}

// dragLink drags from one role's handle to another role.
func (e editing) dragLink(heir, parent string) {
	e.t.Helper()
	e.Hover(roleNode(heir))
	e.Drag(e.Centre(roleNode(heir)+" .handle"), e.Centre(roleNode(parent)+" .box"))
}

func (e editing) saved() *rbac.Evaluator { return e.server.Saved(e.id).Evaluator }

// wantHolds compares all that a saved role holds with accesses written as "right object".
func (e editing) wantHolds(role string, want ...string) {
	e.t.Helper()
	var got []string
	for _, access := range e.saved().Holds(role) {
		got = append(got, access.Right+" "+access.Object)
	}
	slices.Sort(got)
	if slices.Sort(want); !slices.Equal(got, want) {
		e.t.Fatalf("%s holds %q, want %q", role, got, want)
	}
}

func roleNode(name string) string { return `#role-canvas .node[data-key="` + name + `"]` }

func classNode(name string) string { return `#class-canvas .node[data-key="` + name + `"]` }

func gridCell(grid string, row, column int) string {
	return fmt.Sprintf(`#%s-grid [data-at="%d %d"]`, grid, row, column)
}
