package problem_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/internal/must"
)

func TestIdentitiesWithInversesOfSums(t *testing.T) {
	for _, c := range []struct{ name, keys, identity, member string }{
		{"Jacobson", "inverses: 1 - a*b, 1 - b*a", "(1 - b*a)^-1 = 1 + b*(1 - a*b)^-1*a", "yes"},
		{"Jacobson with a sign changed", "inverses: 1 - a*b, 1 - b*a", "(1 - b*a)^-1 = 1 - b*(1 - a*b)^-1*a", "no"},
		{"Hua", "inverses: a, b, a - b^-1, (a - b^-1)^-1 - a^-1", "((a - b^-1)^-1 - a^-1)^-1 = a*b*a - a", "yes"},
		{"a multiple", "inverses: 1 - a*b", "(2*a*b - 2)^-2*(1 - a*b)^2 = 1/4", "yes"},
		{"a word of units", "inverses: a, 1 - b", "(a*(1 - b)^-1)^-1*a = 1 - b", "yes"},
		{"a word", "inverses: a*b", "(b*(a*b)^-1*a)^2 = b*(a*b)^-1*a", "yes"},
		{"no unit", "inverses: a*b", "b*(a*b)^-1*a = 1", "no"},
		{"a definition", "params: q\ndefine: D = a - q*b\ninverses: D", "D^-1*a = 1 + q*D^-1*b", "yes"},
		{"a skew element", "involution: a = b\ninverses: a - b", "((a - b)^-1)' = -(a - b)^-1", "yes"},
		{"an adjoint", "involution: a = b\ninverses: 1 + 2*a", "((1 + 2*a)^-1)'*(1 + 2*b) = 1", "yes"},
		{"a number", "field: Z\ninverses: 2", "2^-1*a = a*2^-1", "yes"},
	} {
		given := read(t, "vars: a, b\n"+c.keys+"\ndegree: 8\nrelations:\n")
		for _, p := range []*problem.Problem{given, read(t, written(given.Document().Write)), read(t, written(given.Document().WriteJSON))} {
			require.Equal(t, c.member, must.Get(p.Member(t.Context(), c.identity, engine.Options{})).Get("member"), c.name)
		}
	}
}

// In K[a]/(a^n), a polynomial is a unit just if it has a constant term, and else its inverse kills the algebra.
func TestAnInverseKeepsALocalAlgebraOrKillsIt(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 1))
	for range 20 {
		n, constant := 2+random.IntN(5), random.IntN(3)
		f := fmt.Sprintf("%d + %d*a - a^2", constant, random.IntN(5))
		p := read(t, fmt.Sprintf("vars: a\ninverses: %s\nrelations:\na^%d = 0\n", f, n))
		saved := read(t, written(run(t, p, engine.Options{}).Write))
		require.Empty(t, saved.Info().Notes)
		require.Equal(t, fmt.Sprint(n*min(constant, 1)), must.Get(saved.Dimension(t.Context(), engine.Options{})).Get("dimension"), f)
		require.Equal(t, "yes", must.Get(saved.Verify(t.Context(), p)).Get("verified"), f)
		certificate := must.Get(p.Certify(t.Context(), fmt.Sprintf("(%s)^-1*a^%d = (%[1]s)*(%[1]s)^-1 - 1", f, n)))
		require.Equal(t, "yes", must.Get(read(t, written(certificate.Write)).Verify(t.Context(), p)).Get("verified"), f)
	}
}

// To invert an element that is a unit at the augmentation is flat here, so Tor is that of K[a].
func TestHomologyGivesAnInverseItsValue(t *testing.T) {
	p := read(t, "vars: a\ninverses: 2 - a\nrelations:\n")
	require.Equal(t, "1, 1, 0, 0", must.Get(p.Homology(t.Context(), 3, "", engine.Options{})).Get("homology"))
	_, err := p.Homology(t.Context(), 3, "a = 2", engine.Options{})
	require.ErrorContains(t, err, "2 - a and its inverse")
}

