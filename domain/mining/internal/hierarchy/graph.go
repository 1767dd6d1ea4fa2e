package hierarchy

import (
	"slices"

	"rolewright/domain/mining/internal/matrix"
)

const none = -1

// node is a row or a role. Its set never changes; how it is made of roles does.
type node struct {
	set, need matrix.Set
	parts     []int32
	// direct counts the accesses that no part gives. A role is granted them, and a row must have none.
	direct int
	weight int
	// uses counts the nodes that have it as a part. They are among wholes, with some that once had.
	uses   int
	wholes []int32
	alive  bool
}

func (n *node) cost() int { return n.weight * (len(n.parts) + n.direct) }

// entry lets most nodes of a list be passed over without a look at them.
type entry struct {
	signature uint64
	id        int32
}

// graph numbers the rows, then the fixed roles, and then the others.
type graph struct {
	Problem
	nodes []node
	rows  int32
	meter *matrix.Meter
	// By column: the roles that have it, and those whose rarest column it is.
	holders, keyed [][]entry
	frequency      []int
	// pending is a role on trial, which is in neither list.
	pending int32

	once, twice matrix.Dense
	candidates  []candidate
	parts       []int32
}

func newGraph(p Problem, roles []matrix.Set, meter *matrix.Meter) *graph {
	columns := len(p.Matrix.Widths)
	g := &graph{
		Problem: p, rows: int32(len(p.Matrix.Rows)), meter: meter, pending: none,
		nodes:   make([]node, 0, len(p.Matrix.Rows)+len(p.Fixed)+len(roles)),
		holders: make([][]entry, columns), keyed: make([][]entry, columns), frequency: make([]int, columns),
		once: matrix.NewDense(columns), twice: matrix.NewDense(columns),
	}
	for _, row := range p.Matrix.Rows {
		g.nodes = append(g.nodes, node{set: row.Set, need: row.Set, weight: row.Users, alive: true})
	}
	for c, rows := range p.Matrix.Holders {
		g.frequency[c] = len(rows)
	}
	for _, role := range p.Fixed {
		for c := range role.Set.All() {
			g.frequency[c]++
		}
	}
	add := func(set, need matrix.Set) {
		g.nodes = append(g.nodes, node{set: set, need: need, weight: 1, alive: true})
		g.index(int32(len(g.nodes) - 1))
	}
	for _, role := range p.Fixed {
		add(role.Set, role.Need)
	}
	for _, set := range roles {
		if g.find(set) == none {
			add(set, set)
		}
	}
	return g
}

func (g *graph) isRow(id int32) bool  { return id < g.rows }
func (g *graph) isFree(id int32) bool { return int(id-g.rows) >= len(g.Fixed) }

func (g *graph) rarest(set matrix.Set) int32 {
	rarest := int32(none)
	for c := range set.All() {
		if rarest == none || g.frequency[c] < g.frequency[rarest] {
			rarest = c
		}
	}
	return rarest
}

func (g *graph) index(id int32) {
	set := g.nodes[id].set
	e, key := entry{set.Signature(), id}, g.rarest(set)
	g.keyed[key] = append(g.keyed[key], e)
	for c := range set.All() {
		g.holders[c] = append(g.holders[c], e)
	}
}

func (g *graph) unindex(id int32) {
	remove := func(list []entry) []entry {
		at := len(list) - 1
		for list[at].id != id {
			at--
		}
		g.meter.Spend(1 + (len(list)-at)/2)
		list[at] = list[len(list)-1]
		return list[:len(list)-1]
	}
	set := g.nodes[id].set
	key := g.rarest(set)
	g.keyed[key] = remove(g.keyed[key])
	for c := range set.All() {
		g.holders[c] = remove(g.holders[c])
	}
}

// find gives the role with exactly these columns, or none.
func (g *graph) find(set matrix.Set) int32 {
	signature, list := set.Signature(), g.keyed[g.rarest(set)]
	g.meter.Spend(set.Len() + len(list)/2)
	for _, e := range list {
		if e.signature == signature && slices.Equal(g.nodes[e.id].set, set) {
			return e.id
		}
	}
	return none
}

// appendHolding adds the rows and the listed roles that have all of a set.
func (g *graph) appendHolding(ids []int32, set matrix.Set) []int32 {
	signature, list := set.Signature(), g.holders[g.rarest(set)]
	g.meter.Spend(len(list) / 2)
	for _, e := range list {
		if signature&^e.signature == 0 {
			g.meter.Spend(2 + len(g.nodes[e.id].set))
			if g.nodes[e.id].need.Holds(set) {
				ids = append(ids, e.id)
			}
		}
	}
	return g.Matrix.AppendHolding(ids, set, g.meter)
}

// setParts copies the parts.
func (g *graph) setParts(id int32, parts []int32, direct int) {
	n := &g.nodes[id]
	for _, part := range n.parts {
		g.nodes[part].uses--
	}
	old := n.parts
	for _, part := range parts {
		p := &g.nodes[part]
		p.uses++
		if len(old) > 16 || !slices.Contains(old, part) {
			p.wholes = append(p.wholes, id)
		}
	}
	n.parts, n.direct = append(old[:0], parts...), direct
	g.meter.Spend(4 + 2*len(parts))
	for _, part := range parts {
		if p := &g.nodes[part]; len(p.wholes) > 3*p.uses+32 {
			g.wholes(part)
		}
	}
}

// wholes lists the nodes that have a role as a part.
func (g *graph) wholes(role int32) []int32 {
	n := &g.nodes[role]
	if len(n.wholes) != n.uses {
		g.meter.Spend(8 * len(n.wholes))
		n.wholes = slices.DeleteFunc(n.wholes, func(id int32) bool { return !slices.Contains(g.nodes[id].parts, role) })
	}
	if len(n.wholes) != n.uses {
		slices.Sort(n.wholes)
		n.wholes = slices.Compact(n.wholes)
	}
	return n.wholes
}
