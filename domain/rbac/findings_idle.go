package rbac

import (
	"slices"

	"rolewright/domain/diag"
)

// idleParts finds empty groups, unused roles and unreachable objects. Until a policy has
// users, every role counts as used.
func (e *Evaluator) idleParts() []Finding {
	findings, assigned := e.emptyGroups()
	used := make([]bool, len(e.policy.Roles))
	for _, role := range e.closure(assigned...) {
		used[role] = true
	}
	reached, included := make([]bool, len(e.policy.Objects)), make([]bool, len(e.permissions))
	reach := func(pairs []pair) {
		for _, p := range pairs {
			reached[p.object()] = true
		}
	}
	for id, role := range e.policy.Roles {
		if !used[id] && len(assigned)+len(e.policy.Users) > 0 {
			findings = append(findings, Finding{
				Severity: Warning, Code: "unused-role", Path: []string{"roles", role.Name}, Roles: []string{role.Name},
				Text: diag.Textf("no user has the role “%s”, directly or by inheritance", role.Name),
			})
		} else if !e.barred[id] {
			reach(e.direct[id])
			for _, permission := range e.named[id] {
				if !included[permission] {
					included[permission] = true
					reach(e.permissions[permission])
				}
			}
		}
	}
	for id, object := range e.policy.Objects {
		if !reached[id] && (e.objectIndex == nil || !slices.ContainsFunc(e.coverage().objects.wider[id], func(wider int32) bool { return reached[wider] })) {
			findings = append(findings, Finding{
				Severity: Warning, Code: "unreachable-object", Path: []string{"objects", object.Name},
				Text: diag.Textf("nobody can do anything with the object “%s”", object.Name),
			})
		}
	}
	return findings
}

// emptyGroups also returns the roles that someone is assigned, some more than once.
func (e *Evaluator) emptyGroups() (findings []Finding, assigned []int32) {
	users := len(e.policy.Users)
	for user := range int32(users) {
		assigned = append(assigned, e.assigned.at(user)...)
	}
	filled := map[int32]bool{}
	for id := range e.subjectIDs() {
		if len(e.policy.Groups) == 0 {
			break
		}
		for _, m := range e.memberships(e.subjectName(id)) {
			if int(m.subject) >= users {
				filled[m.subject] = true
			}
		}
	}
	for i, group := range e.policy.Groups {
		if filled[int32(users+i)] {
			assigned = append(assigned, e.assigned.at(int32(users+i))...)
		} else if users > 0 {
			findings = append(findings, Finding{
				Severity: Warning, Code: "empty-group", Path: []string{"groups", group.Name},
				Text: diag.Textf("no user is in the group “%s”", group.Name),
			})
		}
	}
	return findings, assigned
}
