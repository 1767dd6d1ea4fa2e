package derive

import (
	"iter"

	"rolewright/domain/diag"
	"rolewright/domain/oohru"
)

// MaxSize is the most cells, tests and operators in a model that is written out
// or verified. A cell counts once for each right in it. ToPolicy gives no more grants.
const MaxSize = 10_000_000

// CheckSize returns a *diag.Diagnostic when the model has more than ten million
// cells, tests and operators. It counts without building, and stops at the limit.
func (d *Derivation) CheckSize() error {
	if d.Size() > MaxSize {
		return diag.New(diag.CodeLimit, "the model has more than the limit of %d cells and operators, so it cannot be written out or verified", MaxSize)
	}
	return nil
}

// size counts the model's cells, tests and operators, but not far past the limit.
func (d *Derivation) size(limit int) int {
	size := d.resourceCells(limit) + 1 + 4*len(d.rights)
	for k := 0; k < len(d.classes) && size <= limit; k++ {
		for _, a := range d.admitted(int32(k)) {
			size += len(d.assignees()[a])
		}
	}
	for _, s := range d.sessions().list {
		if size > limit {
			break
		}
		size += 3 + 4*len(s.classes) + len(d.hierarchy.up(s.classes...))
	}
	return size
}

func (d *Derivation) resourceCells(limit int) (count int) {
	for x := 0; x < len(d.resources) && count <= limit; x++ {
		d.eachRight(&d.resources[x], func(_ int32, classes []int32) bool {
			count += len(classes)
			return count <= limit
		})
	}
	return count
}

// supplier builds the matrices and commands of a derived model.
type supplier struct {
	*Derivation
	roleClass, resourceClass map[string]int32
	userObjects              []oohru.Object
	rightByLabel             map[string]string
}

func (d *Derivation) buildModel() *oohru.Model {
	n, p := d.names(), d.policy
	s := &supplier{Derivation: d, roleClass: make(map[string]int32, len(d.classes)), resourceClass: make(map[string]int32, len(d.resources))}
	def := oohru.Definition{
		Construction: d.construction, Rights: d.rights,
		Classes: make([]oohru.Class, 0, len(d.classes)+len(d.resources)+2),
		Objects: make([]oohru.Object, 0, len(p.Objects)+len(d.subjects)),
	}
	user, data, run := []string{UserMethod}, []string{DataField}, []string{RunMethod}
	for k, class := range d.RoleClasses() {
		s.roleClass[class.Name] = int32(k)
		def.Classes = append(def.Classes, oohru.Class{Name: class.Name, Kind: oohru.RoleClass, Roles: class.Roles, Parents: class.Parents, Methods: user})
	}
	for x, name := range n.resources {
		s.resourceClass[name] = int32(x)
		class := oohru.Class{Name: name, Kind: oohru.ResourceClass}
		if d.resources[x].hasData {
			class.Fields = data
		}
		if d.resources[x].active {
			class.Methods = run
		}
		def.Classes = append(def.Classes, class)
	}
	def.Classes = append(def.Classes,
		oohru.Class{Name: UsersClass, Kind: oohru.UsersClass, Methods: user},
		oohru.Class{Name: SessionsClass, Kind: oohru.SessionsClass, Methods: user})
	for id, object := range p.Objects {
		def.Objects = append(def.Objects, oohru.Object{Name: n.object(object.Name), Class: n.resources[d.resourceOf[id]], Source: object.Name})
	}
	for _, u := range d.subjects {
		def.Objects = append(def.Objects, oohru.Object{Name: n.user(u.Name), Class: UsersClass, Source: u.Name})
	}
	s.userObjects = def.Objects[len(p.Objects):]
	s.rightByLabel = make(map[string]string, len(d.rights))
	for right, label := range n.rights {
		s.rightByLabel[label] = d.rights[right]
	}
	model, err := oohru.NewSupplied(def, s)
	if err != nil {
		panic("derive: a valid policy gave an invalid model: " + err.Error())
	}
	return model
}

func (s *supplier) Matrix(class string) iter.Seq[oohru.Cell] {
	return func(yield func(oohru.Cell) bool) {
		if x, ok := s.resourceClass[class]; ok {
			classes := s.names().classes
			s.built.Add(int64(len(s.matrix(x)) * bytesOfModelCell))
			for _, p := range s.matrix(x) {
				right := s.rights[p.second():][:1]
				if !yield(oohru.Cell{Row: classes[p.first()], Member: memberFor(right[0]), Rights: right}) {
					return
				}
			}
		}
		if k, ok := s.roleClass[class]; ok {
			for _, a := range s.admitted(k) {
				s.built.Add(int64(len(s.assignees()[a]) * bytesOfModelCell))
				for _, user := range s.assignees()[a] {
					if !yield(oohru.Cell{Row: s.userObjects[user].Name, Member: UserMethod, Rights: s.rights[s.call:][:1]}) {
						return
					}
				}
			}
		}
	}
}
