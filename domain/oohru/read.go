package oohru

import (
	"iter"
	"slices"
)

// Construction says how the model was made from a role policy, if it was.
func (m *Model) Construction() Construction { return m.construction }

// Rights lists the rights as they were declared. Call may be used whether it is listed or not.
func (m *Model) Rights() []string { return m.rights[:m.listedRights:m.listedRights] }

// Classes yields the classes in the order of the definition, without their matrices.
func (m *Model) Classes() iter.Seq[Class] {
	return func(yield func(Class) bool) {
		for i := range m.classes {
			if !yield(m.classes[i].Class) {
				return
			}
		}
	}
}

// Class finds a class. Its Matrix is not set.
func (m *Model) Class(name string) (Class, bool) {
	if k, ok := m.findClass(name); ok {
		return m.classes[k].Class, true
	}
	return Class{}, false
}

func (o *origin) findClass(name string) (id, bool) {
	k, ok := o.ids.Find(name)
	return k, ok && o.isClass(k)
}

// Heirs lists the classes that have the class as a parent.
func (m *Model) Heirs(class string) []string {
	k, ok := m.findClass(class)
	if !ok {
		return nil
	}
	return m.names(slices.Values(m.classes[k].heirs))
}

// Members lists the fields and methods of a class or an object, inherited ones included.
func (m *Model) Members(name string) (fields, methods []string) {
	t, ok := m.find(name)
	if !ok {
		return nil, nil
	}
	for _, x := range m.classes[m.classOf(t)].members {
		if x.method {
			methods = append(methods, m.memberNames[x.id])
		} else {
			fields = append(fields, m.memberNames[x.id])
		}
	}
	return fields, methods
}

// Objects yields the objects, oldest first, without their matrices.
func (m *Model) Objects() iter.Seq[Object] {
	return func(yield func(Object) bool) {
		for t := range m.living() {
			if !m.isClass(t) && !yield(m.describe(t)) {
				return
			}
		}
	}
}

// Object finds an object. Its Matrix is not set.
func (m *Model) Object(name string) (Object, bool) {
	if t, ok := m.find(name); ok && !m.isClass(t) {
		return m.describe(t), true
	}
	return Object{}, false
}

// ObjectsOf lists the objects of exactly that class, oldest first.
func (m *Model) ObjectsOf(class string) []string {
	k, ok := m.findClass(class)
	if !ok {
		return nil
	}
	return m.names(m.instances(k))
}

func (m *Model) describe(t id) Object {
	o := m.object(t)
	sameFlips := slices.EqualFunc(m.flipsOf(t), m.flipsOf(o.class), func(a, b flip) bool { return a.entry == b.entry })
	return Object{
		Name: o.name, Class: m.classes[o.class].Name, Source: o.source,
		OwnMatrix: o.matrix != m.classes[o.class].matrix || !sameFlips,
	}
}

// living yields every class and then every object.
func (m *Model) living() iter.Seq[id] {
	return func(yield func(id) bool) {
		for t := range m.initialCount() {
			if !m.isDestroyed(t) && !yield(t) {
				return
			}
		}
		for _, o := range m.created {
			if !yield(o.id) {
				return
			}
		}
	}
}

func (m *Model) instances(k id) iter.Seq[id] {
	return func(yield func(id) bool) {
		for _, t := range m.classes[k].objects {
			if !m.isDestroyed(t) && !yield(t) {
				return
			}
		}
		for _, o := range m.created {
			if o.class == k && !yield(o.id) {
				return
			}
		}
	}
}

func (m *Model) names(ids iter.Seq[id]) []string {
	var names []string
	for t := range ids {
		names = append(names, m.name(t))
	}
	return names
}

// CommandNames lists the commands in order without building them.
func (m *Model) CommandNames() []string {
	if m.supplier != nil {
		return m.supplier.CommandNames()
	}
	names := make([]string, len(m.commands))
	for i, c := range m.commands {
		names[i] = c.Name
	}
	return names
}

// Command finds a command.
func (m *Model) Command(name string) (Command, bool) {
	if m.supplier != nil {
		return m.supplier.Command(name)
	}
	if i, ok := m.commandIndex[name]; ok {
		return m.commands[i], true
	}
	return Command{}, false
}

// Commands yields the commands in order.
func (m *Model) Commands() iter.Seq[Command] {
	return func(yield func(Command) bool) {
		for _, name := range m.CommandNames() {
			if c, _ := m.Command(name); !yield(c) {
				return
			}
		}
	}
}

// Definition writes out the present state in full. Its lists and its cells are
// the caller's own; the lists of names within them are shared.
func (m *Model) Definition() Definition {
	def := Definition{
		Construction: m.construction, Rights: m.Rights(),
		Classes: slices.Collect(m.Classes()), Objects: slices.Collect(m.Objects()), Commands: slices.Collect(m.Commands()),
	}
	for i, k := range def.Classes {
		def.Classes[i].Matrix = slices.Collect(m.Cells(k.Name))
	}
	for i, o := range def.Objects {
		if o.OwnMatrix {
			def.Objects[i].Matrix = slices.Collect(m.Cells(o.Name))
		}
	}
	return def
}
