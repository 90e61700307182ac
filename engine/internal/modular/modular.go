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
	"math/rand/v2"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/lift"
	"github.com/lpgb/lpgb/engine/internal/round"
	"github.com/lpgb/lpgb/engine/internal/run"
	"github.com/lpgb/lpgb/engine/internal/tuned"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/par"
)

// A descent is the way from a field to its images and back.
type descent[E any] interface {
	// Draw returns a new homomorphism onto a prime field. That fails where it would divide by zero. It is nil if none is found.
	Draw() (field.Prime, func(E) (field.Residue, bool))
	// Recover returns the basis of which the job has the image under the last Draw. It makes at most so many more images.
	Recover(j *job[E], images int) (basis []free.Poly[E], used int, err error)
}

var (
	errTooFew  = errors.New("the images do not suffice")
	errExact   = errors.New("exact arithmetic is better than images")
	errUnlucky = errors.New("the first image is unlucky")
)

// A job is a completion whose first image is under way.
type job[E any] struct {
	pool             *par.Pool
	ring             *free.Ring[E]
	known, relations []free.Poly[E]
	plan             *tuned.Plan
	resolved, degree int // of the known basis, and of the image
	prime            field.Prime
	image            []free.Poly[field.Residue] // the basis so far
}

// Complete is [tuned.Complete], but changes to images once exact arithmetic gets costly, if the field and the options allow.
// The images take so many threads. The pool has only one if the field is [Watched].
func Complete[E any](ctl run.Control[free.Word, E], r *free.Ring[E], relations []free.Poly[E], opts tuned.Options[E], threads int) (run.State[free.Word, E], error) {
	if k, ok := any(r.Field()).(*field.Extension[field.Residue]); ok {
		if z := newZech(k); z != nil {
			s, err := z.complete(round.As[run.Control[free.Word, galoisElement]](ctl), round.As[*free.Ring[galoisElement]](r), round.As[[]free.Poly[galoisElement]](relations))
			return round.As[run.State[free.Word, E]](s), err
		}
	}
	pool, release := ctl.Pool.Within(threads, math.MaxInt64)
	defer release()
	way := descentOf(pool, r.Field(), opts.Seed)
	opts.Modest = way != nil && !opts.Exact
	last, err := tuned.Complete(ctl, r, relations, opts)
	if !errors.Is(err, tuned.ErrOutgrown) {
		return last, err
	}
	// An unlucky image is so rare that after several in a row the images are given up.
	for attempt := 0; attempt < 4 && (attempt == 0 || errors.Is(err, errUnlucky)); attempt++ {
		last, err = byImages(ctl, &job[E]{pool: pool, ring: r}, last, way, opts.Seed+uint64(attempt))
	}
	if !errors.Is(err, errUnlucky) && !errors.Is(err, errExact) {
		return last, err
	}
	ctl.Known, ctl.Resolved, ctl.Probable, opts.Modest = last.Basis, last.Degree, last.Probable, false
	s, err := tuned.Complete(ctl, r, last.Waiting, opts)
	s.Steps = slices.Concat(last.Steps, s.Steps)
	return s, err
}

// descentOf returns nil if there is none from k.
func descentOf[E any](pool *par.Pool, k field.Field[E], seed uint64) descent[E] {
	source, random := lift.NewSource(pool.Threads(), seed), rand.New(rand.NewPCG(seed, 2))
	switch k := any(k).(type) {
	case field.Q:
		return round.As[descent[E]](&rationals{source: source})
	case *field.Extension[field.Rat]:
		return round.As[descent[E]](newNumbers(pool, k, seed))
	case Watched[field.Function[field.Rat]]:
		if plain, ok := k.Unwatched().(*field.Functions[field.Rat]); ok {
			return round.As[descent[E]](&functions[field.Rat]{k: plain, watch: k, source: source, random: random})
		}
	case Watched[field.Function[field.Residue]]:
		if plain, ok := k.Unwatched().(*field.Functions[field.Residue]); ok && plain.Characteristic() > leastPrime {
			return round.As[descent[E]](&functions[field.Residue]{k: plain, watch: k, source: source, random: random})
		}
	}
	return nil
}

// byImages carries on from a state, and returns the last one that it has recovered.
func byImages[E any](ctl run.Control[free.Word, E], j *job[E], from run.State[free.Word, E], way descent[E], seed uint64) (run.State[free.Word, E], error) {
	j.known, j.relations, j.resolved, j.plan = from.Basis, from.Waiting, from.Degree, new(tuned.Plan)
	k, to := way.Draw()
	if to == nil {
		return from, errExact
	}
	first := imageOf(j, k, to)
	if first == nil {
		return from, errUnlucky
	}
	last, recovered, pace := from, 0, newPace(ctl.Pool, j.pool)
	// publish makes last the state over the field, if so many images are enough.
	publish := func(s run.State[free.Word, field.Residue], images int) error {
		if j.plan.Len() > recovered {
			if images == 0 {
				return errTooFew
			}
			j.prime, j.image, j.degree = k, s.Basis, s.Degree
			basis, used, err := way.Recover(j, images)
			pace.note(used, err == nil)
			if j.pool.Stopped() {
				return cmp.Or(j.pool.Err(), run.ErrStopped)
			}
			if err != nil {
				return err
			}
			last.Basis, recovered = basis, j.plan.Len()
		}
		last.Degree, last.Complete, last.Probable, last.Steps = s.Degree, s.Complete, true, slices.Concat(from.Steps, s.Steps)
		last.Waiting = slices.DeleteFunc(slices.Clone(from.Waiting), func(f free.Poly[E]) bool { return len(s.Waiting) == 0 || j.ring.Degree(f) <= s.Degree })
		return nil
	}
	// The first image takes the threads of the exact run. On one thread its plan, and so what it divides by, is always the same.
	var failure error
	s, err := tuned.Complete(run.Control[free.Word, field.Residue]{
		Pool: ctl.Pool, Bound: ctl.Bound, Known: first.known, Resolved: from.Degree, Probable: true, Progress: ctl.Progress,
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
