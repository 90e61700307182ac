package engine

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/loop/run"
	"github.com/lpgb/lpgb/engine/internal/monoid/automatic"
	"github.com/lpgb/lpgb/engine/internal/structure"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/par"
)

// Verify reduces the overlaps of the basis up to its degree, or all of them if it is
// complete, in exact arithmetic and by plain division. It returns how many there
// were, and a *Fault if one has a remainder.
//
// Each of the relations must then reduce to zero too, or be pending; if not, the error is a
// *RelationError. That shows that they lie in the ideal of the result, and not the converse.
//
// Of an automatic structure it checks the axioms instead of the overlaps.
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
	pending := map[string]bool{}
	for _, f := range r.state.Waiting {
		pending[r.theory.ring.Format(r.theory.ring.Monic(f))] = true
	}
	for i, f := range relations {
		relations[i] = r.theory.sum(slices.DeleteFunc(r.theory.split(f), func(f poly.Poly[M, coef.Value]) bool { return pending[r.theory.ring.Format(r.theory.ring.Monic(f))] }))
	}
	overlaps, remainders, err := r.theory.verify(pool, s, relations)
	if pool.Stopped() {
		return 0, context.Cause(ctx)
	}
	return overlaps, cmp.Or(exported(err), allZero(remainders))
}

func allZero[M any](remainders []poly.Poly[M, coef.Value]) error {
	if i := slices.IndexFunc(remainders, func(f poly.Poly[M, coef.Value]) bool { return !f.IsZero() }); i >= 0 {
		return &RelationError{i, "this relation does not reduce to zero"}
	}
	return nil
}

// verifyStructure names a pending relation that fails by its index, and a row of the tables by its index after those.
func (r *outcome[M]) verifyStructure(ctx context.Context, relations []poly.Poly[M, coef.Value]) (pairs int, err error) {
	pool, release := r.machine.pool(ctx)
	defer release()
	own := any(r.state.Waiting).([]coef.Poly)
	if b := structure.PBW(r.state.Structure); b != nil {
		pairs, err = b.Check(pool)
	} else {
		err = structure.CheckAxioms(pool, r.theory.free, r.state.Structure, slices.Concat(own, r.theory.free.InverseRelations()))
	}
	if pool.Stopped() {
		return 0, context.Cause(ctx)
	}
	if i, ok := errors.AsType[automatic.RelationError](err); ok && int(i) < len(own) {
		return 0, &Fault{[]int{int(i)}, err.Error()}
	} else if ok {
		return 0, &Fault{[]int{len(own)}, "the multipliers of two inverse letters are not inverse"}
	} else if row, ok := errors.AsType[*automatic.TableError](err); ok {
		return 0, &Fault{[]int{len(own) + row.Row}, row.Cause}
	} else if err != nil {
		return 0, exported(err)
	}
	remainders, err := r.reduceAll(ctx, relations)
	return pairs, cmp.Or(err, allZero(remainders))
}
