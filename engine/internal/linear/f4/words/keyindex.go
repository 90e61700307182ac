package words

import (
	"math/bits"
	"sync/atomic"

	"github.com/lpgb/lpgb/engine/internal/linear/f4/packed"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
)

// A keyIndex is a set of packed words, to which threads add without locks. The cell of a word
// names it until the set grows. Cell 0 names the words that are zero.
type keyIndex struct {
	cells []uint64 // the complement of a key, so that zero is empty
	shift int
}

// reset empties the set, with room for n words.
func (x *keyIndex) reset(n int) {
	size := bits.Len(uint(max(2*n, 255)))
	x.cells, x.shift = memory.Room(x.cells, 1<<size), 64-size
	clear(x.cells)
	x.cells[0] = 1 // no key has its top bit set
}

// grow makes room for n words, and sets moved to the new cell of each old one. Moved and spare have an entry for each cell.
func (x *keyIndex) grow(pool *par.Pool, n int, moved []uint32, spare []uint64) {
	const piece = 1 << 14
	pool.Ranges(len(spare), piece, func(from, to int) { copy(spare[from:to], x.cells[from:]) })
	x.reset(n)
	moved[0] = 0
	pool.Ranges(len(spare), piece, func(from, to int) {
		for i := max(from, 1); i < to; i++ {
			if key := spare[i]; key != 0 {
				moved[i], _ = x.add(^key, home(^key, x.shift))
			}
		}
	})
}

func home(key uint64, shift int) uint32 { return uint32(key * 0x9E3779B97F4A7C15 >> (shift & 63)) }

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
		cell, known = x.find(key, cell)
		if known || atomic.CompareAndSwapUint64(&x.cells[cell], 0, ^key) {
			return cell, !known
		}
	}
}

// findAll answers those of n questions whose words are in the set. It moves the others to fresh, each with its
// first empty cell, and returns how many they are. No loop has a branch to guess, so their cache misses overlap.
func (x *keyIndex) findAll(q *queue, n int, fresh *queue, found []uint32) (count int) {
	for n = tryHome(x.cells, x.shift, q, n, found); n > 0; {
		n, count = tryOn(x.cells, q, n, found, fresh, count)
	}
	return count
}

// tryHome answers the questions whose words are in their home cell, as most are, and keeps the others.
//
//go:noinline
func tryHome(cells []uint64, shift int, q *queue, n int, found []uint32) (kept int) {
	for i, key := range q.keys[:n] {
		to, cell := q.to[i], home(key, shift)
		found[to], q.keys[uint8(kept)], q.to[uint8(kept)], q.cells[uint8(kept)] = cell, key, to, cell
		kept += packed.NonZero(atomic.LoadUint64(&cells[cell]) ^ ^key)
	}
	return kept
}

// tryOn looks in the cell of each question. It adds those that find it empty to fresh, and keeps those that must look further.
//
//go:noinline
func tryOn(cells []uint64, q *queue, n int, found []uint32, fresh *queue, count int) (kept, _ int) {
	for i, key := range q.keys[:n] {
		to, cell := q.to[i], q.cells[i]
		held := atomic.LoadUint64(&cells[cell])
		found[to], fresh.keys[uint8(count)], fresh.to[uint8(count)], fresh.cells[uint8(count)] = cell, key, to, cell
		q.keys[uint8(kept)], q.to[uint8(kept)], q.cells[uint8(kept)] = key, to, (cell+1)&uint32(len(cells)-1)
		taken := packed.NonZero(held)
		kept, count = kept+taken&packed.NonZero(held^^key), count+1-taken
	}
	return kept, count
}
