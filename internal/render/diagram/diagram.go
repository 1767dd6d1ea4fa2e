// Package diagram turns a role or class hierarchy into boxes and arrows, ready to draw.
package diagram

import (
	"math"
	"slices"

	"rolewright/internal/render/layout"
)

// Type sizes and spacing, in the diagram's units. The views draw with the same ones.
const (
	TitleSize  = 13
	NoteSize   = 11
	LineHeight = 16

	minWidth = 96
	maxWidth = 224
	padding  = 10
	margin   = 20
	maxLines = 3
)

// Diagram is a laid-out hierarchy, or the part of one around some of its nodes.
type Diagram struct {
	Nodes      []Node
	Links      []Link
	Exclusions []Exclusion
	// Classes tells a class diagram from a role diagram.
	Classes    bool
	HeirsAbove bool
	// Across has the layers as columns, with what would be above on the left.
	Across bool
	// Total counts the nodes of the whole hierarchy.
	Total int
}

// Node is a role or a class. X and Y are its centre.
type Node struct {
	Name string
	// Base is the letter that a class's Lines are the subscript of: the k of k_employee.
	Base  string
	Lines []string
	Note  string
	// Roles are the roles that a class stands for.
	Roles []string
	// Hidden counts the node's parents and heirs that are not drawn.
	Hidden int
	// Marks are CSS classes for a page, such as "selected".
	Marks      []string
	X, Y, W, H float64
}

// Link leads from an heir to a parent, both places in Nodes.
type Link struct {
	Heir, Parent int
	Marks        []string
	// Points are the start, the bends and the end.
	Points []layout.Point
	// Sideways is set when the link joins the sides of two boxes that stand abreast.
	Sideways bool
}

// Exclusion joins two roles that a constraint keeps apart.
type Exclusion struct {
	A, B  int
	Label string
}

// Box is a rectangle by its top left corner.
type Box struct{ X, Y, W, H float64 }

// Partial reports whether some of the hierarchy is left out.
func (d *Diagram) Partial() bool { return len(d.Nodes) < d.Total }

// Bounds returns the box around everything that is drawn, with a margin.
func (d *Diagram) Bounds() Box {
	if len(d.Nodes) == 0 {
		return Box{0, 0, minWidth, minWidth}
	}
	left, top, right, bottom := math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)
	include := func(x, y, halfWidth, halfHeight float64) {
		left, right = min(left, x-halfWidth), max(right, x+halfWidth)
		top, bottom = min(top, y-halfHeight), max(bottom, y+halfHeight)
	}
	for _, n := range d.Nodes {
		include(n.X, n.Y, n.W/2, n.H/2)
	}
	for _, link := range d.Links {
		for _, p := range link.Points {
			include(p.X, p.Y, 0, 0)
		}
	}
	for _, exclusion := range d.Exclusions {
		_, at := d.ExclusionCurve(exclusion)
		include(at.X, at.Y, layout.TextWidth(exclusion.Label, NoteSize)/2, NoteSize)
	}
	return Box{math.Floor(left - margin), math.Floor(top - margin), math.Ceil(right - left + 2*margin), math.Ceil(bottom - top + 2*margin)}
}

// Mark adds a CSS class to the nodes of those names.
func (d *Diagram) Mark(mark string, names ...string) {
	for i, node := range d.Nodes {
		if slices.Contains(names, node.Name) {
			d.Nodes[i].Marks = append(node.Marks, mark)
		}
	}
}

// MarkLinks adds a CSS class to the links that are wanted, by the names of their ends.
func (d *Diagram) MarkLinks(mark string, wanted func(heir, parent string) bool) {
	for i, link := range d.Links {
		if wanted(d.Nodes[link.Heir].Name, d.Nodes[link.Parent].Name) {
			d.Links[i].Marks = append(link.Marks, mark)
		}
	}
}

func roleNode(name, note string) Node {
	// Bold type runs a little wider than the estimate for regular.
	const size = TitleSize * 1.05
	n := Node{Name: name, Note: note, Lines: layout.Wrap(name, size, maxWidth-2*padding, maxLines)}
	n.W, n.H = boxWidth(max(widest(n.Lines, size), layout.TextWidth(note, NoteSize))), n.height(note == "")
	return n
}

func (n Node) height(bare bool) float64 {
	if bare {
		return float64(16 + LineHeight*len(n.Lines))
	}
	return float64(36 + LineHeight*len(n.Lines))
}

// LargestTitle is the largest type in which a title of one line still fits its box.
func (n Node) LargestTitle() float64 {
	if len(n.Lines) != 1 {
		return TitleSize
	}
	width := layout.TextWidth(n.Lines[0], 1.05*TitleSize) + layout.TextWidth(n.Base, 1.4*TitleSize)
	return math.Floor(max(TitleSize, min(TitleSize*(n.W-padding)/width, n.H*0.6)))
}

func widest(lines []string, size float64) (width float64) {
	for _, line := range lines {
		width = max(width, layout.TextWidth(line, size))
	}
	return width
}

func boxWidth(text float64) float64 {
	return max(minWidth, 8*math.Ceil((text+2*padding)/8))
}
