package derive

import (
	"iter"

	"rolewright/domain/rbac"
)

// UserAccess yields each user and external group with each access that they are allowed, sorted
// bytewise by user, object and right.
func (d *Derivation) UserAccess() iter.Seq2[string, rbac.Access] {
	return func(yield func(string, rbac.Access) bool) {
		r := d.newReader()
		users, _ := ranks(len(d.assignment), func(user int32) string { return d.subjects[user].Name })
		// Neighbours often have the same roles.
		last := int32(-1)
		for _, user := range users {
			if a := d.assignment[user]; a != last {
				last, r.pairs = a, r.pairs[:0]
				for _, k := range d.widest(d.assignments[a]) {
					r.add(r.classRow(k))
				}
				r.pairs = sortedSet(r.pairs)
			}
			if !r.emit(d.subjects[user].Name, yield) {
				return
			}
		}
	}
}

// RoleAccess yields each role, usable or not, with each access that it holds,
// sorted bytewise by role, object and right.
func (d *Derivation) RoleAccess() iter.Seq2[string, rbac.Access] {
	return func(yield func(string, rbac.Access) bool) {
		r := d.newReader()
		roles, _ := ranks(len(d.policy.Roles), d.roleName)
		for i, role := range roles {
			r.pairs = r.pairs[:0]
			if k, ok := d.classOf(roles[i : i+1]); ok {
				r.add(r.classRow(k))
			} else {
				r.add(d.row(roles[i : i+1]))
			}
			r.pairs = sortedSet(r.pairs)
			if !r.emit(d.roleName(role), yield) {
				return
			}
		}
	}
}

// reader reads the matrices row by row.
type reader struct {
	*Derivation
	rows                    [][]pair // by role class: resource class and right
	objectOrder, objectRank []int32
	rightOrder, rightRank   []int32
	pairs                   []pair // of one subject: the ranks of an object and a right
}

func (d *Derivation) newReader() *reader {
	r := &reader{Derivation: d}
	r.objectOrder, r.objectRank = ranks(len(d.resourceOf), d.objectName)
	r.rightOrder, r.rightRank = ranks(len(d.rights), func(right int32) string { return d.rights[right] })
	if d.resourceCells(MaxSize) <= MaxSize {
		r.rows = group(len(d.classes), func(add func(int32, pair)) {
			for x := range int32(len(d.resources)) {
				for _, p := range d.matrix(x) {
					add(p.first(), pairOf(x, p.second()))
				}
			}
		})
	}
	return r
}

// classRow derives one row at a time when the matrices are too large to hold.
func (r *reader) classRow(k int32) []pair {
	if r.rows == nil {
		return r.row(r.classes[k].roles)
	}
	return r.rows[k]
}

func (r *reader) add(row []pair) {
	for _, p := range row {
		for _, object := range r.resources[p.first()].objects {
			r.pairs = append(r.pairs, pairOf(r.objectRank[object], r.rightRank[p.second()]))
		}
	}
}

func (r *reader) emit(subject string, yield func(string, rbac.Access) bool) bool {
	for _, p := range r.pairs {
		if !yield(subject, rbac.Access{Object: r.objectName(r.objectOrder[p.first()]), Right: r.rights[r.rightOrder[p.second()]]}) {
			return false
		}
	}
	return true
}
