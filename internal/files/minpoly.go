package files

import (
	"context"
	"slices"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/expr"
)

var cyclotomic = expr.Pattern(`(?i)^cyclotomic\s*\((.*)\)$`)

// root returns the parameter that the key minpoly names, or "" without that key. A fault in the polynomial shows when it is read.
func (r *reading) root(params []string) string {
	t, given := r.keys["minpoly"]
	switch named := expr.Named(t.value, params); {
	case !given:
		return ""
	case len(params) == 0:
		r.fail(t, "minpoly needs a name under params:")
		return ""
	case len(named) == 0 || t.match(cyclotomic) != nil:
		return params[0]
	case len(named) > 1:
		r.fail(t, "minpoly may name only one parameter, but it has %s and %s", params[named[0]], params[named[1]])
		fallthrough
	default:
		return params[named[0]]
	}
}

// LoadExtension returns the field that the Root of the header generates over the constants k, as adjoin makes it from the minimal polynomial.
func LoadExtension[E any](p *Problem, k field.Field[E], adjoin func(minimal []E) (field.Field[E], error)) (field.Field[E], error) {
	r := &reading{Problem: p}
	h, t := r.header(), p.keys["minpoly"]
	if h.Root == "" {
		r.fail(t, "the key minpoly is missing")
	}
	if r.err != nil {
		return nil, r.err
	}
	minimal := minimalPolynomial(r, k, h.Root, t)
	if r.err != nil {
		return nil, r.err
	}
	extension, err := adjoin(minimal)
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
	// Most definitions need the whole ring, and so have no meaning here.
	notation := new(poly.Notation)
	for _, definition := range slices.Concat(r.defines, r.keys["define"].items(",;")) {
		_ = ring.Define(notation, definition.value)
	}
	f, err := ring.Evaluate(r.ctx, notation, t.value, nil)
	if err != nil {
		r.err = r.placed(t, err)
		return nil
	}
	coefs := make([]E, max(ring.Degree(f), 0)+1)
	for term := range f.Terms() {
		coefs[term.Monomial.Len()] = term.Coef
	}
	return coefs
}
