package nichols

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

// The braiding of type A2 at q = 2 has the quantum Serre relations, and no others.
func TestAProofTakesOnlyTheBasis(t *testing.T) {
	t.Parallel()
	r := must.Get(free.NewRing[coef.Value](coef.Rationals{}, "x", "y"))
	parse := func(text string) []coef.Poly { return must.Get(r.ParseAll(strings.Split(text, ",")...)) }
	c, _ := New(par.Serial(), r, parse("4*x*x, y*x/2, x*y/2, 4*y*y"))
	accepts := func(basis string, complete bool) bool {
		return newProof(par.Serial(), r, c, state{}, coef.NewChance(1)).accepts(state{Basis: parse(basis), Degree: 6, Complete: complete}, nil)
	}
	const first, second = "x*y^2 - 5/2*y*x*y + y^2*x", "x^2*y - 5/2*x*y*x + y*x^2"
	require.True(t, accepts(first+","+second, false))
	require.False(t, accepts(first+","+second, true))
	require.False(t, accepts(first, false))
	require.False(t, accepts(first+","+second+", y^6", false))
	require.False(t, accepts(first+", x^2*y - 5/2*x*y*x + 2*y*x^2", false))
	require.False(t, accepts(first+", 2*("+second+")", false))
	require.False(t, accepts(first+","+second+" + "+first, false))
}
