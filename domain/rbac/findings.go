package rbac

import (
	"math"
	"slices"

	"rolewright/domain/diag"
)

// Severity says how grave a finding is.
type Severity string

// An Error is a breach of a rule that the policy states; a Warning is advice.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
)

// Finding is something wrong or odd in a valid policy.
type Finding struct {
	Severity Severity `json:"severity"`
	// Code names the kind of finding for programs, such as "redundant-link".
	Code string    `json:"code"`
	Text diag.Text `json:"text"`
	// Path is the place by the keys of the policy file, as in diag.Diagnostic.
	Path []string `json:"path"`
	// Roles are the roles concerned, to be marked in a diagram.
	Roles []string `json:"roles,omitempty"`
	Fix   *Fix     `json:"fix,omitempty"`
}

// Fix is a list of edits that removes a finding and changes nobody's access.
type Fix struct {
	Label diag.Text `json:"label"`
	Edits []Edit    `json:"edits"`
}

// Findings reviews the policy. Errors come before warnings, and equal policies give equal lists.
func (e *Evaluator) Findings() []Finding { return e.FindingsUpTo(math.MaxInt) }

// FindingsUpTo is Findings for a caller that must bound its memory. Every user can break every constraint,
// so it lists only so many breaches of each kind of constraint, and then one finding that says so.
func (e *Evaluator) FindingsUpTo(breaches int) []Finding {
	return slices.Concat(
		e.hierarchyBreaches(), e.staticBreaches(breaches), e.sessionBreaches(breaches), e.failedAssertions(), e.failedRequirements(),
		e.omissions(), e.partialAssertions(), e.rolesWithBoth(), e.unusableRoles(), e.redundancies(), e.idleParts(),
	)
}

func furtherBreaches(code string, listed int) Finding {
	return Finding{Severity: Error, Code: code, Path: []string{"constraints"}, Text: diag.Textf("there are more such breaches than the %d that are listed", listed)}
}

func (e *Evaluator) staticBreaches(most int) []Finding {
	if len(e.limited) == 0 {
		return nil
	}
	limited := make([]bool, len(e.policy.Roles))
	for _, role := range e.limitedRoles(Static) {
		limited[role] = true
	}
	var findings []Finding
	for id := range e.subjectIDs() {
		assigned := e.assignedToID(id)
		if !slices.ContainsFunc(assigned, func(role int32) bool { return limited[role] }) {
			continue
		}
		user, key := e.subjectName(id), "users"
		if int(id) >= len(e.policy.Users) {
			key = "groups"
		}
		for _, b := range e.breaches(Static, e.closure(assigned...)) {
			if len(findings) == most {
				return append(findings, furtherBreaches("static-constraint", most))
			}
			findings = append(findings, Finding{
				Severity: Error, Code: "static-constraint", Path: []string{key, user, "roles"}, Roles: e.roleNames(b.roles),
				Text: diag.Textf("the user “%s” has %s, but %s", user, e.routes(assigned, b), e.policy.Constraints[b.constraint].Text()),
			})
		}
	}
	return findings
}

func (e *Evaluator) sessionBreaches(most int) []Finding {
	var findings []Finding
	for i, session := range e.policy.Sessions {
		roles := e.roleIDs(session)
		for _, b := range e.breaches(Dynamic, e.closure(roles...)) {
			if len(findings) == most {
				return append(findings, furtherBreaches("dynamic-constraint", most))
			}
			findings = append(findings, Finding{
				Severity: Error, Code: "dynamic-constraint", Path: itemPath("sessions", i), Roles: e.roleNames(b.roles),
				Text: diag.Textf("the session set {%s} uses %s, but %s", diag.Names(session), e.routes(roles, b), e.policy.Constraints[b.constraint].Text()),
				Fix:  &Fix{diag.Textf("Remove the session set"), []Edit{{Op: OpSession, Roles: session}}},
			})
		}
	}
	return findings
}

func (e *Evaluator) failedAssertions() []Finding {
	var findings []Finding
	for i, a := range e.policy.Assertions {
		decision := e.Decide(a.Question)
		if decision.Allowed == a.Can {
			continue
		}
		roles := decision.Path
		if roles == nil && a.Role != "" {
			roles = []string{a.Role}
		}
		findings = append(findings, Finding{
			Severity: Error, Code: "failed-assertion", Path: itemPath("assertions", i), Roles: roles,
			Text: diag.Textf("the assertion that %s fails: %s", a.Text(), decision.Text),
		})
	}
	return findings
}

// partialAssertions finds a "cannot" that holds for the whole object, and not for each part of it.
func (e *Evaluator) partialAssertions() []Finding {
	var findings []Finding
	for i, a := range e.policy.Assertions {
		if a.Can || e.Allows(a.Question) {
			continue
		}
		if parts := e.Partly(a.Question); len(parts) > 0 {
			findings = append(findings, Finding{
				Severity: Warning, Code: "partial-assertion", Path: itemPath("assertions", i),
				Text: diag.Textf("the assertion that %s holds, but not for these parts of the object: %s", a.Text(), diag.Names(parts)),
			})
		}
	}
	return findings
}

func (e *Evaluator) omissions() []Finding {
	var findings []Finding
	for i, omitted := range e.policy.Omitted {
		findings = append(findings, Finding{
			Severity: Warning, Code: "incomplete", Path: itemPath("omitted", i),
			Text: diag.Textf("answers may be incomplete, since the import left something out: %s", omitted),
			Fix:  &Fix{diag.Textf("Forget this note"), []Edit{{Op: OpForget, To: omitted}}},
		})
	}
	return findings
}

// unusableRoles finds the roles that break a constraint all by themselves.
func (e *Evaluator) unusableRoles() []Finding {
	candidates := slices.Concat(e.limitedRoles(Dynamic), e.limitedRoles(Static))
	slices.Sort(candidates)
	var findings []Finding
	for _, role := range slices.Compact(candidates) {
		closure := e.closure(role)
		broken := append(e.breaches(Dynamic, closure), e.breaches(Static, closure)...)
		if len(broken) == 0 {
			continue
		}
		name, b := e.roleName(role), broken[0]
		routes, constraint := e.routes([]int32{role}, b), e.policy.Constraints[b.constraint]
		text := diag.Textf("no session can use “%s”: it brings %s, but %s", name, routes, constraint.Text())
		if constraint.Kind == Static {
			text = diag.Textf("no user may be given “%s”: it brings %s, but %s", name, routes, constraint.Text())
		}
		findings = append(findings, Finding{
			Severity: Warning, Code: "unusable-role", Text: text, Path: []string{"roles", name},
			Roles: append([]string{name}, setName(e.roleNames(b.roles), name, false)...),
		})
	}
	return findings
}
