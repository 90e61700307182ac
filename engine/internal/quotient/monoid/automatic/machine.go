package automatic

import (
	"cmp"
	"math/bits"
	"slices"
	"sort"

	"github.com/lpgb/lpgb/engine/internal/quotient/monoid"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/dfa"
	"github.com/lpgb/lpgb/internal/par"
)

// An alphabet is a number of letters. That number is also the padding, which stands for 1 after the end of the shorter of two words.
type alphabet uint32

func (n alphabet) pad() uint32 { return uint32(n) }

// A label of an automaton on two words is a letter of each.
func (n alphabet) label(x, y uint32) uint32 { return x<<n.bits() | y }

func (n alphabet) split(label uint32) (x, y uint32) {
	return label >> n.bits(), label & (1<<n.bits() - 1)
}

func (n alphabet) bits() int { return bits.Len32(uint32(n)) & 31 }

func (n alphabet) swap(label uint32) uint32 {
	x, y := n.split(label)
	return n.label(y, x)
}

// at returns a letter of w, or the padding.
func (n alphabet) at(w monoid.Word, i int) uint32 {
	if i < len(w) {
		return uint32(w[i])
	}
	return n.pad()
}

// words returns the two words that some labels spell.
func (n alphabet) words(labels []uint32) (pair monoid.Relation) {
	for _, label := range labels {
		x, y := n.split(label)
		for side, z := range []uint32{x, y} {
			if z != n.pad() {
				pair[side] = append(pair[side], free.Letter(z))
			}
		}
	}
	return pair
}

// compare is the shortlex order, in which letter 0 is the largest.
func compare(u, v monoid.Word) int { return cmp.Or(len(u)-len(v), slices.Compare(v, u)) }

// A machine is a word acceptor with a difference machine. The states of the latter are elements d of the group, state 0 is 1,
// and the pair (x, y) leads from d to x⁻¹·d·y. So two words that lead from 0 to 0 are equal. A word that the
// acceptor refuses has a factor which that shows to be equal to a smaller word. A machine is immutable.
type machine struct {
	alphabet
	acceptor    *dfa.DFA
	next        []uint32 // the table of the acceptor
	differences *dfa.DFA
	back        *dfa.DFA // the differences turned round, ascending by label
	// overhang is the most letters by which a normal word is longer than its product with a letter.
	overhang int
}

// newMachine returns one without an acceptor.
func newMachine(n alphabet, differences *dfa.DFA, overhang int) *machine {
	back := differences.Turned().WithLabels(func(label uint32) uint32 { return label }) // this sorts the edges
	return &machine{alphabet: n, differences: differences, back: back, overhang: overhang}
}

func (m machine) with(acceptor *dfa.DFA) *machine {
	m.acceptor, m.next = acceptor, acceptor.Table(int(m.alphabet))
	return &m
}

func (m *machine) step(state, x uint32) uint32 { return m.next[int(state)*int(m.alphabet)+int(x)] }

// reading returns the edges whose first letter is x.
func (n alphabet) reading(edges []dfa.Edge, x uint32) []dfa.Edge {
	from := sort.Search(len(edges), func(i int) bool { return edges[i].Label >= n.label(x, 0) })
	to := from
	for end := n.label(x+1, 0); to < len(edges) && edges[to].Label < end; {
		to++
	}
	return edges[from:to]
}

// A reducer is the memory with which one thread reduces words by a machine.
type reducer struct {
	*machine
	pool       *par.Pool
	done, rest monoid.Word // the accepted part, and what follows it, reversed
	states     []uint32    // states[i] follows done[:i]
	nodes      []node
	nodeOf     []int32 // by difference; it counts only if that node is in the latest step and has this difference
}

// A node says that the end of the word, read beside the least word that it can be, leads from a difference to 1.
type node struct {
	difference, letter uint32
	padding, next      int32 // how much shorter that word is, and the node after its first letter
}

func (m *machine) reducer(pool *par.Pool) *reducer {
	return &reducer{machine: m, pool: pool, nodeOf: make([]int32, m.differences.Len())}
}

// reduce returns an accepted word that is equal to w, which lasts until the next call. It fails if the pool stops, or if the machine is unsound.
func (r *reducer) reduce(w monoid.Word) (_ monoid.Word, ok bool) {
	r.rest, r.done, r.states = append(r.rest[:0], w...), r.done[:0], append(r.states[:0], 0)
	slices.Reverse(r.rest)
	for len(r.rest) > 0 {
		x := r.rest[len(r.rest)-1]
		r.done, r.rest = append(r.done, x), r.rest[:len(r.rest)-1]
		if state := r.step(r.states[len(r.states)-1], uint32(x)); state != dfa.None {
			r.states = append(r.states, state)
		} else if !r.rewrite() || r.pool.Stopped() {
			return nil, false
		}
	}
	return r.done, true
}

// rewrite replaces the shortest reducible suffix by the least word that the differences show to be equal to it. It reads the
// suffix backwards, so the time does not depend on what comes before.
func (r *reducer) rewrite() bool {
	r.nodes = append(r.nodes[:0], node{})
	for from, length := 0, 1; length <= len(r.done) && from < len(r.nodes); length++ {
		x, to := uint32(r.done[len(r.done)-length]), len(r.nodes)
		best := node{letter: x} // the suffix itself
		for i := from; i < to; i++ {
			for _, e := range r.reading(r.back.Edges(r.nodes[i].difference), x) {
				_, y := r.split(e.Label)
				n := node{e.To, y, r.nodes[i].padding, int32(i)}
				if y == r.pad() {
					if n.padding++; int(n.padding) < length {
						continue
					}
				}
				old := &best
				if at := int(r.nodeOf[e.To]); e.To != 0 && to <= at && at < len(r.nodes) && r.nodes[at].difference == e.To {
					old = &r.nodes[at]
				} else if e.To != 0 {
					r.nodeOf[e.To], r.nodes = int32(len(r.nodes)), append(r.nodes, n)
					continue
				}
				if n.padding > old.padding || n.padding == old.padding && n.letter > old.letter {
					*old = n
				}
			}
		}
		if best.letter != x || best.padding > 0 {
			r.replace(length, best)
			return true
		}
		from = to
	}
	return false
}

func (r *reducer) replace(length int, n node) {
	start := len(r.rest)
	for range length - int(n.padding) {
		r.rest, n = append(r.rest, free.Letter(n.letter)), r.nodes[n.next]
	}
	slices.Reverse(r.rest[start:])
	r.done = r.done[:len(r.done)-length]
	r.states = r.states[:len(r.done)+1]
	r.pool.Charge(4 * len(r.nodes))
}
