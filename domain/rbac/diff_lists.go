package rbac

import (
	"iter"
	"slices"
)

// listDiff finds what differs for a subject from the lists of grants that differ, so that a large list which
// many inherit is compared once. A list is a role's own grants or a named permission. Lists and pairs are numbered
// by the names of both policies together.
type listDiff struct {
	*comparison
	roleOf, permissionOf []int32 // by the old policy's numbers
	firstPermission      int32
	before, after        [][]pair // by list, sorted
	altered              [][]pair // by list: what it has in only one policy
	// marks say which sides of the present subject have a list. They are clear between subjects.
	marks []uint8
}

const (
	inOld uint8 = 1 << iota
	inNew
)

func newListDiff(c *comparison) *listDiff {
	roles, roleOf := union(c.old.policy.Names(PartRole), c.new.policy.Names(PartRole))
	permissions, permissionOf := union(c.old.policy.Names(PartPermission), c.new.policy.Names(PartPermission))
	count := len(roles) + len(permissions)
	d := &listDiff{
		comparison: c, roleOf: roleOf, permissionOf: permissionOf, firstPermission: int32(len(roles)),
		before: make([][]pair, count), after: make([][]pair, count), altered: make([][]pair, count), marks: make([]uint8, count),
	}
	for role, pairs := range c.old.direct {
		d.before[roleOf[role]] = c.renumbered(slices.Clone(pairs))
	}
	for permission, pairs := range c.old.permissions {
		d.before[d.firstPermission+permissionOf[permission]] = c.renumbered(slices.Clone(pairs))
	}
	copy(d.after, c.new.direct)
	copy(d.after[d.firstPermission:], c.new.permissions)
	for list := range count {
		for p := range difference(d.before[list], d.after[list]) {
			d.altered[list] = append(d.altered[list], p)
		}
		if d.altered[list] == nil {
			d.before[list] = d.after[list]
		}
	}
	return d
}

// lists gives, once each, the lists of the roles in one policy, and marks them.
func (d *listDiff) lists(e *Evaluator, side uint8, roles []int32) []int32 {
	lists := make([]int32, 0, len(roles))
	add := func(id int32, places []int32, first int32) {
		if side == inOld {
			id = places[id]
		}
		if d.marks[first+id]&side == 0 {
			d.marks[first+id] |= side
			lists = append(lists, first+id)
		}
	}
	for _, role := range roles {
		add(role, d.roleOf, 0)
		for _, permission := range e.named[role] {
			add(permission, d.permissionOf, d.firstPermission)
		}
	}
	return lists
}

// changes yields what only one of two closed sets of roles holds, and whether that is the new policy's.
func (d *listDiff) changes(oldRoles, newRoles []int32) iter.Seq2[pair, bool] {
	had, have := d.lists(d.old, inOld, oldRoles), d.lists(d.new, inNew, newRoles)
	var suspects []pair
	whole := 0
	for _, list := range slices.Concat(had, have) {
		switch d.marks[list] {
		case inOld:
			suspects = append(suspects, d.before[list]...)
		case inNew:
			suspects = append(suspects, d.after[list]...)
		case inOld | inNew:
			suspects = append(suspects, d.altered[list]...)
		}
		d.marks[list], whole = 0, whole+len(d.after[list])
	}
	if len(suspects) == 0 && d.sameRules() {
		return difference(nil, nil)
	}
	// A suspect is looked for in every list, and so is each name that it covers. That pays only while they are few.
	const fewLists = 32
	before, after, lists := listsAt(d.before, had), listsAt(d.after, have), len(had)+len(have)
	if len(suspects)*lists > 4*whole || d.hasWildcards() && (lists > fewLists || !d.sameRules()) {
		return d.compare(sortedPairs(slices.Concat(before...)), sortedPairs(slices.Concat(after...)))
	}
	suspects = sortedPairs(suspects)
	if d.hasWildcards() {
		return d.difference(heldAmong(suspects, before), heldAmong(suspects, after), before, after)
	}
	return difference(heldAmong(suspects, before), heldAmong(suspects, after))
}

func listsAt(all [][]pair, places []int32) [][]pair {
	lists := make([][]pair, len(places))
	for i, place := range places {
		lists[i] = all[place]
	}
	return lists
}

func sortedPairs(pairs []pair) []pair {
	slices.Sort(pairs)
	return slices.Compact(pairs)
}

func heldAmong(pairs []pair, lists [][]pair) []pair {
	return slices.DeleteFunc(slices.Clone(pairs), func(p pair) bool {
		return !slices.ContainsFunc(lists, func(list []pair) bool { return has(list, p) })
	})
}
