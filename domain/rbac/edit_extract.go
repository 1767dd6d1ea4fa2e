package rbac

import (
	"slices"

	"rolewright/domain/diag"
)

// ForSharedParents returns the nearest kind in which several roles may inherit one: h itself, if it allows that.
func (h Hierarchy) ForSharedParents() Hierarchy {
	switch h {
	case Flat:
		return TopDown
	case Leaf, StrictLeaf:
		return Covering
	}
	return h
}

// extract moves what several roles share into a new parent of theirs. Nobody's access changes.
func (d *editing) extract(edit Edit) error {
	names := united(edit.Roles)
	if err := d.needSeveral(names); err != nil {
		return err
	}
	e, err := d.evaluator()
	if err != nil {
		return err
	}
	heirs, err := e.heirsToBe(e.roleIDs(names))
	if err != nil {
		return err
	}
	parent, gives := e.sharedBy(heirs)
	if len(parent.Grants)+len(parent.Permissions) == 0 && len(parent.Inherits) == 1 {
		return diag.New("nothing-shared", "%s share only what they already inherit from “%s”", diag.Names(names), parent.Inherits[0])
	} else if len(parent.Grants)+len(parent.Permissions)+len(parent.Inherits) == 0 {
		return diag.New("nothing-shared", "%s have no access in common", diag.Names(names))
	}
	if kind := d.Hierarchy.ForSharedParents(); kind != d.Hierarchy && !edit.On {
		return diag.New("no-shared-parents", "in the hierarchy kind “%s” roles cannot share a parent: change it to “%s”, which changes nobody's access", d.Hierarchy.Text(), kind.Text())
	}
	if err := d.addRole(edit.Name, edit.At); err != nil {
		return err
	}
	d.Hierarchy, parent.Name = d.Hierarchy.ForSharedParents(), edit.Name
	*d.roles.edit(parent.Name) = parent
	for _, name := range names {
		role := d.roles.edit(name)
		role.Permissions, role.Inherits = without(role.Permissions, parent.Permissions), without(role.Inherits, parent.Inherits)
		role.Grants, _ = revise(role.Grants, func(g Grant) (_ Grant, changed, keep bool) {
			g.Rights, changed = revise(g.Rights, func(right string) (string, bool, bool) {
				p, _ := e.pairFor(Access{g.Object, right})
				return right, has(gives, p), false
			})
			return g, changed, len(g.Rights) > 0
		})
		if slices.Contains(heirs, e.roleID[name]) {
			role.Inherits = append(slices.Clip(role.Inherits), parent.Name)
		}
	}
	return nil
}

// heirsToBe leaves out each role that inherits another of them, and so needs no link of its own.
func (e *Evaluator) heirsToBe(roles []int32) (heirs []int32, err error) {
	chosen := e.marked(roles)
	for _, role := range roles {
		if e.barred[role] {
			return nil, diag.New("unusable-role", "no session can use “%s”, so its users would gain what a parent took over from it", e.roleName(role))
		}
		if !anyMarked(chosen, e.closure(e.parents[role]...)) {
			heirs = append(heirs, role)
		}
	}
	if len(heirs) == 1 {
		return nil, diag.New("nothing-shared", "“%s” is already what these roles share: the others inherit it", e.roleName(heirs[0]))
	}
	return heirs, nil
}

// sharedBy makes a role of what each of the roles holds, in whatever way, and lists its grants with those that it inherits.
func (e *Evaluator) sharedBy(roles []int32) (shared Role, gives []pair) {
	ancestors, named := e.closure(roles[0]), e.namedOf(e.closure(roles[0]))
	grants := e.grantsOf(e.closure(roles...))
	for _, role := range roles {
		closure := e.closure(role)
		inherited, held := e.marked(closure), e.grantsOf(closure)
		ancestors = slices.DeleteFunc(ancestors, func(id int32) bool { return !inherited[id] })
		named = without(named, without(named, e.namedOf(closure)))
		grants = slices.DeleteFunc(grants, func(p pair) bool { return !e.includes(held, p) })
	}
	for _, ancestor := range ancestors {
		if !slices.ContainsFunc(e.heirs[ancestor], func(heir int32) bool { return slices.Contains(ancestors, heir) }) {
			shared.Inherits = append(shared.Inherits, e.roleName(ancestor))
		}
	}
	shared.Permissions = without(named, e.namedOf(ancestors))
	otherwise := e.grantsOf(ancestors)
	for _, name := range shared.Permissions {
		otherwise = append(otherwise, e.permissions[e.permissionID[name]]...)
	}
	slices.Sort(otherwise)
	shared.Grants = e.asGrants(withoutPairs(grants, otherwise))
	return shared, grants
}

// includes reports whether one of some sorted grants gives all that p does, even a request for its very text.
func (e *Evaluator) includes(grants []pair, p pair) bool {
	if !e.policy.Wildcards.CoverAccess() {
		return has(grants, p)
	}
	requests := e.coverage()
	for wider := range e.inclusion().wider(p) {
		if has(grants, wider) && slices.Contains(requests.objects.wider[p.object()], wider.object()) && slices.Contains(requests.rights.wider[p.right()], wider.right()) {
			return true
		}
	}
	return false
}
