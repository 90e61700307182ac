package tuned

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/lpgb/lpgb/engine/internal/lift"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
)

// tabling is the part of the tables that does not depend on the field.
type tabling[E any] struct {
	*trie
	ring      *free.Ring[E]
	pool      *par.Pool
	round     entry
	oneLength bool     // the words of a row have one length, and the order is by length
	pivotOf   []uint32 // by node: 1 + the pivot that it leads; all 0 between eliminations
}

// An elimination brings the remainders of a batch to echelon form, on one table.
//
// A pivot is free of the leading words of all earlier ones. So a row is reduced by
// taking pivots in order of creation, and words are compared only to find the leading
// word of a row that survives.
type elimination[E, C any] struct {
	*tabling[E]
	table   *table[E, C]
	batch   *Batch[E]
	threads []tabler[E, C]

	pivots  []pivot[C] // the first count are published, and are then only read
	count   atomic.Uint32
	publish sync.Mutex // held to append one finished pivot
}

// A pivot is the element lead + tail, which came from row source of the batch.
type pivot[C any] struct {
	lead   node
	tail   row[C]
	source int
}

func newElimination[E, C any](g *tabling[E], t *table[E, C], scratches []scratch[C], b *Batch[E]) *elimination[E, C] {
	markLeads(g.trie, b.Basis, g.pool)
	e := &elimination[E, C]{tabling: g, table: t, batch: b, threads: make([]tabler[E, C], len(scratches))}
	for i := range e.threads {
		e.threads[i] = tabler[E, C]{t, &g.cursors[i], &scratches[i], b.Basis, g.pool, i, g.round}
	}
	return e
}

