package engine

import (
	"slices"
	"strconv"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/solve"
	"github.com/lpgb/lpgb/engine/stats"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/list"
)

// A Status says how far a basis reaches.
type Status int

const (
	// Stopped means that the run ended before its bound. The basis holds up to the last degree that it finished.
	Stopped Status = iota
	// Truncated means that all overlaps up to the bound are resolved.
	Truncated
	// Complete means that no overlap is left at any degree.
	Complete
)

func (s Status) String() string { return name(int(s), "stopped", "truncated", "complete") }

// A Certainty says whether a result rests on chance.
type Certainty int

const (
	// Probable results may rest on random choices. The chance of error is below 2^-40, by a
	// bound of which two of the three parts are heuristic. See docs/error-bound.md.
	Probable Certainty = iota
	// Proved results rest on no random choice.
	Proved
)

func (c Certainty) String() string { return name(int(c), "probable", "proved") }

// An Answer is Unknown where the basis cannot support Yes or No.
type Answer int

// The answers.
const (
	Unknown Answer = iota
	Yes
	No
)

func (a Answer) String() string { return name(int(a), "unknown", "yes", "no") }

func yesIf(holds bool) Answer {
	if holds {
		return Yes
	}
	return No
}

func name(i int, names ...string) string {
	if i < 0 || i >= len(names) {
		return strconv.Itoa(i)
	}
	return names[i]
}

// A Result is a reduced basis with monomials M and coefficients E, with all else that is known of its ideal. It is immutable.
type Result[M, E any] struct {
	handle[M, E] //nolint:unused // solve.Put and solve.Get reach it
}

type handle[M, E any] = solve.Handle[M, E] //nolint:unused // likewise

// show returns a result in the caller's ring.
func show[M, E any](core *solve.Result[M], ring *poly.Ring[M, E]) *Result[M, E] {
	r := new(Result[M, E])
	solve.Put(r, core, ring)
	return r
}

// core returns the result as the engine has it. That is nil for a nil result, and for the zero value.
func (r *Result[M, E]) core() *solve.Result[M] {
	if r == nil {
		return nil
	}
	core, _ := solve.Get(r)
	return core
}

// Ring returns the arithmetic of the ring that the basis lies in.
func (r *Result[M, E]) Ring() *poly.Ring[M, E] {
	_, ring := solve.Get(r)
	return ring
}

// Len returns the number of elements.
func (r *Result[M, E]) Len() int { return len(r.core().Basis) }

// Basis returns the elements: monic, fully reduced, and ascending by leading monomial. Each call makes a copy.
func (r *Result[M, E]) Basis() []poly.Poly[M, E] { return coef.Out(r.Ring(), r.core().Basis...) }

// Pending returns the relations above the degree. With the basis they generate the ideal.
func (r *Result[M, E]) Pending() []poly.Poly[M, E] { return coef.Out(r.Ring(), r.core().Waiting...) }

// Status says whether the basis is complete.
func (r *Result[M, E]) Status() Status {
	switch core := r.core(); {
	case core.Cause != nil:
		return Stopped
	case core.Complete:
		return Complete
	}
	return Truncated
}

// Cause says why a run was Stopped: the cause of its context, a limit of the ring, ErrPartial, ErrEndless or ErrStopped.
func (r *Result[M, E]) Cause() error { return r.core().Cause }

// Degree returns the bound that was asked for or, if the run stopped, the last degree finished.
// That is none if it stopped before degree 0, and the result then claims nothing.
func (r *Result[M, E]) Degree() Bound {
	if core := r.core(); core.Cause != nil {
		return boundAt(core.Degree)
	}
	return boundAt(r.core().Bound)
}

// Over names the structure that stands for the basis of a complete result, or is "" if the elements are themselves that basis. It is
// "automatic" for the shortlex automatic structure of a group, and "coxeter" for the minimal roots of a Coxeter group or a Hecke algebra.
// Such a result has no elements, and its relations are Pending. It is "pbw" if the Pending relations say how each pair of letters
// commutes, and the elements are a basis over the algebra of those. See [Goal].
//
// It is "enumeration" for a module of finite dimension whose algebra has not been completed. The elements are then the basis
// of the module alone, and the relations of the algebra are Pending.
func (r *Result[M, E]) Over() string {
	if s := r.core().Structure; s != nil {
		return s.Name()
	} else if r.core().ModuleOnly {
		return solve.OverEnumeration
	}
	return ""
}

// Certainty says whether the result rests on chance.
func (r *Result[M, E]) Certainty() Certainty { return certaintyOf(r.core().Conditions) }

func certaintyOf(c solve.Conditions) Certainty {
	if c.Probable {
		return Probable
	}
	return Proved
}

// NonZero returns polynomials in the parameters that the run divided by. The basis stays
// a basis for all values at which none of them vanishes. If they are not known, the list is
// the polynomial 0 alone, which promises nothing.
func (r *Result[M, E]) NonZero() []E {
	return list.Map(r.core().Conditions.Divisors(), coef.CodecOf[E]().Out)
}

// Stats returns the account of the last run.
func (r *Result[M, E]) Stats() stats.Run {
	return stats.Run{Steps: slices.Clone(r.core().Steps), Plan: slices.Clone(r.core().Plan), Seed: r.core().Seed}
}
