package tuned

import (
	"github.com/lpgb/lpgb/internal/par"
)

// A matrix is the symbolic part of one multidegree of a round, the same for all primes. A
// multiple u·g·v stores only the slots of its words, and borrows the coefficients of g.
//
// Slot 0 takes the words that a monomial element kills, and the next ones are the normal words.
// The others are reused: a reducible word needs one only from its first mention to its
// elimination, which keeps the accumulators near the cache.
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
	// slotOf holds 1 + the slot of a cell, or 0. The slots that were freed last are on top of vacant.
	slotOf, vacant := room(b.slotOf, len(b.index.cells)), room(b.vacant, len(b.reducible)+1)
	clear(slotOf)
	slotOf[0], b.keys = 1, room(b.keys, 1+len(b.normal))
	for i, r := range b.normal {
		slotOf[r.value], b.keys[1+i] = uint32(2+i), r.key
	}
	for i := range vacant {
		vacant[i] = uint32(len(b.keys) + len(vacant) - i)
	}
	b.slotOf, b.vacant, b.cols, b.reducers = slotOf, vacant, room(b.cols, len(b.found)), room(b.reducers, len(b.reducible))
	top := mention(b.cols, b.found[:b.rowsEnd], slotOf, vacant, len(vacant)-1)
	lowest, cols, warmth := top, b.cols[b.rowsEnd:], uint32(0)
	for from := 0; from < len(b.reducible) && !pool.Stopped(); from += stage / 4 {
		some := b.reducible[from:min(from+stage/4, len(b.reducible))]
		for _, r := range some {
			start := r.value >> shapeBits
			warmth += b.found[start+1] + slotOf[b.found[start]]
		}
		for i, r := range some {
			shape := uint32(r.value & (1<<shapeBits - 1))
			cells := b.found[r.value>>shapeBits:][:len(b.shapes[shape].keys)]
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
