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
	require.ErrorContains(t, p.CanExport("ms"), "missing")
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
