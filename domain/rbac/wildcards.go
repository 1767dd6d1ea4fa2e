package rbac

import (
	"iter"
	"slices"
	"sync"

	"rolewright/domain/diag"
	"rolewright/domain/wildcard"
)

func (r *resolver) indexWildcards() {
	p := r.policy
	index := func(key string, rule wildcard.Rule, names func() []string) *wildcard.Index {
		if rule.IsExact() {
			return nil
		}
		x, err := wildcard.NewIndex(rule, names())
		for _, mistake := range diag.From(err) {
			if mistake.Path == nil {
				r.report(mistake, "wildcards", key)
			} else if _, isGroup := r.Group(mistake.Path[0]); isGroup && key == "users" {
				r.report(mistake, "groups", mistake.Path[0])
			} else {
				r.report(mistake, key, mistake.Path[0])
			}
		}
		return x
	}
	r.objectIndex = index("objects", p.Wildcards.Objects, func() []string { return slices.AppendSeq(make([]string, 0, len(p.Objects)), p.Names(PartObject)) })
	r.rightIndex = index("rights", p.Wildcards.Rights, func() []string { return r.rights })
	r.subjectIndex = index("users", p.Wildcards.Users, p.UsersAndGroups)
	names := listedNames{r.objectIndex, r.rightIndex, r.objectID, r.rights}
	r.coverage = sync.OnceValue(func() *nameRelation { return names.relate((*wildcard.Index).Covering) })
	r.inclusion = sync.OnceValue(func() *nameRelation { return names.relate((*wildcard.Index).Including) })
}

// covering lists the listed names that cover one.
func covering(index *wildcard.Index, name string, find func(string) (int32, bool)) []int32 {
	if index != nil {
		return index.Covering(name)
	}
	if id, ok := find(name); ok {
		return []int32{id}
	}
	return nil
}

func finder(ids map[string]int32) func(string) (int32, bool) {
	return func(name string) (int32, bool) {
		id, ok := ids[name]
		return id, ok
	}
}

// wanted lists the grants that would give an access, the nearest first.
func (e *Evaluator) wanted(a Access) []pair {
	return product(covering(e.objectIndex, a.Object, finder(e.objectID)), covering(e.rightIndex, a.Right, finder(e.rightID)))
}

func product(objects, rights []int32) []pair {
	pairs := make([]pair, 0, len(objects)*len(rights))
	for _, object := range objects {
		for _, right := range rights {
			pairs = append(pairs, pairOf(object, right))
		}
	}
	return pairs
}

// nameRelation says which listed names cover which. Each list has the name itself too.
type nameRelation struct{ objects, rights nameLinks }

type nameLinks struct{ wider, narrower [][]int32 }

// listedNames is all that a nameRelation is made from. Later evaluators inherit one that is yet to be made, but not the policy.
type listedNames struct {
	objectIndex, rightIndex *wildcard.Index
	objectID                map[string]int32
	rights                  []string
}

func (n listedNames) relate(wider func(*wildcard.Index, string) []int32) *nameRelation {
	objects := make([]string, len(n.objectID))
	for name, id := range n.objectID {
		objects[id] = name
	}
	link := func(index *wildcard.Index, names []string) nameLinks {
		return linkNames(names, func(id int32) []int32 {
			if index == nil {
				return []int32{id}
			}
			return wider(index, names[id])
		})
	}
	return &nameRelation{link(n.objectIndex, objects), link(n.rightIndex, n.rights)}
}

func linkNames(names []string, wider func(id int32) []int32) nameLinks {
	l := nameLinks{make([][]int32, len(names)), make([][]int32, len(names))}
	for id := range int32(len(names)) {
		l.wider[id] = wider(id)
		for _, other := range l.wider[id] {
			l.narrower[other] = append(l.narrower[other], id)
		}
	}
	return l
}

// gives reports whether one of some sorted grants gives p.
func (n *nameRelation) gives(grants []pair, p pair) bool {
	for wider := range n.wider(p) {
		if has(grants, wider) {
			return true
		}
	}
	return false
}

// wider yields the grants that give p, itself too.
func (n *nameRelation) wider(p pair) iter.Seq[pair] {
	return func(yield func(pair) bool) {
		for _, object := range n.objects.wider[p.object()] {
			for _, right := range n.rights.wider[p.right()] {
				if !yield(pairOf(object, right)) {
					return
				}
			}
		}
	}
}

// appendCovered adds the listed accesses that a grant gives. A passive object has no place for Call.
func (e *Evaluator) appendCovered(pairs []pair, grant pair) []pair {
	if !e.policy.Wildcards.CoverAccess() {
		return append(pairs, grant)
	}
	n := e.coverage()
	for _, object := range n.objects.narrower[grant.object()] {
		for _, right := range n.rights.narrower[grant.right()] {
			if e.rights[right] != Call || e.policy.Objects[object].Active {
				pairs = append(pairs, pairOf(object, right))
			}
		}
	}
	return pairs
}

// covered turns sorted grants into all the listed accesses that they give, sorted.
func (e *Evaluator) covered(grants []pair) []pair {
	if !e.policy.Wildcards.CoverAccess() {
		return grants
	}
	var pairs []pair
	for _, grant := range grants {
		pairs = e.appendCovered(pairs, grant)
	}
	slices.Sort(pairs)
	return slices.Compact(pairs)
}

// Covered writes out some grants of the policy: each listed object that they cover, with each listed right.
func (e *Evaluator) Covered(grants []Grant) []Grant {
	var pairs []pair
	for _, grant := range grants {
		for _, right := range grant.Rights {
			if p, listed := e.pairFor(Access{grant.Object, right}); listed {
				pairs = append(pairs, p)
			}
		}
	}
	slices.Sort(pairs)
	return e.asGrants(e.covered(slices.Compact(pairs)))
}

func (e *Evaluator) pairFor(a Access) (p pair, listed bool) {
	object, objectListed := e.objectID[a.Object]
	right, rightListed := e.rightID[a.Right]
	return pairOf(object, right), objectListed && rightListed
}

// widerAmong finds another of some sorted grants that gives all that p does.
// Of two that mean the same, the first counts as the wider.
func (e *Evaluator) widerAmong(grants []pair, p pair) (pair, bool) {
	n := e.inclusion()
	for other := range n.wider(p) {
		if other != p && has(grants, other) && (other < p || !slices.Contains(slices.Collect(n.wider(other)), p)) {
			return other, true
		}
	}
	return 0, false
}

// widest leaves of sorted grants those that no other makes needless.
func (e *Evaluator) widest(grants []pair) []pair {
	if !e.policy.Wildcards.CoverAccess() {
		return grants
	}
	return slices.DeleteFunc(slices.Clone(grants), func(p pair) bool {
		_, needless := e.widerAmong(grants, p)
		return needless
	})
}
