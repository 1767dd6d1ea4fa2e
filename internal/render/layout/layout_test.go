package layout

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

func boxes(count int) []Size { return slices.Repeat([]Size{{120, 40}}, count) }

// randomHierarchy links each heir to one of the reach boxes before it.
func randomHierarchy(seed uint64, count, links, reach int) ([]Size, []Edge) {
	random := rand.New(rand.NewPCG(seed, 1))
	sizes := make([]Size, count)
	for i := range sizes {
		sizes[i] = Size{float64(60 + random.IntN(140)), float64(32 + random.IntN(40))}
	}
	edges := make([]Edge, links)
	for i := range edges {
		heir := 1 + random.IntN(count-1)
		edges[i] = Edge{heir, heir - 1 - random.IntN(min(heir, reach))}
	}
	return sizes, edges
}

func checkBoxes(t *testing.T, d Drawing, sizes []Size) {
	t.Helper()
	const slack = 1e-6
	for i, c := range d.Centres {
		w, h := sizes[i].Width/2, sizes[i].Height/2
		if !(c.X-w > -slack && c.Y-h > -slack && c.X+w < d.Width+slack && c.Y+h < d.Height+slack) {
			t.Fatalf("box %d at %v is outside %v × %v", i, c, d.Width, d.Height)
		}
		for j, other := range d.Centres[:i] {
			if math.Abs(c.X-other.X) < w+sizes[j].Width/2+inRows.bend && math.Abs(c.Y-other.Y) < h+sizes[j].Height/2 {
				t.Fatalf("boxes %d and %d touch", i, j)
			}
		}
	}
}

func TestRandomHierarchies(t *testing.T) {
	for seed := range uint64(400) {
		count := 2 + int(seed%40)
		sizes, edges := randomHierarchy(seed, count, count*int(1+seed%5)/2, count)
		heirsAbove := seed%2 == 0
		d := Layered(sizes, edges, heirsAbove)
		checkBoxes(t, d, sizes)
		for i, e := range edges {
			path := slices.Concat([]Point{d.Centres[e.Heir]}, d.Bends[i], []Point{d.Centres[e.Parent]})
			for j := 1; j < len(path); j++ {
				if path[j].Y == path[j-1].Y || path[j].Y > path[j-1].Y != heirsAbove {
					t.Fatalf("seed %d: edge %v turns back: %v", seed, e, path)
				}
			}
			for _, bend := range d.Bends[i] {
				for box, c := range d.Centres {
					if math.Abs(bend.X-c.X) < sizes[box].Width/2 && math.Abs(bend.Y-c.Y) <= sizes[box].Height/2 {
						t.Fatalf("seed %d: edge %v bends inside box %d", seed, e, box)
					}
				}
			}
		}
		if !reflect.DeepEqual(d, Layered(sizes, edges, heirsAbove)) {
			t.Fatalf("seed %d: two drawings differ", seed)
		}
	}
}

func TestTreesAreCentredAndUncrossed(t *testing.T) {
	for seed := range uint64(100) {
		random := rand.New(rand.NewPCG(seed, 2))
		sizes, _ := randomHierarchy(seed, 30, 0, 1)
		branches := make([][]int, len(sizes))
		var edges []Edge
		for v := 1; v < len(sizes); v++ {
			trunk := random.IntN(v)
			branches[trunk] = append(branches[trunk], v)
			edges = append(edges, Edge{v, trunk})
		}
		d := Layered(sizes, edges, seed%2 == 0)
		checkBoxes(t, d, sizes)
		for v, b := range branches {
			if len(b) > 0 && math.Abs(d.Centres[b[0]].X+d.Centres[b[len(b)-1]].X-2*d.Centres[v].X) > 1e-6 {
				t.Fatalf("seed %d: box %d is not centred on its branches", seed, v)
			}
		}
		if n := crossed(d, edges); n > 0 {
			t.Fatalf("seed %d: %d crossings", seed, n)
		}
	}
}

