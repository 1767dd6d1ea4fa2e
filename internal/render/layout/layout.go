// Package layout places the boxes of a hierarchy in layers, and measures the
// text that goes in them. Equal input gives an equal drawing.
package layout

import "slices"

// Size is the width and height of a box.
type Size struct{ Width, Height float64 }

// Point is a position; y grows downwards.
type Point struct{ X, Y float64 }

// Edge joins two boxes, given by their indexes.
type Edge struct{ Heir, Parent int }

// Drawing fills the rectangle from (0, 0) to (Width, Height), with no margin.
type Drawing struct {
	// Centres has the centre of each box.
	Centres []Point
	// Bends has, for each edge, the points that lead it around the boxes of
	// the layers that it crosses, in order from the heir to the parent.
	Bends         [][]Point
	Width, Height float64
}

// gaps are the least distances between two boxes of a layer, a link and its neighbour, two layers and two connected parts.
type gaps struct{ box, bend, layer, part float64 }

var (
	inRows    = gaps{box: 24, bend: 12, layer: 40, part: 32}
	inColumns = gaps{box: 12, bend: 8, layer: 40, part: 16}
)

// Layered draws parents above their heirs, or heirs above their parents.
// An edge that closes a cycle does not affect the drawing and has no bends.
func Layered(sizes []Size, edges []Edge, heirsAbove bool) Drawing {
	return layered(sizes, edges, heirsAbove, inRows)
}

// Columns is Layered on its side, with what would be above on the left. It takes far less room for long names.
func Columns(sizes []Size, edges []Edge, heirsFirst bool) Drawing {
	turned := make([]Size, len(sizes))
	for i, size := range sizes {
		turned[i] = Size{size.Height, size.Width}
	}
	d := layered(turned, edges, heirsFirst, inColumns)
	for _, points := range append([][]Point{d.Centres}, d.Bends...) {
		for i, p := range points {
			points[i] = Point{p.Y, p.X}
		}
	}
	d.Width, d.Height = d.Height, d.Width
	return d
}

func layered(sizes []Size, edges []Edge, heirsAbove bool, gaps gaps) Drawing {
	links := make([]link, len(edges))
	for i, e := range edges {
		links[i] = link{upper: e.Parent, lower: e.Heir}
		if heirsAbove {
			links[i] = link{upper: e.Heir, lower: e.Parent}
		}
	}
	ranks := rank(len(sizes), links)
	longest := longestBent(links, ranks)

	parts := split(len(sizes), links, ranks)
	graphs := make([]*graph, len(parts))
	extents := make([]Size, len(parts))
	for i, p := range parts {
		graphs[i] = newGraph(p, sizes, links, ranks, longest)
		graphs[i].gaps = gaps
		extents[i] = graphs[i].arrange()
	}
	corners, whole := pack(extents, gaps.part)

	drawing := Drawing{
		Centres: make([]Point, len(sizes)), Bends: make([][]Point, len(edges)),
		Width: whole.Width, Height: whole.Height,
	}
	for i, p := range parts {
		for v, box := range p.boxes {
			drawing.Centres[box] = graphs[i].centre(v, corners[i])
		}
		for j, edge := range p.links {
			drawing.Bends[edge] = graphs[i].bends(j, corners[i])
			if !heirsAbove {
				slices.Reverse(drawing.Bends[edge])
			}
		}
	}
	return drawing
}
