package derive

import (
	"slices"

	"rolewright/domain/diag"
	"rolewright/domain/internal/unknown"
	"rolewright/domain/rbac"
	"rolewright/internal/numbering"
)

func (d *Derivation) indexRoles() {
	p := d.policy
	d.roleID = make(map[string]int32, len(p.Roles))
	for id := range p.Roles {
		d.roleID[p.Roles[id].Name] = int32(id)
	}
	parents := make([][]int32, len(p.Roles))
	for id := range p.Roles {
		parents[id] = appendIDs(nil, d.roleID, p.Roles[id].Inherits)
	}
	d.roles = newGraph(parents)
	d.indexIncluded()
	d.indexConstraints()
}

func (d *Derivation) indexIncluded() {
	p := d.policy
	permissionID := make(map[string]int32, len(p.Permissions))
	for id, permission := range p.Permissions {
		permissionID[permission.Name] = int32(id)
	}
	d.included = make([][]int32, len(p.Roles))
	for id := range p.Roles {
		d.included[id] = appendIDs(nil, permissionID, p.Roles[id].Permissions)
	}
	d.includedBy = invert(d.included, len(p.Permissions))
}

func (d *Derivation) indexConstraints() {
	p := d.policy
	d.constraints = group(len(p.Roles), func(add func(role, constraint int32)) {
		for i, constraint := range p.Constraints {
			if constraint.Kind == rbac.Dynamic {
				for _, role := range constraint.Roles {
					add(d.roleID[role], int32(i))
				}
			}
		}
	})
}

func appendIDs(list []int32, ids map[string]int32, names []string) []int32 {
	for _, name := range names {
		list = append(list, ids[name])
	}
	return list
}

// maxAssigned limits the roles in all distinct sets that users have. Only groups and wildcards can reach it.
const maxAssigned = 20_000_000

func tooManyAssigned() error {
	return diag.New(diag.CodeLimit, "groups give users more distinct assignments than the limit of %d, so the model cannot be derived", maxAssigned).In("groups")
}

func (d *Derivation) indexAssignments() error {
	users := d.subjects
	d.assignment = make([]int32, len(users))
	bySet := map[string]int32{}
	var sets [][]int32
	var set []int32
	var key []byte
	assigned := 0
	for user := range users {
		set = d.rolesOf(set[:0], user)
		key = appendKey(key[:0], set)
		a, known := bySet[string(key)]
		if !known {
			assigned += len(set)
			if assigned > maxAssigned {
				return tooManyAssigned()
			}
			a = int32(len(sets))
			bySet[string(key)], sets = a, append(sets, slices.Clone(set))
		}
		d.assignment[user] = a
	}
	return d.fileAssignments(sets)
}

// rolesOf makes, in an empty list, the set of a user's own roles and those of their groups.
func (d *Derivation) rolesOf(list []int32, user int) []int32 {
	return sortedSet(d.appendGroupRoles(appendIDs(list, d.roleID, d.subjects[user].Roles), d.subjects[user].Name))
}

// fileAssignments takes the sets of roles that d.assignment numbers.
func (d *Derivation) fileAssignments(sets [][]int32) error {
	if total(sets) > maxAssigned {
		return tooManyAssigned()
	}
	d.assignments, d.assignedTo = sets, invert(sets, len(d.policy.Roles))
	return nil
}

func (d *Derivation) indexAssignees() [][]int32 {
	return group(len(d.assignments), func(add func(a, user int32)) {
		for user, a := range d.assignment {
			add(a, int32(user))
		}
	})
}

func (d *Derivation) indexUsers() *numbering.Table {
	index := numbering.WithRoom(len(d.subjects))
	for _, user := range d.subjects {
		index.Add(user.Name)
	}
	return &index
}

// broken finds a dynamic constraint that the closure of the roles breaks.
func (d *Derivation) broken(roles []int32) (rbac.Constraint, bool) {
	if len(d.policy.Constraints) == 0 {
		return rbac.Constraint{}, false
	}
	met := map[int32]int{}
	for _, role := range d.roles.up(roles...) {
		for _, c := range d.constraints[role] {
			met[c]++
			if met[c] > d.policy.Constraints[c].Max {
				return d.policy.Constraints[c], true
			}
		}
	}
	return rbac.Constraint{}, false
}

func (d *Derivation) barred(roles []int32) bool {
	_, barred := d.broken(roles)
	return barred
}

// roleSet turns names that a caller gave into a sorted set.
func (d *Derivation) roleSet(names []string) ([]int32, error) {
	for _, name := range names {
		if _, ok := d.roleID[name]; !ok {
			return nil, unknown.Name("role", name, d.policy.Names(rbac.PartRole))
		}
	}
	return sortedSet(appendIDs(nil, d.roleID, names)), nil
}

func (d *Derivation) roleName(role int32) string { return d.policy.Roles[role].Name }
