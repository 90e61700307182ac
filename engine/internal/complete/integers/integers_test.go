package integers_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/integers"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

func always(_, _ free.Letter) bool { return true }

func complete(r *coef.Ring, threads, bound int, relations []coef.Poly, tracer *integers.Tracer) run.State[free.Word] {
	return must.Get(integers.Complete(run.Quiet[free.Word](par.Endless(threads), bound, nil), r, always, relations, tracer))
}

func randomWord(random *rand.Rand, length int) string {
	return strings.Join(append(list.Map(list.UpTo(length), func(int) string { return string("xyz"[random.IntN(3)]) }), "1"), "*")
}

// Two laws fix a basis, and neither knows of critical pairs: every multiple of a relation reduces to zero, and each element is a sum of such multiples.
func TestTheBasisGivesTheIdealAndNoMore(t *testing.T) {
	const bound = 5
	random, r := rand.New(rand.NewPCG(1, 38)), must.Get(free.NewRing[coef.Value](coef.Integers{}, "x", "y", "z"))
	for range sample.Trials(40) {
		draw := func(int) coef.Poly {
			degree := 1 + random.IntN(2)
			return must.Get(r.Parse(fmt.Sprintf("%d*%s + %d*%s", 1+random.IntN(6), randomWord(random, degree), random.IntN(7), randomWord(random, degree))))
		}
		relations := list.Map(list.UpTo(2), draw)
		basis := complete(r, 1, bound, relations, nil).Basis
		require.Equal(t, list.Map(basis, r.Format), list.Map(complete(r, 3, bound, relations, nil).Basis, r.Format))

		var sums []coef.Poly
		for range 30 {
			var terms []coef.Term
			for _, f := range append(relations, relations...) {
				left := random.IntN(bound - r.Degree(f) + 1)
				multiple := fmt.Sprintf("%d*%s*(%s)*%s", random.IntN(5), randomWord(random, left), r.Format(f), randomWord(random, bound-r.Degree(f)-left))
				terms = append(terms, poly.Raw(must.Get(r.Parse(multiple)))...)
			}
			sums = append(sums, r.Poly(terms...))
		}
		b := integers.NewBasis(par.Serial(), r, basis)
		require.NoError(t, b.CheckReduced(len(basis)))
		for _, f := range b.NormalForms(par.Serial(), sums) {
			require.True(t, f.IsZero(), "%v", relations)
		}

		tracer := integers.NewTracer(par.Serial(), r, relations, basis)
		require.True(t, tracer.Claim(complete(r, 1, bound, relations, tracer).Basis))
		require.NoError(t, r.Check(t.Context(), tracer.Proof(), free.TwoSided))
	}
}
