package words

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/must"
)

func wordsOfDegree(r *coef.Ring, degree int) (words []free.Word) {
	if degree == 0 {
		return []free.Word{{}}
	}
	for x := range free.Letter(r.Letters()) {
		if r.Weight(x) <= degree {
			for _, w := range wordsOfDegree(r, degree-r.Weight(x)) {
				words = append(words, w.Concat(free.NewWord(x)))
			}
		}
	}
	return words
}

// congruent returns the words that w becomes, if any word of a polynomial may be replaced by any other.
func congruent(fs []coef.Poly, w free.Word) []free.Word {
	class, seen := []free.Word{w}, map[free.Word]bool{w: true}
	for i := 0; i < len(class); i++ {
		for _, f := range fs {
			for _, from := range poly.Raw(f) {
				for w, n, at := class[i], from.Monomial.Len(), 0; at+n <= w.Len(); at++ {
					for j := 0; j < f.Len() && w.Slice(at, at+n) == from.Monomial; j++ {
						if next := w.Slice(0, at).Concat(poly.Raw(f)[j].Monomial).Concat(w.Slice(at+n, w.Len())); !seen[next] {
							class, seen[next] = append(class, next), true
						}
					}
				}
			}
		}
	}
	return class
}

func TestBlocksAreTheClassesOfCongruentWords(t *testing.T) {
	const top = 7
	random, pool := rand.New(rand.NewPCG(1, 1)), sample.Pool(t, 4)
	for trial := range sample.Trials(40) {
		r := must.Get(free.New(sample.Field(0), free.Config{Vars: []string{"x", "y", "z"}, Weights: [][]int{nil, {1, 2, 1}, {3, 1, 2}}[trial%3]}))
		var fs []coef.Poly
		for range 1 + random.IntN(4) {
			words, terms := wordsOfDegree(r, 2+random.IntN(3)), make([]coef.Term, 1+random.IntN(3))
			for i := range terms {
				terms[i] = coef.Term{Monomial: words[random.IntN(len(words))], Coef: r.Field().Int(1)}
			}
			fs = append(fs, r.Poly(terms...))
		}
		m := newMonoid(r)
		require.False(t, m.reach(pool, top, fs, 30), "a later call carries on")
		require.True(t, m.reach(pool, top, fs, math.MaxInt))
		classes := map[block]map[free.Word]bool{}
		for _, w := range wordsOfDegree(r, top) {
			if classes[m.of(w)] == nil {
				classes[m.of(w)] = map[free.Word]bool{}
				for _, u := range congruent(fs, w) {
					require.Equal(t, m.of(w), m.of(u))
					classes[m.of(w)][u] = true
				}
			}
			require.True(t, classes[m.of(w)][w])
		}
		require.Len(t, classes, m.sizes[top])
	}
}

// Commuting letters have a block for each multidegree. These are so many that threads share the rules.
func TestBlocksOfCommutingLettersAreMultidegrees(t *testing.T) {
	r, _ := sample.Ring(sample.Field(0), "abcdef")
	var fs []coef.Poly
	for i, x := range r.Config().Vars {
		for _, y := range r.Config().Vars[:i] {
			fs = append(fs, must.Get(r.Parse(x+"*"+y+" - "+y+"*"+x)))
		}
	}
	m := newMonoid(r)
	require.True(t, m.reach(sample.Pool(t, 4), 15, fs, math.MaxInt))
	require.Equal(t, 20*19*18*17*16/120, m.sizes[15])
}
