package capacity

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"golang.org/x/sync/semaphore"

	"rolewright/domain/diag"
)

const mib = 1 << 20

// shrunk is a cache that remembers the least size that it was asked for.
type shrunk struct{ size int }

func (s *shrunk) Shrink(size int) { s.size = min(s.size, size) }

func newCapacity() (*Capacity, *shrunk) {
	cache := &shrunk{math.MaxInt}
	return New(1024*mib, cache), cache
}

// request is a visit that takes its steps, and then holds what it got until it is ended.
type request struct {
	ctx   context.Context
	leave func()
	done  bool
	err   error
}

type step func(context.Context) error

func enter(lane Lane) step { return func(ctx context.Context) error { return Enter(ctx, lane) } }

func claim(purpose any, need Need) step {
	return func(ctx context.Context) error { return Claim(ctx, purpose, need) }
}

func after(signal chan struct{}) step { return func(context.Context) error { <-signal; return nil } }

func start(t *testing.T, c *Capacity, client, project any, steps ...step) *request {
	ctx, leave := context.WithCancel(t.Context())
	r := &request{leave: func() { leave(); synctest.Wait() }}
	go func() {
		var end func()
		r.ctx, end = c.Begin(ctx, fmt.Sprint(client), fmt.Sprint(project))
		defer end()
		for _, step := range steps {
			r.err = step(r.ctx)
			if r.err != nil {
				return
			}
		}
		r.done = true
		<-r.ctx.Done()
	}()
	synctest.Wait()
	return r
}

func running(count int, begin func(i int) *request) (n int) {
	for i := range count {
		if begin(i).done {
			n++
		}
	}
	return n
}

func TestNoProjectAndNoClientGetsAWholeLane(t *testing.T) {
	for lane := range laneCount {
		synctest.Test(t, func(t *testing.T) {
			c, _ := newCapacity()
			if got := running(50, func(i int) *request { return start(t, c, i, "greedy", enter(lane)) }); got != placesPerProject {
				t.Errorf("one project holds %d places of lane %d", got, lane)
			}
			c, _ = newCapacity()
			running(1000, func(i int) *request { return start(t, c, "greedy", i, enter(lane)) })
			if !start(t, c, "other", "other", enter(lane)).done {
				t.Errorf("one client holds all of lane %d", lane)
			}
		})
	}
}

func TestAFullLaneHoldsUpNoQuickerOne(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, _ := newCapacity()
		for lane := Search; lane > Light; lane-- {
			// As requests do, each begins in a quicker lane.
			if got := running(1000, func(i int) *request { return start(t, c, i, i, enter(lane-1), enter(lane)) }); got == 0 || got == 1000 {
				t.Errorf("%d run in lane %d", got, lane)
			}
		}
		if !start(t, c, 1, 1, enter(Light)).done {
			t.Error("a small project waits")
		}
	})
}

func TestClaimsStayWithinTheBudgetAndLeaveRoomForSmallOnes(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, cache := newCapacity()
		first := start(t, c, 1, 1, claim("x", UpTo(math.MaxInt32)))
		second, third := start(t, c, 2, 2, claim("x", About(400*mib))), start(t, c, 3, 3, claim("x", About(400*mib)))
		time.Sleep(time.Minute)
		synctest.Wait()
		if !first.done || second.done || third.done || second.err != nil || cache.size != 64*mib {
			t.Fatalf("%+v, %+v, %+v, and the cache may keep %d MiB", first, second, third, cache.size/mib)
		}
		if !start(t, c, 4, 4, claim("x", About(lightClaim))).done {
			t.Error("a small claim waits")
		}
		first.leave()
		if second.done == third.done {
			t.Errorf("%+v, %+v", second, third)
		}
	})
}

func TestWhatCanNeverFitIsRefusedWithoutWaiting(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, _ := newCapacity()
		running(1000, func(i int) *request { return start(t, c, i, i, enter(Heavy)) })
		if causes := diag.From(start(t, c, 1, 1, claim("x", About(800*mib))).err); len(causes) != 1 || causes[0].Code != CodeMemory {
			t.Errorf("got %v", causes)
		}
	})
}

func TestTheLargestClaimOfAPurposeCountsAndAllIsGivenBack(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, _ := newCapacity()
		r := start(t, c, 1, 1, claim("a", About(30)), claim("a", About(50)), claim("a", About(40)), claim(Scratch, About(7)), enter(Long))
		if c.claimed != 57 {
			t.Errorf("%d bytes are claimed", c.claimed)
		}
		if r.leave(); c.claimed != 0 || len(c.visits) != 0 {
			t.Errorf("%d bytes and %d visits are left", c.claimed, len(c.visits))
		}
	})
}

