package layout

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

// order fills the layers so that few links cross: it sorts each layer by the mean place of its
// neighbours, down and up in turn, and keeps the best round. A small graph gets several starts.
func (g *graph) order() {
	const small, large = 300, 10_000
	starts, rounds := 1, 16
	if len(g.vertices) <= small {
		starts, rounds = 8, 6
	} else if len(g.vertices) > large {
		rounds = 4
	}
	g.orderByDepth()
	best, fewest := g.copyLayers(), g.crossings()
	means, random := make([]float64, len(g.vertices)), rand.New(rand.NewPCG(1, 1))
	for round := 0; round < starts*rounds && fewest > 0; round++ {
		if round > 0 && round%rounds == 0 {
			for _, layer := range g.layers {
				random.Shuffle(len(layer), func(i, j int) { layer[i], layer[j] = layer[j], layer[i] })
				g.number(layer)
			}
		}
		d := direction(round%2 == 0)
		for _, layer := range g.layersGoing(d)[1:] {
			g.sortLayer(layer, d, means)
		}
		if len(g.vertices) <= small {
			g.swapNeighbours()
		}
		if count := g.crossings(); count < fewest {
			best, fewest = g.copyLayers(), count
		}
	}
	g.layers = best
	for _, layer := range g.layers {
		g.number(layer)
	}
}

// swapNeighbours lets two vertices of a layer change places for as long as that undoes a crossing.
func (g *graph) swapNeighbours() {
	for better := true; better; {
		better = false
		for _, layer := range g.layers {
			for i := 1; i < len(layer); i++ {
				if v, w := layer[i-1], layer[i]; g.gainOfSwap(v, w) > 0 {
					layer[i-1], layer[i], better = w, v, true
					g.vertices[v].place, g.vertices[w].place = i, i-1
				}
			}
		}
	}
}

// gainOfSwap is how many fewer links would cross if v, which stands just before w, stood after it.
func (g *graph) gainOfSwap(v, w int) (gain int) {
	for _, d := range [2]direction{down, up} {
		for _, a := range g.ahead(v, d) {
			for _, b := range g.ahead(w, d) {
				gain += cmp.Compare(g.vertices[a].place, g.vertices[b].place)
			}
		}
	}
	return gain
}

// orderByDepth starts from a depth-first walk, which keeps each branch together.
func (g *graph) orderByDepth() {
	seen := make([]bool, len(g.vertices))
	var visit func(int)
	visit = func(v int) {
		if seen[v] {
			return
		}
		seen[v] = true
		vertex := &g.vertices[v]
		vertex.place = len(g.layers[vertex.layer])
		g.layers[vertex.layer] = append(g.layers[vertex.layer], v)
		for _, w := range vertex.below {
			visit(w)
		}
	}
	for v := range g.vertices {
		if len(g.vertices[v].above) == 0 {
			visit(v)
		}
	}
}

// sortLayer leaves in place the vertices that have no neighbour to follow.
func (g *graph) sortLayer(layer []int, d direction, means []float64) {
	moving := make([]int, 0, len(layer))
	for _, v := range layer {
		if neighbours := g.behind(v, d); len(neighbours) > 0 {
			sum := 0
			for _, w := range neighbours {
				sum += g.vertices[w].place
			}
			means[v] = float64(sum) / float64(len(neighbours))
			moving = append(moving, v)
		}
	}
	slices.SortFunc(moving, func(v, w int) int {
		return cmp.Or(cmp.Compare(means[v], means[w]), g.vertices[v].place-g.vertices[w].place)
	})
	for i, v := range layer {
		if len(g.behind(v, d)) > 0 {
			layer[i], moving = moving[0], moving[1:]
		}
	}
	g.number(layer)
}

func (g *graph) number(layer []int) {
	for place, v := range layer {
		g.vertices[v].place = place
	}
}

func (g *graph) copyLayers() [][]int {
	layers := make([][]int, len(g.layers))
	for i, layer := range g.layers {
		layers[i] = slices.Clone(layer)
	}
	return layers
}

// crossings counts pairs of links that cross, with a Fenwick tree of their lower ends.
func (g *graph) crossings() int {
	total := 0
	for i, layer := range g.layers[:len(g.layers)-1] {
		ends, count := make([]int, len(g.layers[i+1])+1), 0
		for _, v := range layer {
			for _, w := range g.vertices[v].below {
				total += count
				for j := g.vertices[w].place + 1; j > 0; j -= j & -j {
					total -= ends[j]
				}
			}
			for _, w := range g.vertices[v].below {
				count++
				for j := g.vertices[w].place + 1; j < len(ends); j += j & -j {
					ends[j]++
				}
			}
		}
	}
	return total
}
