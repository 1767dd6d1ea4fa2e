package oohru

import (
	"strconv"

	"rolewright/domain/diag"
)

func (b *builder) declareCommands() {
	b.commands = b.def.Commands
	b.commandIndex = make(map[string]int, len(b.commands))
	for i := 0; i < len(b.commands) && !b.full(); i++ {
		c := b.commands[i]
		if _, repeated := b.commandIndex[c.Name]; repeated {
			b.report(listedTwice(c.Name), "commands", i, "name")
		}
		b.commandIndex[c.Name] = i
		b.report(b.checkCommand(c), "commands", i)
	}
}

// scope is what the names in one command mean.
type scope struct {
	*Model
	params map[string]Param
}

// checkCommand returns the first mistake in c, with a Path that starts within it.
func (m *Model) checkCommand(c Command) *diag.Diagnostic {
	if d := checkName(c.Name); d != nil {
		return d.In("name")
	}
	within := func(d *diag.Diagnostic, list string, index int) *diag.Diagnostic {
		return d.In(append([]string{list, strconv.Itoa(index)}, d.Path...)...)
	}
	s := scope{m, make(map[string]Param, len(c.Params))}
	for i, p := range c.Params {
		if d := s.declare(p); d != nil {
			return within(d, "params", i)
		}
	}
	for i, t := range c.If {
		if d := s.checkTest(t); d != nil {
			return within(d, "if", i)
		}
	}
	for i, o := range c.Then {
		if d := s.checkOperator(o); d != nil {
			return within(d, "then", i)
		}
	}
	return nil
}

func (s scope) declare(p Param) *diag.Diagnostic {
	if d := checkName(p.Name); d != nil {
		return d.In("name")
	}
	if _, repeated := s.params[p.Name]; repeated {
		return listedTwice(p.Name).In("name")
	}
	s.params[p.Name] = p
	switch {
	case p.Class == "" && (p.Kind == AnyRoleClass || p.Kind == AnyResource):
		return nil
	case p.Class == "" || p.Kind != "":
		return diag.New("bad-parameter", "the parameter “%s” needs either a class or one of the kinds role-class and resource", p.Name)
	}
	if _, ok := s.findClass(p.Class); !ok {
		return s.unknownClass(p.Class).In("class")
	}
	return nil
}

func (s scope) checkTest(t Test) *diag.Diagnostic {
	complete := t.Target != "" && t.Row != "" && t.Member != "" && t.Right != ""
	switch {
	case t.Empty == "" && complete:
		return s.checkCell(Place{t.Target, t.Row, t.Member}, t.Right)
	case t.Empty == "" || t != Test{Empty: t.Empty}:
		return diag.New("bad-test", "a test has either “empty” alone, or a target, a row, a member and a right")
	}
	if p, isParam := s.params[t.Empty]; isParam {
		if p.Kind != AnyRoleClass {
			return diag.New("bad-test", "the parameter “%s” is an object, and only a class can be empty", p.Name).In("empty")
		}
	} else if _, ok := s.findClass(t.Empty); !ok {
		return s.unknownClass(t.Empty).In("empty")
	}
	return nil
}

func (s scope) checkOperator(o Operator) *diag.Diagnostic {
	if d := o.checkShape(); d != nil {
		return d.In("op")
	}
	p, isParam := s.params[o.Object]
	switch o.Op {
	case Create:
		if _, ok := s.findClass(o.Class); !ok {
			return s.unknownClass(o.Class).In("class")
		}
		if p.Class != o.Class {
			return diag.New("bad-operator", "to be created, “%s” must be a parameter of the class “%s”", o.Object, o.Class).In("object")
		}
	case Destroy:
		if t, known := s.find(o.Object); p.Kind == AnyRoleClass || !isParam && (!known || s.isClass(t)) {
			return s.unknownObject(o.Object).In("object")
		}
	default:
		return s.checkCell(Place{o.Target, o.Row, o.Member}, o.right())
	}
	return nil
}

func (s scope) checkCell(place Place, right string) *diag.Diagnostic {
	for _, operand := range [][2]string{{"target", place.Target}, {"row", place.Row}} {
		_, isParam := s.params[operand[1]]
		if _, known := s.find(operand[1]); !known && !isParam {
			return s.unknownName(operand[1]).In(operand[0])
		}
	}
	if _, d := s.findRight(right); d != nil {
		return d.In("right")
	}
	owner := place.Target
	if p, isParam := s.params[owner]; isParam {
		if p.Kind != "" {
			// Whether the argument has the member is known only when the command runs.
			if d := checkName(place.Member); d != nil {
				return d.In("member")
			}
			return nil
		}
		owner = p.Class
	}
	t, _ := s.find(owner)
	x, d := s.findMember(s.classOf(t), owner, place.Member)
	if d == nil {
		d = s.checkFit(x, right)
	}
	if d != nil {
		return d.In("member")
	}
	return nil
}
