package derive

import (
	"slices"

	"rolewright/domain/diag"
	"rolewright/domain/oohru"
	"rolewright/domain/rbac"
	"rolewright/domain/wildcard"
)

// maxFilled limits the entries that wildcards put into the distinct columns of the permission matrices.
const maxFilled = 20_000_000

// newIndex returns nil for names that have no wildcards. The policy is valid, so its rules are.
func newIndex(rule wildcard.Rule, names []string) *wildcard.Index {
	if rule.IsExact() {
		return nil
	}
	index, _ := wildcard.NewIndex(rule, names)
	return index
}

func covering(index *wildcard.Index, ids map[string]int32, name string) []int32 {
	if index != nil {
		return index.Covering(name)
	}
	if id, ok := ids[name]; ok {
		return []int32{id}
	}
	return nil
}

// fillColumns gives each object's column the entries of the objects that cover it, each with the
// rights that its right covers. Objects that are filled from the same ones share a column.
func (d *Derivation) fillColumns(written [][]pair) ([][]pair, error) {
	p := d.policy
	d.written = written
	d.objectIndex, d.rightIndex = newIndex(p.Wildcards.Objects, slices.Collect(p.Names(rbac.PartObject))), newIndex(p.Wildcards.Rights, d.rights)
	narrower := group(len(d.rights), func(add func(wider, right int32)) {
		for right, name := range d.rights {
			for _, wider := range covering(d.rightIndex, d.rightID, name) {
				add(wider, int32(right))
			}
		}
	})
	type origin struct {
		objects string
		active  bool
	}
	columns, shared, filled := make([][]pair, len(written)), map[origin][]pair{}, 0
	var column []pair
	for id, object := range p.Objects {
		sources := slices.DeleteFunc(covering(d.objectIndex, d.objectID, object.Name), func(source int32) bool { return len(written[source]) == 0 })
		key := origin{keyOf(sortedSet(sources)), object.Active}
		if _, known := shared[key]; !known {
			column = column[:0]
			for _, source := range sources {
				for _, entry := range written[source] {
					filled += len(narrower[entry.second()])
					if filled > maxFilled {
						return nil, diag.New(diag.CodeLimit, "wildcards fill more cells than the limit of %d, so the model cannot be derived", maxFilled).In("wildcards")
					}
					for _, right := range narrower[entry.second()] {
						if right != d.call || object.Active {
							column = append(column, pairOf(entry.first(), right))
						}
					}
				}
			}
			shared[key] = slices.Clone(sortedSet(column))
		}
		columns[id] = shared[key]
	}
	return columns, nil
}

// decideOnDemand answers where the model has no cell: for a name that is not listed, or a user in further groups.
// It names the cell of a listed object and right that cover the question, in the row of a role that is granted them.
func (d *Derivation) decideOnDemand(q rbac.Question, groups []string) (oohru.Place, bool) {
	var roles []int32
	if role, ok := d.roleID[q.Role]; ok {
		roles = []int32{role}
	} else if q.Role == "" {
		roles = d.appendGroupRoles(nil, q.User, groups...)
		if user, listed := d.users().Find(q.User); listed {
			roles = append(roles, d.assignments[d.assignment[user]]...)
		}
	}
	// Each permission matrix that counts, with a role that has it.
	owners := map[int32]int32{}
	for _, role := range slices.Backward(d.roles.up(roles...)) {
		if q.Role != "" || !d.barred([]int32{role}) {
			owners[d.ownMatrix(role)] = role
			for _, permission := range d.included[role] {
				owners[permission] = role
			}
		}
	}
	rights := covering(d.rightIndex, d.rightID, q.Right)
	for _, object := range covering(d.objectIndex, d.objectID, q.Object) {
		column := d.resources[d.resourceOf[object]].column
		if d.written != nil {
			// A filled column may hold what covers the text of a pattern, and not all that the pattern does.
			column = d.written[object]
		}
		for _, entry := range column {
			if role, ok := owners[entry.first()]; ok && slices.Contains(rights, entry.second()) {
				return oohru.Place{Target: d.names().object(d.objectName(object)), Row: d.rowOf(role), Member: memberFor(d.rights[entry.second()])}, true
			}
		}
	}
	return oohru.Place{}, false
}

// rowOf names the class of a role, as it is or would be called.
func (d *Derivation) rowOf(role int32) string {
	if k, ok := d.classOf([]int32{role}); ok {
		return d.names().classes[k]
	}
	return classPrefix + d.names().labels.free(d.roleName(role))
}
