package problem_test

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/engine/stats"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/internal/files"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
)

const s3 = "vars: a, b\nrelations:\na^2 = 1, b^2 = 1, aba = bab\n"

// In the order of the words 1, b, a, b·a, a·b, b·a·b, multiplying by b on the right swaps them in pairs.
func TestWordsAndMatrices(t *testing.T) {
	ctx, opts, p := t.Context(), engine.Options{}, read(t, s3)
	require.Equal(t, "1\nb\na\nb*a\na*b\nb*a*b\n", written(must.Get(p.Words(ctx, opts)).Document().Write))
	require.Contains(t, written(must.Get(p.Matrices(ctx, opts)).Document().WriteJSON), `"b": [[0, 1, "1"], [1, 0, "1"], [2, 4, "1"], [3, 5, "1"], [4, 2, "1"], [5, 3, "1"]]`)
	require.Contains(t, must.Get(read(t, "vars: x\nrelations:\n").WordGraph(ctx, opts)).Lines, `  0 -> 0 [label="x"];`)
	require.Equal(t, "1, 1", must.Get(read(t, "vertices: 1, 2\narrows: a: 1 -> 2\nrelations:\n").Cartan(ctx, opts)).Get("cartan-1"))
}

func TestCertificatesVerify(t *testing.T) {
	ctx, p := t.Context(), read(t, s3)
	for _, d := range []format.Document{must.Get(p.Certify(ctx, "(ab)^3 - 1")), must.Get(p.CertifyBasis(ctx, run(t, p, engine.Options{})))} {
		require.Equal(t, engine.Yes, must.Get(read(t, written(d.Write)).Verify(ctx, p)).Verdict)
		require.Equal(t, engine.No, must.Get(read(t, strings.Replace(written(d.Write), "a^2 - 1", "a^2 - 2", 1)).Verify(ctx, nil)).Verdict)
	}
}

func TestImagesLiftToTheBasisOverQ(t *testing.T) {
	const text = "vars: x, y\ndegree: 4\nrelations:\n3^40*x^2 - 7*x*y + y^2, x^9\n"
	lifted := must.Get(read(t, text).RunByImages(t.Context(), 2, engine.Options{Seed: 1}, func(primes []field.Prime) ([]*problem.Problem, error) {
		return list.Map(primes, func(k field.Prime) *problem.Problem {
			return read(t, written(run(t, read(t, fmt.Sprintf("field: %d\n%s", k.Characteristic(), text)), engine.Options{}).Write))
		}), nil
	}))
	require.Equal(t, basis(run(t, read(t, text), engine.Options{Prove: true})), basis(lifted))
	require.Equal(t, engine.Probable, lifted.Certainty())
}

// The solutions of x(1) = x(0) and x(0)^2 = 1 are two, and those of the heat equation depend on 2·t + 1 values up to order t.
func TestDimensionsInTheOtherRings(t *testing.T) {
	require.EqualValues(t, 2, must.Get(read(t, "ring: difference\nvars: x\nrelations:\nx(1) - x(0), x(0)^2 - 1\n").Dimension(t.Context(), engine.Options{})).Dimension.Int64())
	heat := read(t, "ring: operators\nvars: u\nderivations: X, T\norder: total-pot\nrelations:\n(T - X^2)*u\n")
	require.Equal(t, "2*t + 1", must.Get(heat.Dimension(t.Context(), engine.Options{})).Get("dimension-polynomial"))
}

func TestEmbeddingsAndExports(t *testing.T) {
	p := read(t, "vars: x, y\ndegree: 3\nrelations:\nx*y - y*x\n")
	require.Contains(t, written(must.Get(p.Embed(files.Difference)).Write), "y(2)*x(1) - x(2)*y(1)")
	require.Contains(t, written(must.Get(p.Embed(files.Skew)).Write), "y(2)*x(1)*s^2 - x(2)*y(1)*s^2")
	result := run(t, p, engine.Options{})
	script := written(func(w io.Writer) error { return result.Export(w, "singular", false) })
	require.Equal(t, basis(result), basis(run(t, read(t, script), engine.Options{})))
	require.True(t, must.Get(result.SameBasis([]string{"2*y*x-2*x*y"})))
	require.False(t, must.Get(result.SameBasis([]string{"x*y"})))
}

