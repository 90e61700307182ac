//go:build span

package par

import (
	"sync"
	"time"

	"golang.org/x/sys/unix"
)

// Under the tag span, loops run on one thread and measure what more threads could gain. The work of a computation is its processor
// time, and its span is the part of that which no number of threads could shorten (Blumofe and Leiserson). The span of a loop
// is that of its longest task, plus all that its tasks do under the busiest lock. Only one computation may run at a time.
var (
	offSpan time.Duration // the work so far that is not on the span
	// locked has the span of what the tasks of the innermost loop have done under each lock. It is nil outside any loop.
	locked map[*sync.Mutex]time.Duration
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
	outer, start := locked, spanClock()
	locked = map[*sync.Mutex]time.Duration{}
	var longest, busiest time.Duration
	for from, last := 0, start; from < n && !p.Stopped(); from += grain {
		for i := from; i < min(from+grain, n); i++ {
			body(0, i)
		}
		now := spanClock()
		longest, last = max(longest, now-last), now
	}
	for _, held := range locked {
		busiest = max(busiest, held)
	}
	offSpan += spanClock() - start - longest - busiest
	locked = outer
}

// Locked calls body under a lock.
func (p *Pool) Locked(mu *sync.Mutex, body func()) {
	mu.Lock()
	defer mu.Unlock()
	start := spanClock()
	body()
	if locked != nil {
		held := spanClock() - start
		locked[mu], offSpan = locked[mu]+held, offSpan+held // until the end of the loop
	}
}
