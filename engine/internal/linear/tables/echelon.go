package tables

import (
	"slices"
	"sort"
	"sync/atomic"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/round"
	"github.com/lpgb/lpgb/engine/internal/images/lift"
	"github.com/lpgb/lpgb/engine/internal/linear/f4/packed"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/heap"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
)

// shared is the part of the tables that does not depend on the field.
type shared struct {
	*trie
	ring       *coef.Ring
	pool       *par.Pool
	round      entry
	degree     int         // of the latest round
	graded     bool        // the words of a round have one degree
	byDegree   bool        // the order compares degrees first
	randomness *randomness // nil forbids random choices
	formCache  *formCache  // of the last sifting, if it still holds
	pivotOf    []uint32    // by node: 1 + the pivot that it leads; all 0 between eliminations
}

// An elimination brings the remainders of a batch to echelon form, on one table.
//
// A pivot is free of the leading words of all earlier ones. So a row is reduced by
// taking pivots in order of creation, and words are compared only to find the leading
// word of a row that survives.
type elimination[C any] struct {
	*shared
	table   *table[C]
	batch   *round.Batch
	threads []worker[C]

	postponed []int // the rows that solve has not done

	pivots []atomic.Pointer[pivot[C]] // the first count are published
	_      [64]byte
	count  atomic.Uint32
}

// A pivot is a monic row with its leading word first. It came from row source of the batch.
type pivot[C any] struct {
	row[C]
	source int
}

func newElimination[C any](g *shared, t *table[C], scratches []scratch[C], b *round.Batch) *elimination[C] {
	markLeads(g.trie, g.within(b), g.pool)
	e := &elimination[C]{shared: g, table: t, batch: b, threads: make([]worker[C], len(scratches))}
	for i := range e.threads {
		scratches[i].due = *heap.New(func(i, j uint32) int { return int(i) - int(j) })
		e.threads[i] = worker[C]{t, &g.cursors[i], &scratches[i], e, i}
	}
	t.begin(g.round)
	return e
}

// within returns the elements that a round can use. Nodes for the others would have to be pruned again.
func (g *shared) within(b *round.Batch) []coef.Poly {
	if g.degrees == nil {
		return b.Basis
	}
	return b.Basis[:sort.Search(len(b.Basis), func(i int) bool { return g.ring.WordDegree(b.Basis[i].Lead().Monomial) > b.Degree })]
}

// makeRoom lengthens the arrays that a thread has found full. No thread may be at work.
func (e *elimination[C]) makeRoom() {
	e.grow(e.pool)
	e.table.chunks = enlarge(e.pool, e.table.chunks, &e.table.usedChunks)
	if n := len(e.nodes); len(e.table.entries) < n {
		pool := e.pool.Unstoppable()
		e.table.entries, e.pivotOf = par.Move(pool, e.table.entries, n, n), par.Move(pool, e.pivotOf, n, n)
	}
	if e.formCache != nil {
		e.formCache.fit(len(e.nodes))
	}
	for _, t := range e.threads {
		t.span(len(e.nodes))
	}
}

// each calls body on every item until it has returned true, growing the arrays in between.
func (e *elimination[C]) each(items []int, body func(t *worker[C], item int) bool) bool {
	for len(items) > 0 && !e.pool.Stopped() && !e.table.badPrime.Load() {
		e.makeRoom()
		done := make([]bool, len(items))
		// Neighbouring rows meet the same words, which are best kept in the cache of one thread.
		e.pool.For(len(items), 1+len(items)/(32*len(e.threads)), func(thread, i int) {
			done[i] = !e.full.Load() && !e.table.badPrime.Load() && body(&e.threads[thread], items[i])
		})
		var rest []int
		for i, item := range items {
			if !done[i] {
				rest = append(rest, item)
			}
		}
		items = rest
	}
	return len(items) == 0 && !e.pool.Stopped()
}

