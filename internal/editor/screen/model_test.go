package screen

import (
	"fmt"
	"path/filepath"
	"testing"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/storage/store"
	"rolewright/internal/storage/workspace"
	"rolewright/internal/testkit/policytest"
)

func TestAReviewOrAnExportSharesTheDerivationUnlessItWouldSwellTheCache(t *testing.T) {
	// A chain's text grows with its length, and its cells with the square of that.
	chain := &rbac.Policy{Hierarchy: rbac.TopDown, Rights: []string{"read"}}
	for i := range 500 {
		name := fmt.Sprint(i)
		role := rbac.Role{Name: name, Grants: []rbac.Grant{{Object: name, Rights: chain.Rights}}}
		if i > 0 {
			role.Inherits = []string{fmt.Sprint(i - 1)}
		}
		chain.Roles, chain.Objects = append(chain.Roles, role), append(chain.Objects, rbac.Object{Name: name})
	}
	for policy, shared := range map[*rbac.Policy]bool{policytest.Finance(): true, chain: false} {
		ctx, s := t.Context(), screenOf(t, policy)
		cached, _ := s.Derivation(ctx)
		before := cached.Footprint()
		if review, err := s.Review(ctx); err != nil || review.Verdict.Cells == 0 || (cached.Footprint() > before) != shared {
			t.Errorf("the review took the cached derivation from %d bytes to %d, error: %v", before, cached.Footprint(), err)
		}
		if exported, err := s.WholeDerivation(ctx, false); err != nil || (exported == cached) != shared {
			t.Errorf("shared: %v, error: %v", exported == cached, err)
		}
	}
}

func screenOf(t *testing.T, p *rbac.Policy) *Screen {
	database, err := store.Open(t.Context(), filepath.Join(t.TempDir(), "test.db"))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = database.Close() })
	snapshot, err := workspace.New(database).Create(t.Context(), 0, workspace.Content{Policy: p}, diag.Text{})
	if err != nil {
		t.Fatal(err)
	}
	return New(snapshot, nil)
}
