package fewest

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/bits-and-blooms/bitset"

	"rolewright/domain/mining/internal/matrix"
)

// maxGraph bounds the one table of cells by cells, at half a megabyte.
const maxGraph = 2048

// graph says which cells of a remainder are compatible.
type graph struct {
	compatible []*bitset.BitSet
	meter      *matrix.Meter
	random     *rand.Rand
}

// partition puts the cells into few classes that each fit in a role, and gives a lower bound on their number.
func partition(m *matrix.Matrix, cells []cell, meter *matrix.Meter) (classes [][]cell, bound int) {
	g := graph{meter: meter, random: rand.New(rand.NewPCG(1, 1))}
	for i, a := range cells {
		g.compatible = append(g.compatible, bitset.New(uint(len(cells))))
		for j, b := range cells[:i] {
			if m.Rows[a.row].Set.Has(b.column) && m.Rows[b.row].Set.Has(a.column) {
				g.compatible[i].Set(uint(j))
				g.compatible[j].Set(uint(i))
			}
		}
	}
	for _, component := range g.components() {
		best, least := g.solve(component)
		bound += least
		for _, class := range best {
			members := make([]cell, len(class))
			for i, v := range class {
				members[i] = cells[v]
			}
			classes = append(classes, members)
		}
	}
	return classes, bound
}

// components come smallest first, so that a hard one does not take the steps of the easy ones.
func (g *graph) components() (all [][]uint) {
	seen := bitset.New(uint(len(g.compatible)))
	for first := range uint(len(g.compatible)) {
		if seen.Test(first) {
			continue
		}
		seen.Set(first)
		component := []uint{first}
		for i := 0; i < len(component); i++ {
			for v := range g.compatible[component[i]].Difference(seen).EachSet() {
				seen.Set(v)
				component = append(component, v)
			}
		}
		all = append(all, component)
	}
	slices.SortStableFunc(all, func(a, b []uint) int { return len(a) - len(b) })
	return all
}

func (g *graph) solve(cells []uint) (best [][]uint, bound int) {
	slices.SortStableFunc(cells, func(a, b uint) int { return cmp.Compare(g.compatible[a].Count(), g.compatible[b].Count()) })
	best, apart := g.firstFit(cells), g.apart(cells)
	for round := 0; round < 5*len(cells) && len(best) > len(apart) && g.meter.Share() < 0.7 && !g.meter.Over(); round++ {
		// Placing the cells again class by class never needs more classes.
		g.random.Shuffle(len(best), func(i, j int) { best[i], best[j] = best[j], best[i] })
		if round%2 == 0 {
			slices.SortStableFunc(best, func(a, b []uint) int { return len(a) - len(b) })
		}
		best = g.firstFit(slices.Concat(best...))
		for range 3 {
			apart = g.exchange(apart, cells)
		}
	}
	if len(best) == len(apart) {
		return best, len(best)
	}
	s := branching{graph: g, best: best, bound: len(apart)}
	for _, v := range apart {
		s.classes, s.fits = append(s.classes, []uint{v}), append(s.fits, g.compatible[v])
	}
	if s.place(slices.DeleteFunc(cells, func(v uint) bool { return slices.Contains(apart, v) })) {
		return s.best, len(s.best)
	}
	return s.best, len(apart)
}

func (g *graph) firstFit(order []uint) (classes [][]uint) {
	var fits []*bitset.BitSet
	for _, v := range order {
		g.meter.Spend(len(fits) + len(g.compatible)/64)
		if i := slices.IndexFunc(fits, func(fit *bitset.BitSet) bool { return fit.Test(v) }); i >= 0 {
			classes[i] = append(classes[i], v)
			fits[i].InPlaceIntersection(g.compatible[v])
		} else {
			classes, fits = append(classes, []uint{v}), append(fits, g.compatible[v].Clone())
		}
	}
	return classes
}

// apart picks cells that are pairwise incompatible. Each needs a role of its own.
func (g *graph) apart(order []uint) (picked []uint) {
	barred := bitset.New(uint(len(g.compatible)))
	for _, v := range order {
		if !barred.Test(v) {
			picked = append(picked, v)
			barred.Set(v).InPlaceUnion(g.compatible[v])
		}
	}
	g.meter.Spend(len(order) + len(picked)*len(g.compatible)/64)
	return picked
}

