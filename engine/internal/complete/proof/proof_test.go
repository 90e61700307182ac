package proof

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/loop"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/images/lift"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/engine/stats"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/rings"
)

// divide is long division in fractions.
func divide(r *coef.Ring, f coef.Poly, basis []coef.Poly) coef.Poly {
	for _, t := range poly.Raw(f) {
		for _, g := range basis {
			for w, lead, at := t.Monomial, coef.LeadingWord(g), 0; at+lead.Len() <= w.Len(); at++ {
				if w.Slice(at, at+lead.Len()) == lead {
					return divide(r, r.Sub(f, r.Scale(t.Coef, rings.Sandwich(w.Slice(0, at), g, w.Slice(at+lead.Len(), w.Len())))), basis)
				}
			}
		}
	}
	return f
}

// buchberger returns the reduced basis of homogeneous relations up to a degree, by the plain algorithm without any criterion.
func buchberger(r *coef.Ring, relations []coef.Poly, bound int) (basis []coef.Poly) {
	for d := 1; d <= bound; d++ {
		todo := slices.DeleteFunc(slices.Clone(relations), func(f coef.Poly) bool { return r.Degree(f) != d })
		for _, f := range basis {
			for _, g := range basis {
				for u, v, n := coef.LeadingWord(f), coef.LeadingWord(g), 1; n < min(u.Len(), v.Len()); n++ {
					if before, after := u.Slice(0, u.Len()-n), v.Slice(n, v.Len()); u.Concat(after) == before.Concat(v) && r.WordDegree(u.Concat(after)) == d {
						todo = append(todo, r.Sub(rings.Sandwich(free.Word{}, f, after), rings.Sandwich(before, g, free.Word{})))
					}
				}
			}
		}
		for _, f := range todo {
			if f = divide(r, f, basis); !f.IsZero() {
				f = r.Monic(f)
				basis = append(list.Map(basis, func(g coef.Poly) coef.Poly { return divide(r, g, []coef.Poly{f}) }), f)
			}
		}
	}
	return slices.SortedFunc(slices.Values(basis), coef.ByLeadingWord(r))
}

// byTables is the search without its exact beginning, so that small problems need a proof too.
func byTables(ctl control, r *coef.Ring, relations []coef.Poly, _ loop.Options) (state, error) {
	return loop.Complete(ctl, r, relations, loop.Options{Only: loop.Tables})
}

func proofs(s state) int {
	return len(slices.DeleteFunc(slices.Clone(s.Steps), func(step stats.Step) bool { return step.Method != "proof" }))
}

// requireRight holds each state that a run reports, and its last, against the basis up to its bound.
func requireRight(t *testing.T, ctl control, r *coef.Ring, relations, basis []coef.Poly, find search) (state, error) {
	t.Helper()
	degree := ctl.Resolved
	check := func(s state) {
		want := slices.DeleteFunc(slices.Clone(basis), func(g coef.Poly) bool { return r.Degree(g) > s.Degree })
		waiting := slices.DeleteFunc(slices.Clone(relations), func(f coef.Poly) bool { return f.IsZero() || r.Degree(f) <= s.Degree })
		require.Equal(t, list.Map(want, r.Format), list.Map(s.Basis, r.Format), "degree %d of %v", s.Degree, list.Map(relations, r.Format))
		require.Equal(t, list.Map(waiting, r.Format), list.Map(s.Waiting, r.Format))
		require.False(t, s.Probable)
	}
	ctl.Reached = func(s state) bool {
		require.Greater(t, s.Degree, degree)
		degree = s.Degree
		check(s)
		return true
	}
	from := state{Basis: ctl.Known, Waiting: slices.DeleteFunc(slices.Clone(relations), coef.Poly.IsZero), Degree: ctl.Resolved}
	last, err := byPrimes(ctl, r, from, loop.Options{}, find)
	check(last)
	return last, err
}

func randomRelations(random *rand.Rand, r *coef.Ring) (relations []coef.Poly) {
	for range 2 + random.IntN(2) {
		var terms []coef.Term
		for degree := 2 + random.IntN(2); len(terms) < 3; {
			if w := sample.Word(random, r.Letters(), 1+random.IntN(degree)); r.WordDegree(w) == degree {
				terms = append(terms, coef.Term{Monomial: w, Coef: r.Field().Int(random.Int64N(19) - 9)})
			}
		}
		relations = append(relations, r.Poly(terms...))
	}
	return relations
}

