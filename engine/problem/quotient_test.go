package problem

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/internal/must"
)

// An answer that falls back on an earlier basis must not say that the run stopped at that one.
func TestAnAnswerFromAnEarlierBasisSaysSo(t *testing.T) {
	p, degrees := sample.Reader(Read)(t, "vars: x, y\ndegree: 8\nrelations:\nx*y*x - y*x*y"), []string{}
	answer := must.Get(p.askQuotient(t.Context(), engine.Options{}, Answer{Keys: format.Keys{format.Text("dimension", "unknown")}}, func(_ context.Context, a *algebra, answer *Answer) error {
		if degrees = append(degrees, a.result.Degree().String()); len(degrees) == 1 {
			return engine.ErrMemory
		}
		answer.unknown(a.hint)
		return nil
	}))
	require.Equal(t, []string{"8", "7"}, degrees)
	require.Contains(t, answer.Notes[0], "this is from that of degree 7")
}
