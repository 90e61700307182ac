package engine_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/rings"
	"github.com/lpgb/lpgb/letterplace"
	"github.com/lpgb/lpgb/skew"
)

type residuePoly = letterplace.Poly[field.Residue]

func TestIotaIsAnInjectiveHomomorphism(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for round := range 200 {
		r := must.Get(free.New(field.Q{}, free.Config{Vars: []string{"x", "y", "z"}, Order: free.Order(round % 2)}))
		iota, linear := must.Get(skew.Embed(r)), must.Get(letterplace.Embed(r))
		s := iota.Ring
		draw := func() free.Poly[field.Rat] {
			return must.Get(r.Parse(randomRelations(random, r.Config().Vars, false, 5)[0]))
		}
		f, g := draw(), draw()
		require.Equal(t, s.Format(iota.Map(must.Get(r.Mul(f, g)))), s.Format(must.Get(s.Mul(iota.Map(f), iota.Map(g)))))
		// Pi sorts its terms afresh, so this also shows that the order on P restricts to that on words.
		require.Equal(t, linear.Ring.Format(linear.Map(f)), s.Base().Format(s.Pi(iota.Map(f))))
		back, ok := iota.Inverse(iota.Map(f))
		require.True(t, ok && r.Equal(f, back))
		for _, outside := range []string{"x(2)*s", "x(1)*s^2", "x(1)*y(1)*s^2", "x(1)^2*s^2"} {
			_, inR := iota.Inverse(must.Get(s.Parse(outside)))
			require.False(t, inR)
		}
	}
}

func TestIncompatibleEndomorphismsAreRefused(t *testing.T) {
	for shifts := range 2 {
		p := must.Get(letterplace.New(field.Q{}, letterplace.Config{Vars: []string{"x"}, Shifts: shifts}))
		for _, sigma := range []skew.Sigma{{}, {Shift: -1}, {Power: 1}, {Power: -2}, {Shift: 1, Power: 2}} {
			_, err := skew.New(p, sigma)
			require.Error(t, err)
		}
	}
}

// checkOrbit is Buchberger's criterion by brute force: among the given images of the basis,
// every S-polynomial must reduce to zero.
func checkOrbit(t *testing.T, r *letterplace.Ring[field.Residue], result *engine.Result[letterplace.Monomial, field.Residue], relations, orbit []residuePoly) {
	t.Helper()
	cofactor := func(of, by residuePoly) residuePoly { // lcm/lm(of)
		have, text := map[string]int64{}, "1"
		for _, x := range r.Factors(of.Lead().Monomial) {
			have[fmt.Sprint(x.Name, x.Indices)] = x.Exponent
		}
		for _, x := range r.Factors(by.Lead().Monomial) {
			text += fmt.Sprintf("*%s^%d", expr.Indexed(r.Config().Vars[x.Name], x.Indices), max(x.Exponent-have[fmt.Sprint(x.Name, x.Indices)], 0))
		}
		return must.Get(r.Parse(text))
	}
	for i, f := range orbit {
		for _, g := range orbit[:i] {
			relations = append(relations, r.Sub(must.Get(r.Mul(cofactor(f, g), f)), must.Get(r.Mul(cofactor(g, f), g))))
		}
	}
	for _, f := range relations {
		h := must.Get(result.Reduce(t.Context(), f))
		require.Equal(t, "0", r.Format(h))
	}
	must.Get(result.Verify(t.Context()))
}

func TestRandomDifferenceIdeals(t *testing.T) {
	random, k, checked := rand.New(rand.NewPCG(2, 2)), must.Get(field.NewPrime(32003)), 0
	for round := range 60 {
		r := must.Get(letterplace.New(k, letterplace.Config{Vars: []string{"x"}, Shifts: 2, Order: letterplace.Order(round % 4), ShiftOrder: letterplace.Order(round / 4 % 4)}))
		relations := must.Get(r.ParseAll(randomRelations(random, []string{"x(0,0)", "x(1,0)", "x(0,1)"}, false, 2)...))
		relations = append(relations, must.Get(rings.Symmetry(r, 2, 2))...)
		result := must.Get(engine.SigmaGBasis(t.Context(), r, relations, engine.Options{}))
		require.Equal(t, engine.Complete, result.Status())
		var orbit []residuePoly
		for _, f := range result.Basis() {
			for by := range 6 {
				orbit = append(orbit, must.Get(r.Shift(f, by%3, by/3)))
			}
		}
		checkOrbit(t, r, result, relations, orbit)
		checked += len(orbit)
	}
	require.Greater(t, checked, 1000)
}

func TestRandomEquivariantIdeals(t *testing.T) {
	random, k := rand.New(rand.NewPCG(3, 3)), must.Get(field.NewPrime(32003))
	for round := range 40 {
		r := must.Get(letterplace.New(k, letterplace.Config{Vars: []string{"x"}, Arities: []int{1}, Order: letterplace.Order(1 + round%3)}))
		relations := must.Get(r.ParseAll(randomRelations(random, []string{"x(1)", "x(2)", "x(3)"}, false, 2)...))
		result := must.Get(engine.EquivariantGBasis(t.Context(), r, relations, engine.Options{}))
		require.Equal(t, engine.Complete, result.Status())
		var orbit []residuePoly
		index, number := regexp.MustCompile(`\([\d,]+\)`), regexp.MustCompile(`\d+`)
		for _, f := range result.Basis() {
			for a := 1; a <= 5; a++ { // all maps that open at most two gaps
				for b := a; b <= 5; b++ {
					moved := index.ReplaceAllStringFunc(r.Format(f), func(indices string) string {
						return number.ReplaceAllStringFunc(indices, func(digits string) string {
							i := must.Get(strconv.Atoi(digits))
							return strconv.Itoa(i + min(i/a, 1) + min(i/b, 1))
						})
					})
					orbit = append(orbit, must.Get(r.Parse(moved)))
				}
			}
			orbit = append(orbit, f)
		}
		checkOrbit(t, r, result, relations, orbit)
	}
}

