package tuned

import (
	"math"
	"math/bits"
	"slices"

	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/par"
)

// A matrix is the symbolic part of one multidegree of a round, the same for all primes. A
// multiple u·g·v stores only the slots of its tail, and borrows the coefficients of g.
//
// Slot 0 takes the words that a monomial element kills, and the next ones are the normal words.
// The others are reused: a reducible word needs one only from its first mention to its
// elimination, which keeps the accumulators near the cache.
type matrix struct {
	normal   []uint64      // by slot, descending from slot 1
	rows     [][2]multiple // each is the first less the second
	reducers []uint32      // their shapes, by descending leading word
	cols     []uint32      // those of the rows up to rowsEnd; then for each reducer its lead and its tail
	rowsEnd  int
	slots    int
}

type multiple struct {
	start, end int // in cols
	shape      uint32
}

// A column is a word that the reduction can reach.
type column struct {
	key   uint64
	start int   // of the tail of its reducer, in found; before that is made, the reducer's shift
	shape int32 // of its reducer, or -1
	index uint32
}

// A builder finds the columns and a reducer for each. It keeps its memory for the next
// matrix, so a matrix lasts only until then.
type builder struct {
	packing
	shapes []shape // the basis, then the relations
	leads  *automaton.Automaton
	degree int

	matrix
	index          keyIndex
	columns, spare []column
	found          []uint32 // the columns of all tails, in order of discovery
	queue          []uint64 // the words that come next in found
	misses         []miss
	slotOf, vacant []uint32

	places [64]uint8           // the shift of each place
	states [64]automaton.State // of the word in hand, before each place
	ending [64]int32           // the element that ends there
}

type miss struct {
	at int // in the queue
	column
}

// rewrite applies the elements that are differences of words, which so need no rows, and then
// picks the divisor with the fewest terms. The key is dead if that is a monomial.
func (b *builder) rewrite(key uint64) (c column, dead bool) {
	var matched uint64 // a bit for each place after which another element ends
	leads, top, mask := b.leads, uint64(b.top), uint64(1)<<(b.bits&63)-1
	for at, s := 0, automaton.State(0); at < b.degree; b.states[at&63] = s {
		s = leads.Step(s, free.Letter(top-key>>(b.places[at&63]&63)&mask))
		if at++; !s.Matches() {
			continue
		}
		switch g := &b.shapes[s.Match()]; {
		case g.pure:
			at -= g.length
			key ^= (g.keys[0] ^ g.keys[1]) << (b.shift(b.degree, at, g.length) & 63)
			s, matched = b.states[at&63], matched&(2<<(at&63)-1)
		case len(g.keys) == 1:
			return c, true
		default:
			b.ending[at&63], matched, s = int32(s.Match()), matched|1<<(at&63), leads.Resume(s)
		}
	}
	c = column{key: key, shape: -1}
	for fewest := math.MaxInt; matched != 0; matched &= matched - 1 {
		end := bits.TrailingZeros64(matched) & 63
		if g := &b.shapes[b.ending[end]]; len(g.keys) <= fewest {
			fewest, c.shape, c.start = len(g.keys), b.ending[end], int(b.shift(b.degree, end-g.length, g.length))
		}
	}
	return c, false
}

// enqueue lists the tail of the multiple of shape i that has the leading word key.
func (b *builder) enqueue(i uint32, key uint64, shift uint) multiple {
	g, start := &b.shapes[i], len(b.found)+len(b.queue)
	frame := key ^ g.keys[0]<<shift
	for _, w := range g.keys[1:] {
		b.queue = append(b.queue, frame|w<<(shift&63))
	}
	return multiple{start, start + len(g.keys) - 1, i}
}

// flush finds the columns of the queue. It works in stages on a few hundred words, so that
// the cache misses of each stage overlap.
func (b *builder) flush(pool *par.Pool) {
	for words := range slices.Chunk(b.queue, stage) {
		base := len(b.found)
		b.found, b.misses = slices.Grow(b.found, len(words))[:base+len(words)], b.misses[:0]
		b.index.reserve(len(words))
		for _, key := range words {
			b.index.warm(key)
		}
		for i, key := range words {
			if s := b.index.slot(key); s.key != 0 {
				b.found[base+i] = s.column
			} else if c, dead := b.rewrite(key); dead {
				b.found[base+i] = 0
			} else {
				b.misses = append(b.misses, miss{i, c})
			}
		}
		for i := range b.misses {
			b.index.warm(b.misses[i].key)
		}
		for _, m := range b.misses {
			if m.index = b.index.add(m.key, uint32(len(b.columns))); int(m.index) == len(b.columns) {
				b.columns = append(b.columns, m.column)
			}
			b.found[base+m.at] = m.index
		}
		pool.Charge(matrixLookUp*len(words) + matrixWord*len(b.misses))
	}
	b.queue = b.queue[:0]
}

