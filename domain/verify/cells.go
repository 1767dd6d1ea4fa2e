package verify

import (
	"cmp"
	"slices"

	"rolewright/domain/diag"
	"rolewright/domain/oohru"
	"rolewright/domain/rbac"
)

// matrix is a resource's matrix, read once however many objects share it.
type matrix struct {
	objects []string // by the policy's names
}

// held is a right of a role class in one matrix. The right tells the member: only a method takes call.
type held struct {
	in    *matrix
	right string
}

// checkCells compares each role class's row with what its roles hold.
func (v *verifier) checkCells() *Counterexample {
	rows := make([][]held, len(v.roleClasses))
	matrixOf := make(map[string]*matrix, len(v.resourceObjects))
	byOwner := map[string]*matrix{}
	for name := range v.policy.Policy().Names(rbac.PartObject) {
		object := v.resourceObjects[name]
		owner := object.Class
		if object.OwnMatrix {
			owner = object.Name
		}
		m := byOwner[owner]
		if m == nil {
			m = &matrix{}
			byOwner[owner] = m
			if found := v.readMatrix(object.Name, m, rows); found != nil || v.cancelled() {
				return found
			}
		}
		m.objects, matrixOf[name] = append(m.objects, name), m
	}
	for _, k := range v.roleClasses {
		if found := v.checkRow(k, rows[k.index], matrixOf); found != nil || v.cancelled() {
			return found
		}
	}
	for _, class := range v.resources {
		if byOwner[class] == nil {
			if found := v.checkUnsharedMatrix(class); found != nil || v.cancelled() {
				return found
			}
		}
	}
	return nil
}

func (v *verifier) readMatrix(target string, m *matrix, rows [][]held) *Counterexample {
	for cell := range v.model.Cells(target) {
		k := v.byName[cell.Row]
		if k == nil {
			return strayCell(target, cell)
		}
		for _, right := range cell.Rights {
			rows[k.index] = append(rows[k.index], held{m, right})
			v.cells++
		}
	}
	return nil
}

func (v *verifier) checkRow(k *roleClass, row []held, matrixOf map[string]*matrix) *Counterexample {
	// Each right in a matrix must be met once for each object that shares the matrix.
	met := make(map[held]int, len(row))
	for _, h := range row {
		met[h] = 0
	}
	holds := v.policy.Holds(k.Roles...)
	for _, access := range holds {
		h := held{matrixOf[access.Object], access.Right}
		if _, ok := met[h]; !ok {
			c := v.wrongCell(k, access)
			c.Text = diag.Textf("the policy gives %s “%s” on “%s”, but the model's cell %s lacks it", setText(k.Roles), access.Right, access.Object, c.Cell.String())
			return c
		}
		met[h]++
	}
	for _, h := range row {
		if met[h] == len(h.in.objects) {
			continue
		}
		for _, object := range h.in.objects {
			if access := (rbac.Access{Object: object, Right: h.right}); !slices.Contains(holds, access) {
				c := v.wrongCell(k, access)
				c.Text = diag.Textf("the policy does not give %s “%s” on “%s”, but the model's cell %s holds it", setText(k.Roles), access.Right, object, c.Cell.String())
				return c
			}
		}
	}
	return nil
}

func (v *verifier) wrongCell(k *roleClass, access rbac.Access) *Counterexample {
	cell := oohru.Place{Target: v.resourceObjects[access.Object].Name, Row: k.Name, Member: v.memberFor(access.Right)}
	return &Counterexample{Code: "cell", Roles: k.Roles, Access: access, Cell: cell}
}

// memberFor falls back on the usual name where no class has such a member.
func (v *verifier) memberFor(right string) string {
	if right == oohru.Call {
		return cmp.Or(v.run, "run")
	}
	return cmp.Or(v.data, "data")
}

// checkUnsharedMatrix lets a class whose objects all have matrices of their own hold only what each of them does.
func (v *verifier) checkUnsharedMatrix(class string) *Counterexample {
	objects := v.model.ObjectsOf(class)
	for cell := range v.model.Cells(class) {
		for _, right := range cell.Rights {
			if len(objects) == 0 || v.byName[cell.Row] == nil || slices.ContainsFunc(objects, func(object string) bool {
				return !v.model.Holds(oohru.Test{Target: object, Row: cell.Row, Member: cell.Member, Right: right})
			}) {
				return strayCell(class, oohru.Cell{Row: cell.Row, Member: cell.Member, Rights: []string{right}})
			}
		}
	}
	return nil
}

func strayCell(target string, cell oohru.Cell) *Counterexample {
	place := oohru.Place{Target: target, Row: cell.Row, Member: cell.Member}
	return &Counterexample{Code: "stray-cell", Cell: place,
		Text: diag.Textf("the model's cell %s holds “%s”, and nothing in the policy accounts for that", place.String(), cell.Rights[0])}
}
