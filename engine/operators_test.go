package engine_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/mono"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/skew/ore"
)

func operators(order ore.Order, derivations, automorphisms string, unknowns ...string) *ore.Ring[field.Rat] {
	named := func(names string) (ops []ore.Operator) {
		for _, name := range names {
			ops = append(ops, ore.Operator{Name: string(name)})
		}
		return ops
	}
	return must.Get(ore.New(field.Q{}, ore.Config{Unknowns: unknowns, Derivations: named(derivations), Automorphisms: named(automorphisms), Order: order}))
}

// Zhou and Winkler's examples 2.1 to 2.6: each order is a generalized term order for its orthants.
func TestGeneralizedTermOrders(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, order := range list.Map(mono.OperatorOrders(), func(name string) ore.Order { return ore.Order(name) }) {
		r := operators(order, "D", "AB", "u", "v")
		draw := func(unknown string) ore.Poly[field.Rat] {
			return must.Get(r.Parse(fmt.Sprintf("D^%d*A^%d*B^%d*%s", random.IntN(3), random.IntN(5)-2, random.IntN(5)-2, unknown)))
		}
		for range 400 {
			a, b, c := draw("u"), draw(string("uv"[random.IntN(2)])), draw("1")
			require.GreaterOrEqual(t, r.Compare(a.Lead().Monomial, must.Get(r.Parse("u")).Lead().Monomial), 0)
			if r.Compare(a.Lead().Monomial, b.Lead().Monomial) > 0 {
				a, b = b, a
			}
			covered := false
			for j := range orthants(r) {
				covered = covered || inOrthant(r, b.Lead().Monomial, j)
				if inOrthant(r, b.Lead().Monomial, j) && inOrthant(r, c.Lead().Monomial, j) {
					ca, cb := must.Get(r.Mul(c, a)).Lead().Monomial, must.Get(r.Mul(c, b)).Lead().Monomial
					require.Equal(t, r.Compare(a.Lead().Monomial, b.Lead().Monomial), r.Compare(ca, cb), order)
					require.True(t, r.Divides(b.Lead().Monomial, cb))
				}
			}
			require.True(t, covered)
		}
	}
}

func TestDivisionOfExample31(t *testing.T) {
	r := operators("total-top", "DE", "A", "h")
	fs := must.Get(r.ParseAll("(D*A^-2 + E*A^2)*h", "(D*A^-1 + A)*h"))
	h, remainder, err := divide(r, fs[0], fs[1:])
	require.NoError(t, err)
	require.Equal(t, []string{"E*A + A^-1", "-D*E*h - h"}, texts(r, append(h, remainder)))
}

func TestSPolynomialsOfExample33(t *testing.T) {
	r := operators("simplex-top", "DE", "AB", "h")
	fs := must.Get(r.ParseAll("(A^-2 - E)*h", "(D + B^4)*h"))
	// In the last orthant the paper overlooks that lt(g) = D lies in it. Its v and its S-polynomial,
	// with B^-1 for the misprint B^-2, are those below times A^-1*B^-1.
	for j, want := range [][]string{
		{"D*E*A^2*h", "(D + E*A^2*B^4)*h"}, {"D*A^-1*h", "(D*E*A + A^-1*B^4)*h"}, {"D*E*A^2*h", "A*B*(D*A^-1*B^-1 + E*A*B^3)*h"},
	} {
		got, want := must.Get(sPolynomials(r, j, fs[0], fs[1])), must.Get(r.ParseAll(want...))
		require.Len(t, got, 1)
		require.Zero(t, r.Compare(want[0].Lead().Monomial, got[0].V))
		require.Equal(t, r.Format(r.Monic(want[1])), r.Format(r.Monic(got[0].Poly)))
	}
}

// isBasis is theorem 3.2, with the paper's own division.
func isBasis(r *ore.Ring[field.Rat], basis []ore.Poly[field.Rat]) bool {
	for j := range orthants(r) {
		for i, f := range basis {
			for _, g := range basis[:i+1] {
				for _, s := range must.Get(sPolynomials(r, j, f, g)) {
					if _, remainder, err := divide(r, s.Poly, basis); err != nil || !remainder.IsZero() {
						return false
					}
				}
			}
		}
	}
	return true
}

func TestBasesOfExamples32To42(t *testing.T) {
	r := operators("simplex-top", "DE", "AB", "h")
	g := must.Get(r.ParseAll("(B^4 + 1)*h", "(A^2 - 1)*h", "(A^2*B^4 + 1)*h", "(A^-1*B^-1 + A*B^3)*h"))
	require.True(t, isBasis(r, g[:1]), "example 3.2")
	require.True(t, isBasis(r, must.Get(r.ParseAll("D*A^-1*h", "E*B^2*h"))), "example 3.4")
	require.True(t, isBasis(r, g[:3]), "example 3.5")
	require.False(t, isBasis(r, g[:2]), "example 4.1")
	require.True(t, isBasis(r, slices.Concat(g[:2], g[3:])), "example 4.2")
	require.True(t, isBasis(r, must.Get(engine.OperatorGBasis(t.Context(), r, g[:2], engine.Options{})).Basis()))
}

