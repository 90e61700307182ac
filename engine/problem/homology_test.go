package problem_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
)

const overSL2 = "relations:\n[e, f] = h, [h, e] = 2*e, [h, f] = -2*f\n"

func TestKnownHomology(t *testing.T) {
	for _, c := range []struct{ why, text, at, want string }{
		{"the complement of the trefoil; it needs a new letter", "field: Z\nmonoid: a, b\nrelations:\na*b*a = b*a*b", "a = 1, b = 1", "1, 1, 0, 0"},
		{"the same relation at 0", "vars: a, b\nrelations:\na*b*a = b*a*b", "", "1, 2, 1, 0"},
		{"the Klein bottle", "field: Z\ngroup: a, b\nrelations:\na*b*a = b", "", "1, 1, 0, 0 torsion-1: 2:1"},
		{"the free product of two groups of order 2", "field: Z\n" + family("coxeter ~A1"), "", "1, 0, 0, 0 torsion-1: 2:2 torsion-3: 2:2"},
		{"three copies of S3, glued", "field: Z\n" + family("coxeter ~A2"), "", "1, 0, 0, 0 torsion-1: 2:1 torsion-2: 2:1 torsion-3: 3:2, 6:1"},
		{"a Verma module has the homology of the Borel algebra", "module: v\nvars: f, h, e\n" + overSL2 + "e*v, h*v", "", "1, 1, 0, 0"},
		{"and so in another order", "module: v\nvars: e, h, f\n" + overSL2 + "e*v, h*v", "", "1, 1, 0, 0"},
		{"a free algebra has free ideals", "side: left\nvars: x, y\nrelations:\nx*y - y, y^2, x*y^2", "", "1, 2, 0, 0"},
		{"on the right these are one generator", "side: right\nvars: x, y\nrelations:\ny^2, y^2*x", "", "1, 1, 0, 0"},
		{"the module 0", "module: v\nvars: x\nrelations:\nx^2, x*v = v", "", "0, 0, 0, 0"},
		{"a quantum plane at a point of an axis", "params: q\nvars: x, y\nrelations:\nx*y = q*y*x", "x = 1", "1, 1, 0, 0 nonzero: q - 1"},
		{"a semisimple algebra", "params: q\nvars: t\nrelations:\n(t - q)*(t + 1)", "t = q", "1, 0, 0, 0 nonzero: q + 1"},
		{"a value with a pole", "params: q\nvars: x\nrelations:\n", "x = 1/q", "1, 1, 0, 0 nonzero: q"},
		{"a double root", "params: i\nminpoly: i^2 + 1\nvars: t\nrelations:\n(t^2 + 1)^2", "t = i", "1, 1, 1, 1"},
		{"a completed algebra forgets the other point", "local: yes\nvars: x, y\nrelations:\nx^2 - x^3, y - x*y", "", "1, 1, 1, 1"},
		{"power series", "local: yes\nvars: x, y, z\npotential: x*y*z - x*z*y", "", "1, 3, 3, 1"},
		{"relations that are missing may change it", "local: yes\nvars: x\nrelations-up-to: 3\nrelations:\n", "", "unknown"},
		{"monic in the other order", "field: Z\nvars: x, y\nrelations:\n2*x - y", "", "1, 1, 0, 0"},
		{"a bound that cuts the basis short", "degree: 4\n" + family("fomin-kirillov 4"), "", "unknown"},
	} {
		a := must.Get(read(t, c.text).Homology(t.Context(), 3, c.at, engine.Options{}))
		got := a.Get("homology")
		for _, key := range a.Keys {
			if strings.HasPrefix(key.Name, "torsion") || key.Name == "nonzero" {
				got += " " + key.Name + ": " + key.Value
			}
		}
		require.Equal(t, c.want, got, c.why)
		require.Equal(t, c.want == "unknown", a.Verdict == engine.Unknown, c.why)
	}
}

func TestHomologyRefuses(t *testing.T) {
	const line, group = "vars: x, y\nrelations:\nx^2 = x\n", "field: Z\ngroup: a\nrelations:\n"
	for _, c := range [][3]string{
		{line + "[x, y] = 1", "", ":4:1: this relation does not vanish"},
		{line, "x = 2", ":3:1: this relation does not vanish"},
		{line, "x = y", "not a scalar"},
		{line, "x*y = 1", "not the name of a letter"},
		{line, "x = 1, x = 0", "twice"},
		{line, "x", "expected a letter"},
		{line, "z = 1", "unknown name"},
		{group, "a = 2", "product is 1"},
		{group, "a = 0", "product is 1"},
		{"field: Z/4\ngroup: a\nrelations:\na^2", "", "Z/n"},
		{"field: Z\nvars: x\nrelations:\n2*x", "", "monic"},
		{"field: Z\nvars: x, y\nrelations:\n2*x*y - 3*y*x", "", "monic"},
		{"local: yes\nvars: x\nrelations:\nx^2", "x = 1", "acts as 0"},
	} {
		_, err := read(t, c[0]).Homology(t.Context(), 3, c[1], engine.Options{})
		require.ErrorContains(t, err, c[2], c[0])
	}
	_, err := read(t, family("coxeter A4")).Homology(t.Context(), 100, "", engine.Options{})
	require.ErrorContains(t, err, "past the limit")
}