// eliminate turns the rows into pivots, and returns those that it has left for a later round.
func (e *elimination[C]) eliminate(rows []int, progress func(int)) (postponed []int, ok bool) {
	first := max(firstRows, 8*len(e.threads))
	if !e.graded {
		first = firstRows / 4
	}
	sieve := e.newSieve()
	rows = e.smallestFirst(rows)
	// Reduced pivots make the later rows cheaper, so they are reduced now and then.
	for size := first; len(rows) > 0; size += size / 2 {
		n, before, spent := min(size, len(rows)), e.count.Load(), e.pool.Spent()
		if !e.each(rows[:n], func(t *worker[C], i int) bool {
			if !t.remainder(e.batch, i) {
				return false
			}
			e.insert(t, i)
			progress(1)
			return true
		}) {
			return nil, false
		}
		rows = rows[n:]
		gained, work := int(e.count.Load()-before), e.pool.Spent()-spent
		if gained > 0 {
			e.backSubstitute()
		}
		// Relations gain little from a fresh start, and would all be sifted again.
		if e.batch.Divisible && len(e.batch.Overlaps) > 0 && work > int64(n)*costlyRow && len(rows) > n && e.degreeFell() {
			back, ok := sieve.review(len(rows))
			return slices.Concat(rows, back), ok
		}
		if sieve.pays(n, gained, work, len(rows)) {
			left, ok := sieve.sift(rows)
			if !ok {
				return nil, false
			}
			progress(len(rows) - len(left))
			rows, size = left, max(first, len(left)/64)
		}
		if len(rows) == 0 {
			rows, ok = sieve.review(0)
			if !ok {
				return nil, false
			}
		}
	}
	return nil, true
}

const (
	firstRows = 64
	// costlyRow is the work of a row above which it pays to avoid some, by a sieve or by ending the round.
	costlyRow = 4000
)

// smallestFirst sorts the relations, which begin the rows, by their leading words, as [round.SmallestFirst] does the overlaps.
// A later pivot then seldom leads with a word in the tail of an earlier one, so little is left to substitute back.
func (e *elimination[C]) smallestFirst(rows []int) []int {
	relations := e.batch.Relations
	n, _ := slices.BinarySearch(rows, len(relations))
	if n < firstRows {
		return rows
	}
	order := packed.Descending(e.pool, e.ring, list.Map(rows[:n], func(i int) free.Word { return relations[i].Lead().Monomial }))
	if e.pool.Stopped() {
		return rows
	}
	slices.Reverse(order)
	return append(list.Map(order, func(r packed.Record) int { return rows[r.Value] }), rows[n:]...)
}

// degreeFell reports whether a pivot lies below the degree of the round. Its multiples then shorten all that is left.
func (e *elimination[C]) degreeFell() bool {
	for j := 0; e.degrees != nil && j < int(e.count.Load()); j++ {
		if int(e.degrees[e.pivots[j].Load().cols[0]]) < e.degree {
			return true
		}
	}
	return false
}

// solve returns the reduced echelon form of the rows, and the rows that it came from.
func (e *elimination[C]) solve(rows []int, progress func(int)) (found []lift.Row[free.Word, C], useful []int, ok bool) {
	e.pivots, useful = make([]atomic.Pointer[pivot[C]], len(rows)), []int{}
	e.postponed, ok = e.eliminate(rows, progress)
	pivots := make([]row[C], e.count.Load())
	for j := range pivots {
		p := e.pivots[j].Load()
		pivots[j], useful, e.pivotOf[p.cols[0]] = p.row, append(useful, p.source), 0
	}
	if !ok {
		return nil, nil, false
	}
	spelt := spellRows(e.shared, pivots)
	if e.pool.Stopped() {
		return nil, nil, false
	}
	order := packed.Descending(e.pool, e.ring, list.Map(spelt, func(r lift.Row[free.Word, C]) free.Word { return r.Support[0] }))
	for _, r := range slices.Backward(order) {
		found = append(found, spelt[r.Value])
	}
	slices.Sort(useful)
	return found, useful, !e.pool.Stopped()
}

// reduce clears the leading words of the first count pivots from the sum.
func (e *elimination[C]) reduce(t *worker[C], count uint32) {
	for seen := 0; count > 0; {
		for _, at := range t.touched[seen:] {
			if j := atomic.LoadUint32(&e.pivotOf[t.sum.cells[at].col]); j-1 < count {
				t.due.Push(j - 1)
			}
		}
		seen = len(t.touched)
		if t.due.Len() == 0 {
			return
		}
		p := e.pivots[t.due.Pop()].Load()
		if c := t.sum.cells[t.sum.find(p.cols[0])].value; !t.k.IsZero(c) && !t.stopped() {
			t.k.addMul(&t.sum, t.k.Neg(c), p.cols, p.coefs)
		}
	}
}