func TestBadInversesAndSemigroupsAreRefusedAtTheirPlace(t *testing.T) {
	for text, want := range map[string]string{
		"vars: a\ninverses: a - a\nrelations:\n":                  ":2:11: this is 0",
		"vars: a\ninverses: 1 - c\nrelations:\n":                  ":2:15: unknown name c",
		"vars: a\ninverses: 1 - a\nrelations:\n(1 + a)^-1":        ":4:8: a negative power",
		"vars: (1 - c)^-1, a\nrelations:\n":                       ":1:7: ",
		"vars: a\nmodule: v\ninverses: 1 - a*v\nrelations:\n":     ":3:11: ",
		"group: a\ninverses: 1 - a\nrelations:\n":                 ":2:13: the relations of a group",
		"semigroup: a\nrelations:\na^2\n":                         ":3:1: a semigroup",
		"semigroup: a, b\nrelations:\na = b\na*b = 1\n":           ":4:1: a semigroup",
		"semigroup: a\ninverses: a\nrelations:\n":                 "no inverses",
		"semigroup: a\ninverses: a^2\nrelations:\n":               "no inverses",
		"monoid: a\nunital: no\nrelations:\n":                     ":2:9: the key monoid",
		"vars: a\nunital: no\nrelations:\na^2 - a\na^3 + a + 1\n": ":5:1: a semigroup, or an algebra without 1",
	} {
		_, err := problem.Read(t.Context(), "f", strings.NewReader(text), problem.Settings{})
		require.ErrorContains(t, err, want, text)
	}
}

// The multiplication table of some maps of three points presents the semigroup that they generate, which may or may not have an identity.
func TestASemigroupHasTheWordsOfItsElements(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 2))
	for range 20 {
		type transformation [3]int
		letters, words, lengths := [2]transformation{}, map[transformation]string{}, make([]int, 4)
		var queue []transformation
		text := "semigroup: a, b\nrelations:\n"
		reach := func(f transformation, word string) {
			if known, seen := words[f]; seen {
				text += word + " = " + known + "\n"
				return
			}
			if words[f], queue = word, append(queue, f); len(word) < len(lengths) {
				lengths[len(word)]++
			}
		}
		for x := range letters {
			letters[x] = transformation{random.IntN(3), random.IntN(3), random.IntN(3)}
			reach(letters[x], "ab"[x:x+1])
		}
		for i := 0; i < len(queue); i++ {
			for x, g := range letters {
				reach(transformation{g[queue[i][0]], g[queue[i][1]], g[queue[i][2]]}, words[queue[i]]+"ab"[x:x+1])
			}
		}
		p := read(t, written(run(t, read(t, text), engine.Options{}).Write))
		require.Equal(t, fmt.Sprint(len(words)), must.Get(p.Dimension(t.Context(), engine.Options{})).Get("dimension"), text)
		require.Len(t, must.Get(p.Words(t.Context(), engine.Options{})).Lines, len(words), text)
		require.Len(t, must.Get(p.Matrices(t.Context(), engine.Options{})).Matrices.Words, len(words), text)
		counts := must.Get(must.Get(p.WithBound(engine.UpTo(3))).Hilbert(t.Context(), engine.Options{})).Coefficients
		require.Equal(t, fmt.Sprint(lengths), fmt.Sprint(counts), text)
	}
}

// These bases are infinite, so a formula counts the words.
func TestAFormulaLeavesOutTheEmptyWord(t *testing.T) {
	for relations, counts := range map[string]string{
		"a*b = b*a, a*c = c*a, b*c = c*b, a*c = b^2":                             "[0 3 5 7 9]",
		"a^2 = a, b^2 = b, c^2 = c, a*b*a = b*a*b, a*c*a = c*a*c, b*c*b = c*b*c": "[0 3 6 9 12]",
	} {
		h := must.Get(read(t, "semigroup: a, b, c\nrelations:\n"+relations).Hilbert(t.Context(), engine.Options{}))
		require.Equal(t, counts, fmt.Sprint(h.Coefficients[:5]))
		require.Zero(t, h.Series.Numerator[0].Sign())
	}
}

// Modulo 2 both letters invert 1 + a, and at q = 0 the first inverts a. Each time one point of a^3 = a is left.
func TestInversesUnderVarsFollowTheFieldAndTheValues(t *testing.T) {
	for keys, want := range map[string]string{"field: 2\nset: q = -1": "1", "set: q = 0": "1", "set: q = 1": "2", "set: q = 5": "2"} {
		p := read(t, "params: q\n"+keys+"\nvars: (a - q)^-1 >> (1 - a)^-1, a\nweights: 1, 2, 1\nrelations:\na^3 = a\n")
		saved := read(t, written(run(t, p, engine.Options{}).Write))
		require.Empty(t, saved.Info().Notes, keys)
		require.Equal(t, "yes", must.Get(saved.Verify(t.Context(), p)).Get("verified"), keys)
		require.Equal(t, want, must.Get(saved.Dimension(t.Context(), engine.Options{})).Get("dimension"), keys)
	}
}

func TestAWordAloneIsNoQuestionInASemigroup(t *testing.T) {
	for _, word := range []string{"1", "a^0", "a"} {
		_, err := read(t, "semigroup: a\nrelations:\na^2 = a\n").Member(t.Context(), word, engine.Options{})
		require.ErrorContains(t, err, "no empty word", word)
	}
}