func TestThoseWhoQueueHoldNoScratch(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, _ := newCapacity()
		runs := running(100, func(i int) *request { return start(t, c, i, i, claim(Scratch, About(17*mib)), enter(Long)) })
		if c.claimed != runs*17*mib {
			t.Errorf("%d run, and %d MiB are claimed", runs, c.claimed/mib)
		}
	})
}

func TestOfTwoThatWaitForEachOthersMemoryOneGoesOn(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, _ := newCapacity()
		both := make(chan struct{})
		steps := []step{claim("a", About(300*mib)), after(both), claim("b", About(400*mib))}
		first, second := start(t, c, 1, 1, steps...), start(t, c, 2, 2, steps...)
		close(both)
		// Small requests give back memory all the while, which is no sign that the wait will end.
		for range 30 {
			start(t, c, 3, 3, claim("x", About(mib))).leave()
			time.Sleep(standstill / 10)
		}
		synctest.Wait()
		if first.done == second.done || !errors.Is(errors.Join(first.err, second.err), ErrBusy) {
			t.Errorf("%+v, %+v", first, second)
		}
	})
}

func TestThoseWhoEachNeedAllTheRoomTakeTurns(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, _ := newCapacity()
		all := make(chan struct{})
		var waiting []*request
		for i := range 3 {
			waiting = append(waiting, start(t, c, i, i, claim("a", About(20*mib)), after(all), claim("b", UpTo(math.MaxInt32))))
		}
		close(all)
		for len(waiting) > 0 {
			time.Sleep(3 * standstill)
			synctest.Wait()
			done := slices.IndexFunc(waiting, func(r *request) bool { return r.done })
			if done < 0 || slices.ContainsFunc(waiting[done+1:], func(r *request) bool { return r.done }) {
				t.Fatalf("of %d, not just one runs", len(waiting))
			}
			waiting[done].leave()
			waiting = slices.Delete(waiting, done, done+1)
		}
	})
}

func TestWaitingForALockTakesNoPlace(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, _ := newCapacity()
		lock, later := semaphore.NewWeighted(1), make(chan struct{})
		locking := func(ctx context.Context) error { return Lock(ctx, lock) }
		holder := start(t, c, 0, "p", enter(Light), locking, after(later), enter(Heavy))
		waiters := []*request{start(t, c, 1, "p", enter(Heavy), locking), start(t, c, 2, "p", enter(Heavy), locking)}
		close(later)
		if synctest.Wait(); !holder.done {
			t.Fatal("those who wait for the lock keep its holder out")
		}
		lock.Release(1)
		if synctest.Wait(); !waiters[0].done || waiters[1].done {
			t.Errorf("%+v, %+v", waiters[0], waiters[1])
		}
	})
}

func TestAVisitWhoseClientLeftWhileWaitingNeverRuns(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, _ := newCapacity()
		start(t, c, 1, 1, claim("x", UpTo(math.MaxInt32)))
		start(t, c, 1, 1, enter(Heavy))
		for _, r := range []*request{start(t, c, 2, 1, enter(Heavy)), start(t, c, 2, 2, claim("x", About(100*mib)))} {
			if r.leave(); !errors.Is(r.err, context.Canceled) {
				t.Errorf("got %+v", r)
			}
		}
	})
}

func TestAHeapPastTheBudgetCostsTheCacheAndThenTheHeavyWork(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, cache := newCapacity()
		light, heavy := start(t, c, 1, 1, enter(Light)), start(t, c, 2, 2, enter(Heavy))
		if c.relieve(func() int { return min(cache.size, 1000*mib) }) != 0 || cache.size != 0 || heavy.ctx.Err() != nil {
			t.Fatal("emptying the cache was enough")
		}
		full := func() int { return 1000 * mib }
		c.relieve(full)
		if causes := diag.From(context.Cause(heavy.ctx)); len(causes) != 1 || causes[0].Code != CodeMemory || light.ctx.Err() != nil {
			t.Errorf("the heavy visit got %v, and the light one %v", context.Cause(heavy.ctx), light.ctx.Err())
		}
		synctest.Wait()
		several := []*request{start(t, c, 3, 3, enter(Long)), start(t, c, 4, 4, enter(Search))}
		c.relieve(full)
		for _, r := range several {
			if !errors.Is(context.Cause(r.ctx), ErrBusy) {
				t.Errorf("one of several got %v", context.Cause(r.ctx))
			}
		}
	})
}
