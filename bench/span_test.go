//go:build span

package bench_test

import (
	"runtime/debug"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/bench"
	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

// BenchmarkSerialShare reports the share of each record that only one thread can do, and the speed-up that Amdahl's law then allows.
// Noise only lengthens the longest task of a loop, so it takes the least share of all runs.
func BenchmarkSerialShare(b *testing.B) {
	const threads = 16
	defer debug.SetGCPercent(debug.SetGCPercent(-1)) // the collector has threads of its own, but would count towards some task
	for _, c := range must.Get(bench.Suite("records")) {
		b.Run(c.Name, func(b *testing.B) {
			share := 1.0
			for b.Loop() {
				debug.FreeOSMemory()
				work, span := par.Measure(func() {
					row := must.Get(bench.Run(b.Context(), c, bench.Options{Engine: engine.Options{Threads: threads, Dedicated: true}}))
					require.Empty(b, row.Fault)
				})
				share = min(share, span.Seconds()/work.Seconds())
			}
			b.ReportMetric(100*share, "%serial")
			b.ReportMetric(1/(share+(1-share)/threads), "speed-up")
		})
	}
}
