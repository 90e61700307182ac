//go:build !span

package par

import (
	"sync"
	"sync/atomic"
)

// share is For on this thread and those that are idle.
func (p *Pool) share(n, grain int, body func(worker, i int)) {
	var (
		next, workers atomic.Int64
		inside        sync.RWMutex // read by each helper. One that comes late finds nothing left, so nobody waits for it.
		run           func(worker int)
	)
	join := func() {
		inside.RLock()
		defer inside.RUnlock()
		if w := int(workers.Add(1)); w < p.threads {
			run(w)
		}
		p.idle.Add(1)
	}
	run = func(worker int) {
		for !p.Stopped() {
			end := int(next.Add(int64(grain)))
			if end < n && int(workers.Load()) < p.threads-1 && p.hasIdle() && (p.idle.Add(-1) < 0 || !p.start(join)) {
				p.idle.Add(1)
			}
			for i := end - grain; i < min(end, n); i++ {
				body(worker, i)
			}
			if end >= n {
				return
			}
		}
	}
	run(0)
	done := inside.TryLock()
	if !done {
		// While this thread only waits, loops inside the helpers may use its place. Their
		// jobs get a goroutine of their own, since this one may hold a lock that they want.
		p.idle.Add(1)
		if p.spins && linger(func() bool { done = inside.TryLock(); return done }) {
			go help()
		}
		if !done {
			inside.Lock()
		}
		p.idle.Add(-1)
	}
	inside.Unlock()
}

// Locked calls body under a lock. While this thread waits for it, the loops of the thread that holds it may use its place.
func (p *Pool) Locked(mu *sync.Mutex, body func()) {
	if !mu.TryLock() {
		p.idle.Add(1)
		mu.Lock()
		p.idle.Add(-1)
	}
	defer mu.Unlock()
	body()
}

// start has job called on another goroutine, and reports whether it could.
func (p *Pool) start(job func()) bool {
	if p.spins {
		return offer(job)
	}
	go job()
	return true
}
