package memory

import (
	"context"
	"errors"
	"math"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"
)

// ErrLimit is the cause with which a Limit ends its context.
var ErrLimit = errors.New("the memory limit was reached")

// A Limit is the most that the process may hold. It can change while a computation runs.
type Limit struct {
	bytes  atomic.Uint64
	cancel context.CancelCauseFunc

	mu     sync.Mutex
	caches map[*func()]bool
}

// Cache says that the caller holds memory that it can do without. Until release is called, the limit
// of the context does not end it: near the limit drop is called instead, perhaps often and from any thread.
func Cache(ctx context.Context, drop func()) (release func()) {
	l, limited := ctx.Value(limitKey{}).(*Limit)
	if !limited {
		return func() {}
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.caches[&drop] = true
	return func() {
		l.mu.Lock()
		defer l.mu.Unlock()
		delete(l.caches, &drop)
	}
}

// Exceeds reports whether the process holds more than so many bytes, even without its garbage.
func Exceeds(bytes uint64) bool {
	if Held() <= bytes {
		return false
	}
	debug.FreeOSMemory()
	return Held() > bytes
}

// check drops the caches, or else ends the context, if so many more bytes do not fit. It reports whether they do.
func (l *Limit) check(more uint64) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	limit := l.bytes.Load()
	// With less than a tenth to spare, the run would only collect garbage from here on. A cache goes well before that.
	alarm, most := limit, limit-limit/10
	if len(l.caches) > 0 {
		alarm, most = limit-limit/8, limit-limit/4
	}
	if limit == math.MaxUint64 || Held()+more < alarm {
		return true
	}
	debug.FreeOSMemory()
	if Held()+more <= most {
		return true
	}
	for drop := range l.caches {
		(*drop)()
	}
	if len(l.caches) == 0 {
		l.cancel(ErrLimit)
	}
	return false
}

// Set sets the limit.
func (l *Limit) Set(bytes uint64) { l.bytes.Store(bytes) }

type limitKey struct{}

// LimitOf returns the limit of a context in bytes, or math.MaxUint64.
func LimitOf(ctx context.Context) uint64 {
	if l, ok := ctx.Value(limitKey{}).(*Limit); ok {
		return l.bytes.Load()
	}
	return math.MaxUint64
}

// Afford reports whether the process may take so many more bytes at once. If not, the limit is reached.
// A large array can be touched faster than the limit is polled, so it must be asked for.
func Afford(ctx context.Context, bytes uint64) bool {
	const small = 4 << 20
	l, limited := ctx.Value(limitKey{}).(*Limit)
	return !limited || bytes < small || l.check(bytes)
}

// WithLimit returns a context that ends soon after the process comes to hold more than the limit, which begins as none.
func WithLimit(parent context.Context) (context.Context, *Limit, context.CancelFunc) {
	limit := &Limit{caches: map[*func()]bool{}}
	limit.Set(math.MaxUint64)
	ctx, cancel := context.WithCancelCause(context.WithValue(parent, limitKey{}, limit))
	limit.cancel = cancel
	go func() {
		tick := time.NewTicker(10 * time.Millisecond)
		defer tick.Stop()
		for ; ctx.Err() == nil; <-tick.C {
			limit.check(0)
		}
	}()
	return ctx, limit, func() { cancel(nil) }
}
