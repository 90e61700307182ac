// Package dfa has deterministic finite automata with few edges for each state: it builds them on
// all threads, and minimises them.
package dfa

import (
	"cmp"
	"slices"

	"github.com/lpgb/lpgb/internal/list"
)

// An Edge reads a label.
type Edge struct{ Label, To uint32 }

// A DFA starts in state 0. The zero value has no state, and accepts nothing.
type DFA struct {
	ends  []uint32 // where the edges of each state end
	edges []Edge
	// Marks is 0 for a state that does not accept. Other values tell kinds of acceptance apart.
	Marks []uint32
}

// WithRoom returns an automaton without a state, which has room for so many states and edges.
func WithRoom(states, edges int) *DFA {
	return &DFA{make([]uint32, 0, states), make([]Edge, 0, edges), make([]uint32, 0, states)}
}

// Add appends a state. Its edges must ascend by label, and may repeat one only for Trimmed, Turned, Subsets and Includes.
func (a *DFA) Add(mark uint32, edges ...Edge) {
	a.edges = append(a.edges, edges...)
	a.ends, a.Marks = append(a.ends, uint32(len(a.edges))), append(a.Marks, mark)
}

// Mark returns 1 for a state that accepts, and else 0.
func Mark(accepts bool) uint32 {
	if accepts {
		return 1
	}
	return 0
}

// Len returns the number of states.
func (a *DFA) Len() int { return len(a.ends) }

// Size returns the number of edges.
func (a *DFA) Size() int { return len(a.edges) }

// Edges returns those that leave a state, ascending by label. The caller must not change them.
func (a *DFA) Edges(state uint32) []Edge {
	if state == 0 {
		return a.edges[:a.ends[0]]
	}
	return a.edges[a.ends[state-1]:a.ends[state]]
}

// WithMarks returns the same automaton with the images of its marks.
func (a *DFA) WithMarks(image func(mark uint32) uint32) *DFA {
	return &DFA{a.ends, a.edges, list.Map(a.Marks, image)}
}

// WithoutEmptyWord returns an automaton that accepts the same words, apart from that one.
func (a *DFA) WithoutEmptyWord() *DFA {
	if a.Len() == 0 {
		return a
	}
	// Other words may lead back to the start, so a new start goes before it.
	b := WithRoom(a.Len()+1, 2*a.Size())
	shifted := func(state uint32) []Edge {
		return list.Map(a.Edges(state), func(e Edge) Edge { return Edge{e.Label, e.To + 1} })
	}
	b.Add(0, shifted(0)...)
	for state, mark := range a.Marks {
		b.Add(mark, shifted(uint32(state))...)
	}
	return b
}

// WithLabels returns the same automaton with the images of its labels under an injective map.
func (a *DFA) WithLabels(image func(label uint32) uint32) *DFA {
	b := &DFA{a.ends, list.Map(a.edges, func(e Edge) Edge { return Edge{image(e.Label), e.To} }), a.Marks}
	for s := range uint32(b.Len()) {
		slices.SortFunc(b.Edges(s), ByLabel)
	}
	return b
}

// ByLabel is the order of the edges of a state.
func ByLabel(e, f Edge) int { return cmp.Compare(e.Label, f.Label) }

// None is the entry of a table where there is no edge.
const None = ^uint32(0)

// Table returns the target of each state and label below the width, or None.
func (a *DFA) Table(width int) []uint32 {
	table := slices.Repeat([]uint32{None}, a.Len()*width)
	for s := range a.Len() {
		for _, e := range a.Edges(uint32(s)) {
			table[s*width+int(e.Label)] = e.To
		}
	}
	return table
}

// Turned returns the edges that enter each state, with their sources as their targets. They are in no order.
func (a *DFA) Turned() *DFA {
	b := &DFA{ends: make([]uint32, a.Len()), edges: make([]Edge, len(a.edges)), Marks: a.Marks}
	for _, e := range a.edges {
		b.ends[e.To]++
	}
	total := uint32(0)
	for s, count := range b.ends {
		b.ends[s], total = total, total+count
	}
	for s := range uint32(a.Len()) {
		for _, e := range a.Edges(s) {
			b.edges[b.ends[e.To]] = Edge{e.Label, s}
			b.ends[e.To]++
		}
	}
	return b
}

