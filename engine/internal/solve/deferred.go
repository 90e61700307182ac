package solve

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/stats"
	"github.com/lpgb/lpgb/field/poly"
)

// A Deferred is a relation that is too large to write out in the free algebra. It is worked out modulo the basis of the other relations.
// That changes it only by an element of their ideal, so the remainder takes its place in the presentation.
type Deferred[M any] struct {
	// Index is that place, in which the Relations of the ideal have 0 until then. Text is how a file says it.
	Index int
	Text  string
	// No term has a higher Degree. Homogeneous says that all have that one.
	Degree      int
	Homogeneous bool
	// Expand applies reduce to each large product. It returns the relation, and then its adjoint if there is an involution.
	Expand func(ctx context.Context, reduce func(complete.Poly[M]) (complete.Poly[M], error)) ([]complete.Poly[M], error)
}

// maxReduced bounds the terms of all products that one deferred relation is worked out from.
const maxReduced = 1 << 21

// Deferring returns the ideal with these as its deferred relations.
func (i *Ideal[M]) Deferring(deferred []Deferred[M]) *Ideal[M] {
	other := *i
	other.Deferred, other.KnownUpTo = deferred, run.Unbounded
	for _, d := range deferred {
		other.KnownUpTo = min(other.KnownUpTo, d.Degree-1)
	}
	return &other
}

// DefersInhomogeneous reports whether a deferred relation may have terms of several degrees.
func (i *Ideal[M]) DefersInhomogeneous() bool {
	return slices.ContainsFunc(i.Deferred, func(d Deferred[M]) bool { return !d.Homogeneous })
}

// CatchUp works out the deferred relations up to the bound, and completes the basis as far as that takes. If the context ends first, some are left.
func CatchUp[M any](ctx context.Context, from *Result[M], settings Settings) (*Result[M], error) {
	if len(from.Deferred) == 0 {
		return from, nil
	}
	settings.outer = settings.Chance()
	r, _, err := catchUp(ctx, from, func(*Result[M]) Verdict { return Open }, settings)
	return r, err
}

// catchUp is CatchUp with a judge of the degrees on the way. Over says that the judge or a limit has ended the run.
func catchUp[M any](ctx context.Context, r *Result[M], judge func(*Result[M]) Verdict, settings Settings) (_ *Result[M], over bool, err error) {
	var steps []stats.Step
	q := Question[M]{Judge: func(r *Result[M]) Verdict {
		sofar := *r
		sofar.Cause = run.ErrStopped // to the judge, the last degree before a relation is one more on the way
		verdict := judge(&sofar)
		over = over || verdict != Open
		return verdict
	}}
	for len(r.Deferred) > 0 && r.KnownUpTo < settings.Bound {
		if r, err = solveKnown(ctx, r, q, settings); err != nil {
			return nil, true, err
		}
		reached := errors.Is(r.Cause, ErrPartial)
		steps = append(steps, r.Steps...)
		r.Steps = steps
		if reached && !over {
			settings.Tell(fmt.Sprint("working out the relations of degree ", r.KnownUpTo+1))
			next, err := r.withNextDeferred(ctx, settings.Chance())
			if ctx.Err() == nil {
				if r = next; err != nil {
					return nil, true, err
				}
				r.Steps = steps
				continue
			}
		}
		if reached {
			if r.Cause = context.Cause(ctx); r.Cause == nil {
				r.Cause = run.ErrStopped
			}
		}
		return r, true, nil
	}
	return r, false, nil
}

// withNextDeferred returns the result with the deferred relations of the next degree worked out, and waiting.
func (r *Result[M]) withNextDeferred(ctx context.Context, chance *coef.Chance) (*Result[M], error) {
	relations, found := slices.Clone(r.Relations), []complete.Poly[M]{}
	var later []Deferred[M]
	conditions := r.Conditions
	for _, d := range r.Deferred {
		if d.Degree > r.KnownUpTo+1 {
			later = append(later, d)
			continue
		}
		fs, probable, err := r.WorkOut(ctx, chance, d)
		if err != nil {
			return nil, err
		}
		relations[d.Index], conditions.Probable = fs[0], conditions.Probable || probable
		relations, found = append(relations, fs[1:]...), append(found, r.Split(fs...)...)
	}
	ideal := r.Deferring(later)
	ideal.Relations, ideal.Given = relations, conditions
	state := run.State[M]{Basis: r.Basis, Waiting: slices.Concat(r.Waiting, found), Degree: r.Degree}
	if slices.ContainsFunc(found, func(f complete.Poly[M]) bool { _, high := r.Span(f); return high <= r.Degree }) {
		// A remainder of a lower degree undoes what the degrees so far have shown.
		state = run.State[M]{Waiting: slices.Concat(state.Basis, state.Waiting), Degree: -1}
	}
	next := Resume(ideal, state, conditions)
	next.Bound, next.Seed, next.Machine, next.unchecked = r.Bound, r.Seed, r.Machine, false
	return next, nil
}

// WorkOut returns what Expand gives for a deferred relation, modulo the basis. The chance may be nil. A fault is a *poly.RelationError.
func (r *Result[M]) WorkOut(ctx context.Context, chance *coef.Chance, d Deferred[M]) (fs []complete.Poly[M], probable bool, err error) {
	pool, release := r.Machine.Pool(ctx)
	defer release()
	terms := 0
	fs, err = d.Expand(ctx, func(product complete.Poly[M]) (complete.Poly[M], error) {
		if terms += product.Len(); terms > maxReduced {
			return product, fmt.Errorf("even modulo the other relations, this passes the limit of %d terms", maxReduced)
		}
		if chance != nil && r.Remainder != nil && !product.IsZero() {
			reduced, drawn, err := r.Remainder(pool, chance, r.Basis, product)
			probable = probable || drawn
			return reduced, err
		}
		reduced, err := r.Reduce(ctx, product)
		if err != nil {
			return product, err
		}
		return reduced[0], nil
	})
	if err == nil {
		err = r.Accept(fs, true)
	}
	if err == nil {
		fs, err = r.Reduce(ctx, fs...)
	}
	if e, ok := errors.AsType[*poly.RelationError](err); ok {
		err = errors.New(e.Cause)
	} else if e, ok := errors.AsType[*poly.SyntaxError](err); ok {
		err = errors.New(e.Cause)
	}
	if err != nil {
		return nil, false, &poly.RelationError{Index: d.Index, Cause: err.Error()}
	}
	return fs, probable, nil
}
