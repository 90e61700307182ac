package par

import (
	"runtime"
	"sync/atomic"
	"time"
)

// patience is how long a thread with nothing to do stays awake. To wake a core takes as long as many
// a loop, and most gaps between loops are shorter than this. BenchmarkShortLoops shows the gain.
const patience = time.Millisecond

// The crew is the goroutines that wait awake for a job, whichever pool it comes from.
var crew = struct {
	waiting atomic.Int32
	jobs    chan func()
}{jobs: make(chan func(), 256)}

// offer has job called on another goroutine, and reports whether there was room to ask.
func offer(job func()) bool {
	select {
	case crew.jobs <- job:
	default:
		return false
	}
	if int(crew.waiting.Load()) < len(crew.jobs) {
		go help()
	}
	return true
}

// help takes jobs until none has come for a while.
func help() {
	Deepen()
	for {
		select {
		case job := <-crew.jobs:
			job()
		default:
			if !linger(func() bool { return false }) {
				return
			}
		}
	}
}

// linger stays awake until done, or a job is on offer, or patience ends. It reports whether
// there is a job, which the caller must then see to: whoever offered it may have counted on that.
func linger(done func() bool) bool {
	if procs := runtime.GOMAXPROCS(0); int(crew.waiting.Add(1)) <= procs && procs > 1 {
		// The turns are counted too, since under testing/synctest the clock stands still.
		for start, turn := time.Now(), 0; len(crew.jobs) == 0 && !done() && time.Since(start) < patience && turn < 1<<16; turn++ {
			if turn%1024 == 0 {
				runtime.Gosched() // for a goroutine that this one has just woken, or the collector
			}
		}
	}
	crew.waiting.Add(-1)
	return len(crew.jobs) > 0
}

// Deepen gives the calling goroutine a stack that few calls outgrow. Each move of a stack looks
// up all its frames in the tables of the program, which is slow while those are not in memory.
func Deepen() { deepen(nil) }

//go:noinline
func deepen(never func([48 << 10]byte)) {
	if never != nil {
		never([48 << 10]byte{})
	}
}
