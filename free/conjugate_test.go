package free_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
)

func starRing[E any](k field.Field[E], conjugates ...[2]string) *free.Ring[E] {
	return must.Get(free.New(k, free.Config{Vars: []string{"u", "w"}, Involution: [][2]string{{"u", "w"}}, Conjugates: conjugates}))
}

// checkConjugate requires that q goes to an image, and that the adjoint reverses a product.
func checkConjugate[E any](t *testing.T, r *free.Ring[E], image string) {
	t.Helper()
	fs, err := r.ParseAll("(q*u)' - ("+image+")*w", "u*w/(q + 3) + q^2*u", "(q - 5)*w - q")
	require.NoError(t, err, image)
	require.True(t, fs[0].IsZero(), image)
	star := func(f free.Poly[E]) free.Poly[E] {
		g, ok := r.Adjoint(f)
		require.True(t, ok)
		return g
	}
	f, g := fs[1], fs[2]
	require.True(t, r.Equal(star(must.Get(r.Mul(f, g))), must.Get(r.Mul(star(g), star(f)))), image)
	require.True(t, r.Equal(star(star(f)), f), image)
}

func TestConjugatesInNumberFields(t *testing.T) {
	extension := func(coefs ...int64) field.Field[field.Algebraic[field.Rat]] {
		return must.Get(field.NewExtension(t.Context(), field.Q{}, "q", list.Map(coefs, field.Q{}.Int)))
	}
	checkConjugate(t, starRing(extension(1, 0, 1)), "-q")
	checkConjugate(t, starRing(extension(1, 1, 1, 1, 1)), "q^4")
	checkConjugate(t, starRing(extension(2, -1, 1)), "1 - q")
	checkConjugate(t, starRing(extension(-2, 0, 1)), "q")
	checkConjugate(t, starRing(extension(1, -3, 0, 1)), "q") // 2·cos(2π/9)
	checkConjugate(t, starRing(extension(-2, 0, 0, 1), [2]string{"q", "q"}), "q")
	checkConjugate(t, starRing(extension(-2, 0, 0, 0, 1), [2]string{"q", "-q"}), "-q")
	for _, coefs := range [][]int64{{-2, 0, 0, 1}, {2, 0, 0, 0, 1}, {-1, -1, 0, 1}, {-1, 0, -1, 0, 1}} {
		_, err := starRing(extension(coefs...)).Parse("u'")
		require.ErrorContains(t, err, "depends on which root")
	}
	_, err := starRing(extension(1, 0, 1), [2]string{"q", "1 - q"}).Conjugates()
	require.ErrorContains(t, err, "no root")
}

func TestConjugatesOfIndeterminates(t *testing.T) {
	var k field.Field[field.Function[field.Rat]] = must.Get(field.NewFunctions(field.Q{}, "q", "s"))
	checkConjugate(t, starRing(k), "q")
	checkConjugate(t, starRing(k, [2]string{"q", "1/q"}), "1/q")
	checkConjugate(t, starRing(k, [2]string{"s", "q"}), "s")
	for _, image := range []string{"2*q", "0", "u", "q'", "z"} {
		_, err := starRing(k, [2]string{"q", image}).Conjugates()
		require.Error(t, err, image)
	}
}
