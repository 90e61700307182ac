// Package field provides the coefficients: the rationals [Q], the prime fields
// [Prime], an algebraic [Extension] of either, and the rational functions [Functions] over any of these.
//
// A field is a context that is passed beside bare elements. Elements are
// immutable, and the zero value of every element type is 0.
package field

import "math/big"

// A Field does arithmetic on elements of type E.
type Field[E any] interface {
	// Int returns the image of n.
	Int(n int64) E
	// BigInt returns the image of n, which it does not keep.
	BigInt(n *big.Int) E
	Add(a, b E) E
	Sub(a, b E) E
	Neg(a E) E
	Mul(a, b E) E
	// Inv returns 1/a. Like integer division, it panics if a is zero.
	Inv(a E) E
	IsZero(a E) bool
	IsOne(a E) bool
	// Size is a rough cost of computing with a. It is 1 for a machine word.
	Size(a E) int
	// Append appends a in a form that can stand as the left factor of a
	// product. A leading minus sign negates all of it.
	Append(dst []byte, a E) []byte
	// Characteristic returns 0 or a prime.
	Characteristic() uint64
}

// A Parametric field is a field of rational functions in named parameters.
type Parametric[E any] interface {
	Field[E]
	// Params returns the names of the parameters.
	Params() []string
	// Param returns parameter i as an element.
	Param(i int) E
	// Shift substitutes t + by for the parameter t of index i.
	Shift(a E, i int, by int64) E
	// Derive differentiates with respect to parameter i.
	Derive(a E, i int) E
	// Fraction returns the numerator and the monic denominator of a.
	Fraction(a E) (num, den E)
	// Factors returns monic, pairwise coprime polynomials that vanish exactly
	// where the numerator of one of the elements does. They need not be irreducible.
	Factors(elements []E) []E
}

// Format returns a as text.
func Format[E any](k Field[E], a E) string { return string(k.Append(nil, a)) }
