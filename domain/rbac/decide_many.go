package rbac

import (
	"slices"
	"sync"
)

// Inquiry is a question about a user who is also in some groups.
type Inquiry struct {
	Question
	Groups []string
}

// AllowsEach gives the answer of Allows to each inquiry. It follows the hierarchy once for all who have the same roles.
func (e *Evaluator) AllowsEach(inquiries []Inquiry) []bool {
	// fewRoles are quicker to ask one by one than to mark.
	const fewRoles = 32
	answers, alike, owners := make([]bool, len(inquiries)), map[string][]int{}, sync.OnceValue(e.indexOwners)
	var key []byte
	for i, q := range inquiries {
		if q.Role != "" {
			answers[i] = e.Allows(q.Question)
			continue
		}
		key = appendRoles(key[:0], e.rolesOf(e.memberships(q.User, q.Groups...)))
		alike[string(key)] = append(alike[string(key)], i)
	}
	held := make([]bool, len(e.direct)+len(e.permissions))
	mark := func(roles []int32, on bool) {
		for _, role := range roles {
			held[role] = on
			for _, permission := range e.named[role] {
				held[len(e.direct)+int(permission)] = on
			}
		}
	}
	for _, places := range alike {
		acting := e.acting(inquiries[places[0]].Question, inquiries[places[0]].Groups)
		mark(acting, true)
		for _, i := range places {
			answers[i] = slices.ContainsFunc(e.wanted(Access{inquiries[i].Object, inquiries[i].Right}), func(p pair) bool {
				if len(acting) > fewRoles && len(owners()[p]) < len(acting) {
					return slices.ContainsFunc(owners()[p], func(owner int32) bool { return held[owner] })
				}
				return slices.ContainsFunc(acting, func(role int32) bool { return e.ownsAny(role, p) })
			})
		}
		mark(acting, false)
	}
	return answers
}

// indexOwners lists who has each grant as their own. It numbers the roles, and then the named permissions.
func (e *Evaluator) indexOwners() map[pair][]int32 {
	owners := map[pair][]int32{}
	for owner, pairs := range slices.Concat(e.direct, e.permissions) {
		for _, p := range pairs {
			owners[p] = append(owners[p], int32(owner))
		}
	}
	return owners
}
