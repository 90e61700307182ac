// Package tuned is FreeGBasis on the monomials of V alone. Such a monomial has
// one letter at each place, so it is stored as a word: a shift is a position, an
// S-polynomial in V is an overlap, and divisibility is a step of an automaton.
//
// This package is the loop of La Scala and Levandovskyy's algorithm 7.1, in the rounds of Faugère's F4:
// select the overlaps of least degree, choose a method for their S-polynomials, and insert what it
// finds. The methods are the packages rewrite, tables and matrix.
package tuned

import (
	"errors"
	"slices"
	"sync/atomic"
	"time"

	"github.com/lpgb/lpgb/engine/internal/monoid"
	"github.com/lpgb/lpgb/engine/internal/round"
	"github.com/lpgb/lpgb/engine/internal/run"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/memory"
)

// Options say how the rounds may be solved.
type Options[E any] struct {
	// Exact forbids random choices and lifting.
	Exact bool
	Seed  uint64
	// Only fixes the method wherever there is a choice. Tests and benchmarks compare them so.
	Only Method
	// Solver, if not nil, does all arithmetic.
	Solver round.Solver[E]
	// Modest ends the run with ErrOutgrown at the first large round that is better left to images modulo primes.
	Modest bool
	// Plan, if not nil, receives what it takes to repeat the run over another field.
	Plan *Plan
}

// ErrOutgrown ends a modest run. Its last state is exact.
var ErrOutgrown = errors.New("the run has outgrown exact arithmetic")

// A waiting relation is one of the input, or an element whose leading word became reducible.
type waiting[E any] struct {
	poly   free.Poly[E]
	degree int
	serial int // counts all that have waited
	// derived marks the remainder of another waiting relation, which adds nothing to the ideal.
	derived bool
	// shortened marks a relation that has such a remainder.
	shortened bool
}

type completion[E any] struct {
	run.Control[free.Word, E]
	ring    *free.Ring[E]
	weights []int
	basis   []free.Poly[E]
	leads   *automaton.Automaton
	waiting []waiting[E]
	// graded means that the work left is homogeneous and above all elements, so
	// that nothing found from now on changes an earlier element.
	graded bool
	// byDegree says that the order compares degrees first. Tails are then reduced only at the end of a degree, if untidy.
	byDegree, untidy bool
	serials          int
	solver           round.Solver[E]
	plan             *Plan

	// An overlap is open if one of its elements was born in or after the round
	// that last took its degree. Known elements are born in round 0.
	rounds  int32
	closed  int // no overlap up to this degree is open
	highest int // that of any round
	born    []int32
	taken   map[int]int32
	// done holds the overlaps of the rounds that ended early, by degree.
	done map[int]map[overlapKey]bool
}

// Complete computes a basis of the two-sided ideal of the relations and ctl.Known.
// It returns the last state that it reached, with run.ErrStopped unless that is the final one.
func Complete[E any](ctl run.Control[free.Word, E], r *free.Ring[E], relations []free.Poly[E], opts Options[E]) (run.State[free.Word, E], error) {
	all := slices.Concat(ctl.Known, relations)
	if opts.Solver == nil && opts.Only != Tables && !r.Homogeneous(all...) && monoid.Presents(r, all) {
		return completeMonoid(ctl, r, relations, opts)
	}
	return inRounds(ctl, r, relations, opts)
}

// inRounds is Complete for any relations.
func inRounds[E any](ctl run.Control[free.Word, E], r *free.Ring[E], relations []free.Poly[E], opts Options[E]) (run.State[free.Word, E], error) {
	c := newCompletion(ctl, r, relations)
	chooser := newChooser(c, opts)
	c.solver, c.plan = opts.Solver, opts.Plan
	if c.solver == nil {
		c.solver = chooser
	}
	var steps []run.Step
	var ahead lookahead
	last := c.state(c.Resolved)
	for first := true; ; first = false {
		start := time.Now()
		b, beyond := c.nextBatch()
		finished := b == nil || first || b.Degree-1 > last.Degree
		if finished && c.untidy {
			c.tidy()
		}
		if c.Pool.Stopped() {
			return last, run.ErrStopped
		}
		if finished {
			last = c.state(c.Bound)
			if b != nil {
				last.Degree = b.Degree - 1
			}
			last.Complete, last.Probable, last.Steps = b == nil && !beyond, chooser.probable, slices.Clip(steps)
			if b == nil {
				return last, nil
			}
			if !c.Reached(last) {
				return last, run.ErrStopped
			}
			c.graded = c.graded || c.isGraded(last.Degree)
			if opts.Solver == nil && c.lookAhead(&ahead, b) {
				continue
			}
		}
		found := c.solve(b)
		switch {
		case c.Pool.Stopped():
			return last, run.ErrStopped
		case chooser.outgrown:
			return last, ErrOutgrown
		}
		c.record(b, found)
		overlaps := c.close(b)
		c.insert(found)
		steps = append(steps, run.Step{
			Degree: b.Degree, Overlaps: overlaps, New: len(found), Method: c.solver.Name(),
			Time: time.Since(start), Memory: memory.Held(),
		})
	}
}

