// Package par runs loops on a bounded number of threads. Loops may nest: an
// inner one takes the threads that the outer ones leave idle.
package par

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"sync/atomic"

	"github.com/lpgb/lpgb/internal/memory"
)

// A Pool shares threads between loops, and tells them when to give up.
type Pool struct {
	ctx     context.Context
	threads int
	spins   bool
	idle    atomic.Int32
	stopped atomic.Bool
	failure error
	budget  int64
	meter   *Meter   // that of the context, or nil
	_       [64]byte // keeps the counter out of the line that every loop reads
	spent   atomic.Int64
}

// New returns a pool that stops when ctx does, and a function that releases it.
// Zero threads means all cores.
func New(ctx context.Context, threads int) (*Pool, func() bool) {
	if threads <= 0 {
		threads = runtime.GOMAXPROCS(0)
	}
	p := &Pool{ctx: ctx, threads: threads, budget: math.MaxInt64, meter: meterOf(ctx)}
	p.idle.Store(int32(threads - 1))
	p.stopped.Store(ctx.Err() != nil)
	return p, context.AfterFunc(ctx, func() { p.stopped.Store(true) })
}

// Racing returns a pool for use instead of p, and a function that stops it. That must be called in the end.
func (p *Pool) Racing() (*Pool, func()) {
	ctx, cancel := context.WithCancel(p.ctx)
	inner, _ := New(ctx, p.threads) // cancel releases it
	inner.spins = p.spins
	return inner, func() { inner.stopped.Store(true); cancel() }
}

// Context returns that which stops p.
func (p *Pool) Context() context.Context { return p.ctx }

// Limit returns the memory limit in bytes, which may be math.MaxUint64.
func (p *Pool) Limit() uint64 { return memory.LimitOf(p.ctx) }

// Cache is [memory.Cache] for the limit of p.
func (p *Pool) Cache(drop func()) (release func()) { return memory.Cache(p.ctx, drop) }

// Spin lets the idle threads of p stay awake for a moment. It is for a process that has the cores to itself.
// It must be called before the first loop.
func (p *Pool) Spin(on bool) { p.spins = on }

// Within returns a pool of this many threads, for use instead of p. It stops with p, or once it
// has been charged more than the budget.
func (p *Pool) Within(threads int, budget int64) (*Pool, func() bool) {
	inner, release := New(p.ctx, threads)
	inner.budget, inner.spins = budget, p.spins
	return inner, release
}

// Allow raises the budget of a pool that has not stopped to so much more than it has spent. It must not be called inside a loop.
func (p *Pool) Allow(work int64) { p.budget = p.Spent() + work }

// Unstoppable returns a pool for use instead of p, whose loops always finish.
func (p *Pool) Unstoppable() *Pool {
	inner := Endless(p.threads)
	inner.spins = p.spins
	return inner
}

// Serial returns a pool of one thread that never stops.
func Serial() *Pool { return Endless(1) }

// Endless returns a pool that never stops. Zero threads means all cores.
func Endless(threads int) *Pool {
	p, _ := New(context.Background(), threads) // that context leaves nothing to release
	return p
}

// Fail stops p for a reason. It must not be called inside a loop.
func (p *Pool) Fail(err error) {
	p.failure = err
	p.stopped.Store(true)
}

// Afford reports whether so many more bytes fit the memory limit, and else stops p. It must not be called inside a loop.
func (p *Pool) Afford(bytes int) bool {
	if !p.Stopped() && !memory.Afford(p.ctx, uint64(bytes)) {
		p.Fail(memory.ErrLimit)
	}
	return !p.Stopped()
}

// Expect is Afford for memory that is held as a [Pool.Cache]. It gives no reason, and so may be called inside a loop.
func (p *Pool) Expect(bytes int) bool {
	if !p.Stopped() && !memory.Afford(p.ctx, uint64(bytes)) {
		p.stopped.Store(true)
	}
	return !p.Stopped()
}

// Err says why p has stopped, unless that was for its budget.
func (p *Pool) Err() error { return cmp.Or(p.failure, context.Cause(p.ctx)) }

// Charge counts work, in the unit of a [Meter]. Callers add up a few thousand units at a time.
// It may wait for as long as the meter of the context holds the work up.
func (p *Pool) Charge(work int) {
	goOn := p.meter.charge(int64(work), p.ctx.Done())
	if p.spent.Add(int64(work)) > p.budget || !goOn {
		p.stopped.Store(true)
	}
}

// Absorb counts the work of a pool that was used instead of p. Their meter has counted it already.
func (p *Pool) Absorb(inner *Pool) {
	if p.spent.Add(inner.Spent()) > p.budget {
		p.stopped.Store(true)
	}
}

// Spent returns the sum of all charges.
func (p *Pool) Spent() int64 { return p.spent.Load() }

// Threads returns the most threads that run at once.
func (p *Pool) Threads() int { return p.threads }

// Stopped is cheap enough for inner loops. Once it is true it stays so, and the
// results of loops are incomplete.
func (p *Pool) Stopped() bool { return p.stopped.Load() }

// For calls body for each i in [0, n), handing out grain indices at a time in
// ascending order. Calls that run at the same time have different workers,
// all below Threads.
func (p *Pool) For(n, grain int, body func(worker, i int)) {
	switch {
	case n > grain && p.threads > 1:
		p.share(n, grain, body)
	default:
		for i := 0; i < n && !p.Stopped(); i++ {
			body(0, i)
		}
	}
}

// Ranges is For with one call for each range of size indices.
func (p *Pool) Ranges(n, size int, body func(from, to int)) {
	p.For((n+size-1)/size, 1, func(_, i int) { body(i*size, min((i+1)*size, n)) })
}

// hasIdle reports whether a thread is idle, and is not lent to other work.
func (p *Pool) hasIdle() bool { return p.idle.Load() > p.meter.threadsLent() }

// Meanwhile calls work. Until that returns, one thread that is idle calls spare for each i in [0, n).
func (p *Pool) Meanwhile(work func(), n int, spare func(i int)) {
	if n == 0 || !p.hasIdle() {
		work()
		return
	}
	var done atomic.Bool
	p.For(2, 1, func(_, task int) {
		if task == 0 {
			work()
			done.Store(true)
		}
		for i := 0; i < n && !done.Load(); i++ {
			spare(i)
		}
	})
}
