package rbac

import (
	"slices"

	"rolewright/domain/diag"
)

// isGiven reports whether a grant passes a test, or else one that gives all that it does.
func (s *survey) isGiven(id int32, test func(id int32) bool) bool {
	if !s.policy.Wildcards.CoverAccess() {
		return test(id)
	}
	for p := range s.inclusion().wider(s.pairs[id]) {
		if wider, granted := s.ids[p]; granted && test(wider) {
			return true
		}
	}
	return false
}

// redundancies finds needless links, named permissions and grants, and roles with equal permissions.
func (e *Evaluator) redundancies() []Finding {
	s := e.newSurvey()
	findings, sums := make([][]Finding, len(e.policy.Roles)), make([]digest, len(e.policy.Roles))
	kin := s.kinByLargestParent()
	var visit func(parent int32, inherited digest)
	visit = func(parent int32, inherited digest) {
		for _, roles := range kin[parent] {
			start := s.mark()
			s.inherit(s.parents[roles[0]]...)
			needless := s.holdPermissions(roles[0])
			s.include(roles[0], 1)
			shared := s.meaningSince(start, inherited)
			for _, role := range roles {
				findings[role] = slices.Concat(s.redundantLinks(role), s.redundantPermissions(role, needless), s.redundantGrants(role))
				own := s.mark()
				s.inherit(role)
				sums[role] = s.meaningSince(own, shared)
				visit(role, sums[role])
				s.backTo(own)
			}
			s.include(roles[0], -1)
			s.backTo(start)
		}
	}
	visit(noRole, digest{})
	return append(slices.Concat(findings...), e.equalRoles(sums)...)
}

func (s *survey) redundantLinks(role int32) []Finding {
	var findings []Finding
	var cameFrom map[int32]int32
	for _, parent := range s.parents[role] {
		if s.indirect[parent] == 0 {
			continue
		}
		if cameFrom == nil {
			cameFrom = s.detours(role)
		}
		route := []int32{parent}
		for at, more := cameFrom[parent]; more; at, more = cameFrom[at] {
			route = append(route, at)
		}
		route = append(route, role)
		slices.Reverse(route)
		name, parentName := s.roleName(role), s.roleName(parent)
		findings = append(findings, Finding{
			Severity: Warning, Code: "redundant-link", Path: []string{"roles", name, "inherits", parentName}, Roles: []string{name, parentName},
			Text: diag.Textf("the link from “%s” to “%s” is redundant: there is also the path %s", name, parentName, chain(s.roleNames(route))),
			Fix:  &Fix{diag.Textf("Remove the link"), []Edit{{Op: OpInherit, Name: name, To: parentName}}},
		})
	}
	return findings
}

// detours maps each ancestor to the role before it on a path that starts with a link that is needed.
func (s *survey) detours(role int32) map[int32]int32 {
	needed := slices.DeleteFunc(slices.Clone(s.parents[role]), func(parent int32) bool { return s.indirect[parent] > 0 })
	cameFrom := map[int32]int32{}
	for _, ancestor := range s.closure(needed...) {
		for _, parent := range s.parents[ancestor] {
			if _, seen := cameFrom[parent]; !seen {
				cameFrom[parent] = ancestor
			}
		}
	}
	return cameFrom
}

// holdPermissions marks the role's named permissions and returns those that add nothing.
// Of two that cover each other it returns one, so all the fixes can be applied together.
func (s *survey) holdPermissions(role int32) (needless []int32) {
	count := func(permission, by int32) {
		for _, id := range s.permissionIDs[permission] {
			s.givers[id] += by
		}
	}
	for _, permission := range s.named[role] {
		count(permission, 1)
	}
	for _, permission := range s.named[role] {
		pairs := s.permissionIDs[permission]
		count(permission, -1)
		needed := slices.ContainsFunc(pairs, func(id int32) bool {
			return !s.isGiven(id, func(wider int32) bool { return s.held[wider] || s.givers[wider] > 0 })
		})
		if needed || len(pairs) == 0 {
			s.hold(pairs)
		} else {
			needless = append(needless, permission)
		}
	}
	return needless
}

func (s *survey) redundantPermissions(role int32, needless []int32) (findings []Finding) {
	for _, permission := range needless {
		name, permissionName := s.roleName(role), s.policy.Permissions[permission].Name
		findings = append(findings, Finding{
			Severity: Warning, Code: "redundant-permission", Path: []string{"roles", name, "permissions", permissionName}, Roles: []string{name},
			Text: diag.Textf("the named permission “%s” is redundant in “%s”: the role gets all of it another way", permissionName, name),
			Fix:  &Fix{diag.Textf("Take the permission from the role"), []Edit{{Op: OpInclude, Name: name, To: permissionName}}},
		})
	}
	return findings
}

func (s *survey) redundantGrants(role int32) []Finding {
	var redundant []pair
	for i, id := range s.ownIDs[role] {
		p := s.direct[role][i]
		needless := s.isGiven(id, func(wider int32) bool { return s.held[wider] })
		if !needless && s.policy.Wildcards.CoverAccess() {
			_, needless = s.widerAmong(s.direct[role], p)
		}
		if needless {
			redundant = append(redundant, p)
		}
	}
	if len(redundant) == 0 {
		return nil
	}
	name := s.roleName(role)
	edits := make([]Edit, len(redundant))
	for i, access := range s.accesses(redundant) {
		edits[i] = Edit{Op: OpGrant, Part: PartRole, Name: name, Object: access.Object, Right: access.Right}
	}
	sources := s.otherSources(role, redundant)
	text := diag.Textf("“%s” is granted what it already gets from %s: %s", name, diag.Names(sources), s.listPairs(redundant))
	if slices.Equal(sources, []string{name}) && s.policy.Wildcards.CoverAccess() {
		text = diag.Textf("“%s” is granted what its own wildcards already cover: %s", name, s.listPairs(redundant))
	}
	return []Finding{{
		Severity: Warning, Code: "redundant-grant", Path: []string{"roles", name, "grants", edits[0].Object, edits[0].Right}, Roles: []string{name},
		Text: text, Fix: &Fix{diag.Textf("Remove the redundant grants"), edits},
	}}
}

// otherSources names the role's named permissions and nearest ancestors that give it the pairs.
func (e *Evaluator) otherSources(role int32, pairs []pair) []string {
	left := slices.Clone(pairs)
	var names []string
	take := func(name string, owns func(pair) bool) {
		gives := owns
		if e.policy.Wildcards.CoverAccess() {
			gives = func(p pair) bool { return slices.ContainsFunc(slices.Collect(e.inclusion().wider(p)), owns) }
		}
		before := len(left)
		left = slices.DeleteFunc(left, gives)
		if len(left) < before {
			names = append(names, name)
		}
	}
	for _, id := range e.named[role] {
		take(e.policy.Permissions[id].Name, func(p pair) bool { return has(e.permissions[id], p) })
	}
	for _, ancestor := range e.closure(role)[1:] {
		take(e.roleName(ancestor), func(p pair) bool { return e.ownsAny(ancestor, p) })
	}
	// What is left, a wildcard of the role itself gives.
	take(e.roleName(role), func(pair) bool { return true })
	return names
}
