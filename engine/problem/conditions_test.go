package problem_test

import (
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/internal/files"
	"github.com/lpgb/lpgb/internal/must"
)

func exported(t *testing.T, p *problem.Problem, to string) string {
	t.Helper()
	return written(func(w io.Writer) error { return p.Export(w, to) })
}

func TestConvertingKeepsWhatWasDividedBy(t *testing.T) {
	// At a = 1 this is an enveloping algebra, in which y^2 is not 0.
	generic := run(t, read(t, "params: a\nvars: x, y, z\nrelations:\nx*y - a*y*x\n[y, z]\n[x, z] - y\n"), engine.Options{})
	converted := exported(t, read(t, written(generic.Write)), "native")
	require.Equal(t, "a - 1", must.Get(read(t, converted).Member(t.Context(), "y^2", engine.Options{})).Get("nonzero"))
	require.Contains(t, exported(t, read(t, converted), "magma"), "// nonzero: a - 1")

	at := func(text, values string) (*problem.Problem, error) {
		return problem.Read(t.Context(), "converted", strings.NewReader(text), problem.Settings{Keys: map[string]string{"set": values}})
	}
	_, err := at(converted, "a=1")
	require.ErrorContains(t, err, "a - 1 is 0 here")
	_, err = at(strings.Replace(converted, "nonzero: a - 1", "nonzero: unknown", 1), "a=2")
	require.ErrorContains(t, err, "not known")
	special := must.Get(must.Get(at(converted, "a=2")).Member(t.Context(), "y^2", engine.Options{}))
	require.Equal(t, []string{"yes", ""}, []string{special.Get("member"), special.Get("nonzero")})
}

func TestConvertingKeepsTheDoubt(t *testing.T) {
	saved := read(t, written(run(t, read(t, braid), engine.Options{}).Write))
	for _, text := range []string{exported(t, saved, "native"), written(must.Get(saved.Embed(files.Skew)).Write)} {
		low := must.Get(read(t, text).WithBound(engine.UpTo(3)))
		require.Equal(t, engine.Probable, run(t, low, engine.Options{Prove: true}).Certainty())
	}
	require.Contains(t, exported(t, saved, "singular"), "// certainty: probable")
}

func TestACheckpointDoesNotTakeAwayTheDoubtInAProblem(t *testing.T) {
	const text = "vars: x, y\nrelations:\nx^2 - y^2\n"
	checkpoint := read(t, written(run(t, read(t, text), engine.Options{}).Write))
	resumed := must.Get(read(t, "certainty: probable\n"+text).Resume(checkpoint, false))
	require.Equal(t, engine.Probable, run(t, resumed, engine.Options{}).Certainty())
}

func TestMissingRelationsAreNeverDroppedInSilence(t *testing.T) {
	p := read(t, "vars: x, y\nrelations-up-to: 5\nrelations:\n[x, y]\n")
	require.ErrorContains(t, p.CanExport("ms", false), "missing")
	require.Contains(t, exported(t, p, "gap"), "# relations-up-to: 5")
}

func TestNoInACompletedAlgebraHasItsCondition(t *testing.T) {
	a := must.Get(read(t, "params: q\nlocal: yes\nvars: x, y\nrelations:\nx = q*y^2\n").Member(t.Context(), "x", engine.Options{}))
	require.Equal(t, []string{"no", "q"}, []string{a.Get("member"), a.Get("nonzero")})
}

func TestGrowthDoesNotDependOnTheOrder(t *testing.T) {
	// In this order the normal words are t^i*a^j. By length they are those without t*a^2, whose numbers are one less than Fibonacci's.
	doubling := read(t, "vars: t >> a\norder: wreath\ndegree: 6\nrelations:\na*t = t*a^2\n")
	require.Equal(t, "1, 2, 4, 7, 12, 20, 33", ask(t, doubling.Hilbert, "coefficients"))
	require.Equal(t, "infinite", ask(t, doubling.Dimension, "gk-dimension"))

	// With x = y^2 the powers of y have the lengths 0, 1, 1, 2, 2, and so on.
	square := read(t, "vars: x >> y\ndegree: 3\nrelations:\nx = y^2\n")
	require.Equal(t, "1, 2, 2, 2", ask(t, square.Hilbert, "coefficients"))
}

