package automaton_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
)

// occurrences counts the places at which one of the words lies in w.
func occurrences(words []free.Word, w free.Word) (n int) {
	for _, v := range words {
		for at := 0; at+v.Len() <= w.Len(); at++ {
			if w.Slice(at, at+v.Len()) == v {
				n++
			}
		}
	}
	return n
}

func TestAgainstBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	word := func(n int) (w free.Word) {
		for range n {
			w = w.Concat(free.NewWord(free.Letter(random.IntN(3))))
		}
		return w
	}
	for range 300 {
		var words []free.Word
		for range 8 {
			if w := word(2 + random.IntN(4)); !slices.Contains(words, w) {
				words = append(words, w)
			}
		}
		a, minimal := automaton.New(3, words), []free.Word{}
		for i, w := range words {
			found, _ := a.Find(w)
			require.Equal(t, occurrences(words, w) == 1, found == i)
			if found == i {
				minimal = append(minimal, w)
			}
			text := word(7)
			found, at := a.Find(text)
			require.Equal(t, occurrences(words, text) > 0, found >= 0)
			require.True(t, found < 0 || text.Slice(at, at+words[found].Len()) == words[found])
		}
		var want, got []automaton.Overlap
		a = automaton.New(3, minimal)
		for i, left := range minimal {
			a.Overlaps(i, left.Len(), []int{1, 1, 1}, 7, func(o automaton.Overlap, _ int) int { got = append(got, o); return 7 })
			for j, right := range minimal {
				for shift := max(1, left.Len()-right.Len()+1); shift < left.Len(); shift++ {
					if w := left.Slice(0, shift).Concat(right); w.Slice(0, left.Len()) == left && w.Len() <= 7 && occurrences(minimal, w) == 2 {
						want = append(want, automaton.Overlap{Left: int32(i), Right: int32(j), Shift: int32(shift)})
					}
				}
			}
		}
		require.ElementsMatch(t, want, got)
	}
}
