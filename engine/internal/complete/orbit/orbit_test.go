package orbit

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/reference"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/fields"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/mono"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/polys"
	"github.com/lpgb/lpgb/internal/rings"
	"github.com/lpgb/lpgb/letterplace"
	"github.com/lpgb/lpgb/skew"
)

var rounds = flag.Int("rounds", 120, "how many random ideals each test takes")

var testFields = []coef.Field{
	sample.Field(32003), coef.Rationals{}, sample.Field(2), sample.Field(1<<61 - 1),
	coef.FieldOf[field.Function[field.Rat]](must.Get(field.NewFunctions[field.Rat](field.Q{}, "q"))),
}

// A trial is one ideal, with the plain loop as its oracle.
type trial[M, S any] struct {
	action    Action
	oracle    reference.Algorithm[M, S]
	to        func(M) mono.Monomial
	back      func(mono.Monomial) M
	relations []string
	bound     int
	graded    bool // so that a truncated basis is unique
	noLevels  bool
}

func same(m mono.Monomial) mono.Monomial { return m }

func (c trial[M, S]) complete(t *testing.T, known, relations []poly.Poly[M, coef.Value], resolved int, chance *coef.Chance) (s run.State[M], ok bool) {
	pool, release := sample.Pool(t, 3).Within(3, 30_000_000)
	defer release()
	r, ctl := NewRing(c.action), run.Quiet[free.Word](pool, c.bound, chance)
	in := func(f poly.Poly[M, coef.Value]) coef.Poly {
		return polys.Map(f, func(m M) free.Word { return r.Word(c.to(m)) })
	}
	out := func(f coef.Poly) poly.Poly[M, coef.Value] {
		return polys.Map(f, func(w free.Word) M { return c.back(r.Monomial(w)) })
	}
	ctl.Known, ctl.Resolved = list.Map(known, in), resolved
	k, _ := coef.Watch(c.oracle.Ring.Field())
	got, err := Complete(ctl, r, k, list.Map(relations, in), Options{NoLevels: c.noLevels})
	require.True(t, err == nil || pool.Stopped(), err)
	return run.State[M]{Basis: list.Map(got.Basis, out), Waiting: list.Map(got.Waiting, out), Complete: got.Complete}, err == nil
}

// check reports whether the ideal was small enough to compare.
func (c trial[M, S]) check(t *testing.T, round int) bool {
	t.Helper()
	oracle, chance := c.oracle, coef.NewChance(1)
	if round%7 == 0 {
		chance = nil
	}
	r, k := oracle.Ring, oracle.Ring.Field()
	relations := slices.DeleteFunc(must.Get(r.ParseAll(c.relations...)), poly.Poly[M, coef.Value].IsZero)
	about := fmt.Sprint("round ", round, ", bound ", c.bound, ": ", strings.Join(c.relations, ", "))
	pool, release := sample.Pool(t, 1).Within(1, 100_000)
	defer release()
	want, err := oracle.Complete(run.Quiet[M](pool, c.bound, nil), k, relations)
	if err != nil {
		return false
	}
	got, ok := c.complete(t, nil, relations, -1, chance)
	if !ok {
		t.Log("slow in", about)
		return false
	}
	if c.graded || got.Complete && want.Complete {
		require.Equal(t, list.Map(want.Basis, r.Format), list.Map(got.Basis, r.Format), about)
	}
	bound := c.bound
	if got.Complete {
		bound = run.Unbounded
	}
	pool, release = sample.Pool(t, 1).Within(1, 1_000_000)
	defer release()
	_, err = c.oracle.Verify(pool, got.Basis, bound)
	remainders, _ := c.oracle.NormalForms(pool, got.Basis, relations)
	leaves := slices.ContainsFunc(got.Basis, func(f poly.Poly[M, coef.Value]) bool {
		_, degree := polys.Span(f, oracle.Action.Degree)
		return degree > oracle.Action.Degree(f.Lead().Monomial)
	})
	// Reductions that can leave the bound have no one result.
	if pool.Stopped() || leaves && !got.Complete {
		return false
	}
	require.NoError(t, err, about)
	for i, h := range remainders {
		require.True(t, h.IsZero() || slices.ContainsFunc(got.Waiting, func(f poly.Poly[M, coef.Value]) bool { return r.Equal(f, relations[i]) }), about)
	}
	if c.graded && c.bound < run.Unbounded {
		c.bound--
		half, _ := c.complete(t, nil, relations, -1, chance)
		c.bound++
		resumed, _ := c.complete(t, half.Basis, half.Waiting, c.bound-1, chance)
		require.Equal(t, list.Map(want.Basis, r.Format), list.Map(resumed.Basis, r.Format), about)
	}
	return true
}

// draw returns a few relations. Each term has a factor from first, if there is one, and some from factors.
func draw(random *rand.Rand, k coef.Field, first, factors []string) []string {
	coefficients := append([]string{"1", "-1", "2", "-3", "1234567"}, fields.Params(k)...)
	return list.Map(make([]int, 1+random.IntN(2)), func(int) string {
		return strings.Join(list.Map(make([]int, 2+random.IntN(2)), func(int) string {
			term := coefficients[random.IntN(len(coefficients))]
			for range random.IntN(3) {
				term += "*" + factors[random.IntN(len(factors))]
			}
			if first != nil {
				term += "*" + first[random.IntN(len(first))]
			}
			return term
		}), " + ")
	})
}

