package engine

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/buchberger"
	"github.com/lpgb/lpgb/engine/internal/run"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// A completer returns the last state that it reached, with an error unless that is
// the final one. It does its inversions in k.
type completer[M, E any] func(ctl run.Control[M, E], k field.Field[E], relations []poly.Poly[M, E], opts Options) (run.State[M, E], error)

// A reducer returns remainders by a fixed basis. Threads may share it.
type reducer[M, E any] func(pool *par.Pool, fs []poly.Poly[M, E]) ([]poly.Poly[M, E], error)

// A theory is what differs between the kinds of ideal.
type theory[M, E any] struct {
	ring   *poly.Ring[M, E]
	free   *free.Ring[E] // nil in the other rings
	side   free.Side
	degree func(M) int
	// grades says that degree is a grading which the action respects.
	grades bool
	// implied relations belong to every ideal.
	implied []poly.Poly[M, E]
	// refuse returns what is wrong with a relation or a query, or "". It may be nil.
	refuse func(f poly.Poly[M, E], relation bool) string
	// parts splits a polynomial between the vertices of a quiver. It may be nil.
	parts    func(poly.Poly[M, E]) []poly.Poly[M, E]
	complete completer[M, E]
	// reducer prepares to reduce by a basis. Its result means nothing if the pool has stopped.
	reducer func(pool *par.Pool, basis []poly.Poly[M, E]) reducer[M, E]
	verify  func(pool *par.Pool, basis []poly.Poly[M, E], bound int, fs []poly.Poly[M, E]) (int, []poly.Poly[M, E], error)
	// reduced checks a known basis, where the engine depends on that. It may be nil.
	reduced func(pool *par.Pool, basis []poly.Poly[M, E]) error
}

func (t *theory[M, E]) check(fs []poly.Poly[M, E], relation bool) error {
	for i, f := range fs {
		if err := t.ring.Validate(f); err != nil {
			return &RelationError{i, err.Error()}
		}
		if t.refuse == nil {
			continue
		}
		if cause := t.refuse(f, relation); cause != "" {
			return &RelationError{i, cause}
		}
	}
	return nil
}

// split returns the parts of the polynomials that are not 0.
func (t *theory[M, E]) split(fs ...poly.Poly[M, E]) (parts []poly.Poly[M, E]) {
	for _, f := range fs {
		if t.parts == nil {
			parts = append(parts, f)
		} else {
			parts = append(parts, t.parts(f)...)
		}
	}
	return slices.DeleteFunc(parts, poly.Poly[M, E].IsZero)
}

// sum adds up parts.
func (t *theory[M, E]) sum(parts []poly.Poly[M, E]) poly.Poly[M, E] {
	if len(parts) == 1 {
		return parts[0]
	}
	return t.ring.Poly(slices.Concat(list.Map(parts, poly.Raw[M, E])...)...)
}

// byLoop returns the theory of an algorithm of the Buchberger loop. Settled says that the
// degree of a pair depends on the leading monomials alone, so that known pairs stay resolved.
func byLoop[M, E, S any](algorithm func(bound int) buchberger.Algorithm[M, E, S], settled bool) *theory[M, E] {
	t := &theory[M, E]{ring: algorithm(0).Ring, degree: algorithm(0).Action.Degree}
	t.complete = func(ctl run.Control[M, E], k field.Field[E], relations []poly.Poly[M, E], _ Options) (run.State[M, E], error) {
		if !settled {
			ctl.Resolved = -1
		}
		return algorithm(ctl.Bound).Complete(ctl, k, relations)
	}
	t.reducer = func(_ *par.Pool, basis []poly.Poly[M, E]) reducer[M, E] {
		return func(pool *par.Pool, fs []poly.Poly[M, E]) ([]poly.Poly[M, E], error) {
			return algorithm(run.Unbounded).NormalForms(pool, basis, fs)
		}
	}
	t.verify = func(pool *par.Pool, basis []poly.Poly[M, E], bound int, fs []poly.Poly[M, E]) (int, []poly.Poly[M, E], error) {
		pairs, err := algorithm(bound).Verify(pool, basis, bound)
		if err != nil {
			return 0, nil, err
		}
		remainders, err := t.reducer(pool, basis)(pool, fs)
		return pairs, remainders, err
	}
	return t
}