// The 2×2 minors of a 2×4 matrix define the Segre variety, with (d + 1)·C(d + 3, 3) in degree d.
// Four points on a cycle have the independence polynomial 1 + 4·t + 2·t².
func TestHilbertFunctionsUpToAnAction(t *testing.T) {
	for text, want := range map[string]string{
		"ring: equivariant\nvars: x, y\ndegree: 4\nrelations:\nx(1)*y(2) - x(2)*y(1)":            "1, 8, 30, 80, 175",
		"ring: equivariant\nvars: x\ndegree: 2\nrelations:\nx(0)*x(1)":                           "1, 3, 3, 3",
		"ring: difference\nvars: x\nsymmetry: 4\nrelations:\nx(0)^2, x(0)*x(1)":                  "1, 4, 2",
		"ring: difference\nvars: x\ndegree: 3\nrelations:\nx(0)^2, x(0)*x(1)":                    "1, 4, 3",
		"ring: difference\nvars: x\nshifts: 2\ndegree: 2\nrelations:\nx(1,0) - x(0,1), x(0,0)^2": "1, 3, 3, 1",
		"ring: difference\nvars: x\ndegree: 2\nrelations:\nx(0), x(0) - 1":                       "0",
		"ring: difference\nvars: x\nrelations:\nx(0)^2":                                          "unknown",
		"ring: difference\nvars: t >> x\ndegree: 2\nrelations:\nt(0) - x(1)":                     "unknown",
	} {
		got := must.Get(read(t, text).Hilbert(t.Context(), engine.Options{})).Get("coefficients")
		require.True(t, got == want || len(got) > 60 && strings.HasPrefix(got, want), "%s: %s", text, got)
	}
	_, err := read(t, "ring: equivariant\nvars: x\nrelations:\n").Hilbert(t.Context(), engine.Options{})
	require.ErrorContains(t, err, "needs a degree")
}

// If x(n) = t(n)·t(n+1) and y(n) = t(n)², then x(n)² = y(n)·y(n+1).
func TestBlocksEliminateUpToAnAction(t *testing.T) {
	result := run(t, read(t, "ring: difference\nvars: t >> x, y\nrelations:\nx(0) - t(0)*t(1), y(0) - t(0)^2"), engine.Options{})
	require.Equal(t, "y(1)*y(0) - x(0)^2", result.Basis().Line(0))
	require.Equal(t, engine.Yes, must.Get(read(t, written(result.Write)).Verify(t.Context(), nil)).Verdict)
}

// The cyclic 6-roots are 156. A run that is stopped anywhere carries on with fewer pairs.
func TestARunWithASymmetryCarriesOn(t *testing.T) {
	relations := "x(0)*x(1)*x(2)*x(3)*x(4)*x(5) - 1"
	for k := 1; k < 6; k++ {
		relations += "\n0"
		for i := range 6 {
			relations += " + " + strings.Join(list.Map(list.UpTo(k), func(j int) string { return fmt.Sprintf("x(%d)", (i+j)%6) }), "*")
		}
	}
	pairs := func(r *problem.Result) int {
		return list.Sum(list.Map(r.Stats().Steps, func(s stats.Step) int { return s.Overlaps }))
	}
	for _, k := range []string{"Q", "32003"} {
		p, checkpoints := read(t, "ring: difference\nvars: x\nsymmetry: 6\norder: global-degrevlex\nfield: "+k+"\nrelations:\n"+relations), []string{}
		var whole *problem.Result
		for r, err := range p.Degrees(t.Context(), engine.Options{}) {
			if whole = must.Get(r, err); r.Status() == engine.Stopped {
				checkpoints = append(checkpoints, written(r.Write))
			}
		}
		require.Equal(t, "156", must.Get(whole.Problem().Dimension(t.Context(), engine.Options{})).Get("dimension"))
		require.NotEmpty(t, checkpoints)
		for _, text := range checkpoints {
			resumed := run(t, must.Get(p.Resume(read(t, text), false)), engine.Options{})
			require.Equal(t, basis(whole), basis(resumed))
			require.Less(t, pairs(resumed), pairs(whole))
		}
		require.NotEmpty(t, read(t, strings.Replace(checkpoints[0], "begun: ", "begun: 1, 99 # ", 1)).Info().Notes)
	}
}
