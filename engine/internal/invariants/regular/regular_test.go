package regular_test

import (
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/bench"
	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
)

var read = sample.Reader(problem.Read)

var none engine.Options

func example(words ...string) string { return must.Get(bench.Example(words[0], words[1:], false)) }

// A/J has the sum of the squares of the dimensions of the simple modules, which the tables of Brauer characters give.
func TestRadicalsOfKnownAlgebras(t *testing.T) {
	for text, top := range map[string]int{
		"field: 2\n" + example("coxeter", "A4"):                                                     1 + 16 + 16,
		"field: 3\n" + example("coxeter", "A4"):                                                     2 * (1 + 16 + 18),
		"field: 7\n" + example("G", "2", "3", "7", "4"):                                             1 + 9 + 25 + 49,
		"field: 2\n" + example("G", "2", "3", "7", "4"):                                             1 + 9 + 9 + 64,
		"field: 2\n" + example("coxeter", "I2(8)"):                                                  1,
		"field: 2\nparams: w\nminpoly: w^2 + w + 1\nvars: x\nrelations:\n(x - w)^4*(x^2 + x + w)^2": 3,
		"field: 3\nparams: t\nvars: x\nrelations:\n(x^3 - t)^2*(x - 1/t)^3":                         4,
		"field: 2\nparams: s, t\nvars: x, y\nrelations:\nx^2 = s, y^2 = s*t^2, [x, y]":              2,
		example("hecke", "A3", "0"):                                                                 8,
		example("small-sl2", "3"):                                                                   1 + 4 + 9,
		example("flop", "D", "1"):                                                                   1,
		"vertices: 1, 2\narrows: a: 1->2, b: 2->1\nrelations:\na*b = e_1, (b*a)^2 = b*a":            5,
	} {
		p := read(t, text)
		a, n := must.Get(p.Radical(t.Context(), none)), int(must.Get(p.Dimension(t.Context(), none)).Dimension.Int64())
		require.Equal(t, []int{top, n, n - top}, []int{a.Layers[0], list.Sum(a.Layers), a.Elements.Len}, text)
		for i := range min(a.Elements.Len, 3) {
			require.Equal(t, engine.Yes, must.Get(p.Member(t.Context(), fmt.Sprintf("(%s)^%d", a.Elements.Line(i), len(a.Layers)), none)).Verdict, text)
		}
	}
}

// The Hecke algebra of S_n is semisimple unless q is 0 or a root of unity of order 2 to n.
func TestWhereAHeckeAlgebraIsNotSemisimple(t *testing.T) {
	for diagram, degree := range map[string]int{"A2": 4, "A3": 6, "I2(12)": 12} {
		a := must.Get(read(t, example("hecke", diagram)).Radical(t.Context(), none))
		require.Equal(t, "yes", a.Get("semisimple"))
		poincare := map[string]string{"A2": "q*(q^2 - 1)*(q^3 - 1)", "A3": "q*(q^4 - 1)*(q^3 - 1)", "I2(12)": "q*(q^12 - 1)"}[diagram]
		zeros := read(t, "vars: q\nrelations:\n("+strings.ReplaceAll(a.Get("nonzero"), ", ", ")*(")+")")
		require.Equal(t, engine.Yes, must.Get(zeros.Member(t.Context(), poincare, none)).Verdict)
		require.EqualValues(t, degree, must.Get(zeros.Dimension(t.Context(), none)).Dimension.Int64())
	}
}

func TestCentres(t *testing.T) {
	for text, want := range map[string]string{
		example("coxeter", "H3"):                                            "10 ",
		example("hecke", "B2"):                                              "5 ",
		"degree: 4\n" + example("gl", "2"):                                  " 1, 1, 2, 2, 3",
		"degree: 6\n" + example("sklyanin"):                                 " 1, 0, 0, 1, 0, 0, 1",
		"degree: 6\n" + example("braid", "3"):                               " 1, 0, 0, 0, 0, 0, 2",
		"degree: 4\nvertices: 1, 2\narrows: a: 1->2, b: 2->1\nrelations:\n": " 1, 0, 1, 0, 1",
	} {
		a := must.Get(read(t, text).Centre(t.Context(), none))
		require.Equal(t, want, a.Get("dimension")+" "+a.Get("coefficients"), text)
	}
	_, err := read(t, example("weyl", "1")).Centre(t.Context(), none)
	require.ErrorIs(t, err, engine.ErrInfinite)
}

