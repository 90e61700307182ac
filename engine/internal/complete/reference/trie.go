package reference

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/par"
)

// A Trie holds the leading words of a basis, with the links of Aho and Corasick. It does the job of package automaton in the simplest way, so
// that a check need not trust that. Node 0 is the empty word. An edge is a node, or the complement of the index of a word that ends with it.
type Trie struct {
	letters int
	words   []free.Word
	edges   []int32
	depths  []int32
	unit    int // the index of the empty word, or -1
}

// NewTrie keeps the shorter of two words if one divides the other. It means nothing once the pool has stopped.
func NewTrie(pool *par.Pool, letters int, basis []coef.Poly) *Trie {
	t := &Trie{letters: letters, edges: make([]int32, letters), depths: []int32{0}}
	for i := 0; i < len(basis) && !pool.Stopped(); i++ {
		t.add(basis[i].Lead().Monomial)
	}
	t.unit = slices.Index(t.words, free.Word{})
	// A node takes the edges that it lacks from the node of its longest proper suffix, which has all its own by then.
	type link struct {
		node   int32
		suffix []int32
	}
	for queue := []link{{0, make([]int32, letters)}}; len(queue) > 0 && !pool.Stopped(); queue = queue[1:] {
		row := t.row(queue[0].node)
		for x, inherited := range queue[0].suffix {
			if row[x] == 0 || inherited < 0 {
				row[x] = inherited
			} else if row[x] > 0 {
				queue = append(queue, link{row[x], t.row(inherited)})
			}
		}
	}
	return t
}

func (t *Trie) row(node int32) []int32 { return t.edges[int(node)*t.letters:][:t.letters] }

func (t *Trie) add(w free.Word) {
	for at, node := 0, int32(0); at < w.Len() && node >= 0; at++ {
		if x := w.At(at); at == w.Len()-1 && t.row(node)[x] >= 0 {
			t.row(node)[x] = ^int32(len(t.words))
		} else if t.row(node)[x] == 0 {
			t.row(node)[x] = int32(len(t.depths))
			t.edges, t.depths = append(t.edges, make([]int32, t.letters)...), append(t.depths, int32(at+1))
		}
		node = t.row(node)[w.At(at)]
	}
	t.words = append(t.words, w)
}

// read returns the node of the longest suffix of w that has one or, if a leading word ends sooner, that edge. End is how far it has read.
func (t *Trie) read(w free.Word) (edge int32, end int) {
	for ; end < w.Len() && edge >= 0; end++ {
		edge = t.edges[int(edge)*t.letters+int(w.At(end))]
	}
	return edge, end
}

// Find returns the leading word that ends first in w and where it begins, or -1.
func (t *Trie) Find(w free.Word) (word, at int) {
	if t.unit >= 0 {
		return t.unit, w.Len()
	}
	if edge, end := t.read(w); edge < 0 {
		return int(^edge), end - t.words[^edge].Len()
	}
	return -1, 0
}

// Overlaps visits the words up to a degree that begin with leading word i, end with another that overlaps it, and contain no third.
// By the chain criterion all other overlaps follow from these. No leading word may divide another. The search ends once visit returns false.
func (t *Trie) Overlaps(pool *par.Pool, r *coef.Ring, i, bound int, visit func(w free.Word, right int) bool) {
	left, goOn := t.words[i], true
	var extend func(added []free.Letter, degree int, node int32)
	extend = func(added []free.Letter, degree int, node int32) {
		for x, edge := range t.row(node) {
			switch x := free.Letter(x); {
			case !goOn || pool.Stopped():
				return
			case degree+r.Weight(x) > bound:
			case edge < 0 && t.words[^edge].Len() > len(added)+1:
				goOn = visit(left.Concat(free.NewWord(append(added, x)...)), int(^edge))
			case edge > 0 && int(t.depths[edge]) > len(added)+1:
				extend(append(added, x), degree+r.Weight(x), edge)
			}
		}
	}
	if left.Len() > 1 {
		node, _ := t.read(left.Slice(1, left.Len()))
		extend(nil, r.WordDegree(left), node)
	}
}
