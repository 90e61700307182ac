package problem_test

import (
	"context"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/internal/must"
)

func TestPresentationsAsPeopleWriteThem(t *testing.T) {
	t.Parallel()
	sample.Slow(t)
	for text, dimension := range map[string]string{
		"G := <x, y | x^4, x^2 = y^2, x^y = x^-1>;":                                           "8",  // the quaternions
		"# Heisenberg\n< a,b | a^3 = b^3 = [a,b]^3 = [a,b,a] = [a,b,b] = 1 >":                 "27", //
		"group: a, A, b\ninverses: a = A\ndefine: c = a/b\nrelations:\na^2, b^3, c^4":         "24", // S4
		"Monoid: a,\n\n  b\nrelations:\na^2 = a, b^2 = b, (ab)^2 = (ba)^2":                    "8",  // the 0-Hecke monoid of B2
		"vars: a\ninvolution: ALL\nrelations:\na^2, aa' + a'a = 1":                            "4",  // one fermion
		"vars: p, u, w\ninvolution: p = p, u = w\nrelations:\nu^2, u*u' = p, (u'*u)' = 1 - p": "4",  //
		"params: q\nset: q = -1\nvars: x, y\nrelations:\nx*y = q*y*x, x^2 = y^2 = 1":          "4",  //
		"vertices: 1 .. 2, z\narrows:\n a: 1 -> 2,\n size: 2 -> z\nrelations:":                "6",  //
		"vars: x\nmodule: v >> w\nrelations:\nv = x^2*w, x*v":                                 "3",  //
		"vars: a, b\nmodule: v, w\nrelations:\naba = bab, v = a*w, w":                         "0",  // the algebra has no finite basis
		"group: a\nrelations:\na^30001":                                                       "30001",
	} {
		p := read(t, text)
		require.Equal(t, dimension, ask(t, p.Dimension, "dimension"), text)
		if dimension == "0" {
			continue
		}
		// A result keeps the notation, in both its forms.
		d := run(t, p, engine.Options{}).Document()
		for _, write := range []func(io.Writer) error{d.Write, d.WriteJSON} {
			var saved, again strings.Builder
			require.NoError(t, write(&saved))
			result := read(t, saved.String())
			require.Empty(t, result.Info().Notes, text)
			require.Equal(t, "yes", must.Get(result.Verify(t.Context(), p)).Get("verified"))
			require.NoError(t, run(t, result, engine.Options{}).Write(&again))
			saved.Reset()
			require.NoError(t, d.Write(&saved))
			require.Equal(t, saved.String(), again.String())
		}
	}
}

func TestQuestionsUseTheNotationOfTheFile(t *testing.T) {
	tower := "vars: x\ndefine: A0 = x + 1\n"
	for i := range 200 {
		tower += fmt.Sprintf("define: A%d = A%d*A%[2]d - x - 1\n", i+1, i)
	}
	for _, c := range [][3]string{
		{"<a, b | a^2, b^3, (ab)^2>", "b^a", "b^-1"},
		{tower + "relations:\nx^2 = 1", "A200", "x + 1"},
		{"ring: difference\nshifts: n\nvars: u\nrelations:\nu_0 = n*u[-1]", "u(1)", "(n + 1)*u(0)"},
		{"vars: x\nmodule: v >> w\nrelations:\nv = x^2*w", "v", "x^2*w"},
	} {
		require.Equal(t, c[2:], must.Get(read(t, c[0]).Reduce(t.Context(), c[1:2], engine.Options{})).Lines)
	}
}

func TestWhatAnAnswerRestsOn(t *testing.T) {
	for _, c := range [][3]string{
		{"(q + 1)*a = q + 1", "b", "q + 1"}, {"q*a*b", "b", "q"}, {"q*a*b + q*b*a", "b", "q"}, {"a*b = q*b*a", "[a, b]", "q - 1"}, {"a", "b/(q - 2)", "q - 2"},
	} {
		a := must.Get(read(t, "params: q\nvars: a, b\nrelations:\n"+c[0]).Member(t.Context(), c[1], engine.Options{}))
		require.Equal(t, "no "+c[2], a.Get("member")+" "+a.Get("nonzero"), c[0])
	}
	unknown := must.Get(read(t, "vars: a, b\ndegree: 2\nrelations:\na^3 - b, b^2 - a - 1").Dimension(t.Context(), engine.Options{}))
	require.Equal(t, "unknown", unknown.Get("dimension")+unknown.Get("certainty"))
	for relations, want := range map[string]string{
		"x^2, y^2": "yes", "x^3": "no", "x^2 - y*x": "yes", // that is a quadratic basis in another order
		"2xy + 3yx + 5z^2, 2yz + 3zy + 5x^2, 2zx + 3xz + 5y^2": "unknown",
	} {
		require.Equal(t, want, must.Get(read(t, "vars: x, y, z\ndegree: 4\nrelations:\n"+relations).Betti(t.Context(), 2, engine.Options{})).Get("koszul"), relations)
	}
}

// The positive braids on four strands have the series 1/(1 - 3t + t² + 2t³ - t⁶), and no finite basis.
func TestAStoppedHilbertKeepsItsCoefficients(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	a := must.Get(read(t, "vars: a, b, c\nrelations:\naba = bab, bcb = cbc, ac = ca, (abc)^9 = 2(cba)^9").Hilbert(ctx, engine.Options{Progress: func(degree, _, _ int) {
		if degree > 8 {
			cancel()
		}
	}}))
	require.ErrorIs(t, a.Limit, context.Canceled)
	require.Regexp(t, "^1, 3, 8, 19, 43, 94, 202, ", a.Get("coefficients"))
}

func TestHeavyLettersAndHighPowers(t *testing.T) {
	sample.Slow(t)
	heavy := read(t, "vars: x, y\nweights: 1000000, 3\ndegree: 5\nrelations:")
	require.Equal(t, "1/(1 - t^3 - t^1000000)", ask(t, heavy.Hilbert, "series"))
	require.Equal(t, "1/(1 - t - t^200000 + t^200001)", ask(t, read(t, "vars: x, y\nweights: 200000, 1\nrelations:\n[x, y]").Hilbert, "series"))
	require.Equal(t, "(1 + t^200)/(1 - t^3)", ask(t, read(t, "vars: x, y\nweights: 200, 3\nrelations:\n[x, y], x^2").Hilbert, "series"))
	require.Equal(t, "4000000:1", must.Get(read(t, "vars: x\nweights: 1000000\nrelations:\nx^2").Betti(t.Context(), 4, engine.Options{})).Get("betti-4"))
	require.Equal(t, "3", ask(t, read(t, "params: q\nvars: x, y\nrelations:\nx*y - q^6000*y*x, x^2 - (q + 1)*y").Dimension, "dimension"))
}
