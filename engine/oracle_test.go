package engine_test

import (
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/polys"
	"github.com/lpgb/lpgb/internal/rings"
)

// A span is a vector space of polynomials, in echelon form by leading monomial.
type span[M, E any] struct {
	ring polys.Arithmetic[M, E]
	rows map[string]poly.Poly[M, E]
}

func newSpan[M, E any](ring polys.Arithmetic[M, E]) span[M, E] {
	return span[M, E]{ring, map[string]poly.Poly[M, E]{}}
}

func (s span[M, E]) name(m M) string {
	return s.ring.Format(s.ring.Poly(poly.Term[M, E]{Monomial: m, Coef: s.ring.Field().Int(1)}))
}

// reduce clears every pivot from the terms of f after the first skip.
func (s span[M, E]) reduce(f poly.Poly[M, E], skip int) poly.Poly[M, E] {
	for skip < f.Len() {
		t := poly.Raw(f)[skip]
		if row, ok := s.rows[s.name(t.Monomial)]; ok {
			f = s.ring.Add(f, s.ring.Scale(s.ring.Field().Neg(t.Coef), row))
		} else {
			skip++
		}
	}
	return f
}

// close adds the polynomials, and then the multiples of whatever is new.
func (s span[M, E]) close(queue []poly.Poly[M, E], multiples func(poly.Poly[M, E]) []poly.Poly[M, E]) {
	for queue = slices.Clone(queue); len(queue) > 0; queue = queue[1:] {
		if f := s.ring.Monic(s.reduce(queue[0], 0)); !f.IsZero() {
			s.rows[s.name(f.Lead().Monomial)] = f
			queue = append(queue, multiples(f)...)
		}
	}
}

// oracle finds the truncated basis by linear algebra on all u·f·v up to the degree.
func oracle[E any](r *free.Ring[E], relations []free.Poly[E], degree int, side free.Side) []string {
	s := newSpan[free.Word, E](r)
	within := func(fs []free.Poly[E]) []free.Poly[E] {
		return slices.DeleteFunc(slices.Clone(fs), func(f free.Poly[E]) bool { return r.Degree(f) > degree })
	}
	s.close(within(relations), func(f free.Poly[E]) (out []free.Poly[E]) {
		for x := range free.Letter(r.Letters()) {
			if side != free.Right {
				out = append(out, rings.Sandwich(free.NewWord(x), f, free.Word{}))
			}
			if side != free.Left {
				out = append(out, rings.Sandwich(free.Word{}, f, free.NewWord(x)))
			}
		}
		return within(out)
	})
	basis := []string{}
	for _, f := range slices.SortedFunc(maps.Values(s.rows), func(f, g free.Poly[E]) int { return r.Compare(f.Lead().Monomial, g.Lead().Monomial) }) {
		w := f.Lead().Monomial
		isLead := func(i, j int) bool { return !s.rows[s.name(w.Slice(i, j))].IsZero() }
		if w.Len() == 0 || (side == free.Right || !isLead(1, w.Len())) && (side == free.Left || !isLead(0, w.Len()-1)) {
			basis = append(basis, r.Format(s.reduce(f, 1)))
		}
	}
	return basis
}

func texts[M, E any](ring polys.Arithmetic[M, E], fs []poly.Poly[M, E]) []string {
	out := []string{}
	for _, f := range fs {
		out = append(out, ring.Format(f))
	}
	return out
}

// randomRelations draws a few sums of products of the factors, all of one length or not.
func randomRelations(random *rand.Rand, factors []string, homogeneous bool, mostTerms int) (relations []string) {
	for range 1 + random.IntN(3) {
		var terms []string
		length := 2 + random.IntN(2)
		for range 1 + random.IntN(mostTerms) {
			term := []string{"1", "-1", "2", "-3"}[random.IntN(4)]
			for range length {
				term += "*" + factors[random.IntN(len(factors))]
			}
			terms = append(terms, term)
			if !homogeneous {
				length = random.IntN(4)
			}
		}
		relations = append(relations, strings.Join(terms, " + "))
	}
	return relations
}

func againstOracle[E any](t *testing.T, k field.Field[E], rounds int) {
	t.Helper()
	random := rand.New(rand.NewPCG(7, k.Characteristic()))
	for round := range sample.Trials(rounds) {
		c := free.Config{Vars: []string{"x", "y", "z"}[:2+random.IntN(2)], Order: free.Order(random.IntN(2))}
		if round%5 == 0 {
			c.Weights = []int{1, 2, 1}[:len(c.Vars)]
		}
		r, degree := must.Get(free.New(k, c)), 8-len(c.Vars)
		given := randomRelations(random, c.Vars, round%2 == 0, 2+random.IntN(3))
		relations := must.Get(r.ParseAll(given...))
		opts := engine.Options{Degree: engine.UpTo(degree), Side: free.Side(max(random.IntN(5)-2, 0)), Seed: 1}
		result := must.Get(engine.FreeGBasis(t.Context(), r, relations, opts))
		require.Equal(t, oracle(r, relations, degree, opts.Side), texts(r, result.Basis()), "%v %v %v", c, opts.Side, given)
		must.Get(result.Verify(t.Context(), relations...))
		if result.Status() == engine.Complete {
			require.Equal(t, oracle(r, relations, degree+1, opts.Side), texts(r, result.Basis()), given)
		}

		certificate := must.Get(engine.Certify(t.Context(), r, relations, result.Basis(), opts))
		require.NoError(t, r.Check(t.Context(), certificate, opts.Side))
		require.Len(t, certificate.Claims, result.Len())

		lower := opts
		lower.Degree = engine.UpTo(degree - 2)
		first := must.Get(engine.FreeGBasis(t.Context(), r, relations, lower))
		require.Equal(t, texts(r, result.Basis()), texts(r, must.Get(first.Continue(t.Context(), opts)).Basis()), given)
	}
}

func TestRandomIdealsAgainstOracle(t *testing.T) {
	againstOracle(t, field.Q{}, 150)
	for _, p := range []uint64{2, 32003, 1<<63 - 25} {
		againstOracle(t, must.Get(field.NewPrime(p)), 100)
	}
}

func TestThreeAlgorithmsAgree(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for round := range 100 {
		r := must.Get(free.New(field.Q{}, free.Config{Vars: []string{"s", "y", "z"}, Order: free.Order(round % 2)}))
		given := randomRelations(random, r.Config().Vars, true, 3)
		relations := must.Get(r.ParseAll(given...))
		want := must.Get(engine.FreeGBasis(t.Context(), r, relations, engine.Options{Degree: engine.UpTo(6)}))
		for _, algorithm := range []engine.Algorithm{engine.Letterplace, engine.Skew} {
			got := must.Get(engine.FreeGBasis(t.Context(), r, relations, engine.Options{Degree: engine.UpTo(6), Algorithm: algorithm}))
			require.Equal(t, texts(r, want.Basis()), texts(r, got.Basis()), given)
			require.Equal(t, want.Status(), got.Status(), given)
		}
	}
}
