package par_test

import (
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/internal/par"
)

// The clock is synctest's, so every duration is exact. The model has four cores.
func TestModel(t *testing.T) {
	work := func(seconds int) { time.Sleep(time.Duration(seconds) * time.Second) }
	for _, c := range []struct {
		name                  string
		pieces                int
		piece                 func(p *par.Pool, i int)
		takes, shared, locked float64
	}{
		{"one piece is serial", 1, func(*par.Pool, int) { work(8) }, 8, 0, 0},
		{"even pieces", 8, func(*par.Pool, int) { work(1) }, 2, 8, 0},
		{"a slow piece", 3, func(_ *par.Pool, i int) { work(1 + 3*i) }, 7, 12, 0},
		{"a lock", 8, func(p *par.Pool, _ int) { work(1); p.Alone(func() { work(1) }) }, 8, 16, 8},
		{"a loop in one piece", 1, func(p *par.Pool, _ int) { work(3); p.For(4, 1, func(_, _ int) { work(1) }) }, 4, 4, 0},
		{"nested loops count once", 2, func(p *par.Pool, _ int) { p.For(4, 1, func(_, _ int) { work(1) }) }, 2, 8, 0},
	} {
		t.Run(c.name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				pool, model, release := par.NewModel(t.Context(), 4)
				defer release()
				start := time.Now()
				pool.For(c.pieces, 1, func(_, i int) { c.piece(pool, i) })
				require.Equal(t, []float64{c.takes, c.shared, c.locked},
					[]float64{(time.Since(start) - model.Saved()).Seconds(), model.Shared().Seconds(), model.Locked().Seconds()})
			})
		})
	}
}
