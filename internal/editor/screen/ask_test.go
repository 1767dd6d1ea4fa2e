package screen_test

import (
	"testing"

	"rolewright/domain/rbac"
	"rolewright/internal/storage/workspace"
	"rolewright/internal/testkit/policytest"
	"rolewright/internal/testkit/testenv"
)

func TestEveryAnswerAboutARoleIsThatOfTheNaiveEvaluator(t *testing.T) {
	for _, policy := range []*rbac.Policy{policytest.Finance(), policytest.Clinic()} {
		p, naive := newProject(t, workspace.Content{Policy: policy}), policytest.Naive{Policy: policy}
		for _, role := range policy.Roles {
			for _, access := range policytest.Accesses(policy) {
				question := rbac.Question{Role: role.Name, Right: access.Right, Object: access.Object}
				answer := p.derived(p.screen("").Asking(question).Encode()).Answer
				if want := naive.Holds(role.Name)[access]; answer.Question != question || answer.Decision.Allowed != want {
					t.Errorf("%+v: got %+v, want %v", question, answer.Decision, want)
				}
			}
		}
	}
}

func TestAnAnswerSaysAsMuchAsTheQuestionAllows(t *testing.T) {
	p := financeProject(t)
	for _, query := range []string{"ask=user&who=anna&may=read", "ask=user&on=budget", "who=anna&may=read&on=budget"} {
		if answer := p.derived(query).Answer; answer != nil {
			t.Errorf("%s is answered with %+v", query, answer)
		}
	}
	everyone := p.derived("ask=user&may=write&on=ledger").Answer
	prints(t, "who can", []any{everyone.Known, everyone.Decision == nil, everyone.Roles, everyone.Users}, "[true true [accountant chief-accountant] [{anna ledger [write]} {boris ledger [write]}]]")
	anna := p.derived("ask=user&who=+anna&may=read&on=budget").Answer
	prints(t, "the path", anna.Decision.Path, "[chief-accountant accountant finance-staff]")
	unknown := p.derived("ask=user&who=anna&may=burn&on=budget").Answer
	prints(t, "an unknown right", []bool{unknown.Known, unknown.Decision.Allowed}, "[false false]")
}

func TestAReviewCountsErrorsAndAssertionsThatHold(t *testing.T) {
	p := financeProject(t)
	review := p.derived("").Review
	prints(t, "as it is", []int{review.Errors, review.Holding, review.ResourceClasses}, "[0 2 5]")

	broken := policytest.Finance()
	broken.Assertions[0].Can = false
	p.save(broken)
	review = p.derived("").Review
	prints(t, "with a false assertion", []int{review.Errors, review.Holding}, "[1 1]")
}

func TestALargePolicyIsReviewedOnlyOnRequest(t *testing.T) {
	p := newProject(t, workspace.Content{Policy: policytest.Workload(100, 2000)})
	if p.derived("").Review != nil {
		t.Error("the first screen waited for the review")
	}
	review, err := p.screen("").Review(t.Context())
	noError(t, err)
	if review == nil || p.derived("").Review != review {
		t.Error("the finished review is not shown")
	}
}

func TestAPolicyWhoseModelIsTooLargeIsStillReviewed(t *testing.T) {
	testenv.Slow(t)
	review, err := newProject(t, workspace.Content{Policy: policytest.Overfilled()}).screen("").Review(t.Context())
	noError(t, err)
	if review.Unverified == nil || len(review.Findings) == 0 {
		t.Errorf("got %v, with %d findings", review.Unverified, len(review.Findings))
	}
}

func TestAFindingLeadsToItsPlace(t *testing.T) {
	s := financeProject(t).screen("view=history&user=gleb")
	for want, path := range map[string][]string{
		"role=auditor&view=roles":                             {"roles", "auditor", "grants"},
		"link=auditor&link=employee&view=roles":               {"roles", "auditor", "inherits", "employee"},
		"user=anna&view=users":                                {"users", "anna"},
		"object=budget&view=permissions":                      {"objects", "budget"},
		"permission=keep-books&view=permissions":              {"permissions", "keep-books"},
		"ask=role&may=write&on=ledger&view=roles&who=auditor": {"assertions", "1"},
		"role=accountant&role=auditor&view=users":             {"constraints", "0"},
		"user=gleb&view=history":                              nil,
	} {
		prints(t, "place", s.PlaceOf(rbac.Finding{Path: path, Roles: []string{"accountant", "auditor"}}).Encode(), want)
	}
}
