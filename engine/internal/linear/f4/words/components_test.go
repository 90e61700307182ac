package words

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/images/lift"
	"github.com/lpgb/lpgb/engine/internal/linear/tables"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// fominKirillov5 has a letter for each pair of five points. Its only abelian grading is the degree.
func fominKirillov5(p uint64) (*coef.Ring, []coef.Poly) {
	const letters = "abcdefghij"
	x := func(i, j int) byte { return letters[j*(j-1)/2+i] }
	var texts []string
	for j := range 5 {
		for i := range j {
			texts = append(texts, fmt.Sprintf("%c^2", x(i, j)))
			for l := j + 1; l < 5; l++ {
				a, b, c := x(i, j), x(j, l), x(i, l)
				texts = append(texts, fmt.Sprintf("%c%c - %c%c - %c%c", a, b, b, c, c, a), fmt.Sprintf("%c%c - %c%c - %c%c", b, a, c, b, a, c))
				for k := range l {
					if k != i && k != j {
						texts = append(texts, fmt.Sprintf("[%c,%c]", a, x(k, l)))
					}
				}
			}
		}
	}
	return sample.Ring(sample.Field(p), letters, texts...)
}

func normalWord(random *rand.Rand, leads *automaton.Automaton, letters, length int) free.Word {
	for {
		w := sample.Word(random, letters, length)
		if divisor, _ := leads.Find(w); divisor < 0 {
			return w
		}
	}
}

// The dimensions are the coefficients of [4]^4·[5]^2·[6]^4, which Fomin and Kirillov give.
func TestBlocksGiveTheDimensionsOfFominAndKirillov(t *testing.T) {
	const top = 12
	want := append([]int{1}, make([]int, top)...)
	for _, n := range []int{4, 4, 4, 4, 5, 5, 6, 6, 6, 6} {
		for d := top; d > 0; d-- {
			for _, lower := range want[max(d-n+1, 0):d] {
				want[d] += lower
			}
		}
	}
	for _, threads := range []int{1, 4} {
		r, relations := fominKirillov5(0)
		pool, source := sample.Pool(t, threads), lift.NewSource(threads, coef.NewChance(1))
		d := New(r, source, source.Chance)
		b := sample.Round(pool, r, relations, top+1, d)
		require.GreaterOrEqual(t, d.Refinement(pool, b), 60, "the odd permutations")
		counts := map[automaton.State]int{b.Leads.Start(): 1}
		for _, dimension := range want {
			longer := map[automaton.State]int{}
			for state, n := range counts {
				dimension -= n
				for x := range free.Letter(r.Letters()) {
					if next := b.Leads.Step(state, x); !next.Matches() {
						longer[next] += n
					}
				}
			}
			require.Zero(t, dimension)
			counts = longer
		}
	}
}

// A relation breaks the grading that the method has kept: in a later piece of a round, or in a round that the tables solve.
// It has the leading word of a true element among its terms, so that two blocks would give an echelon form that is not reduced.
func TestALaterRelationMayBreakTheGrading(t *testing.T) {
	const degree = 10
	random, pool := rand.New(rand.NewPCG(1, 1)), sample.Pool(t, 2)
	r, relations := fominKirillov5(32003)
	plain := func() *tables.Method { return tables.New(r, nil, nil) }
	b := sample.Round(pool, r, relations, degree, plain())
	elements, one := plain().Solve(pool, b), r.Field().Int(1)
	for trial := range sample.Trials(6) {
		d := New(r, nil, coef.NewChance(uint64(trial)))
		require.Equal(t, elements, d.Solve(pool, b))
		require.Greater(t, d.refinement, 1)
		lead := coef.LeadingWord(elements[random.IntN(len(elements))])
		broken := *b
		broken.Relations = []coef.Poly{r.Poly(coef.Term{Monomial: lead, Coef: one}, coef.Term{Monomial: normalWord(random, b.Leads, 10, degree), Coef: one})}
		if trial%2 == 1 {
			broken = *sample.Round(pool, r, slices.Concat(relations, broken.Relations), degree+1, plain())
		}
		require.Equal(t, list.Map(plain().Solve(pool, &broken), r.Format), list.Map(d.Solve(pool, &broken), r.Format))
		require.False(t, slices.ContainsFunc(slices.Concat(broken.Basis, broken.Relations), d.universal.breaks))
	}
}

// The first piece of a round is homogeneous in x and in y. The second is not.
func TestALaterPieceMayBreakTheAbelianGrading(t *testing.T) {
	r, fs := sample.Ring(sample.Field(7), "xy", "xy - yx", "xx - xy")
	d := New(r, nil, nil)
	var found []coef.Poly
	for _, f := range fs {
		b := sample.Index(r, nil)
		b.Degree, b.Graded, b.Relations = 2, true, append(found, f)
		found = d.Solve(par.Serial(), b)
	}
	require.Equal(t, []string{"x*y - y*x", "x^2 - y*x"}, list.Map(found, r.Format))
}
