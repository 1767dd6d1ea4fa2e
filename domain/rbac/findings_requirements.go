package rbac

import (
	"slices"

	"rolewright/domain/diag"
)

// violationsNamed keeps one requirement from burying all other findings.
const violationsNamed = 20

func (e *Evaluator) failedRequirements() (findings []Finding) {
	for i, r := range e.policy.Requirements {
		fail := func(cause diag.Text, roles []string) {
			findings = append(findings, Finding{
				Severity: Error, Code: "failed-assertion", Path: itemPath("requirements", i), Roles: roles,
				Text: diag.Textf("the assertion that %s fails: %s", r.Text(), cause),
			})
		}
		first, count := e.Violations(r, violationsNamed)
		for _, v := range first {
			var roles []string
			for _, route := range v.Routes {
				roles = united(roles, route.Roles)
			}
			fail(v.Text(), roles)
		}
		if count > len(first) {
			fail(diag.Textf("others who break it: %d", count-len(first)), nil)
		}
	}
	return findings
}

// rolesWithBoth finds the roles that nobody has yet, and that alone would break a NeverBoth.
func (e *Evaluator) rolesWithBoth() (findings []Finding) {
	if !slices.ContainsFunc(e.policy.Requirements, func(r Requirement) bool { return r.Kind == NeverBoth }) {
		return nil
	}
	var assigned []int32
	for _, memberships := range e.everyone() {
		assigned = append(assigned, e.rolesOf(memberships)...)
	}
	inUse := e.marked(e.closure(assigned...))
	for i, r := range e.policy.Requirements {
		if r.Kind != NeverBoth {
			continue
		}
		var roles []string
		this, that := e.reachOf(r.Access), e.reachOf(r.Other)
		for id, role := range e.policy.Roles {
			if this.usable[id] && that.usable[id] && !inUse[id] {
				roles = append(roles, role.Name)
			}
		}
		if len(roles) > 0 {
			findings = append(findings, Finding{
				Severity: Warning, Code: "role-with-both", Path: itemPath("requirements", i), Roles: roles,
				Text: diag.Textf("%s, but each of these roles would give both to whoever got it: %s", r.Text(), diag.Names(roles)),
			})
		}
	}
	return findings
}
