package mining

import (
	"cmp"
	"slices"

	"rolewright/domain/mining/internal/matrix"
)

// Point says what percent of all access so many shared roles explain.
type Point struct {
	Roles int
	Cover float64
}

// Curve has a point for each further role, those that explain the most first, after any that are kept.
// The last has all the roles and 100 percent. A Choice of a point's Cover gives at most its Roles, besides personal ones.
func (r *Result) Curve() []Point { return slices.Clone(r.curve) }

func (r *Result) rank(meter *matrix.Meter) {
	defer func() { r.curve = append(r.curve, Point{len(r.plan.Roles), 100}) }()
	if r.rolesOnly || meter.Cancelled() {
		return
	}
	m, open := r.matrix, r.matrix.Open()
	var total, left int
	for _, row := range m.Rows {
		total, left = total+row.Users*m.Width(row.Set), left+row.Users*m.Width(row.Need)
	}
	mark := func() {
		if left > 0 && left < total {
			r.curve = append(r.curve, Point{len(r.fixed) + len(r.ranked), 100 * float64(total-left) / float64(total)})
		}
	}
	mark()
	type offer struct {
		role int32
		gain int
	}
	var rows []int32
	weigh := func(role int32) offer {
		set, gain := r.plan.Roles[role].Set, 0
		rows = m.AppendHolding(rows[:0], set, meter)
		for _, row := range rows {
			gain += m.Rows[row].Users * m.Within(open[row], set)
		}
		return offer{role, gain}
	}
	worseFirst := func(a, b offer) int { return cmp.Or(a.gain-b.gain, int(b.role-a.role)) }
	var offers []offer
	for role := len(r.fixed); role < len(r.plan.Roles) && !meter.Cancelled(); role++ {
		offers = append(offers, weigh(int32(role)))
	}
	slices.SortFunc(offers, worseFirst)
	// A gain only falls, so an offer that is still the best when weighed again is the best of all.
	for left > 0 && len(offers) > 0 && !meter.Cancelled() {
		best := weigh(offers[len(offers)-1].role)
		offers = offers[:len(offers)-1]
		if at, _ := slices.BinarySearchFunc(offers, best, worseFirst); at < len(offers) {
			offers = slices.Insert(offers, at, best)
			continue
		}
		for _, row := range rows {
			open.Close(row, r.plan.Roles[best.role].Set)
		}
		r.ranked, left = append(r.ranked, best.role), left-best.gain
		mark()
	}
}
