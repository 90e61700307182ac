// Package memory measures what the process holds and what the machine would let it hold, and asks for huge pages.
package memory

import (
	"runtime/metrics"
	"sync"
	"time"
)

// Held returns the bytes that the Go runtime holds and has not given back.
func Held() uint64 {
	s := []metrics.Sample{
		{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"},
		{Name: "/memory/classes/heap/free:bytes"}, {Name: "/gc/cycles/total:gc-cycles"},
	}
	metrics.Read(s)
	held := s[0].Value.Uint64() - s[1].Value.Uint64()
	if s[3].Value.Uint64() == 0 {
		held -= s[2].Value.Uint64() // before the first collection, what is free is the untouched part of the reserve
	}
	return held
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
