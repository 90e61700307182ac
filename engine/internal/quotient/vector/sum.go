package vector

import (
	"math/bits"

	"github.com/lpgb/lpgb/internal/memory"
)

// A rule says that the word of its first node, plus the multiples of the others, is 0. The nodes descend, and the first has no coefficient.
type rule[S any] struct {
	nodes []node
	coefs []S
}

// A block is some sparse vectors side by side. Its nodes descend.
type block[C any] struct {
	nodes   []node
	columns []C
}

// A nodeSet gives out its nodes from the largest down. A summary bit for each of its words keeps that quick in a wide tree.
type nodeSet struct {
	bits, summary []uint64
	// All summary bits lie in the words from low to high.
	low, high int
}

func (s *nodeSet) add(n node) {
	s.bits[n>>6] |= 1 << (n & 63)
	s.summary[n>>12] |= 1 << (n >> 6 & 63)
}

// reach must be told the least and the largest of the nodes that are added.
func (s *nodeSet) reach(least, largest node) {
	s.low, s.high = min(s.low, int(least>>12)), max(s.high, int(largest>>12))
}

// pop returns undefined if the set is empty.
func (s *nodeSet) pop() node {
	for ; s.high >= s.low; s.high-- {
		if summary := s.summary[s.high]; summary != 0 {
			i := s.high<<6 + bits.Len64(summary) - 1
			bit := bits.Len64(s.bits[i]) - 1
			if s.bits[i] &^= 1 << bit; s.bits[i] == 0 {
				s.summary[s.high] &^= 1 << (i & 63)
			}
			return node(i<<6 + bit)
		}
	}
	s.low, s.high = len(s.summary), -1
	return undefined
}

// A sum is a block that is being added up, by one thread. It has a column for each node, and is 0 between its uses.
type sum[C, S any] struct {
	*table[C, S]
	columns []C
	touched nodeSet
	stack   []block[C]
	work    int // since the last charge
}

// These are what it costs to move a column, to take a step of a program with next to nothing in it, and to put one term in a program.
const columnWork, stepWork, termWork = 3, 30, 200

// fit makes room for all nodes.
func (s *sum[C, S]) fit() {
	if n := len(s.words); n > len(s.columns) {
		n += n / 2
		s.columns = memory.Make[C](n)
		s.touched = nodeSet{bits: make([]uint64, n>>6+1), summary: make([]uint64, n>>12+1), low: n, high: -1}
	}
}

// column returns that of a node, to be written to.
func (s *sum[C, S]) column(n node) *C {
	s.touched.reach(n, n)
	s.touched.add(n)
	return &s.columns[n]
}

func (s *sum[C, S]) charge() {
	s.pool.Charge(s.work)
	s.work = 0
}

// take reduces the sum by the rules, and returns it in the memory of b. It means nothing once the pool has stopped.
func (s *sum[C, S]) take(b block[C]) block[C] {
	b.nodes, b.columns = b.nodes[:0], b.columns[:0]
	// Once the rules have had more entries than there are nodes left, to look at each of those is cheaper than to note which are touched.
	n, entries := s.touched.pop(), 0
	for ; n != undefined && entries <= int(n); n = s.touched.pop() {
		if tail := s.visit(n, &b); len(tail) > 0 {
			entries += len(tail)
			s.touched.reach(tail[len(tail)-1], tail[0])
			for _, m := range tail {
				s.touched.add(m)
			}
		}
	}
	if n != undefined {
		clear(s.touched.bits[:n>>6+1])
		clear(s.touched.summary[:n>>12+1])
		for s.work += int(n) / 2; n != undefined; n-- {
			s.visit(n, &b)
		}
	}
	return b
}

// visit clears a column. It moves it to a block if its word is alive, and else returns the nodes to which the rule has added.
func (s *sum[C, S]) visit(n node, b *block[C]) (tail []node) {
	var zero C
	switch column := &s.columns[n]; {
	case s.k.IsZero(column) || s.pool.Stopped():
	case s.dead[n]:
		if s.work += columnWork + s.k.Eliminate(s.columns, s.rules[n]); s.work > 1<<14 {
			s.charge()
		}
		return s.rules[n].nodes[1:]
	default:
		b.nodes, b.columns = append(b.nodes, n), append(b.columns, *column)
		*column, s.work = zero, s.work+columnWork
	}
	return nil
}

// push runs a program from a word in each lane. It returns the remainders in the memory of b,
// and the lanes that have not come to the end, since they need a word that is undefined.
func (s *sum[C, S]) push(p *program, words []node, b block[C]) (_ block[C], blocked laneSet) {
	all, height := laneSet(1)<<len(words)-1, 0
	for _, step := range p.steps {
		if height -= len(step.letters); height == len(s.stack) {
			s.stack = append(s.stack, block[C]{})
		}
		for i, x := range step.letters {
			factor := s.stack[height+i]
			for j := 0; j < len(factor.nodes) && s.child(factor.nodes[j], x) == undefined; j++ {
				blocked |= s.k.Support(&factor.columns[j])
			}
		}
		if blocked == all || s.pool.Stopped() {
			return block[C]{b.nodes[:0], b.columns[:0]}, all
		}
		for i, x := range step.letters {
			factor := s.stack[height+i]
			for j, n := range factor.nodes {
				if child := s.child(n, x); child != undefined {
					column := s.column(child)
					if *column = factor.columns[j]; blocked != 0 {
						s.k.Keep(column, ^blocked)
					}
				}
			}
		}
		for _, m := range step.multiples {
			for lane, n := range words {
				if m.word == itsChild {
					n = s.child(n, step.letters[0])
				} else if m.word != thePushed {
					n = s.roots[m.word]
				}
				if blocked>>lane&1 == 0 {
					s.k.Add(s.column(n), lane, m.coef)
				}
			}
		}
		s.stack[height] = s.take(s.stack[height])
		height, s.work = height+1, s.work+stepWork+columnWork*len(words)
	}
	b, s.stack[0] = s.stack[0], b
	return b, blocked
}
