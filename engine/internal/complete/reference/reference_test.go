package reference

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/engine/stats"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/letterplace"
	"github.com/lpgb/lpgb/skew"
	"github.com/lpgb/lpgb/skew/ore"
)

// basisOf completes, and checks that the result passes Verify and that every relation reduces to zero.
func basisOf[M, S any](t *testing.T, a Algorithm[M, S], bound int, relations []poly.Poly[M, coef.Value]) []poly.Poly[M, coef.Value] {
	t.Helper()
	pool := par.Serial()
	basis := must.Get(a.Complete(run.Quiet[M](pool, bound, nil), a.Ring.Field(), relations)).Basis
	if !a.Keep {
		must.Get(a.Verify(pool, basis, bound))
	}
	for _, f := range must.Get(a.NormalForms(pool, basis, relations)) {
		require.True(t, f.IsZero())
	}
	return basis
}

// This is La Scala and Levandovskyy's example of a difference ideal, whose solutions have period 6.
func TestShifts(t *testing.T) {
	r := must.Get(letterplace.New(sample.Field(0), letterplace.Config{Vars: []string{"x"}, Shifts: 1}))
	a := SigmaGBasis(r)
	basis := basisOf(t, a, run.Unbounded, must.Get(r.ParseAll("x(2)*x(0) - x(1)")))
	require.Len(t, basis, 5)
	require.True(t, must.Get(a.NormalForms(par.Serial(), basis, must.Get(r.ParseAll("x(7) - x(1)"))))[0].IsZero())
	_, err := a.Verify(par.Serial(), basis[:2], run.Unbounded)
	require.Error(t, err)
}

// The one pair of x(1)·x(0) has degree 2, and so has three more shifts up to degree 5. Without a bound they are not counted.
func TestTheShiftsOfAPairAreCountedAsTheManualSays(t *testing.T) {
	r := must.Get(letterplace.New(sample.Field(0), letterplace.Config{Vars: []string{"x"}, Shifts: 1}))
	for bound, want := range map[int]int{5: 3, run.Unbounded: 0} {
		s := must.Get(SigmaGBasis(r).Complete(run.Quiet[letterplace.Monomial](par.Serial(), bound, nil), r.Field(), must.Get(r.ParseAll("x(1)*x(0)"))))
		require.Equal(t, want, list.Sum(list.Map(s.Steps, func(s stats.Step) int { return s.Sigma })))
		require.Zero(t, list.Sum(list.Map(s.Steps, func(s stats.Step) int { return s.Product })))
	}
}

// If x(1)·x(0) = 1 for any two indices, then all variables are equal and square to 1.
func TestIncreasingMaps(t *testing.T) {
	r := must.Get(letterplace.New(sample.Field(0), letterplace.Config{Vars: []string{"x"}, Arities: []int{1}}))
	require.Equal(t, []string{"x(0)^2 - 1", "x(1) - x(0)"}, list.Map(basisOf(t, EquivariantGBasis(r), run.Unbounded, must.Get(r.ParseAll("x(1)*x(0) - 1"))), r.Format))
}

// From s·(x(0) - 1) = (x(1) - 1)·s, a left ideal may put 1 for x(1) before s, but not for x(0).
func TestLeftIdealsOfS(t *testing.T) {
	r := must.Get(skew.New(must.Get(letterplace.New(sample.Field(0), letterplace.Config{Vars: []string{"x"}, Shifts: 1})), skew.Sigma{Shift: 1}))
	a := SkewGBasis(r, true)
	basis := basisOf(t, a, 4, must.Get(r.ParseAll("x(0) - 1", "x(1)*x(0)*s - 2*s")))
	require.Equal(t, []string{"x(0) - 1", "x(0)*s - 2*s"}, list.Map(basis, r.Format))
}

// A function whose shifts are 2 and 3 times itself, one in each direction, is 0. If A·y = 2·y, then D·A·y = 2·y means D·y = y.
func TestOperators(t *testing.T) {
	r := must.Get(ore.New(sample.Field(0), ore.Config{Unknowns: []string{"y"}, Derivations: []ore.Operator{{Name: "D"}}, Automorphisms: []ore.Operator{{Name: "A"}}}))
	for relations, want := range map[string][]string{"(A - 2)*y, (A^-1 - 3)*y": {"y"}, "(A - 2)*y, (D*A - 2)*y": {"A^-1*y - 1/2*y", "D*y - y"}} {
		basis := basisOf(t, OperatorGBasis(r), run.Unbounded, must.Get(r.ParseAll(strings.Split(relations, ",")...)))
		require.Equal(t, want, list.Map(must.Get(Characteristic(par.Serial(), r, r.Field(), basis)), r.Format))
	}
}

