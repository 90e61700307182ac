package problem_test

import (
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
)

// This file tests parameters beside the root of a minimal polynomial, and values that are given in terms of other parameters.

const (
	symbolAlgebra = "params: l, q, m\nminpoly: q^2 + q + 1\nvars: x, y\nrelations:\nx^3 = l, y^3 = m, x*y = q*y*x\n"
	sklyanin      = "vars: x, y, z\nrelations:\na*y*z + b*z*y + q*x^2\na*z*x + b*x*z + y^2\na*x*y + b*y*x + z^2\n"
)

func readWith(t testing.TB, text string, keys map[string]string) (*problem.Problem, error) {
	t.Helper()
	return problem.Read(t.Context(), "f", strings.NewReader(text), problem.Settings{Keys: keys})
}

// Wherever no listed polynomial vanishes, the basis over the number field or the finite field is the generic one at that point.
func TestNonZeroHoldsBesideARoot(t *testing.T) {
	sample.Slow(t)
	for _, keys := range []string{"minpoly: cyclotomic(3)", "minpoly: q^3 - 2", "field: 2\nminpoly: cyclotomic(5)", "field: 3\nminpoly: q^3 - q - 1"} {
		t.Run(keys, func(t *testing.T) {
			t.Parallel()
			head := keys + "\nparams: q, a, b\ndegree: 6\n"
			generic := run(t, read(t, head+sklyanin), engine.Options{Seed: 1})
			require.Equal(t, engine.Probable, generic.Certainty())
			random, regular, special := rand.New(rand.NewPCG(1, 1)), 0, 0
			value := func() string {
				return fmt.Sprintf("(%d)*q^%d + (%d)", random.IntN(3)-1, 1+random.IntN(3), random.IntN(3)-1)
			}
			for range 24 {
				set := map[string]string{"set": "a = " + value() + ", b = " + []string{value(), value(), value(), "q*a"}[random.IntN(4)]}
				lines := func(relations []string) []string {
					section := must.Get(readWith(t, head+"vars: x, y, z\nrelations:\n"+strings.Join(relations, "\n"), set)).Document().Sections[0]
					return list.Map(list.UpTo(section.Len), section.Line)
				}
				if lines([]string{"x + y*(" + strings.Join(generic.NonZero(), ")*(") + ")"})[0] == "x" {
					special++
					continue
				}
				regular++
				require.Equal(t, basis(run(t, must.Get(readWith(t, head+sklyanin, set)), engine.Options{Prove: true})), lines(basis(generic)), set)
			}
			require.Greater(t, min(regular, special), 1)
		})
	}
}

func TestImagesBesideARootInTheOtherCompletions(t *testing.T) {
	for _, ring := range []string{
		"ring: difference\ndegree: 2\nrelations:\nx(1)*y(0) - a*x(0)*y(1) + q*x(0)^2\ny(1)*y(0) - q*x(1)*x(0) - y(0)^2\n",
		"local: yes\ndegree: 11\nrelations:\nx*x*y + q*x*y*x + y*x*x + a*y^4 + y*x*y*x\ny*y*x + a*y*x*y + x*y*y + x^4 + q*x*y*y*y\n",
	} {
		for _, k := range []string{"Q", "2"} {
			p := read(t, "field: "+k+"\nparams: q, a\nminpoly: cyclotomic(3)\nvars: x, y\n"+ring)
			got := run(t, p, engine.Options{Seed: 1})
			require.Equal(t, engine.Probable, got.Certainty())
			require.Equal(t, basis(run(t, p, engine.Options{Prove: true})), basis(got))
		}
	}
}

// A symbol algebra is central simple, unless l or m is 0. Then the powers of that letter are the radical.
func TestTheQuestionsAboutASymbolAlgebra(t *testing.T) {
	ctx, opts := t.Context(), engine.Options{}
	for _, k := range []string{"Q", "2", "5", "32003"} {
		p := must.Get(readWith(t, symbolAlgebra, map[string]string{"field": k}))
		require.Equal(t, "9", must.Get(p.Dimension(ctx, opts)).Get("dimension"), k)
		require.Equal(t, []string{"(l + m)"}, must.Get(p.Reduce(ctx, []string{"(x + y)^3"}, opts)).Lines, k)
		require.Equal(t, "1", must.Get(p.Centre(ctx, opts)).Get("dimension"), k)
		require.Equal(t, "0", must.Get(p.Radical(ctx, opts)).Get("dimension"), k)
		no := must.Get(p.Member(ctx, "x^3 - q*y^3", opts))
		require.Equal(t, engine.No, no.Verdict, k)
		require.Regexp(t, `^l [-+] q\*m$`, no.Get("nonzero"), k)
		special := must.Get(readWith(t, symbolAlgebra, map[string]string{"field": k, "set": "l = 0"}))
		require.Equal(t, "3, 3, 3", must.Get(special.Radical(ctx, opts)).Get("layers"), k)

		result := run(t, p, opts)
		for _, saved := range []string{written(result.Write), written(result.Document().WriteJSON), written(must.Get(p.CertifyBasis(ctx, result)).Write)} {
			again := read(t, saved)
			require.Empty(t, again.Info().Notes, saved)
			require.Equal(t, engine.Yes, must.Get(again.Verify(ctx, p)).Verdict, saved)
		}
		_, err := readWith(t, written(result.Write), map[string]string{"set": "l = m"})
		require.Error(t, err)
		require.ErrorContains(t, p.Export(io.Discard, "singular"), "beside the root of minpoly cannot be written")
	}
	require.Contains(t, exported(t, read(t, symbolAlgebra), "magma"), "q^2 + q + 1>;\nlpgbField<l, m> := RationalFunctionField(lpgbField, 2);")
}

