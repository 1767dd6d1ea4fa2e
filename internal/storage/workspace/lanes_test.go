package workspace

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync/atomic"
	"testing"
	"testing/synctest"
)

type runner func(context.Context, func(context.Context) error) error

// occupy starts work that lasts until the test ends, and returns how much of it runs.
func occupy(t *testing.T, count int, run func(i int) runner) int {
	var running atomic.Int32
	for i := range count {
		go func() {
			_ = run(i)(t.Context(), func(ctx context.Context) error {
				running.Add(1)
				<-ctx.Done()
				return nil
			})
		}()
	}
	synctest.Wait()
	return int(running.Load())
}

func TestHeavyWorkIsBoundedAndNeverHoldsUpASmallProject(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		lanes, huge := newLanes(), make([]byte, largeText)
		project := func(id any, text []byte) *Snapshot {
			return &Snapshot{ID: fmt.Sprint(id), text: [][]byte{text}, lanes: lanes}
		}
		if got := occupy(t, 50, func(int) runner { return project("greedy", huge).Work }); got != slotsPerKey {
			t.Errorf("one project holds %d slots", got)
		}
		if got := occupy(t, 1000, func(i int) runner { return project(i, huge).Work }); got == 0 || got+slotsPerKey != max(slotsPerKey+1, runtime.GOMAXPROCS(0)) {
			t.Errorf("%d other huge projects run", got)
		}
		occupy(t, 1000, func(i int) runner { return project(i, nil).Search })
		occupy(t, 1000, func(i int) runner { return project(i, nil).Download })
		if occupy(t, 1, func(int) runner { return project(1, nil).Work }) != 1 {
			t.Error("a small project waits")
		}
	})
}

func TestWorkWhoseClientLeftWhileWaitingNeverRuns(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		project := &Snapshot{lanes: newLanes()}
		occupy(t, slotsPerKey, func(int) runner { return project.Work })
		ctx, leave := context.WithCancel(t.Context())
		result := make(chan error)
		go func() { result <- project.Work(ctx, func(context.Context) error { return nil }) }()
		synctest.Wait()
		leave()
		if err := <-result; !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	})
}
