// Package hierarchy links roles to each other and to rows, and searches for the roles that make the whole smallest.
package hierarchy

import (
	"slices"

	"rolewright/domain/mining/internal/matrix"
)

// Mark is the width of a column that stands for being in a fixed role. It is too dear
// to be granted, so it is only ever had through that role, by exactly the rows that have it.
const Mark = 1 << 24

// Problem is what every plan must satisfy.
type Problem struct {
	Matrix *matrix.Matrix
	// Fixed are the first roles of every plan.
	Fixed []Fixed
	// Admits, if set, says whether a new role may hold these columns.
	Admits func(matrix.Set) bool
	// RolePrice is what a role costs, where a link, a grant and an assignment each cost 1.
	RolePrice int
	// MaxRoles is the number past which no role is added.
	MaxRoles int
}

// Fixed is a role that stays.
type Fixed struct {
	Set matrix.Set
	// Need is Set without the role's own mark.
	Need matrix.Set
}

// Role is granted those of its columns that no parent has.
type Role struct {
	Set     matrix.Set
	Parents []int32
}

// Plan is some roles, no two of them equal, and those of each row.
type Plan struct {
	Roles    []Role
	Assigned [][]int32
	Cost     int
}

// Wire makes a plan of the fixed roles and some more. A row gets all that they can give it; a role that nobody gets is left out.
func (p Problem) Wire(roles []matrix.Set, meter *matrix.Meter) Plan {
	g := newGraph(p, roles, meter)
	for id := range int32(len(g.nodes)) {
		if meter.Cancelled() {
			break
		}
		parts, direct := g.cover(id, nil, none)
		g.setParts(id, parts, direct)
	}
	return g.plan()
}

// Relink wires the roles of a plan anew, if that costs less.
func (p Problem) Relink(plan Plan, meter *matrix.Meter) Plan {
	if other := p.Wire(plan.sets(), meter); other.Cost < plan.Cost {
		return other
	}
	return plan
}

func (plan Plan) sets() []matrix.Set {
	sets := make([]matrix.Set, len(plan.Roles))
	for i, role := range plan.Roles {
		sets[i] = role.Set
	}
	return sets
}

// Adopt tidies a plan whose roles may be equal, unused or linked needlessly, and gives it its cost.
func (p Problem) Adopt(plan Plan, meter *matrix.Meter) Plan { return load(p, plan, meter).plan() }

func load(p Problem, plan Plan, meter *matrix.Meter) *graph {
	sets := plan.sets()
	g := newGraph(p, sets, meter)
	nodeOf := make([]int32, len(sets))
	for i, set := range sets {
		nodeOf[i] = g.find(set)
	}
	wired := make([]bool, len(g.nodes))
	wire := func(id int32, roles []int32) {
		var parts []int32
		for _, role := range roles {
			parts = append(parts, nodeOf[role])
		}
		// Of equal roles, one that inherits none of the others says how they are made.
		if !wired[id] && !slices.Contains(parts, id) && !meter.Cancelled() {
			slices.Sort(parts)
			parts, direct := g.prune(id, slices.Compact(parts))
			g.setParts(id, parts, direct)
			wired[id] = true
		}
	}
	for i, role := range plan.Roles {
		wire(nodeOf[i], role.Parents)
	}
	for row, roles := range plan.Assigned {
		wire(int32(row), roles)
	}
	return g
}

// plan leaves out the roles that nothing leads to.
func (g *graph) plan() Plan {
	place := make([]int32, len(g.nodes))
	var order []int32
	reach := func(ids ...int32) []int32 {
		places := make([]int32, len(ids))
		for i, id := range ids {
			if place[id] == 0 {
				order = append(order, id)
				place[id] = int32(len(order))
			}
			places[i] = place[id] - 1
		}
		return places
	}
	for i := range int32(len(g.Fixed)) {
		reach(g.rows + i)
	}
	plan := Plan{Assigned: make([][]int32, g.rows)}
	for row := range g.rows {
		plan.Assigned[row] = reach(g.nodes[row].parts...)
		plan.Cost += g.nodes[row].cost()
	}
	for i := 0; i < len(order); i++ {
		n := &g.nodes[order[i]]
		plan.Roles = append(plan.Roles, Role{n.set, reach(n.parts...)})
		plan.Cost += g.RolePrice + n.cost()
	}
	return plan
}

// Shorten cuts the chains of inheritance that have more links than longest. A role at a cut inherits only fixed roles.
func (p Problem) Shorten(plan Plan, longest int) Plan {
	plan.Roles = slices.Clone(plan.Roles)
	depths := make([]int, len(plan.Roles)) // in roles
	var depth func(role int32) int
	depth = func(role int32) int {
		for r := &plan.Roles[role]; depths[role] == 0; {
			for _, parent := range r.Parents {
				depths[role] = max(depths[role], depth(parent))
			}
			depths[role]++
			if depths[role] <= longest+1 {
				break
			}
			r.Parents, depths[role] = nil, 1
			for i, fixed := range p.Fixed {
				if int32(i) != role && len(fixed.Set) > 0 && fixed.Set.Len() != fixed.Need.Len() && r.Set.Holds(fixed.Set) {
					r.Parents, depths[role] = append(r.Parents, int32(i)), max(depths[role], depth(int32(i))+1)
				}
			}
		}
		return depths[role]
	}
	for role := range plan.Roles {
		depth(int32(role))
	}
	return plan
}
