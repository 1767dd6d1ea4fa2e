package derive

import (
	"slices"

	"rolewright/domain/oohru"
	"rolewright/domain/rbac"
	"rolewright/internal/numbering"
)

// deciders holds, for each user, the classes whose rows decide what the user can do.
type deciders struct {
	users *numbering.Table
	// The classes of assignment a are classes[starts[a]:starts[a+1]].
	starts, classes []int32
}

// prepareManyDecisions is for Allows. One question by Decide is not worth every matrix.
func (d *Derivation) prepareManyDecisions() *deciders {
	for x, cells := 0, 0; x < len(d.resources) && cells <= MaxSize; x++ {
		cells += len(d.matrix(int32(x)))
	}
	return d.deciders()
}

func (d *Derivation) prepareDecisions() *deciders {
	index := &deciders{users: d.users(), starts: make([]int32, 1, len(d.assignments)+1)}
	for _, a := range d.assignments {
		index.classes = append(index.classes, d.widest(a)...)
		index.starts = append(index.starts, int32(len(index.classes)))
	}
	return index
}

// Allows reports whether some session of the user may use the right on the
// object. An unknown name is denied, unless a wildcard covers it; names are compared
// as they are, so pass what a person typed through rbac.CleanName.
//
// It looks the answer up in the object's matrix. The first call builds the matrices, and
// later ones about listed names do not allocate, unless the model fails CheckSize.
func (d *Derivation) Allows(user, right, object string) bool {
	x, r, hasCell := d.cellFor(object, right)
	u, listed := d.primed().users.Find(user)
	if hasCell && listed {
		_, allowed := d.decidingClass(u, x, r)
		return allowed
	}
	if d.written == nil && d.groups.id == nil {
		return false
	}
	_, allowed := d.decideOnDemand(rbac.Question{User: user, Right: right, Object: object}, nil)
	return allowed
}

// cellFor finds the resource class and the right, if the model has a cell for them.
func (d *Derivation) cellFor(object, right string) (x, r int32, ok bool) {
	o, objectKnown := d.objectID[object]
	r, rightKnown := d.rightID[right]
	if !objectKnown || !rightKnown || r == d.call && !d.policy.Objects[o].Active {
		return 0, 0, false
	}
	return d.resourceOf[o], r, true
}

func (d *Derivation) decidingClass(user, x, right int32) (int32, bool) {
	deciders, a, matrix := d.deciders(), d.assignment[user], d.matrix(x)
	for _, k := range deciders.classes[deciders.starts[a]:deciders.starts[a+1]] {
		if _, found := slices.BinarySearch(matrix, pairOf(k, right)); found {
			return k, true
		}
	}
	return 0, false
}

// Decide answers a question about a user, or about a role when Role is set, and
// names the cell that holds the right. For a role that has no class of its own,
// the row is derived on demand and is named as that class would be. For a name
// that is not listed, the cell is that of the wildcard which covers it.
func (d *Derivation) Decide(q rbac.Question) (by oohru.Place, allowed bool) { return d.DecideIn(q) }

// DecideIn is Decide for a user who is also in some groups, which are called as in the policy.
func (d *Derivation) DecideIn(q rbac.Question, groups ...string) (by oohru.Place, allowed bool) {
	x, r, hasCell := d.cellFor(q.Object, q.Right)
	role, isRole := d.roleID[q.Role]
	user, isUser := d.users().Find(q.User)
	var row string
	switch {
	case hasCell && isRole:
		row, allowed = d.rowOf(role), d.roleHolds(role, x, r)
	case hasCell && isUser && q.Role == "" && len(groups) == 0:
		if k, ok := d.decidingClass(user, x, r); ok {
			row, allowed = d.names().classes[k], true
		}
	default:
		return d.decideOnDemand(q, groups)
	}
	if !allowed {
		return oohru.Place{}, false
	}
	return oohru.Place{Target: d.names().object(q.Object), Row: row, Member: memberFor(q.Right)}, true
}

func (d *Derivation) roleHolds(role, x, right int32) (holds bool) {
	if k, ok := d.classOf([]int32{role}); ok {
		_, holds = slices.BinarySearch(d.matrix(x), pairOf(k, right))
	} else {
		_, holds = slices.BinarySearch(d.row([]int32{role}), pairOf(x, right))
	}
	return holds
}

// Row lists what a class for the roles holds, or would hold if the model had
// one, in the policy's order of objects and rights.
func (d *Derivation) Row(roles ...string) ([]rbac.Access, error) {
	set, err := d.roleSet(roles)
	if err != nil {
		return nil, err
	}
	var pairs []pair
	for _, p := range d.row(set) {
		for _, object := range d.resources[p.first()].objects {
			pairs = append(pairs, pairOf(object, p.second()))
		}
	}
	slices.Sort(pairs)
	row := make([]rbac.Access, len(pairs))
	for i, p := range pairs {
		row[i] = rbac.Access{Object: d.objectName(p.first()), Right: d.rights[p.second()]}
	}
	return row, nil
}
