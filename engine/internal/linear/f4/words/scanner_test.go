package words

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/linear/f4/packed"
	"github.com/lpgb/lpgb/engine/internal/sample"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

func TestTheScannerPicksTheCheapestDivisor(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for n := range 200 {
		letters, degree := 2+random.IntN(4), 1+random.IntN(20)
		r := must.Get(free.New(sample.Field(0), free.Config{Vars: []string{"a", "b", "c", "d", "e"}[:letters], Order: free.Order(n % 2)}))
		var leads []free.Word
		var basis []shape
		for _, length := range []int{2, 3, 3, 4, 4, 5, 6} {
			w := sample.Word(random, letters, length)
			if divisor, _ := automaton.New(letters, leads).Find(w); divisor < 0 {
				leads, basis = append(leads, w), append(basis, shape{keys: make([]uint64, 1+random.IntN(4)), length: length})
			}
		}
		var s scanner
		p := packed.New(r)
		s.reset(par.Serial(), newCoding(r), degree, basis, automaton.New(letters, leads), 1<<random.IntN(16), true)
		for range 100 {
			w, want := sample.Word(random, letters, degree), noDivisor
			for rank, g := range s.byRank {
				i := g.shape
				for end := degree; end >= leads[i].Len(); end-- {
					if w.Slice(end-leads[i].Len(), end) == leads[i] {
						want = min(want, choice(rank*(placeMask+1)+degree-end))
					}
				}
			}
			var at [1]step
			s.choose(at[:], []uint64{p.Pack(w)})
			require.Equal(t, want, min(at[0].best, noDivisor))
		}
		require.True(t, slices.IsSortedFunc(s.byRank, func(g, h divisor) int { return len(basis[g.shape].keys) - len(basis[h.shape].keys) }))
	}
}

// With all commutators, the words that equal a word are its permutations, and the sorted one is normal.
func TestShortcutsOnlySwapCommutingLetters(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	for n := range 100 {
		letters, degree := 2+random.IntN(8), 2+random.IntN(14)
		r := must.Get(free.New(sample.Field(0), free.Config{Vars: strings.Split("abcdefghi"[:letters], ""), Order: free.Order(n % 2)}))
		p := packed.New(r)
		var basis []shape
		for x := range byte(letters) {
			for y := range x {
				basis = append(basis, newShape(newCoding(r), r, r.Monic(must.Get(r.Parse(fmt.Sprintf("[%c,%c]", 'a'+x, 'a'+y)))), false))
			}
		}
		var s shortcuts
		s.reset(p, degree, basis)
		w := sample.Word(random, letters, degree)
		keys, sorted := []uint64{p.Pack(w)}, make([]free.Letter, degree)
		for i := range sorted {
			sorted[i] = w.At(i)
		}
		for range degree {
			s.apply(keys)
		}
		slices.Sort(sorted)
		if r.Order() == free.DegLex {
			slices.Reverse(sorted)
		}
		require.Equal(t, p.Pack(free.NewWord(sorted...)), keys[0])
	}
}