const stage = 256

// build returns the matrix of a component.
func (b *builder) build(pool *par.Pool, c component) *matrix {
	b.index.reset()
	for at := range b.degree {
		b.places[at] = uint8(b.shift(b.degree, at, 1))
	}
	b.rows, b.columns, b.found, b.queue = b.rows[:0], append(b.columns[:0], column{}), b.found[:0], b.queue[:0]
	for _, i := range c.relations {
		b.rows = append(b.rows, [2]multiple{b.enqueue(i, 0, 0)})
		b.flush(pool)
	}
	for i := 0; i < len(c.overlaps) && !pool.Stopped(); i++ {
		o := c.overlaps[i]
		left, right := &b.shapes[o.Left], &b.shapes[o.Right]
		first, second := b.shift(b.degree, 0, left.length), b.shift(b.degree, int(o.Shift), right.length)
		key := left.keys[0]<<first | right.keys[0]<<second
		b.rows = append(b.rows, [2]multiple{b.enqueue(uint32(o.Left), key, first), b.enqueue(uint32(o.Right), key, second)})
		b.flush(pool)
	}
	b.rowsEnd = len(b.found)
	for j := 1; j < len(b.columns) && !pool.Stopped(); b.flush(pool) {
		for ; j < len(b.columns) && len(b.queue) < stage; j++ {
			if c := &b.columns[j]; c.shape >= 0 {
				c.start = b.enqueue(uint32(c.shape), c.key, uint(c.start)).start
			}
		}
	}
	if pool.Stopped() {
		return nil
	}
	b.allocate(pool, b.sorted(pool))
	return &b.matrix
}

// sorted returns the columns but the first in descending order, by a radix sort.
func (b *builder) sorted(pool *par.Pool) []column {
	const width, mask = 11, 1<<11 - 1
	b.spare = slices.Grow(b.spare[:0], len(b.columns))
	from, to := b.columns[1:], b.spare[:len(b.columns)-1]
	for shift := 0; shift < b.degree*b.bits && !pool.Stopped(); shift += width {
		var starts [mask + 1]int
		for i := range from {
			starts[^from[i].key>>shift&mask]++
		}
		total := 0
		for digit, count := range starts {
			starts[digit], total = total, total+count
		}
		for i := range from {
			at := &starts[^from[i].key>>shift&mask]
			to[*at] = from[i]
			*at++
		}
		from, to = to, from
	}
	return from
}

// allocate gives the columns their slots, and lays the reducers out in the order of their use.
func (b *builder) allocate(pool *par.Pool, columns []column) {
	const none = 1<<32 - 1
	b.slotOf = slices.Grow(b.slotOf[:0], len(columns)+1)[:len(columns)+1]
	for i := range b.slotOf {
		b.slotOf[i] = none
	}
	b.slotOf[0], b.normal, b.reducers, b.vacant = 0, append(b.normal[:0], 0), b.reducers[:0], b.vacant[:0]
	for _, c := range columns {
		if c.shape < 0 {
			b.slotOf[c.index], b.normal = uint32(len(b.normal)), append(b.normal, c.key)
		}
	}
	b.slots, b.cols = len(b.normal), slices.Grow(b.cols[:0], len(b.found)+len(columns))
	mention := func(tail []uint32) {
		for _, col := range tail {
			slot := &b.slotOf[col]
			if last := len(b.vacant) - 1; *slot == none && last >= 0 {
				*slot, b.vacant = b.vacant[last], b.vacant[:last]
			} else if *slot == none {
				*slot = uint32(b.slots)
				b.slots++
			}
			b.cols = append(b.cols, *slot)
		}
	}
	mention(b.found[:b.rowsEnd])
	for some := range slices.Chunk(columns, stage/4) {
		if pool.Stopped() {
			return
		}
		for _, c := range some {
			if c.shape >= 0 {
				b.index.warmth += uint64(b.slotOf[b.found[c.start]] + b.slotOf[c.index])
			}
		}
		for _, c := range some {
			if c.shape >= 0 {
				lead := b.slotOf[c.index]
				b.reducers, b.cols, b.vacant = append(b.reducers, uint32(c.shape)), append(b.cols, lead), append(b.vacant, lead)
				mention(b.found[c.start:][:len(b.shapes[c.shape].keys)-1])
			}
		}
	}
}
