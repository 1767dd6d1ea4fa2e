package workspace

import (
	"bytes"
	"context"
	"fmt"
	"runtime"
	"slices"
	"testing"
	"weak"

	"pgregory.net/rapid"

	"rolewright/domain/derive"
	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/formats/policy/policyfile"
	"rolewright/internal/testkit/policytest"
)

func editing(edits ...rbac.Edit) Change {
	return func(_ context.Context, current *Snapshot) (Content, diag.Text, error) {
		content, err := current.Edited(context.Background(), edits...)
		return content, diag.Text{}, err
	}
}

func sure[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestEachStoredRevisionIsTheTextOfItsWholePolicy(t *testing.T) {
	w, _, path := newProject(t, Content{})
	ctx, reader := t.Context(), openAt(t, path).store
	rapid.Check(t, func(t *rapid.T) {
		// The padding makes lists of several runs, and puts the generated items across their ends.
		p, padding := policytest.GenerateWithRequirements().Draw(t, "policy"), policytest.Workload(rapid.IntRange(120, 260).Draw(t, "roles"), 253)
		for i := range padding.Users {
			padding.Users[i].Name = "padding" + padding.Users[i].Name
		}
		p.Rights, p.Objects = nil, slices.Concat(padding.Objects, p.Objects)
		p.Roles, p.Users = slices.Concat(padding.Roles, p.Roles), slices.Concat(padding.Users, p.Users)
		s := sure(w.Create(ctx, 0, Content{Policy: p}, diag.Text{}))
		for range 5 {
			edits := policytest.DrawEdits(t, s.Policy)
			before := bytes.Join(s.text, nil)
			want, refusal := rbac.Apply(s.Policy, edits...)
			next, err := w.Update(ctx, s.ID, s.Revision, "", editing(edits...))
			if fmt.Sprint(err) != fmt.Sprint(refusal) {
				t.Fatalf("%+v gave %v, want %v", edits, err, refusal)
			}
			if err != nil {
				continue
			}
			if !bytes.Equal(bytes.Join(s.text, nil), before) {
				t.Fatalf("%+v changed the text of the revision before", edits)
			}
			s = next
			var whole bytes.Buffer
			if err := policyfile.WriteJSON(&whole, want); err != nil {
				t.Fatal(err)
			}
			if stored := sure(reader.Text(ctx, s.ID, s.Revision)); !bytes.Equal(stored, whole.Bytes()) {
				t.Fatalf("%+v stored\n%s\nwant\n%s", edits, stored, &whole)
			}
		}
	})
}

func TestRevisionsThatLeaveTheCacheLeaveMemory(t *testing.T) {
	w, s, _ := newProject(t, Content{Policy: policytest.Workload(30, 30)})
	memo := NewMemo(func(_ context.Context, s *Snapshot) (*derive.Derivation, error) {
		return derive.FromEvaluator(s.Evaluator, derive.Options{})
	}).Carried(func(d *derive.Derivation, old, next *Snapshot, _ rbac.Step) (*derive.Derivation, bool) {
		return sure(d.Next(old.Evaluator, next.Evaluator)), true
	})
	var gone []func() bool
	for i := range 12 {
		d, role := sure(memo.Get(t.Context(), s)), s.Policy.Roles[i+1].Name
		policy, text, derivation := weak.Make(s.Policy), weak.Make(&s.text[0]), weak.Make(d)
		gone = append(gone, func() bool { return policy.Value() == nil && text.Value() == nil && derivation.Value() == nil })
		s = sure(w.Update(t.Context(), s.ID, s.Revision, "", editing([]rbac.Edit{
			{Op: rbac.OpGrant, Name: role, Object: "data2", Right: "read", On: true},
			{Op: rbac.OpAssign, Name: "user0", To: role, On: true},
			{Op: rbac.OpInherit, Name: "group0", To: role, On: true},
		}[i%3])))
		if !memo.Known(s) {
			t.Fatalf("edit %d carried nothing over", i)
		}
	}
	// A pool holds its owner for two cycles.
	for range 3 {
		runtime.GC()
	}
	for i, isGone := range gone[:len(gone)-cachedRevisions+1] {
		if !isGone() {
			t.Errorf("revision %d is still in memory", i+1)
		}
	}
	runtime.KeepAlive(w)
}