// The Heisenberg group has growth of degree 4, and its normal words here have degree 3.
func TestTheGrowthOfNormalWordsIsNotThatOfTheGroup(t *testing.T) {
	sample.Slow(t)
	t.Parallel()
	heisenberg := read(t, "group: a >> b >> c\norder: wreath\ndegree: 6\nrelations:\n[a, b] = c\n[a, c]\n[b, c]\n")
	a := must.Get(heisenberg.Dimension(t.Context(), engine.Options{}))
	require.Equal(t, "infinite", a.Get("dimension"))
	require.Contains(t, []string{"4", "unknown"}, a.Get("gk-dimension"))
}

func TestAScriptThatIsReadBackKeepsItsConditions(t *testing.T) {
	doubtful := read(t, "params: lambda\nvars: x, y\ncertainty: probable\nnonzero: lambda - 1\nrelations:\nx^2, y^2, x*y = lambda*y*x\n")
	a := must.Get(read(t, exported(t, doubtful, "singular")).Dimension(t.Context(), engine.Options{}))
	require.Equal(t, []string{"4", "probable"}, []string{a.Get("dimension"), a.Get("certainty")})
	require.Contains(t, a.NonZero, "v1 - 1")

	partial := read(t, "vars: x, y\ndegree: 4\nrelations-up-to: 4\nrelations:\nx*y = y*x\n")
	for _, to := range []string{"singular", "kbmag"} {
		again := must.Get(read(t, exported(t, partial, to)).WithBound(engine.Bound{}))
		require.Equal(t, "unknown", ask(t, again.Dimension, "dimension"), to)
	}
	require.Equal(t, "2", ask(t, read(t, "// nonzero: who knows\nring r = 0, (x), dp; def A = freeAlgebra(r, 5); setring A; ideal I = x*x;").Dimension, "dimension"))
}

// The kernel of u → a is generated by u^10 - 1, so its part up to degree 4 is homogeneous, and the rest is not.
func TestMissingRelationsNeedNotBeHomogeneous(t *testing.T) {
	cyclic := read(t, "vars: a\nrelations:\na^10 = 1\n")
	kernel := func(bound engine.Bound) *problem.Problem {
		a := must.Get(must.Get(cyclic.WithBound(bound)).Kernel(t.Context(), []string{"u"}, []string{"a"}, engine.Options{}))
		return read(t, written(a.Presentation.Write))
	}
	low := kernel(engine.UpTo(4))
	for query, want := range map[string]string{"u^10 - 1": "unknown", "u^3 - 1": "no"} {
		require.Equal(t, want, must.Get(low.Member(t.Context(), query, engine.Options{})).Get("member"), query)
	}
	require.Equal(t, "unknown", must.Get(low.Verify(t.Context(), kernel(engine.Bound{}))).Get("verified"))
}

// The first question leaves a structure in another order, which has no elements for the second to resolve.
func TestAQuestionTakesOnlyTheStructuresThatItCanRead(t *testing.T) {
	nilCoxeter := read(t, "vars: a >> b, c, d\ndegree: 5\nrelations:\na^2, b^2, c^2, d^2, ababa = babab, ac = ca, ad = da, bcb = cbc, bd = db, cdcd = dcdc\n")
	known := must.Get(must.Get(nilCoxeter.WithBound(engine.Bound{})).Dimension(t.Context(), engine.Options{})).Result.Problem()
	table := must.Get(must.Get(known.WithBound(engine.UpTo(5))).Betti(t.Context(), 2, engine.Options{})).Betti
	require.Equal(t, map[int]int{2: 7, 3: 1, 4: 1, 5: 1}, table.Numbers[2])
}

func TestAResultIsBehindAnyThatIsFurtherOn(t *testing.T) {
	plane := read(t, "vars: x, y\nrelations:\n[x, y]\n")
	kernel := func(degree int) *problem.Result {
		p := must.Get(plane.WithBound(engine.UpTo(degree)))
		return must.Get(p.Kernel(t.Context(), []string{"u", "v"}, []string{"x^2", "y^2"}, engine.Options{})).Presentation
	}
	low, high := kernel(4), kernel(6)
	require.True(t, low.Behind(t.Context(), strings.NewReader(written(high.Write))))
	require.False(t, high.Behind(t.Context(), strings.NewReader(written(low.Write))))
}
