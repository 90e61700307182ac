package letterplace_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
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
		p, product := e.Ring, must.Get(r.Mul(f, g))
		require.NoError(t, p.Validate(e.Map(product)))
		require.True(t, p.Equal(e.Map(product), must.Get(p.Mul(e.Map(f), must.Get(p.Shift(e.Map(g), 2))))))
		back, inV := e.Inverse(e.Map(product))
		require.True(t, inV && r.Equal(back, product))
		_, inV = e.Inverse(must.Get(p.Mul(e.Map(f), e.Map(g))))
		require.False(t, inV)
	}
}
