package verify

import (
	"slices"

	"rolewright/domain/diag"
	"rolewright/domain/oohru"
	"rolewright/domain/rbac"
	"rolewright/internal/numbering"
)

// checkAdmission compares the role classes' matrices with who may take their
// roles, and makes sure that the matrices of users and sessions are empty.
func (v *verifier) checkAdmission() *Counterexample {
	users := v.subjects
	userAt := numbering.WithRoom(len(users)) // by the model's name
	blank := []string{v.users, v.sessions}
	for _, object := range v.userObjects {
		userAt.Add(object.Name)
		if object.OwnMatrix {
			blank = append(blank, object.Name)
		}
	}
	for _, target := range blank {
		for cell := range v.model.Cells(target) {
			return strayCell(target, cell)
		}
	}
	admitted := make([][]int32, len(users))
	for _, k := range v.roleClasses {
		for at, cell := range v.numberedCells(k.Name, &userAt) {
			if at < 0 {
				return strayCell(k.Name, cell)
			}
			admitted[at] = append(admitted[at], int32(k.index))
			v.cells++
		}
		if v.cancelled() {
			return nil
		}
	}
	byAssignment := map[string][]int32{}
	for i, user := range users {
		key := setKey(v.assigned(user))
		want, known := byAssignment[key]
		if !known {
			want = v.classesFor(user)
			byAssignment[key] = want
		}
		if found := v.compareAdmission(v.userObjects[i], admitted[i], want); found != nil || v.cancelled() {
			return found
		}
	}
	return nil
}

// classesFor lists, in order, the classes that the policy lets a user take.
func (v *verifier) classesFor(user rbac.User) []int32 {
	var classes []int32
	for _, k := range v.sets.within(v.places(v.policy.Authorised(user.Name))) {
		if k.allowed {
			classes = append(classes, int32(k.index))
		}
	}
	slices.Sort(classes)
	return classes
}

func (v *verifier) compareAdmission(object oohru.Object, got, want []int32) *Counterexample {
	user := object.Source
	about := func(index int32) *Counterexample {
		k := v.roleClasses[index]
		return &Counterexample{Code: "admission", User: user, Roles: k.Roles, Cell: oohru.Place{Target: k.Name, Row: object.Name, Member: v.user}}
	}
	if extra, ok := firstNotIn(got, want); ok {
		c := about(extra)
		c.Text = diag.Textf("the policy does not let “%s” take %s, but in the model %s is 1", user, setText(c.Roles), c.Cell.String())
		return c
	}
	if missing, ok := firstNotIn(want, got); ok {
		c := about(missing)
		c.Text = diag.Textf("the policy lets “%s” take %s, but in the model %s is 0", user, setText(c.Roles), c.Cell.String())
		return c
	}
	return nil
}
