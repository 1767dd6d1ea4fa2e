package capacity

import (
	"context"
	"strconv"
	"time"

	"rolewright/domain/diag"
)

// CodeMemory is the code of a refusal of what the budget has no room for.
const CodeMemory = "memory"

const (
	// lightClaim is the most that a visit holds in the light lane.
	lightClaim = 16 << 20
	// standstill is how long every holder of memory may wait for more before one gives way.
	standstill = time.Second
)

// CacheShare is the part of a budget that a cache may keep while nothing else needs it.
func CacheShare(budget int) int { return budget / 8 }

// heap leaves out what Go does not count: the program's own pages, and SQLite.
func (c *Capacity) heap() int { return c.budget - c.budget/16 - 64<<20 }

// room is for claims and the cache together. The rest of the heap is for garbage.
func (c *Capacity) room() int { return c.heap() / 7 * 6 }

// heavyRoom leaves a part that only the light lane can claim.
func (c *Capacity) heavyRoom() int { return c.room() - c.budget/16 }

// budgetFor is a round budget that has room for a need.
func budgetFor(need Need) int {
	c := Capacity{budget: LeastBudget}
	for c.heavyRoom() < max(need.Least, need.Most) {
		c.budget += LeastBudget
	}
	return c.budget
}

// Need is an estimate of memory in bytes. Work cannot be done in less than Least, and should not take more than Most.
type Need struct{ Least, Most int }

// About is a Need that is well known.
func About(bytes int) Need { return Need{bytes, bytes} }

// UpTo is a Need of which only a bound is known.
func UpTo(bytes int) Need { return Need{Most: bytes} }

// Scratch is the purpose of memory that is not in use while its visit waits for a place, and is given back meanwhile.
var Scratch = new(int)

// Claim waits until the visit has a place in a lane, and holds the memory for a purpose, which is any comparable value.
// Of the claims for one purpose the largest counts. A need that can never be met is refused at once with a
// diagnostic, and one that only may not be has the room to itself.
func Claim(ctx context.Context, purpose any, need Need) error {
	v := visitOf(ctx)
	if v == nil {
		return nil
	}
	if need.Least > v.heavyRoom() {
		return diag.New(CodeMemory, "this needs more memory than the server’s %d MiB: its operator can start it with --memory %sMiB or more", v.budget>>20, strconv.Itoa(budgetFor(need)>>20))
	}
	lane, more := Light, max(need.Least, need.Most)-v.claims[purpose]
	if v.held+more > lightClaim {
		lane = Heavy
	}
	if err := Enter(ctx, lane); err != nil {
		return err
	}
	return v.take(ctx, purpose, min(more, v.heavyRoom()-v.held))
}

// giveBack is called under the mutex.
func (v *visit) giveBack(bytes int) {
	if bytes > 0 {
		v.claimed, v.held = v.claimed-bytes, v.held-bytes
		close(v.released)
		v.released = make(chan struct{})
	}
}

func (v *visit) take(ctx context.Context, purpose any, more int) error {
	if more <= 0 {
		return nil
	}
	var checks <-chan time.Time
	for overdue := false; ; {
		released, err := v.tryToTake(purpose, more, overdue)
		if released == nil {
			return err
		}
		if checks == nil {
			checks = time.Tick(standstill)
		}
		select {
		case <-released:
			overdue = false
		case <-checks:
			overdue = true
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

// tryToTake returns what to wait for, unless it has taken the memory or given up.
func (v *visit) tryToTake(purpose any, more int, overdue bool) (released <-chan struct{}, err error) {
	v.mutex.Lock()
	defer v.mutex.Unlock()
	free := v.heavyRoom() - v.claimed
	if v.lane == Light {
		free = v.room() - v.claimed
	}
	v.running = false
	if free < more {
		// If all others wait too, no more will come. An estimate is then close enough with three quarters.
		switch alone := !v.anyRunning(); {
		case alone && v.lane != Light && free >= more/4*3:
			more = free
		case alone && overdue && v.held > 0:
			v.running = true
			return nil, ErrBusy
		default:
			return v.released, nil
		}
	}
	v.running, v.claimed, v.held = true, v.claimed+more, v.held+more
	v.claims[purpose] += more
	v.cache.Shrink(v.room() - v.claimed)
	return nil, nil
}

// anyRunning reports whether some visit may yet give back what those outside the light lane wait for.
func (c *Capacity) anyRunning() bool {
	for v := range c.visits {
		if v.running && v.lane != Light {
			return true
		}
	}
	return false
}
