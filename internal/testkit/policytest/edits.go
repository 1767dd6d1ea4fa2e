package policytest

import (
	"slices"
	"strconv"

	"pgregory.net/rapid"

	"rolewright/domain/rbac"
)

// DrawEdits draws one change of a few edits, of any kind, that mostly name things that p has. It may well be refused.
// Most keep every name, since those are the ones whose results are worked out from the revision before.
func DrawEdits(t *rapid.T, p *rbac.Policy) []rbac.Edit {
	edits := []rbac.Edit{drawEdit(t, p)}
	for len(edits) < 4 && chance(t, 4) {
		edits = append(edits, drawEdit(t, p))
	}
	return edits
}

func drawEdit(t *rapid.T, p *rbac.Policy) rbac.Edit {
	name := func(part rbac.Part) string { return oneOf(t, slices.Collect(p.Names(part)), "new") }
	part := evenly(t, rbac.PartRole, rbac.PartObject, rbac.PartRight, rbac.PartPermission, rbac.PartUser, rbac.PartGroup)
	role, other, user, group, object := name(rbac.PartRole), name(rbac.PartRole), name(rbac.PartUser), name(rbac.PartGroup), name(rbac.PartObject)
	right, fresh := evenly(t, name(rbac.PartRight), name(rbac.PartRight), "read", rbac.Call), evenly(t, "u", "new*", "new"+strconv.Itoa(len(p.Roles)), "X1")
	limit := rbac.Constraint{Kind: evenly(t, rbac.Dynamic, rbac.Dynamic, rbac.Static), Roles: []string{role, other}, Max: 1}
	keeping := []rbac.Edit{
		{Op: rbac.OpGrant, Name: role, Object: object, Right: right},
		{Op: rbac.OpGrant, Part: rbac.PartPermission, Name: name(rbac.PartPermission), Object: object, Right: right},
		{Op: rbac.OpAssign, Name: user, To: role},
		{Op: rbac.OpAssign, Name: group, To: role},
		{Op: rbac.OpInherit, Name: role, To: other},
		{Op: rbac.OpInclude, Name: role, To: name(rbac.PartPermission)},
		{Op: rbac.OpJoin, Name: user, To: group},
		{Op: rbac.OpJoin, Name: name(rbac.PartGroup), To: group},
		{Op: rbac.OpCopyRow, Name: role, To: other},
		{Op: rbac.OpConstraint, Constraint: new(evenly(t, limit, oneOf(t, p.Constraints, limit)))},
		{Op: rbac.OpSession, Roles: evenly(t, limit.Roles, oneOf(t, p.Sessions, limit.Roles))},
		{Op: rbac.OpSetObject, Name: object, To: evenly(t, "", "table"), Active: chance(t, 2)},
		evenly(t,
			rbac.Edit{Op: rbac.OpDescribe, Part: part, Name: name(part), To: other},
			rbac.Edit{Op: rbac.OpMove, Name: role, At: &rbac.Point{X: len(other)}},
			rbac.Edit{Op: rbac.OpClearLayout},
			rbac.Edit{Op: rbac.OpSetName, To: role},
			rbac.Edit{Op: rbac.OpSetDescription, To: role},
			rbac.Edit{Op: rbac.OpForget, To: role},
			rbac.Edit{Op: rbac.OpAssertion, Assertion: &rbac.Assertion{Question: rbac.Question{User: user, Right: right, Object: object}}},
			rbac.Edit{Op: rbac.OpRequirement, Requirement: &rbac.Requirement{Kind: rbac.Only, Access: rbac.Access{Object: object, Right: right}, Roles: []string{role}}},
		),
	}
	others := []rbac.Edit{
		{Op: rbac.OpAdd, Part: part, Name: fresh},
		{Op: rbac.OpRename, Part: part, Name: name(part), To: fresh},
		{Op: rbac.OpRemove, Part: part, Name: name(part)},
		{Op: rbac.OpSetExternal, Name: group},
		{Op: rbac.OpSetWildcards, Part: part, To: evenly(t, "exact", "star", "keyMatch")},
		{Op: rbac.OpSetHierarchy, To: string(evenly(t, rbac.Hierarchies()...))},
		{Op: rbac.OpDuplicate, Name: role, To: fresh},
		{Op: rbac.OpMerge, Name: role, Roles: []string{other}},
		{Op: rbac.OpExtract, Name: fresh, Roles: []string{role, other}},
	}
	edit := evenly(t, evenly(t, keeping, keeping, keeping, others)...)
	edit.On = evenly(t, true, true, false)
	return edit
}

// evenly does not favour the first choices, as rapid's own draws do.
func evenly[T any](t *rapid.T, choices ...T) T {
	drawn := rapid.Uint32().Draw(t, "choice")
	return choices[int(drawn*2654435761>>16)%len(choices)]
}

func oneOf[T any](t *rapid.T, list []T, otherwise T) T {
	if len(list) == 0 {
		return otherwise
	}
	return evenly(t, list...)
}
