package reference

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/par"
)

// A trie holds the leading words of a basis. It does the job of package automaton in the simplest way, so that a check need not trust that.
// Node 0 is the empty word. An edge leads to a node, or is 0 if there is none, or is the complement of the index of the word that it ends.
type trie struct {
	letters int
	words   []free.Word
	edges   []int32
	unit    int // the index of the empty word, or -1
}

// newTrie keeps the shorter of two words if one begins the other. It means nothing once the pool has stopped.
func newTrie(pool *par.Pool, letters int, basis []coef.Poly) *trie {
	t := &trie{letters: letters, edges: make([]int32, letters)}
	for i := 0; i < len(basis) && !pool.Stopped(); i++ {
		w, node := basis[i].Lead().Monomial, int32(0)
		t.words = append(t.words, w)
		for at := 0; at < w.Len() && node >= 0; at++ {
			edge := int(node)*letters + int(w.At(at))
			if at == w.Len()-1 && t.edges[edge] >= 0 {
				t.edges[edge] = ^int32(i)
			} else if t.edges[edge] == 0 {
				t.edges[edge] = int32(len(t.edges) / letters)
				t.edges = append(t.edges, make([]int32, letters)...)
			}
			node = t.edges[edge]
		}
	}
	t.unit = slices.Index(t.words, free.Word{})
	return t
}

func (t *trie) edge(node int32, x free.Letter) int32 { return t.edges[int(node)*t.letters+int(x)] }

// follow reads w from a position, until it ends or leaves the nodes, and returns the last edge.
func (t *trie) follow(w free.Word, from int) (node int32) {
	for i := from; i < w.Len(); i++ {
		if node = t.edge(node, w.At(i)); node <= 0 {
			break
		}
	}
	return node
}

// Find returns the leading word that begins last in w and where it begins, or -1.
func (t *trie) Find(w free.Word) (word, at int) {
	if t.unit >= 0 {
		return t.unit, w.Len()
	}
	for at = w.Len() - 1; at >= 0; at-- {
		if edge := t.follow(w, at); edge < 0 {
			return int(^edge), at
		}
	}
	return -1, 0
}

// A suffix is one of a word that also begins a leading word.
type suffix struct {
	node  int32
	start int
}

// overlaps visits the words up to a degree that begin with leading word i, end with another that overlaps it, and contain no third.
// By the chain criterion all other overlaps follow from these. No leading word may divide another. The search ends once visit returns false.
func (t *trie) overlaps(pool *par.Pool, r *coef.Ring, i, bound int, visit func(w free.Word, right int) bool) bool {
	left := t.words[i]
	var open []suffix // ascending by their starts
	for start := 1; start < left.Len(); start++ {
		if node := t.follow(left, start); node > 0 {
			open = append(open, suffix{node, start})
		}
	}
	var extend func(w []free.Letter, degree int, open []suffix) bool
	extend = func(w []free.Letter, degree int, open []suffix) bool {
		if len(open) == 0 || open[0].start >= left.Len() {
			return true
		}
		open = append(open, suffix{0, len(w)})
		next := make([]suffix, 0, len(open)+1)
		for x := range t.letters {
			x := free.Letter(x)
			if degree+r.Weight(x) > bound {
				continue
			}
			next = next[:0]
			for _, s := range open {
				if node := t.edge(s.node, x); node != 0 {
					next = append(next, suffix{node, s.start})
				}
			}
			goOn := !pool.Stopped()
			if end := slices.IndexFunc(next, func(s suffix) bool { return s.node < 0 }); end < 0 {
				goOn = goOn && extend(append(w, x), degree+r.Weight(x), next)
			} else if next[end].start < left.Len() {
				goOn = goOn && visit(free.NewWord(append(w, x)...), int(^next[end].node))
			}
			if !goOn {
				return false
			}
		}
		return true
	}
	return extend(left.AppendLetters(nil), r.WordDegree(left), open)
}
