package rbac

import (
	"maps"
	"slices"

	"rolewright/domain/diag"
)

// threeWay joins two changes of one policy as they are written. Where they clash mine prevails, and the first clash is kept.
type threeWay struct{ conflict *diag.Diagnostic }

func (m *threeWay) clash(what diag.Text) {
	if m.conflict == nil {
		m.conflict = diag.New(CodeConflict, "both changes are to %s", what)
	}
}

func (m *threeWay) policy(base, mine, theirs *Policy) *Policy {
	settings := diag.Textf("the policy's own settings")
	p := &Policy{
		Name:         joinValue(m, settings, base.Name, mine.Name, theirs.Name),
		Description:  joinValue(m, settings, base.Description, mine.Description, theirs.Description),
		Hierarchy:    joinValue(m, settings, base.Kind(), mine.Kind(), theirs.Kind()),
		Wildcards:    joinValue(m, settings, base.Wildcards, mine.Wildcards, theirs.Wildcards),
		CasbinModel:  joinValue(m, settings, base.CasbinModel, mine.CasbinModel, theirs.CasbinModel),
		Rights:       joinNames(base.Rights, mine.Rights, theirs.Rights),
		Omitted:      joinNames(base.Omitted, mine.Omitted, theirs.Omitted),
		Sessions:     joinSet(base.Sessions, mine.Sessions, theirs.Sessions, roleSetKey),
		Constraints:  joinRules(m, base.Constraints, mine.Constraints, theirs.Constraints, Constraint.key),
		Assertions:   joinRules(m, base.Assertions, mine.Assertions, theirs.Assertions, assertionKey),
		Requirements: joinRules(m, base.Requirements, mine.Requirements, theirs.Requirements, Requirement.key),
		Layout:       m.layout(base.Layout, mine.Layout, theirs.Layout),
	}
	p.Objects = joinParts(m, PartObject, base.Objects, mine.Objects, theirs.Objects, func(o Object) string { return o.Name },
		func(a, b Object) bool { return a == b }, func(what diag.Text, b, my, their Object) Object {
			return Object{
				b.Name, joinValue(m, what, b.Type, my.Type, their.Type), joinValue(m, what, b.Active, my.Active, their.Active),
				joinValue(m, what, b.Description, my.Description, their.Description),
			}
		})
	p.Permissions = joinParts(m, PartPermission, base.Permissions, mine.Permissions, theirs.Permissions, func(p Permission) string { return p.Name },
		permissionsAlike, func(_ diag.Text, b, my, their Permission) Permission {
			return Permission{b.Name, joinGrants(b.Grants, my.Grants, their.Grants)}
		})
	p.Roles = joinParts(m, PartRole, base.Roles, mine.Roles, theirs.Roles, func(r Role) string { return r.Name },
		func(a, b Role) bool { return a.Description == b.Description && holdAlike(a, b) }, func(what diag.Text, b, my, their Role) Role {
			return Role{
				b.Name, joinValue(m, what, b.Description, my.Description, their.Description), joinNames(b.Inherits, my.Inherits, their.Inherits),
				joinNames(b.Permissions, my.Permissions, their.Permissions), joinGrants(b.Grants, my.Grants, their.Grants),
			}
		})
	p.Users = joinParts(m, PartUser, base.Users, mine.Users, theirs.Users, func(u User) string { return u.Name },
		usersAlike, func(_ diag.Text, b, my, their User) User {
			return User{b.Name, joinNames(b.Roles, my.Roles, their.Roles)}
		})
	p.Groups = joinParts(m, PartGroup, base.Groups, mine.Groups, theirs.Groups, func(g Group) string { return g.Name },
		groupsAlike, func(what diag.Text, b, my, their Group) Group {
			return Group{
				b.Name, joinNames(b.Roles, my.Roles, their.Roles), joinNames(b.Members, my.Members, their.Members),
				joinValue(m, what, b.External, my.External, their.External),
			}
		})
	return p
}

func joinValue[T comparable](m *threeWay, what diag.Text, base, mine, theirs T) T {
	if mine == base {
		return theirs
	}
	if theirs != base && theirs != mine {
		m.clash(what)
	}
	return mine
}

// layout knows that the first drag pins every role where it stands, which is no move of it.
func (m *threeWay) layout(base, mine, theirs map[string]Point) map[string]Point {
	joined := map[string]Point{}
	maps.Copy(joined, theirs)
	maps.DeleteFunc(joined, func(role string, at Point) bool {
		was, pinned := base[role]
		_, kept := mine[role]
		return pinned && !kept && at == was
	})
	for role, at := range mine {
		was, pinned := base[role]
		if their, kept := theirs[role]; pinned && kept {
			joined[role] = joinValue(m, Edit{Part: PartRole, Name: role}.subject(), was, at, their)
		} else if !pinned || at != was {
			joined[role] = at
		}
	}
	if len(joined) == 0 {
		return nil
	}
	return joined
}

