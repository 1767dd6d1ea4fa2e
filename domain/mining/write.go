package mining

import (
	"slices"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
)

// write gives a proposal its roles, and a policy that has no rules about roles yet.
func (d *draft) write(p *Proposal) {
	policy := *d.policy
	policy.Permissions, policy.Roles, policy.Layout = nil, nil, nil
	policy.Sessions, policy.Constraints, policy.Assertions, policy.Requirements = nil, nil, nil, nil
	if len(policy.Rights) == 0 && !policy.Wildcards.Rights.IsExact() {
		// A wildcard still covers a right that only a dropped role named, so that right stays listed.
		policy.Rights = slices.DeleteFunc(d.e.Rights(), func(right string) bool { return right == rbac.Call })
	}
	place := make([]int, len(d.Roles))
	for i, role := range d.order {
		place[role] = i
	}
	inOrder := func(roles []int32) (names []string) {
		for _, role := range slices.SortedFunc(slices.Values(roles), func(a, b int32) int { return place[a] - place[b] }) {
			names = append(names, d.names[role])
		}
		return names
	}
	for _, id := range d.order {
		role := d.describe(id)
		written := rbac.Role{Name: role.Name, Inherits: inOrder(d.Roles[id].Parents), Grants: grantsOf(role.Own)}
		if old := d.labels[id].old; old >= 0 {
			written.Description = d.policy.Roles[old].Description
		}
		p.Roles, policy.Roles = append(p.Roles, role), append(policy.Roles, written)
		p.After.add(len(written.Inherits), len(role.Own))
	}
	byRow := make([][]string, len(d.Assigned))
	for row, roles := range d.Assigned {
		byRow[row] = slices.Clip(inOrder(roles))
	}
	policy.Users, policy.Groups = slices.Clone(policy.Users), slices.Clone(policy.Groups)
	for i := 0; i < len(d.subjects) && !d.rolesOnly; i++ {
		var roles []string
		if row := d.rowOf(i); row >= 0 {
			roles = byRow[row]
			for _, role := range d.Assigned[row] {
				p.Roles[place[role]].Members = append(p.Roles[place[role]].Members, d.subjects[i].Name)
			}
		}
		p.After.Assignments += len(roles)
		if i < len(policy.Users) {
			policy.Users[i].Roles = roles
		} else {
			policy.Groups[i-len(policy.Users)].Roles = roles
		}
	}
	if p.After.Links > 0 && policy.Kind() == rbac.Flat {
		policy.Hierarchy = rbac.TopDown
	} else if policy.Kind() == rbac.StrictLeaf || policy.Kind() == rbac.Leaf {
		policy.Hierarchy = rbac.Covering
	}
	policy.Layout = d.layout()
	p.Policy = &policy
}

func (d *draft) describe(id int32) Role {
	granted := own(d.Plan, id)
	inherited := d.Roles[id].Set.Clone().Drop(granted)
	role := Role{
		Name: d.names[id], Key: d.keys[id], Origin: d.labels[id].origin, Authorised: d.users(d.rowsOf[id]),
		Own: d.accessesOf(granted), Inherited: d.matrix.Width(inherited),
	}
	if old := d.labels[id].old; old >= 0 && d.roles[old].barred {
		role.Own = d.unusable(old, d.accessesOf(inherited))
	}
	return role
}

// unusable gives the grants of a kept role that no session can use. The matrix lacks them, since they give nobody anything.
func (d *draft) unusable(old int32, inherited []rbac.Access) (accesses []rbac.Access) {
	has := map[rbac.Access]bool{}
	for _, access := range inherited {
		has[access] = true
	}
	wanted := map[rbac.Access]bool{}
	for _, source := range d.e.Grants(d.policy.Roles[old].Name) {
		wanted[source.Access] = !has[source.Access]
	}
	return slices.DeleteFunc(slices.Clone(d.accesses), func(access rbac.Access) bool { return !wanted[access] })
}

// grantsOf takes accesses that are ordered by object.
func grantsOf(accesses []rbac.Access) (grants []rbac.Grant) {
	for _, access := range accesses {
		if len(grants) == 0 || grants[len(grants)-1].Object != access.Object {
			grants = append(grants, rbac.Grant{Object: access.Object})
		}
		last := &grants[len(grants)-1]
		last.Rights = append(last.Rights, access.Right)
	}
	return grants
}

// layout keeps the places on the canvas only if no role is new.
func (d *draft) layout() map[string]rbac.Point {
	if len(d.policy.Layout) == 0 || slices.ContainsFunc(d.labels, func(l label) bool { return l.old < 0 }) {
		return nil
	}
	layout := map[string]rbac.Point{}
	for id, l := range d.labels {
		if point, placed := d.policy.Layout[d.policy.Roles[l.old].Name]; placed {
			layout[d.names[id]] = point
		}
	}
	return layout
}

func (d *draft) addNotes(p *Proposal) {
	note := func(applies bool, text diag.Text) {
		if applies {
			p.Notes = append(p.Notes, text)
		}
	}
	unused, barred := d.idleRoles()
	note(d.rolesOnly && d.goal != FewestRoles, diag.Textf("nobody is assigned a role, so every role stays, and the parts that they share become their parents"))
	note(d.rolesOnly && d.goal == FewestRoles, diag.Textf("nobody is assigned a role, so every role stays; the goal “size” finds the parts that they share"))
	note(len(unused) > 0, diag.Textf("these roles are left out, since nobody has them: %s", diag.Names(unused)))
	note(len(barred) > 0, diag.Textf("these roles are left out, since no session can use them: %s", diag.Names(barred)))
	note(len(d.policy.Permissions) > 0, diag.Textf("these named permissions become plain grants: %s", diag.Names(slices.Collect(d.policy.Names(rbac.PartPermission)))))
	note(p.Policy.Kind() != d.policy.Kind(), diag.Textf("the hierarchy kind becomes “%s” in place of “%s”", p.Policy.Kind().Text(), d.policy.Kind().Text()))
	note(!d.rolesOnly && (len(d.policy.Groups) > 0 || d.policy.Wildcards != rbac.Wildcards{}),
		diag.Textf("each group and each user keeps what its own roles gave, with wildcards as they are written; the lower bound counts in the same way"))
}

// idleRoles lists the old roles that are gone without having given anyone anything.
func (d *draft) idleRoles() (unused, barred []string) {
	used := make([]bool, len(d.roles))
	var use func([]int32)
	use = func(roles []int32) {
		for _, id := range roles {
			if !used[id] {
				used[id] = true
				use(d.roles[id].parents)
			}
		}
	}
	for _, a := range d.assignments {
		use(a.roles)
	}
	for id, role := range d.policy.Roles {
		switch _, stays := d.renamed[role.Name]; {
		case stays:
		case !used[id]:
			unused = append(unused, role.Name)
		case d.roles[id].barred:
			barred = append(barred, role.Name)
		}
	}
	return unused, barred
}
