// Package fewest covers a matrix with as few roles as it can, and says how few there could be.
//
// Two cells are compatible when one role could hold both, and cells that are pairwise compatible fit in one role.
// The reduction is that of Ene and others, "Fast exact and heuristic methods for role minimization problems" (2008).
package fewest

import (
	"context"

	"rolewright/domain/mining/internal/matrix"
)

// Find returns the columns of some roles that give each row what it needs, and a number that no such cover is below.
// Both are worthless once ctx has ended.
func Find(ctx context.Context, m *matrix.Matrix, progress func(float64)) (roles []matrix.Set, bound int) {
	meter := func(steps int64, from, to float64) *matrix.Meter {
		meter := matrix.NewMeter(ctx, steps)
		meter.Progress = func(share float64) { progress(from + share*(to-from)) }
		return meter
	}
	cells := int64(m.Cells)
	r := newReduction(m)
	r.run(meter(30_000_000, 0, 0.2))
	forced, rest := r.roles, r.remainder()
	if len(rest) <= maxGraph {
		classes, least := partition(m, rest, meter(20_000_000, 0.2, 0.3))
		for _, class := range classes {
			r.take(class)
		}
		roles, bound = r.undo(), forced+least
	} else {
		bound = forced + incompatible(m, rest, meter(20_000_000+20*cells, 0.2, 0.3))
	}
	if len(roles) == bound {
		return roles, bound
	}
	consider := func(other []matrix.Set) {
		if roles == nil || len(other) < len(roles) {
			roles = other
		}
	}
	numbers, plain := r.numbers, byColumns(m, m.Open(), nil, meter(0, 0.3, 0.3))
	// As many roles of several columns read better, but are not worth a long search.
	if len(plain) == bound && cells > 200_000 {
		return plain, bound
	}
	for i, narrowest := range []int{2, 0} {
		if from := 0.3 + 0.35*float64(i); len(roles) != bound && ctx.Err() == nil {
			cover := greedy(m, narrowest, meter(100_000_000+100*cells, from, from+0.2))
			consider(reshape(m, numbers, cover, bound, meter(40_000_000+40*cells, from+0.2, from+0.35)))
		}
	}
	consider(byRows(m))
	consider(plain)
	return roles, bound
}

func byRows(m *matrix.Matrix) (roles []matrix.Set) {
	for _, row := range m.Rows {
		if len(row.Need) > 0 {
			roles = append(roles, row.Need)
		}
	}
	return roles
}
