package engine

import (
	"context"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/loop/run"
	"github.com/lpgb/lpgb/engine/internal/reference"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// A completer returns the last state that it reached, with an error unless that is
// the final one. It does its inversions in k. The pool has only one of the threads if k has parameters.
type completer[M any] func(ctl run.Control[M], k coef.Field, relations []poly.Poly[M, coef.Value], threads int) (run.State[M], error)

// A reducer returns remainders by a fixed basis. Threads may share it.
type reducer[M any] func(pool *par.Pool, fs []poly.Poly[M, coef.Value]) ([]poly.Poly[M, coef.Value], error)

// A theory is what differs between the kinds of ideal.
type theory[M any] struct {
	ring   *poly.Ring[M, coef.Value]
	free   *coef.Ring // nil in the other rings
	side   free.Side
	degree func(M) int
	// grades says that degree is a grading which the action respects.
	grades bool
	// rises says that a multiple of an element may have a term of higher degree than its leading one, even if the element has none.
	rises bool
	// local says that a truncated basis holds modulo the words above its degree, and keeps all relations pending.
	local bool
	// implied relations belong to every ideal.
	implied []poly.Poly[M, coef.Value]
	// refuse returns what is wrong with a relation or a query, or "". It may be nil.
	refuse func(f poly.Poly[M, coef.Value], relation bool) string
	// parts splits a polynomial between the vertices of a quiver. It may be nil.
	parts    func(poly.Poly[M, coef.Value]) []poly.Poly[M, coef.Value]
	complete completer[M]
	// run is the function runTheory. As a field it is compiled here, and not again for each caller.
	run func(ctx context.Context, relations []poly.Poly[M, coef.Value], opts Options, earlier *outcome[M], show func(outcome[M]) Summary) (outcome[M], error)
	// reducer prepares to reduce by a basis. Its result means nothing if the pool has stopped.
	reducer func(pool *par.Pool, s run.State[M]) reducer[M]
	verify  func(pool *par.Pool, s run.State[M], fs []poly.Poly[M, coef.Value]) (int, []poly.Poly[M, coef.Value], error)
	// reduced checks a known basis, where the engine depends on that. It may be nil.
	reduced func(pool *par.Pool, basis []poly.Poly[M, coef.Value]) error
}

func newTheory[M any](ring *poly.Ring[M, coef.Value], degree func(M) int) *theory[M] {
	t := &theory[M]{ring: ring, degree: degree}
	t.run = func(ctx context.Context, relations []poly.Poly[M, coef.Value], opts Options, earlier *outcome[M], show func(outcome[M]) Summary) (outcome[M], error) {
		return runTheory(ctx, t, relations, opts, earlier, show)
	}
	return t
}

// split returns the parts of the polynomials that are not 0.
func (t *theory[M]) split(fs ...poly.Poly[M, coef.Value]) (parts []poly.Poly[M, coef.Value]) {
	for _, f := range fs {
		if t.parts == nil {
			parts = append(parts, f)
		} else {
			parts = append(parts, t.parts(f)...)
		}
	}
	return slices.DeleteFunc(parts, poly.Poly[M, coef.Value].IsZero)
}

// sum adds up parts.
func (t *theory[M]) sum(parts []poly.Poly[M, coef.Value]) poly.Poly[M, coef.Value] {
	if len(parts) == 1 {
		return parts[0]
	}
	return t.ring.Poly(slices.Concat(list.Map(parts, poly.Raw[M, coef.Value])...)...)
}

// byLoop returns the theory of an algorithm of the Buchberger loop. Settled says that the
// degree of a pair depends on the leading monomials alone, so that known pairs stay resolved.
func byLoop[M, S any](algorithm func(bound int) reference.Algorithm[M, S], settled bool) *theory[M] {
	t := newTheory(algorithm(0).Ring, algorithm(0).Action.Degree)
	t.complete = func(ctl run.Control[M], k coef.Field, relations []poly.Poly[M, coef.Value], _ int) (run.State[M], error) {
		if !settled {
			ctl.Resolved = -1
		}
		return algorithm(ctl.Bound).Complete(ctl, k, relations)
	}
	t.reducer = func(_ *par.Pool, s run.State[M]) reducer[M] {
		return func(pool *par.Pool, fs []poly.Poly[M, coef.Value]) ([]poly.Poly[M, coef.Value], error) {
			return algorithm(run.Unbounded).NormalForms(pool, s.Basis, fs)
		}
	}
	t.verify = func(pool *par.Pool, s run.State[M], fs []poly.Poly[M, coef.Value]) (int, []poly.Poly[M, coef.Value], error) {
		pairs, err := algorithm(s.Degree).Verify(pool, s.Basis, s.Degree)
		if err != nil {
			return 0, nil, err
		}
		remainders, err := t.reducer(pool, s)(pool, fs)
		return pairs, remainders, err
	}
	return t
}
