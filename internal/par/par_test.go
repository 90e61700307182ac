package par_test

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/internal/par"
)

// Under the race detector this also shows that no two threads share a worker.
func TestNestedLoopsVisitEachIndexOnce(t *testing.T) {
	pool, release := par.New(t.Context(), 4)
	defer release()
	sums := make([]int, 4)
	pool.For(50, 3, func(worker, _ int) {
		inner := make([]int, 4)
		pool.For(101, 2, func(worker, j int) { inner[worker] += j })
		sums[worker] += inner[0] + inner[1] + inner[2] + inner[3]
	})
	require.Equal(t, 50*5050, sums[0]+sums[1]+sums[2]+sums[3])

	s := rand.New(rand.NewPCG(1, 1)).Perm(50_000)
	want := slices.Sorted(slices.Values(s))
	par.Sort(pool, s, cmp.Compare)
	require.Equal(t, want, s)
}

func TestSpareWorkRunsOnlyBesideTheWork(t *testing.T) {
	pool, release := par.New(t.Context(), 2)
	defer release()
	// The work cannot end before the third spare call, and the spare calls not before the work.
	third, calls := make(chan struct{}), 0
	pool.Meanwhile(func() { <-third }, math.MaxInt, func(i int) {
		calls++
		if i == 2 {
			close(third)
		}
	})
	require.GreaterOrEqual(t, calls, 3)

	worked := false
	par.Serial().Meanwhile(func() { worked = true }, 5, func(int) { t.Error("no thread is idle") })
	require.True(t, worked)
}

// Both threads are in the outer loop, so an inner loop can get a second worker only in place of the one that waits.
func TestAThreadAtALockLendsItsPlace(t *testing.T) {
	pool := par.Endless(2)
	var mu sync.Mutex
	var arrived sync.WaitGroup
	arrived.Add(2)
	helped := false
	pool.For(2, 1, func(_, _ int) {
		arrived.Done()
		arrived.Wait()
		pool.Locked(&mu, func() {
			for deadline := time.Now().Add(10 * time.Second); !helped && time.Now().Before(deadline); {
				pool.For(2, 1, func(worker, _ int) {
					if time.Sleep(time.Millisecond); worker == 1 {
						helped = true
					}
				})
			}
			assert.True(t, helped)
		})
	})
}

func TestHelpersEndWhenTheClockStandsStill(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var sum atomic.Int64
		pool := par.Endless(0)
		pool.Spin(true)
		pool.For(100, 1, func(_, i int) { sum.Add(int64(i)) })
		require.EqualValues(t, 4950, sum.Load())
	})
}

func TestPartsAreUsedInOrder(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(8))
	var got, want []int
	part := func(buffer []int, i int) []int { return append(buffer, slices.Repeat([]int{i}, i%5)...) }
	for i := range 3000 {
		want = part(want, i)
	}
	par.InOrder(par.Endless(8), 3000, part, func(part []int) { got = append(got, part...) })
	require.Equal(t, want, got)
}

// Each loop has 100 µs of work, and as much that is serial follows it. Two threads can take 150 µs at best.
func BenchmarkShortLoops(b *testing.B) {
	pool, release := par.New(b.Context(), 2)
	defer release()
	pool.Spin(true)
	busy := func(d time.Duration) {
		for end := time.Now().Add(d); time.Now().Before(end); {
			continue
		}
	}
	for b.Loop() {
		pool.For(10, 1, func(_, _ int) { busy(10 * time.Microsecond) })
		busy(100 * time.Microsecond)
	}
}

func TestInnerPoolsStopByThemselves(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	p, release := par.New(ctx, 2)
	defer release()
	limited, releaseLimited := p.Within(1, 10)
	defer releaseLimited()
	limited.Charge(10)
	require.False(t, limited.Stopped())
	limited.Charge(1)
	racing, finish := p.Racing()
	finish()
	require.Equal(t, []bool{true, true, false}, []bool{limited.Stopped(), racing.Stopped(), p.Stopped()})
	cancel()
	require.ErrorIs(t, p.Err(), context.Canceled)
	require.Equal(t, []int{1, 2, 0}, par.Move(p.Unstoppable(), par.Concat(p.Unstoppable(), [][]int{{1}, nil, {2}}), 3, 0))
}

func TestAThreadThatIsLentTakesNoPartInLoops(t *testing.T) {
	ctx, meter := par.WithMeter(t.Context())
	p, _ := par.New(ctx, 2)
	meter.Lend(1)
	p.For(10_000, 1, func(worker, _ int) { assert.Zero(t, worker) })
	p.Meanwhile(func() {}, 3, func(int) { t.Error("no thread is idle") })
}
