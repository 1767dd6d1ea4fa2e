package screen

import (
	"cmp"
	"slices"
	"strings"

	"rolewright/domain/rbac"
)

// Power is how many of the listed accesses a role or a user has, wildcards written out.
type Power struct {
	Name     string
	Accesses int
	// Alike counts the other users who have the same roles.
	Alike int
}

// Powers are the most powerful roles and users, the first foremost.
type Powers struct {
	Roles, Users []Power
	// Cut says that the search ran out of its budget, so that some who belong here may be missing.
	Cut bool
}

const (
	mostPowerful = 8
	// powerBudget bounds the accesses that one ranking counts.
	powerBudget = 4_000_000
)

func rankPowers(e *rbac.Evaluator) (ranked Powers) {
	p, atMost := e.Policy(), roleBounds(e)
	var roles, users []Power
	for _, role := range p.Roles {
		roles = append(roles, Power{Name: role.Name, Accesses: atMost(role.Name)})
	}
	alike := map[string]int{}
	for _, user := range p.Subjects() {
		assigned := e.Assigned(user.Name)
		key := strings.Join(slices.Sorted(slices.Values(assigned)), "\n")
		if at, seen := alike[key]; seen {
			users[at].Alike++
			continue
		}
		alike[key] = len(users)
		users = append(users, Power{Name: user.Name})
		for _, role := range assigned {
			users[len(users)-1].Accesses += atMost(role)
		}
	}
	ranked.Roles = ranked.foremost(roles, func(role string) int { return len(e.Holds(role)) })
	ranked.Users = ranked.foremost(users, func(user string) int { return len(e.Allowed(user)) })
	return ranked
}

// roleBounds gives a number that a role's accesses do not exceed, far faster than they can be counted.
func roleBounds(e *rbac.Evaluator) func(role string) int {
	all, known := len(e.Policy().Objects)*len(e.Rights()), map[string]int{}
	var atMost func(name string) int
	atMost = func(name string) int {
		if bound, ok := known[name]; ok {
			return bound
		}
		role, _ := e.Role(name)
		grants, bound := role.Grants, 0
		for _, name := range role.Permissions {
			permission, _ := e.Permission(name)
			grants = slices.Concat(grants, permission.Grants)
		}
		for _, grant := range e.Covered(grants) {
			bound += len(grant.Rights)
		}
		for _, parent := range role.Inherits {
			bound += atMost(parent)
		}
		known[name] = min(bound, all)
		return known[name]
	}
	return atMost
}

// foremost counts the candidates in the order of their bounds, until no other can get among the first.
func (ranked *Powers) foremost(candidates []Power, count func(name string) int) (best []Power) {
	byPower := func(a, b Power) int { return cmp.Compare(b.Accesses, a.Accesses) }
	slices.SortStableFunc(candidates, byPower)
	spent := 0
	for _, candidate := range candidates {
		if candidate.Accesses == 0 || len(best) == mostPowerful && candidate.Accesses <= best[mostPowerful-1].Accesses {
			break
		}
		if spent > powerBudget {
			ranked.Cut = true
			break
		}
		candidate.Accesses = count(candidate.Name)
		spent += candidate.Accesses
		if candidate.Accesses > 0 {
			best = append(best, candidate)
		}
		slices.SortStableFunc(best, byPower)
		best = best[:min(len(best), mostPowerful)]
	}
	return best
}
