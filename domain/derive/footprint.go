package derive

import (
	"sync"
	"sync/atomic"

	"rolewright/domain/rbac"
)

// What each thing takes, with its names, its indexes and the slack of its lists, once the model is built.
const (
	bytesOfUser, bytesOfObject, bytesOfClass = 250, 400, 800
	bytesOfAssigned, bytesOfLink             = 32, 32
	bytesOfPair, bytesOfModelCell            = 8, 14
)

// footprint tells a caller that keeps many derivations what each costs.
type footprint struct {
	// built is the bytes of the matrices that have been read.
	built                          atomic.Int64
	tableBytes, counted, mostCells func() int
}

func (d *Derivation) deferFootprint() {
	d.tableBytes = sync.OnceValue(d.weighTables)
	d.counted = sync.OnceValue(func() int { return min(d.size(MaxSize), MaxSize+1) })
	d.mostCells = sync.OnceValue(d.boundMatrices)
}

// Footprint estimates the bytes that the derivation and its model hold. It grows as matrices are read, since each is kept.
func (d *Derivation) Footprint() int { return d.tableBytes() + int(d.built.Load()) }

// Size counts the model's cells, tests and operators without building it. It stops just past the limit of CheckSize.
func (d *Derivation) Size() int { return d.counted() }

// LargestMatrix bounds the cells of any one matrix, which is built whole when a part of it is read.
// A cell counts once for each right in it.
func (d *Derivation) LargestMatrix() int { return d.mostCells() }

// Unread returns the same derivation with no matrix built. What is read from the result does not add to d's Footprint.
func (d *Derivation) Unread() *Derivation {
	n := &Derivation{policy: d.policy, subjects: d.subjects, options: d.options, construction: d.construction, tables: d.tables}
	n.deferTheRest()
	n.names, n.sessions, n.counted = d.names, d.sessions, d.counted
	return n
}

// MostFootprint bounds, without deriving, what groups and wildcards add to the Footprint of a policy's derivation.
// All else in it grows only with the policy.
func MostFootprint(p *rbac.Policy) (bytes int) {
	given := 0
	for i := range p.Groups {
		given += len(p.Groups[i].Roles)
	}
	if !p.Wildcards.Users.IsExact() {
		given = len(p.Roles)
	}
	bytes = bytesOfAssigned * min((len(p.Users)+len(p.Groups))*min(given, len(p.Roles)), maxAssigned)
	if p.Wildcards.CoverAccess() {
		bytes += bytesOfPair * min((len(p.Roles)+len(p.Permissions))*len(p.Objects)*(len(p.Rights)+1), maxFilled)
	}
	return bytes
}

func (d *Derivation) weighTables() int {
	bytes := len(d.subjects)*bytesOfUser + len(d.resourceOf)*bytesOfObject + len(d.classes)*bytesOfClass +
		total(d.assignments)*bytesOfAssigned + total(d.hierarchy.parents)*bytesOfLink
	for x := range d.resources {
		// Once as a column, and once in the rows that are derived on demand.
		bytes += 2 * len(d.resources[x].column) * bytesOfPair
	}
	return bytes
}

// boundMatrices counts only the matrices that could be very large, since a count takes as long as a reading.
func (d *Derivation) boundMatrices() int {
	const worthCounting = 1_000_000
	most := len(d.subjects)
	for x := range d.resources {
		r := &d.resources[x]
		cells := len(d.classes) * min(len(r.column), len(d.rights))
		if cells > max(worthCounting, most) {
			cells = 0
			d.eachRight(r, func(_ int32, classes []int32) bool {
				cells += len(classes)
				return cells <= 10*MaxSize
			})
		}
		most = max(most, cells)
	}
	return most
}

func total(lists [][]int32) (count int) {
	for _, list := range lists {
		count += len(list)
	}
	return count
}
