package derive

import (
	"slices"
	"sync"

	"rolewright/domain/rbac"
)

// resourceClass is the objects that no permission matrix tells apart. The
// permission matrices are numbered: the named permissions, then the roles' own grants.
type resourceClass struct {
	objects []int32
	column  []pair // permission matrix and right, sorted
	active  bool
	hasData bool
}

// lazyMatrix is the local matrix of a resource class. It depends on the roles too, so no two derivations share one.
type lazyMatrix struct {
	build sync.Once
	cells []pair // role class and right, sorted
}

func (d *Derivation) findResourceClasses() error {
	objects := d.policy.Objects
	d.objectID = make(map[string]int32, len(objects))
	for id := range objects {
		d.objectID[objects[id].Name] = int32(id)
	}
	columns := d.readColumns()
	for _, column := range columns {
		slices.Sort(column)
	}
	return d.classifyObjects(columns)
}

// classifyObjects takes each object's sorted column, as it is written, and does not change any.
func (d *Derivation) classifyObjects(columns [][]pair) (err error) {
	objects := d.policy.Objects
	type signature struct {
		nature string
		active bool
		column string
	}
	if d.policy.Wildcards.CoverAccess() {
		columns, err = d.fillColumns(columns)
	}
	if err != nil {
		return err
	}
	bySignature := map[signature]int32{}
	d.resourceOf = make([]int32, len(objects))
	var key []byte
	for id, object := range objects {
		key = appendKey(key[:0], columns[id])
		s := signature{object.Type, object.Active, string(key)}
		x, known := bySignature[s]
		if !known {
			x = int32(len(bySignature))
			bySignature[s] = x
		}
		d.resourceOf[id] = x
	}
	d.resources = make([]resourceClass, len(bySignature))
	for id, x := range d.resourceOf {
		r := &d.resources[x]
		r.objects = append(r.objects, int32(id))
		if len(r.objects) == 1 {
			r.column, r.active = columns[id], objects[id].Active
			r.hasData = !r.active || slices.ContainsFunc(r.column, func(p pair) bool { return p.second() != d.call })
		}
	}
	return nil
}

// readColumns numbers the rights, and returns each object's column in all the permission matrices.
func (d *Derivation) readColumns() [][]pair {
	p := d.policy
	d.rights = slices.Collect(p.Names(rbac.PartRight))
	if !slices.Contains(d.rights, rbac.Call) {
		d.rights = append(d.rights, rbac.Call)
	}
	d.rightID = make(map[string]int32, len(d.rights))
	for id, right := range d.rights {
		d.rightID[right] = int32(id)
	}
	d.call = d.rightID[rbac.Call]

	columns := make([][]pair, len(p.Objects))
	read := func(matrix int, grants []rbac.Grant) {
		for _, grant := range grants {
			object := d.objectID[grant.Object]
			columns[object] = d.appendGrant(columns[object], matrix, grant)
		}
	}
	for i := range p.Permissions {
		read(i, p.Permissions[i].Grants)
	}
	for i := range p.Roles {
		read(len(p.Permissions)+i, p.Roles[i].Grants)
	}
	return columns
}

func (d *Derivation) appendGrant(column []pair, matrix int, grant rbac.Grant) []pair {
	for _, right := range grant.Rights {
		column = append(column, pairOf(int32(matrix), d.rightID[right]))
	}
	return column
}

// ownMatrix is the number of the permission matrix of a role's own grants.
func (d *Derivation) ownMatrix(role int32) int32 { return int32(len(d.policy.Permissions)) + role }

// matrix returns the local matrix of a resource class.
func (d *Derivation) matrix(x int32) []pair {
	m := &d.matrices[x]
	m.build.Do(func() {
		d.eachRight(&d.resources[x], func(right int32, classes []int32) bool {
			for _, k := range classes {
				m.cells = append(m.cells, pairOf(k, right))
			}
			return true
		})
		slices.Sort(m.cells)
		d.built.Add(int64(cap(m.cells) * bytesOfPair))
	})
	return m.cells
}

// eachRight visits the rights on a resource class, each with the role classes that hold it, until visit returns false.
func (d *Derivation) eachRight(r *resourceClass, visit func(right int32, classes []int32) bool) {
	byRight := make([]pair, len(r.column))
	for i, p := range r.column {
		byRight[i] = pairOf(p.second(), p.first())
	}
	slices.Sort(byRight)
	var owners []int32
	for i, p := range byRight {
		if role := p.second() - d.ownMatrix(0); role >= 0 {
			owners = append(owners, role)
		} else {
			owners = append(owners, d.includedBy[p.second()]...)
		}
		if i+1 == len(byRight) || byRight[i+1].first() != p.first() {
			if !visit(p.first(), d.holders(owners)) {
				return
			}
			owners = owners[:0]
		}
	}
}

func (d *Derivation) indexGrants() [][]pair {
	return group(len(d.policy.Permissions)+len(d.policy.Roles), func(add func(int32, pair)) {
		for x := range d.resources {
			for _, p := range d.resources[x].column {
				add(p.first(), pairOf(int32(x), p.second()))
			}
		}
	})
}

// row derives, as resource classes and rights, the row that a class for the roles has or would have.
func (d *Derivation) row(roles []int32) []pair {
	var matrices []int32
	for _, role := range d.roles.up(roles...) {
		matrices = append(append(matrices, d.included[role]...), d.ownMatrix(role))
	}
	var row []pair
	for _, matrix := range sortedSet(matrices) {
		row = append(row, d.granted()[matrix]...)
	}
	return sortedSet(row)
}

// memberFor is the member of a resource whose cell holds the right.
func memberFor(right string) string {
	if right == rbac.Call {
		return RunMethod
	}
	return DataField
}
