package derive

import (
	"cmp"
	"slices"

	"rolewright/domain/oohru"
)

type roleClass struct {
	roles  []int32 // sorted
	barred bool    // its roles break a dynamic constraint
}

func (d *Derivation) induced() bool { return d.construction == oohru.Induced }

func (d *Derivation) findRoleClasses() {
	var sets [][]int32
	if d.induced() {
		numbers := make([]int32, len(d.policy.Roles))
		for role := range numbers {
			numbers[role] = int32(role)
			sets = append(sets, numbers[role:role+1:role+1])
		}
		d.hierarchy = d.roles
	} else {
		sets = d.naturalSets()
		slices.SortFunc(sets, func(a, b []int32) int { return cmp.Or(len(a)-len(b), slices.Compare(a, b)) })
		sets = slices.CompactFunc(sets, slices.Equal)
		d.hierarchy = newGraph(hasseDiagram(sets))
		d.classesWith = invert(sets, len(d.policy.Roles))
		d.classBySet = make(map[string]int32, len(sets))
		for k, set := range sets {
			d.classBySet[keyOf(set)] = int32(k)
		}
	}
	d.classes = make([]roleClass, len(sets))
	for k, set := range sets {
		d.classes[k] = roleClass{set, d.barred(set)}
	}
}

// naturalSets lists the sets of roles that get a class, some more than once.
func (d *Derivation) naturalSets() [][]int32 {
	sets := [][]int32{nil}
	if d.construction == oohru.NaturalFull {
		for role := range int32(len(d.policy.Roles)) {
			for _, set := range sets {
				sets = append(sets, append(slices.Clip(set), role))
			}
		}
		return sets
	}
	for _, session := range d.policy.Sessions {
		sets = append(sets, sortedSet(appendIDs(nil, d.roleID, session)))
	}
	for _, set := range d.assignments {
		if !d.barred(set) {
			sets = append(sets, set)
			continue
		}
		for _, role := range set {
			sets = append(sets, []int32{role})
		}
	}
	for role, assignments := range d.assignedTo {
		if len(assignments) == 0 {
			sets = append(sets, []int32{int32(role)})
		}
	}
	return sets
}

// classOf finds the class that stands for just that set of roles.
func (d *Derivation) classOf(set []int32) (int32, bool) {
	if !d.induced() {
		k, ok := d.classBySet[keyOf(set)]
		return k, ok
	}
	if len(set) != 1 {
		return 0, false
	}
	return set[0], true
}

// holders lists the classes that hold what any of the roles holds.
func (d *Derivation) holders(roles []int32) []int32 {
	if d.induced() {
		return d.roles.down(roles...)
	}
	var classes []int32
	for _, role := range roles {
		classes = append(classes, d.classesWith[role]...)
	}
	return sortedSet(classes)
}

// classedAssignments ties the assignments to the classes of a natural hierarchy.
type classedAssignments struct {
	assignmentOf []int32   // by class: the assignment of just its roles, or -1
	classless    [][]int32 // by role: the assignments that have it, and no class
}

func (d *Derivation) classAssignments() *classedAssignments {
	assignmentOf, classless := slices.Repeat([]int32{-1}, len(d.classes)), make([][]int32, len(d.assignments))
	for a, set := range d.assignments {
		if k, ok := d.classOf(set); ok {
			assignmentOf[k] = int32(a)
		} else {
			classless[a] = set
		}
	}
	return &classedAssignments{assignmentOf, invert(classless, len(d.policy.Roles))}
}

// admitted lists the assignments whose users may take the class.
func (d *Derivation) admitted(k int32) []int32 {
	class := d.classes[k]
	var admitted []int32
	switch {
	case class.barred:
	case d.induced():
		for _, role := range d.roles.down(k) {
			admitted = append(admitted, d.assignedTo[role]...)
		}
	case len(class.roles) == 0:
		for a := range d.assignments {
			admitted = append(admitted, int32(a))
		}
	default:
		// Those who have more roles have an heir of the class, unless a constraint left them with no class.
		x := d.classed()
		for _, heir := range d.hierarchy.down(k) {
			if a := x.assignmentOf[heir]; a >= 0 {
				admitted = append(admitted, a)
			}
		}
		rarest := slices.MinFunc(class.roles, func(a, b int32) int { return len(x.classless[a]) - len(x.classless[b]) })
		for _, a := range x.classless[rarest] {
			if isSubset(class.roles, d.assignments[a]) {
				admitted = append(admitted, a)
			}
		}
	}
	return sortedSet(admitted)
}

// widest lists classes that admit an assignment's users and together hold all that they can do.
func (d *Derivation) widest(roles []int32) []int32 {
	if k, ok := d.classOf(roles); ok && !d.classes[k].barred {
		return []int32{k}
	}
	if d.induced() && slices.ContainsFunc(roles, func(role int32) bool { return d.classes[role].barred }) {
		// A role that no session can use may inherit roles that one can.
		roles = d.roles.up(roles...)
	}
	var classes []int32
	for i := range roles {
		if k, _ := d.classOf(roles[i : i+1]); !d.classes[k].barred {
			classes = append(classes, k)
		}
	}
	return classes
}

func isSubset(part, whole []int32) bool {
	for _, n := range part {
		i, found := slices.BinarySearch(whole, n)
		if !found {
			return false
		}
		whole = whole[i+1:]
	}
	return true
}
