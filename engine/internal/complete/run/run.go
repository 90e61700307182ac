// Package run is what a completion is told in any ring, and what it reports.
package run

import (
	"errors"
	"math"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/stats"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/dfa"
	"github.com/lpgb/lpgb/internal/par"
)

// ErrStopped says that a run was told to stop.
var ErrStopped = errors.New("the run was stopped")

// Unbounded is the bound of a run that has none. Sums of degrees stay far below it.
const Unbounded = math.MaxInt / 2

// A Control steers a completion.
type Control[M any] struct {
	Pool  *par.Pool
	Bound int
	// Known is a reduced basis whose critical pairs are resolved up to Resolved.
	Known    []poly.Poly[M, coef.Value]
	Resolved int
	Begun    Begun
	// Chance is nil if the result must be certain.
	Chance *coef.Chance
	// Progress is told how many pairs of a degree are done. Any thread may call it.
	Progress func(degree, done, total int)
	// Census is told how many rules a monoid has so far.
	Census func(rules int)
	// Reached receives the state each time a higher degree is finished, and once
	// before any work. It returns whether to go on.
	Reached func(State[M]) bool
}

// A State is a basis at the end of a degree. The engine never changes its slices.
type State[M any] struct {
	Basis    []poly.Poly[M, coef.Value] // reduced, monic and ascending
	Waiting  []poly.Poly[M, coef.Value] // the relations above Degree
	Degree   int                        // all pairs up to here are resolved
	Complete bool
	Probable bool // it rests on random numbers that this run has drawn
	Steps    []stats.Step
	Begun    Begun // of Waiting, if Degree is -1
	// Structure, if not nil, stands for the basis of a complete state in the free algebra.
	Structure Structure
}

// Begun says how far a run with a symmetry has come, which finishes no degree before its end: the pairs of its first so many
// pending relations are resolved up to this total degree.
type Begun struct{ Relations, Degree int }

// A Structure is a finite description of a reduced basis in the free algebra, which may be infinite. It is immutable. What it returns means nothing once the pool has stopped.
type Structure interface {
	Name() string
	NormalForms(pool *par.Pool, fs []coef.Poly) ([]coef.Poly, error)
	// Acceptor returns an automaton of the normal words, or nil if that is too large. It may lack those above the degree, unless that is negative.
	Acceptor(pool *par.Pool, degree int) *dfa.DFA
	// Leads returns a trimmed automaton of the leading words of the basis, or nil if that is too large.
	Leads(pool *par.Pool) *dfa.DFA
}

// Quiet returns the control of a completion that reports nothing.
func Quiet[M any](pool *par.Pool, bound int, chance *coef.Chance) Control[M] {
	return Control[M]{
		Pool: pool, Bound: bound, Resolved: -1, Chance: chance,
		Progress: func(int, int, int) {}, Census: func(int) {}, Reached: func(State[M]) bool { return true },
	}
}
