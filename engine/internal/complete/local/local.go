// Package local finds standard bases in the completed free algebra, in which the term of least degree leads.
//
// It goes from the quotient modulo all words above one degree to that for the next, as the nilpotent quotient algorithm
// does for groups. Each element gets an unknown tail in the new degree. The relations and the overlaps then reduce to
// linear equations in that degree, which give the tails and the new elements. So each degree is one linear system,
// as for homogeneous relations, and all leading words below it are known beforehand.
// As there, either tables of normal forms or a matrix of F4 give that system.
package local

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/round"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/images"
	"github.com/lpgb/lpgb/engine/stats"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
)

type (
	control = run.Control[free.Word]
	state   = run.State[free.Word]
)

// MostDegree ends a run in which no degree has any work.
const MostDegree = 100_000

// A completion has the letters of a global ring. Its polynomials have their leading term first, and the others ascend by degree.
type completion struct {
	control
	*truncation
	degree int
	steps  []stats.Step
	only   round.Rival  // fixes the method wherever there is a choice; tests compare them so
	plan   *images.Plan // may be nil
}

// smallWork is what exact arithmetic may spend before images are used: some ten milliseconds.
const smallWork = 4_000_000

// Finite says whether some leading words leave no normal word above a degree.
type Finite func(leads []free.Word, degree int) bool

// Complete computes a basis of the closed ideal of some relations, none of which has a term of degree 0.
// Ctl.Known must be one modulo the words above ctl.Resolved. R is a free algebra that is not local.
// A state that is not complete keeps all relations waiting.
func Complete(ctl control, r *coef.Ring, k coef.Field, relations []coef.Poly, threads int, finite Finite) (state, error) {
	s, err := images.Complete(inImage{r, finite}, ctl, k, threads, func(gaveUp bool) (state, error) {
		c := newCompletion(ctl, r, k, relations)
		// The choice of arithmetic depends on the problem alone.
		if gaveUp || ctl.Chance == nil || !images.Descends(k) {
			return c.run(finite)
		}
		small, release := ctl.Pool.Within(1, smallWork)
		defer release()
		c.Pool = small
		last, err := c.run(finite)
		if err != nil && small.Stopped() && !ctl.Pool.Stopped() {
			ctl.Known, ctl.Resolved, err = last.Basis, last.Degree, images.ErrSwell
		}
		return last, err
	})
	if !s.Complete {
		s.Waiting = relations
	}
	return s, err
}

func newCompletion(ctl control, r *coef.Ring, k coef.Field, relations []coef.Poly) *completion {
	return &completion{control: ctl, truncation: newTruncation(r, k, relations, ctl.Known), degree: max(ctl.Resolved, 0)}
}

func (c *completion) run(finite Finite) (last state, err error) {
	for {
		last = state{Basis: c.basis, Waiting: c.relations, Degree: c.degree, Probable: c.Chance.Drawn(), Steps: slices.Clip(c.steps)}
		if last.Complete = finite(list.Map(c.basis, coef.LeadingWord), c.degree); last.Complete {
			last.Waiting = nil
			return last, nil
		}
		switch {
		case c.Pool.Stopped():
			return last, run.ErrStopped
		case c.degree >= c.Bound:
			return last, nil
		case !c.Reached(last):
			return last, run.ErrStopped
		case c.degree >= MostDegree:
			return last, fmt.Errorf("the degree in a completed algebra passes the limit of %d", MostDegree)
		}
		if err := c.advance(); err != nil {
			return last, err
		}
	}
}

// advance does the next degree.
func (c *completion) advance() error {
	begun := time.Now()
	m := images.Move{Degree: c.degree + 1, Relations: list.UpTo(len(c.relations)), Method: string(c.only)}
	m.Overlaps = overlaps(c.Pool, c.ring, c.leads, m.Degree)
	useful, ok := c.nextDegree(c.Pool, m, c.Bound-m.Degree, func(done int) { c.Progress(m.Degree, done, len(m.Relations)+len(m.Overlaps)) })
	if c.Pool.Stopped() {
		return run.ErrStopped
	} else if !ok {
		return errors.New("the known basis does not follow from the relations")
	}
	if c.degree = m.Degree; c.plan != nil {
		c.plan.Moves = append(c.plan.Moves, useful)
	}
	if len(m.Overlaps)+len(useful.Leads) > 0 {
		c.steps = append(c.steps, stats.Step{
			Degree: c.degree, Overlaps: len(m.Overlaps), New: len(useful.Leads), Method: "local " + useful.Method,
			Time: time.Since(begun), Memory: memory.Held(),
		})
	}
	return nil
}

// inImage is the images.Engine.
type inImage struct {
	*coef.Ring
	finite Finite
}

// Narrow is false, since the tables take no longer modulo a large prime, and a replay has too few rows to fill the lanes.
func (inImage) Narrow() bool { return false }

// Degree keeps every relation waiting.
func (inImage) Degree(coef.Poly) int { return math.MaxInt }

// Compare is the local order.
func (i inImage) Compare(a, b free.Word) int {
	return cmp.Or(i.WordDegree(b)-i.WordDegree(a), i.Ring.Compare(a, b))
}

func (i inImage) Record(ctl control, start *images.Image, plan *images.Plan) (state, error) {
	c := newCompletion(ctl, i.Ring, start.Field, start.Relations)
	c.plan = plan
	return c.run(i.finite)
}

// Replay does only the useful rows.
func (i inImage) Replay(pool *par.Pool, start *images.Image) images.Follower {
	l, made := newTruncation(i.Ring, start.Field, start.Relations, start.Known), 0
	return func(plan *images.Plan) ([]coef.Poly, bool) {
		for ; made < len(plan.Moves); made++ {
			m, ok := l.nextDegree(pool, plan.Moves[made], 0, func(int) {})
			if !ok || !slices.Equal(m.Leads, plan.Moves[made].Leads) {
				return nil, false
			}
		}
		return l.basis, true
	}
}
