// Package capacity shares a server's cores and memory between its requests.
//
// A request begins a visit, enters a lane, and claims memory before it takes any. It keeps both until its answer is made,
// so no work can be outside the bounds. A context with no visit is not bounded.
package capacity

import (
	"context"
	"errors"
	"sync"
)

const (
	// DefaultBudget has room to open and edit the largest project that can be stored.
	DefaultBudget = 2 << 30
	// LeastBudget leaves small projects a useful share beside the program itself.
	LeastBudget = 256 << 20
)

// ErrBusy says that a request could not have its share now, and may be sent again.
var ErrBusy = errors.New("the server is busy")

// Cache holds memory that it can give back.
type Cache interface {
	// Shrink drops what is least needed until at most size bytes are held.
	Shrink(size int)
}

// Capacity is safe for concurrent use.
type Capacity struct {
	budget int
	lanes  [laneCount]*lane
	cache  Cache

	mutex  sync.Mutex
	visits map[*visit]struct{}
	// claimed is the sum of all claims.
	claimed int
	// released is closed and replaced when memory is given back.
	released chan struct{}
}

// New makes the capacity of a server that has budget bytes for everything.
func New(budget int, cache Cache) *Capacity {
	return &Capacity{budget: budget, lanes: newLanes(), cache: cache, visits: map[*visit]struct{}{}, released: make(chan struct{})}
}

// visit is one request's share. Only the request's own goroutine changes it, and changes lane and running under the mutex.
type visit struct {
	*Capacity
	client, project string
	cancel          context.CancelCauseFunc

	lane Lane
	// leave is nil while the visit has no place in a lane.
	leave  func()
	claims map[any]int
	held   int
	// scratch is the claim that is taken again with the next place.
	scratch int
	running bool
	atEnd   []func()
}

type visitKey struct{}

func visitOf(ctx context.Context) *visit {
	v, _ := ctx.Value(visitKey{}).(*visit)
	return v
}

// Begin starts a visit, which holds nothing yet. No client and no project, which may be empty, gets a whole lane.
func (c *Capacity) Begin(ctx context.Context, client, project string) (_ context.Context, end func()) {
	v := &visit{Capacity: c, client: client, project: project, claims: map[any]int{}}
	ctx, v.cancel = context.WithCancelCause(context.WithValue(ctx, visitKey{}, v))
	return ctx, v.end
}

// IsVisit reports whether the context is bounded.
func IsVisit(ctx context.Context) bool { return visitOf(ctx) != nil }

// AtEnd has the visit call f once its work is done.
func AtEnd(ctx context.Context, f func()) {
	if v := visitOf(ctx); v != nil {
		v.atEnd = append(v.atEnd, f)
	}
}

func (v *visit) end() {
	for _, f := range v.atEnd {
		f()
	}
	v.cancel(nil)
	// In one step, or others would see memory that is held by nobody who runs.
	v.mutex.Lock()
	delete(v.visits, v)
	v.giveBack(v.held)
	v.mutex.Unlock()
	if v.leave != nil {
		v.leave()
	}
}