func config(random *rand.Rand) letterplace.Config {
	return letterplace.Config{
		Vars: []string{"x", "y"}, Order: letterplace.Order(1 + random.IntN(3)), Global: random.IntN(2) == 0, Blocks: [][]int{nil, nil, {1, 1}}[random.IntN(3)],
	}
}

func TestDifferenceIdealsAgreeWithThePlainLoop(t *testing.T) {
	random, compared := rand.New(rand.NewPCG(1, 1)), 0
	for round := range *rounds {
		c, k := config(random), testFields[round%len(testFields)]
		c.Shifts, c.ShiftOrder = 1+random.IntN(2), letterplace.Order(1+random.IntN(3))
		r := must.Get(letterplace.New(k, c))
		low, high := []string{"x(0)", "y(0)", "x(1)", "y(1)"}, []string{"x(2)", "y(2)"}
		if c.Shifts == 2 {
			low, high = []string{"x(0,0)", "y(0,0)"}, []string{"x(1,0)", "x(0,1)", "y(0,1)"}
		}
		x := trial[mono.Monomial, uint64]{action: Shifts(rings.Layout(r)), to: same, back: same, bound: 3 + random.IntN(2), relations: draw(random, k, nil, slices.Concat(low, high))}
		x.oracle = reference.SigmaGBasis(r)
		switch random.IntN(3) {
		case 0:
			x.graded, x.relations = true, draw(random, k, high, slices.Concat(low, high))
		case 1:
			periods := must.Get(rings.Symmetry(r, [][]int{{3}, {2, 2}}[c.Shifts-1]...))
			x.relations, x.bound = append(x.relations, list.Map(periods, r.Format)...), run.Unbounded
			x.noLevels = rings.Confined(rings.Layout(r), list.Map(periods, func(f letterplace.Poly[coef.Value]) mono.Monomial { return f.Lead().Monomial }))
			require.True(t, x.noLevels)
		}
		if x.check(t, round) {
			compared++
		}
	}
	require.Greater(t, 2*compared, *rounds)
}

func TestEquivariantIdealsAgreeWithThePlainLoop(t *testing.T) {
	random, compared := rand.New(rand.NewPCG(2, 2)), 0
	for round := range *rounds {
		c, k := config(random), testFields[round%len(testFields)]
		c.Global, c.Arities = false, []int{1, random.IntN(3)}
		r := must.Get(letterplace.New(k, c))
		factors := append([][]string{{"y"}, {"y(1)", "y(2)"}, {"y(1,2)", "y(2,1)", "y(1,3)"}}[c.Arities[1]], "x(1)", "x(2)", "x(3)")
		x := trial[mono.Monomial, reference.Increase]{action: Increasing(rings.Layout(r)), to: same, back: same, bound: []int{4, 5, run.Unbounded}[random.IntN(3)], relations: draw(random, k, nil, factors)}
		x.oracle = reference.EquivariantGBasis(r)
		if x.check(t, round) {
			compared++
		}
	}
	require.Greater(t, 2*compared, *rounds)
}

func withS(m skew.Monomial) mono.Monomial { return WithS(m.P, m.S) }

func withoutS(m mono.Monomial) skew.Monomial {
	p, n := WithoutS(m)
	return skew.Monomial{P: p, S: n}
}

func TestSkewIdealsAgreeWithThePlainLoop(t *testing.T) {
	random, compared := rand.New(rand.NewPCG(3, 3)), 0
	for round := range *rounds {
		c, k, left := config(random), testFields[round%len(testFields)], random.IntN(2) == 0
		sigma, factors := []skew.Sigma{{Shift: 1}, {Shift: 2}, {Power: 2}}[random.IntN(3)], []string{"x", "y"}
		if c.Shifts = min(sigma.Shift, 1); c.Shifts > 0 {
			factors = []string{"x(0)", "x(1)", "y(1)", "x(2)"}
		}
		r := must.Get(skew.New(must.Get(letterplace.New(k, c)), sigma))
		x := trial[skew.Monomial, int]{action: Skew(rings.Layout(r.Base()), sigma, left), to: withS, back: withoutS, bound: 3 + random.IntN(2), graded: !left || random.IntN(2) == 0}
		x.oracle = reference.SkewGBasis(r, left)
		if x.relations = draw(random, k, []string{"1", "s", "s^2"}, factors); x.graded {
			x.relations = list.Map(draw(random, k, nil, factors), func(f string) string { return fmt.Sprintf("(%s)*s^%d", f, random.IntN(3)) })
		}
		if x.check(t, round) {
			compared++
		}
	}
	require.Greater(t, 2*compared, *rounds)
}

