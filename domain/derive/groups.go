package derive

import (
	"rolewright/domain/wildcard"
)

// groups holds who is in which group. It numbers the users and then the groups, and is empty when all roles are users' own.
type groups struct {
	id    map[string]int32
	index *wildcard.Index
	graph graph     // the parents of each are the groups that list it
	roles [][]int32 // its own
}

func (d *Derivation) indexGroups() {
	p, g := d.policy, &d.groups
	if len(p.Groups) == 0 && p.Wildcards.Users.IsExact() {
		return
	}
	var names []string
	g.id = make(map[string]int32, len(p.Users)+len(p.Groups))
	add := func(name string, roles []string) {
		g.id[name], names, g.roles = int32(len(names)), append(names, name), append(g.roles, appendIDs(nil, d.roleID, roles))
	}
	for _, user := range p.Users {
		add(user.Name, user.Roles)
	}
	for _, group := range p.Groups {
		add(group.Name, group.Roles)
	}
	members := make([][]int32, len(names))
	for _, group := range p.Groups {
		members[g.id[group.Name]] = appendIDs(nil, g.id, group.Members)
	}
	g.graph, g.index = newLinks(invert(members, len(names)), members), newIndex(p.Wildcards.Users, names)
}

// appendGroupRoles adds the roles of the names that cover this one, of the further groups, and of all groups that these are in.
func (d *Derivation) appendGroupRoles(roles []int32, name string, further ...string) []int32 {
	g := &d.groups
	if g.id == nil {
		return roles
	}
	start := covering(g.index, g.id, name)
	for _, group := range further {
		if id, ok := g.id[group]; ok && int(id) >= len(d.policy.Users) {
			start = append(start, id)
		}
	}
	for _, subject := range g.graph.up(start...) {
		roles = append(roles, g.roles[subject]...)
	}
	return roles
}
