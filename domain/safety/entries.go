package safety

import (
	"strings"

	"rolewright/domain/oohru"
)

// standInMark starts the name of a stand-in: one object that stands for all the
// new objects of its class. No real name has a control character.
const standInMark = "\x00"

func standIn(class string) string { return standInMark + class }

// entity describes a class, an object of the start, or a stand-in.
func (s *system) entity(name string) entity {
	if class, isStandIn := strings.CutPrefix(name, standInMark); isStandIn {
		return entity{name: name, class: class, isNew: true}
	}
	return entityIn(s.start, name)
}

// entry is an operator that enters the goal's right, with the rows and the
// matrices within the goal that it may ever be given.
type entry struct {
	rule          *rule
	place         oohru.Place
	rows, targets []entity
}

func (s *system) entries(g goal) []entry {
	// Thousands of session commands take the same users, so operands of one type share a list.
	type operandType struct {
		oohru.Param
		created bool
		member  string
	}
	lists := map[operandType][]entity{}
	meanings := func(r *rule, operand, member string, wanted func(entity) bool) []entity {
		key := operandType{Param: oohru.Param{Name: operand}, member: member}
		if i := r.param(operand); i >= 0 {
			key.Param, key.created = oohru.Param{Class: r.Params[i].Class, Kind: r.Params[i].Kind}, r.created[i]
		}
		list, known := lists[key]
		if !known {
			list = s.meanings(r, operand, wanted)
			lists[key] = list
			s.hold(100 + 48*len(list))
		}
		return list
	}
	var entries []entry
	for _, r := range s.rules {
		for _, place := range r.entering(g.right) {
			e := entry{rule: r, place: place}
			e.targets = meanings(r, place.Target, place.Member, func(t entity) bool { return g.coversTarget(t) && s.canHold(t, place.Member, g.right) })
			if len(e.targets) > 0 {
				e.rows = meanings(r, place.Row, "", g.coversRow)
			}
			if len(e.rows) > 0 && s.hold(120) {
				entries = append(entries, e)
			}
		}
	}
	return entries
}

// meanings lists the wanted ones among all that an operand may ever name.
func (s *system) meanings(r *rule, operand string, wanted func(entity) bool) []entity {
	var found []entity
	consider := func(name string) {
		if e := s.entity(name); s.step() && wanted(e) {
			found = append(found, e)
		}
	}
	i := r.param(operand)
	if i < 0 {
		consider(operand)
		return found
	}
	if !r.created[i] {
		for _, name := range s.argumentsAtStart(r.Params[i]) {
			consider(name)
		}
	}
	for _, class := range s.creatable {
		if s.takesObjectsOf(r.Params[i], class) {
			consider(standIn(class))
		}
	}
	return found
}

// cheapest finds the cell of the goal that needs the fewest commands, as far as
// the integrity conditions tell: a class gets a right only after all its heirs.
// No leak is shorter than that. It gives 0 when no entry can write such a cell.
func (s *system) cheapest(g goal, entries []entry) (cell oohru.Place, commands int) {
	perCommand := s.mostEntries(g.right)
	for _, e := range entries {
		for _, target := range e.targets {
			for _, row := range e.rows {
				if !s.step() {
					return cell, 1
				}
				if e.place.Row == e.place.Target && row != target || !g.wants(target, row, e.place.Member) {
					continue
				}
				count := s.lacking(fact{oohru.Place{Target: target.atStart(), Row: row.name, Member: e.place.Member}, g.right})
				most := perCommand[e.place.Member]
				if needed := (count + most - 1) / most; commands == 0 || needed < commands {
					cell, commands = oohru.Place{Target: target.name, Row: row.name, Member: e.place.Member}, needed
				}
				if commands == 1 {
					return cell, 1
				}
			}
		}
	}
	return cell, commands
}

// mostEntries gives, for each member, the most cells of its column that one command enters the right into.
func (s *system) mostEntries(right string) map[string]int {
	most := map[string]int{}
	for _, r := range s.rules {
		count := map[string]int{}
		for _, place := range r.entering(right) {
			count[place.Member]++
			most[place.Member] = max(most[place.Member], count[place.Member])
		}
	}
	return most
}

// lacking counts the row of f and the heirs that must get the right before it.
func (s *system) lacking(f fact) int {
	rows, seen := []string{f.Row}, map[string]bool{}
	for i := 0; i < len(rows) && s.step(); i++ {
		for _, f.Row = range s.start.Heirs(rows[i]) {
			if !seen[f.Row] && !inCell(s.start, f.right, f.Place) {
				rows = append(rows, f.Row)
			}
			seen[f.Row] = true
		}
	}
	return len(rows)
}
