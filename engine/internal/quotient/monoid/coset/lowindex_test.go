package coset_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/quotient/monoid"
	"github.com/lpgb/lpgb/engine/internal/quotient/monoid/coset"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/internal/par"
)

// classes counts the subgroups of each index up to a bound, and returns the least index of one that maps onto Z, or 0.
func classes(letters string, bound int, relations ...string) (counts []int, ontoZ int) {
	r, fs := sample.Ring(sample.Field(0), letters, relations...)
	s, pool := coset.NewSubgroups(monoid.Of(r, fs)), par.Serial()
	counts = make([]int, bound)
	for a := s.Next(pool); a != nil && a.Index() <= bound+bound/6; a = s.Next(pool) {
		if a.Index() <= bound {
			counts[a.Index()-1]++
		}
		if len(a.Characters(pool, r.Field())) > 0 && (ontoZ == 0 || a.Index() < ontoZ) {
			ontoZ = a.Index()
		}
	}
	return counts, ontoZ
}

func TestSubgroupsOfLowIndex(t *testing.T) {
	// The classes of subgroups of the modular group, of the free group of rank 2, and of S4.
	counts, ontoZ := classes("ab", 7, "a^2 - 1", "b^3 - 1")
	require.Equal(t, []int{1, 1, 2, 2, 1, 8, 6, 3}, append(counts, ontoZ))
	counts, ontoZ = classes("aAbB", 5, "aA - 1", "Aa - 1", "bB - 1", "Bb - 1")
	require.Equal(t, []int{1, 3, 7, 26, 97, 1}, append(counts, ontoZ))
	counts, ontoZ = classes("ab", 12, "a^2 - 1", "b^3 - 1", "(ab)^4 - 1")
	require.Equal(t, []int{1, 1, 1, 1, 0, 3, 0, 1, 0, 0, 0, 2, 0}, append(counts, ontoZ))
}
