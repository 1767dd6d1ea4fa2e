package oohru

import (
	"slices"
	"strconv"

	"rolewright/domain/diag"
	"rolewright/internal/numbering"
)

// maxMistakes keeps the refusal of a badly broken definition short and quick.
const maxMistakes = 20

// New makes a model in its initial state. It keeps the lists of names and the
// commands in def, which must not change afterwards.
//
// Its error is a diag.List whose Paths are the keys of the model's JSON form with
// list items counted from 0, such as classes, 2, matrix, 0, row. A model that
// breaks the hierarchy invariant is not refused: see CheckInvariant.
func New(def Definition) (*Model, error) {
	b := &builder{Model: &Model{origin: &origin{}}, def: def}
	for _, step := range []func(){b.declareRights, b.declareNames, b.link, b.inheritMembers, b.fillMatrices, b.declareCommands} {
		step()
		if len(b.mistakes) > 0 {
			return nil, b.mistakes
		}
	}
	return b.Model, nil
}

// NewSupplied is like New, but asks the supplier for each class's matrix and each
// command when it is needed, in place of those in def. A model too large to write
// out can thus still be explored. An invalid cell from the supplier causes a panic.
func NewSupplied(def Definition, supplier Supplier) (*Model, error) {
	m, err := New(def)
	if err == nil {
		m.supplier = supplier
	}
	return m, err
}

type builder struct {
	*Model
	def      Definition
	mistakes diag.List
}

func (b *builder) full() bool { return len(b.mistakes) >= maxMistakes }

// report notes d, unless it is nil, under the item of a list of the definition.
func (b *builder) report(d *diag.Diagnostic, list string, index int, rest ...string) {
	if d != nil && !b.full() {
		b.mistakes = append(b.mistakes, d.In(slices.Concat([]string{list, strconv.Itoa(index)}, rest, d.Path)...))
	}
}

func (b *builder) declareRights() {
	b.construction = b.def.Construction
	if !slices.Contains([]Construction{"", Induced, Natural, NaturalFull}, b.construction) {
		d := diag.New("bad-construction", "“%s” is not a construction: use induced, natural or natural-full", string(b.construction))
		b.mistakes = append(b.mistakes, d.In("construction"))
	}
	b.rights, b.listedRights = slices.Clone(b.def.Rights), len(b.def.Rights)
	if !slices.Contains(b.rights, Call) {
		b.rights = append(b.rights, Call)
	}
	b.rightID = make(map[string]int32, len(b.rights))
	for r, right := range b.rights {
		b.report(checkName(right), "rights", r)
		if _, repeated := b.rightID[right]; repeated {
			b.report(listedTwice(right), "rights", r)
		}
		b.rightID[right] = int32(r)
	}
}

func (b *builder) declareNames() {
	b.classes, b.objects = make([]class, len(b.def.Classes)), make([]object, len(b.def.Objects))
	b.nextID = b.initialCount()
	b.ids = numbering.WithRoom(int(b.nextID))
	declare := func(name string, list string, index int) {
		b.report(checkName(name), list, index, "name")
		if _, added := b.ids.Add(name); !added {
			b.report(nameInUse(name), list, index, "name")
		}
	}
	matrices := make([]matrix, len(b.classes))
	for i, k := range b.def.Classes {
		declare(k.Name, "classes", i)
		k.Matrix = nil
		b.classes[i] = class{Class: k, matrix: &matrices[i]}
		if !slices.Contains([]ClassKind{"", RoleClass, ResourceClass, UsersClass, SessionsClass}, k.Kind) {
			b.report(diag.New("bad-kind", "“%s” is not a kind of class: use role, resource, users or sessions", string(k.Kind)), "classes", i, "kind")
		}
		if len(k.Roles) > 0 && k.Kind != RoleClass {
			b.report(diag.New("bad-kind", "only a class of the kind “role” stands for roles"), "classes", i, "roles")
		}
		b.checkNames(k.Roles, i, "roles")
		b.checkNames(k.Parents, i, "parents")
		b.checkNames(k.Fields, i, "fields")
		b.checkNames(k.Methods, i, "methods")
	}
	for i, o := range b.def.Objects {
		declare(o.Name, "objects", i)
		b.objects[i] = object{name: o.Name, source: o.Source}
		if o.Source != "" {
			b.report(checkName(o.Source), "objects", i, "source")
		}
	}
}

func (b *builder) checkNames(names []string, class int, key string) {
	seen := map[string]bool{}
	for i, name := range names {
		d := checkName(name)
		if seen[name] {
			d = listedTwice(name)
		}
		seen[name] = true
		if d != nil {
			b.report(d, "classes", class, key, strconv.Itoa(i))
		}
	}
}

