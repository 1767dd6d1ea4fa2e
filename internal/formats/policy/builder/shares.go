package builder

import (
	"rolewright/domain/diag"
	"rolewright/domain/rbac"
)

// share is some permissions that exactly the same users hold.
type share struct {
	// split is the share to which the permissions of the user at hand move, and by is that user, counted from 1.
	split, by int32
}

// findShares is for an access list with too many distinct sets to make a role of each. It makes a role of the
// permissions that the same users hold, and gives each user several. No role inherits or overlaps another.
func (b *Builder) findShares() {
	shareOf, shares := map[pair]int32{}, []share{{}}
	var order []pair
	for user, pairs := range b.allowed {
		pairs = asSet(pairs)
		b.allowed[user] = pairs
		for _, p := range pairs {
			old := shareOf[p]
			if old == 0 {
				order = append(order, p)
			}
			if shares[old].by != int32(user)+1 {
				shares[old] = share{split: int32(len(shares)), by: int32(user) + 1}
				shares = push(shares, share{})
			}
			shareOf[p] = shares[old].split
		}
	}
	roleOf, number := map[int32]int32{}, 0
	for _, p := range order {
		role, known := roleOf[shareOf[p]]
		if !known && len(b.roles.list) == rbac.MaxRoles {
			b.Refuse(b.objects.places[p>>32], diag.New(diag.CodeLimit, "the access list needs more roles than the limit of %d, by its users’ sets of access or by its permissions’ sets of users", rbac.MaxRoles))
			return
		}
		if !known {
			role = b.role(b.freeRoleName(&number), b.objects.places[p>>32])
			roleOf[shareOf[p]] = role
		}
		b.grants[role], shareOf[p] = append(b.grants[role], p), role
	}
	for user, pairs := range b.allowed {
		for _, p := range pairs {
			b.assigned[user] = append(b.assigned[user], shareOf[p])
		}
	}
}
