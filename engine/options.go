// Package engine computes Gröbner bases, and answers questions about quotients.
//
// The bases have the papers' names: [FreeGBasis] and [FreeGBasis2] in the free algebra, [SkewGBasis] in skew rings,
// [SigmaGBasis] for difference ideals, [EquivariantGBasis] under Inc(N), and [OperatorGBasis] for difference-differential modules.
// A basis is often infinite, so each [Result] has a [Status] and a [Certainty]. When the context ends, an algorithm
// returns the basis up to the last finished degree, with the status [Stopped] and no error.
//
// A question, such as [Dimension], [Hilbert] or [Member], starts from a result or from a bare [Ideal]. It computes as far as it must,
// by whatever method settles it first. Its answer has [Grounds], which say what it rests on. If a limit leaves the answer
// open, the question returns what is known together with a *[LimitError].
//
// Any other error means bad input: it is a *[poly.RelationError] or a *[QueryError] for a fault
// in one polynomial, a *[poly.Fault] for a wrong basis, and else a *[field.ArgumentError].
package engine

import (
	"strconv"

	"github.com/lpgb/lpgb/engine/internal/complete"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/solve"
	"github.com/lpgb/lpgb/free"
)

// A Bound is a degree, or none. The zero value is none.
type Bound struct {
	degree int
	set    bool
}

// UpTo returns the bound d.
func UpTo(d int) Bound { return Bound{d, true} }

// Get returns the degree, or false if there is no bound.
func (b Bound) Get() (int, bool) { return b.degree, b.set }

// String returns the degree, or "none".
func (b Bound) String() string {
	if !b.set {
		return "none"
	}
	return strconv.Itoa(b.degree)
}

func (b Bound) limit() int {
	if !b.set {
		return run.Unbounded
	}
	return min(b.degree, run.Unbounded-1)
}

// boundAt undoes limit. A negative degree gives none too.
func boundAt(degree int) Bound {
	if degree < 0 || degree >= run.Unbounded {
		return Bound{}
	}
	return UpTo(degree)
}

// An Algorithm says where a completion takes place. All give the same reduced basis.
type Algorithm int

const (
	// Auto is the fastest that applies.
	Auto Algorithm = iota
	// Letterplace is Buchberger's algorithm in P.
	Letterplace
	// Skew is Buchberger's algorithm in S.
	Skew
)

// A Goal says what a run in the free algebra may end with. A structure is a finite description
// of a basis that may be infinite; see [Result.Over]. Its normal forms and its [Quotient] are those of the whole basis.
type Goal int

const (
	// PlainBasis is the reduced basis itself. Without a bound the run goes on until that is complete, which may be never.
	PlainBasis Goal = iota
	// FiniteBasis is PlainBasis, but without a bound it looks for a structure too, and reads a finite basis off that. If the basis is infinite
	// and one over a PBW algebra is not, the run ends with the latter.
	// If it is infinite otherwise, the run stops with ErrEndless, unless its context has a deadline.
	FiniteBasis
	// Automaton ends with the automatic structure of a group or the roots of a Coxeter group, unless a finite basis is found first.
	Automaton
	// AnyStructure ends with whatever is found first, which for a module may be its enumeration. The questions run so.
	AnyStructure
)

// Options steer a computation. The zero value runs on all cores until the basis is complete.
type Options struct {
	// Degree truncates the basis. The search for a structure, and any other method of a question, may go on for a second or two once that is reached.
	// For a question it takes the place of the bound of the result that the question starts from.
	Degree    Bound
	Algorithm Algorithm
	// Goal is for the algorithms and for Continue. A question chooses its own.
	Goal Goal
	// Side chooses a one-sided ideal, in the free algebra or (left only) in a skew ring.
	Side free.Side
	// Threads is the most that run at once, or 0 for all cores. The result does not depend on it. It
	// holds for the methods of the result too.
	Threads int
	// Dedicated says that the process does nothing else. The run then asks Linux for huge pages for
	// the heap, and its idle threads spin for a millisecond before they sleep. That speeds up short runs.
	Dedicated bool
	// Prove lets nothing rest on random choices, so that the result is Proved unless the relations themselves are only probable.
	Prove bool
	// Seed fixes the random choices. With 0 a fresh one is drawn.
	Seed uint64

	// The callbacks only report. They must be quick, and safe to call from any thread.

	// Progress is told how many overlaps of a degree are done.
	Progress func(degree, done, total int)
	// Census is told how many rewriting rules and how many cosets a monoid or a group has so far.
	Census func(rules, cosets int)
	// Activity is told what a method other than the completion is doing, in words for people.
	Activity func(what string)
}

// maxThreads bounds the memory that is set aside for each thread.
const maxThreads = 4096

// settings checks the options.
func (o Options) settings() (solve.Settings, error) {
	s := solve.Settings{
		Machine: solve.Machine{Threads: o.Threads, Dedicated: o.Dedicated}, Bound: o.Degree.limit(), Variant: complete.Variant(o.Algorithm),
		Prove: o.Prove, Seed: o.Seed, Progress: o.Progress, Census: o.Census, Activity: o.Activity,
	}
	switch {
	case o.Degree.degree < 0:
		return s, invalid("the degree bound is negative")
	case o.Threads < 0 || o.Threads > maxThreads:
		return s, invalid("the number of threads must lie between 0 and the limit of %d", maxThreads)
	case o.Algorithm < Auto || o.Algorithm > Skew, o.Side < free.TwoSided || o.Side > free.Right, o.Goal < PlainBasis || o.Goal > AnyStructure:
		return s, invalid("unknown algorithm, side or goal")
	}
	return s, nil
}
