package safety

import (
	"slices"

	"rolewright/domain/oohru"
)

// fact is a right in a cell.
type fact struct {
	oohru.Place
	right string
}

// write is an operator that changes a cell.
type write struct {
	fact
	adding bool
}

// rule is a command, prepared for trying many arguments.
type rule struct {
	oohru.Command
	params map[string]int
	// created and used say, for each parameter, whether it takes a new name and whether it matters.
	created, used []bool
	// testsAfter[n] lists the tests that can be read once n parameters have their arguments.
	testsAfter                       [][]oohru.Test
	writes                           []write
	destroys, createsAfterDestroying bool
}

func newRule(c oohru.Command) *rule {
	count := len(c.Params)
	r := &rule{
		Command: c, params: make(map[string]int, count),
		created: make([]bool, count), used: make([]bool, count), testsAfter: make([][]oohru.Test, count+1),
	}
	for i, p := range c.Params {
		r.params[p.Name], r.created[i] = i, c.Creates(p.Name)
	}
	for _, name := range r.operands() {
		if i := r.param(name); i >= 0 {
			r.used[i] = true
		}
	}
	for _, t := range c.If {
		n := 1 + max(r.param(t.Target), r.param(t.Row), r.param(t.Empty))
		r.testsAfter[n] = append(r.testsAfter[n], t)
	}
	for _, o := range c.Then {
		place := oohru.Place{Target: o.Target, Row: o.Row, Member: o.Member}
		switch o.Op {
		case oohru.Create:
			r.createsAfterDestroying = r.destroys
		case oohru.Destroy:
			r.destroys = true
		case oohru.Enter, oohru.Delete:
			r.writes = append(r.writes, write{fact{place, o.Right}, o.Op == oohru.Enter})
		case oohru.Grant, oohru.Deprive:
			r.writes = append(r.writes, write{fact{place, oohru.Call}, o.Op == oohru.Grant})
		}
	}
	return r
}

// param returns the index of a parameter, or -1 for any other name.
func (r *rule) param(name string) int {
	if i, ok := r.params[name]; ok {
		return i
	}
	return -1
}

// operands lists the names of parameters, classes and objects in the tests and the operators.
func (r *rule) operands() []string {
	var names []string
	for _, t := range r.If {
		names = append(names, t.Target, t.Row, t.Empty)
	}
	for _, o := range r.Then {
		names = append(names, o.Target, o.Row, o.Object)
	}
	return slices.DeleteFunc(names, func(name string) bool { return name == "" })
}

// entering lists the cells, in the command's own names, into which it enters the right.
func (r *rule) entering(right string) []oohru.Place {
	var places []oohru.Place
	for _, w := range r.writes {
		if w.adding && w.right == right {
			places = append(places, w.Place)
		}
	}
	return places
}

// move is a command with arguments. An empty argument is still open.
type move struct {
	*rule
	args []string
}

func openMove(r *rule) move { return move{r, make([]string, len(r.Params))} }

func (m move) clone() move { return move{m.rule, slices.Clone(m.args)} }

func (m move) name(operand string) string {
	if i := m.param(operand); i >= 0 {
		return m.args[i]
	}
	return operand
}

func (m move) place(p oohru.Place) oohru.Place {
	return oohru.Place{Target: m.name(p.Target), Row: m.name(p.Row), Member: p.Member}
}

// test puts the arguments into a test: it is about either a fact or an empty class.
func (m move) test(t oohru.Test) (f fact, empty string) {
	return fact{m.place(oohru.Place{Target: t.Target, Row: t.Row, Member: t.Member}), t.Right}, m.name(t.Empty)
}

// world is a state as the choice of arguments sees it.
type world interface {
	// candidates lists the arguments for parameter i, given those before it.
	candidates(m move, i int) []string
	holds(f fact, empty string) bool
}

// eachCall visits every way to fill a move's open arguments so that its tests
// hold, until visit returns false. The move that it passes is reused.
func (s *system) eachCall(w world, open move, visit func(move) bool) bool {
	m := open.clone()
	var fill func(i int) bool
	fill = func(i int) bool {
		if !s.step() {
			return false
		}
		for _, t := range m.testsAfter[i] {
			if !w.holds(m.test(t)) {
				return true
			}
		}
		if i == len(m.args) {
			return visit(m)
		}
		if open.args[i] != "" {
			return fill(i + 1)
		}
		candidates := w.candidates(m, i)
		if !m.used[i] {
			candidates = candidates[:min(1, len(candidates))]
		}
		for _, m.args[i] = range candidates {
			if !fill(i + 1) {
				return false
			}
		}
		return true
	}
	return fill(0)
}
