package problem

import (
	"bytes"
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/images/lift"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/internal/files"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/polys"
)

// Lift returns the result over Q of which these are images modulo different primes, and the primes that it set
// aside as unlucky. If they are too few, the error is engine.ErrTooFew. Of the options it takes only the threads.
func Lift(ctx context.Context, images []*Problem, opts engine.Options) (_ *Result, unlucky []field.Prime, _ error) {
	if len(images) == 0 || slices.Contains(images, nil) {
		return nil, nil, &field.ArgumentError{Cause: "there is no image, or one is nil"}
	}
	if err := checkThreads(opts.Threads); err != nil {
		return nil, nil, err
	}
	opts = engine.Options{Threads: opts.Threads, Dedicated: opts.Dedicated}
	for _, image := range images {
		fault := image.unlike(ctx, images[0], opts)
		if ctx.Err() != nil {
			return nil, nil, context.Cause(ctx)
		}
		if fault != "" {
			return nil, nil, errors.New(image.source.Name() + " " + fault)
		}
	}
	rational, err := parse(ctx, images[0].source.With("field", "Q"), images[0].settings)
	if err != nil {
		return nil, nil, err
	}
	pool, release := par.New(ctx, opts.Threads)
	defer release()
	unlucky, err = idealOf(rational).lift(pool, rational, images)
	if err != nil {
		return nil, unlucky, err
	}
	result, err := rational.Run(context.WithoutCancel(ctx), opts)
	return result, unlucky, err
}

// unlike says why p cannot be lifted together with the first image, or returns "".
func (p *Problem) unlike(ctx context.Context, first *Problem, opts engine.Options) string {
	sameRing := func(a, b format.Key) bool { return a == b || a.Name == "field" && b.Name == "field" }
	switch s := p.past.saved; {
	case s == nil || !s.Valid || p.header.Prime == (field.Prime{}):
		return "is not a result modulo a prime"
	case s.Over != "":
		return "is a structure, and not a basis"
	case p.braided():
		return "has a braiding, which cannot be lifted; run that over Q"
	case p.defers():
		return "has a relation above its degree that is too large to write out"
	case len(p.header.Params) > 0:
		return "has parameters, which cannot be lifted"
	case p.past.edited:
		return "has been edited"
	case p.past.wrong:
		return "is wrong; compute it again"
	case s.Status == engine.Stopped.String():
		return "is from a run that was stopped; finish it first"
	case s.Problem == "" || s.Problem != first.past.saved.Problem || !slices.EqualFunc(p.ring, first.ring, sameRing):
		return "is not an image of the same problem as " + first.source.Name()
	case p.header.Degree != first.header.Degree || p.header.Degree != s.Degree:
		return "has another degree bound than " + first.source.Name()
	case !p.past.unchecked:
		return ""
	}
	again, err := p.Run(ctx, opts)
	sameStatus := err == nil && again.Status().String() == p.past.saved.Status
	if !sameStatus || !bytes.Equal(idealOf(again.problem).digestOfBasis(opts.Threads), idealOf(p).digestOfLines(opts.Threads)) {
		return "has no checksum, and is not the basis that it claims to be"
	}
	return ""
}

// lift gives the problem over Q the lifted basis.
func (t *typed[M]) lift(pool *par.Pool, p *Problem, images []*Problem) ([]field.Prime, error) {
	degree := t.known.DegreeOf
	var primes, lucky []field.Prime
	var bases, pending [][]poly.Poly[M, coef.Value]
	for _, image := range images {
		all := idealOf(image).(*typed[M]).lines
		primes, bases = append(primes, image.header.Prime), append(bases, all[:image.past.saved.Size])
		// Only in the free algebra is each degree a vector space whose dimension a prime can only lower.
		if t.known.Free == nil || !polys.Homogeneous(t.known.DegreeOf, all...) {
			degree = nil
		}
	}
	basis, unlucky, err := lift.Bases(pool, primes, bases, t.known.Ring.Compare, degree)
	if err != nil {
		return unlucky, err
	}
	claim := files.Saved{Status: engine.Complete.String(), Size: len(basis)}
	for _, image := range images {
		if s := image.past.saved; !slices.Contains(unlucky, image.header.Prime) {
			lucky, pending = append(lucky, image.header.Prime), append(pending, idealOf(image).(*typed[M]).lines[s.Size:])
			if s.Status != engine.Complete.String() {
				claim.Status, claim.Degree = s.Status, s.Degree
			}
		}
	}
	relations, _, err := lift.Bases(pool, lucky, pending, t.known.Ring.Compare, nil)
	lifted := t.presenting(slices.Concat(basis, relations))
	lifted.lines, lifted.known.Given.Probable = lifted.known.Relations, true
	p.held, p.past.origin = lifted.claiming(&claim, nil), images[0].past.saved.Problem
	return unlucky, err
}

// RunByImages computes a basis over Q from images that the caller makes, as on a cluster. It draws primes from
// opts.Seed, in waves of at least the given size, until the images lift. For each prime of a wave, compute
// returns the saved result of [Problem.Document] over that field.
func (p *Problem) RunByImages(ctx context.Context, wave int, opts engine.Options, compute func(primes []field.Prime) ([]*Problem, error)) (*Result, error) {
	if !p.Info().Rational {
		return nil, &field.ArgumentError{Cause: "a lift needs the field Q and no parameters"}
	} else if err := p.needsRelations("a lift"); err != nil {
		return nil, err
	}
	var primes []field.Prime
	var images []*Problem
	random := rand.New(rand.NewPCG(opts.Seed, 0))
	for ctx.Err() == nil {
		// Each wave is half of what there is, so at most a third of the work is spare.
		old := len(primes)
		for len(primes) < old+max(wave, old/2, 1) && ctx.Err() == nil {
			k, err := field.NewPrime(random.Uint64()>>33 | 3<<29 | 1)
			if err == nil { // the prime must divide no denominator
				_, err = parse(ctx, p.source.With("field", strconv.FormatUint(k.Characteristic(), 10)), p.settings)
			}
			if err == nil && !slices.Contains(primes, k) {
				primes = append(primes, k)
			}
		}
		more, err := compute(primes[old:len(primes):len(primes)])
		if err != nil {
			return nil, err
		}
		images = append(images, more...)
		result, _, err := Lift(ctx, images, opts)
		if !errors.Is(err, engine.ErrTooFew) {
			return result, err
		}
	}
	return nil, context.Cause(ctx)
}
