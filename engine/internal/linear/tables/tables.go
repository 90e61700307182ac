package tables

import (
	"sync/atomic"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/round"
	"github.com/lpgb/lpgb/engine/internal/linear/f4/packed"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/heap"
	"github.com/lpgb/lpgb/internal/memory"
)

// A table remembers the normal form of each reducible word that it meets, for a
// basis, with its coefficients mapped to C. If w = y·u with u reducible, NF(w)
// is the sum of c·NF(y·n) over the terms c·n of NF(u), and likewise on the right.
// Only a leading word uses its element. So every word met is one letter away from a
// normal word, and those are far fewer than the words of a plain reduction.
type table[C any] struct {
	k arithmetic[C]
	// coefs maps the coefficients of f, or returns false if it cannot.
	coefs    func(f coef.Poly) ([]C, bool)
	badPrime atomic.Bool // coefs has failed, since the prime divides a denominator

	round      entry   // the latest that it was used in
	entries    []entry // by node
	chunks     []row[C]
	usedChunks atomic.Int64
	arenas     []arena[C] // by thread
}

// An entry says where a normal form is: a chunk, and the place in it of a header
// that holds the length. Zero means unknown. The top bits hold the round, if the
// word had that round's degree, because its normal words may since have become
// leading words.
type entry = uint64

const (
	placeBits = 18
	chunkBits = 22
	roundBit  = placeBits + chunkBits
)

// An arena is the chunk that one thread is filling.
type arena[C any] struct {
	row[C]
	chunk int
	_     [64]byte
}

func newTable[C any](k arithmetic[C], threads int, coefs func(coef.Poly) ([]C, bool)) *table[C] {
	t := &table[C]{k: k, coefs: coefs, chunks: make([]row[C], 16), arenas: make([]arena[C], threads)}
	t.chunks[0] = row[C]{make([]node, 1), make([]C, 1)} // where an unknown entry points
	t.usedChunks.Store(1)
	return t
}

// begin starts a round. If it is a second try, the first has reduced that round's entries by pivots that are lost.
func (t *table[C]) begin(round entry) {
	for i := 0; t.round == round && i < len(t.entries); i++ {
		if t.entries[i]>>roundBit == round {
			t.entries[i] = 0
		}
	}
	t.round = round
}

func (t *table[C]) locate(e entry) (*row[C], uint32) {
	return &t.chunks[e>>placeBits&(1<<chunkBits-1)], uint32(e & (1<<placeBits - 1))
}

func (t *table[C]) row(e entry) row[C] {
	chunk, at := t.locate(e)
	end := at + 1 + chunk.cols[at]
	return row[C]{chunk.cols[at+1 : end], chunk.coefs[at+1 : end]}
}

// scratch is the memory of one thread, which the tables of all primes share.
type scratch[C any] struct {
	sum[C]
	stack      row[C] // the combinations that the recursion is working on
	out        row[C]
	shorter    []node
	due        heap.Heap[uint32] // the pivots that the sum has yet to be reduced by
	pending    []scaledEntry[C]
	candidates []candidate
	values     []value // the stack of the sieve
	// These take what is loaded only to bring it into the cache, so that the compiler keeps the loads.
	prefetched     uint64
	prefetchedCoef C
	_              [64]byte
}

// A worker is one thread at work on a table. Its methods return false if the
// work has to be given up: the pool has stopped, or an array is full.
type worker[C any] struct {
	*table[C]
	*cursor
	*scratch[C]
	of     *elimination[C]
	thread int
}

// normalForm returns the normal form of a reducible word below the degree of this round.
func (t *worker[C]) normalForm(w node) (row[C], bool) {
	e := atomic.LoadUint64(&t.entries[w])
	if outdated(e, t.round) != 0 {
		if !t.tabulate(w, e, false) {
			return row[C]{}, false
		}
		e = atomic.LoadUint64(&t.entries[w])
	}
	return t.row(e), true
}

// stopped charges the pool for the work so far, and asks it whether to give up.
func (t *worker[C]) stopped() bool {
	if work := t.work + tableWord*t.created; work > 4096 {
		t.of.pool.Charge(work)
		t.work, t.created = 0, 0
	}
	return t.of.pool.Stopped()
}

// outdated returns 1 if e is unknown or of an earlier round, and else 0.
func outdated(e, round entry) int {
	return (1 - packed.NonZero(e)) | packed.NonZero(e>>roundBit)&packed.NonZero(e>>roundBit^round)
}

