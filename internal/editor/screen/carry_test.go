package screen

import (
	"context"
	"fmt"
	"path/filepath"
	"testing"

	"pgregory.net/rapid"

	"rolewright/domain/diag"
	"rolewright/internal/storage/store"
	"rolewright/internal/storage/workspace"
	"rolewright/internal/testkit/policytest"
)

func sure[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// memosOf writes out each memo that can be carried over.
func memosOf(ctx context.Context, s *workspace.Snapshot) string {
	shape, d := sure(shapes.Get(ctx, s)), sure(derivations[false].Get(ctx, s))
	return fmt.Sprintln(sure(usedColumns.Get(ctx, s)), shape.links, shape.loose, shape.outline, shape.graph.Overview(true), d.RoleClasses(), d.ResourceClasses())
}

func TestMemosThatAreCarriedOverEqualFreshOnes(t *testing.T) {
	ctx, carried := t.Context(), 0
	database := sure(store.Open(ctx, filepath.Join(t.TempDir(), "test.db")))
	t.Cleanup(func() { _ = database.Close() })
	w := workspace.New(database)
	rapid.Check(t, func(t *rapid.T) {
		s := sure(w.Create(ctx, 0, workspace.Content{Policy: policytest.GenerateWide().Draw(t, "policy")}, diag.Text{}))
		for range 8 {
			edits, before := policytest.DrawEdits(t, s.Policy), memosOf(ctx, s)
			content, err := s.Edited(t.Context(), edits...)
			if err != nil {
				continue
			}
			next := sure(w.Save(ctx, s.ID, s.Revision, content, diag.Text{}, ""))
			if next != s && shapes.Known(next) && usedColumns.Known(next) && derivations[false].Known(next) {
				carried++
			}
			// A snapshot that is not saved inherits no memos.
			if got, want := memosOf(ctx, next), memosOf(ctx, sure(s.With(content))); got != want {
				t.Fatalf("%+v gave\n%swant\n%s", edits, got, want)
			}
			if memosOf(ctx, s) != before {
				t.Fatalf("%+v changed the memos of the revision before", edits)
			}
			s = next
		}
	})
	if carried == 0 {
		t.Error("no memo was carried over")
	}
}
