package images

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/par"
)

// An Image is a state over another field, with the map of the coefficients.
type Image struct {
	Field            coef.Field
	To               func(coef.Value) (coef.Value, bool)
	Known, Relations []coef.Poly
}

// Map returns the images of some polynomials, without the terms that go to 0, or false if a coefficient has none or the pool stops.
func Map(pool *par.Pool, fs []coef.Poly, to homomorphism) ([]coef.Poly, bool) {
	var failed atomic.Bool
	out := make([]coef.Poly, len(fs))
	pool.For(len(fs), 1+len(fs)/64, func(_, i int) {
		terms := make([]coef.Term, 0, fs[i].Len())
		for _, t := range poly.Raw(fs[i]) {
			if c, ok := to(t.Coef); !ok || pool.Stopped() {
				failed.Store(true)
				return
			} else if c != (coef.Value{}) {
				terms = append(terms, coef.Term{Monomial: t.Monomial, Coef: c})
			}
		}
		out[i] = poly.Wrap(terms)
	})
	return out, !failed.Load() && !pool.Stopped()
}

// MapAllTerms is Map, but fails too if a term goes to 0.
func MapAllTerms(pool *par.Pool, fs []coef.Poly, to homomorphism) ([]coef.Poly, bool) {
	images, ok := Map(pool, fs, to)
	return images, ok && slices.EqualFunc(fs, images, sameWords)
}

// imageOf maps a state, on one thread. It returns nil if a coefficient has no image, or goes to 0.
func (j *job) imageOf(s state, k coef.Field, to homomorphism) *Image {
	serial, release := j.pool.Within(1, math.MaxInt64)
	defer release()
	images, ok := MapAllTerms(serial, slices.Concat(s.Basis, s.Waiting), to)
	if !ok {
		return nil
	}
	return &Image{k, to, images[:len(s.Basis)], images[len(s.Basis):]}
}

func sameWords(f, g coef.Poly) bool {
	return slices.EqualFunc(poly.Raw(f), poly.Raw(g), func(s, t coef.Term) bool { return s.Monomial == t.Monomial })
}

// replay follows the plan over another field, on so many threads. It returns false if that goes otherwise.
func (j *job) replay(threads int, k coef.Field, to homomorphism) ([]coef.Poly, bool) {
	start := j.imageOf(j.from, k, to)
	if start == nil {
		return nil, false
	}
	pool, release := j.pool.Within(threads, math.MaxInt64)
	defer release()
	basis, ok := j.Replay(pool, start)(j.plan)
	j.pool.Absorb(pool)
	return basis, ok
}

// Specialise returns what draws random homomorphisms from k onto large prime fields, or nil if k has none or a characteristic.
// A homomorphism is nil if none is found. It fails where it would divide by zero.
func Specialise(pool *par.Pool, k coef.Field, chance *coef.Chance) func() (field.Prime, func(coef.Value) (coef.Value, bool)) {
	if way := descentOf(k); way != nil && k.Characteristic() == 0 {
		draw := way(pool, chance).draw
		return func() (field.Prime, homomorphism) {
			k, to := draw()
			image, _ := k.(coef.Residues)
			return image.Prime, to
		}
	}
	return nil
}
