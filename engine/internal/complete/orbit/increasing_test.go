package orbit

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/internal/list"
)

// A map of Inc(N) takes some indices to others just if it narrows no gap, and moves no index down.
func widens(from, to []int) bool {
	for i := range from {
		for j := range from {
			if to[i] < from[i] || from[i] <= from[j] && to[j]-to[i] < from[j]-from[i] || from[i] == from[j] && to[i] != to[j] {
				return false
			}
		}
	}
	return true
}

func TestEveryPairOfMapsIsTheImageOfAnInterleaving(t *testing.T) {
	sample.Slow(t)
	random, never := rand.New(rand.NewPCG(1, 1)), func() bool { return false }
	some := func(of []int) []int {
		return slices.DeleteFunc(slices.Clone(of), func(int) bool { return random.IntN(2) == 0 })
	}
	moved := func(indices []int) []int {
		rise := 0
		return list.Map(indices, func(i int) int { rise += random.IntN(3); return i + rise })
	}
	for trial := range 2000 {
		u, v, tied := some(list.UpTo(5)), some(list.UpTo(5)), []int(nil)
		left, right := moved(u), moved(v)
		if trial%2 == 0 {
			v, right = u, moved(u)
			tied = some(slices.DeleteFunc(slices.Clone(u), func(i int) bool { return left[slices.Index(u, i)] != right[slices.Index(u, i)] }))
		}
		within := func(limit int) (pairs [][]int, cut bool) {
			cut = interleave(never, u, v, tied, limit, func(sigma, tau placement) {
				require.True(t, widens(u, list.Map(u, sigma.at)) && widens(v, list.Map(v, tau.at)))
				require.Equal(t, list.Map(tied, sigma.at), list.Map(tied, tau.at))
				pairs = append(pairs, slices.Concat(list.Map(u, sigma.at), list.Map(v, tau.at)))
			})
			return pairs, cut
		}
		all, _ := within(100)
		require.True(t, slices.ContainsFunc(all, func(pair []int) bool { return widens(pair, slices.Concat(left, right)) }), "%v to %v, %v to %v", u, left, v, right)

		low, cut := within(5)
		want := slices.DeleteFunc(slices.Clone(all), func(pair []int) bool { return len(pair) > 0 && slices.Max(pair) > 5 })
		require.ElementsMatch(t, want, low)
		require.True(t, cut || len(low) == len(all))
	}
}
