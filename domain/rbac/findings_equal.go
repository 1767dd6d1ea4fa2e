package rbac

import (
	"slices"

	"rolewright/domain/diag"
)

// meaningSince gives the digest of what is held, in the fewest grants, from the digest of what was held at a mark.
func (s *survey) meaningSince(m surveyMark, sum digest) digest {
	added := s.trail[m.pairs:]
	// A new wildcard may make any earlier grant needless.
	if s.policy.Wildcards.CoverAccess() && slices.ContainsFunc(added, s.isWide) {
		held := make([]pair, len(s.trail))
		for i, id := range s.trail {
			held[i] = s.pairs[id]
		}
		sum = digest{}
		for _, p := range s.widest(sortedPairs(held)) {
			sum.add(s.digestOf(p))
		}
		return sum
	}
	for _, id := range added {
		if !s.isGiven(id, func(wider int32) bool { return wider != id && s.held[wider] }) {
			sum.add(s.digestOf(s.pairs[id]))
		}
	}
	return sum
}

func (s *survey) isWide(id int32) bool {
	n, p := s.inclusion(), s.pairs[id]
	return len(n.objects.narrower[p.object()]) > 1 || len(n.rights.narrower[p.right()]) > 1
}

// equalRoles groups the roles that hold the same.
func (e *Evaluator) equalRoles(sums []digest) []Finding {
	bySum := make(map[digest][]int32, len(sums))
	for role, sum := range sums {
		bySum[sum] = append(bySum[sum], int32(role))
	}
	var findings []Finding
	for role, sum := range sums {
		if group := bySum[sum]; len(group) > 1 && group[0] == int32(role) && sum != (digest{}) {
			names := e.roleNames(group)
			findings = append(findings, Finding{
				Severity: Warning, Code: "equal-roles", Path: []string{"roles", names[1]}, Roles: names,
				Text: diag.Textf("these roles have equal permissions: %s", diag.Names(names)),
			})
		}
	}
	return findings
}