func (b *builder) link() {
	for i := range b.classes {
		k := &b.classes[i]
		for j, name := range k.Parents {
			if parent, ok := b.findClass(name); ok {
				k.parents = append(k.parents, parent)
				b.classes[parent].heirs = append(b.classes[parent].heirs, id(i))
			} else if !b.full() {
				b.report(b.unknownClass(name), "classes", i, "parents", strconv.Itoa(j))
			}
		}
	}
	for i, o := range b.def.Objects {
		if k, ok := b.findClass(o.Class); ok {
			b.objects[i].class, b.objects[i].matrix = k, b.classes[k].matrix
			b.classes[k].objects = append(b.classes[k].objects, id(len(b.classes)+i))
		} else if !b.full() {
			b.report(b.unknownClass(o.Class), "objects", i, "class")
		}
	}
}

func (b *builder) fillMatrices() {
	for i, k := range b.def.Classes {
		b.classes[i].matrix.entries = b.readMatrix(id(i), k.Matrix, "classes", i)
	}
	for i, o := range b.def.Objects {
		if o.OwnMatrix || len(o.Matrix) > 0 {
			b.objects[i].matrix = &matrix{entries: b.readMatrix(id(len(b.classes)+i), o.Matrix, "objects", i)}
		}
	}
}

func (b *builder) readMatrix(t id, cells []Cell, list string, index int) []entry {
	if len(cells) == 0 {
		return nil
	}
	entries := make([]entry, 0, len(cells))
	seen := make(map[[2]string]bool, len(cells))
	for i := 0; i < len(cells) && !b.full(); i++ {
		cell := cells[i]
		var d *diag.Diagnostic
		entries, d = b.appendCell(entries, t, cell)
		if d == nil && seen[[2]string{cell.Row, cell.Member}] {
			d = listedTwice(Place{b.name(t), cell.Row, cell.Member}.String())
		}
		seen[[2]string{cell.Row, cell.Member}] = true
		if d != nil {
			b.report(d, list, index, "matrix", strconv.Itoa(i))
		}
	}
	slices.SortFunc(entries, compareEntries)
	return slices.Compact(entries)
}

// appendCell adds the rights of a cell of t's first matrix. A mistake's Path starts within the cell.
func (m *Model) appendCell(entries []entry, t id, cell Cell) ([]entry, *diag.Diagnostic) {
	last := id(-1)
	if len(entries) > 0 {
		last = entries[len(entries)-1].row
	}
	row, ok := m.ids.FindAfter(last, cell.Row)
	if !ok {
		return entries, m.unknownName(cell.Row).In("row")
	}
	return m.appendRights(entries, t, row, cell)
}

// appendRights is appendCell for a row that has been found.
func (m *Model) appendRights(entries []entry, t, row id, cell Cell) ([]entry, *diag.Diagnostic) {
	x, d := m.findMember(m.classOf(t), m.name(t), cell.Member)
	if d != nil {
		return entries, d.In("member")
	}
	for i, right := range cell.Rights {
		r, d := m.findRight(right)
		if d == nil {
			d = m.checkFit(x, right)
		}
		if d != nil {
			return entries, d.In("rights", strconv.Itoa(i))
		}
		entries = append(entries, entry{row, x.id, r})
	}
	return entries, nil
}

func (m *Model) supplied(k id) []entry {
	check := func(d *diag.Diagnostic) {
		if d != nil {
			panic("oohru: invalid cell from a Supplier: " + d.Error())
		}
	}
	// The rows are found a batch at a time. Until then, an entry has the place of its row in the batch.
	var batch [numbering.Batch]string
	var found [numbering.Batch]id
	entries, settled, rows := make([]entry, 0, 16), 0, batch[:0]
	settle := func() {
		if unknown := slices.Index(m.ids.FindAll(found[:0], rows), -1); unknown >= 0 {
			check(m.unknownName(rows[unknown]).In("row"))
		}
		for ; settled < len(entries); settled++ {
			entries[settled].row = found[entries[settled].row]
		}
		rows = rows[:0]
	}
	for cell := range m.supplier.Matrix(m.classes[k].Name) {
		var d *diag.Diagnostic
		entries, d = m.appendRights(entries, k, id(len(rows)), cell)
		check(d)
		rows = append(rows, cell.Row)
		if len(rows) == len(batch) {
			settle()
		}
	}
	settle()
	slices.SortFunc(entries, compareEntries)
	return slices.Compact(entries)
}
