package rbac

import (
	"cmp"
	"slices"
	"strings"

	"rolewright/domain/diag"
	"rolewright/domain/kube"
	"rolewright/domain/wildcard"
)

// MaxNeeds limits the needs of one Suggest.
const MaxNeeds = 500

// SmallSet is the most roles in a set that Suggest offers, unless it takes more.
const SmallSet = 3

// maxWeighed bounds the accesses of all the roles that one Suggest weighs.
const maxWeighed = 10_000_000

// Cover is a set of roles that gives some needs, and has no role to spare.
type Cover struct {
	Roles []string `json:"roles"`
	// Excess counts the listed accesses that it gives beyond the needs.
	Excess int `json:"excess"`
	// Open says that a wildcard also gives objects or rights that the policy does not list, so that no count is fair to it.
	Open bool `json:"open"`
}

// Compare puts first the cover that gives less. An open one comes after all that are not.
func (c Cover) Compare(other Cover) int {
	return cmp.Or(c.compareSize(other), slices.Compare(c.Roles, other.Roles))
}

func (c Cover) compareSize(other Cover) int {
	switch {
	case c.Open == other.Open:
		return cmp.Or(c.Excess-other.Excess, len(c.Roles)-len(other.Roles))
	case c.Open:
		return 1
	}
	return -1
}

// Suggestion is the answer of Suggest.
type Suggestion struct {
	// Unmet are the needs that no role gives without breaking a constraint. The covers are for the others.
	Unmet []Access
	// Covers are the best ones, in order, and Single the best of one role.
	Covers, Single []Cover
	// Bounded says that the search stopped at its limit of work, and may have missed better covers.
	Bounded bool
}

// Suggest finds the few roles and sets of roles that give all the needs with the least beyond them, and break no constraint.
// A set has at most maxRoles. With 0 that is SmallSet, or any number if no small set will do.
func (e *Evaluator) Suggest(needs []Access, maxRoles, few int) (Suggestion, error) {
	needs = united(needs)
	if len(needs) > MaxNeeds {
		return Suggestion{}, diag.New(diag.CodeLimit, "too many needs: %d, and the limit is %d", len(needs), MaxNeeds)
	}
	var found Suggestion
	s := &coverSearch{Evaluator: e, few: max(few, 1)}
	byRole, unfit := make([]*candidate, len(e.policy.Roles)), map[int32]bool{}
	for _, role := range slices.Concat(e.limitedRoles(Static), e.limitedRoles(Dynamic)) {
		unfit[role] = !e.fit([]int32{role})
	}
	for _, need := range needs {
		var givers []*candidate
		for _, role := range e.rolesGiving(need) {
			if unfit[role] {
				continue
			}
			if byRole[role] == nil {
				byRole[role] = &candidate{role: role}
			}
			byRole[role].needs, givers = append(byRole[role].needs, len(s.givers)), append(givers, byRole[role])
		}
		if len(givers) == 0 {
			found.Unmet = append(found.Unmet, need)
		} else {
			s.givers = append(s.givers, givers)
		}
	}
	if len(s.givers) == 0 {
		return found, nil
	}
	s.weigh(slices.DeleteFunc(byRole, func(c *candidate) bool { return c == nil }), e.withinNeeds(needs))
	found.Single = s.run(1, nil)
	found.Covers = s.run(cmp.Or(maxRoles, SmallSet), found.Single)
	if maxRoles == 0 && len(found.Covers) == 0 && len(s.givers) > SmallSet {
		found.Covers = s.run(len(s.givers), nil)
	}
	found.Bounded = s.bounded
	return found, nil
}

// Beyond lists the grants of some roles that give more than the needs, with wildcards as they are written.
func (e *Evaluator) Beyond(needs []Access, roles ...string) []Access {
	return e.accesses(e.widest(slices.DeleteFunc(e.grantsOf(e.closure(e.roleIDs(roles)...)), e.withinNeeds(needs))))
}

// fit reports whether one user may have the roles, and use them in one session.
func (e *Evaluator) fit(roles []int32) bool {
	if len(e.limited) == 0 {
		return true
	}
	closure := e.closure(roles...)
	return len(e.breaches(Static, closure))+len(e.breaches(Dynamic, closure)) == 0
}

// rolesGiving lists the roles that hold all of an access, even if that is a wildcard.
func (e *Evaluator) rolesGiving(a Access) []int32 {
	including := func(index *wildcard.Index, name string, ids map[string]int32) []int32 {
		if index != nil {
			return index.Including(name)
		}
		return covering(nil, name, finder(ids))
	}
	wanted := product(including(e.objectIndex, a.Object, e.objectID), including(e.rightIndex, a.Right, e.rightID))
	var owners []int32
	for role := range int32(len(e.policy.Roles)) {
		if e.ownsAny(role, wanted...) {
			owners = append(owners, role)
		}
	}
	return e.walk(e.heirs, owners)
}

// withinNeeds returns a test of whether a listed access gives nothing but what is needed.
func (e *Evaluator) withinNeeds(needs []Access) func(pair) bool {
	var listed []pair
	for _, need := range needs {
		if p, ok := e.pairFor(need); ok {
			listed = append(listed, p)
		}
	}
	slices.Sort(listed)
	return func(p pair) bool {
		return has(listed, p) || e.policy.Wildcards.CoverAccess() && e.inclusion().gives(listed, p)
	}
}

// IsOpen reports whether an access has a wildcard for its right or its object, and so is more than any count says.
// In Kubernetes nearly every name covers many, so there it takes a star.
func (e *Evaluator) IsOpen(a Access) bool {
	switch {
	case e.rightIndex != nil && e.rightIndex.IsWildcard(a.Right):
		return true
	case e.policy.Wildcards.Objects == wildcard.Kubernetes:
		o := kube.ParseObject(a.Object)
		return o.Resource == kube.Any || o.Group == kube.Any || strings.HasSuffix(o.URL, kube.Any)
	}
	return e.objectIndex != nil && e.objectIndex.IsWildcard(a.Object)
}

// weigh works out what each role gives beyond the needs. Past the limit it passes over the roles with the most grants.
func (s *coverSearch) weigh(candidates []*candidate, needed func(pair) bool) {
	numbers, openness, weighed := map[pair]int32{}, map[pair]bool{}, 0
	isOpen := func(p pair) bool {
		if _, known := openness[p]; !known {
			openness[p] = !needed(p) && s.IsOpen(s.access(p))
		}
		return openness[p]
	}
	slices.SortStableFunc(candidates, func(a, b *candidate) int { return len(s.direct[a.role]) - len(s.direct[b.role]) })
	for _, c := range candidates {
		if weighed > maxWeighed {
			c.barred, s.bounded = true, true
			continue
		}
		grants := s.grantsOf(s.closure(c.role))
		c.open = s.policy.Wildcards.CoverAccess() && slices.ContainsFunc(grants, isOpen)
		for _, p := range s.covered(grants) {
			weighed++
			if needed(p) {
				continue
			}
			number, known := numbers[p]
			if !known {
				number = int32(len(numbers))
				numbers[p] = number
			}
			c.excess = append(c.excess, number)
		}
	}
	s.given, s.met = make([]int32, len(numbers)), make([]int, len(s.givers))
}
