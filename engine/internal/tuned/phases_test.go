package tuned

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/engine/internal/lift"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

// The inputs here are large enough for each phase to use several threads.

func threads(t *testing.T, n int) *par.Pool {
	t.Helper()
	pool, release := par.New(t.Context(), n)
	t.Cleanup(func() { release() })
	return pool
}

func randomWord(random *rand.Rand, letters, length int) free.Word {
	w := make([]free.Letter, length)
	for i := range w {
		w[i] = free.Letter(random.IntN(letters))
	}
	return free.NewWord(w...)
}

func TestWordsAreRankedAsTheOrderSays(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for round, c := range []free.Config{{}, {Order: free.DegRightLex}, {}, {Order: free.DegRightLex}, {Weights: []int{2, 1, 3}}, {Blocks: []int{1, 2}}} {
		c.Vars = []string{"x", "y", "z"}
		r, words := must.Get(free.New(field.Q{}, c)), make([]free.Word, 40000)
		// With these ends, words differ only beyond what a key holds.
		ends := []free.Word{{}, randomWord(random, 3, 40)}[round/2%2]
		for i := range words {
			words[i] = ends.Concat(randomWord(random, 3, random.IntN(12))).Concat(ends)
		}
		got := list.Map(descending(threads(t, 8), r, words), func(x record) free.Word { return words[x.value] })
		slices.SortFunc(words, func(a, b free.Word) int { return r.Compare(b, a) })
		require.True(t, slices.Equal(words, got), "%v", c)
	}
}

func TestTheScannerPicksTheCheapestDivisor(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for round := range 200 {
		letters, degree := 2+random.IntN(4), 1+random.IntN(20)
		r := must.Get(free.New(field.Q{}, free.Config{Vars: []string{"a", "b", "c", "d", "e"}[:letters], Order: free.Order(round % 2)}))
		var leads []free.Word
		var basis []shape
		for _, length := range []int{2, 3, 3, 4, 4, 5, 6} {
			w := randomWord(random, letters, length)
			if divisor, _ := automaton.New(letters, leads).Find(w); divisor < 0 {
				leads, basis = append(leads, w), append(basis, shape{keys: make([]uint64, 1+random.IntN(4)), length: length})
			}
		}
		var s scanner
		p := newPacking(r)
		s.reset(par.Serial(), p, degree, basis, automaton.New(letters, leads), 1<<random.IntN(16))
		for range 100 {
			w, want := randomWord(random, letters, degree), noDivisor
			for rank, g := range s.byRank {
				i := g.shape
				for end := degree; end >= leads[i].Len(); end-- {
					if w.Slice(end-leads[i].Len(), end) == leads[i] {
						want = min(want, choice(rank*(placeMask+1)+degree-end))
					}
				}
			}
			var at [1]step
			s.choose(at[:], []uint64{p.pack(w)})
			require.Equal(t, want, min(at[0].best, noDivisor))
		}
		require.True(t, slices.IsSortedFunc(s.byRank, func(g, h divisor) int { return len(basis[g.shape].keys) - len(basis[h.shape].keys) }))
	}
}

// Linear algebra in the tables is the reference for the union-find.
func TestClassesAgreeWithElimination(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	k := must.Get(field.NewPrime(5))
	r := must.Get(free.NewRing(k, "x", "y", "z"))
	for _, length := range []int{8, 9} {
		b := &Batch[field.Residue]{Degree: length, Leads: automaton.New(3, nil)}
		for range 6000 {
			term := func() free.Term[field.Residue] {
				return free.Term[field.Residue]{Monomial: randomWord(random, 3, length), Coef: k.Int(min(random.Int64N(200), 1+random.Int64N(4)))}
			}
			if f := r.Poly(term(), term()); !f.IsZero() {
				b.Relations = append(b.Relations, f)
			}
		}
		want, _ := newSparse(r, 1, true).solve(par.Serial(), b, func(int) {})
		got := newRewriting(r, threads(t, 8), b).solve(func(int) {})
		require.Equal(t, list.Map(want, r.Format), list.Map(got, r.Format))
	}
}

// Here x = -2·y^300, and each y that passes a z changes the sign.
func TestRewritingWithLongTails(t *testing.T) {
	r := must.Get(free.New(field.Q{}, free.Config{Vars: []string{"x", "y", "z"}, Blocks: []int{1, 2}}))
	basis := must.Get(r.ParseAll("x + 2*y^300", "y*z + z*y"))
	b := &Batch[field.Rat]{Basis: basis, Leads: automaton.New(3, []free.Word{basis[0].Lead().Monomial, basis[1].Lead().Monomial})}
	got := NormalForms(par.Serial(), r, b, must.Get(r.ParseAll("x^3*z*x", "y*x*z^5", "z*x")))
	require.Equal(t, []string{"16*z*y^1200", "2*z^5*y^301", "-2*z*y^300"}, list.Map(got, r.Format))
}

