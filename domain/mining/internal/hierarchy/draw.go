package hierarchy

import "rolewright/domain/mining/internal/matrix"

// draw proposes the columns of a role, and a node that it might replace.
func (a *annealing) draw(id int32) (set matrix.Set, origin int32) {
	n := &a.nodes[id]
	a.meter.Spend(20 + 4*len(n.set))
	if len(n.need) == 0 {
		return nil, id
	}
	switch kind := a.random.IntN(10); {
	case kind < 3:
		return n.need.Clone().Keep(a.nodes[a.neighbour(id)].need), id
	case kind < 4 && n.direct > 1:
		return a.granted(id).Keep(a.granted(a.neighbour(id))), id
	case len(n.parts) == 0:
		return n.need.Clone().Drop(a.nodes[a.neighbour(id)].need), id
	case kind < 7:
		first, second := a.anyOf(n.parts), a.anyOf(n.parts)
		a.union.Add(a.nodes[first].set)
		a.union.Add(a.nodes[second].set)
		if first == second {
			a.union.Add(a.granted(id))
		}
		return a.union.Take(), first
	case kind < 8:
		// All but what one part alone gives.
		without := a.anyOf(n.parts)
		a.gatherParts(id, without)
		a.union.Add(a.granted(id))
		return a.union.Take(), id
	case kind < 9:
		// Only what one part alone gives.
		part := a.anyOf(n.parts)
		a.gatherParts(id, part)
		return a.nodes[part].set.Clone().Drop(a.union.Take()), part
	}
	return n.need, a.anyOf(n.parts)
}

func (a *annealing) anyOf(ids []int32) int32 { return ids[a.random.IntN(len(ids))] }

func (a *annealing) gatherParts(id, without int32) {
	for _, part := range a.nodes[id].parts {
		if part != without {
			a.meter.Spend(2 + len(a.nodes[part].set))
			a.union.Add(a.nodes[part].set)
		}
	}
}

// granted gives what none of a node's parts does.
func (a *annealing) granted(id int32) matrix.Set {
	if a.nodes[id].direct == 0 {
		return nil
	}
	a.gatherParts(id, none)
	return a.nodes[id].need.Clone().Drop(a.union.Take())
}

// neighbour draws a node that shares a column with one, by choice a column that it is granted.
func (a *annealing) neighbour(id int32) int32 {
	set := a.nodes[id].need
	if a.nodes[id].direct > 0 && a.random.IntN(2) == 0 {
		set = a.granted(id)
	}
	skip := a.random.IntN(set.Len())
	a.meter.Spend(skip)
	for c := range set.All() {
		if skip > 0 {
			skip--
			continue
		}
		rows, roles := a.Matrix.Holders[c], a.holders[c]
		if at := a.random.IntN(len(rows) + len(roles)); at >= len(rows) {
			return roles[at-len(rows)].id
		}
		return a.anyOf(rows)
	}
	return id
}
