package rbac

import (
	"slices"

	"rolewright/domain/wildcard"
)

// Renames finds what one policy has under another name than the other: in the same place of its list, and with
// nothing else about it changed. A new name that wildcards treat differently is no rename.
//
// A renamed user, group, object or right looks the same as another one that takes over its access,
// so it counts only if it is among the edits that are known to have been made.
func Renames(old, new *Evaluator, known ...Edit) []Edit {
	return replacements(old, new, func(e Edit) bool {
		return !inAccess(e.Part) || slices.ContainsFunc(known, func(k Edit) bool { return k.Op == OpRename && k.Part == e.Part && CleanName(k.Name) == e.Name })
	})
}

// inAccess reports whether the names of a part say who may do what. Those of roles and permissions only lead from one to the other.
func inAccess(part Part) bool { return part != PartRole && part != PartPermission }

// replacements finds the names that stand where others stood, with the same links and grants, among those that are wanted.
func replacements(old, new *Evaluator, wanted func(Edit) bool) []Edit {
	var found []Edit
	for _, part := range []Part{PartRole, PartUser, PartGroup, PartObject, PartPermission, PartRight} {
		found = append(found, replacedNames(old, new, part)...)
	}
	found = slices.DeleteFunc(found, func(e Edit) bool { return !wanted(e) || !old.coversAlike(e) })
	// Each rename is a pass over the policy, and nobody makes this many at once.
	const most = 100
	if len(found) == 0 || len(found) > most {
		return nil
	}
	renamed, err := old.Renamed(found)
	if err != nil {
		return nil
	}
	differing := namesInDifferences(renamed, new)
	return slices.DeleteFunc(found, func(e Edit) bool { return differing[partName{e.Part, e.To}] })
}

// Renamed returns the evaluator of the policy after some renames.
func (e *Evaluator) Renamed(renames []Edit) (*Evaluator, error) {
	if len(renames) == 0 {
		return e, nil
	}
	p, err := Apply(e.policy, renames...)
	if err != nil {
		return nil, err
	}
	return NewEvaluator(p)
}

// namesIn gives a part's names by place, and a test for a name in its name space.
func (e *Evaluator) namesIn(part Part) (count int, at func(int) string, taken func(string) bool) {
	in := func(find func(string) (int32, bool)) func(string) bool {
		return func(name string) bool {
			_, ok := find(name)
			return ok
		}
	}
	switch p := e.policy; part {
	case PartRole:
		return len(p.Roles), func(i int) string { return p.Roles[i].Name }, in(finder(e.roleID))
	case PartUser:
		return len(p.Users), func(i int) string { return p.Users[i].Name }, in(e.subjectID.Find)
	case PartGroup:
		return len(p.Groups), func(i int) string { return p.Groups[i].Name }, in(e.subjectID.Find)
	case PartObject:
		return len(p.Objects), func(i int) string { return p.Objects[i].Name }, in(finder(e.objectID))
	case PartPermission:
		return len(p.Permissions), func(i int) string { return p.Permissions[i].Name }, in(finder(e.permissionID))
	}
	return len(e.rights), func(i int) string { return e.rights[i] }, in(finder(e.rightID))
}

// replacedNames pairs each name that is gone with a new one in its place.
func replacedNames(old, new *Evaluator, part Part) (renames []Edit) {
	oldCount, oldAt, had := old.namesIn(part)
	newCount, newAt, have := new.namesIn(part)
	for i, j := 0, 0; i < oldCount && j < newCount; i, j = i+1, j+1 {
		name, to := oldAt(i), newAt(j)
		if name == to {
			continue
		}
		switch gone, fresh := !have(name), !had(to); {
		case gone && fresh:
			renames = append(renames, Edit{Op: OpRename, Part: part, Name: name, To: to})
		case gone:
			j--
		case fresh:
			i--
		}
	}
	return renames
}

// coversAlike reports whether the two names of a rename cover no others, and are covered by the same.
func (e *Evaluator) coversAlike(rename Edit) bool {
	index := map[Part]*wildcard.Index{PartObject: e.objectIndex, PartRight: e.rightIndex, PartUser: e.subjectIndex, PartGroup: e.subjectIndex}[rename.Part]
	if index == nil {
		return true
	}
	if index.IsWildcard(rename.Name) || index.IsWildcard(rename.To) {
		return false
	}
	// The old name covers itself.
	return len(inOneOnly(index.Covering(rename.Name), index.Covering(rename.To))) == 1
}

type partName struct {
	part Part
	name string
}

// namesInDifferences collects the names at either end of each link and grant that only one of the policies has.
func namesInDifferences(old, new *Evaluator) map[partName]bool {
	names := map[partName]bool{}
	note := func(part Part, list ...string) {
		for _, name := range list {
			names[partName{part, name}] = true
		}
	}
	noteGrants := func(before, after []Grant) {
		for _, a := range inOneOnly(AccessesOf(before), AccessesOf(after)) {
			note(PartObject, a.Object)
			note(PartRight, a.Right)
		}
	}
	for before, after := range alteredRoles(old, new) {
		note(PartRole, append(inOneOnly(before.Inherits, after.Inherits), after.Name)...)
		note(PartPermission, inOneOnly(before.Permissions, after.Permissions)...)
		noteGrants(before.Grants, after.Grants)
	}
	for before, after := range alteredPermissions(old, new) {
		note(PartPermission, after.Name)
		noteGrants(before.Grants, after.Grants)
	}
	for before, after := range alteredUsers(old, new) {
		note(PartUser, after.Name)
		note(PartRole, inOneOnly(before.Roles, after.Roles)...)
	}
	for before, after := range alteredGroups(old, new) {
		members := inOneOnly(before.Members, after.Members)
		note(PartUser, members...)
		note(PartGroup, append(members, after.Name)...)
		note(PartRole, inOneOnly(before.Roles, after.Roles)...)
	}
	return names
}