// The homology of gl_n is an exterior algebra on the degrees 1, 3, …, 2n - 1. A complex that is too large for exact arithmetic is taken modulo a prime.
func TestLargeHomologyIsProbableUnlessProved(t *testing.T) {
	sample.Slow(t)
	p := read(t, family("gl 4"))
	for _, prove := range []bool{false, true} {
		a := must.Get(p.Homology(t.Context(), 5, "", engine.Options{Prove: prove}))
		require.Equal(t, []int{1, 1, 0, 1, 1, 1}, a.Homology)
		require.Equal(t, prove, a.Certainty == engine.Proved)
	}
}

func TestTheDualOfTheDualIsTheAlgebra(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 8))
	dual := func(text string) string {
		return written(must.Get(read(t, text).Dual(t.Context(), engine.Options{})).Document().Write)
	}
	basis := func(text string) []string {
		quadrics := must.Get(must.Get(read(t, text).WithBound(engine.UpTo(2))).Run(t.Context(), engine.Options{})).Basis()
		return list.Map(list.UpTo(quadrics.Len), quadrics.Line)
	}
	for round := range sample.Trials(120) {
		text := []string{"field: Q", "field: 2", "field: 5", "params: q", "params: q\nminpoly: q^2 + q + 1"}[round%5] + "\n"
		scalars := []string{"0", "0", "1", "-1", "2", "q", "(q + 1)"}[:5+2*min(strings.Count(text, "params"), 1)]
		products := strings.Fields("x*x x*y x*z y*x y*y y*z z*x z*y z*z")
		if round%2 == 0 {
			text += "vars: x, y, z\nrelations:\n"
		} else {
			text, products = text+"vertices: 1, 2\narrows: x: 1->2, y: 1->2, z: 2->1\nrelations:\n", strings.Fields("x*z y*z z*x z*y")
		}
		for range random.IntN(len(products)) {
			text += strings.Join(list.Map(products, func(w string) string { return "(" + scalars[random.IntN(len(scalars))] + ")*" + w }), " + ") + "\n"
		}
		once := dual(text)
		require.Equal(t, len(products), len(basis(text))+len(basis(once)), text)
		require.Equal(t, basis(text), basis(dual(once)), text)

		// A near miss: one term of another length.
		for _, term := range []string{"z", "z*x*z"} {
			_, err := read(t, text+"z*x + "+term).Dual(t.Context(), engine.Options{})
			require.ErrorContains(t, err, fmt.Sprintf(":%d:1: this relation is not quadratic", strings.Count(text, "\n")+1), text)
		}
	}
}

func TestDualsOfResultsAndConditions(t *testing.T) {
	dual := func(text string) (*problem.Answer, error) { return read(t, text).Dual(t.Context(), engine.Options{}) }
	saved := func(text string) string {
		return written(must.Get(read(t, text).Run(t.Context(), engine.Options{})).Write)
	}
	const plane = "params: q\nvars: x, y\nrelations:\nx*y = q*y*x\n"
	require.Contains(t, written(must.Get(dual(plane)).Document().Write), "nonzero: q\ndegree: none\nrelations:\ny^2\nx*y + 1/q*y*x\nx^2\n")

	algebra := family("fomin-kirillov 3")
	require.Equal(t, written(must.Get(dual(algebra)).Document().Write), written(must.Get(dual(saved(algebra))).Document().Write))
	for text, cause := range map[string]string{
		saved(plane + "y^3"):                    "does not follow",
		"field: Z\nvars: x\nrelations:\nx^2":    "over Z",
		"vars: x\ninverses: x\nrelations:\n":    "inverses",
		"vars: x\nmodule: v\nrelations:\nx*v\n": "without a module",
	} {
		_, err := dual(text)
		require.ErrorContains(t, err, cause, text)
	}
}

// homologyCases has each question at two sizes, of which the second is at least ten times as large.
func homologyCases() []sizedCase {
	homology := func(length int) question {
		return func(ctx context.Context, p *problem.Problem) (*problem.Answer, error) {
			return p.Homology(ctx, length, "", engine.Options{})
		}
	}
	dual := func(ctx context.Context, p *problem.Problem) (*problem.Answer, error) {
		return p.Dual(ctx, engine.Options{})
	}
	return []sizedCase{
		{"homology/A4-4", "field: Z\n" + family("coxeter A4"), homology(4)}, {"homology/A5-5", "field: Z\n" + family("coxeter A5"), homology(5)},
		{"dual/10", family("fomin-kirillov 10"), dual}, {"dual/18", family("fomin-kirillov 18"), dual},
	}
}
