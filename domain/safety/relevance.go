package safety

import (
	"slices"
	"strings"

	"rolewright/domain/oohru"
)

// relevance works back from the goal to the moves that can help to reach it.
// Leaving any other move out of a leaking sequence leaves one that still leaks,
// so no leak is lost and none gets longer. In a need, an empty name means any.
type relevance struct {
	*system
	writers  map[writeKind][]writer
	creators map[string][]*rule
	moves    []move
	// The rest is what has been followed already.
	known             map[moveKey]bool
	needed            map[write]bool
	existing, emptied map[string]bool
}

type writeKind struct {
	member, right string
	adding        bool
	// target is the name that the operator gives, the stand-in of its parameter's class,
	// or anyKind. Each operator is also listed under "".
	target string
}

const anyKind = standInMark

type writer struct {
	rule  *rule
	place oohru.Place
}

type moveKey struct {
	rule *rule
	args string
}

func keyOf(m move) moveKey { return moveKey{m.rule, strings.Join(m.args, "\n")} }

func (s *system) relevantMoves(entries []entry) []move {
	r := &relevance{
		system: s, writers: map[writeKind][]writer{}, creators: map[string][]*rule{},
		known: map[moveKey]bool{}, needed: map[write]bool{}, existing: map[string]bool{}, emptied: map[string]bool{},
	}
	for _, rule := range s.rules {
		for _, w := range rule.writes {
			target := w.Target
			if i := rule.param(target); i >= 0 {
				target = standIn(rule.Params[i].Class)
			}
			for _, target := range []string{target, ""} {
				kind := writeKind{w.Member, w.right, w.adding, target}
				r.writers[kind] = append(r.writers[kind], writer{rule, w.Place})
			}
		}
		for _, o := range rule.Then {
			if o.Op == oohru.Create {
				r.creators[o.Class] = append(r.creators[o.Class], rule)
			}
		}
	}
	for _, e := range entries {
		for _, target := range few(e.targets) {
			for _, row := range few(e.rows) {
				r.addWriter(writer{e.rule, e.place}, target, row)
			}
		}
	}
	for i := 0; i < len(r.moves) && s.step(); i++ {
		r.follow(r.moves[i])
	}
	return slices.DeleteFunc(r.moves, func(m move) bool {
		open := keyOf(openMove(m.rule))
		return keyOf(m) != open && r.known[open]
	})
}

// few gives the names of the entities, or "any" when they are many or not there yet.
func few(entities []entity) []string {
	const many = 32
	if len(entities) > many || slices.ContainsFunc(entities, func(e entity) bool { return e.isNew }) {
		return []string{""}
	}
	names := make([]string, len(entities))
	for i, e := range entities {
		names[i] = e.name
	}
	return names
}

func (r *relevance) add(m move) {
	if key := keyOf(m); !r.known[key] && r.hold(200+2*len(key.args)) {
		r.known[key], r.moves = true, append(r.moves, m)
	}
}

// addWriter adds the move in which an operator writes the given cell, if it can.
func (r *relevance) addWriter(w writer, target, row string) {
	m := openMove(w.rule)
	bind := func(operand, name string) bool {
		i := m.param(operand)
		if name == "" || m.name(operand) == name {
			return true
		}
		if i < 0 || m.args[i] != "" || m.created[i] || !r.takes(m.Params[i], name) {
			return false
		}
		m.args[i] = name
		return true
	}
	if r.step() && bind(w.place.Target, target) && bind(w.place.Row, row) {
		r.add(m)
	}
}

// follow adds all that a move needs: its tests, its integrity conditions and its arguments.
func (r *relevance) follow(m move) {
	for _, t := range m.If {
		f, empty := m.test(t)
		if t.Empty != "" {
			r.needEmpty(empty)
			continue
		}
		r.need(write{f, true})
		f.Row = r.entity(f.Row).class
		if f.Row != "" {
			r.need(write{f, true})
		}
	}
	anyClass := func(operand string) bool {
		return m.name(operand) == "" && m.Params[m.param(operand)].Kind == oohru.AnyRoleClass
	}
	for _, w := range m.writes {
		f := fact{m.place(w.Place), w.right}
		for _, guard := range r.guards(f, w.adding) {
			r.need(write{guard, w.adding})
		}
		if anyClass(w.Row) || anyClass(w.Target) {
			r.need(write{f, w.adding})
		}
	}
	for i, p := range m.Params {
		// Creating an object helps no command that does nothing but destroy it.
		onlyDestroyed := len(m.Then) == 1 && m.destroys && m.Then[0].Object == p.Name
		if m.args[i] == "" && !m.created[i] && !onlyDestroyed {
			r.needObjects(p)
		}
	}
}

func (r *relevance) need(w write) {
	if r.needed[w] || !r.hold(200) {
		return
	}
	r.needed[w] = true
	targets := []string{""}
	if w.Target != "" {
		targets = slices.Compact([]string{w.Target, standIn(r.entity(w.Target).class), anyKind})
	}
	for _, target := range targets {
		for _, writer := range r.writers[writeKind{w.Member, w.right, w.adding, target}] {
			r.addWriter(writer, w.Target, w.Row)
		}
	}
}

func (r *relevance) needObjects(p oohru.Param) {
	classes := []string{p.Class}
	if p.Kind == oohru.AnyResource {
		classes = r.creatable
	}
	for _, class := range classes {
		if r.existing[class] || !r.takesObjectsOf(p, class) {
			continue
		}
		r.existing[class] = true
		for _, creator := range r.creators[class] {
			r.add(openMove(creator))
		}
	}
}

func (r *relevance) needEmpty(class string) {
	if r.emptied[class] {
		return
	}
	r.emptied[class] = true
	for _, rule := range r.possibleDestroyers(class) {
		if r.step() && r.mayDestroy(rule, class) {
			r.add(openMove(rule))
		}
	}
}
