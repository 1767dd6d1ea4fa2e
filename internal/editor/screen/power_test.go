package screen

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"rolewright/domain/rbac"
	"rolewright/internal/testkit/policytest"
)

func TestNobodyOutsideTheRankingHasMore(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := rapid.OneOf(policytest.Generate(), policytest.GenerateWide()).Draw(t, "policy")
		e, err := rbac.NewEvaluator(p)
		if err != nil {
			t.Fatal(err)
		}
		naive, ranked := policytest.Naive{Policy: p}, rankPowers(e)
		var counts, got []int
		for _, role := range p.Roles {
			if count := len(naive.Holds(role.Name)); count > 0 {
				counts = append(counts, count)
			}
		}
		slices.SortFunc(counts, func(a, b int) int { return b - a })
		for _, power := range ranked.Roles {
			got = append(got, power.Accesses)
		}
		if want := counts[:min(len(counts), mostPowerful)]; !slices.Equal(got, want) {
			t.Fatalf("the roles hold %v, want %v", got, want)
		}
		most := 0
		for _, user := range p.Subjects() {
			most = max(most, len(naive.Allowed(user.Name)))
		}
		if first := append(ranked.Users, Power{})[0]; first.Accesses != most {
			t.Fatalf("the first user is %+v, and someone has %d", first, most)
		}
	})
}
