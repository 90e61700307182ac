package problem_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/internal/must"
)

// The Laufer flop has a contraction algebra of dimension 3(2n + 1), by Donovan and Wemyss. A unit factor changes nothing in a completion.
func TestDimensionsOfCompletedAlgebras(t *testing.T) {
	for text, dimension := range map[string]string{
		"vars: x, y\npotential: x^2*y - y^4/4":                                          "9",
		"vars: x, y\nparams: q\npotential: x^2*y - y^6/6 + q*y^9":                       "15",
		"vars: x\nfield: 2\nrelations:\nx^3 + x^4 + x^9":                                "3",
		"vars: x, y\nrelations:\n1 + x*y":                                               "0",
		"vertices: 1, 2, 3\narrows: a: 1->2, b: 2->3, c: 3->1\npotential: abc + abcabc": "6",
		"vertices: 1, 2\narrows: a: 1->2, b: 2->1\nrelations:\ne_2 + b*a":               "1",
	} {
		p := read(t, "local: yes\n"+text)
		require.Equal(t, dimension, ask(t, p.Dimension, "dimension"), text)
		saved := read(t, written(run(t, p, engine.Options{}).Write))
		require.Equal(t, dimension, ask(t, saved.Dimension, "dimension"), text)
		require.Equal(t, engine.Yes, must.Get(saved.Verify(t.Context(), p)).Verdict, text)
	}
}

func TestATruncatedLocalBasisIsOnlyAnApproximation(t *testing.T) {
	const text = "local: yes\nvars: x, y\nrelations:\nx = y + x^2\n"
	first := run(t, read(t, "degree: 3\n"+text), engine.Options{})
	require.Equal(t, []string{"x - y - y^2 - 2*y^3"}, basis(first))
	saved := written(first.Write)
	// The inverse of x - x² has the Catalan numbers, whether the result is believed or not.
	for _, file := range []string{saved, strings.Replace(saved, "2*y^3", "7*y^3", 1)} {
		p := must.Get(problem.Read(t.Context(), "saved", strings.NewReader(file), problem.Settings{Keys: map[string]string{"degree": "5"}}))
		require.Equal(t, []string{"x - y - y^2 - 2*y^3 - 5*y^4 - 14*y^5"}, basis(run(t, p, engine.Options{})))
	}
	require.NotContains(t, written(read(t, saved).Document().Write), "\n0\n")
	for query, verdict := range map[string]engine.Answer{"x - y": engine.No, "y^4": engine.Unknown, "y*(x - y - x^2)": engine.Yes} {
		require.Equal(t, verdict, must.Get(first.Problem().Member(t.Context(), query, engine.Options{})).Verdict, query)
	}
}

func TestATermOfAPotentialMustBeACycle(t *testing.T) {
	_, err := problem.Read(t.Context(), "f", strings.NewReader("vertices: 1, 2\narrows: a: 1->2, b: 2->1\npotential: a*b + a*b*a\n"), problem.Settings{})
	require.ErrorContains(t, err, "f:3:")
	require.ErrorContains(t, err, "cycle")
}

func TestAQuestionFindsAnOrderThatEnds(t *testing.T) {
	require.Equal(t, "1/(1 - 2*t + t^2)", ask(t, read(t, "vars: p, q\nrelations:\np*p + q*p\n").Hilbert, "series"))
	// For a free product, 1/H is the sum of those of the factors, less 1.
	require.Equal(t, "(1 + t)/(1 - 2*t - t^2 + t^3)", ask(t, read(t, "monoid: p, q, c\nrelations:\np*p = q*p, c^2\n").Hilbert, "series"))
}

// K⟦x⟧/(x^40) has dimension 40, so a run that gives up earlier must not call it infinite.
func TestAStoppedRunClaimsNoDimension(t *testing.T) {
	const text = "local: yes\nvars: x\nrelations:\nx^40 + x^41\n"
	answer := must.Get(read(t, "degree: 3\n"+text).Dimension(t.Context(), engine.Options{}))
	require.Equal(t, "unknown", answer.Get("dimension"))
	require.ErrorIs(t, answer.Limit, engine.ErrBound)
	require.Equal(t, 4, must.Get(read(t, "degree: 3\n"+text).Centre(t.Context(), engine.Options{})).Elements.Len)
}