// tabulate fills the entry of w. Top says that w has the degree of this round.
func (t *worker[C]) tabulate(w node, old entry, top bool) bool {
	if t.stopped() || t.full.Load() {
		return false
	}
	if t.degrees != nil {
		top = int(t.degrees[w]) == t.of.degree
	}
	base, info, ok := len(t.stack.cols), &t.nodes[w], true
	switch {
	case old != 0:
		r, stale := t.row(old), false
		for _, col := range r.cols {
			stale = stale || t.nodes[col].kind != normalWord
		}
		if !stale {
			atomic.StoreUint64(&t.entries[w], old&(1<<roundBit-1))
			return true
		}
		t.stack.cols, t.stack.coefs = append(t.stack.cols, r.cols...), append(t.stack.coefs, r.coefs...)
	case info.kind == reducibleSuffix:
		ok = t.pushProduct(onLeft, info.suffix, info.first)
	case info.kind == reduciblePrefix:
		ok = t.pushProduct(onRight, info.prefix, info.last)
	default:
		ok = t.pushTerms(t.of.batch.Basis[info.kind-1], 1)
		t.negate(base)
	}
	if !ok || !t.prepare(base, top) {
		return false
	}
	if atomic.LoadUint64(&t.entries[w]) != old { // another thread was quicker
		t.pop(base)
		return true
	}
	e := t.store(base, top)
	if e == 0 {
		return false
	}
	if top {
		e |= t.round << roundBit
	}
	atomic.StoreUint64(&t.entries[w], e)
	return true
}

// pushProduct pushes NF(w)·x or x·NF(w).
func (t *worker[C]) pushProduct(side int, w node, x free.Letter) bool {
	r, ok := t.normalForm(w)
	return ok && t.pushRow(side, r, x)
}

func (t *worker[C]) pushRow(side int, r row[C], x free.Letter) bool {
	base := len(t.stack.cols)
	t.stack = row[C]{append(t.stack.cols, r.cols...), append(t.stack.coefs, r.coefs...)}
	// Each look-up misses the cache. In loops without branches the misses overlap.
	out, nodes, cells := t.stack.cols[base:], t.nodes, t.trie.cells
	for i, m := range r.cols {
		out[i] = atomic.LoadUint32(&nodes[m].children[side&1])
	}
	for i, block := range out {
		out[i] = atomic.LoadUint32(&cells[block+uint32(x)])
	}
	prefetched := t.prefetched
	for _, w := range out {
		prefetched += uint64(nodes[w].kind) + atomic.LoadUint64(&t.entries[w])
	}
	// A new word is made from the product with a shorter one.
	shorter := t.shorter[:0]
	for i, w := range out {
		if w == 0 {
			info := &nodes[r.cols[i]]
			shorter = append(shorter, [2]node{info.suffix, info.prefix}[side&1])
		}
	}
	for i, m := range shorter {
		shorter[i] = atomic.LoadUint32(&nodes[m].children[side&1])
	}
	for i, block := range shorter {
		shorter[i] = atomic.LoadUint32(&cells[block+uint32(x)])
	}
	for _, w := range shorter {
		prefetched += uint64(nodes[w].kind)
	}
	t.shorter = shorter
	for i, w := range out {
		if w == 0 {
			out[i] = t.times(side, r.cols[i], x)
			if out[i] == 0 {
				return false
			}
		}
	}
	t.prefetched, t.work = prefetched, t.work+LookUpWork*len(out)
	return true
}

// pushTerms pushes the terms of f from the given one on. A word that is far from
// normal is reduced a letter at a time.
func (t *worker[C]) pushTerms(f coef.Poly, from int) bool {
	coefs, ok := t.coefs(f)
	if !ok {
		t.badPrime.Store(true)
		return false
	}
	for j := from; j < len(coefs); j++ {
		word, base := poly.Raw(f)[j].Monomial, len(t.stack.cols)
		w, i := t.walk(emptyWord, word)
		if w == 0 {
			return false
		}
		t.stack = row[C]{append(t.stack.cols, w), append(t.stack.coefs, coefs[j])}
		for ; i < word.Len(); i++ {
			if !t.prepare(base, false) {
				return false
			}
			t.accumulate(base)
			if !t.pushRow(onRight, t.drain(), word.At(i)) {
				return false
			}
		}
	}
	return true
}

func (t *worker[C]) negate(base int) {
	for i := base; i < len(t.stack.coefs); i++ {
		t.stack.coefs[i] = t.k.Neg(t.stack.coefs[i])
	}
}

// prepare tabulates the reducible words on the stack from base up. Threads start at
// different places, or two that met would do the same work in step from then on.
func (t *worker[C]) prepare(base int, top bool) bool {
	n := len(t.stack.cols) - base
	for left, i := n, n*t.thread/len(t.arenas); left > 0; left, i = left-1, i+1 {
		if i == n {
			i = 0
		}
		w := t.stack.cols[base+i]
		e := atomic.LoadUint64(&t.entries[w])
		// One branch, which is seldom taken, in place of three that are a toss-up.
		if outdated(e, t.round)&packed.NonZero(uint64(t.nodes[w].kind)) != 0 && !t.tabulate(w, e, top) {
			return false
		}
	}
	return true
}

