package capacity

import (
	"context"
	"sync"

	"golang.org/x/sync/semaphore"
)

// Keyed has a semaphore for each key that is in use.
type Keyed struct {
	size  int64
	mutex sync.Mutex
	inUse map[string]*sharedSemaphore
}

type sharedSemaphore struct {
	*semaphore.Weighted
	users int
}

// NewKeyed makes semaphores of one size.
func NewKeyed(size int) *Keyed {
	return &Keyed{size: int64(size), inUse: map[string]*sharedSemaphore{}}
}

// Lock is the function Lock for the key's semaphore.
func (k *Keyed) Lock(ctx context.Context, key string) (release func(), err error) {
	return k.use(key, func(s *semaphore.Weighted) error { return Lock(ctx, s) })
}

func (k *Keyed) acquire(ctx context.Context, key string) (release func(), err error) {
	return k.use(key, func(s *semaphore.Weighted) error { return s.Acquire(ctx, 1) })
}

func (k *Keyed) use(key string, acquire func(*semaphore.Weighted) error) (release func(), err error) {
	k.mutex.Lock()
	shared := k.inUse[key]
	if shared == nil {
		shared = &sharedSemaphore{Weighted: semaphore.NewWeighted(k.size)}
		k.inUse[key] = shared
	}
	shared.users++
	k.mutex.Unlock()

	leave := func() {
		k.mutex.Lock()
		defer k.mutex.Unlock()
		shared.users--
		if shared.users == 0 {
			delete(k.inUse, key)
		}
	}
	if err := acquire(shared.Weighted); err != nil {
		leave()
		return nil, err
	}
	return func() { shared.Release(1); leave() }, nil
}