// The square of x + w·a is 0, since w⁴ = w.
func TestTheRadicalTakesRootsOfConstants(t *testing.T) {
	const head = "field: 2\nparams: w, a\nminpoly: w^2 + w + 1\nvars: x\nrelations:\n"
	for square, want := range map[string]string{"w^2*a^2": "x + w*a", "w*a": ""} {
		radical := must.Get(read(t, head+"x^2 = "+square).Radical(t.Context(), engine.Options{})).Elements
		require.Equal(t, want, strings.Join(list.Map(list.UpTo(radical.Len), radical.Line), ""))
	}
}

func TestOperatorsMoveOnlyTheIndependentParameters(t *testing.T) {
	const head = "params: i\nminpoly: i^2 + 1\n"
	wave := read(t, head+"ring: operators\nvars: y\nderivations: D(t)\nrelations:\nD*y - i*t*y\n")
	require.Equal(t, engine.Yes, must.Get(wave.Member(t.Context(), "D^2*y - (i - t^2)*y", engine.Options{})).Verdict)
	product := read(t, head+"ring: difference\nvars: x\nshifts: n\ndegree: 3\nrelations:\nx(1) - (n + i)*x(0)\n")
	require.Equal(t, engine.Yes, must.Get(product.Member(t.Context(), "x(2) - (n + 1 + i)*(n + i)*x(0)", engine.Options{})).Verdict)
}

func TestValuesInTermsOfOtherParameters(t *testing.T) {
	const text = "params: q, a, b, c\nminpoly: q^2 + 1\nvars: x\nrelations:\nx - a - b - c\n"
	for set, want := range map[string]string{"a = b": "x - (2*b + c)", "a = b^2, b = q*c, c = 2": "x - (2*q - 2)", "c = -a - b": "x"} {
		result := run(t, must.Get(readWith(t, text, map[string]string{"set": set})), engine.Options{})
		require.Equal(t, []string{want}, basis(result))
		require.Equal(t, engine.Yes, must.Get(read(t, written(result.Write)).Member(t.Context(), "x = a + b + c", engine.Options{})).Verdict)
	}
	require.Equal(t, []string{"x^2 - q"}, basis(run(t, read(t, "params: q\nminpoly: q^2 + 1\nvars: x\ndefine: C = x*x\nrelations:\nC - q\n"), engine.Options{})))
	for keys, want := range map[[2]string]string{
		{"set", "a = b, b = a"}:         "depends on a itself",
		{"set", "a = a + 1"}:            "depends on a itself",
		{"set", "a = b, b = x"}:         "must be a scalar",
		{"set", "a = 1/(b - c), b = c"}: "division by zero",
		{"set", "q = 1"}:                "root of minpoly",
		{"minpoly", "q^2 - a"}:          "only one parameter",
		{"field", "5"}:                  "reducible",
	} {
		_, err := readWith(t, text, map[string]string{keys[0]: keys[1]})
		require.ErrorContains(t, err, want, keys)
	}
}

func TestARingOverFunctionsOfAnExtension(t *testing.T) {
	ctx := t.Context()
	numbers := must.Get(field.NewExtension(ctx, field.Q{}, "q", must.Get(field.Cyclotomic(field.Q{}, 3))))
	r := must.Get(free.NewRing(must.Get(field.NewFunctions(numbers, "l", "m")), "x", "y"))
	p := must.Get(problem.FromRing(ctx, r, must.Get(r.ParseAll("x^3 = l", "y^3 = m", "x*y = q*y*x")), problem.Settings{}))
	fromFile := run(t, read(t, symbolAlgebra), engine.Options{})
	require.Equal(t, written(fromFile.Write), written(run(t, p, engine.Options{}).Write))
	typed, ok := problem.Typed[free.Word, field.Function[field.Algebraic[field.Rat]]](fromFile)
	require.True(t, ok)
	require.Equal(t, "-(q + 1)*l*y^2*x", must.Get(typed.Reduce(ctx, must.Get(r.Parse("x^4*y^2")))).String())
}

// docs/performance.md has these figures.
func BenchmarkParametersBesideARoot(b *testing.B) {
	for _, keys := range []string{
		"set: q = 2", "minpoly: cyclotomic(3)", "minpoly: cyclotomic(5)", "field: 2\nminpoly: cyclotomic(3)", "field: 5\nminpoly: cyclotomic(3)",
	} {
		b.Run(strings.ReplaceAll(keys, "\n", ","), func(b *testing.B) {
			for b.Loop() {
				must.Get(must.Get(readWith(b, keys+"\nparams: q, a, b\ndegree: 8\n"+sklyanin, nil)).Run(b.Context(), engine.Options{Seed: 1, Threads: 1}))
			}
		})
	}
}
