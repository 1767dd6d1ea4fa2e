package workspace

import (
	"context"
	"sync/atomic"

	"golang.org/x/sync/semaphore"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/storage/capacity"
)

// Memo is a value that is computed once for each snapshot.
// Declare one as a package variable. Its values are shared: do not change them.
type Memo[T any] struct {
	compute func(context.Context, *Snapshot) (T, error)
	carry   Carry[T]
	weigh   func(T) int
}

// Weighed is for a value that may hold far more than the snapshot's text. weigh says how many bytes it holds
// now, and is called after each request, so it must be quick.
func (m *Memo[T]) Weighed(weigh func(T) int) *Memo[T] {
	m.weigh = weigh
	return m
}

type weigher interface{ weight() int }

func (c *memoCell[T]) weight() int {
	if known := c.result.Load(); c.weigh != nil && known != nil && known.err == nil {
		return c.weigh(known.value)
	}
	return 0
}

// Carry makes the value for a policy's next revision from that of the old one, or fails and leaves it to be computed.
// What it returns must not refer to either snapshot or to the old policy, or revisions would stay in memory.
type Carry[T any] func(value T, old, next *Snapshot, step rbac.Step) (_ T, ok bool)

// Carried lets a value that is known go on to the next revision as that is saved, where the two are one step apart.
func (m *Memo[T]) Carried(carry Carry[T]) *Memo[T] {
	m.carry = carry
	return m
}

type carrier interface {
	carryOver(old, next *Snapshot, step rbac.Step)
}

// inherit carries at once, so that a snapshot never needs the one before it.
func (s *Snapshot) inherit(old *Snapshot) {
	if s.Evaluator == nil {
		return
	}
	if step, ok := s.Evaluator.StepFrom(old.Evaluator); ok {
		for memo := range old.memos.Range {
			memo.(carrier).carryOver(old, s, step)
		}
	}
}

func (m *Memo[T]) carryOver(old, next *Snapshot, step rbac.Step) {
	known := m.cell(old).result.Load()
	if m.carry == nil || known == nil || known.err != nil {
		return
	}
	if value, ok := m.carry(known.value, old, next, step); ok {
		m.cell(next).result.Store(&memoResult[T]{value: value})
	}
}

// NewMemo makes a Memo. compute may get other memos, with the context that it is given.
func NewMemo[T any](compute func(context.Context, *Snapshot) (T, error)) *Memo[T] {
	return &Memo[T]{compute: compute}
}

type memoCell[T any] struct {
	computing *semaphore.Weighted
	weigh     func(T) int
	result    atomic.Pointer[memoResult[T]]
}

type memoResult[T any] struct {
	value T
	err   error
}

// Get returns the value for s. A diagnostic is remembered as a value is; after
// any other error, such as the caller's leaving, the next caller computes again.
func (m *Memo[T]) Get(ctx context.Context, s *Snapshot) (T, error) {
	cell := m.cell(s)
	if cell.result.Load() == nil {
		if err := m.fill(ctx, s, cell); err != nil {
			var zero T
			return zero, err
		}
	}
	result := cell.result.Load()
	return result.value, result.err
}

func (m *Memo[T]) cell(s *Snapshot) *memoCell[T] {
	stored, ok := s.memos.Load(m)
	if !ok {
		stored, _ = s.memos.LoadOrStore(m, &memoCell[T]{computing: semaphore.NewWeighted(1), weigh: m.weigh})
	}
	return stored.(*memoCell[T])
}

func (m *Memo[T]) fill(ctx context.Context, s *Snapshot, cell *memoCell[T]) error {
	if err := capacity.Lock(ctx, cell.computing); err != nil {
		return err
	}
	defer cell.computing.Release(1)
	if cell.result.Load() != nil {
		return nil
	}
	value, err := m.compute(ctx, s)
	if err != nil && diag.From(err) == nil {
		return err
	}
	cell.result.Store(&memoResult[T]{value, err})
	return nil
}

// Known reports whether Get would return at once.
func (m *Memo[T]) Known(s *Snapshot) bool {
	stored, ok := s.memos.Load(m)
	return ok && stored.(*memoCell[T]).result.Load() != nil
}
