package problem_test

import (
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

func basisOf(r *problem.Result) []string { return list.Map(list.UpTo(r.Len()), r.Basis().Line) }

// randomRelations has two terms of the given length in each relation, and one that may be shorter.
func randomRelations(random *rand.Rand, coefs []string, homogeneous bool) (text string) {
	for range 3 {
		for i := range 3 {
			text += []string{"", " + ", " - "}[i] + "(" + coefs[random.IntN(len(coefs))] + ")"
			for at := range 2 {
				if homogeneous || i < 2 || at < random.IntN(3) {
					text += "*" + string("xyz"[random.IntN(3)])
				}
			}
		}
		text += "\n"
	}
	return text
}

func TestImagesAndExactArithmeticPrintTheSameBasis(t *testing.T) {
	for name, c := range map[string]struct{ keys, coefs string }{
		"Q":               {"degree: 8", "1 2 -3 5/7 11"},
		"one parameter":   {"params: a\ndegree: 6", "1 a a^2 -1 1/a 2"},
		"three":           {"params: a, b, c\ndegree: 5", "1 a b c -1"},
		"modulo a prime":  {"field: 2147483647\nparams: a, b\ndegree: 5", "1 a b -1 1"},
		"roots of unity":  {"params: a\nminpoly: cyclotomic(5)\ndegree: 6", "1 a a^3 2"},
		"cubic field":     {"params: a\nminpoly: 2*a^3 - a - 5\ndegree: 6", "1 a a+1"},
		"beside a root":   {"params: a, b\nminpoly: cyclotomic(5)\ndegree: 5", "1 a b -1 a+b"},
		"beside a cubic":  {"params: a, b\nminpoly: b^3 - 2\ndegree: 5", "1 a b -1"},
		"over GF(4)":      {"field: 2\nparams: a, b, c\nminpoly: cyclotomic(3)\ndegree: 5", "1 a b c b^2+1"},
		"over GF(1019^2)": {"field: 1019\nparams: a, b\nminpoly: a^2 + 1\ndegree: 5", "1 a b -1"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			random, probable := rand.New(rand.NewPCG(8, 8)), 0
			for n := 0; probable < 2; n++ {
				require.Less(t, n, 300, "the ideals are too easy to need images")
				text := c.keys + "\nvars: x, y, z\nrelations:\n" + randomRelations(random, strings.Fields(c.coefs), n%2 == 0 || strings.Contains(c.keys, "a, b"))
				p := read(t, text)
				got := must.Get(p.Run(t.Context(), engine.Options{Seed: 1, Threads: 3}))
				if got.Certainty() == engine.Proved || len(got.NonZero()) > 0 && len(strings.Join(basisOf(got), "")) > 2500 { // a proof of that is slow
					continue
				}
				probable++
				require.Equal(t, basisOf(must.Get(p.Run(t.Context(), engine.Options{Prove: true}))), basisOf(got), text)
				require.Equal(t, got.NonZero(), must.Get(p.Run(t.Context(), engine.Options{Seed: 2, Threads: 1})).NonZero(), text)
			}
		})
	}
}

// At each small point where no listed polynomial vanishes, the basis over Q is the generic one at that point.
func TestNonZeroHoldsUnderSpecialisation(t *testing.T) {
	t.Parallel()
	sample.Slow(t)
	const rest = "vars: x, y, z\nrelations:\n"
	regular, special := 0, 0
	for _, relations := range []string{"a*y*z + b*z*y + x^2\na*z*x + b*x*z + y^2\na*x*y + b*y*x + z^2\ndegree: 6\n", "x^3 - a*x^2 - b*x - 1\ny^3 - a*y^2 - b*y - 1\nz^3 - a*z^2 - b*z - 1\nx*y*x - y*x*y\ny*z*y - z*y*z\nx*z - z*x\n"} {
		generic := must.Get(read(t, "params: a, b\n"+rest+relations).Run(t.Context(), engine.Options{Seed: 1}))
		require.Equal(t, engine.Probable, generic.Certainty())
		for point := range 49 {
			at := strings.NewReplacer("a", fmt.Sprint("(", point/7-3, ")"), "b", fmt.Sprint("(", point%7-3, ")")).Replace
			product := must.Get(read(t, rest).Reduce(t.Context(), []string{at("(" + strings.Join(generic.NonZero(), ")*(") + ")")}, engine.Options{}))
			if product.Lines[0] == "0" {
				special++
				continue
			}
			regular++
			want := basisOf(must.Get(read(t, rest+at(relations)).Run(t.Context(), engine.Options{Prove: true})))
			got := read(t, rest+at(strings.Join(basisOf(generic), "\n"))).Document().Sections[0]
			require.Equal(t, want, list.Map(list.UpTo(got.Len), got.Line), at("a, b"))
		}
	}
	require.Greater(t, min(regular, special), 10)
}

// The letterplace algorithm takes the field as it is, and the default one takes its tables of logarithms.
func TestFiniteFieldsAgreeWithTheLetterplaceAlgorithm(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 9))
	for _, keys := range []string{"field: 2\nminpoly: a^3 + a + 1", "field: 3\nminpoly: a^2 + 1", "field: 7\nminpoly: a - 3", "field: 1019\nminpoly: a^2 + 1"} {
		for range 10 {
			p := read(t, keys+"\nparams: a\ndegree: 5\nvars: x, y, z\nrelations:\n"+randomRelations(random, []string{"1", "a", "a + 1", "1/a"}, true))
			require.Equal(t, basisOf(must.Get(p.Run(t.Context(), engine.Options{Algorithm: engine.Letterplace}))), basisOf(must.Get(p.Run(t.Context(), engine.Options{}))))
		}
	}
}
