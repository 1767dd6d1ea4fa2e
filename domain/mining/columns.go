package mining

import (
	"cmp"
	"maps"
	"math/rand/v2"
	"slices"

	"rolewright/domain/mining/internal/matrix"
	"rolewright/domain/rbac"
)

// numberAccesses lists the accesses, and returns a way to gather the numbers of those that some grants name.
func (t *table) numberAccesses() func(*matrix.Union, []rbac.Grant) {
	rights, rightID := t.e.Rights(), map[string]int{}
	for id, right := range rights {
		rightID[right] = id
	}
	type key struct{ object, right int32 }
	each := func(grants []rbac.Grant, do func(key)) {
		for _, grant := range grants {
			object, _ := t.e.Place(rbac.PartObject, grant.Object)
			for _, right := range grant.Rights {
				id, known := rightID[right]
				if !known {
					id, rightID[right], rights = len(rights), len(rights), append(rights, right)
				}
				do(key{int32(object), int32(id)})
			}
		}
	}
	numbers := map[key]int32{}
	note := func(k key) { numbers[k] = 0 }
	for _, role := range t.policy.Roles {
		each(role.Grants, note)
	}
	for _, permission := range t.policy.Permissions {
		each(permission.Grants, note)
	}
	for i, k := range slices.SortedFunc(maps.Keys(numbers), func(a, b key) int { return int(cmp.Or(a.object-b.object, a.right-b.right)) }) {
		numbers[k] = int32(i)
		t.accesses = append(t.accesses, rbac.Access{Object: t.policy.Objects[k.object].Name, Right: rights[k.right]})
	}
	return func(into *matrix.Union, grants []rbac.Grant) {
		each(grants, func(k key) { into.AddColumn(numbers[k]) })
	}
}

// mergeColumns makes one column of the accesses that are in the same roles, and returns the widths.
// They are told by a sum of 128 random bits for each role; the check of a proposal does not rely on it.
func (t *table) mergeColumns() (widths []int) {
	random, sums := rand.New(rand.NewPCG(1, 0)), make([][2]uint64, len(t.accesses)+len(t.roles))
	for _, role := range t.roles {
		first, second := random.Uint64(), random.Uint64()
		for access := range role.set.All() {
			sums[access][0] += first
			sums[access][1] += second
		}
	}
	columnOf, bySum := make([]int32, len(sums)), map[[2]uint64]int32{}
	for access, sum := range sums[:len(t.accesses)] {
		column, known := bySum[sum]
		if !known {
			column, bySum[sum], t.columns = int32(len(t.columns)), int32(len(t.columns)), append(t.columns, nil)
		}
		columnOf[access], t.columns[column] = column, append(t.columns[column], int32(access))
	}
	var marks []int32
	for i := range t.roles {
		if role := &t.roles[i]; role.mark >= 0 {
			columnOf[role.mark] = int32(len(t.columns))
			role.mark, marks, t.columns = int32(len(t.columns)), append(marks, int32(len(t.columns))), append(t.columns, nil)
		}
	}
	t.marks = matrix.SetOf(marks...)
	union := matrix.NewUnion(len(t.columns))
	for i, role := range t.roles {
		for access := range role.set.All() {
			union.AddColumn(columnOf[access])
		}
		t.roles[i].set = union.Take()
	}
	for _, accesses := range t.columns {
		widths = append(widths, len(accesses))
	}
	return widths
}

// unmarked gives the columns of a set that are accesses.
func (t *table) unmarked(set matrix.Set) matrix.Set {
	if len(t.marks) == 0 {
		return set
	}
	return set.Clone().Drop(t.marks)
}

// accessesOf lists what some columns stand for, by object and then by right.
func (t *table) accessesOf(set matrix.Set) []rbac.Access {
	var numbers []int32
	for column := range set.All() {
		numbers = append(numbers, t.columns[column]...)
	}
	slices.Sort(numbers)
	accesses := slices.Grow([]rbac.Access(nil), len(numbers))
	for _, number := range numbers {
		accesses = append(accesses, t.accesses[number])
	}
	return accesses
}
