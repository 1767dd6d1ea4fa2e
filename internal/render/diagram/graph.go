package diagram

import (
	"slices"
	"sync"

	"rolewright/internal/render/layout"
)

// Readable is the most nodes that one picture can show; a larger hierarchy is drawn in part.
const Readable = 150

// Graph is a hierarchy by numbers.
type Graph struct {
	names          []string
	number         map[string]int
	parents, heirs [][]int
	// overviews holds each Overview that was asked for, by whether heirs are above.
	overviews sync.Map
}

// NewGraph makes the graph of the names, whose parents are among them.
func NewGraph(names []string, parentsOf func(node int) []string) *Graph {
	g := &Graph{names: names, number: make(map[string]int, len(names))}
	for node, name := range names {
		g.number[name] = node
	}
	return g.Relinked(parentsOf)
}

// Relinked makes a graph of the same names with other links.
func (g *Graph) Relinked(parentsOf func(node int) []string) *Graph {
	g = &Graph{names: g.names, number: g.number, parents: make([][]int, len(g.names)), heirs: make([][]int, len(g.names))}
	for node := range g.names {
		for _, name := range parentsOf(node) {
			if parent, ok := g.number[name]; ok {
				g.parents[node] = append(g.parents[node], parent)
				g.heirs[parent] = append(g.heirs[parent], node)
			}
		}
	}
	return g
}

func (g *Graph) numbers(names []string) (nodes []int) {
	for _, name := range names {
		if node, ok := g.number[name]; ok {
			nodes = append(nodes, node)
		}
	}
	return nodes
}

// Start names the node that a large hierarchy opens on.
func (g *Graph) Start() string { return g.names[g.start()] }

// start prefers a node with a few neighbours on both sides: it shows what the hierarchy is like.
func (g *Graph) start() (best int) {
	score := func(node int) int { return (min(len(g.parents[node]), 3) + 1) * (min(len(g.heirs[node]), 3) + 1) }
	for node := range g.names {
		if score(node) > score(best) {
			best = node
		}
	}
	return best
}

// Linked reports whether a node has a parent or an heir.
func (g *Graph) Linked(name string) bool {
	node, ok := g.number[name]
	return ok && len(g.parents[node])+len(g.heirs[node]) > 0
}

// Count counts the links, and the nodes that have none.
func (g *Graph) Count() (links, loose int) {
	for node, parents := range g.parents {
		links += len(parents)
		if len(parents)+len(g.heirs[node]) == 0 {
			loose++
		}
	}
	return links, loose
}

// draw makes some nodes and the links between them. They have no places yet.
func (g *Graph) draw(picked []int, makeNode func(node int) Node) *Diagram {
	place := make(map[int]int, len(picked))
	for i, node := range picked {
		place[node] = i
	}
	d := &Diagram{Total: len(g.names), Nodes: make([]Node, len(picked))}
	for i, node := range picked {
		d.Nodes[i] = makeNode(node)
		d.Nodes[i].Hidden = len(g.parents[node]) + len(g.heirs[node])
	}
	for heir, node := range picked {
		for _, other := range g.parents[node] {
			if parent, ok := place[other]; ok {
				d.Links = append(d.Links, Link{Heir: heir, Parent: parent})
				d.Nodes[heir].Hidden--
				d.Nodes[parent].Hidden--
			}
		}
	}
	return d
}

// Overview is the whole of a large hierarchy in little: a dot for each node, a band for each level.
type Overview struct {
	Names []string
	// Dots lie in the unit square, in the order of Names.
	Dots []layout.Point
}

// Overview places every node by its depth. Its slices are shared: do not change them.
func (g *Graph) Overview(heirsAbove bool) Overview {
	overview, known := g.overviews.Load(heirsAbove)
	if !known {
		overview, _ = g.overviews.LoadOrStore(heirsAbove, g.placeDots(heirsAbove))
	}
	return overview.(Overview)
}

func (g *Graph) placeDots(heirsAbove bool) Overview {
	depth := make([]int, len(g.names))
	var depthOf func(node int) int
	depthOf = func(node int) int {
		if depth[node] == 0 {
			depth[node] = 1
			for _, parent := range g.parents[node] {
				depth[node] = max(depth[node], depthOf(parent)+1)
			}
		}
		return depth[node]
	}
	var levels [][]int
	for node := range g.names {
		for len(levels) < depthOf(node) {
			levels = append(levels, nil)
		}
		levels[depth[node]-1] = append(levels[depth[node]-1], node)
	}
	if heirsAbove {
		slices.Reverse(levels)
	}
	const dotsInRow = 96
	var rows [][]int
	for _, level := range levels {
		rows = append(slices.AppendSeq(rows, slices.Chunk(level, dotsInRow)), nil)
	}
	overview := Overview{g.names, make([]layout.Point, len(g.names))}
	for y, row := range rows {
		for x, node := range row {
			overview.Dots[node] = layout.Point{X: 0.5 + (float64(x)-float64(len(row)-1)/2)/dotsInRow, Y: float64(y+1) / float64(len(rows))}
		}
	}
	return overview
}
