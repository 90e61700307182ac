package automatic

import (
	"slices"
	"sync/atomic"

	"github.com/lpgb/lpgb/engine/internal/quotient/monoid"
	"github.com/lpgb/lpgb/internal/dfa"
	"github.com/lpgb/lpgb/internal/par"
)

// A symbol of a program is 2i for its line i, and 2i + 1 for the inverse of that. The first lines are the letters.
type symbol int32

// A program is a straight-line program for the relators, so that each product is worked out once.
type program struct {
	lines    []line
	relators [][]symbol
	inverses []int // of each letter, or -1
}

type line struct {
	factors       [2]symbol // unless it is a letter
	length, depth int
}

// letter returns the one symbol of a letter and of the inverse of its inverse letter.
func (p *program) letter(x int) symbol {
	if y := p.inverses[x]; 0 <= y && y < x {
		return symbol(2*y + 1)
	}
	return symbol(2 * x)
}

func (p *program) invert(s symbol) symbol {
	if x := int(s / 2); x < len(p.inverses) && p.inverses[x] == x {
		return s
	}
	return s ^ 1
}

// newProgram shortens every relator to three symbols. Each step names the product of two neighbours, by turns the shortest and then the commonest,
// since a multiplier grows fast with the length of its word.
func newProgram(pool *par.Pool, inverses []int, relations []monoid.Relation) *program {
	p := &program{lines: slices.Repeat([]line{{length: 1}}, len(inverses)), inverses: inverses}
	for _, r := range relations {
		var w []symbol
		for _, x := range r[0] {
			w = append(w, p.letter(int(x)))
		}
		for _, x := range slices.Backward(r[1]) {
			w = append(w, p.invert(p.letter(int(x))))
		}
		p.relators = append(p.relators, w)
	}
	for !pool.Stopped() {
		pair, found := p.bestPair()
		if !found {
			break
		}
		a, b := p.lines[pair[0]/2], p.lines[pair[1]/2]
		p.lines = append(p.lines, line{pair, a.length + b.length, 1 + max(a.depth, b.depth)})
		for i, w := range p.relators {
			p.relators[i] = p.substitute(w, pair, symbol(2*len(p.lines)-2))
			pool.Charge(edgeWork * len(w))
		}
	}
	return p
}

const edgeWork = 8

func (p *program) inverted(pair [2]symbol) [2]symbol {
	return [2]symbol{p.invert(pair[1]), p.invert(pair[0])}
}

func (p *program) bestPair() (best [2]symbol, found bool) {
	counts := map[[2]symbol]int{}
	length := func(pair [2]symbol) int { return p.lines[pair[0]/2].length + p.lines[pair[1]/2].length }
	for _, w := range p.relators {
		for i := 0; i < len(w) && len(w) > 3; i++ {
			pair := [2]symbol{w[i], w[(i+1)%len(w)]}
			if other := p.inverted(pair); slices.Compare(other[:], pair[:]) < 0 {
				pair = other
			}
			counts[pair]++
			if !found || length(pair) < length(best) || length(pair) == length(best) && counts[pair] > counts[best] {
				best, found = pair, true
			}
		}
	}
	return best, found
}

// substitute puts a symbol for a pair round a relator, as long as that has more than three.
func (p *program) substitute(w []symbol, pair [2]symbol, s symbol) (out []symbol) {
	name := func(a, b symbol) (symbol, bool) {
		if [2]symbol{a, b} == pair {
			return s, true
		}
		return s ^ 1, [2]symbol{a, b} == p.inverted(pair)
	}
	for i, t := range w {
		if n := len(out); n > 0 && n+len(w)-i > 3 {
			if both, ok := name(out[n-1], t); ok {
				out[n-1] = both
				continue
			}
		}
		out = append(out, t)
	}
	if n := len(out); n > 3 {
		if both, ok := name(out[n-1], out[0]); ok {
			out[0], out = both, out[:n-1]
		}
	}
	return out
}

