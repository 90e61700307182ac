package reference

import (
	"slices"

	"github.com/lpgb/lpgb/internal/mono"
)

// A shiftTrie finds shifted divisors in P. A path spells a monomial from its largest
// variable down, by distances from that one's place, which a shift does not change.
type shiftTrie[M any] struct {
	layout *mono.Layout
	inP    func(M) mono.Monomial // the part of a monomial that the shifts move
	root   shiftNode[M]
}

type shiftNode[M any] struct {
	edges []shiftEdge[M]
	ends  []shiftEnd[M]
}

type shiftEdge[M any] struct {
	mono.Power // Var is the variable less the top place, with wraparound
	to         *shiftNode[M]
}

type shiftEnd[M any] struct {
	element *Element[M]
	top     uint64 // the place of the largest variable
}

func (t *shiftTrie[M]) Add(f *Element[M]) {
	n, end := &t.root, shiftEnd[M]{element: f}
	for i, x := range mono.Powers(t.inP(f.lead)) {
		if i == 0 {
			end.top = t.layout.PlaceOf(x.Var)
		}
		x.Var -= end.top
		at := slices.IndexFunc(n.edges, func(e shiftEdge[M]) bool { return e.Power == x })
		if at < 0 {
			at, n.edges = len(n.edges), append(n.edges, shiftEdge[M]{x, new(shiftNode[M])})
		}
		n = n.edges[at].to
	}
	n.ends = append(n.ends, end)
}

func (t *shiftTrie[M]) Divisors(m M, yield func(*Element[M], uint64) bool) {
	for _, end := range t.root.ends {
		if !yield(end.element, 0) {
			return
		}
	}
	powers := mono.Powers(t.inP(m))
	for i, x := range powers {
		top := t.layout.PlaceOf(x.Var)
		for _, e := range t.root.edges {
			if e.Var+top == x.Var && e.Exp <= x.Exp && !t.descend(e.to, powers[i+1:], top, yield) {
				return
			}
		}
	}
}

func (t *shiftTrie[M]) descend(n *shiftNode[M], rest []mono.Power, top uint64, yield func(*Element[M], uint64) bool) bool {
	for _, end := range n.ends {
		if t.layout.Below(end.top, top) && !yield(end.element, top-end.top) {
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
