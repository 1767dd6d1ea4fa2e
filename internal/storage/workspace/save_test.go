package workspace

import (
	"errors"
	"strings"
	"testing"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/storage/store"
	"rolewright/internal/testkit/policytest"
)

func TestARefusedOrEmptySaveMakesNoRevision(t *testing.T) {
	w, first, _ := newProject(t, Content{Policy: policytest.Finance()})
	renamed := first.Named("Another")
	for _, c := range []struct {
		base            int
		content         Content
		editID, refusal string
	}{
		{1, Content{Policy: policytest.Finance()}, "", ""},
		{2, renamed, "", "moved on to revision 1"},
		{1, renamed, strings.Repeat("x", maxEditID+1), "longer than the limit"},
		{1, Content{Source: "oohru 1"}, "", "either a policy or a model"},
		{1, Content{Policy: &rbac.Policy{Roles: []rbac.Role{{Name: "a", Inherits: []string{"absent"}}}}}, "", "absent"},
	} {
		_, err := w.Save(t.Context(), first.ID, c.base, c.content, diag.Text{}, c.editID)
		if (err == nil) != (c.refusal == "") || err != nil && !strings.Contains(err.Error(), c.refusal) {
			t.Errorf("got %v, want %q", err, c.refusal)
		}
	}
	if newest, err := w.Open(t.Context(), first.ID); err != nil || newest.Revision != 1 || first.Policy.Name != "Finance department" {
		t.Errorf("%q has become %v, %v", first.Policy.Name, newest, err)
	}
}

func TestAModelKeepsItsNameAndEachRevisionItsAuthor(t *testing.T) {
	w, first, path := newProject(t, Content{Name: "Lab", Source: "first"})
	_, err := w.Save(WithAuthor(t.Context(), "olga"), first.ID, Newest, Content{Source: "second"}, diag.Text{}, "")
	must(t, err)
	uncached := openAt(t, path)
	history, err := uncached.Entries(t.Context(), first.ID, 2, 2)
	must(t, err)
	for i, want := range [][2]string{{"second", "olga"}, {"first", ""}} {
		saved, err := uncached.OpenRevision(t.Context(), first.ID, history[i].Number)
		must(t, err)
		if got := [2]string{saved.Source, history[i].Author}; got != want || saved.Name != "Lab" {
			t.Errorf("revision %d of %q is %q", saved.Revision, saved.Name, got)
		}
	}
}

func TestAProjectInTheTrashIsGoneFromTheCacheToo(t *testing.T) {
	w, first, _ := newProject(t, Content{Source: "first"})
	must(t, w.store.Trash(t.Context(), first.ID))
	_, opening := w.Open(t.Context(), first.ID)
	_, reading := w.OpenRevision(t.Context(), first.ID, 1)
	_, saving := w.Save(t.Context(), first.ID, 1, Content{Source: "second"}, diag.Text{}, "")
	for i, err := range []error{opening, reading, saving} {
		if !errors.Is(err, store.ErrNotFound) {
			t.Errorf("call %d gave %v", i, err)
		}
	}
}
