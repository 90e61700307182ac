package par

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
)

// A Meter adds up the work of all pools that are made from one context, and holds them up once that passes its limit.
// So any code that charges its work can be paused and resumed, however deep in its loops it is.
//
// The unit of work is about one product of residues with its load and its store, a few nanoseconds.
// It is counted and not timed, so it is the same on every machine.
type Meter struct {
	outer        *Meter // that of the context which this one was made from, or nil
	spent, limit atomic.Int64
	lent         atomic.Int32
	// cancel, if not nil, ends the context at the limit, and then nothing waits.
	cancel context.CancelCauseFunc

	mu        sync.Mutex
	raised    chan struct{} // closed when the limit changes
	exhausted chan struct{}
}

type meterKey struct{}

func meterOf(ctx context.Context) *Meter {
	m, _ := ctx.Value(meterKey{}).(*Meter)
	return m
}

// WithMeter returns a context whose work waits at the limit of the meter, which begins as 0.
func WithMeter(ctx context.Context) (context.Context, *Meter) {
	m := &Meter{outer: meterOf(ctx), raised: make(chan struct{}), exhausted: make(chan struct{}, 1)}
	return context.WithValue(ctx, meterKey{}, m), m
}

// ErrBudget is the cause with which WithBudget ends a context.
var ErrBudget = errors.New("the limit on the work was reached")

// WithBudget returns a context that ends after so much work. The function that it returns releases it, and says how much was done.
func WithBudget(ctx context.Context, work int64) (context.Context, func() (spent int64)) {
	ctx, m := WithMeter(ctx)
	ctx, m.cancel = context.WithCancelCause(ctx)
	m.limit.Store(work)
	return ctx, func() int64 { m.cancel(nil); return m.Spent() }
}

// Spent returns the work so far.
func (m *Meter) Spent() int64 { return m.spent.Load() }

// SetLimit lets the work go on until so much has been done in all.
func (m *Meter) SetLimit(work int64) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.limit.Store(work)
	select {
	case <-m.exhausted:
	default:
	}
	close(m.raised)
	m.raised = make(chan struct{})
}

// Exhausted receives once a thread waits at the present limit. The others do so at their next charge.
func (m *Meter) Exhausted() <-chan struct{} { return m.exhausted }

// Lend takes so many threads away from the loops of the meter's pools. A negative number gives them back.
func (m *Meter) Lend(threads int) { m.lent.Add(int32(threads)) }

// threadsLent takes a nil meter too.
func (m *Meter) threadsLent() (threads int32) {
	for ; m != nil; m = m.outer {
		threads += m.lent.Load()
	}
	return threads
}

// charge returns false if the work has passed a budget, or done was closed while it waited. The meter may be nil.
func (m *Meter) charge(work int64, done <-chan struct{}) bool {
	goOn := true
	for ; m != nil; m = m.outer {
		switch {
		case m.spent.Add(work) <= m.limit.Load():
		case m.cancel == nil:
			goOn = m.wait(done) && goOn
		default:
			m.cancel(ErrBudget)
			goOn = false
		}
	}
	return goOn
}

func (m *Meter) wait(done <-chan struct{}) (goOn bool) {
	for raised := m.signalIfExhausted(); raised != nil; raised = m.signalIfExhausted() {
		select {
		case <-raised:
		case <-done:
			return false
		}
	}
	return true
}

// signalIfExhausted returns what to wait on, or nil if the work is within the limit.
func (m *Meter) signalIfExhausted() <-chan struct{} {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.spent.Load() <= m.limit.Load() {
		return nil
	}
	select {
	case m.exhausted <- struct{}{}:
	default:
	}
	return m.raised
}
