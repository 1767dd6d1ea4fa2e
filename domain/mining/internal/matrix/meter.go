package matrix

import "context"

// Meter bounds work by counting its steps, so that a result never depends on the clock.
// A step is about one look at a block.
type Meter struct {
	ctx                    context.Context
	spent, limit, nextLook int64
	cancelled              bool
	// Progress, if set, is told the share of the steps that is spent.
	Progress func(share float64)
}

// NewMeter allows so many steps, or fewer if ctx ends.
func NewMeter(ctx context.Context, steps int64) *Meter { return &Meter{ctx: ctx, limit: steps} }

// Spend counts steps.
func (m *Meter) Spend(steps int) { m.spent += int64(steps) }

// Allow raises the allowance.
func (m *Meter) Allow(steps int) { m.limit += int64(steps) }

// Share gives how much of the allowance is spent, from 0 to 1.
func (m *Meter) Share() float64 { return min(1, float64(m.spent)/float64(max(1, m.limit))) }

// Over reports whether the steps are spent or the work is cancelled.
func (m *Meter) Over() bool { return m.Cancelled() || m.spent >= m.limit }

// Cancelled is Over for work that must be finished whatever it takes.
func (m *Meter) Cancelled() bool {
	if m.spent >= m.nextLook {
		m.nextLook, m.cancelled = m.spent+1<<18, m.ctx.Err() != nil
		if m.Progress != nil {
			m.Progress(m.Share())
		}
	}
	return m.cancelled
}
