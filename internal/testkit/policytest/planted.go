package policytest

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"rolewright/domain/rbac"
)

// Planted describes an access list that is made of random roles.
type Planted struct {
	Seed                  uint64
	Roles, Users, Objects int
	// A role has from half of RoleSize objects to all of it, and a user from one role to RolesEach.
	RoleSize, RolesEach int
	// Extra and Missing are the chances that a user has one more object, or one less.
	Extra, Missing float64
}

// Noise is an access that a user was given or denied apart from their roles.
type Noise struct {
	User, Object string
	Missing      bool
}

// List gives the objects of each user, in order, and the noise among them.
func (p Planted) List() (objects [][]int, noise []Noise) {
	random := rand.New(rand.NewPCG(p.Seed, 0))
	roles := make([][]int, p.Roles)
	for i := range roles {
		for range p.RoleSize - random.IntN(p.RoleSize/2+1) {
			roles[i] = append(roles[i], random.IntN(p.Objects))
		}
	}
	for user := range p.Users {
		own := slices.Clone(roles[user%p.Roles])
		for range random.IntN(p.RolesEach) {
			own = append(own, roles[random.IntN(p.Roles)]...)
		}
		slices.Sort(own)
		own = slices.Compact(own)
		extra := random.IntN(p.Objects)
		at, has := slices.BinarySearch(own, extra)
		if random.Float64() < p.Extra && !has {
			own, noise = slices.Insert(own, at, extra), append(noise, Noise{fmt.Sprint("u", user), fmt.Sprint("o", extra), false})
		} else if at := random.IntN(len(own)); random.Float64() < p.Missing {
			noise = append(noise, Noise{fmt.Sprint("u", user), fmt.Sprint("o", own[at]), true})
			own = slices.Delete(own, at, at+1)
		}
		objects = append(objects, own)
	}
	return objects, noise
}

// ByUser makes the policy of a list in which each user has a role of their own, so that it tells nothing of how the list was made.
func ByUser(objects [][]int) *rbac.Policy {
	p := &rbac.Policy{}
	for user, own := range objects {
		role := rbac.Role{Name: fmt.Sprint("role-", user)}
		for _, object := range own {
			for len(p.Objects) <= object {
				p.Objects = append(p.Objects, rbac.Object{Name: fmt.Sprint("o", len(p.Objects))})
			}
			role.Grants = append(role.Grants, on(p.Objects[object].Name, "use"))
		}
		p.Roles, p.Users = append(p.Roles, role), append(p.Users, rbac.User{Name: fmt.Sprint("u", user), Roles: []string{role.Name}})
	}
	return p
}
