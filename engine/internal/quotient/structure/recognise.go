package structure

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/quotient/monoid"
	"github.com/lpgb/lpgb/engine/internal/quotient/monoid/coxeter"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/nat"
	"github.com/lpgb/lpgb/internal/par"
)

// mostRank keeps a Coxeter matrix small.
const mostRank = 2000

// recogniseHecke returns the generic algebra that the relations present, or nil. It reads one off some of them, whose ideal is
// then inside theirs, and reduces the others in it. It inverts in k.
func recogniseHecke(pool *par.Pool, r *coef.Ring, k coef.Field, relations []coef.Poly) *hecke {
	h := &hecke{ring: r}
	if r.Letters() > mostRank || !h.findGenerators(k, relations) {
		return nil
	}
	h.matrix = make(coxeter.Matrix, len(h.letters))
	for s := range h.matrix {
		h.matrix[s] = make([]int, len(h.letters))
		h.matrix[s][s] = 1
	}
	others := slices.DeleteFunc(slices.Clone(relations), func(f coef.Poly) bool { return h.takeBraid(k, f) })
	for s, labels := range h.matrix {
		for t, m := range labels[:s] {
			if a, b := h.squares[s], h.squares[t]; m == 1 || m%2 == 1 && (!k.IsZero(k.Sub(a.slope, b.slope)) || !k.IsZero(k.Sub(a.constant, b.constant))) {
				return nil
			}
		}
	}
	if h.roots = h.matrix.Roots(pool); h.roots == nil {
		return nil
	}
	limited, release := pool.Within(1, 8*leastAttempt)
	defer release()
	for _, f := range others {
		if remainders, _ := h.NormalForms(limited, []coef.Poly{f}); !remainders[0].IsZero() || limited.Stopped() {
			return nil
		}
	}
	return h
}

// affineIn returns -f/lead as a function of one letter, if it is one. The letter is -1 for a constant.
func affineIn(k coef.Field, f coef.Poly) (letter int, a affine, ok bool) {
	letter = -1
	for t := range f.Tail().Terms() {
		switch {
		case t.Monomial.Len() == 0:
			a.constant = t.Coef
		case t.Monomial.Len() > 1 || letter >= 0:
			return 0, a, false
		default:
			letter, a.slope = int(t.Monomial.At(0)), t.Coef
		}
	}
	factor := k.Neg(k.Inv(f.Lead().Coef))
	return letter, affine{k.Mul(factor, a.slope), k.Mul(factor, a.constant)}, true
}

// findGenerators reports whether each letter has a quadratic relation, or is a function of a smaller one that has, such as its inverse.
func (h *hecke) findGenerators(k coef.Field, relations []coef.Poly) bool {
	n, one := h.ring.Letters(), k.Int(1)
	squares, stands, inverse := make([]*affine, n), make([]int, n), map[int]int{}
	h.images, h.generators = slices.Repeat([]affine{{slope: one}}, n), make([]int32, n)
	for _, f := range relations {
		w := f.Lead().Monomial
		if w.Len() == 0 || w.Len() > 2 || f.Len() > 3 {
			continue
		}
		x, last := int(w.At(0)), int(w.At(w.Len()-1))
		if x != last && f.Len() == 2 && f.Tail().Lead().Monomial.Len() == 0 && monoid.Presents(h.ring, []coef.Poly{f}) {
			k.Inv(f.Lead().Coef) // so that it is noted
			inverse[min(x, last)] = max(x, last)
		} else if x != last {
			continue
		} else if y, a, ok := affineIn(k, f); ok && w.Len() == 1 && y >= 0 {
			stands[x], h.images[x] = y, a
		} else if ok && w.Len() == 2 && (y < 0 || y == x) {
			squares[x] = &a
		}
	}
	for x := range n {
		y, paired := inverse[x]
		if paired && squares[y] == nil && squares[x] != nil && isInvolution(k, *squares[x]) {
			squares[y] = squares[x]
		}
		if paired && stands[x] == 0 && squares[y] != nil && !k.IsZero(squares[y].constant) {
			factor := k.Inv(squares[y].constant)
			stands[x], h.images[x] = y, affine{factor, k.Neg(k.Mul(factor, squares[y].slope))}
		}
		// No letter stands for letter 0, which is the largest.
		if stands[x] == 0 && squares[x] == nil || stands[x] != 0 && squares[stands[x]] == nil {
			return false
		} else if stands[x] == 0 {
			h.generators[x], h.letters, h.squares = int32(len(h.letters)), append(h.letters, free.Letter(x)), append(h.squares, *squares[x])
		}
	}
	for x, y := range stands {
		if y != 0 && stands[y] != 0 {
			return false
		} else if y != 0 {
			h.generators[x] = h.generators[y]
		}
	}
	return true
}

func isInvolution(k coef.Field, square affine) bool {
	return k.IsZero(square.slope) && k.IsOne(square.constant)
}

// takeBraid reports whether a relation is a braid relation or, between involutions, a conjugate of (s·t)^m = 1. It then puts the label in the matrix.
func (h *hecke) takeBraid(k coef.Field, f coef.Poly) bool {
	if !monoid.Presents(h.ring, []coef.Poly{f}) {
		return false
	}
	u, v := f.Lead().Monomial, poly.Raw(f)[1].Monomial
	var w []int32
	involutions := true
	for _, x := range u.Concat(monoid.Mirror(v)).AppendLetters(nil) {
		if !k.IsOne(h.images[x].slope) || !k.IsZero(h.images[x].constant) {
			return false
		}
		w, involutions = append(w, h.generators[x]), involutions && isInvolution(k, h.squares[h.generators[x]])
	}
	if involutions {
		w = cancelled(w)
	} else if u.Len() != v.Len() {
		return false
	}
	if len(w) == 0 {
		return true
	}
	if len(w)%2 == 1 || w[0] == w[1] || !slices.Equal(w[2:], w[:len(w)-2]) || !involutions && h.matrix[w[0]][w[1]] != 0 {
		return false
	}
	k.Inv(f.Lead().Coef) // so that it is noted
	m := int(nat.GCD64(uint64(h.matrix[w[0]][w[1]]), uint64(len(w)/2)))
	h.matrix[w[0]][w[1]], h.matrix[w[1]][w[0]] = m, m
	return true
}

// cancelled reduces a cyclic word in involutions.
func cancelled(w []int32) []int32 {
	out := w[:0]
	for _, s := range w {
		if n := len(out); n > 0 && out[n-1] == s {
			out = out[:n-1]
		} else {
			out = append(out, s)
		}
	}
	for len(out) > 1 && out[0] == out[len(out)-1] {
		out = out[1 : len(out)-1]
	}
	return out
}
