package poly_test

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
)

// laurent returns the ring of Laurent polynomials in t. A monomial is its exponent.
func laurent[E any](k field.Field[E]) *poly.Ring[int, E] {
	return poly.NewRing(k, poly.Rules[int, E]{
		Signature: "laurent", Contains: func(e int) bool { return e < 1000 }, Compare: cmp.Compare[int], Size: func(int) int { return 1 }, Names: []string{"t"},
		Variable: func(int, []int) (int, error) { return 1, nil },
		Word:     func(names []int) int { return len(names) }, Invert: func(e int) (int, bool) { return -e, true },
		Product: func(dst []poly.Term[int, E], a, b poly.Term[int, E]) ([]poly.Term[int, E], error) {
			return append(dst, poly.Term[int, E]{Monomial: a.Monomial + b.Monomial, Coef: k.Mul(a.Coef, b.Coef)}), nil
		},
		Append: func(dst []byte, e int) []byte {
			if e == 0 {
				return dst
			}
			return fmt.Appendf(dst, "t^%d", e)
		},
	})
}

// The value at t = 3 is a homomorphism, and printing and parsing undo each other.
func TestArithmeticCommutesWithEvaluation(t *testing.T) {
	q, random := field.Q{}, rand.New(rand.NewPCG(1, 1))
	r := laurent(q)
	at := func(f poly.Poly[int, field.Rat]) (sum field.Rat) {
		for term := range f.Terms() {
			sum = q.Add(sum, q.Mul(term.Coef, must.Get(r.Pow(r.Scale(q.Int(3), r.One()), term.Monomial)).Lead().Coef))
		}
		return sum
	}
	draw := func() poly.Poly[int, field.Rat] {
		return r.Poly(list.Map(list.UpTo(random.IntN(5)), func(int) poly.Term[int, field.Rat] {
			return poly.Term[int, field.Rat]{Monomial: random.IntN(7) - 3, Coef: q.Mul(q.Int(random.Int64N(7)-3), q.Inv(q.Int(2)))}
		})...)
	}
	for range 300 {
		f, g := draw(), draw()
		require.Equal(t, q.Sub(at(f), at(g)), at(r.Sub(f, g)))
		require.Equal(t, q.Mul(at(f), at(g)), at(must.Get(r.Mul(f, g))))
		require.Equal(t, q.Mul(at(f), at(f)), at(must.Get(r.Pow(f, 2))))
		require.True(t, must.Get(r.Commutator(f, g)).IsZero())
		require.True(t, r.Equal(r.Sub(f, g), must.Get(r.Parse(f.String()+" = "+r.Format(g)))))
		require.True(t, f.IsZero() || q.IsOne(r.Monic(f).Lead().Coef))
	}
}

// Modulo t^2 + t + 1, t + 2 is √3 times a twelfth root of unity.
func TestEvaluateReducesAsItGoes(t *testing.T) {
	r := laurent(field.Q{})
	f := must.Get(r.Evaluate(t.Context(), nil, "(t^2 + t + 2)^3001*(t + 2)^6", func(f poly.Poly[int, field.Rat]) (poly.Poly[int, field.Rat], error) {
		for f.Lead().Monomial >= 2 {
			lead := poly.Wrap(poly.Raw(f)[:1]).Move(func(e int) int { return e - 2 })
			f = r.Sub(f, must.Get(r.Mul(lead, must.Get(r.Parse("t^2 + t + 1")))))
		}
		return f, nil
	}))
	require.Equal(t, "-27", f.String())
}

func TestConvert(t *testing.T) {
	k := must.Get(field.NewPrime(7))
	r, s := laurent(field.Q{}), laurent(k)
	modulo := func(c field.Rat) (field.Residue, error) {
		num, den := k.Fraction(c)
		if den == 0 {
			return 0, errors.ErrUnsupported
		}
		return k.Mul(num, k.Inv(den)), nil
	}
	fs := must.Get(r.ParseAll("14*t^2 + t/2 - 1", "t/7"))
	require.Equal(t, "-3*t^1 - 1", must.Get(poly.Convert(fs[0], s, modulo)).String())
	_, err := poly.Convert(fs[1], s, modulo)
	require.ErrorIs(t, err, errors.ErrUnsupported)
	_, err = poly.Convert(fs[0], s, func(field.Rat) (field.Residue, error) { return 7, nil })
	require.ErrorContains(t, err, "not in the field")
}

func TestFaultsAreTyped(t *testing.T) {
	r := laurent(field.Q{})
	_, err := r.Parse("t + (")
	syntax, _ := errors.AsType[*poly.SyntaxError](err)
	require.Equal(t, 5, syntax.Offset)
	_, err = r.Parse("s")
	require.ErrorContains(t, err, "unknown name s")
	outside := r.Poly(poly.Term[int, field.Rat]{Monomial: 1000, Coef: field.Q{}.Int(1)})
	require.ErrorContains(t, r.Validate(r.Add(must.Get(r.Parse("t")), outside)), "not in the ring")
}
