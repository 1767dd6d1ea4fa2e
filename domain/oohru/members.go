package oohru

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"rolewright/domain/diag"
)

// MaxMembers bounds the members that classes list and take from each parent, which
// a small definition could otherwise make quadratic.
const MaxMembers = 5_000_000

// inheritMembers gives each class its own members and its parents', and refuses a cycle.
func (b *builder) inheritMembers() {
	b.memberID = map[string]int32{}
	waiting := make([]int, len(b.classes))
	var ready []id
	for i := range b.classes {
		k := &b.classes[i]
		for j, name := range slices.Concat(k.Fields, k.Methods) {
			k.members = append(k.members, member{b.internMember(name), j >= len(k.Fields)})
		}
		waiting[i] = len(k.parents)
		if waiting[i] == 0 {
			ready = append(ready, id(i))
		}
	}
	budget := MaxMembers
	for next := 0; next < len(ready); next++ {
		i, k := int(ready[next]), &b.classes[ready[next]]
		for _, parent := range k.parents {
			k.members = append(k.members, b.classes[parent].members...)
			budget -= len(b.classes[parent].members)
			if budget < 0 {
				b.report(diag.New(diag.CodeLimit, "the classes inherit more than the limit of %d fields and methods", MaxMembers), "classes", i, "parents")
				return
			}
		}
		b.report(b.mergeMembers(k), "classes", i, "name")
		for _, heir := range k.heirs {
			waiting[heir]--
			if waiting[heir] == 0 {
				ready = append(ready, heir)
			}
		}
	}
	if len(ready) < len(b.classes) {
		b.reportCycle(waiting)
	}
}

func (b *builder) internMember(name string) int32 {
	number, ok := b.memberID[name]
	if !ok {
		number = int32(len(b.memberNames))
		b.memberID[name], b.memberNames = number, append(b.memberNames, name)
	}
	return number
}

func (b *builder) mergeMembers(k *class) *diag.Diagnostic {
	slices.SortFunc(k.members, func(x, y member) int { return cmp.Compare(x.id, y.id) })
	k.members = slices.Compact(k.members)
	for i := 1; i < len(k.members); i++ {
		if number := k.members[i].id; number == k.members[i-1].id {
			return diag.New("wrong-member", "in the class “%s”, “%s” is both a field and a method", k.Name, b.memberNames[number])
		}
	}
	return nil
}

// reportCycle follows parents that still wait for a parent, until a class repeats.
func (b *builder) reportCycle(waiting []int) {
	stuck := func(k id) int {
		return slices.IndexFunc(b.classes[k].parents, func(parent id) bool { return waiting[parent] > 0 })
	}
	k := id(slices.IndexFunc(waiting, func(n int) bool { return n > 0 }))
	var trail []string
	placeInTrail := map[id]int{}
	for {
		if start, seen := placeInTrail[k]; seen {
			const shown = 16
			cycle := trail[start:]
			if len(cycle) > shown {
				cycle = append(cycle[:shown], "…")
			}
			d := diag.New("cycle", "classes inherit in a cycle: %s", strings.Join(append(cycle, b.name(k)), " → "))
			b.report(d, "classes", int(k), "parents", strconv.Itoa(stuck(k)))
			return
		}
		placeInTrail[k] = len(trail)
		trail = append(trail, b.name(k))
		k = b.classes[k].parents[stuck(k)]
	}
}