// The ring's own arithmetic checks the certificate.
func TestDivisionLeavesACertificate(t *testing.T) {
	r, relations := sample.Ring(sample.Field(0), "xy", "x^2 - 2xy", "x^2 + y^2 + yx")
	pool := par.Serial()
	tracer := NewTracer(pool, r, relations, must.Get(r.ParseAll("y^3")))
	require.False(t, tracer.Claim(nil))
	require.True(t, tracer.Claim(sample.Round(pool, r, relations, 4, tracer).Basis))
	Trim(tracer.Proof())
	require.NoError(t, r.Check(t.Context(), tracer.Proof(), free.TwoSided))
}

// The overlap x·x·x of x² = y³ leaves x·y³ - y³·x, in degree 4.
func TestVerifySeriesFindsAnOpenOverlap(t *testing.T) {
	r, fs := sample.Ring(coef.Rationals{}, "xy", "x^2", "-y^3")
	basis := []coef.Poly{poly.Wrap([]coef.Term{fs[0].Lead(), fs[1].Lead()})}
	count, remainders, err := VerifySeries(par.Serial(), r, basis, 3, must.Get(r.ParseAll("x^2", "x^3")))
	require.NoError(t, err)
	require.Equal(t, 1, count)
	require.Equal(t, []string{"y^3", "0"}, list.Map(remainders, r.Format))
	_, _, err = VerifySeries(par.Serial(), r, basis, 4, nil)
	require.ErrorContains(t, err, "of degree 3, does not reduce to zero")
}

// The oracle tries every word, and looks for the leading words in its text.
func TestTheTrieListsTheMinimalOverlaps(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	r, _ := sample.Ring(coef.Rationals{}, "xy")
	spell := func(w free.Word) string {
		return string(list.Map(w.AppendLetters(nil), func(x free.Letter) byte { return "xy"[x] }))
	}
	for range 200 {
		var basis []coef.Poly
		var leads, want, got []string
		for range 6 {
			w := sample.Word(random, 2, 2+random.IntN(4))
			if !slices.ContainsFunc(leads, func(v string) bool { return strings.Contains(v, spell(w)) || strings.Contains(spell(w), v) }) {
				basis, leads = append(basis, r.Word(w.AppendLetters(nil)...)), append(leads, spell(w))
			}
		}
		for code := 2; code < 1<<9; code++ {
			w := strings.NewReplacer("0", "x", "1", "y").Replace(strconv.FormatInt(int64(code), 2)[1:])
			var places [][2]int
			for at := range w {
				if i := slices.IndexFunc(leads, func(v string) bool { return strings.HasPrefix(w[at:], v) }); i >= 0 {
					places = append(places, [2]int{at, at + len(leads[i])})
				}
			}
			if len(places) == 2 && places[0][0] == 0 && places[1][1] == len(w) && places[1][0] < places[0][1] {
				want = append(want, w)
			}
		}
		index := NewTrie(par.Serial(), 2, basis)
		for i := range basis {
			index.Overlaps(par.Serial(), r, i, 8, func(w free.Word, _ int) bool { got = append(got, spell(w)); return true })
		}
		require.ElementsMatch(t, want, got, leads)
	}
}

// The oracle tries all pairs of maps, and keeps those in which no position can be closed up.
func TestInterleaveListsThePairsThatAreNoImages(t *testing.T) {
	const size = 8
	indices := func(set int) []int {
		return slices.DeleteFunc(list.UpTo(size), func(i int) bool { return set>>i&1 == 0 })
	}
	increases := func(from, to []int) bool {
		for i := 1; i < min(len(from), len(to)); i++ {
			if to[i]-to[i-1] < from[i]-from[i-1] {
				return false
			}
		}
		return len(from) == len(to) && to[0] >= from[0]
	}
	closedUp := func(set, position int) []int { return indices(set&(1<<position-1) | set>>(position+1)<<position) }
	for pair := range 15 * 15 {
		u, v := indices(1+pair%15), indices(1+pair/15)
		var want, got []string
		for s := range 1 << size {
			for r := 0; r < 1<<size && increases(u, indices(s)); r++ {
				isImage := func(p int) bool {
					return (s|r)>>p&1 == 0 && (s|r)>>p > 0 && increases(u, closedUp(s, p)) && increases(v, closedUp(r, p))
				}
				if increases(v, indices(r)) && !slices.ContainsFunc(list.UpTo(size), isImage) {
					want = append(want, fmt.Sprint(indices(s), indices(r)))
				}
			}
		}
		increasing{pool: par.Serial()}.interleave(u, v, nil, 0, nil, nil, func(sigma, tau Increase) {
			got = append(got, fmt.Sprint(list.Map(u, sigma.At), list.Map(v, tau.At)))
		})
		require.Subset(t, got, want, "%v and %v", u, v)
	}
}
