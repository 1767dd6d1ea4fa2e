package replay

import (
	"slices"

	"rolewright/domain/oohru"
	"rolewright/internal/render/diagram"
	"rolewright/internal/render/layout"
)

// ObjectDiagram is the class diagram with the objects that live in the classes.
type ObjectDiagram struct {
	*diagram.Diagram
	Instances []Instance
	// CallNumbers number the classes in the order in which a permission edit takes them.
	CallNumbers []CallNumber
	// Box holds the diagram and the room for its instances.
	Box diagram.Box
	// Outside are the classes of users and of sessions, which stand outside the hierarchy.
	Outside []OutsideClass
}

// CallNumber is a number on the corner of a class's box.
type CallNumber struct {
	Number int
	Taken  bool
	At     layout.Point
}

// OutsideClass is a class that is not drawn, with some of its objects.
type OutsideClass struct {
	Class    string
	Sessions bool
	Objects  []Instance
}

// classesInSight is the most that the pane shows whole: all the sets of four roles.
const classesInSight = 16

// ObjectDiagram draws the frame. A derived model shows its role classes; any other, all its classes.
// Of a large hierarchy it draws what is around the step, the watched class and the live sessions.
func (f *Frame) ObjectDiagram(watched string, around []string) ObjectDiagram {
	m, active := f.State.Model, f.active()
	var drawn ObjectDiagram
	var classes []oohru.Class
	for class := range m.Classes() {
		switch {
		case m.Construction() == "" || class.Kind == oohru.RoleClass:
			classes = append(classes, class)
		case class.Kind == oohru.UsersClass:
			users := slices.DeleteFunc(slices.Clone(f.arguments()), func(name string) bool { return classOf(m, name) != class.Name })
			drawn.Outside = append(drawn.Outside, OutsideClass{class.Name, false, instancesOf(users, active, 3)})
		case class.Kind == oohru.SessionsClass:
			drawn.Outside = append(drawn.Outside, OutsideClass{class.Name, true, instancesOf(m.ObjectsOf(class.Name), active, 4)})
		}
	}
	statementNames := f.statementNames()
	scope := diagram.Scope{Around: slices.Concat([]string{watched, firstDrawn(classes, statementNames)}, around), With: slices.Concat(active, statementNames)}
	if len(classes) > classesInSight {
		scope.Part, scope.Upright, scope.Room = true, true, layout.Size{Width: 520, Height: 380}
	}
	for _, session := range f.State.Sessions {
		for _, name := range session.Objects {
			scope.With = append(scope.With, classOf(m, name))
		}
	}
	d := f.Simulator.Derivation()
	drawn.Diagram = diagram.Classes(classes, scope, d != nil && d.Policy().Kind().BottomUp())
	drawn.Mark("selected", watched)
	drawn.Mark("path", active...)
	f.markObstacle(drawn.Diagram, active)
	drawn.widen()
	drawn.placeInstances(m, active)
	f.numberCalls(&drawn)
	return drawn
}

func classOf(m *oohru.Model, object string) string {
	o, _ := m.Object(object)
	return o.Class
}

func (f *Frame) arguments() []string {
	if f.Step == nil || len(f.Step.Plan) == 0 {
		return nil
	}
	return f.Step.Plan[f.Step.Call].Args
}

// active names the classes and objects that the step speaks of.
func (f *Frame) active() []string {
	switch step := f.Step; {
	case step == nil:
		return nil
	case step.Answer != nil:
		return []string{step.Cell.Row, step.Answer.Actor, step.Cell.Target}
	case step.Test != nil:
		return []string{step.Test.Empty, step.Test.Target, step.Cell.Row, step.Test.Row}
	case step.Operator != nil:
		o := step.Operator
		return []string{o.Class, classOf(f.before, o.Object), o.Object, o.Row, o.Target, step.Cell.Row, step.Cell.Target}
	}
	return nil
}

// statementNames lists the first classes that the whole statement speaks of, so that a partial diagram holds still while it runs.
func (f *Frame) statementNames() (names []string) {
	const most = 16
	if f.Step == nil || len(f.Step.Plan) == 0 {
		return f.active()
	}
	for _, call := range f.Step.Plan[:min(len(f.Step.Plan), most)] {
		bound := call.Bound()
		for _, t := range bound.If {
			names = append(names, t.Empty, t.Target)
		}
		for _, o := range bound.Then[:min(len(bound.Then), most)] {
			names = append(names, o.Class, o.Target, o.Row, classOf(f.opening, o.Object))
		}
	}
	return names
}

func firstDrawn(classes []oohru.Class, names []string) string {
	for _, name := range names {
		if name != "" && slices.ContainsFunc(classes, func(c oohru.Class) bool { return c.Name == name }) {
			return name
		}
	}
	return ""
}

func (f *Frame) numberCalls(d *ObjectDiagram) {
	if f.Step == nil {
		return
	}
	calls := f.Entry().Calls
	for _, node := range d.Nodes {
		if i := slices.IndexFunc(calls, func(c Call) bool { return c.Class == node.Name }); i >= 0 {
			taken := calls[i].First > 0 && calls[i].Last <= f.Number && !f.Step.Refused
			d.CallNumbers = append(d.CallNumbers, CallNumber{i + 1, taken, layout.Point{X: node.X - node.W/2, Y: node.Y - node.H/2}})
		}
	}
}

// markObstacle draws a refusal: the class that stands in the way, and the link that makes it matter.
func (f *Frame) markObstacle(d *diagram.Diagram, active []string) {
	if f.Step == nil || !f.Step.Refused {
		return
	}
	obstacles := active
	if o, cell := f.Step.Operator, f.Step.Cell; o != nil {
		from, to := o.Row, cell.Row
		if from == to {
			from, to = o.Target, cell.Target
		}
		obstacles = []string{to}
		d.MarkLinks("cycle", func(heir, parent string) bool {
			return heir == from && parent == to || heir == to && parent == from
		})
	}
	d.Mark("cycle", obstacles...)
}
