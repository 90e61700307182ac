package packed_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/linear/f4/packed"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
)

func TestWordsAreRankedAsTheOrderSays(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for n, c := range []free.Config{{}, {Order: free.DegRightLex}, {}, {Order: free.DegRightLex}, {Weights: []int{2, 1, 3}}, {Blocks: []int{1, 2}}} {
		c.Vars = []string{"x", "y", "z"}
		r, words := must.Get(free.New(sample.Field(0), c)), make([]free.Word, 40000)
		// With these ends, words differ only beyond what a key holds.
		ends := []free.Word{{}, sample.Word(random, 3, 40)}[n/2%2]
		for i := range words {
			words[i] = ends.Concat(sample.Word(random, 3, random.IntN(12))).Concat(ends)
		}
		got := list.Map(packed.Descending(sample.Pool(t, 8), r, words), func(x packed.Record) free.Word { return words[x.Value] })
		slices.SortFunc(words, func(a, b free.Word) int { return r.Compare(b, a) })
		require.True(t, slices.Equal(words, got), "%v", c)
	}
}
