package dfa

import (
	"cmp"
	"slices"

	"github.com/lpgb/lpgb/internal/par"
)

// Minimal returns the least automaton that gives every word the same mark, by Hopcroft's refinement. Its states are numbered
// breadth first, so equal languages give equal automata. It returns nil if a is nil, or once the pool has stopped.
func (a *DFA) Minimal(pool *par.Pool) *DFA {
	if a == nil || pool.Stopped() {
		return nil
	}
	a = a.Trimmed()
	if a.Len() == 0 {
		return a
	}
	pool.Charge(edgeWork * len(a.edges))
	into, p := a.Turned(), byMark(a.Marks)
	var sources [][]uint32 // by label
	var labels []uint32
	// Each block splits the others once. A block that is split keeps its larger part, so a state is in a new block only log n times.
	for b := 0; b < len(p.blocks) && !pool.Stopped(); b++ {
		for _, s := range p.members[p.blocks[b].from:p.blocks[b].to] {
			for _, e := range into.Edges(s) {
				if int(e.Label) >= len(sources) {
					sources = append(sources, make([][]uint32, int(e.Label)+1-len(sources))...)
				}
				if len(sources[e.Label]) == 0 {
					labels = append(labels, e.Label)
				}
				sources[e.Label] = append(sources[e.Label], e.To)
			}
		}
		for _, x := range labels {
			p.split(sources[x])
			sources[x] = sources[x][:0]
		}
		labels = labels[:0]
	}
	if pool.Stopped() {
		return nil
	}
	least := WithRoom(len(p.blocks), a.Size()*len(p.blocks)/a.Len())
	number, first := slices.Repeat([]uint32{None}, len(p.blocks)), []uint32{0}
	number[p.blockOf[0]] = 0
	for i := 0; i < len(first); i++ {
		for _, e := range a.Edges(first[i]) {
			to := &number[p.blockOf[e.To]]
			if *to == None {
				*to, first = uint32(len(first)), append(first, e.To)
			}
			least.edges = append(least.edges, Edge{e.Label, *to})
		}
		least.Add(a.Marks[first[i]])
	}
	return least
}

// A partition keeps each of its blocks as a range of members.
type partition struct {
	members, place, blockOf []uint32
	blocks                  []block
	touched                 []uint32
}

type block struct{ from, to, marked uint32 }

// byMark returns the partition with one block for each mark.
func byMark(marks []uint32) *partition {
	n := len(marks)
	p := &partition{members: make([]uint32, n), place: make([]uint32, n), blockOf: make([]uint32, n)}
	for s := range p.members {
		p.members[s] = uint32(s)
	}
	slices.SortFunc(p.members, func(s, t uint32) int { return cmp.Compare(marks[s], marks[t]) })
	for i, s := range p.members {
		if i == 0 || marks[s] != marks[p.members[i-1]] {
			p.blocks = append(p.blocks, block{from: uint32(i)})
		}
		last := len(p.blocks) - 1
		p.place[s], p.blockOf[s], p.blocks[last].to = uint32(i), uint32(last), uint32(i+1)
	}
	return p
}

// split separates distinct states from the rest of their blocks.
func (p *partition) split(states []uint32) {
	for _, s := range states {
		b := &p.blocks[p.blockOf[s]]
		if b.to-b.from == 1 {
			continue
		}
		if b.marked == 0 {
			p.touched = append(p.touched, p.blockOf[s])
		}
		at := b.from + b.marked
		other := p.members[at]
		p.members[at], p.members[p.place[s]] = s, other
		p.place[other], p.place[s] = p.place[s], at
		b.marked++
	}
	for _, i := range p.touched {
		b := p.blocks[i]
		small, large := block{from: b.from, to: b.from + b.marked}, block{from: b.from + b.marked, to: b.to}
		if small.to-small.from > large.to-large.from {
			small, large = large, small
		}
		p.blocks[i] = large
		if small.to > small.from {
			for _, s := range p.members[small.from:small.to] {
				p.blockOf[s] = uint32(len(p.blocks))
			}
			p.blocks = append(p.blocks, small)
		}
	}
	p.touched = p.touched[:0]
}
