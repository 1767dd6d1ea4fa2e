package accounts

import (
	"net/netip"
	"sync"
	"time"

	"github.com/hashicorp/golang-lru/v2/simplelru"
	"golang.org/x/time/rate"
)

// throttle limits guesses at one name. It never counts an address alone, since a
// whole class may share one. One address is allowed fewer guesses than the name
// regains, so that it cannot shut the owner out from elsewhere.
type throttle struct {
	mutex    sync.Mutex
	limiters *simplelru.LRU[attempt, *rate.Limiter]
}

// attempt is a folded name with an address, or with none for all addresses together.
type attempt struct{ name, address string }

const (
	guessesFromOneAddress = 10
	guessesFromAnywhere   = 50
	// RetryAfter is how soon one address regains a guess.
	RetryAfter = time.Minute
)

// NetworkOf counts an IPv6 subnet as one address, since a machine may take any address in its own.
func NetworkOf(address string) string {
	if parsed, err := netip.ParseAddr(address); err == nil && parsed.Is6() {
		return netip.PrefixFrom(parsed, 64).Masked().String()
	}
	return address
}

func newThrottle() *throttle {
	// The only error is for a size below 1.
	limiters, _ := simplelru.NewLRU[attempt, *rate.Limiter](100_000, nil)
	return &throttle{limiters: limiters}
}

func (t *throttle) allow(a attempt, now time.Time) bool {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return t.limiter(a, RetryAfter, guessesFromOneAddress).AllowN(now, 1) &&
		t.limiter(attempt{name: a.name}, RetryAfter/4, guessesFromAnywhere).AllowN(now, 1)
}

// forgive forgets the guesses before a right password.
func (t *throttle) forgive(a attempt) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.limiters.Remove(a)
	t.limiters.Remove(attempt{name: a.name})
}

func (t *throttle) limiter(key attempt, regain time.Duration, burst int) *rate.Limiter {
	limiter, ok := t.limiters.Get(key)
	if !ok {
		limiter = rate.NewLimiter(rate.Every(regain), burst)
		t.limiters.Add(key, limiter)
	}
	return limiter
}
