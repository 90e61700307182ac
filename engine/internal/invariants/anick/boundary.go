package anick

import (
	"cmp"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/invariants/regular"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/heap"
	"github.com/lpgb/lpgb/internal/par"
)

// A resolution has the products of all pairs of words.
type resolution struct {
	words
	pool     *par.Pool
	products [][]linear.Vector
	// In a completed algebra a longer word is smaller, so terms are taken by the degree of their left word first. Otherwise all levels are 0.
	levels   []int
	vertices map[int]*chain
}

func newResolution(pool *par.Pool, t *regular.Table) *resolution {
	r := &resolution{newWords(t), pool, make([][]linear.Vector, len(t.Words)), make([]int, len(t.Words)), map[int]*chain{}}
	pool.For(len(t.Words), 1, func(_, i int) {
		word := linear.Vector{{Index: i, Value: t.K.Int(1)}}
		r.products[i] = t.All(t.Orbit(pool, word, regular.Right, t.Times[regular.Right]))
		if t.Ring.Local() {
			r.levels[i] = t.Ring.WordDegree(t.Words[i])
		}
	})
	return r
}

// A place is where terms A ⊗ chain ⊗ right wait for the contraction.
type place struct {
	level int
	chain *chain
	right int
}

// A bucket is the terms of a place, by their left words. They are not yet added up.
type bucket struct {
	place
	word    free.Word
	longer  *chain
	rest    int
	entries []linear.Entry
}

// A contraction lifts one cycle. It takes the largest place first, and so takes none twice.
type contraction struct {
	*resolution
	buckets map[place]*bucket // nil for a place that the contraction sends to 0
	queue   *heap.Heap[*bucket]
}

// add adds c·left·terms·right.
func (h *contraction) add(c coef.Value, left int, terms []term, right int) {
	work := 0
	for _, t := range terms {
		for _, b := range h.products[t.right][right] {
			factor := h.K.Mul(h.K.Mul(c, t.coef), b.Value)
			for _, a := range h.products[left][t.left] {
				if p := h.bucketAt(place{h.levels[a.Index], t.chain, b.Index}); p != nil {
					p.entries = append(p.entries, linear.Entry{Index: a.Index, Value: h.K.Mul(factor, a.Value)})
				}
			}
			work += (1 + len(h.products[left][t.left])) * (16 + linear.Work(h.K, factor))
		}
	}
	h.pool.Charge(work)
}

func (h *contraction) bucketAt(at place) *bucket {
	p, known := h.buckets[at]
	if !known {
		if longer, rest := h.split(at.chain, at.right); longer != nil {
			p = &bucket{place: at, word: at.chain.word.Concat(h.Words[at.right]), longer: longer, rest: rest}
			h.queue.Push(p)
		}
		h.buckets[at] = p
	}
	return p
}

// differentiate completes the boundary of the chain c·t. That is 1 ⊗ c ⊗ t, less a preimage of its own boundary.
func (r *resolution) differentiate(longer *chain, sum *linear.Sum) {
	first := longer.boundary[0]
	if r.Empty(first.chain.tail) {
		end := r.vertices[longer.ends[regular.Right]]
		longer.boundary = append(longer.boundary, term{longer.tail, end, end.tail, r.K.Int(-1)})
		return
	}
	h := &contraction{r, map[place]*bucket{}, heap.New(func(p, q *bucket) int { return cmp.Or(p.level-q.level, r.Ring.Compare(q.word, p.word)) })}
	h.add(r.K.Int(-1), first.left, first.chain.boundary, first.right)
	for h.queue.Len() > 0 && !r.pool.Stopped() {
		p := h.queue.Pop()
		for _, e := range p.entries {
			sum.Add(e.Index, e.Value)
		}
		delete(h.buckets, p.place)
		for _, e := range sum.Take() {
			longer.boundary = append(longer.boundary, term{e.Index, p.longer, p.rest, e.Value})
			h.add(r.K.Neg(e.Value), e.Index, p.longer.boundary[1:], p.rest)
		}
	}
}
