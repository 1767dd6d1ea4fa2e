package mining_test

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"rolewright/domain/diag"
	"rolewright/domain/mining"
	"rolewright/domain/rbac"
	"rolewright/domain/wildcard"
	"rolewright/internal/testkit/policytest"
	"rolewright/internal/testkit/testenv"
)

func personal(p *mining.Proposal) []mining.Role {
	return slices.DeleteFunc(slices.Clone(p.Roles), func(role mining.Role) bool { return role.Origin != mining.Personal })
}

func span(from, to int) (numbers []int) {
	for n := from; n < to; n++ {
		numbers = append(numbers, n)
	}
	return numbers
}

// office has forty users with objects 0 to 7. The first has 8 too, and the second lacks 7.
func office() *rbac.Policy {
	objects := slices.Repeat([][]int{span(0, 8)}, 40)
	objects[0], objects[1] = span(0, 9), span(0, 7)
	return policytest.ByUser(objects)
}

func TestExceptionsComeWithTheirEvidence(t *testing.T) {
	p := office()
	want := []string{"“u0” has “use” on “o8”: 1 of 40 similar users have it", "“u1” lacks “use” on “o7”: 39 of 40 similar users have it"}
	check := func(when string, want ...string) {
		var got []string
		for _, x := range must(search(p, mining.FewestRoles).Exceptions(t.Context())) {
			got = append(got, x.Text().String())
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %q", when, got)
		}
	}
	check("plain", want...)
	p.Groups = []rbac.Group{{Name: "staff", Roles: []string{"role-2"}, Members: []string{"u1"}}}
	check("what a group gives is not lacked", want[0])
	p.Groups, p.Wildcards.Objects, p.Objects = nil, wildcard.Star, append(p.Objects, rbac.Object{Name: "*"})
	p.Roles[1].Grants = append(p.Roles[1].Grants, rbac.Grant{Object: "*", Rights: []string{"use"}})
	check("nor is what a wildcard gives", want[0], "“u1” has “use” on “*”: 1 of 40 similar users have it")
}

func TestACoverLeavesTheRestToPersonalRoles(t *testing.T) {
	got := must(search(office(), mining.FewestRoles).Propose(t.Context(), mining.Choice{Cover: 90, PersonalWord: "личная"}))
	var names []string
	for _, role := range personal(got) {
		names = append(names, role.Name)
	}
	if want := []string{"u0 (личная)", "u1 (личная)"}; !slices.Equal(names, want) || len(got.Roles) != 3 || got.Cover != 100*39*8.0/320 {
		t.Errorf("got %q among %d roles, which cover %v", names, len(got.Roles), got.Cover)
	}
}

func TestEachPointOfTheCurveCanBeChosenAndDrawn(t *testing.T) {
	objects, _ := policytest.Planted{Roles: 8, Users: 60, Objects: 30, RoleSize: 8, RolesEach: 3, Extra: 0.2}.List()
	p := policytest.ByUser(objects)
	result, cells := search(p, mining.FewestRoles), map[string]bool{}
	for user, own := range objects {
		for _, object := range own {
			cells[fmt.Sprintf("u%d o%d", user, object)] = true
		}
	}
	last, names := mining.Point{}, map[string]string{}
	for _, point := range result.Curve() {
		got := propose(result, point.Cover)
		picture, drawn, shared := got.Picture(), map[string]bool{}, map[string]bool{}
		for i, block := range picture.Blocks {
			for _, row := range block.Rows {
				for _, column := range block.Columns {
					for _, user := range picture.Rows[row] {
						for _, access := range picture.Columns[column] {
							drawn[user+" "+access.Object] = true
							if got.Roles[i].Origin != mining.Personal {
								shared[user+" "+access.Object] = true
							}
						}
					}
				}
			}
		}
		if !maps.Equal(drawn, cells) || math.Abs(100*float64(len(shared))/float64(len(cells))-point.Cover) > 1e-9 {
			t.Fatalf("%+v: of %d cells %d are drawn, and %d shared", point, len(cells), len(drawn), len(shared))
		}
		if point.Roles <= last.Roles || point.Cover <= last.Cover || len(got.Roles)-len(personal(got)) > point.Roles {
			t.Fatalf("%+v after %+v has %d roles", point, last, len(got.Roles))
		}
		whole := func(places []int) bool { return places[len(places)-1]-places[0] == len(places)-1 }
		if !slices.ContainsFunc(picture.Blocks, func(b mining.Block) bool { return len(b.Rows) > 5 && whole(b.Rows) && whole(b.Columns) }) {
			t.Errorf("%+v: no large role is one block", point)
		}
		e := must(rbac.NewEvaluator(got.Policy))
		for _, role := range got.Roles[:len(got.Roles)-len(personal(got))] {
			held := fmt.Sprint(e.Holds(role.Name))
			if name, known := names[held]; known && name != role.Key {
				t.Errorf("%q has become %q", name, role.Key)
			}
			names[held] = role.Key
		}
		last = point
	}
	if last.Cover != 100 {
		t.Errorf("the curve ends at %+v", last)
	}
}

