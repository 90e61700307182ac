package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/complete"
	"github.com/lpgb/lpgb/engine/internal/complete/reference"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/solve"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/list"
)

// Verify reduces the overlaps of the basis up to its degree, or all of them if it is
// complete, in exact arithmetic and by plain division. It returns how many there
// were, and a *poly.Fault if one has a remainder.
//
// Each of the relations must then reduce to zero too, or be pending; if not, the error is a *poly.RelationError. A graded ideal lets it keep
// terms above the degree. That shows that the relations lie in the ideal of the result, and not the converse.
//
// Of an automatic structure it checks the axioms. Of that and of a Coxeter group it reduces the overlaps of the first elements.
// Of an enumeration it applies each relation of the algebra to each normal word, and returns how many products those were.
func (r *Result[M, E]) Verify(ctx context.Context, relations ...poly.Poly[M, E]) (overlaps int, err error) {
	values, err := accept(r.core().Theory, r.Ring(), relations, false)
	if err != nil {
		return 0, err
	}
	return verify(ctx, r.core(), values)
}

func verify[M any](ctx context.Context, r *solve.Result[M], relations []complete.Poly[M]) (int, error) {
	pool, release := r.Machine.Pool(ctx)
	defer release()
	s := r.State
	if r.Complete {
		s.Degree = run.Unbounded
	}
	overlaps, remainders, err := r.Verify(pool, s, notPending(r, relations))
	if r.ModuleOnly && err == nil {
		overlaps, err = solve.VerifyModule(pool, r)
	}
	if pool.Stopped() {
		return 0, cmp.Or(pool.Err(), context.Cause(ctx))
	}
	// A reduction may go above the degree of a truncated basis. No overlap is resolved there, so one way of reducing may end in zero and another not.
	passesBound := !r.Complete && !r.Local && (r.Rises || r.Lengthens())
	if _, unresolved := errors.AsType[reference.Unresolved](err); unresolved && passesBound || errors.Is(err, reference.ErrEndlessPairs) {
		return 0, fmt.Errorf("%w: %w", ErrUndecided, err)
	} else if err != nil {
		return 0, err
	}
	for i, f := range remainders {
		if f.IsZero() {
			continue
		}
		fault := &poly.RelationError{Index: i, Cause: "this relation does not reduce to zero"}
		// Beside a module, the basis of the algebra reaches one degree further.
		low, _ := r.Span(f)
		ofAlgebra := r.Free != nil && solve.HasModule(r.Free) && !r.InModule(f)
		if membership(r, f) == No || r.Graded && ofAlgebra && !r.Partial() && low == r.Degree+1 {
			return overlaps, fault
		} else if !r.Graded || low <= r.Degree {
			return overlaps, fmt.Errorf("%w: %w", ErrUndecided, fault)
		}
	}
	return overlaps, nil
}

// notPending returns the relations without those of their parts that are pending.
func notPending[M any](r *solve.Result[M], relations []complete.Poly[M]) []complete.Poly[M] {
	pending := map[string]bool{}
	for _, f := range r.Waiting {
		pending[r.Ring.Format(r.Ring.Monic(f))] = true
	}
	isPending := func(f complete.Poly[M]) bool { return len(pending) > 0 && pending[r.Ring.Format(r.Ring.Monic(f))] }
	return list.Map(relations, func(f complete.Poly[M]) complete.Poly[M] { return r.Sum(slices.DeleteFunc(r.Split(f), isPending)) })
}
