package layout

import "math"

// asTree reports whether the part branches out from one root, and which way.
func (g *graph) asTree() (root int, d direction, ok bool) {
	for _, d := range []direction{down, up} {
		roots, merges := 0, false
		for v := range g.vertices {
			switch len(g.behind(v, d)) {
			case 0:
				root, roots = v, roots+1
			case 1:
			default:
				merges = true
			}
		}
		if roots == 1 && !merges {
			return root, d, true
		}
	}
	return 0, down, false
}

// span is the horizontal extent of one level of a subtree, measured from its root.
type span struct{ left, right float64 }

// placeTree sets subtrees side by side as close as their outlines allow, and
// centres each vertex on its branches.
func (g *graph) placeTree(root int, d direction) {
	g.outline(root, d)
	var settle func(v int)
	settle = func(v int) {
		for _, branch := range g.ahead(v, d) {
			g.vertices[branch].x += g.vertices[v].x
			settle(branch)
		}
	}
	settle(root)
}

// outline places the branches of v relative to v, and returns the levels of its subtree.
func (g *graph) outline(v int, d direction) []span {
	var levels []span
	branches := g.ahead(v, d)
	offset := 0.0
	for i, branch := range branches {
		next := g.outline(branch, d)
		if i > 0 {
			offset = math.Inf(-1)
		}
		for depth := range min(len(levels), len(next)) {
			offset = max(offset, levels[depth].right+g.gaps.box-next[depth].left)
		}
		g.vertices[branch].x = offset
		for depth, s := range next {
			if depth == len(levels) {
				levels = append(levels, span{left: s.left + offset})
			}
			levels[depth].right = s.right + offset
		}
	}
	middle := offset / 2
	for _, branch := range branches {
		g.vertices[branch].x -= middle
	}
	half := g.vertices[v].Width / 2
	outline := append(make([]span, 0, len(levels)+1), span{-half, half})
	for _, s := range levels {
		outline = append(outline, span{s.left - middle, s.right - middle})
	}
	return outline
}
