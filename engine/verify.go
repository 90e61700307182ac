package engine

import (
	"context"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/loop/run"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/par"
)

// Verify reduces the overlaps of the basis up to its degree, or all of them if it is
// complete, in exact arithmetic and by plain division. It returns how many there
// were, and a *Fault if one has a remainder.
//
// Each of the relations must then reduce to zero too, or be pending; if not, the error is a
// *RelationError. That shows that they lie in the ideal of the result, and not the converse.
func (r *Result[M, E]) Verify(ctx context.Context, relations ...poly.Poly[M, E]) (overlaps int, err error) {
	values, err := accept(r.theory, r.Ring(), relations, false)
	if err != nil {
		return 0, err
	}
	return r.verify(ctx, values)
}

func (r *outcome[M]) verify(ctx context.Context, relations []poly.Poly[M, coef.Value]) (int, error) {
	pool, release := par.New(ctx, 1)
	defer release()
	bound := r.state.Degree
	if r.status == Complete {
		bound = run.Unbounded
	}
	pending := map[string]bool{}
	for _, f := range r.state.Waiting {
		pending[r.theory.ring.Format(r.theory.ring.Monic(f))] = true
	}
	for i, f := range relations {
		relations[i] = r.theory.sum(slices.DeleteFunc(r.theory.split(f), func(f poly.Poly[M, coef.Value]) bool { return pending[r.theory.ring.Format(r.theory.ring.Monic(f))] }))
	}
	overlaps, remainders, err := r.theory.verify(pool, r.state.Basis, bound, relations)
	if pool.Stopped() {
		return 0, context.Cause(ctx)
	}
	if i := slices.IndexFunc(remainders, func(f poly.Poly[M, coef.Value]) bool { return !f.IsZero() }); i >= 0 && err == nil {
		err = &RelationError{i, "this relation does not reduce to zero"}
	}
	return overlaps, exported(err)
}