// solve has the solver do a round.
func (c *completion[E]) solve(b *round.Batch[E]) []free.Poly[E] {
	c.rounds, c.highest = c.rounds+1, max(c.highest, b.Degree)
	c.Progress(b.Degree, 0, b.Rows())
	var done atomic.Int64
	b.Graded, b.Filtered, b.Divisible = c.graded, c.byDegree, c.byDegree && !c.graded
	b.Progress = func(rows int) { c.Progress(b.Degree, min(int(done.Add(int64(rows))), b.Rows()), b.Rows()) }
	return c.solver.Solve(c.Pool, b)
}

func (c *completion[E]) wait(f free.Poly[E], degree int, derived bool) {
	c.waiting = append(c.waiting, waiting[E]{poly: f, degree: degree, serial: c.serials, derived: derived})
	c.serials++
}

// Finished reports whether a reduced basis has no overlap above the degree.
func Finished[E any](ctl run.Control[free.Word, E], r *free.Ring[E]) bool {
	b, beyond := newCompletion(ctl, r, nil).nextBatch()
	return b == nil && !beyond && !ctl.Pool.Stopped()
}

func newCompletion[E any](ctl run.Control[free.Word, E], r *free.Ring[E], relations []free.Poly[E]) *completion[E] {
	c := &completion[E]{Control: ctl, ring: r, basis: slices.Clip(ctl.Known), born: make([]int32, len(ctl.Known)), taken: map[int]int32{},
		done: map[int]map[overlapKey]bool{}, byDegree: round.ByDegree(r)}
	for x := range r.Letters() {
		c.weights = append(c.weights, r.Weight(free.Letter(x)))
	}
	for _, f := range relations {
		if !f.IsZero() {
			c.wait(f, r.Degree(f), false)
		}
	}
	c.index()
	return c
}

// index builds the automaton of the leading words, and reports whether it did so before the pool stopped.
func (c *completion[E]) index() bool {
	pool, leads, states := c.Pool, memory.Make[free.Word](len(c.basis)), 0
	pool.For(len(leads), 1<<12, func(_, i int) { leads[i] = c.basis[i].Lead().Monomial })
	if c.leads != nil {
		states = c.leads.States() + 2*(len(leads)-c.leads.Words())
	}
	c.leads = automaton.Build(pool, c.ring.Letters(), leads, states+states/8)
	return c.leads != nil
}

func (c *completion[E]) isGraded(finished int) bool {
	return !slices.ContainsFunc(c.waiting, func(w waiting[E]) bool { return w.degree <= c.Bound && !c.ring.Homogeneous(w.poly) }) &&
		!slices.ContainsFunc(c.basis, func(f free.Poly[E]) bool { return c.ring.Degree(f) > finished || !c.ring.Homogeneous(f) })
}

func (c *completion[E]) state(degree int) run.State[free.Word, E] {
	s := run.State[free.Word, E]{Basis: slices.Clip(c.basis), Degree: degree}
	ascending := func(f, g free.Poly[E]) int { return c.ring.Compare(f.Lead().Monomial, g.Lead().Monomial) }
	var unsorted atomic.Bool
	c.Pool.Unstoppable().Ranges(len(s.Basis), 1<<10, func(from, to int) {
		if !slices.IsSortedFunc(s.Basis[max(from-1, 0):to], ascending) {
			unsorted.Store(true)
		}
	})
	if unsorted.Load() {
		s.Basis = slices.SortedFunc(slices.Values(s.Basis), ascending)
	}
	for _, w := range c.waiting {
		if !w.derived {
			s.Waiting = append(s.Waiting, w.poly)
		}
	}
	return s
}
