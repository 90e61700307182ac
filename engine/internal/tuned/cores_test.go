package tuned_test

import (
	"runtime/debug"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/bench"
	"github.com/lpgb/lpgb/engine/internal/run"
	"github.com/lpgb/lpgb/engine/internal/tuned"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

// Benchmark32Cores reports how much faster than one core 32 could complete the large cases, by par.Model.
// The serial and the locked part of the time are measured. It is behind the grains of the loops: a coarse one lowers the ratio.
func Benchmark32Cores(b *testing.B) {
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	for _, c := range must.Get(bench.Suite("records")) {
		b.Run(c.Name, func(b *testing.B) {
			if k := must.Get(c.Problem.Header()).Prime; k == (field.Prime{}) {
				model(b, c, field.Q{})
			} else {
				model(b, c, k)
			}
		})
	}
}

func model[E any](b *testing.B, c bench.Case, k field.Field[E]) {
	ring, relations, err := format.LoadFree(c.Problem, k)
	require.NoError(b, err)
	pool, model, release := par.NewModel(b.Context(), 32)
	defer release()
	for b.Loop() {
		state := must.Get(tuned.Complete(run.Control[free.Word, E]{
			Pool: pool, Bound: must.Get(c.Problem.Header()).Degree, Resolved: -1,
			Progress: func(int, int, int) {}, Reached: func(run.State[free.Word, E]) bool { return true },
		}, ring, relations, tuned.Options[E]{}))
		require.Len(b, state.Basis, c.Size)
	}
	b.ReportMetric(float64(b.Elapsed())/float64(b.Elapsed()-model.Saved()), "times-faster")
	b.ReportMetric(100*float64(b.Elapsed()-model.Shared())/float64(b.Elapsed()), "%serial")
	b.ReportMetric(100*float64(model.Locked())/float64(b.Elapsed()), "%locked")
}
