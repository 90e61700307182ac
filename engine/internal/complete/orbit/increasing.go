package orbit

import (
	"maps"
	"math/bits"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/mono"
)

// increasing is the action of Inc(N). A class is the degree of an element and then its indices, ascending, each doubled and with 1 added if the leading
// monomial has it. A shift has the image of each.
type increasing struct {
	commutative
	bits int // of an index in a key
}

// Increasing returns the action of a ring under Inc(N).
func Increasing(l *mono.Layout) Action { return increasing{commutative{l}, bits.Len(uint(l.Limit()))} }

// index returns index j of a variable, from the last.
func (a increasing) index(key uint64, j int) uint64 { return key >> (j * a.bits) & (1<<a.bits - 1) }

func (a increasing) arity(key uint64) int { return a.Arity[a.Name(key)] }

func (a increasing) Class(monomials []mono.Monomial, degree int) Class {
	leading := map[uint64]uint64{}
	for i, m := range slices.Backward(monomials) {
		for _, x := range mono.Powers(m) {
			for j := range a.arity(x.Var) {
				leading[a.index(x.Var, j)] = uint64(1 - min(i, 1))
			}
		}
	}
	code := numbers(nil, uint64(degree))
	for _, index := range slices.Sorted(maps.Keys(leading)) {
		code = numbers(code, 2*index+leading[index])
	}
	return string(code)
}

// supports returns all indices of a class, and those of the leading monomial.
func supports(c Class) (all, leading []int) {
	for i := 1; i < len(c)/8; i++ {
		if all = append(all, int(number(c, i)/2)); number(c, i)%2 == 1 {
			leading = append(leading, all[i-1])
		}
	}
	return all, leading
}

// Pairs has two kinds. One interleaves the indices of the two leading monomials, and lets those of the tails follow. The
// other is an element against itself, with the leading monomial in one place and the tail in two. Any pair is a chain of images of these.
func (a increasing) Pairs(f, g Class, same bool, limit int, stopped func() bool, yield func(sigma, tau Shift, degree int)) (int, error) {
	df, dg := int(number(f, 0)), int(number(g, 0))
	if df+dg > a.Limit() {
		return 0, a.ErrLimit()
	}
	allF, u := supports(f)
	allG, v := supports(g)
	code := func(rho placement, all []int) Shift {
		return encode(list.Map(all, func(i int) uint64 { return uint64(rho.at(i)) })...)
	}
	next := run.Unbounded
	visit := func(sigma, tau placement) {
		// Variables with no index are shared by all copies.
		meet := slices.Contains(a.Arity, 0) || slices.ContainsFunc(u, func(i int) bool {
			return slices.Contains(v, slices.Index(tau, sigma[i]))
		})
		switch degree := max(sigma.at(df), tau.at(dg)); {
		case !meet || same && slices.Compare(sigma, tau) >= 0:
		case degree > limit:
			next = min(next, degree)
		default:
			yield(code(sigma, allF), code(tau, allG), degree)
		}
	}
	cut := interleave(stopped, u, v, nil, limit, visit)
	if same && len(allF) > len(u) {
		cut = interleave(stopped, allF, allF, u, limit, visit) || cut
	}
	if cut {
		next = min(next, max(limit+1, df, dg))
	}
	return next, nil
}

// A placement has the images of 0, 1, 2 and so on under an increasing map. The later indices follow with no gap.
type placement []int

func (rho placement) at(i int) int {
	if last := min(i, len(rho)-1); last >= 0 {
		return rho[last] + i - last
	}
	return i
}

// interleave visits enough pairs of maps on the indices u and v, equal on tied, that every such pair is an image of one under Inc(N).
// Each position takes the next index of one side or both, and only those of u and v wait. It reports whether any has passed the limit.
func interleave(stopped func() bool, u, v, tied []int, limit int, visit func(sigma, tau placement)) (cut bool) {
	lastU, lastV := slices.Max(append([]int{-1}, u...)), slices.Max(append([]int{-1}, v...))
	var fill func(position int, sigma, tau placement)
	fill = func(position int, sigma, tau placement) {
		switch i, j := len(sigma), len(tau); {
		case stopped():
		case i > lastU && j > lastV:
			visit(sigma, tau)
		case position+max(lastU-i, lastV-j) > limit:
			cut = true
		default:
			freeU, freeV := i <= lastU && !slices.Contains(tied, i), j <= lastV && !slices.Contains(tied, j)
			if freeU && (j > lastV || slices.Contains(v, j)) {
				fill(position+1, append(sigma, position), tau)
			}
			if freeV && (i > lastU || slices.Contains(u, i)) {
				fill(position+1, sigma, append(tau, position))
			}
			if freeU && freeV || i == j && slices.Contains(tied, i) {
				fill(position+1, append(sigma, position), append(tau, position))
			}
		}
	}
	fill(0, nil, nil)
	return cut
}

