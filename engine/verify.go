package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/loop/run"
	"github.com/lpgb/lpgb/engine/internal/reference"
	"github.com/lpgb/lpgb/engine/internal/structure"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// ErrUndecided is wrapped by an error of [Result.Verify] that shows no fault, since a right basis that is truncated may give it too.
var ErrUndecided = errors.New("the check is undecided")

// Verify reduces the overlaps of the basis up to its degree, or all of them if it is
// complete, in exact arithmetic and by plain division. It returns how many there
// were, and a *Fault if one has a remainder.
//
// Each of the relations must then reduce to zero too, or be pending; if not, the error is a *RelationError. A graded ideal lets it keep
// terms above the degree. That shows that the relations lie in the ideal of the result, and not the converse.
//
// Of an automatic structure it checks the axioms. Of that and of a Coxeter group it reduces the overlaps of the first elements.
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
	if r.state.Structure != nil {
		return r.verifyStructure(ctx, relations)
	}
	s := r.state
	if r.status == Complete {
		s.Degree = run.Unbounded
	}
	overlaps, remainders, err := r.theory.verify(pool, s, r.notPending(relations))
	if pool.Stopped() {
		return 0, context.Cause(ctx)
	}
	if _, unresolved := errors.AsType[reference.Unresolved](err); unresolved && r.passesBound() {
		return 0, fmt.Errorf("%w: %w", ErrUndecided, exported(err))
	} else if err != nil {
		return 0, exported(err)
	}
	if r.status != Complete && r.graded {
		for i, f := range remainders {
			if low, _ := poly.Span(f, r.theory.degree); low > s.Degree {
				remainders[i] = poly.Poly[M, coef.Value]{}
			}
		}
	}
	if err = allZero(remainders); err != nil && r.status != Complete && !r.graded {
		err = fmt.Errorf("%w: %w", ErrUndecided, err)
	}
	return overlaps, err
}

// notPending returns the relations without those of their parts that are pending.
func (r *outcome[M]) notPending(relations []poly.Poly[M, coef.Value]) []poly.Poly[M, coef.Value] {
	t, pending := r.theory, map[string]bool{}
	for _, f := range r.state.Waiting {
		pending[t.ring.Format(t.ring.Monic(f))] = true
	}
	isPending := func(f poly.Poly[M, coef.Value]) bool {
		return len(pending) > 0 && pending[t.ring.Format(t.ring.Monic(f))]
	}
	return list.Map(relations, func(f poly.Poly[M, coef.Value]) poly.Poly[M, coef.Value] {
		return t.sum(slices.DeleteFunc(t.split(f), isPending))
	})
}

// passesBound reports whether a reduction may go above the degree of a truncated basis. No overlap is resolved there, so one way of
// reducing may end in zero and another not.
func (r *outcome[M]) passesBound() bool {
	rises := func(f poly.Poly[M, coef.Value]) bool {
		_, high := poly.Span(f, r.theory.degree)
		return high > r.theory.degree(f.Lead().Monomial)
	}
	return r.status != Complete && !r.theory.local && (r.theory.rises || slices.ContainsFunc(r.state.Basis, rises))
}

func allZero[M any](remainders []poly.Poly[M, coef.Value]) error {
	if i := slices.IndexFunc(remainders, func(f poly.Poly[M, coef.Value]) bool { return !f.IsZero() }); i >= 0 {
		return &RelationError{i, "this relation does not reduce to zero"}
	}
	return nil
}

// verifyStructure serves only the free algebra, since no other ring has structures.
func (r *outcome[M]) verifyStructure(ctx context.Context, relations []poly.Poly[M, coef.Value]) (int, error) {
	pool, release := r.machine.pool(ctx)
	defer release()
	own, others := any(r.state.Waiting).([]coef.Poly), any(r.notPending(relations)).([]coef.Poly)
	count, remainders, err := structure.Verify(pool, r.theory.free, r.state.Structure, own, others)
	if pool.Stopped() {
		return 0, context.Cause(ctx)
	}
	return count, cmp.Or(exported(err), allZero(remainders))
}