// insert reduces the sum, and makes what is left a pivot.
func (e *elimination[C]) insert(t *worker[C], source int) {
	for {
		count := e.count.Load()
		e.reduce(t, count)
		r := t.drain()
		if t.stopped() || len(r.cols) == 0 {
			return
		}
		p, at := &pivot[C]{r.clone(), source}, e.leading(t, r.cols)
		p.cols[0], p.cols[at], p.coefs[0], p.coefs[at] = r.cols[at], r.cols[0], r.coefs[at], r.coefs[0]
		if !t.k.IsOne(p.coefs[0]) {
			inverse := t.k.Inv(p.coefs[0])
			for i, c := range p.coefs {
				p.coefs[i] = t.k.Mul(c, inverse)
			}
		}
		if e.publish(p, count) {
			return
		}
		t.k.addMul(&t.sum, t.k.one, p.cols, p.coefs)
	}
}

// publish adds p, unless it holds the leading word of a pivot after the first count. No thread
// waits: one that loses the next place finishes the winner's work, and tries the place after it.
func (e *elimination[C]) publish(p *pivot[C], count uint32) bool {
	for ; ; count++ {
		won := e.pivots[count].CompareAndSwap(nil, p)
		lead := e.pivots[count].Load().cols[0]
		atomic.StoreUint32(&e.pivotOf[lead], count+1)
		e.count.CompareAndSwap(count, count+1)
		if won || slices.Contains(p.cols, lead) {
			return won
		}
	}
}

// leading returns the index of the largest word.
func (e *elimination[C]) leading(t *worker[C], cols []node) int {
	if !e.byDegree || !e.graded && e.degrees == nil {
		best, words := 0, e.words(e.pool, cols)
		for i, w := range words {
			if e.ring.Compare(w, words[best]) > 0 {
				best = i
			}
		}
		return best
	}
	// Words of one degree are told apart a letter at a time, and few are spelt to the end.
	t.candidates = memory.Room(t.candidates, len(cols))
	candidates, highest := t.candidates[:0], uint32(0)
	for i, col := range cols {
		if e.degrees != nil && e.degrees[col] != highest {
			if e.degrees[col] < highest {
				continue
			}
			candidates, highest = candidates[:0], e.degrees[col]
		}
		candidates = append(candidates, candidate{uint32(i), col})
	}
	for fromRight := e.ring.Order() == free.DegRightLex; len(candidates) > 1; {
		kept, best := candidates[:0], free.Letter(expr.MaxLetters+1)
		for _, c := range candidates {
			info := &e.nodes[c.rest]
			x, rest := info.first, info.suffix
			if fromRight {
				x, rest = info.last, info.prefix
			}
			if x < best {
				kept, best = kept[:0], x
			}
			if x == best {
				kept = append(kept, candidate{c.at, rest})
			}
		}
		candidates = kept
	}
	return int(candidates[0].at)
}

// A candidate is a word that may be the largest of a row, less the letters that have been compared.
type candidate struct {
	at   uint32
	rest node
}

// backSubstitute reduces every tail, the latest first. A thread uses the reduced form
// of a pivot if there is one yet.
func (e *elimination[C]) backSubstitute() {
	count := e.count.Load()
	e.pool.For(int(count), 1+int(count)/512, func(thread, i int) {
		t, held := &e.threads[thread], &e.pivots[int(count)-1-i]
		if p := held.Load(); slices.ContainsFunc(p.cols[1:], func(col node) bool { return e.pivotOf[col] != 0 }) {
			t.k.addMul(&t.sum, t.k.one, p.cols[1:], p.coefs[1:])
			e.reduce(t, count)
			r := t.drain()
			held.Store(&pivot[C]{row[C]{slices.Concat(p.cols[:1], r.cols), slices.Concat(p.coefs[:1], r.coefs)}, p.source})
		}
	})
}

// normalForms reduces each polynomial.
func (e *elimination[C]) normalForms(pool *par.Pool, fs []coef.Poly) []coef.Poly {
	e.pool = pool
	rows := make([]row[C], len(fs))
	if !e.each(list.UpTo(len(fs)), func(t *worker[C], j int) bool {
		t.pop(0)
		if !t.pushTerms(fs[j], 0) || !t.prepare(0, false) {
			return false
		}
		t.accumulate(0)
		rows[j] = t.drain().clone()
		return true
	}) {
		return make([]coef.Poly, len(fs))
	}
	return e.polys(spellRows(e.shared, rows))
}
