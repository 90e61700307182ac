package quotient

import (
	"slices"

	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/par"
)

// minimal returns the least graph with the same words, by Hopcroft's refinement. It drops the
// vertices from which no accepting one can be reached.
func (g *Graph) minimal(pool *par.Pool) *Graph {
	into := make([][]Edge, g.Len()) // the edges turned round
	for v := 0; v < g.Len() && !pool.Stopped(); v++ {
		for _, e := range g.edges[v] {
			into[e.To] = append(into[e.To], Edge{e.Letter, v})
		}
	}
	p := g.firstPartition(into)
	// Each block splits the others once. A block that is split keeps its larger part, so a vertex is
	// in a new block only log n times.
	sources := make([][]int, len(g.weights))
	for b := 0; b < len(p.blocks) && !pool.Stopped(); b++ {
		var letters []free.Letter
		for _, v := range p.members[p.blocks[b].from:p.blocks[b].to] {
			for _, e := range into[v] {
				if len(sources[e.Letter]) == 0 {
					letters = append(letters, e.Letter)
				}
				sources[e.Letter] = append(sources[e.Letter], e.To)
			}
		}
		for _, x := range letters {
			p.split(sources[x])
			sources[x] = sources[x][:0]
		}
	}
	out := *g
	out.edges, out.accepting = nil, nil
	number, first := make([]int, len(p.blocks)), []int{} // 1 + the new vertex of each block, and an old one of each new
	for v, b := range p.blockOf {
		if b >= 0 && number[b] == 0 {
			first = append(first, v)
			number[b] = len(first)
		}
	}
	for i := 0; i < len(first) && !pool.Stopped(); i++ {
		var edges []Edge
		for _, e := range g.edges[first[i]] {
			if b := p.blockOf[e.To]; b >= 0 {
				edges = append(edges, Edge{e.Letter, number[b] - 1})
			}
		}
		out.edges, out.accepting = append(out.edges, edges), append(out.accepting, g.accepting[first[i]])
	}
	return &out
}

// A partition keeps each of its blocks as a range of members.
type partition struct {
	members, place []int
	blockOf        []int // -1 for a vertex that is dropped
	blocks         []block
}

type block struct{ from, to, marked int }

// firstPartition has the accepting vertices as one block, and those that reach them as another.
func (g *Graph) firstPartition(into [][]Edge) *partition {
	p := &partition{place: make([]int, g.Len()), blockOf: slices.Repeat([]int{-1}, g.Len())}
	add := func(v, b int) {
		p.place[v], p.blockOf[v], p.members = len(p.members), b, append(p.members, v)
	}
	for v, accepting := range g.accepting {
		if accepting {
			add(v, 0)
		}
	}
	accepting := len(p.members)
	for i := 0; i < len(p.members); i++ {
		for _, e := range into[p.members[i]] {
			if p.blockOf[e.To] < 0 {
				add(e.To, 1)
			}
		}
	}
	p.blocks = []block{{from: 0, to: accepting}, {from: accepting, to: len(p.members)}}
	return p
}

// split separates distinct vertices from the rest of their blocks.
func (p *partition) split(vertices []int) {
	var touched []int
	for _, v := range vertices {
		b := &p.blocks[p.blockOf[v]]
		if b.marked == 0 {
			touched = append(touched, p.blockOf[v])
		}
		at := b.from + b.marked
		other := p.members[at]
		p.members[at], p.members[p.place[v]] = v, other
		p.place[other], p.place[v] = p.place[v], at
		b.marked++
	}
	for _, i := range touched {
		b := p.blocks[i]
		small, large := block{from: b.from, to: b.from + b.marked}, block{from: b.from + b.marked, to: b.to}
		if small.to-small.from > large.to-large.from {
			small, large = large, small
		}
		p.blocks[i] = large
		if small.to > small.from {
			for _, v := range p.members[small.from:small.to] {
				p.blockOf[v] = len(p.blocks)
			}
			p.blocks = append(p.blocks, small)
		}
	}
}
