// Package anick has Anick's resolution, and finds with it the Hochschild homology and cohomology of an algebra of finite dimension,
// and the homology of any augmented algebra or module that has a finite basis.
//
// Term n of the two-sided resolution is the sum of A ⊗ c ⊗ A over the chains c of n words. The differential comes from a contraction that is
// linear on the left, as in Kobayashi's and in Chouhy and Solotar's construction. For monomial relations this is Bardzell's resolution.
// Since the contraction is linear on the left, the ground field may take the place of the left A from the start. That gives Anick's own resolution.
// Results mean nothing once the pool has stopped.
package anick

import (
	"maps"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/invariants/regular"
	"github.com/lpgb/lpgb/free"
)

// A chain is a sequence of normal words. The first is a letter, and each other is as short as it can be if its product with the one before is not normal.
// The chains of no word are the vertices.
type chain struct {
	word     free.Word // the product
	tail     int       // the last word, or the empty path
	ends     [2]int
	index    int      // among those of its length
	longer   []*chain // one for each successor
	boundary []term   // the first is 1 ⊗ c ⊗ t, for the chain c·t
}

// A term is a multiple of left ⊗ chain ⊗ right.
type term struct {
	left  int
	chain *chain
	right int
	coef  coef.Value
}

// successors returns the words that can follow a last word in a chain. None begins another.
// They come as in a dictionary, since with the chains in that order the elimination is twice as fast as by degree.
func (w *words) successors(tail int) []int {
	found, known := w.following[tail]
	if known {
		return found
	}
	vertex := w.all[tail].ends[regular.Right]
	if w.isEmpty(tail) {
		for _, x := range w.lettersFrom(vertex) {
			if letter := w.longer(tail, x); letter >= 0 {
				found = append(found, letter)
			}
		}
	}
	for overlap := tail; !w.isEmpty(overlap); overlap = w.all[overlap].suffix {
		for _, rest := range w.completions[overlap] {
			if w.follow(tail, rest.Slice(0, rest.Len()-1)) >= 0 {
				found = append(found, w.follow(w.emptyAt(vertex), rest))
			}
		}
	}
	slices.SortFunc(found, w.compareToStart)
	w.following[tail] = found
	return found
}

// split returns the chain c·t and the word v with t·v = word, or nil if there is none.
func (w *words) split(c *chain, word int) (*chain, int) {
	successors := w.following[c.tail]
	i, found := slices.BinarySearchFunc(successors, word, w.compareToStart)
	if !found {
		return nil, 0
	}
	for range w.all[successors[i]].text.Len() {
		word = w.all[word].suffix
	}
	return c.longer[i], word
}

// compareToStart compares word i with as many letters of word j, as a dictionary does.
func (w *words) compareToStart(i, j int) int {
	u, v := w.all[i].text, w.all[j].text
	for n := range u.Len() {
		if n == v.Len() {
			return 1
		} else if u.At(n) != v.At(n) {
			return int(u.At(n)) - int(v.At(n))
		}
	}
	return 0
}

// reach returns the highest n up to a length for which at most so many chains of n + 1 words, and of each smaller number, leave some vertices. It may be -1.
func (w *words) reach(vertices []int, length, most int) int {
	counts := map[int]int{}
	for _, v := range vertices {
		counts[w.emptyAt(v)] = 1
	}
	for n := 0; n <= length; n++ {
		longer, total := map[int]int{}, 0
		for tail, count := range counts {
			for _, next := range w.successors(tail) {
				longer[next], total = longer[next]+count, total+count
			}
			if w.pool.Stopped() {
				return length
			} else if total > most {
				return n - 1
			}
		}
		counts = longer
	}
	return length
}

// vertices returns those of the words so far, ascending.
func (w *words) vertices() []int { return slices.Sorted(maps.Keys(w.empty)) }

// extend returns the chains that are one word longer, with the first term of their boundary.
func (w *words) extend(chains []*chain) (all []*chain) {
	for _, c := range chains {
		successors := w.successors(c.tail)
		if w.pool.Stopped() {
			return nil
		}
		for _, t := range successors {
			first := term{w.empty[c.ends[regular.Left]], c, t, w.k.Int(1)}
			ends := [2]int{c.ends[regular.Left], w.all[t].ends[regular.Right]}
			longer := &chain{word: c.word.Concat(w.all[t].text), tail: t, ends: ends, index: len(all), boundary: []term{first}}
			c.longer, all = append(c.longer, longer), append(all, longer)
		}
	}
	return all
}
