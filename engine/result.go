package engine

import (
	"errors"
	"slices"
	"strconv"
	"sync/atomic"
	"time"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/loop/run"
	"github.com/lpgb/lpgb/engine/internal/structure"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/list"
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

func (s Status) String() string { return name(int(s), "stopped", "truncated", "complete") }

// A Certainty says whether a result rests on chance.
type Certainty int

const (
	// Probable results may rest on random choices. The chance of error is below 2^-40, by a
	// bound of which two of the three parts are heuristic. See docs/trust.md.
	Probable Certainty = iota
	// Proved results come from exact arithmetic alone.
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

// A Step is the work on one degree. Inhomogeneous input can come back to a degree.
type Step struct {
	Degree int
	// Overlaps counts the critical pairs that were reduced.
	Overlaps int
	// New counts the elements that were found.
	New int
	// Method names the way in which the pairs were reduced.
	Method string
	// Sigma, Product, Chain and OutsideV count the pairs that each criterion removed, in the
	// Buchberger loop. See docs/letterplace.md.
	Sigma, Product, Chain, OutsideV int
	Time                            time.Duration
	// Memory is what the process held at the end, in bytes.
	Memory uint64
	// Differences and States count the word differences and the states of the acceptor of an automatic structure. For a
	// Coxeter group, States counts the minimal roots.
	Differences, States int
}

// A Fault is what a check found to be wrong with a basis.
type Fault struct {
	// Elements holds the indices of the polynomials at fault.
	Elements []int
	Cause    string
}

func (f *Fault) Error() string { return f.Cause }

// exported turns the fault of an algorithm into a *Fault.
func exported(err error) error {
	if f, ok := errors.AsType[*run.Fault](err); ok {
		return (*Fault)(f)
	}
	return err
}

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
	owner
	outcome[M]
}

type owner = coef.Owner

// An outcome is a result as the engine has it.
type outcome[M any] struct {
	theory      *theory[M]
	state       run.State[M]
	status      Status
	degree      Bound
	partial     Bound // as in Known
	graded      bool
	nonZero     []coef.Value
	nonZeroLost bool
	seed        uint64
	cause       error
	machine     machine
	// reducer is made by the first reduction that gets so far, and kept for the others.
	reducer *atomic.Pointer[reducer[M]]
}

// Len returns the number of elements.
func (r *Result[M, E]) Len() int { return len(r.state.Basis) }

// Basis returns the elements: monic, fully reduced, and ascending by leading monomial. Each call makes a copy.
func (r *Result[M, E]) Basis() []poly.Poly[M, E] { return coef.Out(r.Ring(), r.state.Basis...) }

// Pending returns the relations above the degree. With the basis they generate the ideal.
func (r *Result[M, E]) Pending() []poly.Poly[M, E] { return coef.Out(r.Ring(), r.state.Waiting...) }

// Ring returns the arithmetic of the ring that the basis lies in.
func (r *Result[M, E]) Ring() *poly.Ring[M, E] { return coef.RingOf[M, E](r.owner) }

// Status says whether the basis is complete.
func (r *Result[M, E]) Status() Status { return r.status }

// ErrStopped is the cause of a run that Options.OnDegree ended.
var ErrStopped = run.ErrStopped

// ErrPartial is the cause of a run that could not go past Known.Partial.
var ErrPartial = errors.New("the relations of higher degrees are not known")

// Cause says why a run was Stopped: the cause of its context, a limit of the ring, ErrPartial or ErrStopped.
func (r *Result[M, E]) Cause() error { return r.cause }

// Degree returns the bound that was asked for or, if the run stopped, the last degree finished.
// That is none if it stopped before degree 0, and the result then claims nothing.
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
// a basis for all values at which none of them vanishes. If they are not known, the list is
// the polynomial 0 alone, which promises nothing.
func (r *Result[M, E]) NonZero() []E {
	switch {
	case r.nonZeroLost:
		return make([]E, 1)
	case r.nonZero == nil:
		return nil
	}
	return list.Map(r.nonZero, coef.CodecOf[E]().Out)
}

// Steps returns the work on each degree.
func (r *Result[M, E]) Steps() []Step {
	return list.Map(r.state.Steps, func(s run.Step) Step { return Step(s) })
}

// Seed returns the seed that repeats the run's random choices.
func (r *Result[M, E]) Seed() uint64 { return r.seed }

// Known returns the relations and the option with which a later run carries on from r.
func (r *Result[M, E]) Known() ([]poly.Poly[M, E], *Known) {
	k := &Known{Size: r.Len(), Certainty: r.Certainty(), Generators: r.state.Degree < 0, Begun: Begun(r.state.Begun), Partial: r.partial}
	if r.status != Complete {
		k.Degree = r.degree
	}
	if r.state.Structure != nil {
		k.Generators = true
		structure.Carry(k, r.state.Structure)
	}
	return slices.Concat(r.Basis(), r.Pending()), k
}

func name(i int, names ...string) string {
	if i < 0 || i >= len(names) {
		return strconv.Itoa(i)
	}
	return names[i]
}
