package capacity

import (
	"context"
	"runtime"

	"golang.org/x/sync/semaphore"
)

// Lane is a queue for one kind of work. Each kind waits apart, so that none holds up a quicker one.
type Lane int

const (
	// Light is for small projects and files.
	Light Lane = iota
	// Heavy is for the views and edits of large projects, and for large files.
	Heavy
	// Long is for what goes through the whole of a large project, such as its verification or an export.
	Long
	// Search is for what may take many seconds however small the project is.
	Search
	laneCount
)

// placesPerProject is the most of a lane that one project can hold.
const placesPerProject = 2

type lane struct {
	places              *semaphore.Weighted
	byClient, byProject *Keyed
}

func newLanes() [laneCount]*lane {
	cores := runtime.GOMAXPROCS(0)
	newLane := func(places int) *lane {
		return &lane{semaphore.NewWeighted(int64(places)), NewKeyed((places + 1) / 2), NewKeyed(placesPerProject)}
	}
	const least = placesPerProject + 1
	return [...]*lane{Light: newLane(max(8, 2*cores)), Heavy: newLane(max(least, cores)), Long: newLane(max(least, cores/2)), Search: newLane(max(least, cores/2))}
}

// Enter waits for a place in a lane, and gives up the one that the visit had. A visit never goes back to a quicker lane.
func Enter(ctx context.Context, lane Lane) error {
	v := visitOf(ctx)
	if v == nil || v.leave != nil && v.lane >= lane {
		return nil
	}
	v.stepOut()
	return v.stepIn(ctx, max(v.lane, lane))
}

func (v *visit) stepIn(ctx context.Context, lane Lane) error {
	l := v.lanes[lane]
	leaveClient, err := l.byClient.acquire(ctx, v.client)
	if err != nil {
		return err
	}
	leaveProject := func() {}
	if v.project != "" {
		leaveProject, err = l.byProject.acquire(ctx, v.project)
	}
	if err != nil {
		leaveClient()
		return err
	}
	if err := l.places.Acquire(ctx, 1); err != nil {
		leaveProject()
		leaveClient()
		return err
	}
	v.leave = func() { l.places.Release(1); leaveProject(); leaveClient() }
	v.mutex.Lock()
	v.lane, v.running, v.visits[v] = lane, true, struct{}{}
	v.mutex.Unlock()
	return v.take(ctx, Scratch, v.scratch)
}

func (v *visit) stepOut() {
	if v.leave == nil {
		return
	}
	v.mutex.Lock()
	v.running, v.scratch, v.claims[Scratch] = false, v.claims[Scratch], 0
	v.giveBack(v.scratch)
	v.mutex.Unlock()
	v.leave()
	v.leave = nil
}

// Lock acquires one of s. A visit that must wait gives up its place meanwhile, since the holder may need that to finish.
func Lock(ctx context.Context, s *semaphore.Weighted) error {
	v := visitOf(ctx)
	if v == nil || v.leave == nil {
		return s.Acquire(ctx, 1)
	}
	if s.TryAcquire(1) {
		return nil
	}
	v.stepOut()
	if err := s.Acquire(ctx, 1); err != nil {
		return err
	}
	err := v.stepIn(ctx, v.lane)
	if err != nil {
		s.Release(1)
	}
	return err
}
