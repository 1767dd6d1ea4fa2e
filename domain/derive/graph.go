package derive

import (
	"cmp"
	"encoding/binary"
	"slices"
	"sync"
)

// graph is a directed acyclic graph over the numbers from 0.
type graph struct {
	parents, heirs [][]int32
	depth          []int32 // the longest chain of parents
	marks          *sync.Pool
}

// newLinks makes a graph that can be walked, and has no depths.
func newLinks(parents, heirs [][]int32) graph {
	return graph{parents: parents, heirs: heirs, marks: &sync.Pool{New: func() any { return new(make([]bool, len(parents))) }}}
}

func newGraph(parents [][]int32) graph {
	g := newLinks(parents, invert(parents, len(parents)))
	g.depth = make([]int32, len(parents))
	waiting := make([]int, len(parents))
	ready := make([]int32, 0, len(parents))
	for node := range parents {
		waiting[node] = len(parents[node])
		if waiting[node] == 0 {
			ready = append(ready, int32(node))
		}
	}
	for next := 0; next < len(ready); next++ {
		for _, heir := range g.heirs[ready[next]] {
			g.depth[heir] = max(g.depth[heir], g.depth[ready[next]]+1)
			waiting[heir]--
			if waiting[heir] == 0 {
				ready = append(ready, heir)
			}
		}
	}
	return g
}

// up returns the nodes and all their ancestors, down the nodes and all their descendants.
func (g *graph) up(nodes ...int32) []int32   { return g.reach(g.parents, nodes) }
func (g *graph) down(nodes ...int32) []int32 { return g.reach(g.heirs, nodes) }

func (g *graph) reach(links [][]int32, start []int32) []int32 {
	marks := g.marks.Get().(*[]bool)
	defer g.marks.Put(marks)
	seen := *marks
	reached := make([]int32, 0, len(start))
	for next, found := 0, start; ; next++ {
		for _, node := range found {
			if !seen[node] {
				seen[node] = true
				reached = append(reached, node)
			}
		}
		if next == len(reached) {
			break
		}
		found = links[reached[next]]
	}
	for _, node := range reached {
		seen[node] = false
	}
	return reached
}

// rootsFirst compares nodes so that each sorts after all its ancestors.
func (g *graph) rootsFirst(a, b int32) int {
	return int(cmp.Or(g.depth[a]-g.depth[b], a-b))
}

// invert returns, for each number below size, the lists that hold it.
func invert(lists [][]int32, size int) [][]int32 {
	return group(size, func(add func(key, value int32)) {
		for i, list := range lists {
			for _, n := range list {
				add(n, int32(i))
			}
		}
	})
}

// group collects values by key in one block of memory. It calls each twice.
func group[T any](keys int, each func(add func(key int32, value T))) [][]T {
	counts, total := make([]int, keys), 0
	each(func(key int32, _ T) { counts[key]++; total++ })
	block, groups := make([]T, total), make([][]T, keys)
	for key, count := range counts {
		groups[key], block = block[:0:count], block[count:]
	}
	each(func(key int32, value T) { groups[key] = append(groups[key], value) })
	return groups
}

// pair is two numbers that sort by the first and then by the second.
type pair uint64

func pairOf(first, second int32) pair { return pair(first)<<32 | pair(second) }
func (p pair) first() int32           { return int32(p >> 32) }
func (p pair) second() int32          { return int32(p & (1<<32 - 1)) }

func sortedSet[T int32 | pair](list []T) []T {
	slices.Sort(list)
	return slices.Compact(list)
}

// appendKey encodes a list for use as a map's key.
func appendKey[T int32 | pair](key []byte, list []T) []byte {
	for _, n := range list {
		key = binary.AppendUvarint(key, uint64(n))
	}
	return key
}

func keyOf(set []int32) string { return string(appendKey(nil, set)) }

// pick returns what each number stands for.
func pick[T any](numbers []int32, meaning func(int32) T) []T {
	if len(numbers) == 0 {
		return nil
	}
	picked := make([]T, len(numbers))
	for i, n := range numbers {
		picked[i] = meaning(n)
	}
	return picked
}
