package par_test

import (
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/internal/par"
)

func TestAMeterHoldsUpAllThreadsAtItsLimit(t *testing.T) {
	const threads, steps = 4, 100_000
	ctx, meter := par.WithMeter(t.Context())
	outer, _ := par.New(ctx, threads)
	pool, _ := outer.Within(threads, steps)
	var done sync.WaitGroup
	done.Go(func() { pool.For(steps, 1, func(_, _ int) { pool.Charge(1) }) })
	for limit := int64(0); limit < steps/2; limit = 2*limit + 100 {
		meter.SetLimit(limit)
		<-meter.Exhausted()
		require.InDelta(t, limit+threads/2, meter.Spent(), threads/2)
	}
	meter.SetLimit(steps)
	done.Wait()
	outer.Absorb(pool)
	require.Equal(t, []int64{steps, steps}, []int64{meter.Spent(), outer.Spent()})
}

func TestABudgetEndsItsContextAndCountsForTheOuterMeter(t *testing.T) {
	outer, releaseOuter := par.WithBudget(t.Context(), 1000)
	ctx, release := par.WithBudget(outer, 100)
	pool, _ := par.New(ctx, 1)
	pool.For(1000, 1, func(_, _ int) { pool.Charge(1) })
	require.ErrorIs(t, pool.Err(), par.ErrBudget)
	require.NoError(t, outer.Err())
	require.Equal(t, []int64{101, 101}, []int64{release(), releaseOuter()})
}
