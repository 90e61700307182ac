// Package loop is FreeGBasis on the monomials of V alone. Such a monomial has
// one letter at each place, so it is stored as a word: a shift is a position, an
// S-polynomial in V is an overlap, and divisibility is a step of an automaton.
//
// This package is the loop of La Scala and Levandovskyy's algorithm 7.1, in the rounds of Faugère's F4:
// select the overlaps of least degree, choose a method for their S-polynomials, and insert what it
// finds. The function choose lists the methods.
package loop

import (
	"math"
	"slices"
	"sync/atomic"
	"time"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/knuthbendix"
	"github.com/lpgb/lpgb/engine/internal/complete/rewrite"
	"github.com/lpgb/lpgb/engine/internal/complete/round"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/images"
	"github.com/lpgb/lpgb/engine/stats"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/rings"
)

// Options say how the rounds may be solved.
type Options struct {
	// Threads is the most that the images of a field with parameters may take, since the pool has only one.
	Threads int
	// Only fixes the method wherever there is a choice. Tests and benchmarks compare them so.
	Only Method
	// Solver, if not nil, does all arithmetic.
	Solver round.Solver
}

type (
	control = run.Control[free.Word]
	state   = run.State[free.Word]
)

// A waiting relation is one of the input, or an element whose leading word became reducible.
type waiting struct {
	poly   coef.Poly
	degree int
	serial int // counts all that have waited
	// derived marks the remainder of another waiting relation, which adds nothing to the ideal.
	derived bool
	// shortened marks a relation that has such a remainder.
	shortened bool
}

type completion struct {
	control
	Options
	methods
	relations []coef.Poly // as they were given
	ring      *coef.Ring
	weights   []int
	basis     []coef.Poly
	leads     *automaton.Automaton
	waiting   []waiting
	// graded means that the work left is homogeneous and above all elements, so
	// that nothing found from now on changes an earlier element.
	graded bool
	// byDegree says that the order compares degrees first. Tails are then reduced only at the end of a degree, if untidy.
	byDegree, untidy bool
	serials          int
	plan             *images.Plan // nil unless the run is recorded

	agenda  round.Agenda
	born    []int32 // by element
	closed  int     // no overlap up to this degree is open
	highest int     // that of any round
}

// Complete computes a basis of the two-sided ideal of the relations and ctl.Known.
// It returns the last state that it reached, with run.ErrStopped unless that is the final one.
func Complete(ctl control, r *coef.Ring, relations []coef.Poly, opts Options) (state, error) {
	// A method that takes over may begin again from a lower degree, which is not reported twice.
	tell, told := ctl.Reached, math.MinInt
	ctl.Reached = func(s state) bool {
		fresh := s.Degree > told
		told = max(told, s.Degree)
		return !fresh || tell(s)
	}
	return images.Complete(inImage{r}, ctl, r.Field(), opts.Threads, func(gaveUp bool) (state, error) {
		c := newCompletion(ctl, r, relations)
		c.Options, c.noImages = opts, gaveUp
		return c.run()
	})
}

// run is the main loop.
func (c *completion) run() (state, error) {
	var steps []stats.Step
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
			last.Complete, last.Steps = b == nil && !beyond, slices.Clip(steps)
			if b == nil {
				return last, nil
			}
			last.Degree = b.Degree - 1
			if !c.Reached(last) {
				return last, run.ErrStopped
			}
			c.graded = c.graded || c.isGraded(last.Degree)
			if c.Solver == nil && c.lookAhead(&ahead, b) {
				continue
			}
		}
		found, by := c.solve(c.announce(b))
		if c.Pool.Stopped() {
			return last, run.ErrStopped
		}
		switch by {
		case Zech:
			return c.inZech()
		case KnuthBendix:
			return knuthbendix.Complete(c.control, c.ring, c.relations)
		case Images:
			return last, images.ErrSwell
		}
		c.record(b, found)
		overlaps := c.close(b)
		c.insert(found)
		steps = append(steps, stats.Step{
			Degree: b.Degree, Overlaps: overlaps, New: len(found), Method: string(by), Time: time.Since(start), Memory: memory.Held(),
		})
	}
}

