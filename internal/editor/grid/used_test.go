package grid_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"rolewright/domain/rbac"
	"rolewright/internal/editor/grid"
	"rolewright/internal/testkit/policytest"
)

func TestAKeptColumnStandsAsAGrantedOneWould(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := policytest.Generate().Draw(t, "policy")
		e, err := rbac.NewEvaluator(p)
		if err != nil {
			t.Fatal(err)
		}
		granted, keep := e, []grid.Column{{Group: "gone", Name: "read"}}
		for range 3 {
			a := policytest.DrawAccess(t, p)
			next, err := granted.Apply(rbac.Edit{Op: rbac.OpGrant, Name: p.Roles[len(p.Roles)-1].Name, Object: a.Object, Right: a.Right, On: true})
			if err == nil && slices.Equal(next.Rights(), e.Rights()) {
				granted, keep = next, append(keep, grid.Column{Group: a.Object, Name: a.Right})
			}
		}
		if got, want := grid.Keeping(grid.UsedColumns(e), e, keep), grid.UsedColumns(granted); !slices.Equal(got, want) {
			t.Fatalf("keeping %v gave %v, want %v", keep, got, want)
		}
	})
}
