package modular

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/run"
	"github.com/lpgb/lpgb/engine/internal/tuned"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

// An image is the start of a job over another field.
type image[C any] struct {
	ring             *free.Ring[C]
	known, relations []free.Poly[C]
}

// imageOf maps the start of a job. It returns nil if a coefficient has no image, or goes to 0.
func imageOf[E, C any](j *job[E], k field.Field[C], to func(E) (C, bool)) *image[C] {
	all := slices.Concat(j.known, j.relations)
	var coefs []C
	for _, c := range coefficients(all) {
		image, ok := to(c)
		if !ok || k.IsZero(image) || j.pool.Stopped() {
			return nil
		}
		coefs = append(coefs, image)
	}
	mapped := withCoefficients(all, coefs)
	return &image[C]{must.Get(free.New(k, j.ring.Config())), mapped[:len(j.known)], mapped[len(j.known):]}
}

// replay follows the plan in an image, which may be nil.
func (im *image[C]) replay(pool *par.Pool, plan *tuned.Plan) ([]free.Poly[C], bool) {
	if im == nil {
		return nil, false
	}
	return tuned.Replay(pool, im.ring, im.known, im.relations, plan)
}

// complete returns the basis of an image, which may be nil, up to the degree that a job has reached. It needs no plan.
func (im *image[C]) complete(pool *par.Pool, resolved, degree int, seed uint64) []free.Poly[C] {
	if im == nil {
		return nil
	}
	s, _ := tuned.Complete(run.Control[free.Word, C]{ // it fails only if the pool stops
		Pool: pool, Bound: degree, Known: im.known, Resolved: resolved, Probable: true,
		Progress: func(int, int, int) {}, Reached: func(run.State[free.Word, C]) bool { return true },
	}, im.ring, im.relations, tuned.Options[C]{Seed: seed})
	return s.Basis
}

// coefficients lists those of some polynomials.
func coefficients[E any](fs []free.Poly[E]) (coefs []E) {
	for _, f := range fs {
		for _, t := range poly.Raw(f) {
			coefs = append(coefs, t.Coef)
		}
	}
	return coefs
}

// withCoefficients returns the polynomials with other coefficients, listed in the same way.
func withCoefficients[E, C any](fs []free.Poly[E], coefs []C) []free.Poly[C] {
	return list.Map(fs, func(f free.Poly[E]) free.Poly[C] {
		terms := make([]free.Term[C], f.Len())
		for i, t := range poly.Raw(f) {
			terms[i] = free.Term[C]{Monomial: t.Monomial, Coef: coefs[i]}
		}
		coefs = coefs[f.Len():]
		return poly.Wrap(terms)
	})
}

// Specialise returns a random homomorphism from k onto a large prime field, or nil if there is none. It fails where it would divide by zero.
func Specialise[E any](pool *par.Pool, k field.Field[E], seed uint64) (field.Prime, func(E) (field.Residue, bool)) {
	if way := descentOf(pool, k, seed); way != nil && k.Characteristic() == 0 {
		return way.Draw()
	}
	return field.Prime{}, nil
}
