package solve

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete"
	"github.com/lpgb/lpgb/engine/internal/complete/nichols"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/stats"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free/quotient"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/polys"
)

// An Ideal is a presentation: some relations in the ring of a theory. It is immutable.
type Ideal[M any] struct {
	*complete.Theory[M]
	Relations []complete.Poly[M]
	// Given is what the relations rest on, if they come from an earlier result.
	Given Conditions
	// The relations above the degree KnownUpTo are missing. It is run.Unbounded if none are.
	KnownUpTo int
	// Braiding, if not nil, adds the ideal of its Nichols algebra to the relations.
	Braiding *nichols.Braiding
	// Deferred are the relations that have yet to be worked out. While there are any, KnownUpTo lies below their degrees.
	Deferred []Deferred[M]
	// change is nil unless this is another presentation of the ideal that a question is about.
	change *change[M]
}

// NewIdeal returns that of some relations, of which none are missing.
func NewIdeal[M any](t *complete.Theory[M], relations []complete.Poly[M], given Conditions) *Ideal[M] {
	return &Ideal[M]{Theory: t, Relations: relations, Given: given, KnownUpTo: run.Unbounded}
}

// All returns the relations that the ring implies and those that are given, split between the vertices of a quiver. None is 0.
func (i *Ideal[M]) All() []complete.Poly[M] { return i.Split(slices.Concat(i.Implied, i.Relations)...) }

// Homogeneous reports whether all relations are, as far as they are known or deferred.
func (i *Ideal[M]) Homogeneous() bool {
	return polys.Homogeneous(i.DegreeOf, i.All()...) && !i.DefersInhomogeneous()
}

// Partial reports whether relations are missing.
func (i *Ideal[M]) Partial() bool { return i.KnownUpTo < run.Unbounded }

// A Result is what is known of an ideal: a basis up to some degree, or a structure that stands for the whole basis.
// Every method ends with one, and every question is written against it. It is immutable once it has left the method.
type Result[M any] struct {
	*Ideal[M]
	run.State[M]
	// Conditions take the place of State.Probable, which is only what the last run has drawn.
	Conditions Conditions
	// Bound is that of the run. Cause is nil if the run has reached it, and else says why not.
	Bound int
	Cause error
	// Graded says that a truncated basis decides all up to its degree, since the ideal is homogeneous or the ring is Local.
	Graded bool
	// ModuleOnly says that the basis is that of the module alone, over the free algebra. It says nothing of the algebra, whose relations are Waiting.
	ModuleOnly bool
	// LeadsOnly says that the elements have been left without their tails, and so tell only which words are normal.
	LeadsOnly bool
	// Infinite says that the quotient is known to have infinite dimension, whatever the basis shows.
	Infinite bool
	// Others are results for the same quotient in other presentations.
	Others []*Result[M]

	Seed    uint64
	Machine Machine
	Plan    []stats.Method
	// Work is what the completion had done when it came to this basis.
	Work int64

	unchecked bool // the basis comes from a file
	derived   *derived[M]
}

// derived holds what is worked out from a basis when it is first needed.
type derived[M any] struct {
	reducer atomic.Pointer[complete.Reducer[M]]
	graph   atomic.Pointer[quotient.Graph]
}

// Begin returns the result of no work at all.
func Begin[M any](i *Ideal[M]) *Result[M] {
	r := Resume(i, run.State[M]{Waiting: i.All(), Degree: -1}, i.Given)
	r.unchecked = false
	return r
}

// Resume returns the result that a saved state stands for. The first run from it checks that the basis is monic and reduced.
// Its overlaps are not checked again.
func Resume[M any](i *Ideal[M], s run.State[M], c Conditions) *Result[M] {
	r := &Result[M]{Ideal: i, State: s, Conditions: c, Bound: run.Unbounded, Cause: run.ErrStopped, unchecked: true, derived: new(derived[M])}
	homogeneous := polys.Homogeneous(i.DegreeOf, s.Basis...) && polys.Homogeneous(i.DegreeOf, s.Waiting...) && !i.DefersInhomogeneous()
	r.Graded = i.Local || i.Grades && homogeneous
	return r
}

// with returns the result of another state of the same ideal.
func (r *Result[M]) with(s run.State[M], c Conditions) *Result[M] {
	c.Probable = c.Probable || s.Probable
	return &Result[M]{Ideal: r.Ideal, State: s, Conditions: c, Bound: r.Bound, Graded: r.Graded, Seed: r.Seed, Machine: r.Machine, derived: new(derived[M])}
}

