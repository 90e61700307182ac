package dfa

import (
	"slices"

	"github.com/lpgb/lpgb/internal/memory"
)

// names numbers the states of an automaton that is being built. Each has a key, which is its name or else the hash of its set.
type names struct {
	cells   []uint32 // 1 + the number of a state, or 0
	keys    []uint64
	starts  []int
	members []uint32
}

func newNames() *names { return &names{cells: make([]uint32, 1<<10), starts: []int{0}} }

const golden = 0x9E3779B97F4A7C15

func hash(set []uint32) uint64 {
	h := uint64(len(set))
	for _, x := range set {
		h = (h ^ h>>29 + uint64(x)) * golden
	}
	return h
}

func (t *names) home(key uint64) uint32 {
	return uint32((key^key>>31)*golden>>32) & uint32(len(t.cells)-1)
}

func (t *names) after(cell uint32) uint32 { return (cell + 1) & uint32(len(t.cells)-1) }

func (t *names) set(state uint32) []uint32 { return t.members[t.starts[state]:t.starts[state+1]] }

// findSet returns the number of a set, or else None and the cell for it.
func (t *names) findSet(key uint64, set []uint32) (state, cell uint32) {
	for cell = t.home(key); t.cells[cell] != 0; cell = t.after(cell) {
		if s := t.cells[cell] - 1; t.keys[s] == key && slices.Equal(t.set(s), set) {
			return s, cell
		}
	}
	return None, cell
}

func (t *names) addSet(key uint64, set []uint32) uint32 {
	state, cell := t.findSet(key, set)
	if state != None {
		return state
	}
	t.members = memory.Extend(t.members, len(set))
	copy(t.members[len(t.members)-len(set):], set)
	t.starts = memory.Push(t.starts, len(t.members))
	return t.put(key, cell)
}

func (t *names) addKey(key uint64) uint32 {
	cell := t.home(key)
	for ; t.cells[cell] != 0; cell = t.after(cell) {
		if s := t.cells[cell] - 1; t.keys[s] == key {
			return s
		}
	}
	return t.put(key, cell)
}

func (t *names) put(key uint64, cell uint32) uint32 {
	t.keys = memory.Push(t.keys, key)
	t.cells[cell] = uint32(len(t.keys))
	if 3*len(t.keys) > len(t.cells) {
		t.cells = make([]uint32, 4*len(t.cells))
		for s, key := range t.keys {
			for cell = t.home(key); t.cells[cell] != 0; {
				cell = t.after(cell)
			}
			t.cells[cell] = uint32(s + 1)
		}
	}
	return uint32(len(t.keys) - 1)
}
