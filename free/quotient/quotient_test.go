package quotient_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/free/quotient"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
)

func ExampleGraph_Series() {
	ring, _ := free.NewRing(field.Q{}, "x", "y")
	graph, _ := quotient.New(context.Background(), ring, []free.Word{free.NewWord(0, 0)}, free.TwoSided)
	series, _ := graph.Series(context.Background())
	fmt.Println(series.Numerator, series.Denominator)
	// Output: [1 1] [1 -1 -1]
}

// The reference lists every word, and looks for the leading words in its text.
func TestNormalWordsAgreeWithASearch(t *testing.T) {
	random, r := rand.New(rand.NewPCG(1, 1)), must.Get(free.NewRing(field.Q{}, "a", "b"))
	word := func(text string) free.Word { return must.Get(r.Parse("1*" + text + "*1")).Lead().Monomial }
	all := []string{"b", "a"}
	for i := 0; len(all[i]) < 7; i++ {
		all = append(all, all[i]+"b", all[i]+"a")
	}
	for n := range 300 {
		side, leads := free.Side(n%3), make([]string, 1+random.IntN(5))
		for i := range leads {
			leads[i] = all[random.IntN(30)]
		}
		divides := [...]func(string, string) bool{strings.Contains, strings.HasSuffix, strings.HasPrefix}[side]
		want := []free.Word{{}}
		for _, text := range all {
			if !slices.ContainsFunc(leads, func(lead string) bool { return divides(text, lead) }) {
				want = append(want, word(text))
			}
		}
		g := must.Get(quotient.New(t.Context(), r, list.Map(leads, word), side))
		require.Equal(t, want, slices.Collect(g.Words(t.Context(), 7)), leads)
		if top, finite := g.TopDegree(); finite && top <= 7 {
			dimension, _ := g.Dimension()
			require.EqualValues(t, len(want), dimension.Int64())
		}
	}
}

func TestTheGraphIsTheLeast(t *testing.T) {
	r := must.Get(free.NewRing(field.Q{}, "a", "b"))
	require.Equal(t, 2, must.Get(quotient.New(t.Context(), r, []free.Word{free.NewWord(0, 0), free.NewWord(0, 0, 1), free.NewWord(1, 0, 0)}, free.TwoSided)).Len())
	chain := must.Get(quotient.New(t.Context(), r, []free.Word{free.NewWord(1), free.NewWord(make([]free.Letter, 200_000)...)}, free.TwoSided))
	dimension, _ := chain.Dimension()
	require.EqualValues(t, 200_000, dimension.Int64())
}
