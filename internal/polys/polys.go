// Package polys has the functions on polynomials of any ring that the algorithms share.
package polys

import (
	"slices"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
)

// Map applies to each monomial a function that preserves their order. The result belongs to no ring until one owns it.
func Map[M, N, E any](f poly.Poly[M, E], to func(M) N) poly.Poly[N, E] {
	terms := make([]poly.Term[N, E], len(poly.Raw(f)))
	for i, t := range poly.Raw(f) {
		terms[i] = poly.Term[N, E]{Monomial: to(t.Monomial), Coef: t.Coef}
	}
	return poly.Wrap(terms)
}

// Span returns the least and the greatest degree of a term, or zeros for 0.
func Span[M, E any](f poly.Poly[M, E], degree func(M) int) (low, high int) {
	for i, t := range poly.Raw(f) {
		d := degree(t.Monomial)
		if i == 0 {
			low, high = d, d
		}
		low, high = min(low, d), max(high, d)
	}
	return low, high
}

// Homogeneous reports whether the terms of each polynomial have one degree.
func Homogeneous[M, E any](degree func(M) int, fs ...poly.Poly[M, E]) bool {
	return !slices.ContainsFunc(fs, func(f poly.Poly[M, E]) bool {
		low, high := Span(f, degree)
		return low != high
	})
}

// Arithmetic is the part of a ring that generic code needs.
type Arithmetic[M, E any] interface {
	Field() field.Field[E]
	Compare(a, b M) int
	Poly(terms ...poly.Term[M, E]) poly.Poly[M, E]
	Add(f, g poly.Poly[M, E]) poly.Poly[M, E]
	Scale(c E, f poly.Poly[M, E]) poly.Poly[M, E]
	Monic(f poly.Poly[M, E]) poly.Poly[M, E]
	Parse(text string) (poly.Poly[M, E], error)
	Append(dst []byte, f poly.Poly[M, E]) []byte
	Format(f poly.Poly[M, E]) string
}