// inWords completes the images of some relations up to degree 6, and maps the basis back.
func inWords[M any](t *testing.T, x trial[M, int], in func(coef.Poly) poly.Poly[M, coef.Value], out func(poly.Poly[M, coef.Value]) (coef.Poly, bool),
	relations []coef.Poly) []coef.Poly {
	x.bound = 6
	s, ok := x.complete(t, nil, list.Map(relations, in), -1, coef.NewChance(1))
	require.True(t, ok)
	return list.Map(s.Basis, func(f poly.Poly[M, coef.Value]) coef.Poly {
		g, ok := out(f)
		require.True(t, ok)
		return g
	})
}

// Both embeddings must give the same words, and plain division checks those. Singular has counted the elements of the first ideal.
func TestBothEmbeddingsGiveTheBasisInTheFreeAlgebra(t *testing.T) {
	for round, ideal := range sample.Ideals[:3] {
		r, relations := sample.Ring(testFields[round%2], "xyz", ideal.Relations...)
		inP, inS := must.Get(letterplace.Embed(r)), must.Get(skew.Embed(r))
		inV := trial[mono.Monomial, int]{action: ShiftsInV(rings.Layout(inP.Ring)), to: same, back: same}
		inR := trial[skew.Monomial, int]{action: SkewInR(rings.Layout(inS.Ring.Base())), to: withS, back: withoutS}
		inV.oracle.Ring, inR.oracle.Ring = inP.Ring.Ring, inS.Ring.Ring
		basis := inWords(t, inV, inP.Map, inP.Inverse, relations)
		require.Equal(t, list.Map(basis, r.Format), list.Map(inWords(t, inR, inS.Map, inS.Inverse, relations), r.Format))
		pool := sample.Pool(t, 1)
		_, remainders, err := reference.VerifyWords(pool, r, basis, 6, relations)
		require.NoError(t, err)
		require.Empty(t, slices.DeleteFunc(remainders, coef.Poly.IsZero))
		divided := sample.Round(pool, r, relations, 7, reference.NewTracer(pool, r, relations, nil)).Basis
		require.ElementsMatch(t, list.Map(divided, r.Format), list.Map(basis, r.Format))
		if round == 0 {
			require.Len(t, basis, 24)
			_, _, err = reference.VerifyWords(pool, r, basis[:23], 6, nil)
			require.ErrorContains(t, err, "does not reduce to zero")
		}
	}
}

// The points of period n of a quadratic map number 2^n - 1 here, and the matrices are large enough for the lanes and the images.
func TestPeriodicPointsInEveryField(t *testing.T) {
	for i, k := range testFields {
		if i == 2 {
			continue // the map is not quadratic modulo 2
		}
		n, constant := 7, "7"
		if len(fields.Params(k)) > 0 {
			n, constant = 5, "q"
		}
		if testing.Short() {
			n -= 2
		}
		r := must.Get(letterplace.New(k, letterplace.Config{Vars: []string{"x"}, Shifts: 1, Order: letterplace.DegRevLex, Global: true}))
		x := trial[mono.Monomial, uint64]{action: Shifts(rings.Layout(r)), to: same, back: same, bound: run.Unbounded, noLevels: true}
		x.oracle = reference.SigmaGBasis(r)
		relations := append(must.Get(rings.Symmetry(r, n)), must.Get(r.Parse("x(1)^2 + 2*x(2)*x(0) - 3*x(1)*x(0) + x(2) - "+constant)))
		got, ok := x.complete(t, nil, relations, -1, coef.NewChance(1))
		require.True(t, ok)
		s := must.Get(rings.NormalVariables(t.Context(), r, list.Map(got.Basis, func(f letterplace.Poly[coef.Value]) mono.Monomial { return f.Lead().Monomial })))
		require.EqualValues(t, 1<<n-1, s.Dimension.Int64())
		if i < 2 {
			must.Get(x.oracle.Verify(sample.Pool(t, 2), got.Basis, run.Unbounded))
		}
	}
}

func TestPackedMonomialsKeepTheirOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for range 300 {
		c := config(random)
		c.Shifts = 1
		l := rings.Layout(must.Get(letterplace.New(field.Q{}, c)))
		a, most := Shifts(l), int64(1)<<random.IntN(40)
		monomials := list.Map(make([]int, 2), func(int) mono.Monomial {
			var powers []mono.Power
			for v := 11; v >= 0; v-- {
				if random.IntN(2) == 0 {
					powers = append(powers, mono.Power{Var: l.Key(1-v%2, []int{v / 2}), Exp: 1 + random.Int64N(most)})
				}
			}
			return mono.Wrap(powers)
		})
		for p := newPacking(a, nil, 2); ; {
			var lacks shortage
			u, v := make([]uint64, p.words), make([]uint64, p.words)
			p.pack(u, mono.Powers(monomials[0]), &lacks)
			if p.pack(v, mono.Powers(monomials[1]), &lacks); !lacks.any() {
				require.Equal(t, max(-1, min(1, l.Compare(monomials[0], monomials[1]))), p.compare(u, v))
				require.Equal(t, mono.Powers(monomials[0]), p.unpack(nil, u))
				break
			}
			p = must.Get(p.widened(a, lacks))
		}
	}
}
