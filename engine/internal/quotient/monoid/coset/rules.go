package coset

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/quotient/monoid"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/heap"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/rings"
)

// A Tree holds the least word of each element of a table. A prefix of a least word is least, so they form a tree.
type Tree struct {
	*Table
	order []uint32 // the elements, by ascending word
	edges []edge   // by element: the one that leads to it
}

// An edge is an element and a letter, or the word of the one followed by the other.
type edge struct {
	from   uint32
	letter int32 // 1 + the letter, or 0 for none
}

func (t *Table) newTree() *Tree {
	return &Tree{t, make([]uint32, 1, t.Len()), memory.Make[edge](t.Len())}
}

// reach adds the end of an edge to the tree if it is new, and reports whether it was.
func (t *Tree) reach(e edge) bool {
	to := t.step(e.from, int(e.letter-1))
	if to == 0 || t.edges[to].letter != 0 {
		return false
	}
	t.edges[to], t.order = e, append(t.order, to)
	return true
}

// ShortLex returns the tree for deglex without weights, which is breadth first.
func (t *Table) ShortLex(pool *par.Pool) *Tree {
	tree := t.newTree()
	for i := 0; i < len(tree.order) && !pool.Stopped(); i++ {
		for x := int32(t.letters); x > 0; x-- {
			tree.reach(edge{tree.order[i], x})
		}
	}
	return tree
}

// Least returns the tree for any monomial order. A word is below its extensions, so Dijkstra's algorithm applies.
func (t *Table) Least(pool *par.Pool, compare func(a, b free.Word) int) *Tree {
	type candidate struct {
		edge
		word free.Word
	}
	tree, open := t.newTree(), heap.New(func(a, b candidate) int { return compare(a.word, b.word) })
	extend := func(from uint32, w free.Word) {
		for x := range t.letters {
			if to := t.step(from, x); to != 0 && tree.edges[to].letter == 0 {
				open.Push(candidate{edge{from, int32(x + 1)}, w.Concat(free.NewWord(free.Letter(x)))})
			}
		}
	}
	for extend(0, free.Word{}); open.Len() > 0 && !pool.Stopped(); {
		if c := open.Pop(); tree.reach(c.edge) {
			extend(tree.order[len(tree.order)-1], c.word)
		}
	}
	return tree
}

// spell returns the word of an edge, reversed, in the memory of w.
func (t *Tree) spell(w monoid.Word, e edge) monoid.Word {
	for w = w[:0]; e.letter != 0; e = t.edges[e.from] {
		w = append(w, free.Letter(e.letter-1))
	}
	return w
}

// Rules returns the reduced basis of the monoid whose elements the table holds. An edge outside the
// tree is a rule if its word, less the first letter, is in the tree. With mirror each word is reversed.
// For a tree from ShortLex the rules ascend.
func Rules(pool *par.Pool, k coef.Field, t *Tree, mirror bool) []coef.Poly {
	suffix := memory.Make[uint32](t.Len()) // the element of each word less its first letter
	for _, element := range t.order[1:] {
		if e := t.edges[element]; e.from != 0 {
			suffix[element] = t.step(suffix[e.from], int(e.letter-1))
		}
	}
	inTree := func(e edge) bool { return t.edges[t.step(e.from, int(e.letter-1))] == e }
	return collect(pool, k, t, mirror, func(e edge) bool { return !inTree(e) && (e.from == 0 || inTree(edge{suffix[e.from], e.letter})) })
}

// Edges returns the rule of each edge outside the tree of least words: the basis of a one-sided ideal. With mirror, the letters act from the left.
func Edges(pool *par.Pool, r *coef.Ring, t *Table, mirror bool) []coef.Poly {
	var tree *Tree
	switch {
	case rings.ByLength(r) && mirror == (r.Order() == free.DegRightLex):
		tree = t.ShortLex(pool)
	case mirror:
		tree = t.Least(pool, func(a, b free.Word) int { return r.Compare(monoid.Mirror(a), monoid.Mirror(b)) })
	default:
		tree = t.Least(pool, r.Compare)
	}
	return collect(pool, r.Field(), tree, mirror, func(e edge) bool { return tree.edges[t.step(e.from, int(e.letter-1))] != e })
}

// collect returns the rule of each edge that is wanted.
func collect(pool *par.Pool, k coef.Field, t *Tree, mirror bool, wanted func(edge) bool) []coef.Poly {
	const grain = 1 << 12
	parts := make([][]coef.Poly, len(t.order)/grain+1)
	pool.Ranges(len(t.order), grain, func(from, to int) {
		var edges []edge
		for _, element := range t.order[from:to] {
			for x := int32(t.letters); x > 0; x-- {
				if e := (edge{element, x}); wanted(e) {
					edges = append(edges, e)
				}
			}
		}
		var u, v monoid.Word
		parts[from/grain] = monoid.Polys(k, len(edges), func(i int) (_, _ monoid.Word) {
			u, v = t.spell(u, edges[i]), t.spell(v, t.edges[t.step(edges[i].from, int(edges[i].letter-1))])
			if !mirror {
				slices.Reverse(u)
				slices.Reverse(v)
			}
			return u, v
		})
	})
	return slices.Concat(parts...)
}