func TestRulesFollowKeptRolesAndAreReportedOtherwise(t *testing.T) {
	p := policytest.Finance()
	free := propose(search(p, mining.FewestRoles), 100)
	if len(free.Policy.Constraints) != 0 || !strings.Contains(fmt.Sprint(free.Dropped), "at most 1 of: accountant, auditor. It is dropped") {
		t.Errorf("got %v, and dropped %v", free.Policy.Constraints, free.Dropped)
	}
	kept := must(search(p, mining.FewestRoles, "accountant", "auditor").Propose(t.Context(), mining.Choice{Names: map[string]string{"auditor": " inspector ", "gone": "x"}}))
	want := []rbac.Constraint{{Kind: rbac.Static, Roles: []string{"accountant", "inspector"}, Max: 1}}
	if !reflect.DeepEqual(kept.Policy.Constraints, want) || len(kept.Dropped) > 0 || kept.Roles[1].Origin != mining.Kept || kept.Roles[1].Key != "auditor" {
		t.Errorf("got %v and %+v, and dropped %v", kept.Policy.Constraints, kept.Roles, kept.Dropped)
	}
}

func TestWithNoUsersSharedPartsBecomeParents(t *testing.T) {
	p := policytest.ByUser([][]int{append(span(0, 6), 6), append(span(0, 6), 7), append(span(0, 6), 8)})
	p.Users = nil
	got := propose(search(p, mining.SmallestSize), 100)
	if want := (mining.Counts{Roles: 4, Links: 3, Grants: 9}); got.After != want || got.Policy.Roles[0].Inherits[0] != "o0, o1, o2, o3, o4, o5: use" {
		t.Errorf("got %+v", got.Policy.Roles)
	}
}

func TestARoleIsCalledAfterWhatSetsItApart(t *testing.T) {
	p := policytest.ByUser([][]int{span(0, 12), span(0, 14), append(span(0, 12), 14), append(span(0, 12), 14), append(span(0, 12), 14)})
	for i := range p.Objects {
		p = must(rbac.Apply(p, rbac.Edit{Op: rbac.OpRename, Part: rbac.PartObject, Name: fmt.Sprint("o", i), To: fmt.Sprint(i)}))
	}
	p.Users[2].Name = "14: use +12"
	got := slices.Sorted(propose(search(p, mining.SmallestSize), 100).Policy.Names(rbac.PartRole))
	if want := []string{"0–11: use", "0–11, 14: use", "12, 13: use +12"}; !slices.Equal(got, slices.Sorted(slices.Values(want))) {
		t.Errorf("got %q", got)
	}
}

