package field_test

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/fields"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/univariate"
)

func extension[E any](t *testing.T, k field.Field[E], coefs ...int64) (field.Extension[E], error) {
	t.Helper()
	return field.NewExtension(t.Context(), k, "z", list.Map(coefs, k.Int))
}

func extensionLaws[E any](t *testing.T, k field.Extension[E]) {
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
	require.Equal(t, "z^8 - z^7 + z^5 - z^4 + z^3 - z + 1",
		fields.Minpoly(must.Get(field.NewExtension(t.Context(), field.Q{}, "z", must.Get(field.Cyclotomic(field.Q{}, 15))))))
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

// swinnertonDyer returns the minimal polynomial of the sum of the square roots of some primes.
func swinnertonDyer(primes ...int64) []field.Rat {
	k := field.Q{}
	r, x := univariate.Ring[field.Rat]{K: k}, []field.Rat{k.Int(0), k.Int(1)}
	f := x
	for _, p := range primes {
		// Horner's rule gives f(x + √p) = a + b·√p, whose norm is a² - p·b².
		var a, b []field.Rat
		square := []field.Rat{k.Int(p)}
		for _, c := range slices.Backward(f) {
			a, b = r.Add(r.Add(r.Mul(a, x), r.Mul(b, square)), []field.Rat{c}), r.Add(r.Mul(b, x), a)
		}
		f = r.Sub(r.Mul(a, a), r.Mul(square, r.Mul(b, b)))
	}
	return f
}

func TestHardMinimalPolynomials(t *testing.T) {
	k := field.Q{}
	r := univariate.Ring[field.Rat]{K: k}
	power := func(base, e int64) field.Rat { return k.BigInt(new(big.Int).Exp(big.NewInt(base), big.NewInt(e), nil)) }
	binomial := func(degree int, c field.Rat) []field.Rat {
		return slices.Concat([]field.Rat{c}, slices.Repeat([]field.Rat{k.Int(0)}, degree-1), []field.Rat{k.Int(1)})
	}
	for _, f := range [][]field.Rat{swinnertonDyer(2, 3, 5, 7, 11, 13), binomial(128, k.Int(-6)), binomial(4, power(10, 999))} {
		_, err := field.NewExtension(t.Context(), k, "z", f)
		require.NoError(t, err)
	}
	for want, f := range map[string][]field.Rat{
		"the factor z^16 - ":   r.Mul(swinnertonDyer(2, 3, 5, 7), swinnertonDyer(2, 3, 5, 11)),
		"the factor z^2 ":      binomial(4, k.Mul(k.Int(4), power(10, 996))), // Sophie Germain's identity
		"the factor z^60 + 3":  r.Mul(binomial(60, k.Int(3)), binomial(60, k.Int(3))),
		"has the factor":       binomial(120, k.Int(-1)),
		"the factor z + 1/3":   r.Mul(binomial(2, power(10, 900)), binomial(1, k.Inv(k.Int(3)))),
		"limit of 1000 digits": binomial(2, power(10, 1000)),
		"past the limit of 41": swinnertonDyer(2, 3, 5, 7, 11, 13, 17),
	} {
		_, err := field.NewExtension(t.Context(), k, "z", f)
		require.ErrorContains(t, err, want)
	}
}
