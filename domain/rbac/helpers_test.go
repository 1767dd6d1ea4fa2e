package rbac_test

import (
	"encoding/json"
	"maps"
	"slices"

	"rolewright/domain/rbac"
)

// reporter is what *testing.T, *testing.B and *rapid.T share.
type reporter interface {
	Helper()
	Fatalf(format string, args ...any)
}

func evaluate(t reporter, p *rbac.Policy) *rbac.Evaluator {
	t.Helper()
	e, err := rbac.NewEvaluator(p)
	if err != nil {
		t.Fatalf("invalid policy: %v", err)
	}
	return e
}

// apply also checks that the original is left as it was.
func apply(t reporter, p *rbac.Policy, edits ...rbac.Edit) *rbac.Policy {
	t.Helper()
	before := dump(p)
	edited, err := rbac.Apply(p, edits...)
	if err != nil {
		t.Fatalf("%+v was refused: %v", edits, err)
	}
	if dump(p) != before {
		t.Fatalf("%+v changed the original", edits)
	}
	return edited
}

func dump(v any) string {
	data, err := json.Marshal(v)
	if err != nil {
		panic(err)
	}
	return string(data)
}

func setOf[T comparable](list []T) map[T]bool {
	set := map[T]bool{}
	for _, item := range list {
		set[item] = true
	}
	return set
}

func wantSet[T comparable](t reporter, what string, got []T, want map[T]bool) {
	t.Helper()
	if len(got) != len(want) || !maps.Equal(setOf(got), want) {
		t.Fatalf("%s: got %v, want %v", what, got, want)
	}
}

func role(p *rbac.Policy, name string) *rbac.Role {
	return &p.Roles[slices.IndexFunc(p.Roles, func(r rbac.Role) bool { return r.Name == name })]
}

func on(object string, rights ...string) []rbac.Grant {
	return []rbac.Grant{{Object: object, Rights: rights}}
}

func add(part rbac.Part, name string) rbac.Edit {
	return rbac.Edit{Op: rbac.OpAdd, Part: part, Name: name}
}

func remove(part rbac.Part, name string) rbac.Edit {
	return rbac.Edit{Op: rbac.OpRemove, Part: part, Name: name}
}

func rename(part rbac.Part, name, to string) rbac.Edit {
	return rbac.Edit{Op: rbac.OpRename, Part: part, Name: name, To: to}
}

func grant(role, right, object string) rbac.Edit {
	return rbac.Edit{Op: rbac.OpGrant, Part: rbac.PartRole, Name: role, Object: object, Right: right, On: true}
}

func link(op rbac.Op, from, to string) rbac.Edit {
	return rbac.Edit{Op: op, Name: from, To: to, On: true}
}

func limit(kind rbac.ConstraintKind, most int, roles ...string) rbac.Edit {
	return rbac.Edit{Op: rbac.OpConstraint, Constraint: &rbac.Constraint{Kind: kind, Roles: roles, Max: most}, On: true}
}

func off(e rbac.Edit) rbac.Edit {
	e.On = false
	return e
}
