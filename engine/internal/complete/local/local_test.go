package local

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/reference"
	"github.com/lpgb/lpgb/engine/internal/complete/round"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/images"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/polys"
)

func never([]free.Word, int) bool { return false }

// span is the oracle: all multiples of the relations, modulo the words above a degree, with the words in the local order.
type span struct {
	*linear.Echelon
	k     coef.Field
	words []free.Word
}

func newSpan(r *coef.Ring, relations []coef.Poly, degree int) span {
	s := span{linear.NewEchelon(par.Serial(), r.Field()), r.Field(), []free.Word{{}}}
	for i := 0; i < len(s.words); i++ {
		for x := range free.Letter(r.Letters()) {
			if w := s.words[i].Concat(free.NewWord(x)); r.WordDegree(w) <= degree {
				s.words = append(s.words, w)
			}
		}
	}
	slices.SortFunc(s.words, func(a, b free.Word) int { return inImage{Ring: r}.Compare(b, a) })
	for _, u := range s.words {
		for _, v := range s.words {
			for i := 0; i < len(relations) && r.WordDegree(u)+r.WordDegree(v) < degree; i++ {
				s.Add(s.vector(polys.Map(relations[i], func(w free.Word) free.Word { return u.Concat(w).Concat(v) })))
			}
		}
	}
	return s
}

func (s span) vector(f coef.Poly) linear.Vector {
	sum := linear.NewSum(s.k)
	for _, t := range poly.Raw(f) {
		if i := slices.Index(s.words, t.Monomial); i >= 0 {
			sum.Add(i, t.Coef)
		}
	}
	return sum.Take()
}

func randomPoly(random *rand.Rand, r *coef.Ring) coef.Poly {
	terms := make([]coef.Term, 2+random.IntN(3))
	for i := range terms {
		terms[i] = coef.Term{Monomial: sample.Word(random, r.Letters(), 2+random.IntN(3)-random.IntN(8)/7), Coef: r.Field().Int(1 + random.Int64N(4))}
	}
	return r.Poly(terms...)
}

func TestAgainstAllMultiplesOfTheRelations(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for round := range sample.Trials(90) {
		c, degree := free.Config{Vars: []string{"x", "y"}, Order: []free.Order{free.DegLex, free.DegRightLex}[round%2]}, 7
		if round%3 == 0 {
			c.Vars, c.Weights = []string{"x", "y", "z"}, []int{1, 2, 2}
		}
		r, pool := must.Get(free.New(sample.Field([]uint64{0, 2, 5, 32003, 7}[round%5]), c)), sample.Pool(t, 1)
		relations := []coef.Poly{randomPoly(random, r), randomPoly(random, r)}
		ctl := run.Quiet[free.Word](pool, 4, nil)
		first := must.Get(Complete(ctl, r, r.Field(), relations, 1, never))
		ctl.Known, ctl.Resolved, ctl.Bound = first.Basis, first.Degree, degree
		basis, oracle := must.Get(Complete(ctl, r, r.Field(), relations, 1, never)).Basis, newSpan(r, relations, degree)
		for _, f := range basis {
			require.Empty(t, oracle.Reduce(oracle.vector(f)), "an element lies outside the ideal")
		}
		queries := list.Map(oracle.words, func(w free.Word) coef.Poly { return r.Word(w.AppendLetters(nil)...) })
		for i, form := range NewReducer(r, basis, degree)(pool, queries) {
			require.Equal(t, spelt(r, oracle, oracle.Reduce(oracle.vector(queries[i]))), spelt(r, oracle, oracle.vector(form)))
		}
		_, _, err := reference.VerifySeries(pool, r, basis, degree, nil)
		require.NoError(t, err)
	}
}

// The tables are checked above, and the reduced basis is unique.
func TestTheMatrixAgreesWithTheTables(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for n := range 120 {
		c := free.Config{Vars: []string{"x", "y"}, Order: []free.Order{free.DegLex, free.DegRightLex}[n%2]}
		if n%3 == 0 {
			c.Vars, c.Weights = []string{"x", "y", "z"}, [][]int{nil, {1, 2, 2}, {3, 2, 2}}[n/3%3]
		}
		r := must.Get(free.New(sample.Field([]uint64{2, 3, 32003, 1<<31 - 1, 1<<61 - 1}[n%5]), c))
		relations := slices.DeleteFunc([]coef.Poly{randomPoly(random, r), randomPoly(random, r), randomPoly(random, r)}[n%7/4:], coef.Poly.IsZero)
		by := func(only round.Rival, plan *images.Plan) []coef.Poly {
			c := newCompletion(run.Quiet[free.Word](sample.Pool(t, 2), 8, nil), r, r.Field(), relations)
			c.only, c.plan = only, plan
			s := must.Get(c.run(never))
			require.True(t, len(s.Steps) == 0 || s.Steps[0].Method == "local "+string(only))
			return s.Basis
		}
		var plan images.Plan
		want := list.Map(by(round.Tables, nil), r.Format)
		require.Equal(t, want, list.Map(by(round.Matrix, &plan), r.Format))
		replayed, ok := inImage{Ring: r}.Replay(sample.Pool(t, 1), &images.Image{Field: r.Field(), Relations: relations})(&plan)
		require.True(t, ok)
		require.Equal(t, want, list.Map(replayed, r.Format), "the useful rows do not suffice")
	}
}

func spelt(r *coef.Ring, s span, v linear.Vector) string {
	return r.Format(r.Poly(list.Map(v, func(e linear.Entry) coef.Term { return coef.Term{Monomial: s.words[e.Index], Coef: e.Value} })...))
}

func TestImagesGiveTheExactBasis(t *testing.T) {
	r, relations := sample.Ring(coef.Rationals{}, "xyz", "x^2 + 2yz + 3zy + xyz + y^3", "y^2 + 2zx + 3xz + zxx - z^3", "z^2 + 2xy + 3yx + xzy + x^4")
	texts := func(s state) []string {
		return list.Map(s.Basis, func(f coef.Poly) string { return r.Format(r.Poly(poly.Raw(f)...)) })
	}
	exact := must.Get(Complete(run.Quiet[free.Word](sample.Pool(t, 1), 6, nil), r, r.Field(), relations, 1, never))
	lifted := must.Get(Complete(run.Quiet[free.Word](sample.Pool(t, 2), 6, coef.NewChance(1)), r, r.Field(), relations, 2, never))
	require.True(t, lifted.Probable)
	require.False(t, exact.Probable)
	require.Equal(t, texts(exact), texts(lifted))
}
