package par

import (
	"sync"
)

// InOrder makes n parts on the threads of p, which must not stop, each by appending to an empty buffer, and hands them to
// use one at a time and in order. The thread that finishes the next part due uses it, and the others go on.
func InOrder[T any](p *Pool, n int, fill func(buffer []T, i int) []T, use func([]T)) {
	type slot struct {
		buffer []T
		ready  bool
	}
	var (
		mu    sync.Mutex
		freed = sync.NewCond(&mu)
		ring  = make([]slot, 2*p.threads-1)
		due   int
	)
	p.For(n, 1, func(_, i int) {
		mu.Lock()
		defer mu.Unlock()
		for i >= due+len(ring) {
			freed.Wait()
		}
		s := &ring[i%len(ring)]
		mu.Unlock()
		s.buffer = fill(s.buffer[:0], i)
		mu.Lock()
		for s.ready = true; i == due && s.ready; i, s = i+1, &ring[(i+1)%len(ring)] {
			mu.Unlock()
			use(s.buffer)
			mu.Lock()
			s.ready, due = false, due+1
			freed.Broadcast()
		}
	})
}
