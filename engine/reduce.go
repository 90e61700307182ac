package engine

import (
	"cmp"
	"context"
	"math/bits"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// ReduceAll is Reduce for many polynomials, which share the work. It keeps to the Threads of the run.
func (r *Result[M, E]) ReduceAll(ctx context.Context, fs []poly.Poly[M, E]) ([]poly.Poly[M, E], error) {
	values, err := accept(r.theory, r.Ring(), fs, false)
	if err == nil {
		values, err = r.reduceAll(ctx, values)
	}
	if err != nil {
		return nil, err
	}
	return coef.Out(r.Ring(), values...), nil
}

func (r *outcome[M]) reduceAll(ctx context.Context, fs []poly.Poly[M, coef.Value]) ([]poly.Poly[M, coef.Value], error) {
	pool, release := r.machine.pool(ctx)
	defer release()
	reduce := r.reducer.Load()
	if reduce == nil {
		fresh := r.newReducer(pool)
		if pool.Stopped() {
			return nil, pool.Err()
		}
		reduce = &fresh
		r.reducer.Store(reduce)
	}
	if t := r.theory; t.parts != nil {
		fs = list.Map(fs, func(f poly.Poly[M, coef.Value]) poly.Poly[M, coef.Value] { return t.sum(t.split(f)) })
	}
	out, err := (*reduce)(pool, fs)
	if pool.Stopped() {
		return nil, pool.Err()
	}
	return out, err
}

func (r *outcome[M]) newReducer(pool *par.Pool) reducer[M] {
	if s := r.state.Structure; s != nil {
		return any(reducer[free.Word](s.NormalForms)).(reducer[M]) // only the free algebra has structures
	}
	return r.theory.reducer(pool, r.state)
}

// Mul returns the remainder of f·g, which for a two-sided ideal is their product in the quotient.
func (r *Result[M, E]) Mul(ctx context.Context, f, g poly.Poly[M, E]) (poly.Poly[M, E], error) {
	product, err := r.Ring().Mul(f, g)
	if err != nil {
		return product, err
	}
	return r.Reduce(ctx, product)
}

// Pow returns the remainder of f^n, for n ≥ 0. It squares, and for a two-sided ideal it reduces each product.
func (r *Result[M, E]) Pow(ctx context.Context, f poly.Poly[M, E], n int) (poly.Poly[M, E], error) {
	ring := r.Ring()
	power, err := ring.One(), ring.Validate(f)
	if n < 0 {
		err = &field.ArgumentError{Cause: "the exponent is negative"}
	}
	for bit := bits.Len(uint(n)) - 1; bit >= 0 && err == nil; bit-- {
		power, err = ring.Mul(power, power)
		if n>>bit&1 == 1 && err == nil {
			power, err = ring.Mul(power, f)
		}
		if r.TwoSided() && err == nil {
			power, err = r.Reduce(ctx, power)
		}
		err = cmp.Or(err, context.Cause(ctx))
	}
	if err != nil {
		return poly.Poly[M, E]{}, err
	}
	return r.Reduce(ctx, power)
}

// TwoSided reports whether a factor of a product may be replaced by its remainder.
func (r *Result[M, E]) TwoSided() bool { return r.theory.side == free.TwoSided }

// Reduce returns the remainder of f. It is the normal form if [Result.Decides] says so.
func (r *Result[M, E]) Reduce(ctx context.Context, f poly.Poly[M, E]) (poly.Poly[M, E], error) {
	out, err := r.ReduceAll(ctx, []poly.Poly[M, E]{f})
	if err != nil {
		return f, err
	}
	return out[0], nil
}

// Decides reports whether a remainder is certain to be the normal form for the whole ideal. In a completed algebra, those by a
// truncated basis hold only modulo the words above its degree.
func (r *Result[M, E]) Decides(remainder poly.Poly[M, E]) bool {
	_, high := poly.Span(remainder, r.theory.degree)
	if r.theory.local {
		return r.status == Complete
	}
	return r.status == Complete || remainder.IsZero() || r.graded && high <= r.state.Degree
}

// Member says whether f lies in the ideal. Yes is safe from any basis. No needs a
// complete one, or a graded ideal and a remainder with a term within the degree. In a completed algebra it is the other way round.
func (r *Result[M, E]) Member(ctx context.Context, f poly.Poly[M, E]) (Answer, error) {
	h, err := r.Reduce(ctx, f)
	if err != nil {
		return Unknown, err
	}
	low, _ := poly.Span(h, r.theory.degree)
	switch {
	case h.IsZero() && r.theory.local && r.status != Complete:
	case h.IsZero():
		return Yes, nil
	case r.status == Complete || r.graded && low <= r.state.Degree:
		return No, nil
	}
	return Unknown, nil
}

// Member says whether f lies in an ideal, and computes only as far as it must: to the degree
// of f for a graded ideal, and otherwise until f reduces to zero or the run ends. The
// function complete runs one of this package's algorithms with the options that it is given.
func Member[M, E any](ctx context.Context, f poly.Poly[M, E], opts Options, complete func(Options) (*Result[M, E], error)) (Answer, *Result[M, E], error) {
	if complete == nil {
		return Unknown, nil, &field.ArgumentError{Cause: "the algorithm is nil"}
	}
	answer, outer := Unknown, opts.OnDegree
	var failure error
	opts.OnDegree = func(s Summary) bool {
		answer, failure = s.(*Result[M, E]).Member(ctx, f)
		return answer == Unknown && failure == nil && (outer == nil || outer(s))
	}
	result, err := complete(opts)
	if err != nil {
		return Unknown, nil, err
	}
	if answer == Unknown && result.status != Stopped {
		answer, failure = result.Member(ctx, f)
	}
	if ctx.Err() != nil {
		failure = nil
	}
	return answer, result, failure
}