// exchange lets in a cell that is compatible with only one of those that are apart, which may make room for more.
func (g *graph) exchange(apart, cells []uint) []uint {
	once, twice := bitset.New(uint(len(g.compatible))), bitset.New(uint(len(g.compatible)))
	for _, v := range apart {
		twice.InPlaceUnion(once.Intersection(g.compatible[v]))
		once.InPlaceUnion(g.compatible[v])
	}
	once.InPlaceDifference(twice)
	g.meter.Spend(len(apart) * (10 + len(g.compatible)/32))
	if once.None() {
		return apart
	}
	newcomer := once.Select(g.random.UintN(once.Count()))
	return g.apart(slices.Concat([]uint{newcomer}, apart, cells))
}

// branching tries every partition that could be smaller than the best.
type branching struct {
	*graph
	best, classes [][]uint
	fits          []*bitset.BitSet // by class: the cells that it could take
	bound         int
}

// place starts with the cell that fits the fewest classes. It reports false if the steps ran out.
func (s *branching) place(cells []uint) (finished bool) {
	switch {
	case len(s.classes) >= len(s.best) || len(s.best) == s.bound:
		return true
	case len(cells) == 0:
		s.best = make([][]uint, len(s.classes))
		for i, class := range s.classes {
			s.best[i] = slices.Clone(class)
		}
		return true
	case s.meter.Over():
		return false
	}
	s.meter.Spend(20 + len(cells)*len(s.fits))
	hardest, fewest := 0, len(s.fits)+1
	for i, v := range cells {
		choices := 0
		for _, fit := range s.fits {
			if fit.Test(v) {
				choices++
			}
		}
		if choices < fewest {
			hardest, fewest = i, choices
		}
	}
	cells[0], cells[hardest] = cells[hardest], cells[0]
	v, count := cells[0], len(s.classes)
	for i := range count {
		if fit := s.fits[i]; fit.Test(v) {
			s.classes[i], s.fits[i] = append(s.classes[i], v), fit.Intersection(s.compatible[v])
			if !s.place(cells[1:]) {
				return false
			}
			s.classes[i], s.fits[i] = s.classes[i][:len(s.classes[i])-1], fit
		}
	}
	s.classes, s.fits = append(s.classes, []uint{v}), append(s.fits, s.compatible[v])
	finished = s.place(cells[1:])
	s.classes, s.fits = s.classes[:count], s.fits[:count]
	return finished
}

// incompatible counts some pairwise incompatible cells of a remainder that is too large for a graph.
func incompatible(m *matrix.Matrix, cells []cell, meter *matrix.Meter) (count int) {
	lengths := make([]int, len(m.Rows))
	for i, row := range m.Rows {
		lengths[i] = row.Set.Len()
	}
	// Cells of one column are all compatible, so a few of its shortest rows are enough to try.
	tried := make([][]cell, len(m.Widths))
	for _, c := range cells {
		const few = 16
		list := tried[c.column]
		at, _ := slices.BinarySearchFunc(list, c, func(a, b cell) int { return cmp.Or(lengths[a.row]-lengths[b.row], -1) })
		if at < few {
			tried[c.column] = slices.Insert(list[:min(len(list), few-1)], at, c)
		}
	}
	cells = slices.Concat(tried...)
	slices.SortStableFunc(cells, func(a, b cell) int {
		return lengths[a.row]*len(m.Holders[a.column]) - lengths[b.row]*len(m.Holders[b.column])
	})
	picked := make([]matrix.Set, len(m.Widths)) // by column: the row of its picked cell
next:
	for _, c := range cells {
		if meter.Over() {
			break
		}
		meter.Spend(lengths[c.row])
		for column := range m.Rows[c.row].Set.All() {
			if picked[column].Has(c.column) {
				continue next
			}
		}
		picked[c.column] = m.Rows[c.row].Set
		count++
	}
	return count
}