func TestIncreasingMapsOnlyWidenGaps(t *testing.T) {
	r := must.Get(letterplace.New(field.Q{}, letterplace.Config{Vars: []string{"x"}, Arities: []int{1}}))
	fs := must.Get(r.ParseAll("x(1)*x(3)", "x(2)*x(5)", "x(4)*x(5)"))
	result := must.Get(engine.EquivariantGBasis(t.Context(), r, fs[:1], engine.Options{}))
	require.Equal(t, []string{"0", "x(5)*x(4)"}, texts(r, list.Map(fs[1:], func(f letterplace.Poly[field.Rat]) letterplace.Poly[field.Rat] {
		return must.Get(result.Reduce(t.Context(), f))
	})))
}

// Lex swells without bound here unless reductions keep within their sugar.
func TestCyclicFiveHasSeventyRoots(t *testing.T) {
	r := must.Get(letterplace.New(must.Get(field.NewPrime(32003)), letterplace.Config{Vars: []string{"x"}, Shifts: 1}))
	given := []string{"x(5) - x(0)", "x(0)*x(1)*x(2)*x(3)*x(4) - 1"}
	for length := 1; length < 5; length++ {
		sum := "0"
		for i := range 5 {
			sum += " + 1"
			for j := range length {
				sum += fmt.Sprintf("*x(%d)", (i+j)%5)
			}
		}
		given = append(given, sum)
	}
	var leads []letterplace.Monomial
	for _, f := range must.Get(engine.SigmaGBasis(t.Context(), r, must.Get(r.ParseAll(given...)), engine.Options{})).Basis() {
		leads = append(leads, f.Lead().Monomial)
	}
	s := must.Get(rings.NormalVariables(t.Context(), r, leads))
	require.Equal(t, "4 0 70", fmt.Sprint(len(s.Variables), s.Krull, s.Dimension))
}

// The multiples s^i·g of an element lie in its left ideal, so a reduced left basis omits them.
func TestLeftIdealsOfS(t *testing.T) {
	s := must.Get(skew.New(must.Get(letterplace.New(field.Q{}, letterplace.Config{Vars: []string{"x"}, Shifts: 1})), skew.Sigma{Shift: 1}))
	fs := must.Get(s.ParseAll("(x(2) - x(1)*x(0))*s", "(x(2)^2 - x(1))*s^2", "(x(5) - x(4)*x(3))*s^4", "(x(2) - x(1)*x(0))*s^2"))
	result := must.Get(engine.SkewGBasis(t.Context(), s, fs[:2], engine.Options{Side: free.Left}))
	require.Equal(t, texts(s, fs[:2]), texts(s, result.Basis()))
	require.Equal(t, engine.Yes, must.Get(result.Member(t.Context(), fs[2])))
	require.Equal(t, engine.No, must.Get(result.Member(t.Context(), fs[3])))

	// Coprime leading monomials, but y·f - x·g is not zero: no product criterion.
	s = must.Get(skew.New(must.Get(letterplace.New(field.Q{}, letterplace.Config{Vars: []string{"x", "y"}})), skew.Sigma{Power: 2}))
	fs = must.Get(s.ParseAll("x*s + 1", "y*s + 1", "x - y"))
	result = must.Get(engine.SkewGBasis(t.Context(), s, fs[:2], engine.Options{Side: free.Left}))
	require.Equal(t, engine.Yes, must.Get(result.Member(t.Context(), fs[2])))
}

// The six variables are periodic, and x(0)^121 = x(0)^4 is what Singular's lex basis of the orbit begins with.
func TestLexDoesNotSwellTheExponents(t *testing.T) {
	r := must.Get(letterplace.New(field.Q{}, letterplace.Config{Vars: []string{"x"}, Shifts: 1}))
	result := must.Get(engine.SigmaGBasis(t.Context(), r, must.Get(r.ParseAll("x(6) - x(0)", "x(0)*x(2)*x(3) - x(1)^2")), engine.Options{}))
	require.Equal(t, 19, result.Len())
	require.Equal(t, "x(0)^121 - x(0)^4", result.Basis()[0].String())
}

// Both images of the last element with y(3)^2 as their leading monomial are reducible, and they differ.
func TestTwoImagesWithOneLeadingMonomial(t *testing.T) {
	r := must.Get(letterplace.New(field.Q{}, letterplace.Config{Vars: []string{"y"}, Arities: []int{1}}))
	fs := must.Get(r.ParseAll("y(3) - y(2)", "y(2)^2 + y(2) - 2*y(2)*y(1) - 2*y(1)"))
	result := must.Get(engine.EquivariantGBasis(t.Context(), r, fs, engine.Options{}))
	require.Equal(t, []string{"y(2)*y(1) + y(1)", "y(2)^2 + y(2)", "y(3) - y(2)"}, texts(r, result.Basis()))
}