// failing returns the index of a relation that the multipliers do not satisfy, or -1. Each must be a function on the accepted words. The result
// means nothing once the pool has stopped.
//
// The relations then make the group act on those words, and each is the image of the empty word under itself. So no two of them are equal.
func (m *machine) failing(pool *par.Pool, general *dfa.DFA, p monoid.Presentation) int {
	inverses := p.Inverses()
	for x, y := range inverses {
		if y >= 0 && inverses[y] != x {
			inverses[x] = -1
		}
	}
	program := newProgram(pool, inverses, p.Relations)
	multipliers := make([]*dfa.DFA, 2*len(program.lines))
	set := func(line int, a *dfa.DFA) {
		if a = a.Minimal(pool); a != nil {
			multipliers[2*line], multipliers[2*line+1] = a, a.WithLabels(m.swap)
		}
	}
	marks, _ := m.marks()
	pool.For(len(marks), 1, func(_, x int) {
		set(x, general.WithMarks(func(mark uint32) uint32 { return dfa.Mark(mark == marks[x]) }))
	})
	if i := m.notInvertible(pool, general, multipliers, inverses, p); i >= 0 {
		return i
	}
	for depth := 1; slices.ContainsFunc(program.lines, func(l line) bool { return l.depth == depth }); depth++ {
		pool.For(len(program.lines), 1, func(_, i int) {
			if l := program.lines[i]; l.depth == depth {
				set(i, m.compose(pool, multipliers[l.factors[0]^1], multipliers[l.factors[1]]).Subsets(pool, 0))
			}
		})
	}
	identity := m.acceptor.WithLabels(func(x uint32) uint32 { return m.label(x, x) })
	var failing atomic.Int64
	failing.Store(-1)
	pool.For(len(program.relators), 1, func(_, i int) {
		// The relator a·b·c holds if a·b is the inverse of c. Both are functions, so it is enough that one is part of the other.
		w, product, inverse := program.relators[i], identity, identity
		switch len(w) {
		case 3:
			product, inverse = m.compose(pool, multipliers[w[0]^1], multipliers[w[1]]), multipliers[w[2]^1]
		case 2:
			product, inverse = multipliers[w[0]], multipliers[w[1]^1]
		case 1:
			product = multipliers[w[0]]
		}
		if pool.Stopped() || product == nil || inverse == nil || !inverse.Includes(pool, product) {
			failing.CompareAndSwap(-1, int64(i))
		}
	})
	return int(failing.Load())
}

// notInvertible is failing for the claim that each multiplier is a permutation, whose inverse is then its transpose.
func (m *machine) notInvertible(pool *par.Pool, general *dfa.DFA, multipliers []*dfa.DFA, inverses []int, p monoid.Presentation) int {
	for x, y := range inverses {
		if y >= 0 && !pool.Stopped() && !multipliers[2*x].Includes(pool, multipliers[2*y+1]) {
			return slices.IndexFunc(p.Relations, func(r monoid.Relation) bool {
				return len(r[0]) == 2 && len(r[1]) == 0 && int(r[0][0]) == x && int(r[0][1]) == y
			})
		}
	}
	if slices.Contains(inverses, -1) && !pool.Stopped() {
		marks, _ := m.marks()
		if gaps, equal, _ := m.gaps(pool, general.WithLabels(m.swap), marks); len(gaps)+len(equal) > 0 {
			return 0
		}
	}
	return -1
}

// compose returns a trimmed nondeterministic automaton for the inverse of a and then b, or nil once the pool has stopped. Both read the middle word first.
//
// It first finds the pairs of states that some three words reach, and drops those that cannot end. The middle word is determined by the
// first, so few of the remaining pairs are possible at once, and a subset construction on them is short.
func (m *machine) compose(pool *par.Pool, a, b *dfa.DFA) *dfa.DFA {
	if pool.Stopped() || a == nil || b == nil {
		return nil
	}
	pad, both := m.pad(), m.label(m.pad(), m.pad())
	a, b = m.padded(a), m.padded(b)
	pairs, _ := dfa.Product(pool, 0, func(out *dfa.Builder, state uint64) uint32 {
		s, t := uint32(state>>32), uint32(state)
		second := b.Edges(t)
		for _, e := range a.Edges(s) {
			y, x := m.split(e.Label)
			for len(second) > 0 && second[0].Label < m.label(y, 0) {
				second = second[1:]
			}
			for _, f := range second {
				if middle, z := m.split(f.Label); middle != y {
					break
				} else if x != pad || y != pad || z != pad {
					out.To(m.label(x, z), uint64(e.To)<<32|uint64(f.To))
				}
			}
		}
		return a.Marks[s] & b.Marks[t]
	})
	if pairs == nil {
		return nil
	}
	live := pairs.Trimmed()
	// Where only the middle word goes on, the other two have ended.
	outer := dfa.WithRoom(live.Len(), live.Size())
	var edges []dfa.Edge
	for s, mark := range live.Marks {
		edges = edges[:0]
		for _, e := range live.Edges(uint32(s)) {
			if e.Label == both {
				mark = 1
			} else {
				edges = append(edges, e)
			}
		}
		outer.Add(mark, edges...)
	}
	return outer
}

// padded lets a multiplier read the padding on both sides once its words have ended.
func (m *machine) padded(a *dfa.DFA) *dfa.DFA {
	b, end := dfa.WithRoom(a.Len()+1, a.Size()+a.Len()+1), dfa.Edge{Label: m.label(m.pad(), m.pad()), To: uint32(a.Len())}
	var edges []dfa.Edge
	for s, mark := range a.Marks {
		if edges = append(edges[:0], a.Edges(uint32(s))...); mark != 0 {
			edges = append(edges, end)
		}
		b.Add(mark, edges...)
	}
	b.Add(1, end)
	return b
}
