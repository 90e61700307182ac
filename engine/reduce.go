package engine

import (
	"cmp"
	"context"
	"math/bits"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete"
	"github.com/lpgb/lpgb/engine/internal/solve"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
)

// This file has the arithmetic modulo a basis as it is. The questions Member and NormalForms compute as much of the basis as they need.

// Reduce returns the remainder of f. That is the normal form if the result is complete. [NormalForms] says when it is for any other.
func (r *Result[M, E]) Reduce(ctx context.Context, f poly.Poly[M, E]) (poly.Poly[M, E], error) {
	values, err := accept(r.core().Theory, r.Ring(), []poly.Poly[M, E]{f}, false)
	if err == nil {
		values, err = r.core().Reduce(ctx, values...)
	}
	if err != nil {
		return f, err
	}
	return coef.Out(r.Ring(), values...)[0], nil
}

// Pow returns the remainder of f^n, for n ≥ 0. It squares, and for a two-sided ideal it reduces each product.
func (r *Result[M, E]) Pow(ctx context.Context, f poly.Poly[M, E], n int) (poly.Poly[M, E], error) {
	ring := r.Ring()
	power, err := ring.One(), ring.Validate(f)
	if n < 0 {
		err = invalid("the exponent is negative")
	}
	for bit := bits.Len(uint(n)) - 1; bit >= 0 && err == nil; bit-- {
		power, err = ring.Mul(power, power)
		if n>>bit&1 == 1 && err == nil {
			power, err = ring.Mul(power, f)
		}
		if r.core().Side == free.TwoSided && err == nil {
			power, err = r.Reduce(ctx, power)
		}
		err = cmp.Or(err, context.Cause(ctx))
	}
	if err != nil {
		return poly.Poly[M, E]{}, err
	}
	return r.Reduce(ctx, power)
}

// Member says whether the basis shows f to lie in the ideal. Yes is safe from any basis. No needs a
// complete one, or a graded ideal and a remainder with a term within the degree. In a completed algebra it is the other way round.
func (r *Result[M, E]) Member(ctx context.Context, f poly.Poly[M, E]) (Answer, error) {
	remainder, err := r.Reduce(ctx, f)
	if err != nil {
		return Unknown, err
	}
	return membership(r.core(), coef.In(remainder)[0]), nil
}

// membership returns what a remainder shows.
func membership[M any](r *solve.Result[M], remainder complete.Poly[M]) Answer {
	switch {
	case r.Contains(remainder):
		return Yes
	case len(r.Witnesses(remainder)) > 0:
		return No
	}
	return Unknown
}
