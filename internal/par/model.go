package par

import (
	"context"
	"time"
)

// A Model works out what a machine with more cores would take. Its pool runs on one thread and times
// every piece of every loop. A loop then counts as its work shared out evenly, or as its slowest piece,
// or as all that its pieces do alone, whichever is longest. Memory and the collector are not modelled.
type Model struct {
	saved time.Duration // by the loops that have ended, in the piece that is running
	alone time.Duration // by the pieces of the loop that is running

	sharing        bool // a loop of several pieces is running
	shared, locked time.Duration
}

// NewModel returns a pool for one goroutine, and its model.
func NewModel(ctx context.Context, cores int) (*Pool, *Model, func() bool) {
	p, release := New(ctx, cores)
	p.model = new(Model)
	return p, p.model, release
}

// Saved returns how much less time the cores would have taken so far.
func (m *Model) Saved() time.Duration { return m.saved }

// Shared returns the time spent inside loops of several pieces. The rest is serial.
func (m *Model) Shared() time.Duration { return m.shared }

// Locked returns the time spent inside Alone.
func (m *Model) Locked() time.Duration { return m.locked }

func (m *Model) loop(p *Pool, n, grain int, body func(worker, i int)) {
	outer := *m
	var work, slowest time.Duration
	m.alone, m.sharing = 0, m.sharing || n > grain && p.threads > 1
	for from := 0; from < n && !p.Stopped(); from += grain {
		start := time.Now()
		m.saved = 0
		for i := from; i < min(from+grain, n); i++ {
			body(0, i)
		}
		took := time.Since(start)
		work, slowest = work+took, max(slowest, took-m.saved)
	}
	if m.sharing && !outer.sharing {
		m.shared += work
	}
	m.saved = outer.saved + work - max(work/time.Duration(p.threads), slowest, m.alone)
	m.alone, m.sharing = outer.alone, outer.sharing
}

// Alone runs what the caller holds a lock for that all pieces of its loop want, so that a model counts it.
func (p *Pool) Alone(body func()) {
	if p.model == nil {
		body()
		return
	}
	start, saved := time.Now(), p.model.saved
	body()
	took := time.Since(start)
	p.model.alone += took - (p.model.saved - saved)
	p.model.locked += took
}
