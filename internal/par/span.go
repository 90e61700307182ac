//go:build span

package par

import (
	"sync"
	"time"

	"golang.org/x/sys/unix"
)

// Under the tag span, loops run on one thread and measure what more threads could gain. The work of a computation is its processor
// time, and its span is the part of that which no number of threads could shorten (Blumofe and Leiserson). The span of a loop
// is that of its longest task, or the time for which its tasks hold one Mutex. So only one computation may run at a time.
var (
	offSpan time.Duration  // the work so far that is not on the span
	longest *time.Duration // the span of the innermost loop so far
)

// Measure returns the work and the span of a computation.
func Measure(compute func()) (work, span time.Duration) {
	start, off := processorTime(), offSpan
	compute()
	work = processorTime() - start
	return work, work - (offSpan - off)
}

func processorTime() time.Duration {
	var now unix.Timespec
	_ = unix.ClockGettime(unix.CLOCK_PROCESS_CPUTIME_ID, &now) // every process has this clock
	return time.Duration(now.Nano())
}

// spanClock stands still during work that is not on the span.
func spanClock() time.Duration { return processorTime() - offSpan }

func (p *Pool) share(n, grain int, body func(worker, i int)) {
	outer, start := longest, spanClock()
	longest = new(time.Duration)
	last := start
	for from := 0; from < n && !p.Stopped(); from += grain {
		for i := from; i < min(from+grain, n); i++ {
			body(0, i)
		}
		now := spanClock()
		*longest, last = max(*longest, now-last), now
	}
	offSpan += last - start - *longest
	longest = outer
}

// A Mutex counts how long the tasks of a loop hold it.
type Mutex struct {
	mu          sync.Mutex
	loop        *time.Duration
	since, held time.Duration
}

// Lock locks m.
func (m *Mutex) Lock() {
	m.mu.Lock()
	if m.since = spanClock(); m.loop != longest {
		m.loop, m.held = longest, 0
	}
}

// Unlock unlocks m.
func (m *Mutex) Unlock() {
	if m.held += spanClock() - m.since; longest != nil {
		*longest = max(*longest, m.held)
	}
	m.mu.Unlock()
}