func TestCompleteAgreesWithBuchberger(t *testing.T) {
	const bound = 5
	random, vars, proved, whole := rand.New(rand.NewPCG(1, 1)), []string{"x", "y", "z"}, 0, 0
	configs := []free.Config{
		{Vars: vars}, {Vars: vars, Order: free.DegRightLex}, {Vars: vars, Weights: []int{2, 1, 1}}, {Vars: vars[:2]},
		{Vars: vars, Blocks: []int{1, 2}}, {Vars: vars, Order: free.Wreath, Blocks: []int{2, 1}},
	}
	for n := range sample.Trials(90) {
		r := must.Get(free.New(sample.Field(0), configs[n%len(configs)]))
		relations := randomRelations(random, r)
		basis, ctl := buchberger(r, relations, bound), run.Quiet[free.Word](sample.Pool(t, 1+n%2), bound, nil)
		last, err := requireRight(t, ctl, r, relations, basis, byTables)
		require.NoError(t, err)
		require.Equal(t, bound, last.Degree)
		require.Equal(t, must.Get(loop.Complete(ctl, r, relations, loop.Options{})).Complete, last.Complete)
		if proved += min(proofs(last), 1); last.Complete {
			require.Len(t, buchberger(r, relations, 2*bound), len(basis))
			whole++
		}
		// A run that is carried on has the known elements for relations.
		ctl.Known, ctl.Resolved = buchberger(r, relations, 2), 2
		_, err = requireRight(t, ctl, r, slices.DeleteFunc(relations, func(f coef.Poly) bool { return r.Degree(f) <= 2 }), basis, byTables)
		require.NoError(t, err)
	}
	require.Greater(t, proved, sample.Trials(60))
	require.Positive(t, whole)
}

// firstPrimes returns those with which an attempt begins its image, and then its search.
func firstPrimes(seed uint64) []string {
	chance := coef.NewChance(seed)
	image, search := lift.NewSource(1, chance), lift.NewSource(1, chance)
	return []string{fmt.Sprint(image.Small.At(0).Characteristic()), fmt.Sprint(search.Large.At(0).Characteristic())}
}

var skewRelations = []string{"xy - 2yx + 3zz", "xz - 5zy + 7yy", "xxx - yzx + zzy"}

// Each of these searches errs from degree 4 on. One that errs only once is tried again, and one that always does is given up.
func TestAWrongSearchIsFoundOut(t *testing.T) {
	const bound = 5
	r, relations := sample.Ring(coef.Rationals{}, "xyz", skewRelations...)
	basis := buchberger(r, relations, bound)
	changed := func(change func(s *state)) search {
		spoil := func(s state) state {
			if s.Basis = slices.Clone(s.Basis); s.Degree >= 4 {
				change(&s)
			}
			return s
		}
		return func(ctl control, r *coef.Ring, relations []coef.Poly, opts loop.Options) (state, error) {
			reached := ctl.Reached
			ctl.Reached = func(s state) bool { return reached(spoil(s)) }
			last, err := byTables(ctl, r, relations, opts)
			return spoil(last), err
		}
	}
	add := func(text string) search {
		return changed(func(s *state) {
			g := &s.Basis[len(s.Basis)-1]
			*g = r.Add(*g, must.Get(r.Parse(fmt.Sprintf(text, s.Degree))))
		})
	}
	with := func(text string, dropped int) search {
		return func(ctl control, r *coef.Ring, relations []coef.Poly, opts loop.Options) (state, error) {
			others := slices.DeleteFunc(slices.Clone(relations), func(f coef.Poly) bool { return r.Degree(f) == dropped })
			return byTables(ctl, r, append(others, must.Get(r.Parse(text))), opts)
		}
	}
	for name, wrong := range map[string]search{
		"a coefficient":             add("z^%d"),
		"a multiple of the primes":  add(strings.Join(firstPrimes(0), "*") + "*z^%d"),
		"a term of a lower degree":  add("0*z^%d + z"),
		"an element that is lost":   changed(func(s *state) { s.Basis = s.Basis[:len(s.Basis)-1] }),
		"an element that is double": changed(func(s *state) { s.Basis = append(s.Basis, s.Basis[len(s.Basis)-1]) }),
		"a multiple of an element":  changed(func(s *state) { s.Basis[len(s.Basis)-1] = r.Neg(s.Basis[len(s.Basis)-1]) }),
		"complete too soon":         changed(func(s *state) { s.Complete = true }),
		"a larger ideal":            with("z^4", 0),
		"a smaller ideal":           with("0", 3),
		"another ideal":             with("xxx - yzx + 2zzy", 3),
	} {
		for _, errs := range []int{1, attempts} {
			calls := 0
			find := func(ctl control, r *coef.Ring, relations []coef.Poly, opts loop.Options) (state, error) {
				if calls++; calls > errs {
					return byTables(ctl, r, relations, opts)
				}
				return wrong(ctl, r, relations, opts)
			}
			last, err := requireRight(t, run.Quiet[free.Word](sample.Pool(t, 2), bound, nil), r, relations, basis, find)
			require.NoError(t, err, name)
			require.Equal(t, bound, last.Degree, name)
			require.False(t, last.Complete, name)
			require.Equal(t, min(errs+1, attempts), calls, name)
		}
	}
}

