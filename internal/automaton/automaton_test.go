package automaton_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/par"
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
			a.Above(0, []int{1, 1, 1}).From(i, left.Len(), 7, func(o automaton.Overlap, _ int) int { got = append(got, o); return 7 })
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

// Enough words for several threads, with repeats and divisors among them, and a poor guess at the states.
func TestThreadsBuildTheSameAutomaton(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	word := func(n int) free.Word {
		letters := make([]free.Letter, n)
		for i := range letters {
			letters[i] = free.Letter(random.IntN(4))
		}
		return free.NewWord(letters...)
	}
	words, first := make([]free.Word, 20000), map[free.Word]int{}
	for i := range slices.Backward(words) {
		words[i] = word(8 + random.IntN(6))
		first[words[i]] = i
	}
	pool, release := par.New(t.Context(), 8)
	defer release()
	a := automaton.Build(pool, 4, words, 0)
	for range 3000 {
		text, want := word(3).Concat(words[random.IntN(len(words))].Slice(0, 8)).Concat(word(3)), -1
		for end := 1; end <= text.Len() && want < 0; end++ {
			for start := end - 1; start >= 0 && want < 0; start-- {
				if i, ok := first[text.Slice(start, end)]; ok {
					want = i
				}
			}
		}
		got, _ := a.Find(text)
		require.Equal(t, want, got)
	}
}
