package solve

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/stats"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

func serial(ctx context.Context) *par.Pool {
	pool, _ := par.New(ctx, 1)
	return pool
}

// working is a method that settles the question after so much work.
func working(work int64) func(*turn) {
	return func(t *turn) {
		for t.meter.Spent() < work && !t.pool.Stopped() {
			t.pool.Charge(1000)
		}
		t.report(func() Verdict { return Settled })
	}
}

func scheduled(ctx context.Context, threads int, plan ...entry) []stats.Method {
	for i := range plan {
		plan[i].applies = true
	}
	s := &scheduler{ctx: ctx, threads: threads}
	s.run(plan, serial)
	return s.account()
}

func TestEachMethodGetsItsShare(t *testing.T) {
	account := scheduled(t.Context(), 1,
		entry{work: working(second), share: 1, essential: true},
		entry{work: working(unlimited), share: 4},
		entry{work: working(unlimited), share: 0.125},
		entry{work: working(unlimited), share: 1, after: 2 * second},
		entry{work: working(unlimited), share: 0.125, advance: second},
	)
	for i, want := range []float64{1, 4, 0.125, 0, 1.125} {
		require.InDelta(t, want, float64(account[i].Work)/second, want/4, i)
		require.Equal(t, i == 0, account[i].Settled)
	}
}

func TestTheWorkDoesNotDependOnTheMachine(t *testing.T) {
	work := func() []int64 {
		account := scheduled(t.Context(), 2, entry{work: working(unlimited), share: 1, essential: true}, entry{work: working(second / 9), share: 0.5})
		return list.Map(account, func(m stats.Method) int64 { return m.Work })
	}
	require.Equal(t, work(), work())
}

func TestOnceTheCompletionHasEndedEachMethodGetsItsLastTurn(t *testing.T) {
	for _, threads := range []int{1, 2} {
		account := scheduled(t.Context(), threads,
			entry{work: func(*turn) {}, share: 1, essential: true},
			entry{work: working(unlimited), share: 1, last: second, beside: true},
			entry{work: working(unlimited), share: 1, after: unlimited, last: second / 2},
			entry{work: working(unlimited), share: 1},
		)
		for i, want := range []float64{0, second, second / 2, 0} {
			require.InDelta(t, want, account[i].Work, 1000, i)
			require.False(t, account[i].Settled)
		}
	}
}

func TestAMethodWaitsForWhatAnotherReports(t *testing.T) {
	degree, seen := 0, 0
	account := scheduled(t.Context(), 1, entry{share: 1, essential: true, work: func(t *turn) {
		for t.report(func() Verdict { degree++; return Open }) {
			t.pool.Charge(10 * millisecond)
		}
	}}, entry{share: 1, work: func(t *turn) {
		if t.await(func() bool { seen = degree; return degree >= 5 }) {
			t.report(func() Verdict { return Settled })
		}
	}})
	require.True(t, account[1].Settled)
	require.Equal(t, 5, seen)
}

func TestTheEndOfTheContextStopsMethodsThatWait(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	account := scheduled(ctx, 2,
		entry{work: working(unlimited), share: 1, essential: true},
		entry{work: working(unlimited), share: 1, beside: true},
		entry{work: func(t *turn) { t.await(func() bool { return false }) }, share: 1},
		entry{work: func(*turn) { cancel() }, share: 1, after: second / 8},
	)
	require.Less(t, account[0].Work, int64(second))
}

func TestAFaultInAMethodReachesTheCaller(t *testing.T) {
	require.PanicsWithValue(t, "fault", func() {
		scheduled(t.Context(), 1, entry{work: working(unlimited), share: 1, essential: true}, entry{work: func(*turn) { panic("fault") }, share: 1})
	})
}