// Live reports for each state whether it leads to one that accepts.
func (a *DFA) Live() []bool {
	into, live, queue := a.Turned(), make([]bool, a.Len()), make([]uint32, 0, a.Len())
	for s, mark := range a.Marks {
		if mark != 0 {
			live[s], queue = true, append(queue, uint32(s))
		}
	}
	for i := 0; i < len(queue); i++ {
		for _, e := range into.Edges(queue[i]) {
			if !live[e.To] {
				live[e.To], queue = true, append(queue, e.To)
			}
		}
	}
	return live
}

// Trimmed returns the automaton of the live states, in their order.
func (a *DFA) Trimmed() *DFA {
	live := a.Live()
	if a.Len() == 0 || !live[0] {
		return new(DFA)
	}
	number, count, edges := make([]uint32, a.Len()), uint32(0), 0
	for s := range number {
		if live[s] {
			number[s], count, edges = count, count+1, edges+len(a.Edges(uint32(s)))
		}
	}
	if int(count) == a.Len() {
		return a
	}
	b := WithRoom(int(count), edges)
	for s := range uint32(a.Len()) {
		if !live[s] {
			continue
		}
		for _, e := range a.Edges(s) {
			if live[e.To] {
				b.edges = append(b.edges, Edge{e.Label, number[e.To]})
			}
		}
		b.Add(a.Marks[s])
	}
	return b
}

// Equal reports whether two automata are the same, state by state. Minimal ones are if their languages are.
func (a *DFA) Equal(b *DFA) bool {
	return slices.Equal(a.ends, b.ends) && slices.Equal(a.edges, b.edges) && slices.Equal(a.Marks, b.Marks)
}

// Paths returns a function that gives the labels of a shortest path to a state. The states must be
// numbered in the order of a breadth-first search, as Product, Sets and Minimal leave them.
func (a *DFA) Paths() func(state uint32) []uint32 {
	last := make([]Edge, 1, a.Len()+1) // the edge that found each state, turned round
	for s := range uint32(a.Len()) {
		for _, e := range a.Edges(s) {
			if int(e.To) == len(last) {
				last = append(last, Edge{e.Label, s})
			}
		}
	}
	return func(state uint32) (labels []uint32) {
		for ; state != 0; state = last[state].To {
			labels = append(labels, last[state].Label)
		}
		slices.Reverse(labels)
		return labels
	}
}

// Components returns the strongly connected components that state 0 reaches, those nearest the sinks first, and
// the component of each state. It is Tarjan's algorithm.
func (a *DFA) Components() (components [][]uint32, of []int) {
	of, low := slices.Repeat([]int{-1}, a.Len()), make([]int, a.Len())
	var stack []uint32
	var visit func(s uint32)
	visit = func(s uint32) {
		stack = append(stack, s)
		depth := len(stack)
		low[s] = depth
		for _, e := range a.Edges(s) {
			if low[e.To] == 0 {
				visit(e.To)
			}
			if of[e.To] < 0 {
				low[s] = min(low[s], low[e.To])
			}
		}
		if low[s] == depth {
			for _, t := range stack[depth-1:] {
				of[t] = len(components)
			}
			components, stack = append(components, slices.Clone(stack[depth-1:])), stack[:depth-1]
		}
	}
	if a.Len() > 0 {
		visit(0)
	}
	return components, of
}

// Finite reports whether a trimmed automaton accepts finitely many words, which is when no edge stays in its component.
func (a *DFA) Finite() bool {
	components, of := a.Components()
	return !slices.ContainsFunc(components, func(states []uint32) bool {
		return slices.ContainsFunc(a.Edges(states[0]), func(e Edge) bool { return of[e.To] == of[states[0]] })
	})
}
