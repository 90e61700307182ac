package field_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
)

func extension[E any](t *testing.T, k field.Field[E], coefs ...int64) (*field.Extension[E], error) {
	t.Helper()
	return field.NewExtension(t.Context(), k, "z", list.Map(coefs, k.Int))
}

func extensionLaws[E any](t *testing.T, k *field.Extension[E]) {
	t.Helper()
	random := rand.New(rand.NewPCG(6, 6))
	laws(t, k, 200, func() field.Algebraic[E] {
		return k.Element(list.Map(make([]E, random.IntN(9)), func(E) E { return k.Constants().Int(random.Int64N(9) - 4) })...)
	})
}

func TestExtensions(t *testing.T) {
	gaussian := must.Get(extension(t, field.Q{}, 1, 0, 1))
	require.Equal(t, "-(1/2*z - 1/2)", field.Format(gaussian, gaussian.Inv(gaussian.Add(gaussian.Param(0), gaussian.Int(1)))))
	extensionLaws(t, gaussian)
	extensionLaws(t, must.Get(extension(t, field.Q{}, -1, -1, 0, 0, 0, 3)))
	extensionLaws(t, must.Get(extension(t, field.Q{}, 5, 2)))
	extensionLaws(t, must.Get(extension(t, must.Get(field.NewPrime(2)), 1, 1, 0, 0, 1)))
	extensionLaws(t, must.Get(extension(t, must.Get(field.NewPrime(1<<31-1)), 1, 0, 1)))
	require.Equal(t, "z^8 - z^7 + z^5 - z^4 + z^3 - z + 1", must.Get(field.NewExtension(t.Context(), field.Q{}, "z", must.Get(field.Cyclotomic(field.Q{}, 15)))).Minpoly())
}

// The polynomials of Swinnerton-Dyer are irreducible, though they split modulo every prime.
func TestIrreducibilityOverQ(t *testing.T) {
	for _, coefs := range [][]int64{{1, 0, -10, 0, 1}, {576, 0, -960, 0, 352, 0, -40, 0, 1}, {1, 0, 0, 0, 1}, {-2, 0, 0, 7}} {
		_, err := extension(t, field.Q{}, coefs...)
		require.NoError(t, err, coefs)
	}
	random := rand.New(rand.NewPCG(7, 7))
	for range 60 {
		draw := func() []int64 {
			return append(list.Map(make([]int, 1+random.IntN(4)), func(int) int64 { return random.Int64N(21) - 10 }), 1+random.Int64N(4))
		}
		f, g := draw(), draw()
		product := make([]int64, len(f)+len(g)-1)
		for i := range len(f) * len(g) {
			product[i/len(g)+i%len(g)] += f[i/len(g)] * g[i%len(g)]
		}
		_, err := extension(t, field.Q{}, product...)
		require.ErrorContains(t, err, "has the factor", product)
	}
}

// Gauss's formula counts the irreducible polynomials: 9 of degree 6 modulo 2, and 18 of degree 4 modulo 3.
func TestIrreducibilityOverPrimes(t *testing.T) {
	for _, c := range []struct{ p, degree, all, irreducible int64 }{{2, 6, 64, 9}, {3, 4, 81, 18}} {
		for n := range c.all {
			var coefs []int64
			for ; int64(len(coefs)) < c.degree; n /= c.p {
				coefs = append(coefs, n%c.p)
			}
			if _, err := extension(t, must.Get(field.NewPrime(uint64(c.p))), append(coefs, 1)...); err == nil {
				c.irreducible--
			}
		}
		require.Zero(t, c.irreducible, c.p)
	}
}
