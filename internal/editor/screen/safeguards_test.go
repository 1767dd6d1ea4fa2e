package screen_test

import (
	"testing"

	"rolewright/domain/rbac"
	"rolewright/internal/editor/screen"
	"rolewright/internal/testkit/policytest"
)

func TestLostRulesThatAreNotShownAreCounted(t *testing.T) {
	before := &rbac.Policy{}
	for _, object := range []string{"a", "b", "c", "d", "e", "f"} {
		before.Assertions = append(before.Assertions, rbac.Assertion{Question: rbac.Question{Role: "clerk", Right: "read", Object: object}})
	}
	if lost := screen.SafeguardsLost(before, &rbac.Policy{}); len(lost) != 5 || lost[4].String() != "and 2 more" {
		t.Errorf("the lost rules are %v", lost)
	}
}

func TestARuleThatFollowsAMergeIsNotLost(t *testing.T) {
	before, _ := rbac.NewEvaluator(policytest.Finance())
	merge := rbac.Edit{Op: rbac.OpMerge, Name: "accountant", Roles: []string{"chief-accountant"}, To: "books"}
	after, err := before.Apply(merge)
	if err != nil {
		t.Fatal(err)
	}
	if c, err := screen.ConsequencesOf(before, after, []rbac.Edit{merge}); err != nil || c.NeedsConsent() || after.Policy().Constraints[0].Roles[0] != "books" {
		t.Errorf("%+v, %v", c, err)
	}
}
