package engine_test

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/quotient/monoid"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/engine/internal/solve"
	"github.com/lpgb/lpgb/free/quotient"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/rings"
)

func rational(vars []string, relations ...string) (*free.Ring[field.Rat], []free.Poly[field.Rat]) {
	r := must.Get(free.NewRing(field.Q{}, vars...))
	return r, must.Get(r.ParseAll(relations...))
}

func TestManyLetters(t *testing.T) {
	// A chain x0² - x1² - x2², x1² - x2² - x3², ...: each square becomes a sum of the last two.
	var vars, given []string
	for i := range 300 {
		vars = append(vars, fmt.Sprint("x", i))
		if i >= 2 {
			given = append(given, fmt.Sprintf("x%d^2 - x%d^2 - x%d^2", i-2, i-1, i))
		}
	}
	r, relations := rational(vars, given...)
	result := must.Get(engine.FreeGBasis(t.Context(), r, relations, engine.Options{Degree: engine.UpTo(2)}))
	a, b := big.NewInt(0), big.NewInt(1) // Fibonacci numbers
	for range 298 {
		a, b = b, a.Add(a, b)
	}
	require.Equal(t, fmt.Sprintf("x0^2 - %s*x298^2 - %s*x299^2", b, a), r.Format(result.Basis()[297]))
}

func TestDegreeOneThousand(t *testing.T) {
	sample.Slow(t)
	// x·z^n·y = 0 for every n, as y and z commute. The third relation keeps the run off the rewriting path.
	for extra, given := range [][]string{{"x*y", "[y, z]"}, {"x*y", "[y, z]", "a*b + b*a + b^2"}} {
		r, relations := rational([]string{"x", "y", "z", "a", "b"}, given...)
		result := must.Get(engine.FreeGBasis(t.Context(), r, relations, engine.Options{Degree: engine.UpTo(1000)}))
		require.Equal(t, 1000+extra, result.Len())
		require.Equal(t, "x*z^998*y", r.Format(result.Basis()[result.Len()-1]))
	}
}

func TestStoppingKeepsTheLastDegree(t *testing.T) {
	r, relations := rational([]string{"a", "b", "c"}, "2ab + 3ba + 5c^2", "2bc + 3cb + 5a^2", "2ca + 3ac + 5b^2")
	for algorithm := range engine.Skew + 1 {
		ctx, cancel := context.WithCancel(t.Context())
		stopped := must.Get(engine.FreeGBasis(ctx, r, relations, engine.Options{Algorithm: algorithm, Progress: func(degree, _, _ int) {
			if degree == 6 {
				cancel()
			}
		}}))
		require.Equal(t, engine.Stopped, stopped.Status())
		require.ErrorIs(t, stopped.Cause(), context.Canceled)
		direct := must.Get(engine.FreeGBasis(t.Context(), r, relations, engine.Options{Degree: stopped.Degree()}))
		require.Equal(t, texts(r, direct.Basis()), texts(r, stopped.Basis()))

		// A Sklyanin algebra has the Hilbert function of a polynomial ring.
		d := 0
		for count := range must.Get(engine.Quotient(stopped)).Counts() {
			require.EqualValues(t, (d+1)*(d+2)/2, count.Int64())
			d++
			if d > 5 {
				break
			}
		}
	}
}

func TestAnswersFromATruncatedBasis(t *testing.T) {
	ask := func(degree int, query string, given ...string) engine.Answer {
		r, fs := rational([]string{"x", "y"}, append(given, query)...)
		result := must.Get(engine.FreeGBasis(t.Context(), r, fs[:len(fs)-1], engine.Options{Degree: engine.UpTo(degree)}))
		return must.Get(result.Member(t.Context(), fs[len(fs)-1]))
	}
	require.Equal(t, engine.Yes, ask(3, "y^5*(x^2 - x*y)", "x^2 - x*y"))
	require.Equal(t, engine.No, ask(3, "y^3 + y^9", "x^2 - x*y"))
	require.Equal(t, engine.Unknown, ask(3, "x*y^2*x - x*y^3", "x^2 - x*y"))
	// The relation above the bound makes the ideal the whole algebra.
	require.Equal(t, engine.Unknown, ask(3, "y", "x^2", "x^5 - 1"))
}

func TestMultiplicationMatrices(t *testing.T) {
	// The quaternions, on the basis 1, j, i, j·i.
	r, relations := rational([]string{"i", "j"}, "i^2 + 1", "j^2 + 1", "i*j + j*i")
	action := must.Get(engine.Matrices(t.Context(), must.Get(engine.Ideal(r, relations, defaults)), defaults))
	require.Equal(t, "j*i", r.FormatWord(action.Words[3]))
	require.Equal(t, "[[{0 2 1} {1 3 1} {2 0 -1} {3 1 -1}] [{0 1 1} {1 0 -1} {2 3 -1} {3 2 1}]]", fmt.Sprint(action.Matrices))
}

