package poly

import (
	"github.com/lpgb/lpgb/field"
)

// One returns 1.
func (r *Ring[M, E]) One() Poly[M, E] { return r.constant(r.one) }

// Neg returns -f.
func (r *Ring[M, E]) Neg(f Poly[M, E]) Poly[M, E] { return r.Scale(r.k.Int(-1), f) }

// Pow returns f^n, within the limits of Parse. A negative n needs a scalar, or a monomial with an inverse.
func (r *Ring[M, E]) Pow(f Poly[M, E], n int) (Poly[M, E], error) {
	if err := r.Validate(f); err != nil {
		return Poly[M, E]{}, err
	}
	s := &stack[M, E]{ring: r, terms: append([]Term[M, E](nil), f.terms...)}
	if err := r.vocabulary.Raise(s, n); err != nil {
		return Poly[M, E]{}, &field.ArgumentError{Cause: err.Error()}
	}
	return Poly[M, E]{s.result(), r}, nil
}

// Commutator returns f·g - g·f.
func (r *Ring[M, E]) Commutator(f, g Poly[M, E]) (Poly[M, E], error) {
	fg, err := r.Mul(f, g)
	if err != nil {
		return fg, err
	}
	gf, err := r.Mul(g, f)
	return r.Sub(fg, gf), err
}