// After returns r with the account of another run, which a question has made in its place.
func (r *Result[M]) After(other *Result[M]) *Result[M] {
	after := *r
	after.Steps, after.Plan, after.Seed = other.Steps, other.Plan, other.Seed
	return &after
}

// Changed reports whether the result is in another presentation than the one that was given.
func (r *Result[M]) Changed() bool { return r.change != nil }

// OverEnumeration is how a saved result says that it is ModuleOnly.
const OverEnumeration = "enumeration"

// OfModule returns a complete result as one that is ModuleOnly.
func (r *Result[M]) OfModule() *Result[M] {
	module := *r
	module.ModuleOnly, module.Graded = true, false
	return &module
}

// Aside reports whether the result serves only some questions, and so cannot take the place of the completion's.
func (r *Result[M]) Aside() bool { return r.ModuleOnly || r.LeadsOnly }

// Terms counts those of the basis.
func (r *Result[M]) Terms() int { return terms(r.Basis) }

func terms[M any](fs []complete.Poly[M]) int { return list.Sum(list.Map(fs, complete.Poly[M].Len)) }

// Span returns the least and the greatest degree of a term of f.
func (i *Ideal[M]) Span(f complete.Poly[M]) (low, high int) { return polys.Span(f, i.DegreeOf) }

// Lengthens reports whether a rule has a tail of higher degree than its leading monomial. A reduction may then raise the degree.
func (r *Result[M]) Lengthens() bool {
	lengthens := func(f complete.Poly[M]) bool {
		_, high := r.Span(f)
		return high > r.DegreeOf(f.Lead().Monomial)
	}
	return slices.ContainsFunc(r.Basis, lengthens) || r.Structure != nil && slices.ContainsFunc(r.Waiting, lengthens)
}

// Reduce returns the remainders of some polynomials in the ring of the result.
func (r *Result[M]) Reduce(ctx context.Context, fs ...complete.Poly[M]) ([]complete.Poly[M], error) {
	pool, release := r.Machine.Pool(ctx)
	defer release()
	reduce := r.derived.reducer.Load()
	if reduce == nil {
		if reduce = new(r.Reducer(pool, r.State)); pool.Stopped() {
			return nil, pool.Err()
		}
		r.derived.reducer.Store(reduce)
	}
	out, err := (*reduce)(pool, list.Map(fs, r.Expanded))
	if pool.Stopped() {
		return nil, pool.Err()
	}
	return out, err
}

// Decides reports whether a remainder is certain to be the normal form for the whole ideal.
func (r *Result[M]) Decides(remainder complete.Poly[M]) bool {
	if r.ModuleOnly {
		return r.InModule(remainder)
	} else if r.Complete || r.Local {
		return r.Complete
	}
	_, high := r.Span(remainder)
	return remainder.IsZero() || r.Graded && high <= r.Degree
}

// Contains reports whether a remainder shows its polynomial to lie in the ideal. In a completed algebra, a truncated
// basis drops the words above its degree, and so cannot show that.
func (r *Result[M]) Contains(remainder complete.Poly[M]) bool {
	return remainder.IsZero() && (r.Complete || !r.Local)
}

// Witnesses returns the terms of a remainder that each show its polynomial not to lie in the ideal. The relations that are missing
// from a presentation need not be homogeneous, and so may cancel a low term together with a high one.
func (r *Result[M]) Witnesses(remainder complete.Poly[M]) []poly.Term[M, coef.Value] {
	switch {
	case r.Decides(remainder):
		return poly.Raw(remainder)
	case !r.Graded || r.Partial() && !r.Local:
		return nil
	}
	return slices.DeleteFunc(slices.Clone(poly.Raw(remainder)), func(t poly.Term[M, coef.Value]) bool { return r.DegreeOf(t.Monomial) > r.Degree })
}

// A Handle is the part of an engine.Result that holds one of this package. Since that embeds it,
// package problem can load and save results, and the engine need export nothing for that.
type Handle[M, E any] struct {
	result *Result[M]
	ring   *poly.Ring[M, E]
}

func (h *Handle[M, E]) handle() *Handle[M, E] { return h } //nolint:unused // Put and Get call it through an interface

// Put gives an engine.Result its content, and the caller's ring.
func Put[M, E any](into interface{ handle() *Handle[M, E] }, r *Result[M], ring *poly.Ring[M, E]) {
	*into.handle() = Handle[M, E]{r, ring}
}

// Get undoes Put.
func Get[M, E any](from interface{ handle() *Handle[M, E] }) (*Result[M], *poly.Ring[M, E]) {
	return from.handle().result, from.handle().ring
}
