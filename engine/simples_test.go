package engine_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/must"
)

// Modulo 2 the cube roots of unity lie in GF(4), whose elements are no residues.
func TestTheBasicAlgebraNeedsATypeThatHoldsItsField(t *testing.T) {
	ctx, two, none := t.Context(), must.Get(field.NewPrime(2)), engine.Options{}
	ring := must.Get(free.NewRing(two, "x"))
	split := must.Get(engine.Basic(ctx, must.Get(engine.Ideal(ring, must.Get(ring.ParseAll("x^4 = 1")), none)), none))
	require.Equal(t, "a1^4", split.Basis.Basis()[0].String())
	_, err := engine.Basic(ctx, must.Get(engine.Ideal(ring, must.Get(ring.ParseAll("x^6 = 1")), none)), none)
	require.ErrorContains(t, err, "extension of degree 2")

	wider := must.Get(free.NewRing(must.Get(field.NewExtension(ctx, two, "u", []field.Residue{1, 1})), "x"))
	extended := must.Get(engine.Basic(ctx, must.Get(engine.Ideal(wider, must.Get(wider.ParseAll("x^6 = 1")), none)), none))
	require.Equal(t, [][]int{{2, 0, 0}, {0, 2, 0}, {0, 0, 2}}, must.Get(engine.Simples(ctx, extended.Basis, none)).Cartan)
}