func TestARoleWithNoGrantsIsCalledAfterWhatEachParentBrings(t *testing.T) {
	left, right := span(0, 12), append(span(0, 8), span(12, 16)...)
	p := policytest.ByUser(append(slices.Repeat([][]int{span(0, 16)}, 9), left, left, right, right, span(0, 8)))
	for i := range p.Objects {
		p = must(rbac.Apply(p, rbac.Edit{Op: rbac.OpRename, Part: rbac.PartObject, Name: fmt.Sprint("o", i), To: fmt.Sprint(i)}))
	}
	got := slices.Sorted(propose(search(p, mining.SmallestSize), 100).Policy.Names(rbac.PartRole))
	if want := []string{"0–7: use", "12–15: use +8", "8–11: use +8", "8–15: use +8"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestAPersonalRoleThatIsFoundAgainKeepsItsName(t *testing.T) {
	first := propose(search(office(), mining.FewestRoles), 90).Policy
	again := propose(search(first, mining.FewestRoles), 90).Policy
	if got, want := slices.Sorted(again.Names(rbac.PartRole)), slices.Sorted(first.Names(rbac.PartRole)); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// Everyone shares objects 0 to 2, and each department of twelve has four of its own.
func TestAnAccessOfAnotherDepartmentIsAnException(t *testing.T) {
	for departments := 2; departments <= 6; departments++ {
		var objects [][]int
		for d := range departments {
			objects = append(objects, slices.Repeat([][]int{append(span(0, 3), span(3+4*d, 7+4*d)...)}, 12)...)
		}
		objects[0] = append(span(0, 7), 8)
		got := must(search(policytest.ByUser(objects), mining.FewestRoles).Exceptions(t.Context()))
		if want := []mining.Exception{{User: "u0", Access: rbac.Access{Object: "o8", Right: "use"}, Similar: 12, Holders: 1}}; !slices.Equal(got, want) {
			t.Errorf("%d departments: got %+v", departments, got)
		}
	}
}

func TestALongChainIsCutAtTheLimit(t *testing.T) {
	testenv.Slow(t)
	var objects [][]int
	for n := range rbac.MaxChain + 20 {
		objects = append(objects, span(0, 2*n+2))
	}
	p := policytest.ByUser(objects)
	got := propose(search(p, mining.FewestRoles), 100)
	wantSameAccess(t, p, got.Policy)
	if got.After.Links < rbac.MaxChain {
		t.Errorf("got %+v", got.After)
	}
}

func TestRefusals(t *testing.T) {
	wide := policytest.ByUser([][]int{span(0, 5_000)})
	for n := range mining.MaxCells / 5_000 {
		wide.Roles = append(wide.Roles, rbac.Role{Name: fmt.Sprint(n), Inherits: []string{"role-0"}})
	}
	for _, c := range []struct {
		policy  *rbac.Policy
		options mining.Options
		choice  mining.Choice
		code    string
	}{
		{policy: wide, code: diag.CodeLimit},
		{policy: office(), options: mining.Options{Goal: "speed"}, code: "bad-goal"},
		{policy: office(), options: mining.Options{Keep: []string{"boss"}}, code: "unknown-role"},
		{policy: office(), choice: mining.Choice{Cover: 101}, code: "bad-cover"},
		{policy: office(), choice: mining.Choice{Cover: math.NaN()}, code: "bad-cover"},
		{policy: office(), choice: mining.Choice{Names: map[string]string{"o8: use +8": "o7: use +7"}}, code: "name-taken"},
		{policy: office(), choice: mining.Choice{Names: map[string]string{"o8: use +8": " "}}, code: "bad-name"},
	} {
		result, err := mining.Search(t.Context(), must(rbac.NewEvaluator(c.policy)), c.options)
		if err == nil {
			_, err = result.Propose(t.Context(), c.choice)
		}
		if mistakes := diag.From(err); len(mistakes) != 1 || mistakes[0].Code != c.code {
			t.Errorf("got %v, want %s", err, c.code)
		}
	}
}

func TestProgressRisesAndASearchCanBeCancelledAtAnyPoint(t *testing.T) {
	objects, _ := policytest.Planted{Roles: 30, Users: 200, Objects: 60, RoleSize: 15, RolesEach: 4, Extra: 0.3, Missing: 0.3}.List()
	e := must(rbac.NewEvaluator(policytest.ByUser(objects)))
	for _, stop := range []float64{0, 0.2, 0.4, 0.85, 2} {
		ctx, cancel := context.WithCancel(t.Context())
		var told []float64
		_, err := mining.Search(ctx, e, mining.Options{Goal: mining.FewestRoles, Progress: func(done float64) {
			told = append(told, done)
			if done > stop {
				cancel()
			}
		}})
		cancel()
		if !slices.IsSorted(told) || errors.Is(err, context.Canceled) != (stop < 1) || (told[len(told)-1] == 1) != (stop > 1) {
			t.Errorf("stopped at %v: got %v after %v", stop, err, told)
		}
	}
}

func TestNoNewRoleJoinsKeptRolesThatASessionMayNot(t *testing.T) {
	objects, _ := policytest.Planted{Roles: 20, Users: 150, Objects: 40, RoleSize: 12, RolesEach: 4, Extra: 0.3, Missing: 0.3}.List()
	p := policytest.ByUser(objects)
	keep := []string{"role-0", "role-1"}
	p.Constraints = []rbac.Constraint{{Kind: rbac.Dynamic, Roles: keep, Max: 1}}
	for i := 2; i < len(p.Users); i++ {
		p.Users[i].Roles = append(p.Users[i].Roles, keep...)
	}
	got := propose(search(p, mining.FewestRoles, keep...), 100)
	wantSameAccess(t, p, got.Policy)
	if len(got.Policy.Constraints) != 1 || got.After.Roles > 60 {
		t.Errorf("got %+v, and dropped %v", got.After, got.Dropped)
	}
}

func TestANameCountsAllThatItsRoleHoldsAtEveryCover(t *testing.T) {
	objects, _ := policytest.Planted{Roles: 8, Users: 150, Objects: 30, RoleSize: 4, RolesEach: 3, Extra: 0.1}.List()
	result, tried := search(policytest.ByUser(objects), mining.SmallestSize), 0
	for _, cover := range []float64{40, 70, 90, 100} {
		for _, role := range propose(result, cover).Roles {
			if role.Origin != mining.Found || strings.Contains(role.Name, "(") {
				continue
			}
			told, more := strings.Count(role.Name, ",")+1, 0
			if _, rest, ok := strings.Cut(role.Name, " +"); ok {
				more = must(strconv.Atoi(rest))
			}
			tried++
			if told+more != len(role.Own)+role.Inherited {
				t.Errorf("at %v%%, %q grants %v", cover, role.Name, role.Own)
			}
		}
	}
	if tried < 10 {
		t.Errorf("only %d names were tried", tried)
	}
}
