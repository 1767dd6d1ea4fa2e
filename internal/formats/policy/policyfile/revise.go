package policyfile

import (
	"slices"

	"rolewright/domain/rbac"
)

// itemsInRun is how many items of a list are copied or written again together.
const itemsInRun = 128

// Text is what WriteJSON writes, with the places of its parts, so that the next policy's text can be mostly copied.
type Text struct {
	Bytes []byte
	// runs has, by the key of a list, where each run of items begins and the last one ends.
	runs map[string][]int
}

// NewText writes a policy, in a text of about sizeHint bytes.
func NewText(p *rbac.Policy, sizeHint int) Text { return Text{}.write(p, nil, sizeHint) }

// Revised is NewText for the policy that is one step after that of t.
func (t Text) Revised(p *rbac.Policy, step rbac.Step) Text {
	altered := map[string][]int{"objects": step.Objects, "permissions": step.Permissions, "roles": step.Roles, "users": step.Users, "groups": step.Groups}
	return t.write(p, altered, len(t.Bytes))
}

func (t Text) write(p *rbac.Policy, altered map[string][]int, sizeHint int) Text {
	w := &printer{json: true, buffer: make([]byte, 0, sizeHint+1024), revision: &revision{t, altered, map[string][]int{}}}
	_ = w.policy(p) // it has no writer that could fail
	return Text{w.buffer, w.revision.runs}
}

// revision is the state of a printer that makes a Text. A nil one copies nothing and notes nothing.
type revision struct {
	old     Text
	altered map[string][]int
	runs    map[string][]int
}

func (r *revision) note(key string, offset int) {
	if r != nil {
		r.runs[key] = append(r.runs[key], offset)
	}
}

// kept gives the old text of the run that begins with an item, unless that may have changed.
func (r *revision) kept(key string, first int) []byte {
	if r == nil {
		return nil
	}
	altered, known := r.altered[key]
	runs := r.old.runs[key]
	if at, _ := slices.BinarySearch(altered, first); !known || runs == nil || at < len(altered) && altered[at] < first+itemsInRun {
		return nil
	}
	return r.old.Bytes[runs[first/itemsInRun]:runs[first/itemsInRun+1]]
}
