package coset

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/reference"
	"github.com/lpgb/lpgb/engine/internal/quotient/monoid"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/internal/par"
)

func enumerate(t *testing.T, p monoid.Presentation, atStart []monoid.Relation) *Table {
	for e := New(p, atStart, func() bool { return false }); ; {
		table, err := e.Turn(1 << 28)
		require.NoError(t, err)
		if table != nil {
			return table
		}
	}
}

// The orders are those of A5, (2,3,7;8), the quaternions, a monoid that collapses, and the 0-Hecke monoid of S4. Plain division checks the rules.
func TestTablesHaveTheOrderAndGiveABasis(t *testing.T) {
	for order, c := range map[int][]string{
		60:    {"ab", "a^2 = 1", "b^3 = 1", "(ab)^5 = 1"},
		10752: {"aBb", "a^2 = 1", "bB = 1", "Bb = 1", "b^3 = 1", "(ab)^7 = 1", "(aBab)^8 = 1"},
		8:     {"ab", "a^4 = 1", "a^2 = b^2", "aba = b"},
		2:     {"ab", "a^3 = a", "a^4 = a", "b = a^2"},
		24:    {"abc", "aa = a", "bb = b", "cc = c", "aba = bab", "bcb = cbc", "ac = ca"},
	} {
		pool := sample.Pool(t, 2)
		r, relations := sample.Ring(sample.Field(0), c[0], c[1:]...)
		table := enumerate(t, monoid.Of(r, relations), nil)
		require.Equal(t, order, table.Len())
		rules := Rules(pool, r.Field(), table.ShortLex(pool), false)
		require.Equal(t, rules, Rules(pool, r.Field(), table.Least(pool, r.Compare), false))
		_, remainders, err := reference.VerifyWords(pool, r, rules, 16, relations)
		require.NoError(t, err)
		require.Empty(t, slices.DeleteFunc(remainders, coef.Poly.IsZero))
	}
}

// A5 has 12 cosets of its subgroup of order 5. By Schreier's count, 13 of their 24 edges lie outside a tree.
func TestCosetsOfASubgroup(t *testing.T) {
	r, relations := sample.Ring(sample.Field(0), "ab", "a^2 = 1", "b^3 = 1", "(ab)^5 = 1")
	table := enumerate(t, monoid.Of(r, relations), []monoid.Relation{{{0, 1}, {}}})
	require.Equal(t, 12, table.Len())
	require.Len(t, Edges(par.Serial(), r, table, false), 13)
	require.Len(t, Edges(par.Serial(), r, table, true), 13)
}

func TestAnInfiniteGroupOutgrowsItsMemory(t *testing.T) {
	r, relations := sample.Ring(sample.Field(0), "ab", "a^2 = 1", "b^3 = 1")
	e := New(monoid.Of(r, relations), nil, func() bool { return false })
	var err error
	for err == nil {
		_, err = e.Turn(1 << 20)
	}
	require.ErrorIs(t, err, ErrTooLarge)
}
