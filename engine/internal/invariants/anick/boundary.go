package anick

import (
	"cmp"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/invariants/regular"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/heap"
)

// A resolution is two-sided if it has a table, and else has the ground field on the left.
type resolution struct {
	*words
	compare func(u, v free.Word) int
	starts  map[int]*chain // by vertex
	// table has the products of all pairs of words, so that threads may share the resolution.
	table [][]linear.Vector
	// In a completed algebra a longer word is smaller, so terms are taken by the degree of their left word first. Otherwise all levels are 0.
	levels []int
	// values are those of the letters on the ground field. The left word of a term then means nothing.
	values []coef.Value
	unit   linear.Vector
}

// begin returns the chains of no word at some vertices.
func (r *resolution) begin(vertices []int) (chains []*chain) {
	r.starts = map[int]*chain{}
	for _, v := range vertices {
		r.starts[v] = &chain{tail: r.emptyAt(v), ends: [2]int{v, v}, index: len(chains)}
		chains = append(chains, r.starts[v])
	}
	return chains
}

// sides returns the two factors beside the chain of left·t·right.
func (r *resolution) sides(left int, t term, right int) (lefts, rights linear.Vector) {
	if r.table == nil {
		return r.unit, r.product(t.right, right)
	}
	return r.table[left][t.left], r.table[t.right][right]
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
	buckets map[place]*bucket
	queue   *heap.Heap[*bucket]
}

// add adds c·left·terms·right.
func (h *contraction) add(c coef.Value, left int, terms []term, right int) {
	work := 0
	for _, t := range terms {
		lefts, rights := h.sides(left, t, right)
		for _, b := range rights {
			factor := h.k.Mul(h.k.Mul(c, t.coef), b.Value)
			for _, a := range lefts {
				if p := h.bucketAt(place{h.levels[a.Index], t.chain, b.Index}); p != nil {
					p.entries = append(p.entries, linear.Entry{Index: a.Index, Value: h.k.Mul(factor, a.Value)})
				}
			}
			work += (1 + len(lefts)) * (16 + linear.Work(h.k, factor))
		}
	}
	h.pool.Charge(work)
}

// bucketAt returns nil for a place that the contraction sends to 0.
func (h *contraction) bucketAt(at place) *bucket {
	p, known := h.buckets[at]
	if !known {
		if longer, rest := h.split(at.chain, at.right); longer != nil {
			p = &bucket{place: at, word: at.chain.word.Concat(h.all[at.right].text), longer: longer, rest: rest}
			h.buckets[at] = p
			h.queue.Push(p)
		}
	}
	return p
}

// differentiate completes the boundary of the chain c·t. That is 1 ⊗ c ⊗ t, less a preimage of its own boundary.
func (r *resolution) differentiate(longer *chain, sum *linear.Sum) {
	first := longer.boundary[0]
	if r.isEmpty(first.chain.tail) {
		value := r.k.Int(1)
		if r.table == nil {
			value = r.values[longer.word.At(0)]
		}
		if end := r.starts[longer.ends[regular.Right]]; !r.k.IsZero(value) {
			longer.boundary = append(longer.boundary, term{longer.tail, end, end.tail, r.k.Neg(value)})
		}
		return
	}
	h := &contraction{r, map[place]*bucket{}, heap.New(func(p, q *bucket) int { return cmp.Or(p.level-q.level, r.compare(q.word, p.word)) })}
	h.add(r.k.Int(-1), first.left, first.chain.boundary, first.right)
	for h.queue.Len() > 0 && !r.pool.Stopped() {
		p := h.queue.Pop()
		for _, e := range p.entries {
			sum.Add(e.Index, e.Value)
		}
		delete(h.buckets, p.place)
		for _, e := range sum.Take() {
			longer.boundary = append(longer.boundary, term{e.Index, p.longer, p.rest, e.Value})
			h.add(r.k.Neg(e.Value), e.Index, p.longer.boundary[1:], p.rest)
		}
	}
}
