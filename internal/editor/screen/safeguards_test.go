package screen_test

import (
	"testing"

	"rolewright/domain/rbac"
	"rolewright/internal/editor/screen"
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
