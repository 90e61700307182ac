package engine

import (
	"context"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/run"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/poly"
)

// A Status says how far a basis goes.
type Status int

const (
	// Stopped is a run that ended early. Its degree is the last one finished.
	Stopped Status = iota
	// Truncated means that all overlaps up to the degree are resolved. For homogeneous input the
	// elements are exactly those of the reduced basis up to that degree.
	Truncated
	// Complete means that no overlap is left at any degree.
	Complete
)

func (s Status) String() string { return [...]string{"stopped", "truncated", "complete"}[s] }

// A Certainty says whether a result rests on chance.
type Certainty int

const (
	// Probable results may rest on random choices. The chance of error is below 2^-40.
	Probable Certainty = iota
	// Proved results come from exact arithmetic alone.
	Proved
)

func (c Certainty) String() string { return [...]string{"probable", "proved"}[c] }

// An Answer is Unknown where the basis cannot support Yes or No.
type Answer int

// The answers.
const (
	Unknown Answer = iota
	Yes
	No
)

func (a Answer) String() string { return [...]string{"unknown", "yes", "no"}[a] }

type (
	// A Step is the work on one degree. Its fields are Degree, Overlaps, New, Method, Time,
	// Memory, and for the Buchberger loop the pairs that each criterion removed: Sigma,
	// Product, Chain and OutsideV.
	Step = run.Step
	// A Fault is what a check found to be wrong with a basis. Its fields are Elements, the
	// indices of those at fault, and Cause.
	Fault = run.Fault
)

// A Summary is the part of a Result that is the same in every ring.
type Summary interface {
	Len() int
	Status() Status
	Certainty() Certainty
	Degree() Bound
	Steps() []Step
}

// A Result is a reduced basis with monomials M and coefficients E. It is immutable.
type Result[M, E any] struct {
	theory  *theory[M, E]
	state   run.State[M, E]
	status  Status
	degree  Bound
	graded  bool
	nonZero []E
	seed    uint64
	cause   error
}

// Len returns the number of elements.
func (r *Result[M, E]) Len() int { return len(r.state.Basis) }

// Basis returns the elements: monic, fully reduced, and ascending by leading monomial.
func (r *Result[M, E]) Basis() []poly.Poly[M, E] { return memory.Clone(r.state.Basis) }

// Pending returns the relations above the degree. With the basis they generate the ideal.
func (r *Result[M, E]) Pending() []poly.Poly[M, E] { return slices.Clone(r.state.Waiting) }

// Status says whether the basis is complete.
func (r *Result[M, E]) Status() Status { return r.status }

// ErrStopped is the cause of a run that Options.OnDegree ended.
var ErrStopped = run.ErrStopped

// Cause says why a run was Stopped: the cause of its context, a limit of the ring, or ErrStopped.
func (r *Result[M, E]) Cause() error { return r.cause }

// Degree returns the bound that was asked for or, if the run stopped, the last degree finished.
func (r *Result[M, E]) Degree() Bound { return r.degree }

// Certainty says whether the result rests on chance.
func (r *Result[M, E]) Certainty() Certainty {
	if r.state.Probable {
		return Probable
	}
	return Proved
}

// Graded reports whether the ideal is known to be homogeneous. A truncated basis then
// decides everything up to its degree.
func (r *Result[M, E]) Graded() bool { return r.graded }

// NonZero returns polynomials in the parameters that this run divided by. The basis stays
// a basis for all values at which none of them vanishes.
func (r *Result[M, E]) NonZero() []E { return slices.Clone(r.nonZero) }

// Steps returns the work on each degree.
func (r *Result[M, E]) Steps() []Step { return slices.Clone(r.state.Steps) }

// Seed returns the seed that repeats the run's random choices.
func (r *Result[M, E]) Seed() uint64 { return r.seed }

// Known returns the relations and the option with which a later run carries on from r.
func (r *Result[M, E]) Known() ([]poly.Poly[M, E], *Known) {
	k := &Known{Size: r.Len(), Certainty: r.Certainty()}
	if r.status != Complete {
		k.Degree = r.degree
	}
	return slices.Concat(r.state.Basis, r.state.Waiting), k
}

// Reduce returns the remainder of f. It is the normal form if [Result.Decides] says so.
func (r *Result[M, E]) Reduce(ctx context.Context, f poly.Poly[M, E]) (poly.Poly[M, E], error) {
	out, err := r.ReduceAll(ctx, []poly.Poly[M, E]{f})
	if err != nil {
		return f, err
	}
	return out[0], nil
}

// ReduceAll is Reduce for many polynomials, which share the work.
func (r *Result[M, E]) ReduceAll(ctx context.Context, fs []poly.Poly[M, E]) ([]poly.Poly[M, E], error) {
	if err := r.theory.check(fs, false); err != nil {
		return nil, err
	}
	pool, release := par.New(ctx, 0)
	defer release()
	out, err := r.theory.reduce(pool, r.state.Basis, fs)
	if pool.Stopped() {
		return nil, pool.Err()
	}
	return out, err
}

// Decides reports whether a remainder is certain to be the normal form for the whole ideal.
func (r *Result[M, E]) Decides(remainder poly.Poly[M, E]) bool {
	_, high := poly.Span(remainder, r.theory.degree)
	return r.status == Complete || remainder.IsZero() || r.graded && high <= r.state.Degree
}

// Member says whether f lies in the ideal. Yes is safe from any basis. No needs a
// complete one, or a graded ideal and a remainder with a term within the degree.
func (r *Result[M, E]) Member(ctx context.Context, f poly.Poly[M, E]) (Answer, error) {
	h, err := r.Reduce(ctx, f)
	low, _ := poly.Span(h, r.theory.degree)
	switch {
	case err != nil:
		return Unknown, err
	case h.IsZero():
		return Yes, nil
	case r.status == Complete || r.graded && low <= r.state.Degree:
		return No, nil
	}
	return Unknown, nil
}

// Verify reduces the overlaps of the basis up to its degree, or all of them if it is
// complete, in exact arithmetic and without the tuned engine. It returns how many there
// were, and a *Fault if one has a remainder.
//
// Each of the relations must then reduce to zero too, or be pending; if not, the error is a
// *RelationError. That shows that they lie in the ideal of the result, and not the converse.
func (r *Result[M, E]) Verify(ctx context.Context, relations ...poly.Poly[M, E]) (overlaps int, err error) {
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
	relations = slices.Clone(relations)
	for i, f := range relations {
		if pending[r.theory.ring.Format(r.theory.ring.Monic(f))] {
			relations[i] = poly.Poly[M, E]{}
		}
	}
	overlaps, remainders, err := r.theory.verify(pool, r.state.Basis, bound, relations)
	if pool.Stopped() {
		return 0, context.Cause(ctx)
	}
	if i := slices.IndexFunc(remainders, func(f poly.Poly[M, E]) bool { return !f.IsZero() }); i >= 0 && err == nil {
		err = &RelationError{i, "this relation does not reduce to zero"}
	}
	return overlaps, err
}

// Member says whether f lies in an ideal, and computes only as far as it must: to the degree
// of f for a graded ideal, and otherwise until f reduces to zero or the run ends. The
// function complete runs one of this package's algorithms with the options that it is given.
func Member[M, E any](ctx context.Context, f poly.Poly[M, E], opts Options, complete func(Options) (*Result[M, E], error)) (Answer, *Result[M, E], error) {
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
