package field

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/lpgb/lpgb/internal/cyclotomic"
	"github.com/lpgb/lpgb/internal/univariate"
)

// An Algebraic is an element of an [Extension]: a polynomial in its parameter, of lower degree than the minimal one.
type Algebraic[E any] struct{ coefs []E }

// An Extension is a number field, or a finite field of p^k elements. Make one with [NewExtension].
type Extension[E any] interface {
	Field[Algebraic[E]]
	// Constants returns Q or the prime field.
	Constants() Field[E]
	// Param returns the root of the minimal polynomial, for the index 0.
	Param(i int) Algebraic[E]
	// Minimal returns the coefficients of the monic minimal polynomial, from degree 0.
	Minimal() []E
	// Element returns the polynomial in the parameter with these coefficients, from degree 0.
	Element(coefs ...E) Algebraic[E]
	// Coefficients undoes Element. The last is not zero.
	Coefficients(a Algebraic[E]) []E
}

type extension[E any] struct {
	r       univariate.Ring[E]
	minimal []E           // monic
	order   int           // of the root if it is one of unity over Q, and else 0
	printer *functions[E] // in the one parameter
}

// maxExtension bounds the degree of a cyclotomic field. That of any other extension is at most an eighth of it.
const maxExtension = 1024

// NewExtension returns k with a root of a polynomial, whose coefficients begin with degree 0. The constants k are Q or a prime field.
// The error for a reducible polynomial names a factor. If the context ends first, the error is its cause.
func NewExtension[E any](ctx context.Context, k Field[E], param string, minimal []E) (Extension[E], error) {
	printer, err := NewFunctions(k, param)
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(minimal, func(c E) bool { return !contains(k, c) }) {
		return nil, &ArgumentError{"a coefficient of the minimal polynomial is not in the field"}
	}
	e := &extension[E]{r: univariate.Ring[E]{K: k, Stopped: func() bool { return false }}, printer: printer.(*functions[E])}
	minimal = e.r.Trim(minimal)
	if len(minimal) < 2 || len(minimal) > maxExtension+1 {
		return nil, &ArgumentError{fmt.Sprintf("the degree of the minimal polynomial must lie between 1 and the limit of %d", maxExtension)}
	}
	e.minimal = e.r.Monic(minimal)
	if _, overQ := any(k).(Q); overQ {
		e.order = e.r.Order(e.minimal)
	}
	factor, err := e.properFactor(func() bool { return ctx.Err() != nil })
	switch {
	case ctx.Err() != nil || err != nil:
		return nil, cmp.Or(context.Cause(ctx), err)
	case factor != nil && factor.degree(0) == len(e.minimal)-1:
		return nil, &ArgumentError{"the minimal polynomial is reducible, so it gives no field: it has several factors of one degree"}
	case factor != nil:
		return nil, &ArgumentError{"the minimal polynomial is reducible, so it gives no field: it has the factor " + e.spell(factor)}
	}
	return e, nil
}

// Cyclotomic returns the coefficients of the cyclotomic polynomial of order n, for NewExtension.
func Cyclotomic[E any](k Field[E], n int) ([]E, error) {
	if err := checkConstants(k); err != nil {
		return nil, err
	}
	if n < 1 || n > 6*maxExtension || cyclotomic.Totient(n) > maxExtension {
		return nil, &ArgumentError{fmt.Sprintf("the order must be positive, and the degree within the limit of %d", maxExtension)}
	}
	return univariate.Ring[E]{K: k}.Cyclotomic(n), nil
}

func (k *extension[E]) Constants() Field[E] { return k.printer.r.k }

func (k *extension[E]) Minimal() []E { return slices.Clone(k.minimal) }

func (k *extension[E]) Minpoly() string { return k.spell(k.sparse(k.minimal)) }

func (k *extension[E]) Element(coefs ...E) Algebraic[E] {
	return Algebraic[E]{k.r.Mod(k.r.Trim(slices.Clone(coefs)), k.minimal)}
}

func (*extension[E]) Coefficients(a Algebraic[E]) []E { return slices.Clone(a.coefs) }

func (k *extension[E]) degree(a Algebraic[E]) int { //nolint:unused // a span has it
	if len(a.coefs) > 1 {
		return len(k.minimal) - 1
	}
	return 1
}