func TestSeriesAndGrowth(t *testing.T) {
	for _, c := range []struct {
		relations []string
		side      free.Side
		want      string
	}{
		{[]string{"[x, y]"}, free.TwoSided, "{[1] [1 -2 1]} 2 true"},
		{[]string{"x^2"}, free.TwoSided, "{[1 1] [1 -1 -1]} 0 false"},
		{[]string{"x", "y^3"}, free.TwoSided, "{[1 1 1] [1]} 0 true"},
		{[]string{"x"}, free.Left, "{[1 -1] [1 -2]} 0 false"},
		{[]string{"x", "x*y", "y^2"}, free.Left, "{[1 1] [1]} 0 true"},
		{[]string{"x", "y*x", "y^2"}, free.Right, "{[1 1] [1]} 0 true"},
		{[]string{"1"}, free.TwoSided, "{[] [1]} 0 true"},
	} {
		r, relations := rational([]string{"x", "y"}, c.relations...)
		a := must.Get(engine.Quotient(must.Get(engine.FreeGBasis(t.Context(), r, relations, engine.Options{Side: c.side}))))
		gk, polynomial := a.GKDimension()
		require.Equal(t, c.want, fmt.Sprint(must.Get(a.Series(t.Context())), gk, polynomial), c.relations)
	}
}

func TestACertificateExpandsToTheClaim(t *testing.T) {
	k := must.Get(field.NewFunctions(field.Q{}, "a"))
	r := must.Get(free.NewRing(k, "x", "y", "z"))
	fs := must.Get(r.ParseAll("x*y - a*y*x", "[y, z]", "[x, z] - y", "y^2"))
	c := must.Get(engine.Certify(t.Context(), r, fs[:3], fs[3:], engine.Options{}))
	require.NoError(t, r.Check(t.Context(), c, free.TwoSided))
	require.True(t, r.Equal(fs[3], c.Claims[0].Value))

	c.Claims[0].Sum[0].Coef = k.Int(5)
	require.ErrorContains(t, r.Check(t.Context(), c, free.TwoSided), "differ")
}

func TestVerifyFindsEveryRemovedElement(t *testing.T) {
	r, relations := rational([]string{"x", "y", "z"}, "yxy - zyz", "xyx - zxy", "zxz - yzx", "x^3 + y^3 + z^3 + xyz")
	opts := engine.Options{Degree: engine.UpTo(6)}
	whole, ring := solve.Get(must.Get(engine.FreeGBasis(t.Context(), r, relations, opts)))
	for i := range whole.Basis {
		core, lacking := *whole, new(engine.Result[free.Word, field.Rat])
		core.Basis = slices.Concat(whole.Basis[:i], whole.Basis[i+1:])
		solve.Put(lacking, &core, ring)
		_, err := lacking.Verify(t.Context(), relations...)
		require.Error(t, err, i)
	}
}

// The letterplace algorithm needs homogeneous input. Setting h to 1 in its basis gives one of the monoid, if the degree is high enough.
func TestMonoidsAgreeWithTheLetterplaceAlgorithm(t *testing.T) {
	random, ctx := rand.New(rand.NewPCG(7, 7)), t.Context()
	for range 25 {
		r, relations := rational([]string{"a", "b"}, fmt.Sprintf("a^%d = a^%d", 2+random.IntN(2), random.IntN(2)), fmt.Sprintf("b^2 = b^%d", random.IntN(2)),
			[]string{"aba = bab", "abab = 1", "ba = a^2*b", "aba = b"}[random.IntN(4)])
		withH, homogeneous, err := rings.Homogenize(r, relations)
		require.NoError(t, err)
		var leads []free.Word
		for _, f := range must.Get(engine.FreeGBasis(ctx, withH, homogeneous, engine.Options{Algorithm: engine.Letterplace, Degree: engine.UpTo(11)})).Basis() {
			lead, second := f.Lead().Monomial.AppendLetters(nil), f.Tail().Lead().Monomial.AppendLetters(nil)
			isH := func(x free.Letter) bool { return x == 2 }
			if g := r.Sub(r.Word(slices.DeleteFunc(lead, isH)...), r.Word(slices.DeleteFunc(second, isH)...)); !g.IsZero() {
				leads = append(leads, g.Lead().Monomial)
			}
		}
		want := slices.Collect(must.Get(quotient.New(t.Context(), r, leads, free.TwoSided)).Words(t.Context(), 5))
		for _, bound := range []engine.Bound{{}, engine.UpTo(30)} { // enumeration races only without a bound
			got := must.Get(engine.Quotient(must.Get(engine.FreeGBasis(ctx, r, relations, engine.Options{Degree: bound}))))
			require.Equal(t, want, slices.Collect(got.Words(t.Context(), 5)), "%v", relations)
		}
	}
}

func TestInfinite(t *testing.T) {
	for text, want := range map[string]bool{
		"vuv = vu": true, "uv = 1, vu = 1": true, "u^2 = 2v*u + v^2 - v*u^2 - u*v, u*v = u^2": false, "[u, v] = v": true, "[u, v] = 1": false,
		"u^2 = 1, v^3 = 1": false, "u^2 = v^3": true, "u^2 = v^3, uv = 1": false, "uv = 2v*u, u*v^2": true,
	} {
		r, relations := rational([]string{"u", "v"}, strings.Split(strings.ReplaceAll(text, "[u, v", "[u,v"), ", ")...)
		require.Equal(t, want, monoid.Infinite(par.Serial(), coef.FreeRing(r), coef.In(relations...)), text)
	}
}
