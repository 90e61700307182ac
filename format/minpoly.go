package format

import (
	"context"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/expr"
)

var cyclotomic = expr.Pattern(`(?i)^cyclotomic\s*\((.*)\)$`)

// LoadExtension returns the field of a problem whose header is Algebraic, over its constants k.
func LoadExtension[E any](p *Problem, k field.Field[E]) (*field.Extension[E], error) {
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
	ring, err := free.NewRing(k, param)
	if err != nil {
		r.blame("params", err)
		return nil
	}
	fs, err := parse(r.Problem, ring.Ring, []text{t})
	if err != nil {
		r.err = err
		return nil
	}
	minimal := make([]E, max(ring.Degree(fs[0]), 0)+1)
	for term := range fs[0].Terms() {
		minimal[term.Monomial.Len()] = term.Coef
	}
	return minimal
}