func (*extension[E]) coordinate(a Algebraic[E], i int) (c E) { //nolint:unused // a span has it
	if i < len(a.coefs) {
		return a.coefs[i]
	}
	return c
}

// Root returns the name of the parameter, and its value.
func (k *extension[E]) Root() (string, Algebraic[E]) { return k.printer.names[0], k.Param(0) }

// Split returns a random prime modulo which the minimal polynomial of a number field splits, and the roots. It returns none if it finds no such prime.
func (k *extension[E]) Split(random *rand.Rand, stopped func() bool) (Prime, []uint64) {
	return split(any(k.minimal).([]Rat), k.order, random, stopped)
}

func (k *extension[E]) Characteristic() uint64 { return k.printer.Characteristic() }

func (k *extension[E]) Params() []string { return k.printer.Params() }

func (k *extension[E]) Param(int) Algebraic[E] { return k.Element(k.r.K.Int(0), k.r.K.Int(1)) }

func (k *extension[E]) Int(n int64) Algebraic[E] { return k.Element(k.r.K.Int(n)) }

func (k *extension[E]) BigInt(n *big.Int) Algebraic[E] { return k.Element(k.Constants().BigInt(n)) }

func (k *extension[E]) Add(a, b Algebraic[E]) Algebraic[E] {
	return Algebraic[E]{k.r.Add(a.coefs, b.coefs)}
}

func (k *extension[E]) Sub(a, b Algebraic[E]) Algebraic[E] {
	return Algebraic[E]{k.r.Sub(a.coefs, b.coefs)}
}

func (k *extension[E]) Neg(a Algebraic[E]) Algebraic[E] { return k.Sub(Algebraic[E]{}, a) }

func (k *extension[E]) Mul(a, b Algebraic[E]) Algebraic[E] {
	switch {
	case k.IsOne(a):
		return b
	case k.IsOne(b):
		return a
	case min(len(a.coefs), len(b.coefs)) < 2:
		return Algebraic[E]{k.r.Mul(a.coefs, b.coefs)}
	}
	return Algebraic[E]{k.r.Mod(k.r.Mul(a.coefs, b.coefs), k.minimal)}
}

func (k *extension[E]) Inv(a Algebraic[E]) Algebraic[E] {
	if k.IsZero(a) {
		panic("field: inverse of zero")
	} else if len(a.coefs) == 1 {
		return Algebraic[E]{[]E{k.r.K.Inv(a.coefs[0])}}
	}
	if inverse := k.r.Inverse(a.coefs, k.minimal); len(inverse) > 0 {
		return Algebraic[E]{inverse}
	}
	return a // only after a stop
}

func (*extension[E]) IsZero(a Algebraic[E]) bool { return len(a.coefs) == 0 }

func (k *extension[E]) IsOne(a Algebraic[E]) bool {
	return len(a.coefs) == 1 && k.Constants().IsOne(a.coefs[0])
}

// Size adds up the sizes of the coefficients.
func (k *extension[E]) Size(a Algebraic[E]) (size int) {
	for _, c := range a.coefs {
		size += k.Constants().Size(c)
	}
	return max(size, 1)
}

// Append appends a, with brackets round a sum.
func (k *extension[E]) Append(dst []byte, a Algebraic[E]) []byte {
	return k.printer.Append(dst, Function[E]{num: k.sparse(a.coefs)})
}

func (k *extension[E]) sparse(coefs []E) (f mpoly[E]) {
	for e, c := range slices.Backward(coefs) {
		if !k.r.K.IsZero(c) {
			f = append(f, mterm[E]{makeExponents(1, func(int) int { return e }), c})
		}
	}
	return f
}

// spell prints a monic polynomial.
func (k *extension[E]) spell(f mpoly[E]) string {
	return string(k.printer.appendPoly(nil, f, false))
}

// Contains reports whether a has a degree below that of k, and coefficients in its constants.
func (k *extension[E]) Contains(a Algebraic[E]) bool {
	return k != nil && len(a.coefs) < len(k.minimal) && !slices.ContainsFunc(a.coefs, func(c E) bool { return !contains(k.Constants(), c) })
}

// Until returns the same field, whose long operations end, with a useless result, once stopped is true.
func (k *extension[E]) Until(stopped func() bool) Field[Algebraic[E]] {
	same := *k
	same.r.Stopped = stopped
	return &same
}