func TestDimensionOfExamples52And53(t *testing.T) {
	for _, order := range []ore.Order{"standard", "shifts-first"} {
		for a := 1; a < 4; a++ {
			for b := 1; b < 4; b++ {
				r := operators(order, "D", "A", "h")
				relations := must.Get(r.ParseAll(fmt.Sprintf("(D^%d*A^%d + D^%[1]d*A^-%[2]d + D^%d)*h", a, b, a+b)))
				d := must.Get(engine.Dimension(t.Context(), must.Get(engine.OperatorGBasis(t.Context(), r, relations, defaults)), defaults)).DimensionPolynomial
				require.Equal(t, fmt.Sprintf("[%d/1 %d/1]", (a+b)*(2-a-b), 2*(a+b)), fmt.Sprint(d.Coefficients))
			}
		}
	}
}

// directCount is the dimension of the terms of order at most t, modulo the multiples of the
// relations that are found within the larger order reach.
func directCount(r *ore.Ring[field.Rat], relations []ore.Poly[field.Rat], t, reach int) int {
	steps := must.Get(r.ParseAll("D", "A", "A^-1"))
	count := func(generators []ore.Poly[field.Rat]) (n int) {
		s := newSpan[ore.Monomial, field.Rat](r)
		s.close(generators, func(f ore.Poly[field.Rat]) (out []ore.Poly[field.Rat]) {
			for _, step := range steps {
				if g := must.Get(r.Mul(step, f)); g.Lead().Monomial.Ord() <= reach {
					out = append(out, g)
				}
			}
			return out
		})
		for _, f := range s.rows {
			if f.Lead().Monomial.Ord() <= t {
				n++
			}
		}
		return n
	}
	return count(must.Get(r.ParseAll("u", "v"))) - count(relations)
}

func TestRandomModules(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	for round := range 25 {
		given := randomRelations(random, []string{"D", "A", "A^-1"}, false, 3)
		for i, text := range given {
			given[i] = fmt.Sprintf("(%s)*u + %s*v", text, []string{"0", "1", "D", "A^-1"}[random.IntN(4)])
		}
		var want *ore.Dimension
		for _, order := range list.Map(mono.OperatorOrders(), func(name string) ore.Order { return ore.Order(name) }) {
			r := operators(order, "D", "A", "u", "v")
			relations := must.Get(r.ParseAll(given...))
			d := must.Get(engine.Dimension(t.Context(), must.Get(engine.OperatorGBasis(t.Context(), r, relations, defaults)), defaults)).DimensionPolynomial
			if order == "standard" {
				want = d
				for at := max(d.From-1, 0); at <= d.From+1 && round < 12; at++ {
					require.Equal(t, at >= d.From, valueAt(d.Coefficients, at).RatString() == fmt.Sprint(directCount(r, relations, at, d.From+8)), "%v at %d", given, at)
				}
			}
			require.Equal(t, fmt.Sprint(want), fmt.Sprint(d), given)
			result := must.Get(engine.OperatorGBasis(t.Context(), r, relations, engine.Options{}))
			require.True(t, isBasis(r, result.Basis()), "%s %v", order, given)
			must.Get(result.Verify(t.Context(), relations...))
		}
	}
}

func TestOperatorsActOnRationalFunctions(t *testing.T) {
	random, k := rand.New(rand.NewPCG(6, 6)), must.Get(field.NewFunctions(field.Q{}, "x", "y"))
	r := must.Get(ore.New(k, ore.Config{Unknowns: []string{"u"},
		Derivations: []ore.Operator{{Name: "D", Coordinate: "x"}, {Name: "E", Coordinate: "y"}}, Automorphisms: []ore.Operator{{Name: "A", Coordinate: "x"}}}))
	require.Equal(t, "(x^2 + 2*x + 1)*D^2*A + (4*x + 4)*D*A + 2*A", r.Format(must.Get(r.Parse("D^2*A*x^2"))))
	c := must.Get(r.Parse("x/(x + y)")).Lead().Coef
	require.Equal(t, "y/(x^2 + 2*x*y + y^2)", field.Format(k, r.Apply(must.Get(r.Parse("D")), c)))
	draw := func() ore.Poly[field.Function[field.Rat]] {
		return must.Get(r.Parse(randomRelations(random, []string{"D", "E", "A", "A^-1", "x", "y", "(1/x)"}, false, 2)[0]))
	}
	for range 30 {
		f, g, h := draw(), draw(), draw()
		fg := must.Get(r.Mul(f, g))
		require.True(t, r.Equal(must.Get(r.Mul(fg, h)), must.Get(r.Mul(f, must.Get(r.Mul(g, h))))))
		require.True(t, k.IsZero(k.Sub(r.Apply(fg, c), r.Apply(f, r.Apply(g, c)))))
	}
}

func valueAt(coefficients []*big.Rat, t int) *big.Rat {
	value := new(big.Rat)
	for _, c := range slices.Backward(coefficients) {
		value.Add(value.Mul(value, big.NewRat(int64(t), 1)), c)
	}
	return value
}
