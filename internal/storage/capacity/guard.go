package capacity

import (
	"context"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"rolewright/domain/diag"
)

const guardEvery = 50 * time.Millisecond

// Guard holds the whole process to the budget until ctx ends. Claims are estimates, so it watches the heap itself.
func (c *Capacity) Guard(ctx context.Context, report func(live, stopped int)) {
	// A lower GOMEMLIMIT stands.
	debug.SetMemoryLimit(min(debug.SetMemoryLimit(-1), int64(c.heap())))
	ticks := time.NewTicker(guardEvery)
	defer ticks.Stop()
	for swollen := false; ; {
		select {
		case <-ctx.Done():
			return
		case <-ticks.C:
		}
		if live := liveHeap(); live > c.room() {
			report(live, c.relieve(func() int { runtime.GC(); return liveHeap() }))
			time.Sleep(4 * guardEvery)
		}
		// An idle process collects nothing for minutes, and would keep the size of its heaviest moment.
		if c.isBusy() {
			swollen = true
		} else if swollen {
			swollen = false
			debug.FreeOSMemory()
		}
	}
}

func liveHeap() int {
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample)
	return int(sample[0].Value.Uint64())
}

func (c *Capacity) isBusy() bool {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.claimed > c.budget/8
}

// relieve empties the cache, and if that is not enough, stops what runs outside the light lane, or else inside it.
// A visit that ran alone is told that it cannot fit, and one of several that it may try again.
func (c *Capacity) relieve(measure func() int) (stopped int) {
	if measure() <= c.room() {
		return 0
	}
	c.cache.Shrink(0)
	if measure() <= c.room() {
		return 0
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	var suspects []*visit
	anyHeavy := c.anyRunning()
	for v := range c.visits {
		if v.running && (v.lane != Light || !anyHeavy) {
			suspects = append(suspects, v)
		}
	}
	cause := ErrBusy
	if len(suspects) == 1 {
		cause = diag.New(CodeMemory, "this was stopped, since it needs more than the server’s %d MiB of memory: its operator can give it more with --memory", c.budget>>20)
	}
	for _, v := range suspects {
		v.cancel(cause)
	}
	return len(suspects)
}
