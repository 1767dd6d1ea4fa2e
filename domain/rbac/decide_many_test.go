package rbac_test

import (
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"rolewright/domain/rbac"
	"rolewright/internal/testkit/policytest"
)

func TestManyQuestionsGetTheAnswersThatEachWould(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := *policytest.GenerateWide().Draw(t, "policy")
		small := p
		// Empty roles change no answer, and make a user's roles too many to ask one by one.
		p.Roles, p.Users = slices.Clone(p.Roles), slices.Clone(p.Users)
		for i := range 40 {
			name := fmt.Sprint("padding ", i)
			p.Roles = append(p.Roles, rbac.Role{Name: name})
			for user := 0; user < len(p.Users); user += 2 {
				p.Users[user].Roles = append(slices.Clip(p.Users[user].Roles), name)
			}
		}
		e, err := rbac.NewEvaluator(&p)
		if err != nil {
			t.Fatal(err)
		}
		var inquiries []rbac.Inquiry
		groups := slices.Collect(p.Names(rbac.PartGroup))
		for i, q := range policytest.Questions(&small) {
			inquiries = append(inquiries, rbac.Inquiry{Question: q, Groups: groups[min(i%5, len(groups)):min(i%5+1, len(groups))]})
		}
		naive := policytest.Naive{Policy: &small}
		for i, got := range e.AllowsEach(inquiries) {
			if q := inquiries[i]; got != e.Allows(q.Question, q.Groups...) || i%31 == 0 && got != naive.Can(q.Question, q.Groups...) {
				t.Fatalf("%+v: got %v", q, got)
			}
		}
	})
}
