package layout

import (
	"math"
	"slices"
)

// vertex is a box, or the place where a long link crosses a layer.
type vertex struct {
	Size
	layer, place int
	above, below []int
	x            float64
}

// graph is one part, with links between neighbouring layers only.
type graph struct {
	vertices []vertex
	// boxes counts the vertices that are boxes; they come first.
	boxes  int
	layers [][]int
	// routes has the crossing places of each of the part's links, top down.
	routes [][]int
	bands  []band
	gaps   gaps
}

// band is the vertical extent of a layer.
type band struct{ top, bottom float64 }

func newGraph(p part, sizes []Size, links []link, ranks []int, longestBent int) *graph {
	first, last := math.MaxInt, 0
	for _, box := range p.boxes {
		first, last = min(first, ranks[box]), max(last, ranks[box])
	}
	g := &graph{boxes: len(p.boxes), layers: make([][]int, last-first+1), routes: make([][]int, len(p.links))}
	for _, box := range p.boxes {
		g.vertices = append(g.vertices, vertex{Size: sizes[box], layer: ranks[box] - first})
	}
	for i, index := range p.links {
		upper, _ := slices.BinarySearch(p.boxes, links[index].upper)
		lower, _ := slices.BinarySearch(p.boxes, links[index].lower)
		top, bottom := g.vertices[upper].layer, g.vertices[lower].layer
		if bottom-top > longestBent {
			continue
		}
		for layer := top + 1; layer < bottom; layer++ {
			crossing := len(g.vertices)
			g.vertices = append(g.vertices, vertex{layer: layer})
			g.routes[i] = append(g.routes[i], crossing)
			g.join(upper, crossing)
			upper = crossing
		}
		g.join(upper, lower)
	}
	return g
}

func (g *graph) join(upper, lower int) {
	g.vertices[upper].below = append(g.vertices[upper].below, lower)
	g.vertices[lower].above = append(g.vertices[lower].above, upper)
}

// direction is a way through the layers.
type direction bool

const down, up direction = true, false

func (g *graph) ahead(v int, d direction) []int {
	if d == down {
		return g.vertices[v].below
	}
	return g.vertices[v].above
}

func (g *graph) behind(v int, d direction) []int { return g.ahead(v, !d) }

// layersGoing lists the layers in the order that d meets them.
func (g *graph) layersGoing(d direction) [][]int {
	layers := slices.Clone(g.layers)
	if d == up {
		slices.Reverse(layers)
	}
	return layers
}

func (g *graph) isCrossing(v int) bool { return v >= g.boxes }

// distance is the least that the centres of two neighbours in a layer are apart.
func (g *graph) distance(v, w int) float64 {
	gap := g.gaps.box
	if g.isCrossing(v) || g.isCrossing(w) {
		gap = g.gaps.bend
	}
	return (g.vertices[v].Width+g.vertices[w].Width)/2 + gap
}

// arrange gives every vertex its position, and returns the size of the part.
func (g *graph) arrange() Size {
	if root, d, ok := g.asTree(); ok {
		g.placeTree(root, d)
	} else {
		g.order()
		g.align()
	}
	left, right := math.Inf(1), math.Inf(-1)
	heights := make([]float64, len(g.layers))
	for _, v := range g.vertices {
		left, right = min(left, v.x-v.Width/2), max(right, v.x+v.Width/2)
		heights[v.layer] = max(heights[v.layer], v.Height)
	}
	// Flat links are hard to follow, so a layer whose links run far sideways gets more room.
	reach := make([]float64, len(g.layers))
	for _, v := range g.vertices {
		for _, w := range v.below {
			reach[v.layer] = max(reach[v.layer], math.Abs(v.x-g.vertices[w].x))
		}
	}
	for v := range g.vertices {
		g.vertices[v].x -= left
	}
	top := 0.0
	for layer, height := range heights {
		g.bands = append(g.bands, band{top, top + height})
		top += height + min(max(math.Round(reach[layer]/10), g.gaps.layer), 4*g.gaps.layer)
	}
	return Size{right - left, g.bands[len(g.bands)-1].bottom}
}

func (g *graph) centre(v int, corner Point) Point {
	b := g.bands[g.vertices[v].layer]
	return Point{corner.X + g.vertices[v].x, corner.Y + (b.top+b.bottom)/2}
}

// bends leads a link straight down through each layer that it crosses.
func (g *graph) bends(link int, corner Point) []Point {
	var points []Point
	for _, v := range g.routes[link] {
		x, b := corner.X+g.vertices[v].x, g.bands[g.vertices[v].layer]
		if last := len(points) - 1; last >= 0 && points[last].X == x {
			points[last].Y = corner.Y + b.bottom
			continue
		}
		points = append(points, Point{x, corner.Y + b.top}, Point{x, corner.Y + b.bottom})
	}
	return points
}