func TestRanksWithoutAGrading(t *testing.T) {
	const dihedral = "field: 2\nvars: a, b\nrelations:\na^2 = 1, b^2 = 1, abab = baba\n"
	for text, want := range map[string][]int{
		dihedral: {1, 2, 3, 4, 5},
		// By Shapiro's lemma, a permutation module has the cohomology of its stabiliser.
		"module: v\n" + dihedral + "a*v = v":            {1, 1, 1, 1, 1},
		"module: v\n" + dihedral + "v*a = v, v*bab = v": {1, 2, 3, 4, 5},
		example("flop", "D", "1"):                       {1, 2, 2, 1, 1},
		"vars: x\nrelations:\n(x - 5)^3":                {1, 1, 1, 1, 1},
		"vertices: 1, 2, 3, 4, 5\narrows: a: 1->2, b: 2->5, c: 1->3, d: 3->4, e: 4->5\nrelations:\nab = cde": {5, 5, 1, 0, 0},
	} {
		require.Equal(t, want, must.Get(read(t, text).Betti(t.Context(), 4, none)).Betti.Ranks, text)
	}
	_, err := read(t, example("coxeter", "A2")).Betti(t.Context(), 2, none)
	require.ErrorContains(t, err, "local")
}

func saved(t *testing.T, a *problem.Answer) *problem.Problem {
	t.Helper()
	var text strings.Builder
	require.NoError(t, a.Document().Write(&text))
	p := read(t, text.String())
	require.Empty(t, p.Info().Notes)
	require.Equal(t, engine.Yes, must.Get(p.Verify(t.Context(), nil)).Verdict, text.String())
	return p
}

func TestKernels(t *testing.T) {
	for _, c := range []struct{ text, generators, counts string }{
		{example("coxeter", "~A3"), "a = s1; b = s2", "1, 2, 2, 1"},
		{"vars: t\nrelations:\n", "x = t^2; y = t^3", "1, 0, 1, 1, 1, 1, 1, 1"},
		{"degree: 6\nvars: x, y\nrelations:\n[x, y]", "x = x^2; y = x*y; z = y^2", "1, 0, 3, 0, 5, 0, 7"},
		{"degree: 4\nparams: q\nvars: x, y\nrelations:\nxy = q*yx", "u = x + y; v = x - y", "1, 2, 3, 4, 5"},
		{"vertices: 1, 2\narrows: a: 1->2\nrelations:\n", "p = e_1; u = a", "1, 2"},
	} {
		var names, values []string
		for generator := range strings.SplitSeq(c.generators, "; ") {
			name, value, _ := strings.Cut(generator, " = ")
			names, values = append(names, name), append(values, value)
		}
		a := must.Get(read(t, c.text).Kernel(t.Context(), names, values, none))
		require.Equal(t, engine.Yes, a.Verdict, c.text)
		require.Regexp(t, "^"+c.counts, must.Get(saved(t, a).Hilbert(t.Context(), none)).Get("coefficients"), c.text)
	}
}

