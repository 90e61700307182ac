package letterplace_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/letterplace"
)

func ExampleEmbed() {
	words, _ := free.NewRing(field.Q{}, "x", "y")
	f, _ := words.Parse("x*y*x - y^3")
	iota, _ := letterplace.Embed(words)
	fmt.Println(iota.Map(f))
	// Output: x(3)*y(2)*x(1) - y(3)*y(2)*y(1)
}

func ExampleRing_Shift() {
	p, _ := letterplace.New(field.Q{}, letterplace.Config{Vars: []string{"u"}, Shifts: 2})
	f, _ := p.Parse("u(1,0) - u(0,0)^2")
	shifted, _ := p.Shift(f, 0, 3)
	fmt.Println(shifted)
	// Output: u(1,3) - u(0,3)^2
}

// ι′(f·g) = ι′(f)·σ^d(ι′(g)) for f of degree d, and ι′ keeps the order of words.
func TestTheEmbeddingTurnsProductsIntoShifts(t *testing.T) {
	for _, order := range []free.Order{free.DegLex, free.DegRightLex} {
		r := must.Get(free.New(field.Q{}, free.Config{Vars: []string{"x", "y", "z"}, Order: order}))
		e, f, g := must.Get(letterplace.Embed(r)), must.Get(r.Parse("(x + 2y - z)^2")), must.Get(r.Parse("xzy - 3zyx + y^3"))
		p, product := e.Ring(), must.Get(r.Mul(f, g))
		require.NoError(t, p.Validate(e.Map(product)))
		require.True(t, p.Equal(e.Map(product), must.Get(p.Mul(e.Map(f), must.Get(p.Shift(e.Map(g), 2))))))
		back, inV := e.Inverse(e.Map(product))
		require.True(t, inV && r.Equal(back, product))
		require.False(t, e.InV(must.Get(p.Mul(e.Map(f), e.Map(g)))))
	}
}

// Modulo x(2) and x(0)^3, the normal monomials are x(0)^i·x(1)^j with i, j < 3.
func TestStaircase(t *testing.T) {
	p := must.Get(letterplace.New(field.Q{}, letterplace.Config{Vars: []string{"x"}, Shifts: 1}))
	leads := list.Map(must.Get(p.ParseAll("x(2)", "x(0)^3")), func(f letterplace.Poly[field.Rat]) letterplace.Monomial { return f.Lead().Monomial })
	require.EqualValues(t, 9, must.Get(p.Staircase(t.Context(), leads)).Dimension.Int64())
	require.Equal(t, 2, must.Get(p.Staircase(t.Context(), leads[:1])).Krull)
	require.Nil(t, must.Get(p.Staircase(t.Context(), leads[1:])))
}

func TestIncreasingMapsActOnIndices(t *testing.T) {
	r := must.Get(letterplace.New(field.Q{}, letterplace.Config{Vars: []string{"x"}, Arities: []int{1}}))
	f := must.Get(r.Parse("x(1)*x(3) - x(2)^2"))
	g := must.Get(r.Increase(f, func(i int) int { return 2 * i }))
	require.True(t, r.Equal(must.Get(r.Parse("x(2)*x(6) - x(4)^2")), g))
	require.Equal(t, []int{2, 4, 6}, r.Support(g))
	_, err := r.Increase(f, func(i int) int { return 9 - i })
	require.Error(t, err)
}

func TestSymmetryMakesTheShiftsPeriodic(t *testing.T) {
	r := must.Get(letterplace.New(field.Q{}, letterplace.Config{Vars: []string{"x"}, Shifts: 2}))
	require.Equal(t, []string{"x(2,0) - x(0,0)", "x(0,3) - x(0,0)"}, list.Map(must.Get(r.Symmetry(2, 3)), r.Format))
}

// The independent sets of a path on n points are counted by Fibonacci's numbers, and under Inc(N) no two points are independent.
func TestWindows(t *testing.T) {
	for arities, want := range map[bool]int64{false: 21, true: 7} {
		c := letterplace.Config{Vars: []string{"x"}, Shifts: 1}
		if arities {
			c.Shifts, c.Arities = 0, []int{1}
		}
		r := must.Get(letterplace.New(field.Q{}, c))
		s := must.Get(r.Window(t.Context(), must.Get(r.ParseAll("x(0)^2", "x(0)*x(1)")), 0, 5))
		require.Equal(t, want, s.Dimension.Int64())
		_, err := r.Window(t.Context(), nil, 0, 5000)
		require.ErrorContains(t, err, "limit")
	}
}
