package memory

import (
	"context"
	"errors"
	"math"
	"runtime/debug"
	"sync/atomic"
	"time"
)

// ErrLimit is the cause with which a Limit ends its context.
var ErrLimit = errors.New("the memory limit was reached")

// A Limit is the most that the process may hold. It can change while a computation runs.
type Limit struct {
	bytes  atomic.Uint64
	cancel context.CancelCauseFunc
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

// Afford reports whether the process may take so many more bytes at once. If not, it ends the context of the limit.
// A large array can be touched faster than the limit is polled, so it must be asked for.
func Afford(ctx context.Context, bytes uint64) bool {
	const small = 4 << 20
	l, limited := ctx.Value(limitKey{}).(*Limit)
	if !limited || bytes < small || Held()+bytes < l.bytes.Load() {
		return true
	}
	debug.FreeOSMemory()
	if Held()+bytes < l.bytes.Load() {
		return true
	}
	l.cancel(ErrLimit)
	return false
}

// WithLimit returns a context that ends soon after the process comes to hold more than the limit, which begins as none.
func WithLimit(parent context.Context) (context.Context, *Limit, context.CancelFunc) {
	limit := new(Limit)
	limit.Set(math.MaxUint64)
	ctx, cancel := context.WithCancelCause(context.WithValue(parent, limitKey{}, limit))
	limit.cancel = cancel
	go func() {
		tick := time.NewTicker(10 * time.Millisecond)
		defer tick.Stop()
		for ; ctx.Err() == nil; <-tick.C {
			bytes := limit.bytes.Load()
			if bytes == math.MaxUint64 || Held() < bytes {
				continue
			}
			// With less than a tenth to spare, the run would only collect garbage from here on.
			debug.FreeOSMemory()
			if Held() > bytes-bytes/10 {
				cancel(ErrLimit)
			}
		}
	}()
	return ctx, limit, func() { cancel(nil) }
}
