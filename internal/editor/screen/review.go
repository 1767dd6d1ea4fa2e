package screen

import (
	"context"
	"slices"
	"strconv"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/domain/verify"
	"rolewright/internal/storage/workspace"
)

// quickText is the size of a policy up to which an edit waits for its review.
const quickText = 32 << 10

// Review is what the checks say of one revision of a policy.
type Review struct {
	Findings []rbac.Finding
	Verdict  verify.Verdict
	// Unverified says why the verifier did not run, if it did not.
	Unverified *diag.Diagnostic
	Errors     int
	// Assertions counts those of all kinds, and Holding the ones among them that hold.
	Assertions, Holding int
	ResourceClasses     int
}

var review = workspace.NewMemo(func(ctx context.Context, s *workspace.Snapshot) (*Review, error) {
	if err := s.EnterLong(ctx); err != nil {
		return nil, err
	}
	found, err := findings.Get(ctx, s)
	if err != nil {
		return nil, err
	}
	r := &Review{Findings: found}
	for _, finding := range r.Findings {
		if finding.Severity == rbac.Error {
			r.Errors++
		}
	}
	for _, outcome := range s.Evaluator.Outcomes() {
		r.Assertions++
		if outcome.Holds {
			r.Holding++
		}
	}
	d, err := derivations[false].Get(ctx, s)
	if err == nil {
		r.ResourceClasses, err = len(d.ResourceClasses()), d.CheckSize()
	}
	if err == nil {
		d, err = wholeDerivation(ctx, s, false)
	}
	if tooLarge := diag.From(err); tooLarge != nil {
		r.Unverified = tooLarge[0]
		return r, nil
	} else if err != nil {
		return nil, err
	}
	r.Verdict, err = verify.Model(ctx, s.Evaluator, d.Model())
	return r, err
})

// Review checks the policy and verifies its model.
func (s *Screen) Review(ctx context.Context) (*Review, error) { return review.Get(ctx, s.Snapshot) }

// QuickReview is Review, or nil where that would hold up an edit.
func (s *Screen) QuickReview(ctx context.Context) (*Review, error) {
	if (s.Size() > quickText || s.Heavy()) && !review.Known(s.Snapshot) {
		return nil, nil
	}
	return s.Review(ctx)
}

// PlaceOf returns the query that shows where a finding is.
func (s *Screen) PlaceOf(f rbac.Finding) Query {
	if len(f.Path) < 2 {
		return s.Query
	}
	switch name := f.Path[1]; f.Path[0] {
	case "roles":
		q := s.Query.InView("roles").Select("role", name)
		if len(f.Path) == 4 && f.Path[2] == "inherits" {
			q = q.With("role", "")
			q["link"] = []string{name, f.Path[3]}
		}
		return q
	case "omitted":
		return s.Query.InView("overview")
	case "users", "groups":
		return s.Query.InView("users").Select("user", name)
	case "objects":
		return s.Query.InView("permissions").Select("object", name)
	case "permissions":
		return s.Query.InView("permissions").Select("permission", name)
	case "assertions":
		if i, err := strconv.Atoi(name); err == nil && i < len(s.Policy.Assertions) {
			return s.Asking(s.Policy.Assertions[i].Question)
		}
	case "requirements":
		if i, err := strconv.Atoi(name); err == nil && i < len(s.Policy.Requirements) && s.Policy.Requirements[i].Kind == rbac.Only {
			return s.Asking(rbac.Question{Right: s.Policy.Requirements[i].Right, Object: s.Policy.Requirements[i].Object})
		}
	}
	q := s.Query.InView("users").Select("role", "")
	q["role"] = slices.Clone(f.Roles)
	return q
}