// joinParts joins lists of named things. To remove one that the other side changed is a clash, and so is to add two different ones.
func joinParts[T any](m *threeWay, part Part, base, mine, theirs []T, nameOf func(T) string, alike func(a, b T) bool, join func(what diag.Text, base, mine, theirs T) T) []T {
	same := func(a, b *T) bool { return a == b || a != nil && b != nil && alike(*a, *b) }
	unchanged := func(list []T) bool {
		return slices.EqualFunc(base, list, func(a, b T) bool { return nameOf(a) == nameOf(b) && alike(a, b) })
	}
	switch {
	case unchanged(mine):
		return theirs
	case unchanged(theirs):
		return mine
	}
	return joinList(base, mine, theirs, nameOf, func(name string, b, my, their *T) *T {
		switch {
		case same(b, my) || same(my, their):
			return their
		case same(b, their):
			return my
		}
		what := Edit{Part: part, Name: name}.subject()
		if b == nil || my == nil || their == nil {
			m.clash(what)
			return my
		}
		return new(join(what, *b, *my, *their))
	})
}

func joinGrants(base, mine, theirs []Grant) []Grant {
	rights := func(g *Grant) []string {
		if g == nil {
			return nil
		}
		return g.Rights
	}
	return joinList(base, mine, theirs, func(g Grant) string { return g.Object }, func(object string, b, my, their *Grant) *Grant {
		if joined := joinNames(rights(b), rights(my), rights(their)); len(joined) > 0 {
			return &Grant{object, joined}
		}
		return nil
	})
}

// joinRules knows that a rule has no name: to change one is to remove it and to add another.
func joinRules[T any](m *threeWay, base, mine, theirs []T, key func(T) string) []T {
	inBase, inMine, inTheirs := keysOf(base, key), keysOf(mine, key), keysOf(theirs, key)
	goneFromBoth := func(rule T) bool { return inMine[key(rule)] == nil && inTheirs[key(rule)] == nil }
	addedByOne := func(rule T) bool {
		return inBase[key(rule)] == nil && (inMine[key(rule)] == nil || inTheirs[key(rule)] == nil)
	}
	if slices.ContainsFunc(base, goneFromBoth) && slices.ContainsFunc(slices.Concat(mine, theirs), addedByOne) {
		m.clash(diag.Textf("one rule"))
	}
	return joinSet(base, mine, theirs, key)
}

func joinNames(base, mine, theirs []string) []string {
	return joinSet(base, mine, theirs, func(name string) string { return name })
}

func joinSet[T any](base, mine, theirs []T, key func(T) string) []T {
	return joinList(base, mine, theirs, key, func(_ string, b, my, their *T) *T {
		if (b == nil) == (my == nil) {
			return their
		}
		return my
	})
}

// joinList asks join about each key, with nil for an item that a list lacks. The order is theirs, unless mine
// was reordered. What only the other list has goes after the item that it follows there.
func joinList[T any](base, mine, theirs []T, key func(T) string, join func(key string, base, mine, theirs *T) *T) (joined []T) {
	inBase, inMine, inTheirs := keysOf(base, key), keysOf(mine, key), keysOf(theirs, key)
	shared := func(list []T, other map[string]*T) (keys []string) {
		for _, item := range list {
			if k := key(item); other[k] != nil {
				keys = append(keys, k)
			}
		}
		return keys
	}
	leading, inLeading, other := theirs, inTheirs, mine
	if !slices.Equal(shared(base, inMine), shared(mine, inBase)) {
		leading, inLeading, other = mine, inMine, theirs
	}
	var first []string
	following, last := map[string][]string{}, -1
	for i, item := range other {
		switch k := key(item); {
		case inLeading[k] != nil:
			last = i
		case last < 0:
			first = append(first, k)
		default:
			following[key(other[last])] = append(following[key(other[last])], k)
		}
	}
	add := func(keys ...string) {
		for _, k := range keys {
			if item := join(k, inBase[k], inMine[k], inTheirs[k]); item != nil {
				joined = append(joined, *item)
			}
		}
	}
	add(first...)
	for _, item := range leading {
		add(key(item))
		add(following[key(item)]...)
	}
	return joined
}
