package dfa_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/internal/dfa"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

const labels = 3

func random(r *rand.Rand, states int) *dfa.DFA {
	a := new(dfa.DFA)
	for range states {
		var edges []dfa.Edge
		for x := range uint32(labels) {
			if r.IntN(4) > 0 {
				edges = append(edges, dfa.Edge{Label: x, To: r.Uint32N(uint32(states))})
			}
		}
		a.Add(dfa.Mark(r.IntN(3) == 0), edges...)
	}
	return a
}

// language lists the words up to a length that lead from a state to a mark.
func language(a *dfa.DFA, state uint32, length int) (words []string) {
	if a.Len() == 0 {
		return nil
	} else if a.Marks[state] != 0 {
		words = []string{""}
	}
	for _, e := range a.Edges(state) {
		for i := 0; i < min(length, 1); i++ {
			words = append(words, list.Map(language(a, e.To, length-1), func(w string) string { return string(rune('a'+e.Label)) + w })...)
		}
	}
	slices.Sort(words)
	return words
}

func TestOperationsAgreeWithListsOfWords(t *testing.T) {
	r, pool, trials := rand.New(rand.NewPCG(1, 1)), par.Endless(2), 300
	if testing.Short() {
		trials = 30
	}
	for range trials {
		a := random(r, 1+r.IntN(5))
		least, words := a.Minimal(pool), language(a, 0, 6)
		require.Equal(t, words, language(least, 0, 6))
		futures := map[string]bool{}
		for s := range uint32(least.Len()) {
			futures[fmt.Sprint(language(least, s, 5))] = true
		}
		require.Len(t, futures, least.Len())
		require.True(t, least.Equal(a.Reversed(pool).Reversed(pool)))
		require.Equal(t, len(language(a, 0, 9)) == len(language(a, 0, 4)), least.Finite())
		require.True(t, least.Includes(pool, a.Trimmed()))
		b := random(r, 2).Trimmed()
		whole := language(a, 0, 9)
		require.Equal(t, !slices.ContainsFunc(language(b, 0, 9), func(w string) bool { _, has := slices.BinarySearch(whole, w); return !has }), a.Includes(pool, b))
	}
}

func TestLargeAutomataDoNotDependOnTheThreads(t *testing.T) {
	const n = 50_000
	build := func(pool *par.Pool) (*dfa.DFA, []uint64) {
		return dfa.Product(pool, 1, func(b *dfa.Builder, x uint64) uint32 {
			b.To(0, 2*x%n)
			b.To(1, (2*x+1)%n)
			return dfa.Mark(x%5 == 0)
		})
	}
	a, keys := build(par.Endless(4))
	serial, _ := build(par.Serial())
	require.True(t, a.Equal(serial))
	require.Equal(t, []int{n, 5}, []int{a.Len(), a.Minimal(par.Serial()).Len()})
	require.Equal(t, []uint32{1, 0, 1}, a.Paths()(uint32(slices.Index(keys, 0b1101))))
	limited, release := par.Serial().Within(1, 1000)
	defer release()
	a, _ = build(limited)
	require.Nil(t, a)
}
