package rbac

import (
	"slices"
	"sync"

	"rolewright/domain/diag"
	"rolewright/domain/internal/unknown"
)

func (r *resolver) resolveSubjects() {
	p := r.policy
	assigned := make([][]int32, len(p.Users)+len(p.Groups))
	for id, user := range p.Users {
		assigned[id] = r.list(PartRole, r.roleID, user.Roles, "users", user.Name, "roles")
	}
	if len(p.Groups) > 0 {
		r.memberOf = make([][]int32, len(assigned))
	}
	for i, group := range p.Groups {
		id := int32(len(p.Users) + i)
		assigned[id] = r.list(PartRole, r.roleID, group.Roles, "groups", group.Name, "roles")
		for _, member := range r.members(&group) {
			r.memberOf[member] = append(r.memberOf[member], id)
		}
	}
	roles := len(p.Roles)
	r.assigned = pagesOf(assigned)
	r.assigneesOf = sync.OnceValue(func() [][]int32 {
		byRole := make([][]int32, roles)
		for id, own := range assigned {
			for _, role := range own {
				byRole[role] = append(byRole[role], int32(id))
			}
		}
		return byRole
	})
}

func (r *resolver) members(group *Group) []int32 {
	members, path := make([]int32, 0, len(group.Members)), []string{"groups", group.Name, "members"}
	for _, name := range group.Members {
		if member, ok := r.subjectID.Find(name); ok {
			members = append(members, member)
		} else if !r.full() {
			r.report(r.policy.unknownSubject(name), append(path, name)...)
		}
	}
	if len(members) < len(group.Members) || !surelyDistinct(members) {
		r.refuseRepeats(group.Members, path)
	}
	return members
}

// unknownSubject suggests the name of a group too.
func (p *Policy) unknownSubject(name string) *diag.Diagnostic {
	return unknown.Name(string(PartUser), name, slices.Values(p.UsersAndGroups()))
}

// checkNesting refuses groups that are in each other, or nested past the limit.
func (r *resolver) checkNesting() {
	p := r.policy
	outer, inner := make([][]int32, len(p.Groups)), make([][]int32, len(p.Groups))
	for i := range p.Groups {
		for _, id := range r.memberOf[len(p.Users)+i] {
			id -= int32(len(p.Users))
			outer[i], inner[id] = append(outer[i], id), append(inner[id], int32(i))
		}
	}
	cycle, tooDeep := findCycle(outer, inner)
	names := make([]string, len(cycle))
	for i, id := range cycle {
		names[i] = p.Groups[id].Name
	}
	switch {
	case tooDeep:
		r.report(diag.New(diag.CodeLimit, "the group “%s” is nested deeper than the limit of %d levels", names[0], MaxChain), "groups", names[0])
	case cycle != nil:
		r.report(diag.New("group-cycle", "groups are in each other: %s", chain(names)), "groups", names[1], "members", names[0])
	}
}
