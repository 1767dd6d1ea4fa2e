package diagram

import (
	"slices"
	"strings"

	"rolewright/internal/render/layout"
)

// Scope says which part of a large hierarchy to draw. A small one is drawn whole.
type Scope struct {
	// Whole draws every node, however many.
	Whole bool
	// Part draws a neighbourhood even of a small hierarchy.
	Part bool
	// Around are drawn with their neighbours. One named twice gets twice as many.
	Around []string
	// With are drawn too, without their neighbours.
	With []string
	// Members lists the fields and methods of a class under its name.
	Members bool
	// Bare makes low boxes, with no note under a name.
	Bare bool
	// Room, if set, is what a neighbourhood should fit in. It gets as many neighbours as do, in rows or in columns.
	Room layout.Size
	// Steady leaves With out of what has to fit, so that the picture stays as it is while its nodes are looked at.
	Steady bool
	// Upright forbids columns.
	Upright bool
}

// pick lists the nodes in scope, in their own order, with up to around neighbours on each side of a centre.
func (g *Graph) pick(scope Scope, around int) []int {
	var picked []int
	if g.drawsAll(scope) {
		for node := range g.names {
			picked = append(picked, node)
		}
		return picked
	}
	taken := map[int]bool{}
	take := func(nodes []int, count int) (added []int) {
		for _, node := range nodes {
			if !taken[node] && len(added) < count && len(picked) < Readable {
				taken[node] = true
				picked, added = append(picked, node), append(added, node)
			}
		}
		return added
	}
	centres := g.numbers(scope.Around)
	take(centres, Readable)
	if !scope.Steady {
		take(g.numbers(scope.With), Readable)
	}
	if len(picked) == 0 {
		centres = take([]int{g.start()}, 1)
	}
	if len(centres) > 0 && scope.Room != (layout.Size{}) {
		take(g.family(centres[0], 2*around), Readable)
	}
	for i, centre := range centres {
		for _, side := range [][][]int{g.parents, g.heirs} {
			near := take(side[centre], around)
			// A narrow side has room for further steps, unless the nearest neighbours are a crowd already.
			spare := min(around-len(near), 2*around-len(g.parents[centre])-len(g.heirs[centre]))
			for room := spare; i == 0 && room > 0 && len(near) > 0; near = near[1:] {
				further := take(side[near[0]], min(room, 3))
				room, near = room-len(further), append(near, further...)
			}
		}
	}
	take(g.numbers(scope.With), Readable)
	slices.Sort(picked)
	return picked
}

// family lists all the nodes that links join to one, or none if they are more than most.
func (g *Graph) family(node, most int) []int {
	found := []int{node}
	for i := 0; i < len(found); i++ {
		for _, side := range [][]int{g.parents[found[i]], g.heirs[found[i]]} {
			for _, other := range side {
				if !slices.Contains(found, other) {
					found = append(found, other)
				}
				if len(found) > most {
					return nil
				}
			}
		}
	}
	return found
}

// dropShortcuts leaves out the links from an heir of the centre straight to a parent of it: the way through the centre
// says as much. They count as hidden, and are drawn once either end is wanted.
func (d *Diagram) dropShortcuts(centre string, wanted []string) {
	heirs, parents := map[int]bool{}, map[int]bool{}
	for _, link := range d.Links {
		heirs[link.Heir] = heirs[link.Heir] || d.Nodes[link.Parent].Name == centre
		parents[link.Parent] = parents[link.Parent] || d.Nodes[link.Heir].Name == centre
	}
	d.Links = slices.DeleteFunc(d.Links, func(link Link) bool {
		heir, parent := &d.Nodes[link.Heir], &d.Nodes[link.Parent]
		if !heirs[link.Heir] || !parents[link.Parent] || slices.Contains(wanted, heir.Name) || slices.Contains(wanted, parent.Name) {
			return false
		}
		heir.Hidden, parent.Hidden = heir.Hidden+1, parent.Hidden+1
		return true
	})
}

// label is a node's name, without a long prefix that the centre of the neighbourhood shows.
func (scope Scope) label(name string) string {
	const longPrefix = 8
	if !scope.Part || len(scope.Around) == 0 || name == scope.Around[0] {
		return name
	}
	end := strings.LastIndexAny(scope.Around[0], ":/")
	if end < longPrefix || !strings.HasPrefix(name, scope.Around[0][:end+1]) {
		return name
	}
	return "…" + name[end:]
}

func (g *Graph) drawsAll(scope Scope) bool {
	return scope.Whole || len(g.names) <= Readable && !scope.Part
}

// arranged draws what is in scope, and lays it out.
func (g *Graph) arranged(scope Scope, heirsAbove bool, makeNode func(node int) Node) *Diagram {
	const usual, most, fewest = 5, 9, 2
	draw := func(scope Scope, around int, across bool) *Diagram {
		d := g.draw(g.pick(scope, around), makeNode)
		if scope.Part && len(scope.Around) > 0 {
			d.dropShortcuts(scope.Around[0], slices.Concat(scope.Around, scope.With))
		}
		d.HeirsAbove, d.Across = heirsAbove, across && len(d.Links) > 0
		d.arrange()
		return d
	}
	if g.drawsAll(scope) || scope.Room == (layout.Size{}) {
		return draw(scope, usual, false)
	}
	// Only the first centre has to fit: the others were opened by hand, and must not take its neighbours away.
	first := scope
	first.Around = scope.Around[:min(len(scope.Around), 1)]
	if len(scope.Around) > 0 && scope.Steady {
		first.With = nil
	}
	for around := most; ; around-- {
		across, excess := false, draw(first, around, false).excess(scope.Room)
		if excess > 1 && !scope.Upright {
			turned := draw(first, around, true).excess(scope.Room)
			across, excess = turned < excess, min(turned, excess)
		}
		if excess <= 1 || around == fewest {
			return draw(scope, around, across)
		}
	}
}

// excess is how many times larger than the room the diagram is.
func (d *Diagram) excess(room layout.Size) float64 {
	box := d.Bounds()
	return max(box.W/room.Width, box.H/room.Height)
}
