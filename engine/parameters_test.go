package engine_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/must"
)

// A generic Sklyanin algebra has the Hilbert series of the polynomials in three variables.
func TestInterpolationOnSeveralThreads(t *testing.T) {
	r := must.Get(free.NewRing(must.Get(field.NewFunctions(field.Q{}, "a", "b")), "x", "y", "z"))
	relations := must.Get(r.ParseAll("a*y*z + b*z*y + x^2", "a*z*x + b*x*z + y^2", "a*x*y + b*y*x + z^2"))
	result := must.Get(engine.FreeGBasis(t.Context(), r, relations, engine.Options{Degree: engine.UpTo(6), Threads: 4}))
	require.Equal(t, engine.Probable, result.Certainty())
	require.Len(t, slices.Collect(must.Get(engine.Quotient(result)).Words(t.Context(), 6)), 7*8*9/6)
	require.Equal(t, []map[int]int{{0: 1}, {1: 3}, {2: 3}, {3: 1}, {}}, must.Get(engine.Betti(t.Context(), result, 4, engine.Options{})).Numbers)
}
