// Package restate says a policy again for a system that lacks some of its parts.
package restate

import (
	"slices"
	"strings"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
)

// Sessionless restates a policy for a system with no sessions, constraints or
// named permissions. Each role has its permissions as grants, and each user only
// the roles that some session of theirs can use, so that their access is the same.
func Sessionless(e *rbac.Evaluator) (*rbac.Policy, diag.List) {
	p := *e.Policy()
	p.Roles = slices.Clone(p.Roles)
	for i, role := range p.Roles {
		if len(role.Permissions) > 0 {
			p.Roles[i].Grants, p.Roles[i].Permissions = ownGrants(e, role), nil
		}
	}
	var warnings diag.List
	for _, c := range p.Constraints {
		warnings = append(warnings, Unenforced(c))
	}
	barred := map[string]bool{}
	for _, role := range p.Roles {
		if len(p.Constraints) > 0 && !e.SessionAllowed(role.Name) {
			barred[role.Name] = true
			warnings = append(warnings, diag.New("narrowed", "no session can use the role “%s”, so no user is given it: they get the usable roles that it inherits", role.Name))
		}
	}
	if len(barred) > 0 {
		shared := map[string][]string{}
		// Not Evaluator.Usable, which would give a wildcard for users the roles of each other one that matches its text.
		usable := func(roles []string) []string {
			if !slices.ContainsFunc(roles, func(role string) bool { return barred[role] }) {
				return roles
			}
			key := strings.Join(roles, "\n")
			if _, known := shared[key]; !known {
				shared[key] = slices.Clip(slices.DeleteFunc(e.Closure(roles...), func(role string) bool { return barred[role] }))
			}
			return shared[key]
		}
		p.Users, p.Groups = slices.Clone(p.Users), slices.Clone(p.Groups)
		for i, user := range p.Users {
			p.Users[i].Roles = usable(user.Roles)
		}
		for i, group := range p.Groups {
			p.Groups[i].Roles = usable(group.Roles)
		}
	}
	p.Permissions, p.Sessions, p.Constraints, p.Requirements = nil, nil, nil, nil
	return &p, warnings
}

// Unenforced is the warning about a constraint that an export loses.
func Unenforced(c rbac.Constraint) *diag.Diagnostic {
	if c.Kind == rbac.Dynamic {
		return diag.New("constraint", "the target has no sessions, so a user’s roles act at once there, against the constraint that %s", c.Text())
	}
	return diag.New("constraint", "the target cannot enforce the constraint that %s", c.Text())
}

func ownGrants(e *rbac.Evaluator, role rbac.Role) []rbac.Grant {
	var grants []rbac.Grant
	places, seen := map[string]int{}, map[rbac.Access]bool{}
	add := func(list []rbac.Grant) {
		for _, grant := range list {
			if _, ok := places[grant.Object]; !ok {
				places[grant.Object], grants = len(grants), append(grants, rbac.Grant{Object: grant.Object})
			}
			for _, right := range grant.Rights {
				if access := (rbac.Access{Object: grant.Object, Right: right}); !seen[access] {
					merged := &grants[places[grant.Object]]
					seen[access], merged.Rights = true, append(merged.Rights, right)
				}
			}
		}
	}
	add(role.Grants)
	for _, name := range role.Permissions {
		permission, _ := e.Permission(name)
		add(permission.Grants)
	}
	return grants
}