func (increasing) Judge(a, b mono.Monomial, _ bool) Verdict {
	if mono.Coprime(a, b) {
		return Coprime
	}
	return Needed
}

func (increasing) Orbit(int) int { return 0 }

func (a increasing) Move(dst []mono.Power, c Class, sigma Shift, m mono.Monomial) ([]mono.Power, error) {
	if n := len(sigma) / 8; n > 0 && int(number(sigma, n-1)) > a.Limit() {
		return dst, a.ErrLimit()
	}
	for _, x := range mono.Powers(m) {
		for j := range a.arity(x.Var) {
			from, i := a.index(x.Var, j), 0
			for number(c, i+1)/2 != from {
				i++
			}
			x.Var += (number(sigma, i) - from) << (j * a.bits)
		}
		dst = append(dst, x)
	}
	return dst, nil
}

func (a increasing) Between(dst []byte, c Class, lead mono.Monomial, image []mono.Power) []byte {
	rise := uint64(0)
	for i := 1; i < len(c)/8; i++ {
		from := number(c, i) / 2
		for n, x := range mono.Powers(lead) {
			for j := range a.arity(x.Var) {
				if a.index(x.Var, j) == from {
					rise = a.index(image[n].Var, j) - from
				}
			}
		}
		dst = numbers(dst, from+rise)
	}
	return dst
}

// Before closes one of the gaps that the map has widened.
func (increasing) Before(c Class, sigma Shift) (before []Shift) {
	for i, last := 0, uint64(0); i < len(sigma)/8; i++ {
		rise := number(sigma, i) - number(c, i+1)/2
		if rise > last {
			code := []byte(sigma[:8*i])
			for j := i; j < len(sigma)/8; j++ {
				code = numbers(code, number(sigma, j)-1)
			}
			before = append(before, string(code))
		}
		last = rise
	}
	return before
}

func (a increasing) NewIndex() Index { return &increasingIndex{increasing: a} }

type increasingIndex struct {
	increasing
	root node
}

// A move says that the map so far adds so much to an index.
type move struct{ from, rise int64 }

func (x *increasingIndex) Add(lead mono.Monomial, element int32) {
	x.root.add(mono.Powers(lead), end{element: element})
}

func (x *increasingIndex) Divisors(m mono.Monomial, s *Search, yield func(int32, []mono.Power) bool) {
	s.image, s.moved, s.yield = s.image[:0], s.moved[:0], yield
	x.descend(&x.root, mono.Powers(m), s)
}

// descend extends the map in every way. It keeps the order of the variables, so both lists are used from left to right.
func (x *increasingIndex) descend(n *node, rest []mono.Power, s *Search) bool {
	for _, e := range n.ends {
		if !s.yield(e.element, s.image) {
			return false
		}
	}
	depth, moves := len(s.image), len(s.moved)
	for _, e := range n.edges {
		name := x.Name(e.Var)
		for i := 0; i < len(rest) && rest[i].Var >= e.Var; i++ {
			if s.moved = s.moved[:moves]; rest[i].Exp < e.Exp || x.Name(rest[i].Var) != name || !x.extend(s, e.Var, rest[i].Var, x.Arity[name]) {
				continue
			}
			if s.image = append(s.image[:depth], mono.Power{Var: rest[i].Var, Exp: e.Exp}); !x.descend(e.to, rest[i+1:], s) {
				return false
			}
		}
	}
	return true
}

// extend reports whether the map can take one variable to another. It can only widen gaps.
func (x *increasingIndex) extend(s *Search, a, b uint64, arity int) bool {
indices:
	for j := range arity {
		m := move{int64(x.index(a, j)), int64(x.index(b, j)) - int64(x.index(a, j))}
		if m.rise < 0 {
			return false
		}
		for _, old := range s.moved {
			if old == m {
				continue indices
			} else if old.from == m.from || (old.from-m.from)*(old.rise-m.rise) < 0 {
				return false
			}
		}
		s.moved = append(s.moved, m)
	}
	return true
}
