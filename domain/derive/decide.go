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

func (d *Derivation) prepareDecisions() *deciders {
	for x, cells := 0, 0; x < len(d.resources) && cells <= maxSize; x++ {
		cells += len(d.matrix(int32(x)))
	}
	index := &deciders{users: d.users(), starts: make([]int32, 1, len(d.assignments)+1)}
	for _, a := range d.assignments {
		index.classes = append(index.classes, d.widest(a)...)
		index.starts = append(index.starts, int32(len(index.classes)))
	}
	return index
}

// Allows reports whether some session of the user may use the right on the
// object. An unknown name is denied; names are compared as they are, so pass what
// a person typed through rbac.CleanName.
//
// It looks the answer up in the object's matrix. The first call builds the
// matrices, and later ones do not allocate, unless the model fails CheckSize.
func (d *Derivation) Allows(user, right, object string) bool {
	_, allowed := d.decidingClass(user, right, object)
	return allowed
}

func (d *Derivation) decidingClass(user, right, object string) (int32, bool) {
	deciders := d.deciders()
	u, userKnown := deciders.users.Find(user)
	o, objectKnown := d.objectID[object]
	r, rightKnown := d.rightID[right]
	if !userKnown || !objectKnown || !rightKnown {
		return 0, false
	}
	a, matrix := d.assignment[u], d.matrix(d.resourceOf[o])
	for _, k := range deciders.classes[deciders.starts[a]:deciders.starts[a+1]] {
		if _, found := slices.BinarySearch(matrix, pairOf(k, r)); found {
			return k, true
		}
	}
	return 0, false
}

// Decide answers a question about a user, or about a role when Role is set, and
// names the cell that holds the right. For a role that has no class of its own,
// the row is derived on demand and is named as that class would be.
func (d *Derivation) Decide(q rbac.Question) (by oohru.Place, allowed bool) {
	var row string
	if q.Role != "" {
		row, allowed = d.decideForRole(q)
	} else if k, ok := d.decidingClass(q.User, q.Right, q.Object); ok {
		row, allowed = d.names().classes[k], true
	}
	if !allowed {
		return oohru.Place{}, false
	}
	return oohru.Place{Target: d.names().object(q.Object), Row: row, Member: memberFor(q.Right)}, true
}

func (d *Derivation) decideForRole(q rbac.Question) (row string, allowed bool) {
	role, roleKnown := d.roleID[q.Role]
	o, objectKnown := d.objectID[q.Object]
	r, rightKnown := d.rightID[q.Right]
	if !roleKnown || !objectKnown || !rightKnown {
		return "", false
	}
	if k, ok := d.classOf([]int32{role}); ok {
		_, allowed = slices.BinarySearch(d.matrix(d.resourceOf[o]), pairOf(k, r))
		return d.names().classes[k], allowed
	}
	_, allowed = slices.BinarySearch(d.row([]int32{role}), pairOf(d.resourceOf[o], r))
	return classPrefix + d.names().labels.free(q.Role), allowed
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
