package ore_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/skew/ore"
)

func operators() *ore.Ring[field.Function[field.Rat]] {
	return must.Get(ore.New(must.Get(field.NewFunctions(field.Q{}, "x")), ore.Config{
		Unknowns: []string{"u"}, Derivations: []ore.Operator{{Name: "D", Coordinate: "x"}}, Automorphisms: []ore.Operator{{Name: "A", Coordinate: "x"}},
	}))
}

func ExampleNew() {
	k, _ := field.NewFunctions(field.Q{}, "x")
	ring, _ := ore.New(k, ore.Config{Unknowns: []string{"u"}, Derivations: []ore.Operator{{Name: "D", Coordinate: "x"}}})
	f, _ := ring.Parse("D^2*x^2*u")
	fmt.Println(f)
	// Output: x^2*D^2*u + 4*x*D*u + 2*u
}

func TestAProductActsAsTheComposition(t *testing.T) {
	r := operators()
	fs := must.Get(r.ParseAll("x*D^2 + A^-1/(x + 3)", "A*D*x^2 - 1", "1/(x^2 + 1)"))
	k, c := r.Field(), fs[2].Lead().Coef
	require.Equal(t, field.Format(k, r.Apply(fs[0], r.Apply(fs[1], c))), field.Format(k, r.Apply(must.Get(r.Mul(fs[0], fs[1])), c)))
}

// The terms D^k·A^l with k + |l| ≤ t number (t + 1)².
func TestTheDimensionOfTheFreeModule(t *testing.T) {
	require.Equal(t, "[1/1 2/1 1/1]", fmt.Sprint(must.Get(operators().Dimension(t.Context(), nil)).Coefficients))
}
