package policyfile

import (
	"slices"

	"rolewright/domain/rbac"
)

// itemsInRun is how many items of a list are kept or written again together.
const itemsInRun = 128

// Text is what WriteJSON writes, in pieces that the next policy's text mostly shares. Do not change them.
type Text struct {
	Pieces [][]byte
	// runs has, by the key of a list, the piece of each run of items.
	runs map[string][][]byte
}

// NewText writes a policy.
func NewText(p *rbac.Policy) Text { return Text{}.write(p, nil) }

// Revised is NewText for the policy that is one step after that of t.
func (t Text) Revised(p *rbac.Policy, step rbac.Step) Text {
	return t.write(p, map[string][]int{"objects": step.Objects, "permissions": step.Permissions, "roles": step.Roles, "users": step.Users, "groups": step.Groups})
}

func (t Text) write(p *rbac.Policy, altered map[string][]int) Text {
	r := &revision{old: t, altered: altered, Text: Text{make([][]byte, 0, len(t.Pieces)), map[string][][]byte{}}}
	w := &printer{json: true, revision: r}
	_ = w.policy(p) // it has no writer that could fail
	r.cut(w)
	return r.Text
}

// revision is the state of a printer that makes a Text.
type revision struct {
	Text
	old     Text
	altered map[string][]int
}

// cut makes a piece of what the printer has. It is a copy, so that no piece keeps more memory than its own.
func (r *revision) cut(w *printer) {
	if len(w.buffer) > 0 {
		r.Pieces, w.buffer = append(r.Pieces, slices.Clone(w.buffer)), w.buffer[:0]
	}
}

// run adds the run of a list that begins with an item: the old one, or else what write prints.
func (r *revision) run(w *printer, key string, first int, write func()) {
	r.cut(w)
	altered, known := r.altered[key]
	if at, _ := slices.BinarySearch(altered, first); known && (at == len(altered) || altered[at] >= first+itemsInRun) {
		r.Pieces, w.levels[len(w.levels)-1].filled = append(r.Pieces, r.old.runs[key][first/itemsInRun]), true
	} else {
		write()
		r.cut(w)
	}
	r.runs[key] = append(r.runs[key], r.Pieces[len(r.Pieces)-1])
}
