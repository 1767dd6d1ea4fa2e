package diagram

import (
	"math"

	"rolewright/internal/render/layout"
)

// arrange lays the diagram out in layers.
func (d *Diagram) arrange() {
	drawing := d.layers(func(int) bool { return true })
	for i, centre := range drawing.Centres {
		d.Nodes[i].X, d.Nodes[i].Y = math.Round(centre.X), math.Round(centre.Y)
	}
	if d.Across {
		d.widenColumns()
	}
	d.route(drawing.Bends)
}

// widenColumns gives the boxes of a column one width, so that no link starts between two wider ones.
func (d *Diagram) widenColumns() {
	widths := map[float64]float64{}
	for _, node := range d.Nodes {
		widths[node.X] = max(widths[node.X], node.W)
	}
	for i, node := range d.Nodes {
		d.Nodes[i].W = widths[node.X]
	}
}

// layers lays out the wanted nodes and the links between them.
func (d *Diagram) layers(wanted func(node int) bool) layout.Drawing {
	var sizes []layout.Size
	place := make([]int, len(d.Nodes))
	for i, node := range d.Nodes {
		if wanted(i) {
			place[i] = len(sizes)
			sizes = append(sizes, layout.Size{Width: node.W, Height: node.H})
		}
	}
	var edges []layout.Edge
	for _, link := range d.Links {
		if wanted(link.Heir) && wanted(link.Parent) {
			edges = append(edges, layout.Edge{Heir: place[link.Heir], Parent: place[link.Parent]})
		}
	}
	if d.Across {
		return layout.Columns(sizes, edges, d.HeirsAbove)
	}
	return layout.Layered(sizes, edges, d.HeirsAbove)
}

// pin takes an arranged diagram, puts nodes where their author left them, and lays out the others to their right.
func (d *Diagram) pin(centreOf func(Node) (layout.Point, bool)) {
	free := make([]bool, len(d.Nodes))
	right, top := math.Inf(-1), math.Inf(1)
	for i, node := range d.Nodes {
		centre, pinned := centreOf(node)
		free[i] = !pinned
		if pinned {
			d.Nodes[i].X, d.Nodes[i].Y = centre.X, centre.Y
			right, top = max(right, centre.X+node.W/2), min(top, centre.Y-node.H/2)
		}
	}
	if math.IsInf(right, 0) {
		return
	}
	centres := d.layers(func(node int) bool { return free[node] }).Centres
	for i := range d.Nodes {
		if free[i] {
			d.Nodes[i].X, d.Nodes[i].Y = math.Round(right+margin+centres[0].X), math.Round(top+centres[0].Y)
			centres = centres[1:]
		}
	}
	d.route(nil)
}
