package orbit

import (
	"cmp"
	"slices"

	"github.com/lpgb/lpgb/internal/mono"
)

// A node of a trie stands for the beginning of some leading monomials, from the largest variable down.
type node struct {
	edges []edge // descending by variable, and then ascending
	ends  []end
}

type edge struct {
	mono.Power
	// least is the least degree of the monomials that go this way, from here on.
	least int64
	to    *node
}

type end struct {
	element int32
	top     uint64 // the place of the largest variable, if the edges are relative to that
}

func (n *node) add(powers []mono.Power, e end) {
	degree := int64(mono.Wrap(powers).Degree())
	for _, x := range powers {
		x.Var -= e.top
		at, found := slices.BinarySearchFunc(n.edges, x, func(e edge, x mono.Power) int {
			return cmp.Or(cmp.Compare(int64(x.Var), int64(e.Var)), cmp.Compare(e.Exp, x.Exp))
		})
		if !found {
			n.edges = slices.Insert(n.edges, at, edge{x, degree, new(node)})
		}
		n.edges[at].least = min(n.edges[at].least, degree)
		n, degree = n.edges[at].to, degree-x.Exp
	}
	n.ends = append(n.ends, e)
}

// A shiftIndex spells a monomial by the distances of its variables from the place of the largest, which a shift does not change.
type shiftIndex struct {
	layout *mono.Layout // nil if nothing is shifted
	root   node
}

func (x *shiftIndex) Add(lead mono.Monomial, element int32) {
	e, powers := end{element: element}, mono.Powers(lead)
	if len(powers) > 0 && x.layout != nil {
		e.top = x.layout.PlaceOf(powers[0].Var)
	}
	x.root.add(powers, e)
}

func (x *shiftIndex) Divisors(m mono.Monomial, s *Search, yield func(int32, []mono.Power) bool) {
	s.image, s.yield = s.image[:0], yield
	powers, degree := mono.Powers(m), int64(m.Degree())
	if x.layout == nil {
		x.descend(&x.root, powers, degree, 0, s)
		return
	}
	for _, e := range x.root.ends {
		if !yield(e.element, nil) {
			return
		}
	}
	for i, p := range powers {
		top := x.layout.PlaceOf(p.Var)
		for _, e := range x.root.edges {
			if e.Var+top != p.Var || e.Exp > p.Exp || e.least > degree {
				continue
			}
			if s.image = append(s.image[:0], mono.Power{Var: p.Var, Exp: e.Exp}); !x.descend(e.to, powers[i+1:], degree-p.Exp, top, s) {
				return
			}
		}
		degree -= p.Exp
	}
}

// descend matches the edges with the rest of a monomial, which has this degree.
func (x *shiftIndex) descend(n *node, rest []mono.Power, degree int64, top uint64, s *Search) bool {
	for _, e := range n.ends {
		if (e.top == top || e.top < top && x.layout.Below(e.top, top)) && !s.yield(e.element, s.image) {
			return false
		}
	}
	depth := len(s.image)
	for i := range n.edges {
		e := &n.edges[i]
		want := e.Var + top
		for len(rest) > 0 && int64(rest[0].Var-want) > 0 {
			rest, degree = rest[1:], degree-rest[0].Exp
		}
		if len(rest) == 0 {
			break
		} else if rest[0].Var != want || rest[0].Exp < e.Exp || e.least-e.Exp > degree-rest[0].Exp {
			continue
		}
		if s.image = append(s.image[:depth], mono.Power{Var: want, Exp: e.Exp}); !x.descend(e.to, rest[1:], degree-rest[0].Exp, top, s) {
			return false
		}
	}
	return true
}
