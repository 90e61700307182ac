package knuthbendix

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/reference"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/free/quotient"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
)

// The orders are those of A5, PSL(2,7), the Fibonacci group F(2,5) and the free band on two letters. Plain division checks the overlaps.
func TestRulesAreConfluentAndGiveTheOrder(t *testing.T) {
	for order, c := range map[int64][]string{
		60:  {"ab", "a^2 = 1", "b^3 = 1", "(ab)^5 = 1"},
		168: {"aBb", "a^2 = 1", "bB = 1", "Bb = 1", "b^3 = 1", "(ab)^7 = 1", "(aBab)^4 = 1"},
		12:  {"abcde", "ab = c", "bc = d", "cd = e", "de = a", "ea = b"}, // with the empty word
		7:   {"ab", "aa = a", "bb = b", "abab = ab", "baba = ba"},
	} {
		r, relations := sample.Ring(sample.Field(0), c[0], c[1:]...)
		ctl := run.Quiet[free.Word](sample.Pool(t, 3), 4, nil)
		low := must.Get(Complete(ctl, r, relations))
		ctl.Known, ctl.Resolved, ctl.Bound = low.Basis, low.Degree, run.Unbounded
		s := must.Get(Complete(ctl, r, low.Waiting))
		require.True(t, s.Complete)
		b := sample.Index(r, s.Basis)
		_, remainders, err := reference.VerifyWords(ctl.Pool, r, s.Basis, run.Unbounded, relations)
		require.NoError(t, err)
		require.Empty(t, slices.DeleteFunc(remainders, coef.Poly.IsZero))
		n, _ := must.Get(quotient.New(t.Context(), r, list.Map(list.UpTo(len(s.Basis)), b.Leads.Word), free.TwoSided)).Dimension()
		require.Equal(t, order, n.Int64())
	}
}
