package rbac

import (
	"cmp"
	"hash/maphash"
	"slices"
)

// digest stands for a set of pairs: it is the sum of their hashes. With 128 bits and seeds that are new each time,
// two sets have the same one only if they are equal, short of a chance far below that of a fault in the machine.
type digest [2]uint64

func (d *digest) add(other digest) { d[0], d[1] = d[0]+other[0], d[1]+other[1] }

// survey visits one role at a time and marks what it holds. It keeps no set for each role: a deep hierarchy
// over many objects would not fit in memory. A role starts from the marks of its largest parent, and takes
// its own back afterwards, so what many inherit is marked once.
type survey struct {
	*Evaluator
	// Each distinct pair has a number, so that a mark is a place in a slice.
	ownIDs, permissionIDs [][]int32
	ids                   map[pair]int32
	pairs                 []pair
	seeds                 [2]maphash.Seed

	held, inherited  []bool  // by pair, by role
	including        []int32 // by named permission: how many of the marked roles have it
	indirect         []int32 // by role: how many inherited roles have it as a parent
	givers           []int32 // by pair: how many of the role's named permissions give it
	trail, ancestors []int32 // the pairs that are held and the roles that are inherited, in the order of their marking
}

func (e *Evaluator) newSurvey() *survey {
	s := &survey{Evaluator: e, seeds: [2]maphash.Seed{maphash.MakeSeed(), maphash.MakeSeed()}, ids: map[pair]int32{}}
	number := func(lists [][]pair) [][]int32 {
		numbered := make([][]int32, len(lists))
		for i, pairs := range lists {
			numbered[i] = make([]int32, len(pairs))
			for j, p := range pairs {
				id, known := s.ids[p]
				if !known {
					id, s.ids[p] = int32(len(s.pairs)), int32(len(s.pairs))
					s.pairs = append(s.pairs, p)
				}
				numbered[i][j] = id
			}
		}
		return numbered
	}
	s.ownIDs, s.permissionIDs = number(e.direct), number(e.permissions)
	s.held, s.givers = make([]bool, len(s.ids)), make([]int32, len(s.ids))
	s.inherited, s.indirect, s.including = make([]bool, len(e.direct)), make([]int32, len(e.direct)), make([]int32, len(e.permissions))
	return s
}

func (s *survey) digestOf(p pair) digest {
	return digest{maphash.Comparable(s.seeds[0], p), maphash.Comparable(s.seeds[1], p)}
}

func (s *survey) hold(pairs []int32) {
	for _, id := range pairs {
		if !s.held[id] {
			s.held[id], s.trail = true, append(s.trail, id)
		}
	}
}

// noRole is the parent of a role that has none.
const noRole = -1

// surveyMark is how many pairs were held, and how many roles inherited, at some time.
type surveyMark struct{ pairs, roles int }

func (s *survey) mark() surveyMark { return surveyMark{len(s.trail), len(s.ancestors)} }

func (s *survey) backTo(m surveyMark) {
	for _, role := range s.ancestors[m.roles:] {
		s.count(role, -1)
	}
	for _, id := range s.trail[m.pairs:] {
		s.held[id] = false
	}
	s.trail, s.ancestors = s.trail[:m.pairs], s.ancestors[:m.roles]
}

// inherit marks the roles and their ancestors, with all that they hold.
func (s *survey) inherit(roles ...int32) {
	for _, role := range roles {
		if !s.inherited[role] {
			s.ancestors = append(s.ancestors, role)
			s.count(role, 1)
			s.hold(s.ownIDs[role])
			s.inherit(s.parents[role]...)
		}
	}
}

// count adds a role to those that are inherited, or with -1 takes it away.
func (s *survey) count(role, by int32) {
	s.inherited[role] = by > 0
	for _, parent := range s.parents[role] {
		s.indirect[parent] += by
	}
	s.include(role, by)
}

// include counts a role's named permissions, and marks those that are new.
func (s *survey) include(role, by int32) {
	for _, permission := range s.named[role] {
		if s.including[permission] == 0 {
			s.hold(s.permissionIDs[permission])
		}
		s.including[permission] += by
	}
}

// kinByLargestParent groups the roles that have the same parents and named permissions.
func (s *survey) kinByLargestParent() map[int32][][]int32 {
	kin, places := map[int32][][]int32{}, map[string]int{}
	var key []byte
	for role, parent := range s.largestParents() {
		key = appendRoles(appendRoles(key[:0], s.parents[role]), s.named[role])
		place, known := places[string(key)]
		if !known {
			place, kin[parent] = len(kin[parent]), append(kin[parent], nil)
			places[string(key)] = place
		}
		kin[parent][place] = append(kin[parent][place], int32(role))
	}
	return kin
}

// largestParents weighs a role by the grants and roles on its heaviest chain of parents.
func (s *survey) largestParents() []int32 {
	largest, weights := slices.Repeat([]int32{noRole}, len(s.parents)), make([]int, len(s.parents))
	var weigh func(role int32) int
	weigh = func(role int32) int {
		if weights[role] > 0 {
			return weights[role]
		}
		weight := 1 + len(s.direct[role])
		for _, permission := range s.named[role] {
			weight += len(s.permissions[permission])
		}
		if len(s.parents[role]) > 0 {
			largest[role] = slices.MaxFunc(s.parents[role], func(a, b int32) int { return cmp.Compare(weigh(a), weigh(b)) })
			weight += weigh(largest[role])
		}
		weights[role] = weight
		return weight
	}
	for role := range largest {
		weigh(int32(role))
	}
	return largest
}
