package rbac

import (
	"iter"
	"slices"
)

// Change is one access that a user or a role gains or loses.
type Change struct {
	Subject string `json:"subject"`
	Access
	Gained bool `json:"gained"`
}

// DiffUsers yields what each user and external group can do in only one of the two policies.
// Things are matched by name. Users come in the order of the new policy, and
// those that it lacks after them; so do the objects and rights of each user.
//
// With wildcards it goes by the names that either policy lists. A wildcard is itself gained
// or lost unless the other policy gives all that it covers.
func DiffUsers(old, new *Evaluator) iter.Seq[Change] {
	subjects := func(e *Evaluator) iter.Seq[string] { return e.policy.SubjectNames() }
	return diff(old, new, subjects, func(e *Evaluator, user string) []pair { return e.grantsOf(e.usable(e.assignedTo(user))) })
}

// DiffRoles yields what each role holds in only one of the two policies, in the order of DiffUsers.
func DiffRoles(old, new *Evaluator) iter.Seq[Change] {
	return diff(old, new, func(e *Evaluator) iter.Seq[string] { return e.policy.Names(PartRole) }, func(e *Evaluator, role string) []pair {
		return e.grantsOf(e.closure(e.roleIDs([]string{role})...))
	})
}

func diff(old, new *Evaluator, subjectsOf func(*Evaluator) iter.Seq[string], grantsOf func(*Evaluator, string) []pair) iter.Seq[Change] {
	return func(yield func(Change) bool) {
		subjects, _ := union(subjectsOf(old), subjectsOf(new))
		objects, objectID := union(old.policy.Names(PartObject), new.policy.Names(PartObject))
		rights, rightID := union(slices.Values(old.rights), slices.Values(new.rights))
		compare := difference
		if old.policy.Wildcards.CoverAccess() || new.policy.Wildcards.CoverAccess() {
			compare = (&comparison{old: old, new: new, objects: objects, rights: rights}).difference
		}
		for _, subject := range subjects {
			before := grantsOf(old, subject)
			for i, p := range before {
				before[i] = pairOf(objectID[p.object()], rightID[p.right()])
			}
			slices.Sort(before)
			for p, gained := range compare(before, grantsOf(new, subject)) {
				if !yield(Change{subject, Access{objects[p.object()], rights[p.right()]}, gained}) {
					return
				}
			}
		}
	}
}

// union lists the new names and then the other old ones, and gives the place there of each old name.
func union(old, new iter.Seq[string]) (names []string, places []int32) {
	names = slices.Collect(new)
	var ids map[string]int32
	for name := range old {
		// The two mostly agree, and need no index for as long as they do.
		if at := len(places); ids == nil && at < len(names) && names[at] == name {
			places = append(places, int32(at))
			continue
		}
		if ids == nil {
			ids = make(map[string]int32, len(names))
			for id, name := range names {
				ids[name] = int32(id)
			}
		}
		id, ok := ids[name]
		if !ok {
			id, names = int32(len(names)), append(names, name)
		}
		places = append(places, id)
	}
	return names, places
}

// difference yields what only one of two sorted lists has, and whether that is the second.
func difference(before, after []pair) iter.Seq2[pair, bool] {
	return func(yield func(pair, bool) bool) {
		for more := true; more && len(before)+len(after) > 0; {
			switch {
			case len(after) == 0 || len(before) > 0 && before[0] < after[0]:
				more, before = yield(before[0], false), before[1:]
			case len(before) == 0 || after[0] < before[0]:
				more, after = yield(after[0], true), after[1:]
			default:
				before, after = before[1:], after[1:]
			}
		}
	}
}
