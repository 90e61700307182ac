package tuned

import (
	"math/bits"

	"github.com/lpgb/lpgb/internal/memory"
)

// A keyIndex is a hash table from packed words to columns. It keeps its memory when it is reset.
type keyIndex struct {
	slots  []keySlot
	used   int
	shift  int
	bySize [48][]keySlot
	// warmth adds up what is loaded only to bring it into the cache, so that the loads stay.
	warmth uint64
}

// A keySlot holds the complement of a key, so that zero is empty.
type keySlot struct {
	key    uint64
	column uint32
}

func (x *keyIndex) reset() { x.slots, x.used = nil, 0 }

// reserve makes room for n more keys.
func (x *keyIndex) reserve(n int) {
	if 3*(x.used+n) <= 2*len(x.slots) {
		return
	}
	size, old := bits.Len(uint(2*(x.used+n))), x.slots
	if len(old) > 0 {
		size = max(size-1, bits.Len(uint(len(old))))
	}
	if clear(x.bySize[size]); x.bySize[size] == nil {
		x.bySize[size] = memory.Dense[keySlot](1 << size)
	}
	x.slots, x.shift = x.bySize[size], 64-size
	for _, s := range old {
		if s.key != 0 {
			*x.slot(^s.key) = s
		}
	}
}

func (x *keyIndex) home(key uint64) uint64 { return key * 0x9E3779B97F4A7C15 >> (x.shift & 63) }

func (x *keyIndex) warm(key uint64) { x.warmth += x.slots[x.home(key)].key }

// slot returns the slot of the key, which is empty if the key is new.
func (x *keyIndex) slot(key uint64) *keySlot {
	for i := x.home(key); ; i = (i + 1) & uint64(len(x.slots)-1) {
		if s := &x.slots[i]; s.key == ^key || s.key == 0 {
			return s
		}
	}
}

// add gives the key this column unless it has one, and returns the one that it has.
func (x *keyIndex) add(key uint64, column uint32) uint32 {
	s := x.slot(key)
	if s.key == 0 {
		*s = keySlot{^key, column}
		x.used++
	}
	return s.column
}
