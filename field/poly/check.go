package poly

import (
	"cmp"
	"fmt"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/expr"
)

// foreign reports whether f is known to belong elsewhere.
func (r *Ring[M, E]) foreign(f Poly[M, E]) bool {
	return f.ring != r && f.ring != nil && (f.ring.fault != "" || f.ring.signature != r.signature)
}

// invalid returns a polynomial that carries a fault to the first call that can report it.
func (r *Ring[M, E]) invalid(cause string) Poly[M, E] {
	marked := *r
	marked.fault = cause
	return Poly[M, E]{[]Term[M, E]{{Coef: r.k.Int(1)}}, &marked}
}

// outside says what is wrong with the first term that the ring does not have, or returns "".
func (r *Ring[M, E]) outside(terms []Term[M, E]) string {
	checker, partial := r.k.(interface{ Contains(a E) bool })
	for _, t := range terms {
		switch {
		case !r.rules.Contains(t.Monomial):
			return "a monomial is not in the ring"
		case partial && !checker.Contains(t.Coef):
			return fmt.Sprintf("the coefficient %s is not in the field", expr.Clip(fmt.Sprint(t.Coef)))
		}
	}
	return ""
}

// Validate returns a *[field.ArgumentError] unless f is a polynomial of r.
func (r *Ring[M, E]) Validate(f Poly[M, E]) error {
	var cause string
	if r.foreign(f) {
		cause = cmp.Or(f.ring.fault, "the polynomial belongs to another ring")
	} else {
		cause = r.outside(f.terms)
	}
	for i := 0; i < len(f.terms) && cause == ""; i++ {
		if r.k.IsZero(f.terms[i].Coef) || i > 0 && r.Compare(f.terms[i-1].Monomial, f.terms[i].Monomial) <= 0 {
			cause = "the terms are not non-zero and descending in the order of the ring"
		}
	}
	if cause != "" {
		return &field.ArgumentError{Cause: cause}
	}
	return nil
}

// Own marks a polynomial from [Wrap] as one of r, so that it prints, and other rings refuse it.
func (r *Ring[M, E]) Own(f Poly[M, E]) Poly[M, E] {
	if !r.foreign(f) {
		f.ring = r
	}
	return f
}

// Over returns r with its arithmetic done by k, which must be the same field, but may heed a context.
func (r *Ring[M, E]) Over(k field.Field[E]) *Ring[M, E] {
	same := *r
	same.k = k
	return &same
}
