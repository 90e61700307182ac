// Package poly is what all rings of this module share: sparse polynomials over any kind of monomial,
// with their arithmetic, parser and printer. The rings of the packages free, letterplace, skew and
// skew/ore have the methods of [Ring], and their polynomials are each a [Poly].
//
// A polynomial remembers its ring. One from another ring, or with a term that its ring does not have,
// passes unchanged through Add and its like. Mul, Validate and every algorithm then refuse it, with a typed error.
package poly

import (
	"fmt"
	"iter"
	"slices"

	"github.com/lpgb/lpgb/field"
)

// A Term is a coefficient times a monomial.
type Term[M, E any] struct {
	Monomial M
	Coef     E
}

// A Poly is an immutable sum of non-zero terms, in descending order. The zero
// value is 0. It belongs to the ring that made it.
type Poly[M, E any] struct {
	terms []Term[M, E]
	ring  *Ring[M, E] // nil if it is not known
}

// String returns f as its ring prints it.
func (f Poly[M, E]) String() string {
	if f.ring == nil && f.IsZero() {
		return "0"
	}
	if f.ring == nil {
		return fmt.Sprint(f.terms)
	}
	return f.ring.Format(f)
}

// Wrap takes over terms that are already non-zero and descending. Like [Raw], it is for
// inner loops. [Ring.Poly] is the safe way.
func Wrap[M, E any](terms []Term[M, E]) Poly[M, E] { return Poly[M, E]{terms: terms} }

// Raw returns the terms of f, which the caller must not change.
func Raw[M, E any](f Poly[M, E]) []Term[M, E] { return f.terms }

// Expand returns f. It makes a Poly an engine.Expression.
func (f Poly[M, E]) Expand(func(Poly[M, E]) (Poly[M, E], error)) (Poly[M, E], error) { return f, nil }

// Len returns the number of terms.
func (f Poly[M, E]) Len() int { return len(f.terms) }

// IsZero reports whether f is 0.
func (f Poly[M, E]) IsZero() bool { return len(f.terms) == 0 }

// Lead returns the leading term, or the zero Term if f is 0.
func (f Poly[M, E]) Lead() Term[M, E] {
	if f.IsZero() {
		return Term[M, E]{}
	}
	return f.terms[0]
}

// Terms yields the terms in descending order.
func (f Poly[M, E]) Terms() iter.Seq[Term[M, E]] { return slices.Values(f.terms) }

// Tail returns f less its leading term.
func (f Poly[M, E]) Tail() Poly[M, E] {
	f.terms = f.terms[min(1, len(f.terms)):]
	return f
}

// Move applies to each monomial a function that preserves their order.
func (f Poly[M, E]) Move(to func(M) M) Poly[M, E] {
	terms := make([]Term[M, E], len(f.terms))
	for i, t := range f.terms {
		terms[i] = Term[M, E]{to(t.Monomial), t.Coef}
	}
	return Poly[M, E]{terms, f.ring}
}

// Convert returns f in a ring with the same variables and order over another field, by a map of the coefficients such as
// reduction modulo a prime or evaluation of a parameter. Terms that go to 0 are dropped. The first error of the map ends it.
func Convert[M, E, F any](f Poly[M, E], into *Ring[M, F], image func(E) (F, error)) (Poly[M, F], error) {
	if into == nil || f.ring != nil && (f.ring.fault != "" || f.ring.rules.Signature != into.rules.Signature) {
		return Poly[M, F]{}, &field.ArgumentError{Cause: "the ring is nil, or does not have the variables and the order of the polynomial"}
	}
	terms := make([]Term[M, F], len(f.terms))
	for i, t := range f.terms {
		c, err := image(t.Coef)
		if err != nil {
			return Poly[M, F]{}, err
		}
		terms[i] = Term[M, F]{t.Monomial, c}
	}
	g := into.Poly(terms...)
	return g, into.Validate(g)
}
