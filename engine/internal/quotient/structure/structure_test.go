package structure_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/loop"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/quotient/structure"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/free/quotient"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

func complete(t *testing.T, r *coef.Ring, fs []coef.Poly, degree int) []coef.Poly {
	return must.Get(loop.Complete(run.Quiet[free.Word](sample.Pool(t, 2), degree, nil), r, fs, loop.Options{})).Basis
}

// agree compares a structure with a basis that is truncated well above the words.
func agree(t *testing.T, r *coef.Ring, fs []coef.Poly, s run.Structure, length, degree int) {
	random, pool, basis := rand.New(rand.NewPCG(1, 1)), sample.Pool(t, 2), complete(t, r, fs, degree)
	var words []coef.Poly
	for range 60 {
		words = append(words, r.Add(r.Word(sample.Word(random, r.Letters(), random.IntN(length+1)).AppendLetters(nil)...), r.Word(0)))
	}
	require.Equal(t, list.Map(loop.NewReducer(r, sample.Index(r, basis))(pool, words), r.Format), list.Map(must.Get(s.NormalForms(pool, words)), r.Format))
	want := must.Get(quotient.New(t.Context(), r, list.Map(basis, func(f coef.Poly) free.Word { return f.Lead().Monomial }), free.TwoSided))
	require.Equal(t, slices.Collect(want.Words(t.Context(), length)), slices.Collect(must.Get(structure.Graph(t.Context(), r, s, length)).Words(t.Context(), length)))
	growth, whole := must.Get(structure.GrowthOf(t.Context(), r, s)), must.Get(structure.Graph(t.Context(), r, s, -1))
	describe := func(g structure.Growth) string {
		var counts []*big.Int
		for n := range g.Counts() {
			if counts = append(counts, n); len(counts) > 12 {
				break
			}
		}
		return fmt.Sprint(counts, must.Get(g.Series(t.Context()))) + fmt.Sprint(g.Dimension()) + fmt.Sprint(g.GKDimension()) + fmt.Sprint(g.TopDegree())
	}
	require.Equal(t, describe(whole), describe(growth))
}

func ring(order free.Order, letters string, relations ...string) (*coef.Ring, []coef.Poly) {
	r := must.Get(free.New(sample.Field(0), free.Config{Vars: strings.Split(letters, ""), Order: order}))
	return r, must.Get(r.ParseAll(relations...))
}

func TestStructuresAgreeWithTruncatedBases(t *testing.T) {
	for _, c := range sample.Cases([][]string{
		{"coxeter", "abc", "a^2 - 1", "b^2 - 1", "c^2 - 1", "(ab)^3 - 1", "c(bc)^4c - 1", "acaca - cacac"},
		{"coxeter", "AaBb", "aA - 1", "bB - 1", "a^2 - 1", "B^2 - 1", "(aB)^10 - 1", "(Ab)^4 - (ba)^11"},
		{"coxeter", "Aabc", "aA - 1", "Aa - 1", "a^2 - 2a - 3", "2b^2 - 4b - 6", "c^2 - c", "aba - bab", "bcbc - cbcb", "[a, c]", "[a, c]*b"},
		{"coxeter", "abc", "a^2", "b^2", "c^2", "aba - bab", "bcb - cbc", "aca - cac"},
		{"coxeter", "bdac", "a^2 - a - 2", "b^2 - b - 2", "c^2 - c - 2", "d^2 - c - 2", "d - c", "ababa - babab", "bcb - cbc", "[a, c]"},
		{"automatic", "BbAa", "aA - 1", "Aa - 1", "bB - 1", "Bb - 1", "aba - bab"},
		{"automatic", "ab", "a^2 - 1", "b^3 - 1", "(ab)^4 - 1"},
	}...) {
		for _, order := range []free.Order{free.DegLex, free.DegRightLex} {
			r, fs := ring(order, c[1], c[2:]...)
			s := structure.Find(sample.Pool(t, 2), r, fs, c[0])
			require.NotNil(t, s, c)
			if tables, has := structure.Tables(s); has {
				s = must.Get(structure.Load(r, tables))
			}
			_, _, fault := structure.Verify(par.Serial(), r, s, fs, nil)
			require.NoError(t, fault)
			agree(t, r, fs, s, 6, 24)
			require.Equal(t, len(complete(t, r, fs, 60)) > len(complete(t, r, fs, 40)), structure.Infinite(par.Serial(), s), c)
			// The algebra of a finite Coxeter group is left to its completion.
			if basis := structure.Basis(par.Serial(), r, s); !structure.Infinite(par.Serial(), s) && c[1] != "AaBb" {
				require.Equal(t, list.Map(complete(t, r, fs, run.Unbounded), r.Format), list.Map(basis, r.Format))
			}
		}
	}
}

func TestNearMissesAreNoCoxeterGroups(t *testing.T) {
	for _, relations := range [][]string{
		{"a^2 - 1", "b^2 - 4", "aba - bab"}, {"a^2 - 1", "b^2 - 1", "aba + bab"}, {"a^2 - 1", "b^2 - 1", "(ab)^3 - 1", "(ab)^4 - 1"},
		{"a^2 - 1", "b^3 - 1"}, {"a^2 - 2", "b^2 - 2", "abab - 1"}, {"a^2 - a", "b^2 - b", "aba - bab", "aba - a"}, {"a^2 - 1", "b^2 - 1", "aba - 1"},
	} {
		r, fs := ring(free.DegLex, "ab", relations...)
		require.Nil(t, structure.Find(par.Serial(), r, fs, structure.Coxeter), relations)
	}
}

func TestSmallQuotients(t *testing.T) {
	within := func(work int64) *par.Pool { pool, _ := par.Serial().Within(1, work); return pool }
	r, fs := ring(free.DegLex, "abc", "aba - bab", "bcb - cbc", "ac - ca")
	for text, outside := range map[string]bool{"ab - ba": true, "a^5041 - a": true, "a + b - 2c": true, "(abc)^4*b - b*(abc)^4": false} {
		_, found := structure.NewQuotients(r, fs).Witness(within(1e6), must.Get(r.Parse(text)))
		require.Equal(t, outside, found, text)
	}
	for n, infinite := range map[string]bool{"5": false, "6": true} {
		require.Equal(t, infinite, structure.NewQuotients(ring(free.DegLex, "ab", "a^2 - 1", "b^3 - 1", "(ab)^"+n+" - 1")).Infinite(within(1e7)))
	}
}
