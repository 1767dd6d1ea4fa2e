package diagram

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"rolewright/internal/render/layout"
)

// route gives each link its points. Arrows that reach one side of a box are spread along it.
func (d *Diagram) route(bends [][]layout.Point) {
	type side struct {
		node int
		top  bool
	}
	arriving := map[side][]int{}
	for i := range d.Links {
		link := &d.Links[i]
		heir, parent := d.Nodes[link.Heir], d.Nodes[link.Parent]
		const room = 16
		link.Sideways = d.Across || math.Abs(parent.Y-heir.Y) < (parent.H+heir.H)/2+room
		if link.Sideways {
			sign := math.Copysign(1, parent.X-heir.X)
			link.Points = []layout.Point{{X: heir.X + sign*heir.W/2, Y: heir.Y}, {X: parent.X - sign*parent.W/2, Y: parent.Y}}
			if d.Across {
				link.Points = slices.Insert(link.Points, 1, bends[i]...)
			}
			continue
		}
		sign := math.Copysign(1, parent.Y-heir.Y)
		link.Points = []layout.Point{{X: heir.X, Y: heir.Y + sign*heir.H/2}}
		if bends != nil {
			link.Points = append(link.Points, bends[i]...)
		}
		link.Points = append(link.Points, layout.Point{X: parent.X, Y: parent.Y - sign*parent.H/2})
		arriving[side{link.Parent, sign > 0}] = append(arriving[side{link.Parent, sign > 0}], i)
	}
	for at, links := range arriving {
		comesFrom := func(link int) float64 { points := d.Links[link].Points; return points[len(points)-2].X }
		slices.SortStableFunc(links, func(a, b int) int { return cmp.Compare(comesFrom(a), comesFrom(b)) })
		step := min(32, d.Nodes[at.node].W*0.8/float64(len(links)))
		for order, link := range links {
			points := d.Links[link].Points
			points[len(points)-1].X += step * (float64(order) - float64(len(links)-1)/2)
		}
	}
}

const arrowhead = 9

// Head gives the link's arrowhead as SVG path data.
func (l Link) Head() string {
	from, tip := l.Points[len(l.Points)-2], l.Points[len(l.Points)-1]
	if l.Sideways {
		return fmt.Sprintf("M%.0f %.0fl%.0f -5v10z", tip.X, tip.Y, math.Copysign(arrowhead, from.X-tip.X))
	}
	return fmt.Sprintf("M%.0f %.0fl-5 %.0fh10z", tip.X, tip.Y, math.Copysign(arrowhead, from.Y-tip.Y))
}

// Path gives the link's line, up to its arrowhead, as SVG path data.
func (l Link) Path() string {
	var path strings.Builder
	fmt.Fprintf(&path, "M%.0f %.0f", l.Points[0].X, l.Points[0].Y)
	curve := func(x1, y1, x2, y2 float64, to layout.Point) {
		fmt.Fprintf(&path, "C%.0f %.0f %.0f %.0f %.0f %.0f", x1, y1, x2, y2, to.X, to.Y)
	}
	for i, to := range l.Points[1:] {
		from, last := l.Points[i], i == len(l.Points)-2
		if l.Sideways {
			if last {
				to.X -= math.Copysign(arrowhead, to.X-from.X)
			}
			curve((from.X+to.X)/2, from.Y, (from.X+to.X)/2, to.Y, to)
			continue
		}
		if last {
			to.Y -= math.Copysign(arrowhead, to.Y-from.Y)
		}
		curve(from.X, (from.Y+to.Y)/2, to.X, (from.Y+to.Y)/2, to)
	}
	return path.String()
}
