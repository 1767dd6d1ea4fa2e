package rbac

import (
	"cmp"
	"slices"
)

// maxSearchWork bounds one search for sets, in accesses and roles looked at. It is no time, so that equal input gives equal answers.
const maxSearchWork = 150_000_000

// candidate is a role that gives at least one need.
type candidate struct {
	role   int32
	needs  []int
	excess []int32
	open   bool
	// barred keeps it out of the sets that are being tried.
	barred bool
}

// coverSearch is a branch and bound. It takes the need that the fewest roles give, and tries each of
// them. A set only gains by another role, so one that is already worse than the last of the best is given up.
type coverSearch struct {
	*Evaluator
	givers        [][]*candidate // by need
	few, maxRoles int

	chosen []*candidate
	met    []int   // by need: how many of the chosen give it
	given  []int32 // the same, by access beyond the needs

	best    []Cover
	work    int
	bounded bool
}

// run returns the best covers of at most so many roles, starting from some that are known.
func (s *coverSearch) run(maxRoles int, known []Cover) []Cover {
	s.maxRoles, s.best, s.work = maxRoles, slices.Clone(known), 0
	s.extend(Cover{}, len(s.givers))
	return s.best
}

// step is a candidate, with the size of the set that it would make and the needs that it would add.
type step struct {
	*candidate
	size  Cover
	gives int
}

// extend completes the chosen roles. Of size.Roles only the length counts.
func (s *coverSearch) extend(size Cover, unmet int) {
	if unmet == 0 {
		s.keep(size)
		return
	}
	steps := s.steps(size, unmet)
	for _, next := range steps {
		if s.work > maxSearchWork && s.maxRoles > 1 {
			s.bounded = true
			break
		}
		// Every set with this role is tried now, so the later steps do without it.
		next.barred = true
		if s.hopeless(next.size) {
			continue
		}
		s.chosen = append(s.chosen, next.candidate)
		s.count(next.candidate, 1)
		if s.worthwhile() {
			s.extend(next.size, unmet-next.gives)
		}
		s.count(next.candidate, -1)
		s.chosen = s.chosen[:len(s.chosen)-1]
	}
	for _, next := range steps {
		next.barred = false
	}
}

// steps lists the ways to meet the scarcest need, first those that add the least for each need that they meet.
func (s *coverSearch) steps(size Cover, unmet int) (steps []step) {
	scarcest := -1
	for need, givers := range s.givers {
		if s.met[need] == 0 && (scarcest < 0 || len(givers) < len(s.givers[scarcest])) {
			scarcest = need
		}
	}
	const workOfAStep = 50
	s.work += len(s.givers)
	roles := make([]string, len(s.chosen)+1)
	for _, c := range s.givers[scarcest] {
		next := step{candidate: c, size: Cover{roles, max(size.Excess, len(c.excess)), size.Open || c.open}}
		s.work += workOfAStep + len(c.needs)
		for _, need := range c.needs {
			if s.met[need] == 0 {
				next.gives++
			}
		}
		if c.barred || len(roles) == s.maxRoles && next.gives < unmet || s.hopeless(next.size) {
			continue
		}
		next.size.Excess = size.Excess
		s.work += len(c.excess)
		for _, access := range c.excess {
			if s.given[access] == 0 {
				next.size.Excess++
			}
		}
		steps = append(steps, next)
	}
	slices.SortStableFunc(steps, func(a, b step) int {
		if a.size.Open != b.size.Open {
			return a.size.compareSize(b.size)
		}
		return cmp.Compare((a.size.Excess-size.Excess+1)*b.gives, (b.size.Excess-size.Excess+1)*a.gives)
	})
	return steps
}

func (s *coverSearch) hopeless(size Cover) bool {
	return len(s.best) == s.few && size.compareSize(s.best[s.few-1]) > 0
}

func (s *coverSearch) count(c *candidate, by int) {
	s.work += len(c.needs) + len(c.excess)
	for _, need := range c.needs {
		s.met[need] += by
	}
	for _, access := range c.excess {
		s.given[access] += int32(by)
	}
}

// worthwhile reports whether the chosen roles go together, and each gives a need that no other does.
func (s *coverSearch) worthwhile() bool {
	const workOfARole = 100
	roles := make([]int32, len(s.chosen))
	for i, c := range s.chosen {
		s.work += workOfARole
		if !slices.ContainsFunc(c.needs, func(need int) bool { return s.met[need] == 1 }) {
			return false
		}
		roles[i] = c.role
	}
	return s.fit(roles)
}

func (s *coverSearch) keep(size Cover) {
	cover := Cover{Excess: size.Excess, Open: size.Open}
	for _, c := range s.chosen {
		cover.Roles = append(cover.Roles, s.roleName(c.role))
	}
	slices.Sort(cover.Roles)
	if at, known := slices.BinarySearchFunc(s.best, cover, Cover.Compare); !known {
		s.best = slices.Insert(s.best, at, cover)
		s.best = s.best[:min(len(s.best), s.few)]
	}
}
