package rbac

import (
	"slices"

	"rolewright/domain/diag"
)

// breach is a constraint and those of its roles that came together.
type breach struct {
	constraint int
	roles      []int32
}

// breaches lists the constraints of one kind that a closed set of roles breaks.
func (e *Evaluator) breaches(kind ConstraintKind, closure []int32) []breach {
	if len(closure) == 0 {
		return nil
	}
	// It takes two roles to break any constraint but a ban, so the role that is in the most is only looked for in those of the others.
	busiest := slices.MaxFunc(closure, func(a, b int32) int { return len(e.limits[a]) - len(e.limits[b]) })
	var met map[int32][]int32
	for _, role := range closure {
		if role == busiest && !e.hasBan {
			continue
		}
		for _, c := range e.limits[role] {
			if e.policy.Constraints[c].Kind == kind {
				if met == nil {
					met = map[int32][]int32{}
				}
				met[c] = append(met[c], role)
			}
		}
	}
	var broken []breach
	for c, roles := range met {
		if _, listed := slices.BinarySearch(e.limits[busiest], c); listed && !e.hasBan {
			roles = append(roles, busiest)
		}
		if len(roles) > e.policy.Constraints[c].Max {
			slices.Sort(roles)
			broken = append(broken, breach{int(c), roles})
		}
	}
	slices.SortFunc(broken, func(a, b breach) int { return a.constraint - b.constraint })
	return broken
}

// limitedRoles lists the roles whose closure meets a constraint of the kind.
func (e *Evaluator) limitedRoles(kind ConstraintKind) []int32 {
	var listed []int32
	for c, roles := range e.limited {
		if e.policy.Constraints[c].Kind == kind {
			listed = append(listed, roles...)
		}
	}
	reached := e.walk(e.heirs, listed)
	slices.Sort(reached)
	return reached
}

func (e *Evaluator) findBarredRoles() {
	e.barred = make([]bool, len(e.policy.Roles))
	for _, role := range e.limitedRoles(Dynamic) {
		e.barred[role] = len(e.breaches(Dynamic, e.closure(role))) > 0
	}
}

// SessionAllowed reports whether the closure of the roles breaks no dynamic constraint.
func (e *Evaluator) SessionAllowed(roles ...string) bool {
	return len(e.breaches(Dynamic, e.closure(e.roleIDs(roles)...))) == 0
}

// Text states the constraint as a sentence.
func (c Constraint) Text() diag.Text {
	if c.Kind == Static {
		return diag.Textf("a user may have at most %d of: %s", c.Max, diag.Names(c.Roles))
	}
	return diag.Textf("a session may use at most %d of: %s", c.Max, diag.Names(c.Roles))
}

// routes shows how each role of a breach is reached from start, since a
// conflict that comes through inheritance is hard to see.
func (e *Evaluator) routes(start []int32, b breach) string {
	const shown = 12
	routes := make([]string, len(b.roles))
	for i, target := range b.roles[:min(len(b.roles), shown)] {
		routes[i] = chain(e.roleNames(e.pathTo(start, func(role int32) bool { return role == target })))
	}
	return diag.Names(routes)
}
