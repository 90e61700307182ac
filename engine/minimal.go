package engine

import (
	"cmp"
	"context"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/solve"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/rings"
)

// MinimalRelations are the answer of [Minimal].
type MinimalRelations[E any] struct {
	// Relations are elements of the reduced basis, and ascend by degree. None follows from the others.
	Relations []free.Poly[E]
	// UpTo is none if they generate the ideal. Otherwise those above this degree are missing.
	UpTo Bound
	Grounds[free.Word, E]
}

// Minimal returns a minimal set of relations for a homogeneous ideal over a field, up to the bound. It needs the basis only
// up to the degree of the given relations. That of a Nichols algebra it needs whole, so without a bound the dimension must be finite.
func Minimal[E any](ctx context.Context, r *Result[free.Word, E], opts Options) (*MinimalRelations[E], error) {
	m := MinimalRelations[coef.Value]{UpTo: UpTo(0)}
	grounds, err := ask(ctx, r, opts, func(q *wordQuestion) error { return findMinimal(q, &m) })
	if failed(err) {
		return nil, err
	} else if err != nil && len(m.Relations) == 0 {
		// No answer can say that relations of degree 0 are missing, so it has those as they were given.
		m.Relations = slices.DeleteFunc(r.core().All(), func(f coef.Poly) bool { return r.core().Free.Degree(f) > 0 })
	}
	return &MinimalRelations[E]{coef.Out(r.Ring(), m.Relations...), m.UpTo, grounds}, err
}

func findMinimal(q *wordQuestion, m *MinimalRelations[coef.Value]) error {
	highest, err := highestRelation(q)
	if err != nil {
		return err
	}
	asked := min(q.settings.Bound, q.known.KnownUpTo)
	needed := min(asked, highest)
	err = q.solve(solve.Question[free.Word]{Judge: func(r *wordResult) solve.Verdict { return solve.SettledIf(r.Complete || r.Degree >= needed) }})
	if err != nil {
		return err
	}
	reached, whole := min(q.known.Degree, needed), q.known.Complete
	if whole {
		reached = needed
	}
	if err := readMinimal(q, m, reached); err != nil {
		return err
	}
	above := func(g coef.Poly) bool { return q.known.Free.Degree(g) > reached }
	if !q.known.Partial() && (reached >= highest || whole && !slices.ContainsFunc(q.known.Basis, above)) {
		m.UpTo = Bound{}
	} else if reached < needed {
		return q.limit(q.known)
	} else {
		m.UpTo = UpTo(asked)
	}
	return nil
}

// highestRelation returns a degree above which no relation is needed, which may be run.Unbounded. It refuses what has no minimal relations.
func highestRelation(q *wordQuestion) (int, error) {
	given := q.known
	inhomogeneous := func(f coef.Poly) bool { return !rings.Homogeneous(given.Free, given.Split(f)...) }
	switch i := slices.IndexFunc(given.Relations, inhomogeneous); {
	case given.Integral():
		return 0, needsField(q, "minimal")
	case given.Local || solve.HasModule(given.Free):
		return 0, invalid("minimal takes an ideal of a free algebra or a path algebra, and no module or completed algebra")
	case len(given.Implied) > 0:
		return 0, invalid("minimal needs homogeneous relations, and those of an inverse are not")
	case i >= 0 && given.Braiding != nil:
		return 0, &poly.RelationError{Index: i, Cause: "minimal needs homogeneous relations; run it on the braiding alone, and add this to what it prints"}
	case i >= 0:
		return 0, &poly.RelationError{Index: i, Cause: "minimal needs homogeneous relations; try weights: or --homogenize"}
	case given.DefersInhomogeneous():
		return 0, invalid("minimal needs homogeneous relations, and one above the bound is not")
	case given.Braiding != nil:
		return run.Unbounded, nil
	}
	return slices.Max(append(list.Map(given.All(), given.Free.Degree), 0)), nil
}

// readMinimal takes the relations from a basis, up to a degree. Those of the degrees that it has finished are kept if it is stopped.
func readMinimal(q *wordQuestion, m *MinimalRelations[coef.Value], degree int) error {
	r := q.known
	ctx, cancel := solve.Grace(q.ctx)
	defer cancel()
	pool, release := q.settings.Over(r.Ring.Field()).Pool(ctx)
	defer release()
	a := solve.NewArithmetic(pool, r.Ring.Field(), q.settings.Chance(), r.Conditions)
	defer func() {
		conditions := a.Conditions(true)
		// Making the divisors coprime gives up with the pool.
		conditions.Unknown = conditions.Unknown || a.Watched != nil && pool.Stopped()
		q.restsOn(conditions)
	}()
	for _, d := range slices.Compact(slices.Sorted(slices.Values(list.Map(r.Basis, r.Free.Degree)))) {
		if d > degree {
			break
		}
		m.UpTo = UpTo(max(d-1, 0))
		relations, err := solve.NewRelations(pool, a, r, d, q.settings.Threads)
		if err != nil {
			return &LimitError{cmp.Or(pool.Err(), err), m.UpTo}
		}
		m.Relations = append(m.Relations, relations...)
	}
	m.UpTo = UpTo(max(degree, 0))
	return nil
}
