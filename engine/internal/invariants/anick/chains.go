// Package anick finds the Hochschild homology and cohomology of an algebra of finite dimension, by the two-sided Anick resolution.
//
// Its term n is the sum of A ⊗ c ⊗ A over the chains c of n words. The differential comes from a contraction that is
// linear on the left, as in Kobayashi's and in Chouhy and Solotar's construction. For monomial relations this is
// Bardzell's resolution. Results mean nothing once the pool has stopped.
package anick

import (
	"maps"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/invariants/regular"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/par"
)

// A chain is a sequence of normal words. The first is a letter, and each other is as short as it can be if its product with the one before is not normal.
// The chains of no word are the vertices.
type chain struct {
	word     free.Word // the product
	tail     int       // the last word, or the empty path
	ends     [2]int
	index    int            // among those of its length
	longer   map[int]*chain // by their last word
	boundary []term         // the first is 1 ⊗ c ⊗ t, for the chain c·t
}

// A term is a multiple of left ⊗ chain ⊗ right.
type term struct {
	left  int
	chain *chain
	right int
	coef  coef.Value
}

// words follows the normal words letter by letter.
type words struct {
	*regular.Table
	next  []map[free.Letter]int
	empty map[int]int // by vertex
}

func newWords(t *regular.Table) words {
	w := words{t, make([]map[free.Letter]int, len(t.Words)), map[int]int{}}
	for _, i := range t.ByLength {
		if w.next[i] = map[free.Letter]int{}; t.Empty(i) {
			w.empty[t.Ends[regular.Left][i]] = i
		} else {
			w.next[t.Shorter[regular.Right][i]][t.Outer(i, regular.Right)] = i
		}
	}
	return w
}

// successors returns the words that can follow a last word in a chain.
func (w words) successors(tail int) (found []int) {
	var walk func(product, added int)
	walk = func(product, added int) {
		for _, x := range slices.Sorted(maps.Keys(w.next[added])) {
			if longer, normal := w.next[product][x]; normal && !w.Empty(tail) {
				walk(longer, w.next[added][x])
			} else {
				found = append(found, w.next[added][x])
			}
		}
	}
	walk(tail, w.empty[w.Ends[regular.Right][tail]])
	return found
}

// split returns the chain c·t and the word v with t·v = word, or nil if there is none.
func (w words) split(c *chain, word int) (*chain, int) {
	for prefix, rest := w.empty[c.ends[regular.Right]], word; !w.Empty(rest); {
		prefix, rest = w.next[prefix][w.Outer(rest, regular.Left)], w.Shorter[regular.Left][rest]
		if longer := c.longer[prefix]; longer != nil {
			return longer, rest
		}
	}
	return nil, 0
}

// MostColumns bounds the number of chains of one length, times the dimension.
const MostColumns = 1 << 24

// Reach returns the highest degree, up to a length, whose homology is within MostColumns. It may be -1.
func Reach(pool *par.Pool, t *regular.Table, length int) int {
	w, counts, successors := newWords(t), map[int]int{}, map[int][]int{}
	for _, e := range w.empty {
		counts[e] = 1
	}
	for n := 0; n <= length && !pool.Stopped(); n++ {
		longer, total := map[int]int{}, 0
		for tail, count := range counts {
			if successors[tail] == nil {
				successors[tail] = w.successors(tail)
			}
			for _, next := range successors[tail] {
				longer[next], total = longer[next]+count, total+count
			}
		}
		if counts = longer; total*len(t.Words) > MostColumns {
			return n - 1
		}
	}
	return length
}

// extend returns the chains that are one word longer, with the first term of their boundary.
func (w words) extend(pool *par.Pool, chains []*chain) (all []*chain) {
	for _, c := range chains {
		c.longer = map[int]*chain{}
		for _, t := range w.successors(c.tail) {
			first := term{w.empty[c.ends[regular.Left]], c, t, w.K.Int(1)}
			ends := [2]int{c.ends[regular.Left], w.Ends[regular.Right][t]}
			c.longer[t] = &chain{word: c.word.Concat(w.Words[t]), tail: t, ends: ends, index: len(all), boundary: []term{first}}
			all = append(all, c.longer[t])
		}
		if pool.Stopped() {
			return nil
		}
	}
	return all
}
