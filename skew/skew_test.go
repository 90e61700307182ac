package skew_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/letterplace"
	"github.com/lpgb/lpgb/skew"
)

func ExampleEmbed() {
	words, _ := free.NewRing(field.Q{}, "x", "y")
	f, _ := words.Parse("x*y - y*x")
	iota, _ := skew.Embed(words)
	fmt.Println(iota.Map(f))
	// Output: y(2)*x(1)*s^2 - x(2)*y(1)*s^2
}

func TestIotaIsAHomomorphism(t *testing.T) {
	r := must.Get(free.NewRing(field.Q{}, "x", "s"))
	e, f, g := must.Get(skew.Embed(r)), must.Get(r.Parse("(x + 2s - 1)^2")), must.Get(r.Parse("xsx - 3s + 5"))
	image := must.Get(e.Ring.Mul(e.Map(f), e.Map(g)))
	back, inR := e.Inverse(image)
	require.True(t, inR && r.Equal(back, must.Get(r.Mul(f, g))))
}

func TestSMovesPastByApplyingSigma(t *testing.T) {
	for _, c := range []struct {
		sigma      skew.Sigma
		text, want string
	}{{skew.Sigma{Shift: 3}, "s^2*x(1)", "x(7)*s^2"}, {skew.Sigma{Power: 2}, "s^3*x", "x^8*s^3"}} {
		base := must.Get(letterplace.New(field.Q{}, letterplace.Config{Vars: []string{"x"}, Shifts: min(c.sigma.Shift, 1)}))
		require.Equal(t, c.want, must.Get(must.Get(skew.New(base, c.sigma)).Parse(c.text)).String())
	}
}
