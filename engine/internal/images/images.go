// Package images completes an ideal by way of its images over finite fields, where no coefficient can swell.
//
// One image is completed in full, and leaves a plan of the rows that mattered: Traverso's Gröbner trace. Further
// images follow the plan, and the basis is recovered from them. So the coefficients on the way, which are often far
// longer than the final ones, are never known. What is recovered is checked in a fresh image.
package images

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/linear/f4"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/par"
)

// A Plan holds the rows that gave elements, and the leading words that they gave. Most rows reduce
// to zero, so to follow it over another field costs far less than the run did.
type Plan struct{ Moves []Move }

// A Move is a round that gave elements with these leading monomials, or else some other step of the run.
type Move struct {
	Leads []free.Word

	// A round of F4 is its symbolic matrix, which may take new lists of constants from the field of the problem. Basis, if not nil, instead
	// lists the polynomials that now make the basis.
	Matrix    *f4.Record
	Constants f4.Tails
	Basis     []int

	// Tables have no symbolic part, so their round is its useful rows. A move may instead tidy the tails, or shorten some relations.
	Degree    int
	Graded    bool
	Overlaps  []automaton.Overlap
	Relations []int // serial numbers
	Tidy      bool
	Shorten   []int
	// Method is the one that did such a round, where there is a choice.
	Method string
}

// Restricted returns the move with only some of its rows. They count the relations first, and then the overlaps.
func (m Move) Restricted(rows []int) Move {
	relations, overlaps := m.Relations, m.Overlaps
	m.Relations, m.Overlaps = nil, nil
	for _, i := range rows {
		if i < len(relations) {
			m.Relations = append(m.Relations, relations[i])
		} else {
			m.Overlaps = append(m.Overlaps, overlaps[i-len(relations)])
		}
	}
	return m
}

// An Engine computes in an image. Its monomials are words, which may stand for any others.
type Engine interface {
	Compare(a, b free.Word) int
	Degree(f coef.Poly) int
	// Narrow reports whether primes of 31 bits serve it better than those of 63.
	Narrow() bool
	// Record completes the relations, and writes to a plan if that is not nil.
	Record(ctl control, start *Image, plan *Plan) (state, error)
	// Replay begins with another image of the start of a recorded run, which must have the same words.
	Replay(pool *par.Pool, start *Image) Follower
}

// A Follower makes the moves of a plan that it has not made yet. It returns the basis, or false if
// the pool has stopped or the leading words come out otherwise.
type Follower func(*Plan) ([]coef.Poly, bool)

type (
	control = run.Control[free.Word]
	state   = run.State[free.Word]
)

// A homomorphism sends coefficients to another field. It fails where it would divide by zero. Threads may share one into a finite field.
type homomorphism = func(coef.Value) (coef.Value, bool)

// A descent is the way from a field to its images and back.
type descent interface {
	// draw returns a new homomorphism into a finite field, or nil if none is found. In characteristic 0 that is a prime field.
	draw() (coef.Field, homomorphism)
	// recover returns the basis of which the job has an image. It makes at most so many more images.
	recover(j *job, images int) (basis []coef.Poly, used int, err error)
	// degree returns the total degree in the parameters of what was last recovered.
	degree() int
}

// ErrSwell is how an exact run says that the rest is better done in images.
var ErrSwell = errors.New("the run goes on in images")

// errGaveUp says that exact arithmetic is better than images, or that they were unlucky again and again.
var errGaveUp = errors.New("the images were given up")

// ErrUnlucky makes a completion begin again in another image.
var ErrUnlucky = errors.New("the first image is unlucky")

var errTooFew = errors.New("the images do not suffice")

// A job is a completion whose first image is under way.
type job struct {
	Engine
	pool   *par.Pool
	chance *coef.Chance
	from   state
	plan   *Plan
	first  coef.Field  // of the first image
	image  []coef.Poly // the basis so far
	// The witness is the image that checks each recovered state. The chance knows of so many tests.
	witness homomorphism
	follow  Follower
	counted int
}

// prime returns that of the first image, in characteristic 0.
func (j *job) prime() field.Prime { return j.first.(coef.Residues).Prime }

// Descends reports whether a field has images.
func Descends(k coef.Field) bool { return descentOf(k) != nil }

