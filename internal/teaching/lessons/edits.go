package lessons

import (
	"context"
	"iter"
	"slices"

	"rolewright/domain/oohru"
	"rolewright/domain/rbac"
	"rolewright/internal/i18n"
	"rolewright/internal/render/document"
)

// permissionEdit gives a role an access or takes one away, by the model's commands in their order.
type permissionEdit struct {
	rbac.Edit
	calls []call
}

// possibleEdits lists each access that a role could be given, and then each that could be taken from one.
func (m *policyModel) possibleEdits() (edits []rbac.Edit) {
	add := func(role string, accesses []rbac.Access, on bool) {
		for _, a := range accesses {
			edits = append(edits, rbac.Edit{Op: rbac.OpGrant, Name: role, Object: a.Object, Right: a.Right, On: on})
		}
	}
	for _, role := range m.Policy().Roles {
		add(role.Name, without(m.held(), m.Holds(role.Name)), true)
	}
	for _, role := range m.Policy().Roles {
		add(role.Name, rbac.AccessesOf(role.Grants), false)
	}
	return edits
}

// permissionEdits yields those of the edits that change both a class and its parent, so that their order matters.
func (m *policyModel) permissionEdits(edits []rbac.Edit) iter.Seq[permissionEdit] {
	return func(yield func(permissionEdit) bool) {
		for _, edit := range edits {
			after, err := rbac.Apply(m.Policy(), edit)
			if err != nil {
				continue
			}
			script, err := m.derived.Script(m.Policy(), after)
			if err == nil && m.spansLink(script) && !yield(permissionEdit{edit, callsOf(m.model, script)}) {
				return
			}
		}
	}
}

func (m *policyModel) spansLink(script []oohru.Invocation) bool {
	return slices.ContainsFunc(script, func(heir oohru.Invocation) bool {
		class, _ := m.model.Class(heir.Args[0])
		return slices.ContainsFunc(script, func(parent oohru.Invocation) bool { return slices.Contains(class.Parents, parent.Args[0]) })
	})
}

func (e permissionEdit) operators(ctx context.Context, m *policyModel) (list []oohru.Operator) {
	state := m.model
	for _, c := range e.calls {
		t := run(ctx, state, c)
		list, state = append(list, t.applied()...), t.after
	}
	return list
}

func (e permissionEdit) task(ctx context.Context) string {
	access := pair(rbac.Access{Object: e.Object, Right: e.Right})
	if e.On {
		return i18n.T(ctx, "The role “%s” is to get the permission %s.", document.Name(e.Name), access)
	}
	return i18n.T(ctx, "The role “%s” is to lose the permission %s.", document.Name(e.Name), access)
}
