package reference

import (
	"slices"

	"github.com/lpgb/lpgb/internal/mono"
)

// A shiftTrie finds shifted divisors in P. A path spells a monomial from its largest
// variable down, by distances from that one's place, which a shift does not change.
type shiftTrie[T any] struct {
	layout *mono.Layout
	root   shiftNode[T]
}

type shiftNode[T any] struct {
	edges []shiftEdge[T]
	ends  []shiftEnd[T]
}

type shiftEdge[T any] struct {
	mono.Power // Var is the variable less the top place, with wraparound
	to         *shiftNode[T]
}

type shiftEnd[T any] struct {
	value T
	top   uint64 // the place of the largest variable
}

func (t *shiftTrie[T]) add(m mono.Monomial, value T) {
	n, end := &t.root, shiftEnd[T]{value: value}
	for i, x := range mono.Powers(m) {
		if i == 0 {
			end.top = t.layout.PlaceOf(x.Var)
		}
		x.Var -= end.top
		at := slices.IndexFunc(n.edges, func(e shiftEdge[T]) bool { return e.Power == x })
		if at < 0 {
			at, n.edges = len(n.edges), append(n.edges, shiftEdge[T]{x, new(shiftNode[T])})
		}
		n = n.edges[at].to
	}
	n.ends = append(n.ends, end)
}

// divisors yields each stored value with a shift, as a key, that makes its monomial divide m.
func (t *shiftTrie[T]) divisors(m mono.Monomial, yield func(T, uint64) bool) {
	for _, end := range t.root.ends {
		if !yield(end.value, 0) {
			return
		}
	}
	powers := mono.Powers(m)
	for i, x := range powers {
		top := t.layout.PlaceOf(x.Var)
		for _, e := range t.root.edges {
			if e.Var+top == x.Var && e.Exp <= x.Exp && !t.descend(e.to, powers[i+1:], top, yield) {
				return
			}
		}
	}
}

func (t *shiftTrie[T]) descend(n *shiftNode[T], rest []mono.Power, top uint64, yield func(T, uint64) bool) bool {
	for _, end := range n.ends {
		if t.layout.Below(end.top, top) && !yield(end.value, top-end.top) {
			return false
		}
	}
	for _, e := range n.edges {
		i, want := 0, e.Var+top
		for i < len(rest) && rest[i].Var > want {
			i++
		}
		if i < len(rest) && rest[i].Var == want && rest[i].Exp >= e.Exp && !t.descend(e.to, rest[i+1:], top, yield) {
			return false
		}
	}
	return true
}

// A scan is an index that tries each element in turn.
type scan[M, S any] struct {
	elements []*Element[M]
	// divisors returns false once yield has.
	divisors func(f *Element[M], m M, yield func(*Element[M], S) bool) bool
}

func (s *scan[M, S]) Add(f *Element[M]) { s.elements = append(s.elements, f) }

func (s *scan[M, S]) Divisors(m M, yield func(*Element[M], S) bool) {
	for _, f := range s.elements {
		if !f.dropped && !s.divisors(f, m, yield) {
			return
		}
	}
}
