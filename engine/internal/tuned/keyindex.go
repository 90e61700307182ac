package tuned

import (
	"math/bits"
	"sync/atomic"

	"github.com/lpgb/lpgb/internal/par"
)

// A keyIndex is a set of packed words, to which threads add without locks. The cell of a word
// names it until the set grows. Cell 0 names the words that are zero.
type keyIndex struct {
	cells, spare []uint64 // the complement of a key, so that zero is empty
	shift        int
}

// reset empties the set, with room for n words.
func (x *keyIndex) reset(n int) {
	size := bits.Len(uint(max(2*n, 255)))
	x.cells, x.shift = room(x.cells, 1<<size), 64-size
	clear(x.cells)
	x.cells[0] = 1 // no key has its top bit set
}

// grow makes room for n words, and returns in moved the new cell of each old one.
func (x *keyIndex) grow(pool *par.Pool, n int, moved []uint32) []uint32 {
	x.cells, x.spare = x.spare, x.cells
	x.reset(n)
	moved = room(moved, len(x.spare))
	moved[0] = 0
	pool.Ranges(len(moved), 1<<14, func(from, to int) {
		for i := max(from, 1); i < to; i++ {
			if key := x.spare[i]; key != 0 {
				moved[i], _ = x.add(^key, x.home(^key))
			}
		}
	})
	return moved
}

func (x *keyIndex) home(key uint64) uint32 {
	return uint32(key * 0x9E3779B97F4A7C15 >> (x.shift & 63))
}

// find looks from a cell on, and returns that of the key, or else the first empty one.
func (x *keyIndex) find(key uint64, cell uint32) (uint32, bool) {
	for ; ; cell = (cell + 1) & uint32(len(x.cells)-1) {
		switch atomic.LoadUint64(&x.cells[cell]) {
		case ^key:
			return cell, true
		case 0:
			return cell, false
		}
	}
}

// add is find, but puts the key in the empty cell. It reports whether this call did.
func (x *keyIndex) add(key uint64, cell uint32) (_ uint32, added bool) {
	for {
		var known bool
		if cell, known = x.find(key, cell); known || atomic.CompareAndSwapUint64(&x.cells[cell], 0, ^key) {
			return cell, !known
		}
	}
}
