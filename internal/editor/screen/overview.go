package screen

import (
	"context"
	"slices"

	"rolewright/domain/rbac"
	"rolewright/internal/render/report"
	"rolewright/internal/storage/workspace"
)

// Overview is what matters most about a policy.
type Overview struct {
	Powers
	// Findings has those of each kind together, errors first.
	Findings [][]rbac.Finding
}

// findings are apart from the review, so that the overview need not wait for the verifier.
var findings = workspace.NewMemo(func(_ context.Context, s *workspace.Snapshot) ([]rbac.Finding, error) {
	return s.Evaluator.FindingsUpTo(report.MostBreaches), nil
}).Weighed(func(found []rbac.Finding) int { return bytesOfFinding * len(found) })

// bytesOfFinding is for one with its sentence and its fix, and its copy in the overview.
const bytesOfFinding = 800

var overviews = workspace.NewMemo(func(ctx context.Context, s *workspace.Snapshot) (*Overview, error) {
	all, err := findings.Get(ctx, s)
	if err != nil {
		return nil, err
	}
	o := &Overview{Powers: rankPowers(s.Evaluator)}
	for _, finding := range all {
		kind := slices.IndexFunc(o.Findings, func(others []rbac.Finding) bool { return others[0].Code == finding.Code })
		if kind < 0 {
			kind, o.Findings = len(o.Findings), append(o.Findings, nil)
		}
		o.Findings[kind] = append(o.Findings[kind], finding)
	}
	return o, nil
})

// Overview ranks the roles and the users, and sorts the findings.
func (s *Screen) Overview(ctx context.Context) (*Overview, error) {
	return overviews.Get(ctx, s.Snapshot)
}
