package rbac

import "slices"

// labels maps names to their new names, or to "" for those that are removed.
type labels map[string]string

// relabel carries renames and removals through every reference to a part.
func (d *editing) relabel(part Part, l labels) {
	switch part {
	case PartRole:
		d.relabelRoles(l)
	case PartUser, PartGroup:
		rewrite(&d.groups, func(g *Group) *[]string { return &g.Members }, l.names)
	case PartPermission:
		rewrite(&d.roles, func(r *Role) *[]string { return &r.Permissions }, l.names)
	case PartObject:
		d.relabelGrants(func(g Grant) (_ Grant, changed bool) {
			g.Object, changed = l.name(g.Object)
			return g, changed
		})
	case PartRight:
		d.relabelGrants(func(g Grant) (_ Grant, changed bool) {
			g.Rights, changed = l.names(g.Rights)
			return g, changed
		})
	}
	clear(d.grantPlaces)
	d.relabelRequirements(part, l)
	d.Assertions, _ = revise(d.Assertions, func(a Assertion) (_ Assertion, changed, keep bool) {
		if name := a.nameOf(part); name != nil {
			*name, changed = l.name(*name)
			return a, changed, *name != ""
		}
		return a, false, true
	})
}

func (q *Question) nameOf(part Part) *string {
	switch part {
	case PartRole:
		return &q.Role
	case PartUser, PartGroup:
		return &q.User
	case PartObject:
		return &q.Object
	case PartRight:
		return &q.Right
	}
	return nil
}

func (d *editing) relabelRoles(l labels) {
	rewrite(&d.roles, func(r *Role) *[]string { return &r.Inherits }, l.names)
	rewrite(&d.users, func(u *User) *[]string { return &u.Roles }, l.names)
	rewrite(&d.groups, func(g *Group) *[]string { return &g.Roles }, l.names)
	d.Sessions, _ = revise(d.Sessions, func(roles []string) ([]string, bool, bool) {
		roles, changed := l.names(roles)
		return roles, changed, len(roles) > 0
	})
	d.Constraints, _ = revise(d.Constraints, func(c Constraint) (_ Constraint, changed, keep bool) {
		before := len(c.Roles)
		c.Roles, changed = l.names(c.Roles)
		return c, changed, len(c.Roles) == before || len(c.Roles) > c.Max
	})
	for name, to := range l {
		// A position may be left from a role that the policy no longer has.
		if _, stale := d.Layout[to]; stale {
			delete(d.layout(), to)
		}
		if at, placed := d.Layout[name]; placed {
			delete(d.layout(), name)
			if to != "" {
				d.Layout[to] = at
			}
		}
	}
}

func (d *editing) relabelGrants(change func(Grant) (Grant, bool)) {
	changeAll := func(grants []Grant) ([]Grant, bool) {
		return revise(grants, func(g Grant) (Grant, bool, bool) {
			g, changed := change(g)
			return g, changed, g.Object != "" && len(g.Rights) > 0
		})
	}
	rewrite(&d.roles, func(r *Role) *[]Grant { return &r.Grants }, changeAll)
	rewrite(&d.permissions, func(p *Permission) *[]Grant { return &p.Grants }, changeAll)
}

func (l labels) name(name string) (string, bool) {
	if to, ok := l[name]; ok {
		return to, true
	}
	return name, false
}

func (l labels) names(names []string) ([]string, bool) {
	return revise(names, func(name string) (string, bool, bool) {
		name, changed := l.name(name)
		return name, changed, name != ""
	})
}

// rewrite changes one field in each item of a table.
func rewrite[T, F any](t *table[T], field func(*T) *F, change func(F) (F, bool)) {
	for i := range *t.list {
		if value, changed := change(*field(&(*t.list)[i])); changed {
			*field(&t.own()[i]) = value
		}
	}
}

// revise returns a list with the items that change alters replaced, or left
// out if they are not to be kept. It copies the list only if one is altered.
func revise[T any](list []T, change func(T) (item T, changed, keep bool)) (revised []T, copied bool) {
	for i, old := range list {
		item, changed, keep := change(old)
		if changed && !copied {
			revised, copied = slices.Clone(list)[:i], true
		}
		if copied && (keep || !changed) {
			revised = append(revised, item)
		}
	}
	if !copied {
		return list, false
	}
	return orNil(revised), true
}
