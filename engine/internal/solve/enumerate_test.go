package solve

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete"
	"github.com/lpgb/lpgb/engine/internal/complete/loop"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/free/quotient"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/rings"
)

// randomMonoid returns relations that are often of a finite monoid, and in every third case of a group.
func randomMonoid(random *rand.Rand, r *coef.Ring, group bool) (fs []coef.Poly) {
	word := func(length int) coef.Poly {
		return r.Word(sample.Word(random, r.Letters(), length).AppendLetters(nil)...)
	}
	for _, x := range r.Gens() {
		low := random.IntN(3)
		if group {
			low = 0
		}
		fs = append(fs, r.Sub(must.Get(r.Pow(x, low+2+random.IntN(3))), must.Get(r.Pow(x, low))))
	}
	for range 1 + random.IntN(3) {
		fs = append(fs, r.Sub(must.Get(r.Pow(word(2+random.IntN(2)), 1+random.IntN(4))), word(random.IntN(4))))
	}
	return slices.DeleteFunc(append(fs, rings.InverseRelations(r)...), coef.Poly.IsZero)
}

// The rounds are the reference, since they share no code with Knuth-Bendix or with enumeration.
func TestEnumerationAndRewritingAgree(t *testing.T) {
	random, finite, tables := rand.New(rand.NewPCG(6, 6)), 0, 0
	for n := range 400 {
		c := []free.Config{{}, {Order: free.DegRightLex}, {Weights: []int{2, 3, 1}}, {}}[n%4]
		c.Vars = []string{"a", "b", "c"}
		if n%6 == 0 {
			c.Inverses = [][2]string{{"a", "b"}}
		}
		r := must.Get(free.New(sample.Field(0), c))
		relations := randomMonoid(random, r, n%3 == 0)
		want := completed(r, relations, 9, loop.Tables)
		require.Equal(t, want, completed(r, relations, 9, ""), "%v", relations)
		basis := must.Get(r.ParseAll(want...))
		leads := list.Map(basis, func(f coef.Poly) free.Word { return f.Lead().Monomial })
		if top, ok := must.Get(quotient.New(t.Context(), r, leads, free.TwoSided)).TopDegree(); !ok || top > 9 {
			continue
		}
		finite++
		// In a wreath order the monoid is as finite.
		c.Weights, c.Blocks, c.Order = nil, []int{1, 2}, free.Wreath+free.Order(n%2)
		wreath := must.Get(free.New(sample.Field(0), c))
		for _, ring := range []*coef.Ring{r, wreath} {
			relations := must.Get(ring.ParseAll(list.Map(relations, r.Format)...))
			want = completed(ring, relations, run.Unbounded, loop.Tables)
			require.Equal(t, want, completed(ring, relations, run.Unbounded, loop.KnuthBendix), "%v", relations)
			if enumerated := alone(t, ring, relations, func(m *methods) func(*turn) { return m.enumerateMonoid }); enumerated != nil {
				require.Equal(t, want, list.Map(enumerated.Basis, ring.Format), "%v", relations)
				tables++
			}
		}
	}
	require.Greater(t, finite, 100)
	require.Greater(t, tables, 200)
}

// completed returns the basis that the main loop finds by one method.
func completed(r *coef.Ring, relations []coef.Poly, bound int, only loop.Method) []string {
	s := must.Get(loop.Complete(run.Quiet[free.Word](par.Endless(2), bound, nil), r, relations, loop.Options{Only: only}))
	return list.Map(s.Basis, r.Format)
}

// alone runs one method with no completion beside it, and returns the last result that it offers, or nil.
func alone(t *testing.T, r *coef.Ring, relations []coef.Poly, method func(*methods) func(*turn)) (last *Result[free.Word]) {
	t.Helper()
	from := Begin(NewIdeal(must.Get(complete.Words(r, free.TwoSided)), relations, Conditions{}))
	s := &solver[free.Word]{from: from, latest: from, Settings: Settings{Bound: run.Unbounded, Prove: true}}
	s.ctx, s.question.Judge = t.Context(), func(r *Result[free.Word]) Verdict { last = r; return Settled }
	work := method(&methods{solver: s, ring: r, relations: from.All()})
	s.run([]entry{{applies: true, share: 1, work: func(*turn) {}}, {applies: true, share: 1, essential: true, work: work}}, serial)
	return last
}

// The modular group is infinite, and Γ(2) has index 6 in it. A5 acts on the 12 cosets of a subgroup of order 5.
func TestCosetsGiveTheNormalWordsOfTheBasis(t *testing.T) {
	for relations, index := range map[string]int{
		"a^2 = 1, b^3 = 1, (a*b)^5 = 1, v*a*b = v": 12, "a^2 = 1, b^3 = 1, (a*b)^5 = 1, a*b*v = v": 12,
		"a^2 = 1, b^3 = 1, v*(a*b)^2 = v, v*(b*a)^2 = v": 6, "a^2 = a, b^2 = b, a*b*a = b*a*b, a*v = v": 3,
	} {
		for i, order := range append(rings.FreeOrders(), free.DegLex, free.DegRightLex) {
			c := free.Config{Vars: []string{"a", "b"}, Order: order, Module: free.Module{Generators: []string{"v"}, Side: free.Left}}
			if strings.Contains(relations, "v*") {
				c.Module.Side = free.Right
			}
			if i < len(rings.FreeOrders()) {
				c.Blocks = []int{1, 1}
			}
			r := must.Get(free.New(sample.Field(0), c))
			fs := must.Get(r.ParseAll(strings.Split(relations, ", ")...))
			words := func(r *Result[free.Word]) []free.Word {
				return slices.Collect(must.Get(Graph(t.Context(), r, -1)).Words(t.Context(), 99))
			}
			enumerated := alone(t, r, fs, func(m *methods) func(*turn) { return m.enumerateModule })
			whole := must.Get(Solve(t.Context(), Begin(enumerated.Ideal), basis, Settings{Bound: run.Unbounded}))
			require.Len(t, words(enumerated), index, relations)
			require.Equal(t, words(whole), words(enumerated), relations)
		}
	}
}

var basis = Question[free.Word]{Basis: true, Judge: func(*Result[free.Word]) Verdict { return Open }}
