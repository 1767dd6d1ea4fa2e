package hierarchy

import (
	"math/rand/v2"
	"slices"

	"rolewright/domain/mining/internal/matrix"
)

// heat is the chance that a move may cost one more, at the start of a search. It falls to nothing.
const heat = 0.15

// annealing changes a graph by moves that it can take back.
type annealing struct {
	*graph
	random *rand.Rand
	union  *matrix.Union
	cost   int
	vacant []int32

	log      []change
	oldParts []int32

	holding, weakened, users []int32
}

// change is a node as it was. Its parts lie in oldParts, from that place on.
type change struct {
	id           int32
	from, direct int
	alive        bool
}

// Improve adds, drops and replaces roles until the meter runs out, and returns the cheapest plan that it kept.
// That is the given one unless another costs less.
func (p Problem) Improve(plan Plan, meter *matrix.Meter) Plan {
	a := &annealing{graph: load(p, plan, meter), random: rand.New(rand.NewPCG(1, 3)), union: matrix.NewUnion(len(p.Matrix.Widths)), cost: plan.Cost}
	for moves, kept := 0, 0; len(a.nodes) > 0 && !meter.Over(); moves++ {
		meter.Spend(20)
		a.move(a.allowance())
		// Writing a plan out costs as much as many moves do.
		if a.cost < plan.Cost && moves-kept > len(a.nodes) {
			plan, kept = a.plan(), moves
		}
	}
	if last := a.plan(); last.Cost < plan.Cost {
		return last
	}
	return plan
}

// allowance draws how much the next move may cost.
func (a *annealing) allowance() (more int) {
	for chance := heat * (0.95 - a.meter.Share()); a.random.Float64() < chance; {
		more++
	}
	return more
}

func (a *annealing) move(allowance int) {
	id := a.random.Int32N(int32(len(a.nodes)))
	if !a.nodes[id].alive {
		return
	}
	limit := a.cost + allowance
	switch kind := a.random.IntN(10); {
	case kind < 2:
		a.rewire(id)
	case kind < 4 && a.isFree(id):
		a.drop(id, limit)
	default:
		a.add(id, limit)
	}
	if a.cost > limit {
		a.undo(0)
	}
	a.commit()
}

func (a *annealing) change(id int32, parts []int32, direct int, alive bool) {
	n := &a.nodes[id]
	a.log, a.oldParts = append(a.log, change{id, len(a.oldParts), n.direct, n.alive}), append(a.oldParts, n.parts...)
	a.apply(id, parts, direct, alive)
}

func (a *annealing) apply(id int32, parts []int32, direct int, alive bool) {
	n := &a.nodes[id]
	a.cost -= n.cost()
	a.setParts(id, parts, direct)
	a.cost += n.cost()
	if alive && !n.alive {
		a.cost += a.RolePrice
	} else if n.alive && !alive {
		a.cost -= a.RolePrice
	}
	n.alive = alive
}

// undo takes back all changes but the first few.
func (a *annealing) undo(kept int) {
	for _, c := range slices.Backward(a.log[kept:]) {
		a.apply(c.id, a.oldParts[c.from:], c.direct, c.alive)
		a.oldParts = a.oldParts[:c.from]
	}
	a.log = a.log[:kept]
}

func (a *annealing) commit() {
	for _, c := range a.log {
		if n := &a.nodes[c.id]; !n.alive && n.set != nil && c.id != a.pending {
			a.unindex(c.id)
			n.set, n.wholes, a.vacant = nil, n.wholes[:0], append(a.vacant, c.id)
		}
	}
	if a.pending != none && a.nodes[a.pending].alive {
		a.index(a.pending)
	} else if a.pending != none {
		n := &a.nodes[a.pending]
		n.set, n.wholes, a.vacant = nil, n.wholes[:0], append(a.vacant, a.pending)
	}
	a.log, a.oldParts, a.pending = a.log[:0], a.oldParts[:0], none
}

// rewire covers a node afresh, around one role that is drawn by lot.
func (a *annealing) rewire(id int32) {
	subsets := a.subsets(id, none)
	if len(subsets) == 0 {
		return
	}
	parts, direct := a.cover(id, []int32{subsets[a.random.IntN(len(subsets))].id}, none)
	a.change(id, parts, direct, true)
}

// drop removes a role, if what replaces it keeps the cost within the limit.
func (a *annealing) drop(role int32, limit int) {
	kept := len(a.log)
	a.users = append(a.users[:0], a.wholes(role)...)
	a.meter.Spend(len(a.users) / 4)
	a.change(role, nil, 0, false)
	for _, id := range a.users {
		parts, direct := a.cover(id, a.nodes[id].parts, role)
		if n := &a.nodes[id]; a.isRow(id) && direct > 0 || direct >= Mark || a.cost-n.cost()+n.weight*(len(parts)+direct) > limit {
			a.undo(kept)
			return
		}
		a.change(id, parts, direct, true)
	}
	if a.cost > limit {
		a.undo(kept)
	}
}

// add tries a role that is drawn near a node. It goes wherever it costs no more, and the roles that it displaces may be dropped.
func (a *annealing) add(near int32, limit int) {
	set, origin := a.draw(near)
	if len(set) == 0 || a.Admits != nil && !a.Admits(set) {
		return
	}
	role := a.find(set)
	known := role != none
	if !known && len(a.nodes)-len(a.vacant)-int(a.rows) >= a.MaxRoles {
		return
	} else if !known {
		role = a.open(set)
	}
	if a.nodes[role].direct >= Mark {
		a.undo(0)
		return
	}
	a.holding, a.weakened = a.holding[:0], a.weakened[:0]
	// A known role has been offered to all before, which takes long if many have it.
	if !known || a.random.IntN(a.nodes[role].uses+1) < 2 {
		a.holding = a.appendHolding(a.holding, set)
	} else if a.nodes[near].need.Holds(set) {
		a.holding = append(a.holding, near)
	}
	for _, id := range a.holding {
		n := &a.nodes[id]
		if id == role || slices.Contains(n.parts, role) {
			continue
		}
		parts, direct := a.with(id, role)
		if len(parts)+direct > len(n.parts)+n.direct {
			continue
		}
		for _, part := range n.parts {
			if a.nodes[part].uses <= 3 && !slices.Contains(parts, part) {
				a.weakened = append(a.weakened, part)
			}
		}
		a.change(id, parts, direct, true)
	}
	a.weakened = append(a.weakened, origin)
	slices.Sort(a.weakened)
	for _, old := range slices.Compact(a.weakened) {
		if old != role && a.isFree(old) && a.nodes[old].alive {
			a.drop(old, a.cost-1)
		}
	}
	if a.cost <= limit && a.isFree(role) && a.nodes[role].uses <= 1 {
		a.drop(role, a.cost-1)
	}
}

// open makes a role on trial.
func (a *annealing) open(set matrix.Set) int32 {
	if len(a.vacant) == 0 {
		a.vacant, a.nodes = append(a.vacant, int32(len(a.nodes))), append(a.nodes, node{weight: 1})
	}
	id := a.vacant[len(a.vacant)-1]
	a.vacant, a.pending = a.vacant[:len(a.vacant)-1], id
	a.nodes[id].set, a.nodes[id].need = set, set
	parts, direct := a.cover(id, nil, none)
	a.change(id, parts, direct, true)
	return id
}