func crossed(d Drawing, edges []Edge) int {
	count := 0
	for i, a := range edges {
		for _, b := range edges[:i] {
			heirs := cmp.Compare(d.Centres[a.Heir].X, d.Centres[b.Heir].X)
			parents := cmp.Compare(d.Centres[a.Parent].X, d.Centres[b.Parent].X)
			if d.Centres[a.Heir].Y == d.Centres[b.Heir].Y && heirs*parents < 0 {
				count++
			}
		}
	}
	return count
}

func TestADiamondIsSymmetricAndItsTailStraight(t *testing.T) {
	c := Layered(boxes(6), []Edge{{1, 0}, {2, 0}, {3, 1}, {3, 2}, {4, 3}, {5, 4}}, false).Centres
	for _, v := range []int{0, 3, 4, 5} {
		if c[v].X != (c[1].X+c[2].X)/2 {
			t.Errorf("box %d is off the axis: %v", v, c)
		}
	}
}

func TestOrderingUntanglesAZigzag(t *testing.T) {
	edges := []Edge{{4, 0}, {4, 2}, {5, 2}, {5, 1}, {6, 1}, {6, 3}}
	if n := crossed(Layered(boxes(7), edges, false), edges); n > 0 {
		t.Errorf("%d crossings", n)
	}
}

func TestLooseBoxesArePackedInRows(t *testing.T) {
	d := Layered(boxes(200), []Edge{{1, 0}, {3, 2}}, false)
	checkBoxes(t, d, boxes(200))
	if shape := d.Width / d.Height; shape < 1 || shape > 2.5 {
		t.Errorf("the drawing is %v × %v", d.Width, d.Height)
	}
}

func TestNothingAndCycles(t *testing.T) {
	if d := Layered(nil, nil, false); d.Width != 0 || d.Height != 0 {
		t.Errorf("got %v", d)
	}
	checkBoxes(t, Layered(boxes(4), []Edge{{0, 1}, {1, 2}, {2, 0}, {3, 3}}, false), boxes(4))
}

func TestADeepDenseHierarchyGetsBoundedBends(t *testing.T) {
	sizes, edges := randomHierarchy(1, 6000, 23_000, 200)
	d := Layered(sizes, edges, false)
	checkBoxes(t, d, sizes)
	if points := len(slices.Concat(d.Bends...)); points == 0 || points > 2*maxBends {
		t.Errorf("%d bends", points)
	}
}

func BenchmarkLayered(b *testing.B) {
	for _, c := range [][3]int{{200, 300, 200}, {3000, 4500, 3000}, {6000, 23_000, 6000}, {6000, 23_000, 50}} {
		sizes, edges := randomHierarchy(1, c[0], c[1], c[2])
		b.Run(fmt.Sprintf("boxes=%d/edges=%d/reach=%d", c[0], c[1], c[2]), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				Layered(sizes, edges, false)
			}
		})
	}
}

func TestColumnsStandSideBySide(t *testing.T) {
	for seed := range uint64(100) {
		sizes, edges := randomHierarchy(seed, 12, 16, 12)
		d := Columns(sizes, edges, false)
		for i, a := range d.Centres {
			for j, b := range d.Centres[:i] {
				if math.Abs(a.X-b.X) < (sizes[i].Width+sizes[j].Width)/2 && math.Abs(a.Y-b.Y) < (sizes[i].Height+sizes[j].Height)/2 {
					t.Fatalf("seed %d: boxes %d and %d overlap", seed, i, j)
				}
			}
		}
		for _, e := range edges {
			if d.Centres[e.Parent].X+sizes[e.Parent].Width/2 >= d.Centres[e.Heir].X-sizes[e.Heir].Width/2 {
				t.Fatalf("seed %d: the parent of %v is not on the left", seed, e)
			}
		}
	}
}