// The first prime sees one row too few. The rows that it found useful must not bind the later ones.
func TestAnUnluckyFirstPrimeDoesNotChooseTheRows(t *testing.T) {
	r := must.Get(free.NewRing(field.Q{}, "x", "y"))
	l := &lifting{small: newPrimes(31, 1), odds: lift.NewOdds(1, 0)}
	b := &Batch[field.Rat]{Degree: 3, Leads: automaton.New(2, nil)}
	for i := range 60 {
		b.Relations = append(b.Relations, must.Get(r.Parse(fmt.Sprintf("%d*(x^2*y - 3^100*y*x^2)", i+1))))
	}
	b.Relations = append(b.Relations, must.Get(r.Parse(fmt.Sprintf("x^2*y - 3^100*y*x^2 + %d*(x*y*x - 5^80*y*x^2)", l.small.at(0).Characteristic()))))
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute) // the fault is a lift that never ends
	defer cancel()
	pool, release := par.New(ctx, 1)
	defer release()
	d, seed := &dense[field.Rat]{packing: newPacking(r), ring: r, lifting: l, rich: true, primes: map[field.Prime]*encoded{}}, uint64(1)
	want := must.Get(r.ParseAll("x*y*x - 5^80*y*x^2", "x^2*y - 3^100*y*x^2"))
	require.Equal(t, list.Map(want, r.Format), list.Map(d.solve(pool, b, d.split(pool, b), &seed, func(int) {}), r.Format))
}

// The tables are the reference. A factor 2 makes a round leave the packed keys for words.
func TestSignedRewritingAgreesWithTables(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for round := range 300 {
		letters := 2 + random.IntN(4)
		r := must.Get(free.New(field.Q{}, free.Config{Vars: []string{"a", "b", "c", "d", "e"}[:letters], Order: free.Order(round % 2)}))
		var relations []free.Poly[field.Rat]
		for range letters {
			length, k := 2+random.IntN(3), field.Q{}
			relations = append(relations, r.Poly(
				free.Term[field.Rat]{Monomial: randomWord(random, letters, length), Coef: k.Int(3)},
				free.Term[field.Rat]{Monomial: randomWord(random, letters, length), Coef: k.Int([]int64{3, 3, 3, 3, -3, -3, -3, -3, -3, 0, 6}[random.IntN(11)])}))
		}
		want, _ := complete(r, relations, 9, 1, Options[field.Rat]{Solver: twice[field.Rat]{tables: newSparse(r, 1, true), pool: par.Serial()}})
		got, _ := complete(r, relations, 9, 4, Options[field.Rat]{})
		require.Equal(t, want, got, "%v", list.Map(relations, r.Format))
	}
}

// From x·y·x = -y·x·y, the element of each degree n > 4 is x·y^(n-3)·x·y ± y·x·y²·x^(n-4). A key holds 63 of these letters.
func TestRewritingPastTheLongestKey(t *testing.T) {
	r := must.Get(free.NewRing(field.Q{}, "x", "y"))
	want := []string{"x*y*x + y*x*y"}
	for n := 5; n <= 66; n++ {
		want = append(want, r.Format(must.Get(r.Parse(fmt.Sprintf("x*y^%d*x*y - (-1)^%d*y*x*y^2*x^%d", n-3, n-5, n-4)))))
	}
	got, _ := complete(r, must.Get(r.ParseAll(want[0])), 66, 1, Options[field.Rat]{})
	require.Equal(t, want, got)
}

// With all commutators, the words that equal a word are its permutations, and the sorted one is normal.
func TestShortcutsOnlySwapCommutingLetters(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	for round := range 100 {
		letters, degree := 2+random.IntN(8), 2+random.IntN(14)
		r := must.Get(free.New(field.Q{}, free.Config{Vars: strings.Split("abcdefghi"[:letters], ""), Order: free.Order(round % 2)}))
		p := newPacking(r)
		var basis []shape
		for x := range byte(letters) {
			for y := range x {
				basis = append(basis, newShape(p, r, r.Monic(must.Get(r.Parse(fmt.Sprintf("[%c,%c]", 'a'+x, 'a'+y))))))
			}
		}
		var s shortcuts
		s.reset(p, degree, basis)
		w := randomWord(random, letters, degree)
		keys, sorted := []uint64{p.pack(w)}, make([]free.Letter, degree)
		for i := range sorted {
			sorted[i] = w.At(i)
		}
		for range degree {
			s.apply(keys)
		}
		if slices.Sort(sorted); !p.fromRight {
			slices.Reverse(sorted)
		}
		require.Equal(t, p.pack(free.NewWord(sorted...)), keys[0])
	}
}
