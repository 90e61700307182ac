// Package memory measures what the process holds, and what the machine would let it hold.
package memory

import (
	"runtime/metrics"
	"sync"
	"time"
)

// Held returns the bytes that the Go runtime holds and has not given back.
func Held() uint64 {
	s := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(s)
	return s[0].Value.Uint64() - s[1].Value.Uint64()
}

// Watch samples Held until the function that it returns is called, which gives the peak.
func Watch() func() uint64 {
	stop, peak := make(chan struct{}), make(chan uint64)
	go func() {
		tick := time.NewTicker(5 * time.Millisecond)
		defer tick.Stop()
		for most := uint64(0); ; {
			select {
			case <-tick.C:
				most = max(most, Held())
			case <-stop:
				peak <- max(most, Held())
				return
			}
		}
	}()
	return sync.OnceValue(func() uint64 {
		close(stop)
		return <-peak
	})
}

// Dense returns a new slice that is going to be read and then written throughout. It writes it
// first. A read would map the kernel's shared zero page, and the write after that would interrupt
// every other thread to unmap it.
func Dense[T any](n int) []T {
	s := make([]T, n)
	clear(s)
	return s
}
