package rbac

import (
	"encoding/binary"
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
	return diffAll(old, new, subjects, (*Evaluator).assignedTo, (*Evaluator).usable)
}

// DiffRoles yields what each role holds in only one of the two policies, in the order of DiffUsers.
func DiffRoles(old, new *Evaluator) iter.Seq[Change] {
	return diffAll(old, new, func(e *Evaluator) iter.Seq[string] { return e.policy.Names(PartRole) },
		func(e *Evaluator, role string) []int32 { return e.roleIDs([]string{role}) },
		func(e *Evaluator, roles []int32) []int32 { return e.closure(roles...) })
}

// diffAll compares every subject, each by the roles that it starts from and those that it reaches.
func diffAll(old, new *Evaluator, subjectsOf func(*Evaluator) iter.Seq[string], start func(*Evaluator, string) []int32, reach func(*Evaluator, []int32) []int32) iter.Seq[Change] {
	// few is the most roles that are quicker to walk than to remember, and the most changes that are remembered.
	const few = 32
	return func(yield func(Change) bool) {
		subjects, _ := union(subjectsOf(old), subjectsOf(new))
		d, known := newListDiff(newComparison(old, new)), map[string][]Change{}
		var key []byte
		for _, subject := range subjects {
			had, have := start(old, subject), start(new, subject)
			key = appendRoles(appendRoles(key[:0], had), have)
			changes, ok := known[string(key)]
			if !ok {
				had, have = reach(old, had), reach(new, have)
				for p, gained := range d.changes(had, have) {
					changes = append(changes, Change{Access: d.access(p), Gained: gained})
				}
				if len(had)+len(have) > few && len(changes) <= few {
					known[string(key)] = changes
				}
			}
			for _, change := range changes {
				change.Subject = subject
				if !yield(change) {
					return
				}
			}
		}
	}
}

// appendRoles encodes a list for use in a map's key.
func appendRoles(key []byte, roles []int32) []byte {
	for _, role := range roles {
		key = binary.AppendUvarint(key, uint64(role)+1)
	}
	return append(key, 0)
}

// changesOf is the diff of some subjects alone. It looks at no grants but theirs.
func changesOf(old, new *Evaluator, subjects iter.Seq[string], grantsOf func(*Evaluator, string) []pair) iter.Seq[Change] {
	return func(yield func(Change) bool) {
		c := newComparison(old, new)
		for subject := range subjects {
			for p, gained := range c.compare(c.renumbered(grantsOf(old, subject)), grantsOf(new, subject)) {
				if !yield(Change{subject, c.access(p), gained}) {
					return
				}
			}
		}
	}
}

func newComparison(old, new *Evaluator) *comparison {
	c := &comparison{old: old, new: new}
	c.objects, c.objectOf = union(old.policy.Names(PartObject), new.policy.Names(PartObject))
	c.rights, c.rightOf = union(slices.Values(old.rights), slices.Values(new.rights))
	return c
}

// renumbered changes pairs of the old policy in place, and sorts them.
func (c *comparison) renumbered(pairs []pair) []pair {
	for i, p := range pairs {
		pairs[i] = pairOf(c.objectOf[p.object()], c.rightOf[p.right()])
	}
	slices.Sort(pairs)
	return pairs
}

func (c *comparison) access(p pair) Access { return Access{c.objects[p.object()], c.rights[p.right()]} }

func (c *comparison) hasWildcards() bool {
	return c.old.policy.Wildcards.CoverAccess() || c.new.policy.Wildcards.CoverAccess()
}

func (c *comparison) compare(before, after []pair) iter.Seq2[pair, bool] {
	if c.hasWildcards() {
		return c.difference(before, after, [][]pair{before}, [][]pair{after})
	}
	return difference(before, after)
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
