package layout

import (
	"cmp"
	"math"
	"slices"
)

// part is a connected piece of the hierarchy: indexes of boxes, ascending, and of links.
type part struct{ boxes, links []int }

// split finds the connected pieces, the largest first.
func split(count int, links []link, ranks []int) []part {
	leader := make([]int, count)
	for v := range leader {
		leader[v] = v
	}
	find := func(v int) int {
		for leader[v] != v {
			leader[v] = leader[leader[v]]
			v = leader[v]
		}
		return v
	}
	for _, l := range links {
		a, b := find(l.upper), find(l.lower)
		leader[max(a, b)] = min(a, b)
	}
	parts := make([]part, count)
	for v := range count {
		p := &parts[find(v)]
		p.boxes = append(p.boxes, v)
	}
	for i, l := range links {
		if ranks[l.upper] < ranks[l.lower] {
			p := &parts[find(l.upper)]
			p.links = append(p.links, i)
		}
	}
	parts = slices.DeleteFunc(parts, func(p part) bool { return len(p.boxes) == 0 })
	slices.SortStableFunc(parts, func(a, b part) int { return cmp.Compare(len(b.boxes), len(a.boxes)) })
	return parts
}

// pack puts rectangles in rows that together have about the shape of a
// screen, and returns their top left corners and the size of the whole.
func pack(extents []Size, partGap float64) ([]Point, Size) {
	const aspect, shortRow = 1.6, 640.0
	area, limit := 0.0, shortRow
	for _, e := range extents {
		area += (e.Width + partGap) * (e.Height + partGap)
		limit = max(limit, e.Width)
	}
	limit = max(limit, math.Sqrt(area*aspect))

	corners := make([]Point, len(extents))
	var whole Size
	var next Point
	for i, e := range extents {
		if next.X > 0 && next.X+e.Width > limit {
			next = Point{0, whole.Height + partGap}
		}
		corners[i] = next
		whole = Size{max(whole.Width, next.X+e.Width), max(whole.Height, next.Y+e.Height)}
		next.X += e.Width + partGap
	}
	return corners, whole
}
