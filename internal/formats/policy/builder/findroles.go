package builder

import (
	"encoding/binary"
	"slices"
	"strconv"

	"github.com/bits-and-blooms/bitset"

	"rolewright/domain/rbac"
)

// accessSet is all that some users may do.
type accessSet struct {
	pairs []pair // sorted
	users []int32
	role  int32
}

// findRoles makes a role of each distinct set of access. A role inherits the
// largest sets within its own, and keeps the grants that it does not inherit.
func (b *Builder) findRoles() {
	sets, fit := b.distinctSets()
	if !fit {
		b.findShares()
		return
	}
	number := 0
	for i := range sets {
		set := &sets[i]
		set.role = b.role(b.freeRoleName(&number), b.users.places[set.users[0]])
		for _, user := range set.users {
			b.assigned[user] = append(b.assigned[user], set.role)
		}
	}
	index := indexSets(sets)
	above := index.supersets()
	below := make([][]int, len(sets))
	covered := bitset.New(uint(len(sets)))
	for i := range sets {
		// Sets go by size, so a superset that no earlier one covers is a nearest one.
		covered.ClearAll()
		for larger := range above[i].EachSet() {
			if !covered.Test(larger) {
				if !b.Spend(1, b.roles.places[sets[i].role]) {
					return
				}
				covered.InPlaceUnion(above[larger])
				below[larger] = append(below[larger], i)
			}
		}
	}
	inheritedBy := make([]int, len(index.holders))
	for i, set := range sets {
		for _, smaller := range below[i] {
			b.parents[set.role] = append(b.parents[set.role], sets[smaller].role)
			for _, permission := range index.members[smaller] {
				inheritedBy[permission] = i + 1
			}
		}
		for at, permission := range index.members[i] {
			if inheritedBy[permission] != i+1 {
				b.grants[set.role] = append(b.grants[set.role], set.pairs[at])
			}
		}
		b.Spend(len(b.grants[set.role]), b.roles.places[set.role])
	}
}

// freeRoleName counts on to the next name that no role has.
func (b *Builder) freeRoleName(number *int) (name string) {
	for name == "" || b.HasRole(name) {
		*number++
		name = "role-" + strconv.Itoa(*number)
	}
	b.madeUp++
	return name
}

// MadeUpRoles counts the roles that were made for access that came with none.
func (b *Builder) MadeUpRoles() int { return b.madeUp }

// distinctSets lists the non-empty sets from the smallest to the largest, if a role for each is within the limits.
func (b *Builder) distinctSets() (sets []accessSet, fit bool) {
	known := map[string]int{}
	var key []byte
	total := 0
	for user, pairs := range b.allowed {
		if len(pairs) == 0 {
			continue
		}
		slices.Sort(pairs)
		pairs, key = slices.Compact(pairs), key[:0]
		b.allowed[user] = pairs
		for _, p := range pairs {
			key = binary.LittleEndian.AppendUint64(key, uint64(p))
		}
		at, ok := known[string(key)]
		if !ok {
			at, total = len(sets), total+len(pairs)
			if len(b.roles.list)+at == rbac.MaxRoles || total > MaxRules {
				return nil, false
			}
			known[string(key)], sets = at, append(sets, accessSet{pairs: pairs})
		}
		sets[at].users = append(sets[at].users, int32(user))
	}
	slices.SortStableFunc(sets, func(a, b accessSet) int { return len(a.pairs) - len(b.pairs) })
	return sets, true
}

// setIndex numbers the permissions, and says which sets hold each.
type setIndex struct {
	members [][]int32 // by set
	holders [][]int32 // by permission, sorted
}

func indexSets(sets []accessSet) setIndex {
	index := setIndex{members: make([][]int32, len(sets))}
	ids := map[pair]int32{}
	for i, set := range sets {
		index.members[i] = make([]int32, len(set.pairs))
		for at, p := range set.pairs {
			id, ok := ids[p]
			if !ok {
				id = int32(len(index.holders))
				ids[p], index.holders = id, append(index.holders, nil)
			}
			index.members[i][at], index.holders[id] = id, append(index.holders[id], int32(i))
		}
	}
	return index
}

// supersets gives each set its proper supersets: the sets that hold every permission of it.
func (x setIndex) supersets() []*bitset.BitSet {
	count := uint(len(x.members))
	above := make([]*bitset.BitSet, count)
	holders := bitset.New(count)
	for _, holding := range x.holders {
		holders.ClearAll()
		for _, set := range holding {
			holders.Set(uint(set))
		}
		for _, set := range holding {
			if above[set] == nil {
				above[set] = holders.Clone().Clear(uint(set))
			} else {
				above[set].InPlaceIntersection(holders)
			}
		}
	}
	return above
}