// accumulate pops the prepared stack down to base, and adds its normal form to the sum.
func (t *worker[C]) accumulate(base int) {
	cols, coefs := t.stack.cols[base:], t.stack.coefs[base:]
	t.pending = memory.Room(t.pending, len(cols))
	pending, entries, normal, n := t.pending, t.entries, 0, 0
	// A normal word has no entry. Without a branch, the cache misses of the rows overlap.
	for i, w := range cols {
		e, c := atomic.LoadUint64(&entries[w]), coefs[i]
		chunk, at := t.locate(e)
		cols[normal], coefs[normal], pending[n], t.prefetchedCoef = w, c, scaledEntry[C]{e, c}, chunk.coefs[at]
		normal, n = normal+1-packed.NonZero(e), n+packed.NonZero(uint64(chunk.cols[at]))
	}
	for _, p := range pending[:n] {
		if r := t.row(p.entry); !t.k.swells || !t.stopped() {
			t.k.addMul(&t.sum, p.coef, r.cols, r.coefs)
		}
	}
	t.k.addMul(&t.sum, t.k.one, cols[:normal], coefs[:normal])
	t.pop(base)
}

type scaledEntry[C any] struct {
	entry entry
	coef  C
}

func (t *worker[C]) pop(base int) { t.stack = row[C]{t.stack.cols[:base], t.stack.coefs[:base]} }

// drain empties the sum into a row that lasts until the next call.
func (t *worker[C]) drain() row[C] {
	t.out = row[C]{memory.Room(t.out.cols, len(t.touched)), memory.Room(t.out.coefs, len(t.touched))}
	n := t.k.drain(&t.sum, t.out)
	return row[C]{t.out.cols[:n], t.out.coefs[:n]}
}

// store pops the prepared stack down to base into the table, and returns where it is or 0.
func (t *worker[C]) store(base int, top bool) entry {
	if cols := t.stack.cols[base:]; len(cols) == 1 && t.nodes[cols[0]].kind != normalWord && t.k.IsOne(t.stack.coefs[base]) {
		t.pop(base)
		return atomic.LoadUint64(&t.entries[cols[0]]) & (1<<roundBit - 1)
	}
	// The pivots so far shorten it for all rows to come. In a graded or filtered round nothing multiplies it again,
	// so the echelon form does not depend on which they were. Over Q they would lengthen its coefficients.
	t.accumulate(base)
	if top && (t.of.graded || t.degrees != nil) && !t.k.swells {
		t.of.reduce(t, t.of.count.Load())
	}
	a, most := &t.arenas[t.thread], len(t.touched)
	if len(a.cols)+most >= min(cap(a.cols), 1<<placeBits) {
		chunk := int(t.usedChunks.Add(1)) - 1
		if chunk >= len(t.chunks) {
			t.full.Store(true)
			t.drain()
			return 0
		}
		size := max(min(2*cap(a.cols), 1<<placeBits), 1<<10, most+1)
		t.chunks[chunk] = row[C]{memory.Make[node](size), memory.Make[C](size)}
		a.row, a.chunk = row[C]{t.chunks[chunk].cols[:0], t.chunks[chunk].coefs[:0]}, chunk
	}
	at := len(a.cols)
	n := t.k.drain(&t.sum, row[C]{a.cols[at+1 : at+1+most], a.coefs[at+1 : at+1+most]})
	a.cols, a.coefs = a.cols[:at+1+n], a.coefs[:at+1+n]
	a.cols[at] = uint32(n)
	if t.of.pool.Stopped() {
		return 0
	}
	return entry(a.chunk<<placeBits | at)
}

// These are the work of finding a word, and of meeting one for the first time, in products of residues.
const LookUpWork, tableWord = 15, 120

// remainder leaves the normal form of row i of the batch in the sum.
func (t *worker[C]) remainder(b *round.Batch, i int) bool {
	t.pop(0)
	if i < len(b.Relations) {
		if !t.pushTerms(b.Relations[i], 0) {
			return false
		}
	} else {
		y, nz, yn, z := t.sides(b, b.Overlaps[i-len(b.Relations)])
		if yn == 0 || nz == 0 || !t.pushProduct(onLeft, nz, y) {
			return false
		}
		t.negate(0)
		if !t.pushProduct(onRight, yn, z) {
			return false
		}
	}
	if !t.prepare(0, true) {
		return false
	}
	t.accumulate(0)
	return true
}

// sides takes a minimal overlap apart. It is y·n·z with n normal, and its S-polynomial is
// NF(y·n)·z - y·NF(n·z). A node is 0 if the trie is full.
func (t *worker[C]) sides(b *round.Batch, o automaton.Overlap) (y free.Letter, nz, yn node, z free.Letter) {
	u, v := b.Leads.Cofactors(o)
	y, z = u.At(0), v.At(v.Len()-1)
	// Reach n from the leading word that covers more of it.
	n := t.nodes[t.leads[o.Right]].prefix
	if v.Len() <= u.Len() {
		n, _ = t.walk(t.nodes[t.leads[o.Left]].suffix, v.Slice(0, v.Len()-1))
	} else {
		for j := u.Len() - 1; j > 0 && n != 0; j-- {
			n = t.times(onLeft, n, u.At(j))
		}
	}
	if n == 0 {
		return y, 0, 0, z
	}
	return y, t.times(onRight, n, z), t.times(onLeft, n, y), z
}
