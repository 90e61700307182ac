package words

import (
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
)

// Slots are recycled when they are many and the reducers are short. With long reducers an accumulator is a small part
// of the matrix, all of which one thread would have to read. BenchmarkSlots is behind both constants.
const (
	manySlots    = 1 << 13
	shortReducer = 8 // words, on average
)

// recycle renames the slots of the reducible words, so that words share one. A word needs it only from the first
// multiple that has the word until its reducer, which leaves the slot zero. On sparse rows that saves most slots.
func (b *builder) recycle(pool *par.Pool, starts []int) {
	// The names are one too high, so that 0 means none yet.
	names, free := memory.Room(b.slotOf, b.Slots), memory.Room(b.found, len(b.Reducers)+1)
	clear(names)
	for slot := range b.keys {
		names[slot] = uint32(slot + 1)
	}
	for i := range free {
		free[i] = uint32(b.Slots + 1 - i)
	}
	top := rename(b.Cols[:b.RowsEnd], names, free, len(free)-1)
	lowest := top
	for n := 0; n+1 < len(starts) && !pool.Stopped(); n++ {
		top = rename(b.Cols[starts[n]:starts[n+1]], names, free, top)
		lowest = min(lowest, top)
		top += copy(free[top+1:], names[len(b.keys)+n*stage:min(len(b.keys)+(n+1)*stage, len(names))])
	}
	b.Slots -= lowest
}

// rename gives each slot without a name the one on top of free, and returns the new top. It has no branch to guess.
//
//go:noinline
func rename(cols, names, free []uint32, top int) int {
	for i, slot := range cols {
		name := names[slot]
		none := int32(name-1) >> 31
		name |= free[top] & uint32(none)
		names[slot], cols[i], top = name, name-1, top+int(none)
	}
	return top
}
