package rbac

import (
	"cmp"
	"maps"
	"slices"

	"rolewright/domain/diag"
)

// keepStructure is for a file that writes out all that each role holds, as a matrix does. A link or
// a named permission of the project stays where the file gives the role all of it, so no access changes.
func (u *updating) keepStructure() {
	relinks, renames := hasLinks(u.old) && !hasLinks(u.file), len(u.old.Permissions) > 0 && len(u.file.Permissions) == 0
	if !relinks && !renames {
		return
	}
	written := make(map[string]map[Access]bool, len(u.file.Roles))
	permissions := keysOf(u.file.Permissions, func(p Permission) string { return p.Name })
	for _, role := range u.file.Roles {
		written[role.Name] = accessSet(role.Grants)
		for _, name := range role.Permissions {
			maps.Copy(written[role.Name], accessSet(permissions[name].Grants))
		}
	}
	links, named := 0, map[string]bool{}
	for i := range u.next.Roles {
		role, shared := &u.next.Roles[i], map[Access]bool{}
		id, known := u.project.roleID[role.Name]
		if !known || len(role.Permissions) > 0 {
			continue
		}
		was := u.old.Roles[id]
		takes := func(accesses map[Access]bool, loss func(lacking Access) diag.Text) bool {
			if lacking := sortedAccesses(accesses, func(a Access) bool { return !written[role.Name][a] }); len(lacking) > 0 {
				u.dropped(loss(lacking[0]))
				return false
			}
			maps.Copy(shared, accesses)
			return len(accesses) > 0
		}
		for _, parent := range was.Inherits {
			if relinks && takes(written[parent], func(a Access) diag.Text {
				return diag.Textf("“%s” no longer inherits “%s”, since the file gives “%s” on “%s” only to the latter", role.Name, parent, a.Right, a.Object)
			}) {
				role.Inherits = append(slices.Clip(role.Inherits), parent)
				links++
			}
		}
		for _, name := range was.Permissions {
			if renames && takes(accessSet(u.old.Permissions[u.project.permissionID[name]].Grants), func(a Access) diag.Text {
				return diag.Textf("“%s” no longer has the named permission “%s”, since the file does not give it “%s” on “%s”", role.Name, name, a.Right, a.Object)
			}) {
				role.Permissions, named[name] = append(slices.Clip(role.Permissions), name), true
			}
		}
		for access := range accessSet(was.Grants) {
			delete(shared, access)
		}
		role.Grants = grantsWithout(role.Grants, shared)
		if relinks {
			u.tellOfStranded(role, was)
		}
	}
	u.relinked = relinks
	if links > 0 {
		u.kept(diag.Textf("%d links of inheritance, which agree with the file", links))
	}
	if len(named) > 0 {
		u.next.Permissions = slices.DeleteFunc(slices.Clone(u.old.Permissions), func(p Permission) bool { return !named[p.Name] })
		u.kept(diag.Textf("%d named permissions, which agree with the file", len(named)))
	}
}

// tellOfStranded finds what a role only inherited, and keeps though its parent loses it: whoever cleared that cell may have meant both.
func (u *updating) tellOfStranded(role *Role, was Role) {
	if len(role.Inherits) == 0 || len(role.Grants) == 0 {
		return
	}
	inherited, own := setOf(slices.Values(u.project.Holds(role.Inherits...))), accessSet(was.Grants)
	for _, name := range was.Permissions {
		maps.Copy(own, accessSet(u.old.Permissions[u.project.permissionID[name]].Grants))
	}
	for _, a := range sortedAccesses(accessSet(role.Grants), func(a Access) bool { return inherited[a] && !own[a] }) {
		u.dropped(diag.Textf("“%s” inherited “%s” on “%s” from a role that loses it. The file still gives it, so it becomes a direct grant", role.Name, a.Right, a.Object))
	}
}

func sortedAccesses(accesses map[Access]bool, wanted func(Access) bool) (list []Access) {
	for access := range accesses {
		if wanted(access) {
			list = append(list, access)
		}
	}
	slices.SortFunc(list, func(a, b Access) int { return cmp.Or(cmp.Compare(a.Object, b.Object), cmp.Compare(a.Right, b.Right)) })
	return list
}

func accessSet(grants []Grant) map[Access]bool { return setOf(slices.Values(AccessesOf(grants))) }

func grantsWithout(grants []Grant, taken map[Access]bool) (left []Grant) {
	if len(taken) == 0 {
		return grants
	}
	for _, grant := range grants {
		grant.Rights = slices.DeleteFunc(slices.Clone(grant.Rights), func(right string) bool { return taken[Access{grant.Object, right}] })
		if len(grant.Rights) > 0 {
			left = append(left, grant)
		}
	}
	return left
}
