package restate

import (
	"rolewright/domain/diag"
	"rolewright/domain/rbac"
)

// maxAssignments limits those that users get as their own in place of their groups'.
const maxAssignments = 8_000_000

// TooMuchWritten is the refusal of a policy that a target would repeat for every user.
func TooMuchWritten(limit int) error {
	return diag.New(diag.CodeLimit, "written out for each user, the policy comes to more rules than the limit of %d: use a format that has groups and roles", limit)
}

// Memory estimates the bytes that an export takes beyond its policy. What named permissions come to is known, and the rest bounded.
func Memory(p *rbac.Policy) (least, most int) {
	const bytesOfGrant, bytesOfAssignment = 120, 30
	sizes := map[string]int{}
	for _, permission := range p.Permissions {
		sizes[permission.Name] = len(permission.Grants)
	}
	for i := range p.Roles {
		for _, name := range p.Roles[i].Permissions {
			least += bytesOfGrant * sizes[name]
		}
	}
	if len(p.Groups) > 0 || !p.Wildcards.Users.IsExact() {
		most = bytesOfAssignment * min((len(p.Users)+len(p.Groups))*len(p.Roles), maxAssignments)
	}
	return least, least + most
}
