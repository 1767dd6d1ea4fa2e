package rbac

import (
	"iter"
	"slices"

	"rolewright/domain/wildcard"
)

// comparison compares grants by what they mean. Its pairs number the names of both policies together.
type comparison struct {
	old, new        *Evaluator
	objects, rights []string
	// objectOf and rightOf give these numbers by the old policy's.
	objectOf, rightOf []int32
	sides             []*side // made when two lists of grants first differ
}

// side says which of all the names each one gives, under the rules of one policy.
type side struct {
	// requests is about a request for the name as it is, and wholes about all that the name covers.
	requests, wholes *nameRelation
}

func (c *comparison) newSide(e *Evaluator) *side {
	link := func(index *wildcard.Index, ids map[string]int32, names []string, wider func(*wildcard.Index, string) []int32) nameLinks {
		places := make([]int32, len(ids))
		for place, name := range names {
			if id, ok := ids[name]; ok {
				places[id] = int32(place)
			}
		}
		return linkNames(names, func(place int32) []int32 {
			if index == nil {
				return []int32{place}
			}
			found := wider(index, names[place])
			for i, id := range found {
				found[i] = places[id]
			}
			return found
		})
	}
	relate := func(wider func(*wildcard.Index, string) []int32) *nameRelation {
		return &nameRelation{link(e.objectIndex, e.objectID, c.objects, wider), link(e.rightIndex, e.rightID, c.rights, wider)}
	}
	return &side{relate((*wildcard.Index).Covering), relate((*wildcard.Index).Including)}
}

func (c *comparison) sameRules() bool {
	oldRules, newRules := c.old.policy.Wildcards, c.new.policy.Wildcards
	return oldRules.Objects == newRules.Objects && oldRules.Rights == newRules.Rights
}

// difference compares some grants of each side with all those of the other, which are in several lists.
// Under the same rules, it needs only the grants that the other side may lack.
func (c *comparison) difference(before, after []pair, allBefore, allAfter [][]pair) iter.Seq2[pair, bool] {
	sameRules := c.sameRules()
	if sameRules && slices.Equal(before, after) {
		return difference(nil, nil)
	}
	if c.sides == nil {
		c.sides = []*side{c.newSide(c.old), c.newSide(c.new)}
	}
	return difference(c.onlyIn(before, allAfter, 0, sameRules), c.onlyIn(after, allBefore, 1, sameRules))
}

// onlyIn lists, sorted, what the grants of one side give and those of the other do not.
func (c *comparison) onlyIn(grants []pair, others [][]pair, side int, sameRules bool) (only []pair) {
	given := func(by *nameRelation, p pair) bool {
		return slices.ContainsFunc(others, func(list []pair) bool { return by.gives(list, p) })
	}
	own, other := c.sides[side], c.sides[1-side]
	e := []*Evaluator{c.old, c.new}[side]
	for _, grant := range grants {
		if sameRules && given(other.wholes, grant) {
			continue
		}
		// Under another rule, the same name need not cover the same.
		if a := (Access{c.objects[grant.object()], c.rights[grant.right()]}); sameRules || c.meansLess(e, a) {
			only = append(only, grant)
		}
		for _, object := range own.requests.objects.narrower[grant.object()] {
			for _, right := range own.requests.rights.narrower[grant.right()] {
				if p := pairOf(object, right); c.takes(p) && !given(other.requests, p) {
					only = append(only, p)
				}
			}
		}
	}
	slices.Sort(only)
	return slices.Compact(only)
}

// meansLess reports whether a grant of one policy has a wildcard whose rule the other lacks.
func (c *comparison) meansLess(e *Evaluator, a Access) bool {
	oldRules, newRules := c.old.policy.Wildcards, c.new.policy.Wildcards
	return oldRules.Objects != newRules.Objects && e.objectIndex != nil && e.objectIndex.IsWildcard(a.Object) ||
		oldRules.Rights != newRules.Rights && e.rightIndex != nil && e.rightIndex.IsWildcard(a.Right)
}

// takes leaves out Call on an object that is active in neither policy.
func (c *comparison) takes(p pair) bool {
	if c.rights[p.right()] != Call {
		return true
	}
	before, _ := c.old.Object(c.objects[p.object()])
	after, _ := c.new.Object(c.objects[p.object()])
	return before.Active || after.Active
}
