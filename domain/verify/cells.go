package verify

import (
	"cmp"
	"iter"
	"slices"

	"rolewright/domain/diag"
	"rolewright/domain/oohru"
	"rolewright/domain/rbac"
	"rolewright/internal/numbering"
)

// resourceCells holds the resources' matrices, each read once however many objects share it.
type resourceCells struct {
	objects  [][]string       // by matrix, in the policy's names
	matrixOf map[string]int32 // by the policy's name of an object
	// classes numbers the role classes by their index.
	classes, rights numbering.Table
	rightNames      []string
	rows            [][]held // by role class
}

// held is a right of a role class in one matrix. The right tells the member: only a method takes call.
type held struct {
	matrix, right int32
}

// checkCells compares each role class's row with what its roles hold.
func (v *verifier) checkCells() *Counterexample {
	cells := &resourceCells{
		matrixOf: make(map[string]int32, len(v.resourceObjects)), rows: make([][]held, len(v.roleClasses)),
		classes: numbering.WithRoom(len(v.roleClasses)), rights: numbering.WithRoom(len(v.model.Rights()) + 1),
	}
	for _, k := range v.roleClasses {
		cells.classes.Add(k.Name)
	}
	byOwner := map[string]int32{}
	for name := range v.policy.Policy().Names(rbac.PartObject) {
		object := v.resourceObjects[name]
		owner := object.Class
		if object.OwnMatrix {
			owner = object.Name
		}
		m, read := byOwner[owner]
		if !read {
			m = int32(len(cells.objects))
			byOwner[owner], cells.objects = m, append(cells.objects, nil)
			if found := v.readMatrix(object.Name, m, cells); found != nil || v.cancelled() {
				return found
			}
		}
		cells.objects[m], cells.matrixOf[name] = append(cells.objects[m], name), m
	}
	for _, k := range v.roleClasses {
		if found := v.checkRow(k, cells); found != nil || v.cancelled() {
			return found
		}
	}
	for _, class := range v.resources {
		if _, read := byOwner[class]; !read {
			if found := v.checkUnsharedMatrix(class); found != nil || v.cancelled() {
				return found
			}
		}
	}
	return nil
}

func (v *verifier) readMatrix(target string, m int32, cells *resourceCells) *Counterexample {
	for k, cell := range v.numberedCells(target, &cells.classes) {
		if k < 0 {
			return strayCell(target, cell)
		}
		for _, right := range cell.Rights {
			id, added := cells.rights.Add(right)
			if added {
				cells.rightNames = append(cells.rightNames, right)
			}
			cells.rows[k] = append(cells.rows[k], held{m, id})
			v.cells++
		}
	}
	return nil
}

// numberedCells yields the cells of a matrix, each with the number of its row, or -1. It is not reentrant.
func (v *verifier) numberedCells(target string, rows *numbering.Table) iter.Seq2[int32, oohru.Cell] {
	return func(yield func(int32, oohru.Cell) bool) {
		b, count := &v.batch, 0
		flush := func() bool {
			for i, number := range rows.FindAll(b.numbers[:0], b.rows[:count]) {
				if !yield(number, b.cells[i]) {
					return false
				}
			}
			count = 0
			return true
		}
		for cell := range v.model.Cells(target) {
			b.cells[count], b.rows[count], count = cell, cell.Row, count+1
			if count == len(b.cells) && !flush() {
				return
			}
		}
		flush()
	}
}

// cellBatch is the room that numberedCells uses for every matrix.
type cellBatch struct {
	cells   [numbering.Batch]oohru.Cell
	rows    [numbering.Batch]string
	numbers [numbering.Batch]int32
}

func (v *verifier) checkRow(k *roleClass, cells *resourceCells) *Counterexample {
	row := cells.rows[k.index]
	// Each right in a matrix must be met once for each object that shares the matrix.
	met := make(map[held]int, len(row))
	for _, h := range row {
		met[h] = 0
	}
	holds := v.policy.Holds(k.Roles...)
	for _, access := range holds {
		right, inSomeCell := cells.rights.Find(access.Right)
		h := held{cells.matrixOf[access.Object], right}
		if _, ok := met[h]; !ok || !inSomeCell {
			c := v.wrongCell(k, access)
			c.Text = diag.Textf("the policy gives %s “%s” on “%s”, but the model's cell %s lacks it", setText(k.Roles), access.Right, access.Object, c.Cell.String())
			return c
		}
		met[h]++
	}
	for _, h := range row {
		if met[h] == len(cells.objects[h.matrix]) {
			continue
		}
		for _, object := range cells.objects[h.matrix] {
			if access := (rbac.Access{Object: object, Right: cells.rightNames[h.right]}); !slices.Contains(holds, access) {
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
