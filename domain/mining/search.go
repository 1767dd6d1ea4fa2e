package mining

import (
	"context"

	"rolewright/domain/mining/internal/fewest"
	"rolewright/domain/mining/internal/hierarchy"
	"rolewright/domain/mining/internal/matrix"
	"rolewright/domain/rbac"
)

// search covers the matrix with the fewest roles, and anneals from these or from the policy's own.
// It never ends with a plan that is worse than the policy.
func (r *Result) search(ctx context.Context, progress *progress) {
	split := 0.15
	if r.goal == FewestRoles {
		split = 0.8
	}
	improve := func(plan hierarchy.Plan, steps int64, from, to float64) hierarchy.Plan {
		meter := matrix.NewMeter(ctx, steps)
		meter.Progress = progress.between(from, to)
		if ctx.Err() != nil {
			return plan
		}
		return r.problem.Improve(plan, meter)
	}
	cover, bound := fewest.Find(ctx, r.problem.Matrix, progress.between(0, split))
	if ctx.Err() != nil {
		return
	}
	r.bound, r.plan = len(r.fixed)+bound, r.wire(cover, unbounded(ctx))
	written, ok := r.written()
	if !ok || r.mostlyPlaceholders() {
		// An import's role for each row is a poor start, since it is slow to thin out.
		r.plan = improve(r.plan, r.steps(), split, 0.9)
		if ok && (len(r.plan.Roles) > rbac.MaxRoles || r.plan.Cost > r.before.Size()+(r.problem.RolePrice-1)*r.before.Roles) {
			r.plan = improve(r.problem.Adopt(written, unbounded(ctx)), r.steps()/3, 0.9, 0.98)
		}
		return
	}
	// Roles that people made win a tie, since their names and the rules about them then stay.
	written = r.problem.Adopt(written, unbounded(ctx))
	if written.Cost <= r.plan.Cost || len(r.plan.Roles) > rbac.MaxRoles {
		r.plan = written
	}
	r.plan = improve(r.plan, r.steps(), split, 0.98)
	if r.goal == FewestRoles && !r.rolesOnly && len(written.Roles) <= len(r.plan.Roles) {
		r.plan = r.problem.Relink(written, unbounded(ctx))
	} else if written.Cost <= r.plan.Cost {
		r.plan = written
	}
}

// wire makes the cheaper of two plans: of the roles as they are, and of each with all that its rows share, which makes them nest.
// Neither has marks, since a role that joined two kept ones might be barred.
func (r *Result) wire(cover []matrix.Set, meter *matrix.Meter) hierarchy.Plan {
	widest, differ := make([]matrix.Set, len(cover)), false
	for i := 0; i < len(cover) && !meter.Cancelled(); i++ {
		cover[i] = r.unmarked(cover[i])
		widest[i] = r.unmarked(r.matrix.Common(r.matrix.AppendHolding(nil, cover[i], meter), meter))
		differ = differ || widest[i].Len() > cover[i].Len()
	}
	if meter.Cancelled() {
		return hierarchy.Plan{}
	}
	plan := r.problem.Wire(widest, meter)
	if differ {
		if other := r.problem.Wire(cover, meter); other.Cost < plan.Cost {
			return other
		}
	}
	return plan
}

func (t *table) mostlyPlaceholders() bool {
	count := 0
	for _, role := range t.policy.Roles {
		if placeholder.MatchString(role.Name) {
			count++
		}
	}
	return 2*count > len(t.roles)
}

// steps is the allowance of the annealing. A hundred million take about half a second.
func (r *Result) steps() int64 {
	cells := int64(r.matrix.Cells)
	if r.goal == FewestRoles {
		return min(2_000*cells, 3_000_000) + 20*cells
	}
	return min(100*cells*cells+20_000*cells, 160_000_000+min(1_500*cells, 400_000_000)+200*cells)
}

// unbounded meters work that stops only when it is cancelled.
func unbounded(ctx context.Context) *matrix.Meter { return matrix.NewMeter(ctx, 1<<62) }

// progress never goes back, and tells only of a visible step.
type progress struct {
	tell func(float64)
	last float64
}

func (p *progress) at(done float64) {
	if p.tell != nil && (done >= p.last+0.005 || done == 1) {
		p.last = done
		p.tell(done)
	}
}

func (p *progress) between(from, to float64) func(float64) {
	return func(share float64) { p.at(from + share*(to-from)) }
}