// The seeds are fixed, so relations can aim at the primes. That may cost an attempt, but no more.
func TestRelationsThatAimAtThePrimes(t *testing.T) {
	r, _ := sample.Ring(coef.Rationals{}, "xyz")
	image, search := firstPrimes(0)[0], firstPrimes(0)[1]
	for _, c := range []struct {
		relations string
		searches  int
	}{
		{"xy - 2yx + zz, xy - 2yx + zz + " + search + "*(yz - 3zy + zx)", 2},
		{"xy - 2yx + zz, xy - 2yx + zz + " + image + "*(yz - 3zy + zx)", 2},
		{image + "*xy - 2yx + zz, xx - yz + zy", 2},
		{"xy - yx/" + image + " + zz/" + search + ", xx - yz + zy", 1},
	} {
		relations, calls := must.Get(r.ParseAll(strings.Split(c.relations, ",")...)), 0
		find := func(ctl control, r *coef.Ring, relations []coef.Poly, opts loop.Options) (state, error) {
			calls++
			return byTables(ctl, r, relations, opts)
		}
		_, err := requireRight(t, run.Quiet[free.Word](par.Serial(), 4, nil), r, relations, buchberger(r, relations, 4), find)
		require.NoError(t, err)
		require.Equal(t, c.searches, calls, c.relations)
	}
}

func TestAStoppedRunHasOnlyWhatItHasProved(t *testing.T) {
	const bound = 6
	r, relations := sample.Ring(coef.Rationals{}, "xyz", skewRelations...)
	basis, degrees := buchberger(r, relations, bound), map[int]bool{}
	for budget := int64(1000); !degrees[bound]; budget += budget / 8 {
		ctx, release := par.WithBudget(t.Context(), budget)
		pool, _ := par.New(ctx, 2)
		last, err := requireRight(t, run.Quiet[free.Word](pool, bound, nil), r, relations, basis, byTables)
		release()
		require.Equal(t, last.Degree < bound, err != nil)
		// The first state, of degree 1, has no step.
		require.Equal(t, max(last.Degree-1, 0), proofs(last))
		degrees[last.Degree] = true
	}
	require.Greater(t, len(degrees), 3)
}

func TestOnlyGradedRunsAreProvedByDimensions(t *testing.T) {
	s := sample.Ideals[1]
	for extra, want := range map[string]bool{"0": true, "x^9 - y": true, "x^8 - y^7": false, "3": false} {
		r, relations := sample.Ring(coef.Rationals{}, "xyz", append(slices.Clip(s.Relations), extra)...)
		require.Equal(t, want, isGraded(run.Quiet[free.Word](nil, s.Degree, nil), r, relations), extra)
		if want {
			last := must.Get(Complete(run.Quiet[free.Word](sample.Pool(t, 2), s.Degree, nil), r, relations, loop.Options{}))
			require.Len(t, last.Basis, s.Size)
			require.Positive(t, proofs(last))
		}
	}
}

func TestOnlyTheBasisOfTheIdealIsContained(t *testing.T) {
	r, relations := sample.Ring(coef.Rationals{}, "xyz", skewRelations...)
	parse := func(texts ...string) []coef.Poly { return must.Get(r.ParseAll(texts...)) }
	contained := func(others []coef.Poly, resolved int) bool {
		return Contained(par.Serial(), r, buchberger(r, others, 5), resolved, relations)
	}
	require.True(t, contained(relations, 5))
	require.False(t, contained(relations, 4))
	require.False(t, contained(slices.Concat(relations, parse("z^5")), 5))
	// This ideal has the same leading words.
	require.False(t, contained(slices.Concat(relations[:2], parse("xxx - yzx + 2zzy")), 5))
	// Modulo the prime these relations fall to a lower degree.
	p := firstPrimes(0)[0]
	require.False(t, Contained(par.Serial(), r, parse("1"), 5, parse(p+"*x - 1")))
	m := newImage(par.Serial(), r, state{Waiting: parse(p + "*x^9 - y"), Degree: -1}, 5, coef.NewChance(0))
	defer m.stop()
	require.False(t, m.leads(parse("y")))
}

func TestShortElementsStayInExactArithmetic(t *testing.T) {
	s := sample.Ideals[0]
	r, relations := sample.Ring(coef.Rationals{}, "xyz", s.Relations...)
	require.Zero(t, proofs(must.Get(Complete(run.Quiet[free.Word](par.Serial(), 9, nil), r, relations, loop.Options{}))))
}