// A round costs this much before any arithmetic. It is charged in advance, so that a run which is to wait or give up does so first.
const roundWork, rowWork, letterWork = 5000, 40, 4

// announce tells a batch what the methods need to know of the run, and tells the caller of the batch.
func (c *completion) announce(b *round.Batch) *round.Batch {
	c.highest = max(c.highest, b.Degree)
	c.Pool.Charge(roundWork + b.Rows()*(rowWork+letterWork*min(b.Degree, expr.MaxLength)))
	c.Progress(b.Degree, 0, b.Rows())
	var done atomic.Int64
	b.Graded, b.Filtered, b.Divisible = c.graded, c.byDegree, c.byDegree && !c.graded
	liftsRounds := c.Chance != nil && c.ring.Field() == (coef.Rationals{}) && c.Only != Images
	if b.Divisible && liftsRounds && !c.swelled {
		b.Swell = new(atomic.Bool)
	}
	b.Progress = func(rows int) { c.Progress(b.Degree, min(int(done.Add(int64(rows))), b.Rows()), b.Rows()) }
	return b
}

func (c *completion) wait(f coef.Poly, degree int, derived bool) {
	c.waiting = append(c.waiting, waiting{poly: f, degree: degree, serial: c.serials, derived: derived})
	c.serials++
}

// Finished reports whether a reduced basis has no overlap above the degree.
func Finished(ctl control, r *coef.Ring) bool {
	b, beyond := newCompletion(ctl, r, nil).nextBatch()
	return b == nil && !beyond && !ctl.Pool.Stopped()
}

func newCompletion(ctl control, r *coef.Ring, relations []coef.Poly) *completion {
	c := &completion{control: ctl, ring: r, relations: relations, basis: slices.Clip(ctl.Known), born: make([]int32, len(ctl.Known))}
	c.agenda, c.rewriting = round.NewAgenda(ctl.Resolved), rewrite.New(r)
	c.byDegree, c.weights = r.ByDegree(), coef.Weights(r)
	for _, f := range relations {
		if !f.IsZero() {
			c.wait(f, r.Degree(f), false)
		}
	}
	c.index()
	return c
}

// index builds the automaton of the leading words, and reports whether it did so before the pool stopped.
func (c *completion) index() bool {
	pool, leads, states := c.Pool, memory.Make[free.Word](len(c.basis)), 0
	pool.For(len(leads), 256+len(leads)/256, func(_, i int) { leads[i] = c.basis[i].Lead().Monomial })
	if c.leads != nil {
		states = c.leads.States() + 2*(len(leads)-c.leads.Words())
	}
	c.leads = automaton.Build(pool, c.ring.Letters(), leads, states+states/8)
	return c.leads != nil
}

func (c *completion) isGraded(finished int) bool {
	return !slices.ContainsFunc(c.waiting, func(w waiting) bool { return w.degree <= c.Bound && !rings.Homogeneous(c.ring, w.poly) }) &&
		!slices.ContainsFunc(c.basis, func(f coef.Poly) bool { return c.ring.Degree(f) > finished || !rings.Homogeneous(c.ring, f) })
}

func (c *completion) state(degree int) state {
	s := state{Basis: slices.Clip(c.basis), Degree: degree, Probable: c.Chance.Drawn()}
	ascending := coef.ByLeadingWord(c.ring)
	var unsorted atomic.Bool
	// Under an order by degree, the insertions keep the basis ascending.
	c.Pool.Unstoppable().Ranges(len(s.Basis), 1<<10, func(from, to int) {
		if !c.byDegree && !slices.IsSortedFunc(s.Basis[max(from-1, 0):to], ascending) {
			unsorted.Store(true)
		}
	})
	if unsorted.Load() {
		s.Basis = slices.SortedFunc(slices.Values(s.Basis), ascending)
	}
	s.Waiting = slices.Grow(s.Waiting, len(c.waiting))
	for _, w := range c.waiting {
		if !w.derived {
			s.Waiting = append(s.Waiting, w.poly)
		}
	}
	return s
}
