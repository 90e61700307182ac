package images

import (
	"math"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
)

// cheapRun is the work, about a tenth of a second, up to which a run is always repeated.
const cheapRun = 30_000_000

// confirm checks a recovered state in fresh images. Last is the one that was confirmed before it.
//
// One image follows the plan, which shows that the basis was recovered rightly and lies in the ideal. That cannot show a row which
// vanished only in the first image. Only a whole run can, at the cost of the first. So one is made if that was cheap, and
// as many as the bound on the chance of error asks for.
func (j *job) confirm(way descent, last, next state, cheap bool) error {
	// By Schwartz and Zippel, an image is unlucky with a chance of about size/p, in a field of p elements.
	size := 1 + way.degree()
	for _, m := range j.plan.Moves {
		size += len(m.Leads)
	}
	bits := j.chance.Count(coef.Images, max(size-j.counted, 0)) - math.Log2(float64(size))
	whole := coef.Trials(bits, min(float64(size)/float64(arithmetic(j.first).Size()), 0.5)) - 1
	if cheap {
		whole = max(whole, 1)
	}
	j.counted = size
	if j.witness == nil {
		k, to := way.draw()
		if to == nil {
			return errGaveUp
		}
		start := j.imageOf(j.from, k, to)
		if start == nil {
			return ErrUnlucky
		}
		j.witness, j.follow = to, j.Replay(j.pool, start)
	}
	got, followed := j.follow(j.plan)
	if want, ok := Map(j.pool, next.Basis, j.witness); !followed || !ok || !equal(got, want) {
		return ErrUnlucky
	}
	for range whole {
		k, to := way.draw()
		if to == nil {
			return errGaveUp
		}
		if !j.leadsTo(last, next, k, to) {
			return ErrUnlucky
		}
	}
	return nil
}

// leadsTo reports whether a whole run in an image leads from one state to the next.
func (j *job) leadsTo(last, next state, k coef.Field, to homomorphism) bool {
	start := j.imageOf(last, k, to)
	want, ok := Map(j.pool, next.Basis, to)
	if start == nil || !ok {
		return false
	}
	ctl := run.Quiet[free.Word](j.pool, next.Degree, j.chance)
	ctl.Known, ctl.Resolved = start.Known, last.Degree
	got, _ := j.Record(ctl, start, nil) // it fails only if the pool stops
	return equal(got.Basis, want) && (got.Complete || !next.Complete)
}

func equal(fs, gs []coef.Poly) bool {
	return slices.EqualFunc(fs, gs, func(f, g coef.Poly) bool { return slices.Equal(poly.Raw(f), poly.Raw(g)) })
}
