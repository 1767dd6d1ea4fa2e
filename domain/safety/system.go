package safety

import (
	"slices"

	"rolewright/domain/oohru"
)

// system is a model at the start, with the commands that count.
type system struct {
	*meter
	start *oohru.Model
	rules []*rule
	// creatable lists the classes of which some command creates objects.
	creatable []string
	// reusable lists the objects that a command names and a command may destroy.
	// A new object can then take the name, and with it that place in the commands.
	reusable []string
	// reusesNames says that one name may come to mean several objects.
	reusesNames bool
	// destroyers lists, by class, the commands that name it or an object of it in a Destroy.
	destroyers map[string][]*rule
	arguments  map[oohru.Param][]string
}

func newSystem(m *oohru.Model, counts func(string) bool, meter *meter) *system {
	s := &system{meter: meter, start: m, arguments: map[oohru.Param][]string{}, destroyers: map[string][]*rule{}}
	for _, name := range m.CommandNames() {
		if counts != nil && !counts(name) {
			continue
		}
		c, _ := m.Command(name)
		if !s.hold(300 * (1 + len(c.Params) + len(c.If) + len(c.Then))) {
			return s
		}
		r := newRule(c)
		s.rules, s.reusesNames = append(s.rules, r), s.reusesNames || r.createsAfterDestroying
		for _, o := range c.Then {
			if o.Op == oohru.Create {
				s.creatable = append(s.creatable, o.Class)
			}
			if o.Op == oohru.Destroy {
				s.noteDestroyer(r, o.Object)
			}
		}
	}
	slices.Sort(s.creatable)
	s.creatable = slices.Compact(s.creatable)
	if len(s.creatable) > 0 {
		s.findReusable()
	}
	return s
}

func (s *system) noteDestroyer(r *rule, object string) {
	var class string
	if i := r.param(object); i >= 0 {
		class = r.Params[i].Class
	} else {
		class = entityIn(s.start, object).class
	}
	s.destroyers[class] = append(s.destroyers[class], r)
}

// possibleDestroyers has, in order, every command for which mayDestroy may hold.
func (s *system) possibleDestroyers(class string) []*rule {
	// A parameter that takes any resource has no class.
	if k, _ := s.start.Class(class); class == "" || k.Kind == oohru.ResourceClass && s.destroyers[""] != nil {
		return s.rules
	}
	return s.destroyers[class]
}

func (s *system) findReusable() {
	var named []string
	for _, r := range s.rules {
		for _, name := range r.operands() {
			if _, isObject := s.start.Object(name); isObject && r.param(name) < 0 {
				named = append(named, name)
			}
		}
	}
	slices.Sort(named)
	for _, name := range slices.Compact(named) {
		if s.mayLoseObjects(entityIn(s.start, name).class) {
			s.reusable, s.reusesNames = append(s.reusable, name), true
		}
	}
}

func (s *system) mayLoseObjects(class string) bool {
	return slices.ContainsFunc(s.possibleDestroyers(class), func(r *rule) bool { return s.step() && s.mayDestroy(r, class) })
}

// mayDestroy reports whether the command may destroy an object of the class, or of any if class is "".
func (s *system) mayDestroy(r *rule, class string) bool {
	return r.destroys && slices.ContainsFunc(r.Then, func(o oohru.Operator) bool {
		if o.Op != oohru.Destroy {
			return false
		}
		if i := r.param(o.Object); i >= 0 {
			return class == "" || s.takesObjectsOf(r.Params[i], class)
		}
		return class == "" || entityIn(s.start, o.Object).class == class
	})
}

func (s *system) takesObjectsOf(p oohru.Param, class string) bool {
	if p.Kind != oohru.AnyResource {
		return p.Class == class
	}
	k, _ := s.start.Class(class)
	return k.Kind == oohru.ResourceClass
}

// takes reports whether a parameter can take a class or an object of the start.
func (s *system) takes(p oohru.Param, name string) bool {
	if k, isClass := s.start.Class(name); isClass {
		return p.Kind == oohru.AnyRoleClass && k.Kind == oohru.RoleClass
	}
	return s.takesObjectsOf(p, entityIn(s.start, name).class)
}

// argumentsAtStart lists what a parameter can take at the start.
func (s *system) argumentsAtStart(p oohru.Param) []string {
	p.Name = ""
	names, known := s.arguments[p]
	if !known {
		names = s.start.Arguments(p)
		s.arguments[p] = names
	}
	return names
}

// canHold reports whether the class or object has the member, and the member takes the right.
func (s *system) canHold(target entity, member, right string) bool {
	fields, methods := s.start.Members(target.atStart())
	if right == oohru.Call {
		return slices.Contains(methods, member)
	}
	return slices.Contains(fields, member)
}

// guards lists the other cells that an operator's integrity conditions read:
// they must hold the right before it is added, and lack it before it is removed.
func (s *system) guards(f fact, adding bool) []fact {
	row, _ := s.start.Class(f.Row)
	target, _ := s.start.Class(f.Target)
	rows, targets := s.start.Heirs(f.Row), target.Parents
	if !adding {
		rows, targets = row.Parents, s.start.Heirs(f.Target)
	}
	var guards []fact
	for _, name := range rows {
		guards = append(guards, fact{oohru.Place{Target: f.Target, Row: name, Member: f.Member}, f.right})
	}
	for _, name := range targets {
		if s.canHold(entity{name: name}, f.Member, f.right) {
			guards = append(guards, fact{oohru.Place{Target: name, Row: f.Row, Member: f.Member}, f.right})
		}
	}
	return guards
}

// isMonoOperationalHRU reports whether the system is a classic one whose commands have one operator each.
func (s *system) isMonoOperationalHRU() bool {
	for _, r := range s.rules {
		namesClass := slices.ContainsFunc(r.operands(), func(name string) bool {
			_, isClass := s.start.Class(name)
			return isClass && r.param(name) < 0
		})
		takesClass := slices.ContainsFunc(r.Params, func(p oohru.Param) bool { return p.Kind == oohru.AnyRoleClass })
		if len(r.Then) > 1 || namesClass || takesClass {
			return false
		}
	}
	for k := range s.start.Classes() {
		if _, rows := s.start.Rows(k.Name, 0, 0); len(k.Parents) > 0 || rows > 0 {
			return false
		}
	}
	return true
}
