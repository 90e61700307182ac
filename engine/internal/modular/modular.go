// Package modular completes an ideal by way of its images over prime fields, where no coefficient can swell.
//
// One image is completed in full, and leaves a plan of the rows that mattered: Traverso's Gröbner trace. Further
// images follow the plan, and the basis is recovered from them once, at the end. So the coefficients on the
// way, which are often far longer than the final ones, are never known.
package modular

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/lift"
	"github.com/lpgb/lpgb/engine/internal/round"
	"github.com/lpgb/lpgb/engine/internal/run"
	"github.com/lpgb/lpgb/engine/internal/tuned"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

// A descent is the way from a field to its images and back.
type descent[E any] interface {
	// draw returns a new homomorphism onto a prime field. That fails where it would divide by zero.
	draw() (field.Prime, func(E) (field.Residue, bool))
	// recover returns the basis of which the job has the image under the last draw. It makes at most so many more images.
	recover(j *job[E], images int) (basis []free.Poly[E], used int, err error)
}

var (
	errTooFew  = errors.New("the images do not suffice")
	errUnlucky = errors.New("the first image is unlucky")
)

// A job is a completion whose first image is under way.
type job[E any] struct {
	pool             *par.Pool
	ring             *free.Ring[E]
	known, relations []free.Poly[E]
	plan             *tuned.Plan
	prime            field.Prime
	image            []free.Poly[field.Residue] // the basis so far
}

// Complete is [tuned.Complete], but changes to images once exact arithmetic gets costly, if the field and the options allow.
func Complete[E any](ctl run.Control[free.Word, E], r *free.Ring[E], relations []free.Poly[E], opts tuned.Options[E]) (run.State[free.Word, E], error) {
	way := descentOf(ctl.Pool, r.Field(), opts.Seed)
	opts.Modest = way != nil && !opts.Exact
	last, err := tuned.Complete(ctl, r, relations, opts)
	if !errors.Is(err, tuned.ErrOutgrown) {
		return last, err
	}
	// An unlucky image is so rare that several in a row mean a fault.
	for attempt := 0; attempt < 8 && (attempt == 0 || errors.Is(err, errUnlucky)); attempt++ {
		last, err = byImages(ctl, r, last, way, opts.Seed+uint64(attempt))
	}
	return last, err
}

// descentOf returns nil if there is none from k.
func descentOf[E any](pool *par.Pool, k field.Field[E], seed uint64) descent[E] {
	if _, ok := any(k).(field.Q); ok {
		return round.As[descent[E]](&rationals{source: lift.NewSource(pool.Threads(), seed)})
	}
	return nil
}

// byImages carries on from a state, and returns the last one that it has recovered.
func byImages[E any](ctl run.Control[free.Word, E], r *free.Ring[E], from run.State[free.Word, E], way descent[E], seed uint64) (run.State[free.Word, E], error) {
	j := &job[E]{pool: ctl.Pool, ring: r, known: from.Basis, relations: from.Waiting, plan: new(tuned.Plan)}
	var first *image[field.Residue]
	for first == nil && !j.pool.Stopped() {
		k, to := way.draw()
		j.prime, first = k, imageOf(j, k, to)
	}
	if first == nil {
		return from, run.ErrStopped
	}
	last, recovered, pace := from, 0, newPace(j.pool)
	// publish makes last the state over the field, if so many images are enough.
	publish := func(s run.State[free.Word, field.Residue], images int) error {
		if j.plan.Len() > recovered {
			j.image = s.Basis
			basis, used, err := way.recover(j, images)
			pace.note(images, used, err == nil)
			if err != nil {
				return err
			}
			last.Basis, recovered = basis, j.plan.Len()
		}
		last.Degree, last.Complete, last.Probable, last.Steps = s.Degree, s.Complete, true, slices.Concat(from.Steps, s.Steps)
		last.Waiting = slices.DeleteFunc(slices.Clone(from.Waiting), func(f free.Poly[E]) bool { return len(s.Waiting) == 0 || r.Degree(f) <= s.Degree })
		return nil
	}
	var failure error
	s, err := tuned.Complete(run.Control[free.Word, field.Residue]{
		Pool: j.pool, Bound: ctl.Bound, Known: first.known, Resolved: from.Degree, Probable: true, Progress: ctl.Progress,
		Reached: func(s run.State[free.Word, field.Residue]) bool {
			if s.Degree <= last.Degree {
				return true
			}
			failure = publish(s, pace.allowance())
			if errors.Is(failure, errTooFew) {
				failure = nil
				return true
			}
			return failure == nil && ctl.Reached(last)
		},
	}, first.ring, first.relations, tuned.Options[field.Residue]{Seed: seed, Only: tuned.Tables, Plan: j.plan})
	if err == nil {
		err = publish(s, math.MaxInt)
	}
	return last, cmp.Or(failure, err)
}

// An image is the start of a job over another field.
type image[C any] struct {
	ring             *free.Ring[C]
	known, relations []free.Poly[C]
}

// imageOf maps the start of a job. It returns nil if a coefficient has no image, or goes to 0.
func imageOf[E, C any](j *job[E], k field.Field[C], to func(E) (C, bool)) *image[C] {
	whole := true
	each := func(f free.Poly[E]) free.Poly[C] {
		terms := make([]free.Term[C], f.Len())
		for i, t := range poly.Raw(f) {
			c, ok := to(t.Coef)
			terms[i], whole = free.Term[C]{Monomial: t.Monomial, Coef: c}, whole && ok && !k.IsZero(c)
		}
		return poly.Wrap(terms)
	}
	im := &image[C]{must.Get(free.New(k, j.ring.Config())), list.Map(j.known, each), list.Map(j.relations, each)}
	if !whole {
		return nil
	}
	return im
}

// replay follows the plan in an image, which may be nil.
func (im *image[C]) replay(pool *par.Pool, plan *tuned.Plan) ([]free.Poly[C], bool) {
	if im == nil {
		return nil, false
	}
	return tuned.Replay(pool, im.ring, im.known, im.relations, plan)
}