// each calls body on every item until it has returned true, growing the arrays in between.
func (e *elimination[E, C]) each(items []int, body func(t *tabler[E, C], item int) bool) bool {
	for len(items) > 0 && !e.pool.Stopped() && !e.table.useless.Load() {
		e.grow(e.pool)
		e.table.chunks = enlarge(e.table.chunks, &e.table.usedChunks)
		e.table.entries, e.pivotOf = byNode(e.table.entries, len(e.nodes)), byNode(e.pivotOf, len(e.nodes))
		done := make([]bool, len(items))
		e.pool.For(len(items), 1, func(worker, i int) {
			if t := &e.threads[worker]; !e.full.Load() && !e.table.useless.Load() {
				if len(t.value) < len(e.nodes) {
					t.value = memory.Dense[C](len(e.nodes))
				}
				done[i] = body(t, items[i])
			}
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

// solve returns the reduced echelon form of the rows, and the rows that it came from.
func (e *elimination[E, C]) solve(rows []int, progress func(int)) (found []lift.Row[free.Word, C], useful []int, ok bool) {
	e.pivots = make([]pivot[C], len(rows))
	defer func() {
		for _, p := range e.pivots[:e.count.Load()] {
			e.pivotOf[p.lead] = 0
		}
	}()
	// Reduced pivots make the later rows cheaper, so they are reduced now and then.
	for size, reduced := 64, uint32(0); len(rows) > 0; size += size / 2 {
		n := min(size, len(rows))
		if !e.each(rows[:n], func(t *tabler[E, C], i int) bool {
			if !t.remainder(e.batch, i) {
				return false
			}
			e.insert(t, i)
			progress(1)
			return true
		}) {
			return nil, nil, false
		}
		if rows = rows[n:]; reduced < e.count.Load() {
			reduced = e.count.Load()
			e.backSubstitute()
		}
	}
	pivots := e.pivots[:e.count.Load()]
	for _, p := range pivots {
		useful = append(useful, p.source)
	}
	found = e.spell(pivots)
	if e.pool.Stopped() {
		return nil, nil, false
	}
	slices.Sort(useful)
	slices.SortFunc(found, func(f, g lift.Row[free.Word, C]) int { return e.ring.Compare(f.Support[0], g.Support[0]) })
	return found, useful, true
}

// reduce clears the leading words of the first count pivots from the sum.
func (e *elimination[E, C]) reduce(t *tabler[E, C], count uint32, tail func(pivot uint32) row[C]) {
	var zero C
	for seen := 0; ; {
		for _, col := range t.touched[seen:] {
			if j := atomic.LoadUint32(&e.pivotOf[col]); j-1 < count {
				t.heap = pushHeap(t.heap, j-1)
			}
		}
		if seen = len(t.touched); len(t.heap) == 0 {
			return
		}
		var j uint32
		j, t.heap = popHeap(t.heap)
		if c := &t.value[e.pivots[j].lead]; !t.k.IsZero(*c) && !t.stopped() {
			r := tail(j)
			t.k.addMul(&t.sum, t.k.Neg(*c), r.cols, r.coefs)
			*c = zero
		}
	}
}

// insert reduces the sum, and makes what is left a pivot.
func (e *elimination[E, C]) insert(t *tabler[E, C], source int) {
	for {
		count := e.count.Load()
		e.reduce(t, count, func(j uint32) row[C] { return e.pivots[j].tail })
		r := t.drain()
		if len(r.cols) == 0 || e.pool.Stopped() {
			return
		}
		at, last := e.leading(r.cols), len(r.cols)-1
		p, inverse := pivot[C]{lead: r.cols[at], source: source}, t.k.Inv(r.coefs[at])
		r.cols[at], r.coefs[at] = r.cols[last], r.coefs[last]
		p.tail = row[C]{r.cols[:last], r.coefs[:last]}.clone()
		for i, c := range p.tail.coefs {
			p.tail.coefs[i] = t.k.Mul(c, inverse)
		}
		if e.append(p, count) {
			return
		}
		t.k.addMul(&t.sum, t.k.Int(1), p.tail.cols, p.tail.coefs)
		t.k.addMul(&t.sum, t.k.Int(1), []node{p.lead}, []C{t.k.Int(1)})
	}
}

// append publishes p, unless it holds the leading word of a pivot after the first count.
func (e *elimination[E, C]) append(p pivot[C], count uint32) bool {
	taken := func(col node) bool { return atomic.LoadUint32(&e.pivotOf[col]) != 0 }
	e.publish.Lock()
	defer e.publish.Unlock()
	now := e.count.Load()
	if now != count && (taken(p.lead) || slices.ContainsFunc(p.tail.cols, taken)) {
		return false
	}
	e.pivots[now] = p
	atomic.StoreUint32(&e.pivotOf[p.lead], now+1)
	e.count.Store(now + 1)
	return true
}

// leading returns the index of the largest word.
func (e *elimination[E, C]) leading(cols []node) int {
	type candidate struct {
		at   int
		rest node
	}
	rivals := make([]candidate, len(cols))
	for i, col := range cols {
		rivals[i] = candidate{i, col}
	}
	// Words of one length are told apart a letter at a time, and few are spelt to the end.
	for fromRight := e.ring.Order() == free.DegRightLex; e.oneLength && len(rivals) > 1; {
		kept, best := rivals[:0], free.Letter(free.MaxLetters+1)
		for _, c := range rivals {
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
		rivals = kept
	}
	at, best := rivals[0].at, e.word(cols[rivals[0].at])
	for _, c := range rivals[1:] {
		if w := e.word(cols[c.at]); e.ring.Compare(w, best) > 0 {
			at, best = c.at, w
		}
	}
	return at
}

// backSubstitute reduces every tail, the latest first. A thread uses the reduced form
// of a pivot if there is one yet.
func (e *elimination[E, C]) backSubstitute() {
	count := e.count.Load()
	tails := make([]atomic.Pointer[row[C]], count)
	tail := func(j uint32) row[C] {
		if r := tails[j].Load(); r != nil {
			return *r
		}
		return e.pivots[j].tail
	}
	e.each(upTo(int(count)), func(t *tabler[E, C], i int) bool {
		j := count - 1 - uint32(i)
		if r := e.pivots[j].tail; slices.ContainsFunc(r.cols, func(col node) bool { return e.pivotOf[col] != 0 }) {
			t.k.addMul(&t.sum, t.k.Int(1), r.cols, r.coefs)
			e.reduce(t, count, tail)
			r = t.drain().clone()
			tails[j].Store(&r)
		}
		return true
	})
	for j := range count {
		e.pivots[j].tail = tail(j)
	}
}

// normalForms reduces each polynomial.
func (e *elimination[E, C]) normalForms(fs []free.Poly[E]) []lift.Row[free.Word, C] {
	pivots := make([]pivot[C], len(fs))
	if !e.each(upTo(len(fs)), func(t *tabler[E, C], j int) bool {
		if t.pop(0); !t.pushTerms(fs[j], 0) || !t.prepare(0, false) {
			return false
		}
		t.accumulate(0)
		pivots[j].tail = t.drain().clone()
		return true
	}) {
		return make([]lift.Row[free.Word, C], len(fs))
	}
	return e.spell(pivots)
}

// spell turns pivots, or bare tails, into polynomials. Each word is spelt and ranked once.
func (e *elimination[E, C]) spell(pivots []pivot[C]) []lift.Row[free.Word, C] {
	type column struct {
		node node
		word free.Word
	}
	var columns []column
	rank := e.pivotOf // free here, because no tail holds a leading word
	for _, p := range pivots {
		for _, col := range p.tail.cols {
			if rank[col] == 0 {
				rank[col], columns = 1, append(columns, column{node: col})
			}
		}
	}
	e.pool.For(len(columns), 1024, func(_, i int) { columns[i].word = e.word(columns[i].node) })
	par.Sort(e.pool, columns, func(a, b column) int { return e.ring.Compare(b.word, a.word) })
	for i, c := range columns {
		rank[c.node] = uint32(i)
	}
	out := make([]lift.Row[free.Word, C], len(pivots))
	e.pool.For(len(pivots), 8, func(_, j int) {
		p := pivots[j]
		keys := make([]uint64, len(p.tail.cols))
		for i, col := range p.tail.cols {
			keys[i] = uint64(rank[col])<<32 | uint64(i)
		}
		slices.Sort(keys)
		words, coefs := make([]free.Word, 0, 1+len(keys)), make([]C, 0, 1+len(keys))
		if p.lead != 0 {
			words, coefs = append(words, e.word(p.lead)), append(coefs, e.table.k.Int(1))
		}
		for _, key := range keys {
			words, coefs = append(words, columns[key>>32].word), append(coefs, p.tail.coefs[uint32(key)])
		}
		out[j] = lift.Row[free.Word, C]{Support: words, Coefs: coefs}
	})
	for _, c := range columns {
		rank[c.node] = 0
	}
	return out
}

// byNode extends an array that has an entry for each node.
func byNode[T any](s []T, nodes int) []T {
	longer := resize(s, nodes)
	clear(longer[len(s):]) // for the reason of memory.Dense
	return longer
}
