package policytest

import (
	"slices"

	"pgregory.net/rapid"

	"rolewright/domain/rbac"
)

// GenerateWithRequirements is GenerateWide with up to three requirements, which may well fail.
func GenerateWithRequirements() *rapid.Generator[*rbac.Policy] {
	return rapid.Custom(func(t *rapid.T) *rbac.Policy {
		p := GenerateWide().Draw(t, "policy")
		for range rapid.IntRange(0, 3).Draw(t, "requirements") {
			r := rbac.Requirement{Kind: rbac.NeverBoth, Access: DrawAccess(t, p), Other: DrawAccess(t, p)}
			if r.Access == r.Other || chance(t, 2) {
				r = rbac.Requirement{Kind: rbac.Only, Access: r.Access, Users: some(t, p.UsersAndGroups(), 4), Roles: some(t, slices.Collect(p.Names(rbac.PartRole)), 4)}
			}
			p.Requirements = append(p.Requirements, r)
		}
		return p
	})
}

// DrawAccess draws a listed object with a listed right.
func DrawAccess(t *rapid.T, p *rbac.Policy) rbac.Access {
	return rbac.Access{
		Object: rapid.SampledFrom(p.Objects).Draw(t, "object").Name,
		Right:  rapid.SampledFrom(slices.AppendSeq([]string{"read"}, p.Names(rbac.PartRight))).Draw(t, "right"),
	}
}

// Violates reports whether someone of this name breaks a requirement with some of the listed objects and rights.
func (n Naive) Violates(r rbac.Requirement, user string) bool {
	rules, granted := n.Policy.Wildcards, n.grantedInSessions(user, nil)
	can := func(a rbac.Access) bool {
		for object := range n.Policy.Names(rbac.PartObject) {
			for _, right := range slices.AppendSeq([]string{a.Right, rbac.Call}, n.Policy.Names(rbac.PartRight)) {
				if covers(rules.Objects, a.Object, object) && covers(rules.Rights, a.Right, right) && n.gives(granted, object, right) {
					return true
				}
			}
		}
		return false
	}
	if r.Kind == rbac.NeverBoth {
		return can(r.Access) && can(r.Other)
	}
	// To be a listed user, or in a listed group, is to have a role that only they are given.
	const badge = "admitted"
	badged := *n.Policy
	badged.Users, badged.Groups = slices.Clone(badged.Users), slices.Clone(badged.Groups)
	for i, u := range badged.Users {
		if slices.Contains(r.Users, u.Name) {
			badged.Users[i].Roles = append(slices.Clip(u.Roles), badge)
		}
	}
	for i, g := range badged.Groups {
		if slices.Contains(r.Users, g.Name) {
			badged.Groups[i].Roles = append(slices.Clip(g.Roles), badge)
		}
	}
	authorised := Naive{&badged}.Authorised(user)
	return can(r.Access) && !authorised[badge] && !slices.ContainsFunc(r.Roles, func(role string) bool { return authorised[role] })
}
