// Package engine computes Gröbner bases, under the papers' names: [FreeGBasis] and
// [FreeGBasis2] in the free algebra, [SkewGBasis] in skew rings, [SigmaGBasis] for
// difference ideals, [EquivariantGBasis] under Inc(N), and [OperatorGBasis] for
// difference-differential modules.
//
// A basis is often infinite, so each [Result] has a [Status] and a [Certainty]. When the
// context ends, an algorithm returns the basis up to the last finished degree, with the
// status [Stopped] and no error. An error means bad input: it is a *[RelationError] for a fault
// in one polynomial, a *[Fault] for a wrong Known basis, and else a *[field.ArgumentError].
package engine

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"runtime"
	"strconv"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/loop/run"
	"github.com/lpgb/lpgb/engine/internal/structure"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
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

// Options steer a computation. The zero value runs on all cores until the basis is complete.
type Options struct {
	// Degree truncates the computation.
	Degree    Bound
	Algorithm Algorithm
	// Side chooses a one-sided ideal, in the free algebra or (left only) in a skew ring.
	Side free.Side
	// Threads is the most that run at once, or 0 for all cores. The result does not depend on it. It
	// holds for the methods of the result too.
	Threads int
	// Dedicated says that the process does nothing else. The run then asks Linux for huge pages for
	// the heap, and its idle threads spin for a millisecond before they sleep. That speeds up short runs.
	Dedicated bool
	// Prove forbids random choices and lifting from primes, so that the result is Proved.
	Prove bool
	// Seed fixes the random choices. With 0 a fresh one is drawn.
	Seed uint64
	// Progress is told how many overlaps of a degree are done. It must be quick, and
	// safe to call from any thread.
	Progress func(degree, done, total int)
	// Census is told how many rewriting rules and how many cosets a monoid or a group has so far. It must be quick.
	Census func(rules, cosets int)
	// OnDegree receives the result so far, a *Result, each time a higher degree is finished or, with a symmetry, [Begun] advances.
	// If it returns false the run stops.
	OnDegree func(Summary) bool
	// OnStructure, if not nil, has FreeGBasis look beside the completion for a finite description of a basis that may be infinite; see [Result.Over].
	// It receives the *Result with the first that is found, and returns whether the run ends with that. Its normal forms and its [Quotient] are those of the whole
	// basis. If it is refused but stands for a finite basis, a run without a bound ends with that. If the relations present a group, the search goes on for about a second past a bound.
	OnStructure func(Summary) bool
	// Activity is told what a method other than the completion is doing, in words for people. It must be quick.
	Activity func(what string)
	// Known carries on from a basis that was saved. [Result.Continue] sets it for one that is at hand.
	Known *Known
}

// chance returns the source of the random numbers of a run, or nil if it may draw none.
func (o Options) chance() *coef.Chance {
	if o.Prove {
		return nil
	}
	return coef.NewChance(cmp.Or(o.Seed, rand.Uint64()))
}

// A machine is what a computation may take of the process.
type machine struct {
	threads   int
	dedicated bool
}

func (o Options) machine() machine {
	return machine{cmp.Or(o.Threads, runtime.GOMAXPROCS(0)), o.Dedicated}
}

func (m machine) pool(ctx context.Context) (*par.Pool, func()) {
	pool, stop := par.New(ctx, m.threads)
	if !m.dedicated {
		return pool, func() { stop() }
	}
	pool.Spin(true)
	release := memory.PreferHuge()
	return pool, func() { stop(); release() }
}

// invalid returns the error for an argument that a call cannot take.
func invalid(format string, args ...any) error {
	return &field.ArgumentError{Cause: fmt.Sprintf(format, args...)}
}

func errNilRing() error { return invalid("the ring is nil, or was not made by its constructor") }

// Known says that the first Size relations are the basis of an earlier result, and that
// the others are its pending relations.
//
// The caller vouches for it. The basis is checked to be monic, and in the free algebra to be reduced, but its overlaps up to Degree are
// not checked again, and its Certainty is passed on as it is. For a basis from elsewhere, set Generators, or check the result with [Result.Verify].
type Known struct {
	Size      int
	Degree    Bound // none for a complete basis
	Certainty Certainty
	// Generators says that they are no basis in this ring. Only the certainty is then kept.
	Generators bool
	// Presentation counts relations at the very end that are not pending, but generate the same ideal
	// by themselves. Coset enumeration is far faster from those of the original problem than from a long basis.
	Presentation int
	Begun        Begun
	// Partial, if set, says that the ideal has further relations above this degree, which are not given. A run is then never
	// complete and looks for no structure. If its bound is higher, it stops there with the cause ErrPartial.
	Partial Bound
	carrier //nolint:unused // package structure finds it by an interface
}

// partial returns Known.Partial, or none.
func (o Options) partial() Bound {
	if o.Known == nil {
		return Bound{}
	}
	return o.Known.Partial
}

// Begun says how far a run with a symmetry has come, which finishes no degree before its end: the pairs of its first so many
// pending relations are resolved up to this total degree.
type Begun struct{ Relations, Degree int }

type carrier = structure.Carrier //nolint:unused // Known embeds it

// A RelationError is a fault in one relation.
type RelationError struct {
	Index int
	Cause string
}

func (e *RelationError) Error() string { return fmt.Sprintf("relation %d: %s", e.Index+1, e.Cause) }
