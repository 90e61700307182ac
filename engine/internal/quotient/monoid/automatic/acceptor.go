package automatic

import (
	"math/bits"

	"github.com/lpgb/lpgb/internal/dfa"
	"github.com/lpgb/lpgb/internal/par"
)

// A rival is a word that has left the one being read, and may yet come back to it. What matters of it is its difference,
// and whether it is so far larger, smaller or shorter. Its number is four times the first, plus the second.
const (
	larger = iota
	smaller
	shorter
	// smallerBits has a bit for each rival that is smaller.
	smallerBits = 0x2222222222222222
	// beaten is the number of a rival that has come back, and is the lesser word.
	beaten = smaller
)

// rivals returns for each rival its edges, as the letter that is read and the next rival. Rival 0 is the word itself.
func (m *machine) rivals() *dfa.DFA {
	a, near := new(dfa.DFA), m.nearEnd()
	var edges []dfa.Edge
	for r := range uint32(4 * m.differences.Len()) {
		d, standing := r/4, r%4
		edges = edges[:0]
		for _, e := range m.differences.Edges(d) {
			x, y := m.split(e.Label)
			next := standing
			switch {
			case x == m.pad() || standing > shorter || standing == shorter && y != m.pad() || y == m.pad() && !near[e.To]:
				continue
			case y == m.pad():
				next = shorter
			case d == 0 && y > x:
				next = smaller
			}
			if e.To != 0 {
				edges = append(edges, dfa.Edge{Label: x, To: 4*e.To + next})
			} else if next != larger {
				edges = append(edges, dfa.Edge{Label: x, To: beaten})
			}
		}
		a.Add(0, edges...)
	}
	return a
}

// irreducible returns the minimal automaton of the words that the differences cannot reduce, or nil once the pool has stopped.
// It is the subset construction on the rivals.
func (m *machine) irreducible(pool *par.Pool) *dfa.DFA {
	rivals := m.rivals()
	width := (rivals.Len() + 63) / 64
	a, _ := dfa.Sets(pool, []uint32{0}, func(b *dfa.Builder, set []uint32) uint32 {
		// For each letter, the next set is first made as bits.
		if b.Scratch == nil {
			b.Scratch = make([]uint64, width*int(m.alphabet))
		}
		next, work := b.Scratch, len(b.Scratch)/4
		for _, r := range set {
			edges := rivals.Edges(r)
			for _, e := range edges {
				next[int(e.Label)*width+int(e.To/64)] |= 1 << (e.To % 64)
			}
			work += len(edges) / 4
		}
		var buffer [256]uint32
		for x := range m.pad() {
			row := next[int(x)*width:][:width]
			if row[0]&(1<<beaten) == 0 {
				b.ToSet(x, members(append(buffer[:0], 0), row))
			}
			clear(row)
		}
		b.Charge(work)
		return 1
	})
	return a.Minimal(pool)
}

// members appends the rivals that have a bit. A smaller one does all that a larger one with its difference can do.
func members(dst []uint32, row []uint64) []uint32 {
	for i, word := range row {
		for word &^= word & smallerBits >> 1; word != 0; word &= word - 1 {
			dst = append(dst, uint32(64*i+bits.TrailingZeros64(word)))
		}
	}
	return dst
}
