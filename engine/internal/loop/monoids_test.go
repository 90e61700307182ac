package loop

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/loop/run"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/free/quotient"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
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
	return slices.DeleteFunc(append(fs, r.InverseRelations()...), coef.Poly.IsZero)
}

// The rounds are the reference, since they share no code with Knuth-Bendix or with enumeration.
func TestEnumerationAndRewritingAgree(t *testing.T) {
	random, finite := rand.New(rand.NewPCG(6, 6)), 0
	for n := range 400 {
		c := []free.Config{{}, {Order: free.DegRightLex}, {Weights: []int{2, 3, 1}}, {}}[n%4]
		c.Vars = []string{"a", "b", "c"}
		if n%6 == 0 {
			c.Inverses = [][2]string{{"a", "b"}}
		}
		r := must.Get(free.New(sample.Field(0), c))
		relations := randomMonoid(random, r, n%3 == 0)
		want, _ := complete(r, relations, 9, 1, 1, Options{Only: Tables})
		got, _ := complete(r, relations, 9, 1+n%2, 1, Options{})
		require.Equal(t, want, got, "%v", relations)
		basis := must.Get(r.ParseAll(want...))
		leads := list.Map(basis, func(f coef.Poly) free.Word { return f.Lead().Monomial })
		if top, ok := must.Get(quotient.New(r, leads, free.TwoSided)).TopDegree(); !ok || top > 9 {
			continue
		}
		finite++
		// In a wreath order the monoid is as finite.
		c.Weights, c.Blocks, c.Order = nil, []int{1, 2}, free.Wreath+free.Order(n%2)
		wreath := must.Get(free.New(sample.Field(0), c))
		for _, ring := range []*coef.Ring{r, wreath} {
			relations := must.Get(ring.ParseAll(list.Map(relations, r.Format)...))
			want, _ = complete(ring, relations, run.Unbounded, 1, 1, Options{Only: Tables})
			for _, only := range []Method{KnuthBendix, Enumeration, ""} {
				got, _ = complete(ring, relations, run.Unbounded, 2, 1, Options{Only: only})
				require.Equal(t, want, got, "%s on %v", only, relations)
			}
		}
	}
	require.Greater(t, finite, 100)
}
