package builder

import (
	"fmt"
	"slices"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
)

// Policy returns the valid policy, or else the mistakes with their lines. It is
// covering when roles were found for an access list, flat when no role inherits,
// and otherwise top-down.
func (b *Builder) Policy() (*rbac.Policy, error) {
	p := &rbac.Policy{Hierarchy: rbac.Flat, Wildcards: b.Wildcards}
	for _, omission := range b.omitted {
		p.Omitted = append(p.Omitted, omission.Error())
	}
	if b.moreOmitted > 0 {
		p.Omitted = append(p.Omitted, fmt.Sprintf("… (+%d)", b.moreOmitted))
	}
	if len(b.linkPlaces) > 0 {
		p.Hierarchy = rbac.TopDown
	}
	if b.accesses > 0 && len(b.mistakes) == 0 {
		if !b.found {
			b.findRoles()
		}
		b.found = true
		p.Hierarchy = rbac.Covering
	}
	if err := b.Err(); err != nil {
		return nil, err
	}
	p.Objects = make([]rbac.Object, len(b.objects.list))
	for id, name := range b.objects.list {
		p.Objects[id] = rbac.Object{Name: name, Description: b.objects.descriptions[name]}
	}
	p.Roles = make([]rbac.Role, len(b.roles.list))
	for id, name := range b.roles.list {
		p.Roles[id] = rbac.Role{Name: name, Description: b.roles.descriptions[name], Inherits: b.roles.of(b.parents[id]), Grants: b.grantList(b.grants[id], p.Objects)}
	}
	p.Users = make([]rbac.User, len(b.users.list))
	for id, name := range b.users.list {
		p.Users[id] = rbac.User{Name: name, Roles: b.roles.of(b.assigned[id])}
	}
	for id, g := range b.groupParts {
		p.Groups = append(p.Groups, rbac.Group{Name: b.groups.list[id], Roles: b.roles.of(g.roles), Members: append(b.groups.of(g.groups), b.users.of(g.users)...), External: g.external})
	}
	var err error
	b.checked, err = rbac.NewEvaluator(p)
	if err != nil {
		for _, mistake := range diag.From(err) {
			mistake.Position = b.place(mistake)
		}
		return nil, err
	}
	return p, nil
}

// Checked is the evaluator that validated the last policy, or nil.
func (b *Builder) Checked() *rbac.Evaluator { return b.checked }

func asSet[T int32 | pair](list []T) []T {
	set := slices.Clone(list)
	slices.Sort(set)
	return slices.Compact(set)
}

func (n *names) of(ids []int32) []string {
	if len(ids) > 1 {
		ids = asSet(ids)
	}
	var list []string
	for _, id := range ids {
		list = append(list, n.list[id])
	}
	return list
}

// grantList also makes each object that is called active.
func (b *Builder) grantList(pairs []pair, objects []rbac.Object) []rbac.Grant {
	pairs = asSet(pairs)
	rights := make([]string, len(pairs))
	var grants []rbac.Grant
	first := 0
	for i, p := range pairs {
		object := &objects[p>>32]
		rights[i] = b.rights.list[uint32(p)]
		object.Active = object.Active || rights[i] == rbac.Call
		if i+1 == len(pairs) || pairs[i+1]>>32 != p>>32 {
			grants = append(grants, rbac.Grant{Object: object.Name, Rights: rights[first : i+1 : i+1]})
			first = i + 1
		}
	}
	return grants
}

// place finds the line that brought in what a mistake's path names.
func (b *Builder) place(mistake *diag.Diagnostic) diag.Position {
	path := mistake.Path
	switch {
	case len(path) < 2:
		return diag.Position{}
	case path[0] == "users":
		return b.users.place(path[1])
	case path[0] == "groups":
		return b.groups.place(path[1])
	case path[0] == "rights":
		return b.rights.place(path[1])
	case path[0] == "objects":
		return b.objects.place(path[1])
	case len(path) == 5 && path[2] == "grants":
		return b.rights.place(path[4])
	case len(path) == 4 && path[2] == "inherits":
		heir, _ := b.roles.ids.Find(path[1])
		parent, _ := b.roles.ids.Find(path[3])
		return b.linkPlaces[[2]int32{heir, parent}]
	}
	return b.roles.place(path[1])
}

func (n *names) place(name string) diag.Position {
	if id, ok := n.ids.Find(name); ok {
		return n.places[id]
	}
	return diag.Position{}
}
