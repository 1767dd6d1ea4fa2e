package mined

import (
	"context"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"rolewright/domain/mining"
	"rolewright/domain/rbac"
	"rolewright/internal/editor/screen"
	"rolewright/internal/testkit/policytest"
)

func proposalFor(t rapid.TB, p *rbac.Policy, cover float64) (*mining.Proposal, *rbac.Evaluator) {
	e, err := rbac.NewEvaluator(p)
	if err != nil {
		t.Fatal(err)
	}
	result, err := mining.Search(context.Background(), e, mining.Options{Goal: mining.FewestRoles})
	if err != nil {
		t.Fatal(err)
	}
	proposal, err := result.Propose(context.Background(), mining.Choice{Cover: cover})
	if err != nil {
		t.Fatal(err)
	}
	mined, err := rbac.NewEvaluator(proposal.Policy)
	if err != nil {
		t.Fatal(err)
	}
	return proposal, mined
}

func TestEachPointIsColouredJustWhereARoleOfTheUserGrantsTheAccess(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := *policytest.Generate().Draw(t, "policy")
		p.Constraints, p.Groups, p.Wildcards, p.Requirements, p.Assertions = nil, nil, rbac.Wildcards{}, nil, nil
		proposal, e := proposalFor(t, &p, rapid.SampledFrom([]float64{50, 100}).Draw(t, "cover"))
		if proposal.Before.Assignments == 0 {
			t.Skip("the rows are roles")
		}
		picture, r := proposal.Picture(), rasterOf(proposal)
		users, accesses := slices.Concat(picture.Rows...), slices.Concat(picture.Columns...)
		painted := map[[2]int]int{}
		for place, role := range proposal.Roles {
			authorised := slices.Concat(role.Members, (&View{Screen: &screen.Screen{}, Proposal: proposal}).Through(place))
			if len(authorised) != role.Authorised {
				t.Fatalf("%s lists %v, and counts %d", role.Name, authorised, role.Authorised)
			}
			for _, box := range r.Shapes[place] {
				for point := range box.Width * box.Height {
					x, y := box.X+point%box.Width, box.Y+point/box.Width
					painted[[2]int{x, y}]++
					if !slices.Contains(authorised, users[y]) || !slices.Contains(role.Own, accesses[x]) {
						t.Fatalf("%s does not grant %s %v", role.Name, users[y], accesses[x])
					}
				}
			}
		}
		for y, user := range users {
			for x, a := range accesses {
				if times := painted[[2]int{x, y}]; times > 1 || (times == 1) != e.Allows(rbac.Question{User: user, Right: a.Right, Object: a.Object}) {
					t.Fatalf("%s, %v is painted %d times", user, a, times)
				}
			}
		}
	})
}

func TestALargeMatrixFitsAndEachRoleCanBeSeenWhenItIsPicked(t *testing.T) {
	proposal, _ := proposalFor(t, policytest.Workload(5000, 50_000), 100)
	r := rasterOf(proposal)
	if !r.Squeezed() || r.Height != mostHeight || r.Width != mostWidth {
		t.Errorf("%d × %d points for %d × %d", r.Height, r.Width, r.Users, r.Accesses)
	}
	for role := range proposal.Roles {
		if b := r.Whole(role); len(b) == 0 || b[0].Width == 0 || b[0].Height == 0 || b[0].X+b[0].Width > r.Width || b[0].Y+b[0].Height > r.Height {
			t.Fatalf("role %d is at %v", role, b)
		}
	}
}
