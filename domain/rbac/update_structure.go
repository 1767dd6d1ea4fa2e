package rbac

import (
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
	for _, role := range u.file.Roles {
		written[role.Name] = accessesOf(role.Grants)
	}
	links, named := 0, map[string]bool{}
	for i := range u.next.Roles {
		role, shared := &u.next.Roles[i], map[Access]bool{}
		id, known := u.project.roleID[role.Name]
		if !known || len(role.Permissions) > 0 {
			continue
		}
		was := u.old.Roles[id]
		takes := func(accesses map[Access]bool) bool {
			for access := range accesses {
				if !written[role.Name][access] {
					return false
				}
			}
			maps.Copy(shared, accesses)
			return len(accesses) > 0
		}
		for _, parent := range was.Inherits {
			if relinks && takes(written[parent]) {
				role.Inherits = append(slices.Clip(role.Inherits), parent)
				links++
			}
		}
		for _, name := range was.Permissions {
			if renames && takes(accessesOf(u.old.Permissions[u.project.permissionID[name]].Grants)) {
				role.Permissions, named[name] = append(slices.Clip(role.Permissions), name), true
			}
		}
		for access := range accessesOf(was.Grants) {
			delete(shared, access)
		}
		role.Grants = grantsWithout(role.Grants, shared)
	}
	if links > 0 {
		u.kept(diag.Textf("%d links of inheritance, which agree with the file", links))
	}
	if len(named) > 0 {
		u.next.Permissions = slices.DeleteFunc(slices.Clone(u.old.Permissions), func(p Permission) bool { return !named[p.Name] })
		u.kept(diag.Textf("%d named permissions, which agree with the file", len(named)))
	}
}

func accessesOf(grants []Grant) map[Access]bool {
	accesses := map[Access]bool{}
	for _, grant := range grants {
		for _, right := range grant.Rights {
			accesses[Access{grant.Object, right}] = true
		}
	}
	return accesses
}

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
