// Package run is what a completion of either engine is told, and what it reports.
package run

import (
	"errors"
	"math"
	"time"

	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/par"
)

// ErrStopped says that a run was told to stop.
var ErrStopped = errors.New("the run was stopped")

// Unbounded is the bound of a run that has none. Sums of degrees stay far below it.
const Unbounded = math.MaxInt / 2

// A Control steers a completion.
type Control[M, E any] struct {
	Pool  *par.Pool
	Bound int
	// Known is a reduced basis whose critical pairs are resolved up to Resolved.
	Known    []poly.Poly[M, E]
	Resolved int
	// Probable says that Known is not proved.
	Probable bool
	// Progress is told how many pairs of a degree are done. Any thread may call it.
	Progress func(degree, done, total int)
	// Census is told how many rules and cosets a monoid has so far. It may be nil.
	Census func(rules, cosets int)
	// Presentation, if not nil, generates the ideal in fewer relations than Known.
	Presentation []poly.Poly[M, E]
	// Reached receives the state each time a higher degree is finished, and once
	// before any work. It returns whether to go on.
	Reached func(State[M, E]) bool
}

// A State is a basis at the end of a degree. The engine never changes its slices.
type State[M, E any] struct {
	Basis    []poly.Poly[M, E] // reduced, monic and ascending
	Waiting  []poly.Poly[M, E] // the relations above Degree
	Degree   int               // all pairs up to here are resolved
	Complete bool
	Probable bool
	Steps    []Step
}

// A Step is engine.Step, which describes the fields.
type Step struct {
	Degree                          int
	Overlaps                        int
	New                             int
	Method                          string
	Sigma, Product, Chain, OutsideV int
	Time                            time.Duration
	Memory                          uint64
}

// A Fault is engine.Fault.
type Fault struct {
	Elements []int
	Cause    string
}

func (f *Fault) Error() string { return f.Cause }