// K[t², t³] has the relation x³ = y² in degree 6, and two reflections of ~A3 generate a group of order 6. Below that, the presentations are of larger algebras.
func TestATruncatedPresentationClaimsNothingAboveItsDegree(t *testing.T) {
	ctx := t.Context()
	text := func(write func(io.Writer) error) string {
		var out strings.Builder
		require.NoError(t, write(&out))
		return out.String()
	}
	views := func(a *problem.Answer) (ps []*problem.Problem) {
		for _, p := range []*problem.Problem{a.Presentation.Problem(), saved(t, a), read(t, text(a.Presentation.Problem().Document().Write))} {
			ps = append(ps, p, must.Get(p.WithBound(engine.UpTo(9))), must.Get(p.WithBound(engine.Bound{})))
		}
		return ps
	}
	for _, p := range views(must.Get(read(t, "degree: 5\nvars: t\nrelations:\n").Kernel(ctx, []string{"x", "y"}, []string{"t^2", "t^3"}, none))) {
		hilbert := must.Get(p.Hilbert(ctx, none))
		require.Equal(t, "1, 0, 1, 1, 1, 1", hilbert.Get("coefficients"))
		require.Nil(t, hilbert.Series)
		require.Equal(t, p.Bound() != engine.UpTo(5), hilbert.Verdict == engine.Unknown)
		require.Equal(t, engine.Unknown, must.Get(p.Member(ctx, "x^3 - y^2", none)).Verdict)
		require.Equal(t, []string{"y*x", "unknown"}, must.Get(p.Reduce(ctx, []string{"x*y", "x^3"}, none)).Lines)
		require.Equal(t, "unknown", must.Get(p.Betti(ctx, 3, none)).Get("global-dimension"))
		certificate := read(t, text(must.Get(p.Certify(ctx, "x*y - y*x")).Write))
		require.Equal(t, engine.Yes, must.Get(certificate.Verify(ctx, p)).Verdict)
		require.NotEqual(t, engine.Complete, must.Get(must.Get(p.Run(ctx, none)).Continue(ctx, engine.Options{Prove: true})).Status())
	}
	for _, p := range views(must.Get(read(t, "degree: 2\n"+example("coxeter", "~A3")).Kernel(ctx, []string{"a", "b"}, []string{"s1", "s2"}, none))) {
		require.Equal(t, "unknown", must.Get(p.Dimension(ctx, none)).Get("dimension"))
		require.Equal(t, engine.Unknown, must.Get(p.Member(ctx, "a*b*a - b*a*b", none)).Verdict)
	}
	// The one syzygy of x² and y² has degree 4.
	for _, p := range views(must.Get(read(t, "degree: 3\nvars: x, y\nmodule: v\nrelations:\n[x, y], x^2*v, y^2*v").Syzygies(ctx, none))) {
		require.Equal(t, engine.Unknown, must.Get(p.Member(ctx, "y^2*w1 - x^2*w2", none)).Verdict)
	}
}

// The submodule and the quotient add up to the free module.
func TestSyzygiesAreExact(t *testing.T) {
	sample.Slow(t)
	for _, c := range [][2]string{
		{"vars: x, y, z\nmodule: v, w1\nmodule-degrees: 0, 1\nrelations:\n[x, y], [x, z], [y, z]\n", "x*z*v - y*w1, y^2*v, z*w1"},
		{"degree: 6\nvars: x, y\nmodule: v\nrelations:\nxyx = yxy\n", "v*x^2, v*xy - v*yx"},
		{"degree: 6\nfield: 3\nvertices: 1, 2\narrows: a: 1->2, b: 2->1, c: 1->2\nmodule: v\nrelations:\naba = cbc, bab, bcb\n", "v*a - v*c, v*bc"},
	} {
		p := read(t, c[0]+c[1])
		counts := func(p *problem.Problem) []*big.Int {
			return append(must.Get(p.Hilbert(t.Context(), none)).Coefficients, slices.Repeat([]*big.Int{new(big.Int)}, 7)...)[:7]
		}
		sub, quotient := counts(saved(t, must.Get(p.Syzygies(t.Context(), none)))), counts(p)
		for d, whole := range counts(read(t, c[0]+"0*("+strings.Split(c[1], ",")[1]+")")) {
			require.Equal(t, whole.Int64(), sub[d].Int64()+quotient[d].Int64(), "%s in degree %d", c[1], d)
		}
	}
}

// Over the Weyl algebra v = d·(x·v) - x·(d·v), which gives a syzygy above the bound. A braid relation leaves them open.
func TestInhomogeneousSyzygiesAreWholeOrUnknown(t *testing.T) {
	weyl := must.Get(read(t, "degree: 1\nvars: d, x\nmodule: v\nrelations:\n[d, x] = 1, d*v, x*v").Syzygies(t.Context(), none))
	require.Equal(t, engine.Yes, must.Get(saved(t, weyl).Member(t.Context(), "x*(d*w2 - x*w1) - w2", none)).Verdict)
	open := must.Get(read(t, "degree: 4\nvars: x, y\nmodule: v\nrelations:\nxyx = yxy, x^2*v = v, y^3*v").Syzygies(t.Context(), none))
	require.Equal(t, engine.Unknown, open.Verdict)
	require.Nil(t, open.Presentation)
}
