package rings_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/rings"
	"github.com/lpgb/lpgb/letterplace"
)

func TestHomogenize(t *testing.T) {
	r := must.Get(free.New(field.Q{}, free.Config{Vars: []string{"h^-1", "h"}, Weights: []int{2, 2}}))
	s, fs, err := rings.Homogenize(r, must.Get(r.ParseAll("h^2 - h")))
	require.NoError(t, err)
	require.Equal(t, "[h_inv*h - h_^4 h*h_inv - h_^4 h^2 - h*h_^2 h_inv*h_ - h_*h_inv h*h_ - h_*h]", fmt.Sprint(fs))
	require.True(t, rings.Homogeneous(s, fs...))
}

// Modulo x(2) and x(0)^3, the normal monomials are x(0)^i·x(1)^j with i, j < 3.
func TestStaircase(t *testing.T) {
	p := must.Get(letterplace.New(field.Q{}, letterplace.Config{Vars: []string{"x"}, Shifts: 1}))
	leads := list.Map(must.Get(p.ParseAll("x(2)", "x(0)^3")), func(f letterplace.Poly[field.Rat]) letterplace.Monomial { return f.Lead().Monomial })
	require.EqualValues(t, 9, must.Get(rings.NormalVariables(t.Context(), p, leads)).Dimension.Int64())
	require.Equal(t, 2, must.Get(rings.NormalVariables(t.Context(), p, leads[:1])).Krull)
	require.Nil(t, must.Get(rings.NormalVariables(t.Context(), p, leads[1:])))
}

func TestSymmetryMakesTheShiftsPeriodic(t *testing.T) {
	r := must.Get(letterplace.New(field.Q{}, letterplace.Config{Vars: []string{"x"}, Shifts: 2}))
	require.Equal(t, []string{"x(2,0) - x(0,0)", "x(0,3) - x(0,0)"}, list.Map(must.Get(rings.Symmetry(r, 2, 3)), r.Format))
}

// The independent sets of a path on n points are counted by Fibonacci's numbers, and under Inc(N) no two points are independent.
func TestWindows(t *testing.T) {
	for arities, want := range map[bool]int64{false: 21, true: 7} {
		c := letterplace.Config{Vars: []string{"x"}, Shifts: 1}
		if arities {
			c.Shifts, c.Arities = 0, []int{1}
		}
		r := must.Get(letterplace.New(field.Q{}, c))
		s := must.Get(rings.Window(t.Context(), r, must.Get(r.ParseAll("x(0)^2", "x(0)*x(1)")), 0, 5))
		require.Equal(t, want, s.Dimension.Int64())
		_, err := rings.Window(t.Context(), r, nil, 0, 5000)
		require.ErrorContains(t, err, "limit")
	}
}
