package rbac

import (
	"maps"
	"slices"

	"rolewright/domain/diag"
)

// editing is a policy while edits are applied. It shares its lists with the original, and
// copies each one once, before the first write to it.
type editing struct {
	*Policy
	roles       table[Role]
	users       table[User]
	groups      table[Group]
	objects     table[Object]
	permissions table[Permission]
	rights      table[string]
	ownsLayout  bool
	// grantPlaces has an entry for each list of grants that the policy has
	// copied, and gives the place of each object in it.
	grantPlaces map[grantOwner]map[string]int
	emptied     []grantOwner // owners of a grant that has no right left
	// copied counts against mostCopied, unless that is 0.
	copied, mostCopied int
}

// countCopied counts a role that an edit has filled from others, and further parts.
func (d *editing) countCopied(role *Role, further int) error {
	d.copied += further + len(role.Inherits) + len(role.Permissions)
	for _, grant := range role.Grants {
		d.copied += len(grant.Rights)
	}
	if d.mostCopied > 0 && d.copied > d.mostCopied {
		return diag.New(diag.CodeLimit, "this change would copy more grants and rules than the limit of %d", d.mostCopied)
	}
	return nil
}

type grantOwner struct {
	part Part
	name string
}

func newEditing(original *Policy) *editing {
	p := new(*original)
	return &editing{
		Policy:      p,
		roles:       table[Role]{list: &p.Roles, name: func(r *Role) *string { return &r.Name }},
		users:       table[User]{list: &p.Users, name: func(u *User) *string { return &u.Name }},
		groups:      table[Group]{list: &p.Groups, name: func(g *Group) *string { return &g.Name }},
		objects:     table[Object]{list: &p.Objects, name: func(o *Object) *string { return &o.Name }},
		permissions: table[Permission]{list: &p.Permissions, name: func(p *Permission) *string { return &p.Name }},
		rights:      table[string]{list: &p.Rights, name: func(r *string) *string { return r }},
		grantPlaces: map[grantOwner]map[string]int{},
	}
}

// nameSpace is what all tables can do, whatever they hold.
type nameSpace interface {
	has(name string) bool
	add(name string)
	rename(name, to string)
	remove(names map[string]string)
}

// nameSpace returns the table of a part and its key in the policy file, or nil for a part with no names.
func (d *editing) nameSpace(part Part) (names nameSpace, key string) {
	switch part {
	case PartRole:
		return &d.roles, "roles"
	case PartUser:
		return &d.users, "users"
	case PartGroup:
		return &d.groups, "groups"
	case PartObject:
		return &d.objects, "objects"
	case PartPermission:
		return &d.permissions, "permissions"
	case PartRight:
		return &d.rights, "rights"
	}
	return nil, ""
}

// need refuses a name that the policy lacks.
func (d *editing) need(part Part, names ...string) error {
	known, _ := d.nameSpace(part)
	for _, name := range names {
		if !known.has(name) {
			return d.unknown(part, name)
		}
	}
	return nil
}

func (d *editing) layout() map[string]Point {
	if !d.ownsLayout {
		shared := d.Layout
		d.Layout, d.ownsLayout = make(map[string]Point, len(shared)+1), true
		maps.Copy(d.Layout, shared)
	}
	return d.Layout
}

// table is one of the lists of named things.
type table[T any] struct {
	list   *[]T
	name   func(*T) *string
	owned  bool
	places map[string]int // made on first use
	// borrowed, if set, finds a place instead.
	borrowed func(name string) (place int, ok bool)
}

func (t *table[T]) index() map[string]int {
	if t.places == nil {
		t.places = make(map[string]int, len(*t.list))
		for i := range *t.list {
			t.places[*t.name(&(*t.list)[i])] = i
		}
	}
	return t.places
}

func (t *table[T]) own() []T {
	if !t.owned {
		*t.list, t.owned = slices.Clone(*t.list), true
	}
	return *t.list
}

func (t *table[T]) find(name string) (place int, ok bool) {
	if t.borrowed != nil {
		return t.borrowed(name)
	}
	place, ok = t.index()[name]
	return place, ok
}

func (t *table[T]) has(name string) bool {
	_, ok := t.find(name)
	return ok
}

// edit returns an item that exists, for writing. The lists inside it are still shared.
func (t *table[T]) edit(name string) *T {
	place, _ := t.find(name)
	return &t.own()[place]
}

func (t *table[T]) add(name string) {
	var item T
	*t.name(&item) = name
	t.index()[name] = len(*t.list)
	*t.list = append(t.own(), item)
}

func (t *table[T]) rename(name, to string) {
	*t.name(t.edit(name)) = to
	t.places[to] = t.places[name]
	delete(t.places, name)
}

func (t *table[T]) remove(names map[string]string) {
	*t.list = slices.DeleteFunc(t.own(), func(item T) bool {
		_, gone := names[*t.name(&item)]
		return gone
	})
	t.places = nil
}

// set returns the list with or without the item, and never writes to the list.
func set[T any](list []T, item T, on bool, same func(a, b T) bool) []T {
	isItem := func(other T) bool { return same(item, other) }
	switch present := slices.ContainsFunc(list, isItem); {
	case present == on:
		return list
	case on:
		return append(slices.Clip(list), item)
	}
	return orNil(slices.DeleteFunc(slices.Clone(list), isItem))
}

func setName(list []string, name string, on bool) []string {
	return set(list, name, on, func(a, b string) bool { return a == b })
}

// orNil makes a list that was emptied equal to one that was never filled.
func orNil[T any](list []T) []T {
	if len(list) == 0 {
		return nil
	}
	return list
}
