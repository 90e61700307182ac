package files

import (
	"context"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/list"
)

var cyclotomic = expr.Pattern(`(?i)^cyclotomic\s*\((.*)\)$`)

// LoadExtension returns the field of a problem whose header is Algebraic, over its constants k.
func LoadExtension[E any](p *Problem, k field.Field[E]) (field.Extension[E], error) {
	r := &reading{Problem: p}
	h, t := r.header(), p.keys["minpoly"]
	if !h.Algebraic {
		r.fail(t, "the key minpoly is missing")
	}
	if r.err != nil {
		return nil, r.err
	}
	minimal := minimalPolynomial(r, k, h.Params[0], t)
	if r.err != nil {
		return nil, r.err
	}
	extension, err := field.NewExtension(p.ctx, k, h.Params[0], minimal)
	if p.ctx.Err() != nil {
		return nil, context.Cause(p.ctx)
	}
	r.blame("minpoly", err)
	return extension, r.err
}

// minimalPolynomial returns the coefficients, from degree 0.
func minimalPolynomial[E any](r *reading, k field.Field[E], param string, t text) []E {
	if m := t.match(cyclotomic); m != nil {
		minimal, err := field.Cyclotomic(k, r.number(m[1], 1, maxDegree))
		r.blame("minpoly", err)
		return minimal
	}
	return list.Map(r.rationalCoefficients(param, t), func(c field.Rat) (image E) {
		num, den := c.Fraction()
		if k.IsZero(k.BigInt(den)) {
			r.fail(t, "division by zero modulo %d", k.Characteristic())
			return image
		}
		return k.Mul(k.BigInt(num), k.Inv(k.BigInt(den)))
	})
}

// rationalCoefficients reads a polynomial in one name over Q, so that no ring is compiled for each other field.
func (r *reading) rationalCoefficients(name string, t text) []field.Rat {
	ring, err := free.NewRing(field.Q{}, name)
	if err != nil {
		r.blame("params", err)
		return nil
	}
	fs, err := parse(r.Problem, ring.Ring, []text{t})
	if err != nil {
		r.err = err
		return nil
	}
	coefs := make([]field.Rat, max(ring.Degree(fs[0]), 0)+1)
	for term := range fs[0].Terms() {
		coefs[term.Monomial.Len()] = term.Coef
	}
	return coefs
}