// descentOf returns what makes the descent from k, or nil if there is none.
func descentOf(k coef.Field) func(*par.Pool, *coef.Chance) descent {
	watched, _ := k.(*coef.Watched)
	if k == (coef.Rationals{}) {
		return newRationals
	}
	if e, ok := coef.Unwrap[coef.Number](k).(numberField); ok {
		return func(pool *par.Pool, chance *coef.Chance) descent { return newNumbers(pool, chance, e) }
	}
	if f := coef.FractionsOf(k); f != nil {
		if constants := constantsOf(f.Constants); constants != nil {
			return func(pool *par.Pool, chance *coef.Chance) descent {
				return &functions{k: f, watched: watched, constants: constants(pool, chance), random: chance.Draw()}
			}
		}
	}
	return nil
}

// Complete tries exact arithmetic over k, and goes on in images from the state at which that returns [ErrSwell]. It may do so
// only if k [Descends] and chance is allowed. If the images are given up, exact is called once more and must finish by itself.
//
// The first image takes the pool of ctl. All others take so many threads, or those of the pool for 0.
// The result is the last state over k, with an error unless that is the final one.
func Complete(engine Engine, ctl control, k coef.Field, threads int, exact func(gaveUp bool) (state, error)) (state, error) {
	last, err := exact(false)
	if errors.Is(err, ErrSwell) {
		last, err = inImages(engine, ctl, k, last, cmp.Or(threads, ctl.Pool.Threads()))
	}
	if !errors.Is(err, errGaveUp) {
		return last, err
	}
	if w, ok := k.(*coef.Watched); ok {
		w.Lost = false // the exact run notes all its divisors
	}
	return exact(true)
}

// inImages carries on from an exact state.
func inImages(engine Engine, ctl control, k coef.Field, from state, threads int) (state, error) {
	pool, release := ctl.Pool.Within(threads, math.MaxInt64)
	defer release()
	ctl.Chance = ctl.Chance.Aside()
	way := descentOf(k)(pool, ctl.Chance)
	if q, ok := way.(*rationals); ok {
		q.narrow = engine.Narrow()
	}
	// An unlucky image is so rare that after several in a row the images are given up. Nothing that one has given is used again.
	for range 4 {
		last, err := byImages(ctl, &job{Engine: engine, pool: pool, chance: ctl.Chance, from: from, plan: new(Plan)}, way)
		if !errors.Is(err, ErrUnlucky) {
			return last, err
		}
	}
	return from, errGaveUp
}

// byImages is one attempt of inImages.
func byImages(ctl control, j *job, way descent) (state, error) {
	k, to := way.draw()
	if to == nil {
		return j.from, errGaveUp
	}
	first := j.imageOf(j.from, k, to)
	if first == nil {
		return j.from, ErrUnlucky
	}
	j.first = k
	last, recovered, schedule := j.from, 0, newSchedule(ctl.Pool, j.pool)
	// publish makes last the state over the field, if so many images are enough.
	publish := func(s state, images int) (err error) {
		next := state{Basis: last.Basis, Degree: s.Degree, Complete: s.Complete, Probable: j.chance.Drawn()}
		next.Steps = slices.Concat(j.from.Steps, s.Steps)
		next.Waiting = slices.DeleteFunc(slices.Clone(j.from.Waiting), func(f coef.Poly) bool { return len(s.Waiting) == 0 || j.Degree(f) <= s.Degree })
		if images == 0 {
			return errTooFew
		}
		if len(j.plan.Moves) > recovered {
			var used int
			j.image = s.Basis
			next.Basis, used, err = way.recover(j, images)
			schedule.note(used, err == nil)
		}
		if err == nil {
			err = j.confirm(way, last, next, ctl.Pool.Spent() < cheapRun)
		}
		if j.pool.Stopped() {
			return cmp.Or(j.pool.Err(), run.ErrStopped)
		}
		if err == nil {
			last, recovered = next, len(j.plan.Moves)
		}
		return err
	}
	// The first image takes the threads of the exact run. On one thread its plan, and so what it divides by, is always the same.
	var failure error
	inImage := run.Quiet[free.Word](ctl.Pool, ctl.Bound, j.chance)
	inImage.Known, inImage.Resolved, inImage.Progress = first.Known, j.from.Degree, ctl.Progress
	inImage.Reached = func(s state) bool {
		if s.Degree <= last.Degree {
			return true
		}
		failure = publish(s, schedule.allowance())
		if errors.Is(failure, errTooFew) {
			failure = nil
			return true
		}
		return failure == nil && ctl.Reached(last)
	}
	s, err := j.Record(inImage, first, j.plan)
	if err == nil {
		err = publish(s, math.MaxInt)
	}
	return last, cmp.Or(failure, err)
}
