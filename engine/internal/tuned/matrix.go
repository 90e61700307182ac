package tuned

import (
	"github.com/lpgb/lpgb/internal/par"
)

// A matrix is the symbolic part of one multidegree of a round, the same for all primes. A
// multiple u·g·v stores only the slots of its words, and borrows the coefficients of g.
//
// Slot 0 takes the words that a monomial element kills, the next ones the normal words, and the others the reducible words.
type matrix struct {
	keys     []uint64      // of the normal words by slot, descending from slot 1
	rows     [][2]multiple // each is the first less the second, which a relation lacks
	reducers []uint32      // their shapes, by descending leading word
	cols     []uint32      // a lead and a tail for each multiple: the rows up to rowsEnd, and then the reducers
	rowsEnd  int
	slots    int
}

type multiple struct {
	start int // in cols
	shape uint32
}

// shapeBits is the part of a record that holds a shape.
const shapeBits = 24

// layOut gives the words their slots, and puts the reducers in the order of their use.
func (b *builder) layOut(pool *par.Pool) {
	b.normal = b.sorter.sort(pool, b.normal, b.degree*b.bits)
	b.reducible = b.sorter.sort(pool, b.reducible, b.degree*b.bits)
	if pool.Stopped() {
		return
	}
	b.slotOf, b.keys = room(b.slotOf, len(b.index.cells)), room(b.keys, 1+len(b.normal))
	b.cols, b.reducers = room(b.cols, len(b.found)), room(b.reducers, len(b.reducible))
	// To reuse slots takes one thread, and at best saves the share of the reducible words.
	if len(b.reducible) > 2*len(b.normal) {
		b.reuseSlots(pool)
	} else {
		b.ownSlots(pool)
	}
}

// ownSlots gives every word a slot of its own, so that all threads can write cols.
func (b *builder) ownSlots(pool *par.Pool) {
	const piece = 1 << 13
	slotOf := b.slotOf
	slotOf[0], b.slots = 0, len(b.keys)+len(b.reducible)
	pool.Ranges(len(b.normal), piece, func(from, to int) {
		for i, r := range b.normal[from:to] {
			slotOf[r.value], b.keys[1+from+i] = uint32(1+from+i), r.key
		}
	})
	b.cuts = room(b.cuts, 1+(len(b.reducible)+stage-1)/stage)
	pool.For(len(b.cuts)-1, piece/stage, func(_, n int) {
		terms := 0
		for i := n * stage; i < min((n+1)*stage, len(b.reducible)); i++ {
			shape, cells := b.reducer(i)
			slotOf[cells[0]], b.reducers[i], terms = uint32(len(b.keys)+i), shape, terms+len(cells)
		}
		b.cuts[n+1].at = terms
	})
	b.cuts[0].at = b.rowsEnd
	for n := range b.cuts[1:] {
		b.cuts[n+1].at += b.cuts[n].at
	}
	pool.Ranges(b.rowsEnd, piece, func(from, to int) { translate(b.cols[from:], b.found[from:to], slotOf) })
	pool.For(len(b.cuts)-1, 1+piece*len(b.cuts)/len(b.cols), func(_, n int) {
		cols := b.cols[b.cuts[n].at:]
		for i := n * stage; i < min((n+1)*stage, len(b.reducible)); i++ {
			_, cells := b.reducer(i)
			translate(cols, cells, slotOf)
			cols = cols[len(cells):]
		}
	})
}

// reducer returns the shape of the reducer of a word, and the cells of its words.
func (b *builder) reducer(i int) (shape uint32, cells []uint32) {
	r := b.reducible[i].value
	shape = uint32(r & (1<<shapeBits - 1))
	return shape, b.found[r>>shapeBits:][:len(b.shapes[shape].keys)]
}

func translate(cols, cells, slotOf []uint32) {
	cols = cols[:len(cells)]
	for i, cell := range cells {
		cols[i] = slotOf[cell]
	}
}

// reuseSlots lends a reducible word a slot from its first mention to its elimination, which keeps the accumulators near the cache.
func (b *builder) reuseSlots(pool *par.Pool) {
	// slotOf holds 1 + the slot of a cell, or 0. The slots that were freed last are on top of vacant.
	slotOf, vacant := b.slotOf, room(b.vacant, len(b.reducible)+1)
	clear(slotOf)
	slotOf[0], b.vacant = 1, vacant
	for i, r := range b.normal {
		slotOf[r.value], b.keys[1+i] = uint32(2+i), r.key
	}
	for i := range vacant {
		vacant[i] = uint32(len(b.keys) + len(vacant) - i)
	}
	top := mention(b.cols, b.found[:b.rowsEnd], slotOf, vacant, len(vacant)-1)
	lowest, cols, warmth := top, b.cols[b.rowsEnd:], uint32(0)
	for from := 0; from < len(b.reducible) && !pool.Stopped(); from += stage / 4 {
		some := b.reducible[from:min(from+stage/4, len(b.reducible))]
		for _, r := range some {
			start := r.value >> shapeBits
			warmth += b.found[start+1] + slotOf[b.found[start]]
		}
		for i := range some {
			shape, cells := b.reducer(from + i)
			top++
			vacant[top] = slotOf[cells[0]]
			b.reducers[from+i], top = shape, mention(cols, cells, slotOf, vacant, top)
			lowest, cols = min(lowest, top), cols[len(cells):]
		}
	}
	b.slots, b.warmth = len(b.keys)+len(vacant)-1-lowest, warmth
}

// mention writes the slots of the cells to cols. A cell that has none takes the one on top of vacant.
func mention(cols, cells, slotOf, vacant []uint32, top int) int {
	cols = cols[:len(cells)]
	for i, cell := range cells {
		slot := slotOf[cell]
		fresh := (int64(slot) - 1) >> 63 // all ones, or zero
		slot |= vacant[top] & uint32(fresh)
		slotOf[cell], cols[i], top = slot, slot-1, top+int(fresh)
	}
	return top
}
