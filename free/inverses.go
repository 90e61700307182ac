package free

import (
	"fmt"
	"slices"

	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/expr"
)

// This file has the letters that are inverses of polynomials. The name of such a letter spells its polynomial.

// An inverted is a polynomial whose inverse is a letter.
type inverted[E any] struct {
	inverse Letter
	terms   []term[E]
}

func invertsPolynomial(name string) bool {
	_, ok := expr.Inverted(name)
	return ok
}

// readInverted parses those names in a ring that nothing else uses. One name may contain another, so the shorter are read first.
func readInverted[E any](r *Ring[E]) (known []inverted[E], _ error) {
	r.inverted = func() ([]inverted[E], error) { return known, nil }
	names := slices.Clone(r.letters.config.Vars)
	slices.SortStableFunc(names, func(a, b string) int { return len(a) - len(b) })
	for _, name := range names {
		text, ok := expr.Inverted(name)
		if !ok {
			continue
		}
		f, err := r.Parse(text)
		if err != nil {
			return nil, fmt.Errorf("in the letter %s, %w", expr.Clip(name), err)
		} else if f.IsZero() || slices.ContainsFunc(poly.Raw(f), r.hasMark) {
			return nil, fmt.Errorf("%s is 0, or is no element of the algebra, so it has no inverse", expr.Clip(text))
		}
		known = append(known, inverted[E]{Letter(slices.Index(r.letters.config.Vars, name)), poly.Raw(f)})
	}
	return known, nil
}

func (r *Ring[E]) hasMark(t term[E]) bool {
	return slices.ContainsFunc(t.Monomial.AppendLetters(nil), func(x Letter) bool { return int(x) >= r.Letters() })
}

// reciprocal returns the inverse of a multiple of an inverted polynomial, or of a word of units, and else nil.
func (r *Ring[E]) reciprocal(f []term[E]) ([]term[E], error) {
	known, err := r.inverted()
	if inverse, ok := r.inverseOfMultiple(known, f); ok || err != nil {
		return []term[E]{inverse}, err
	} else if len(f) > 1 {
		return nil, nil
	}
	product := r.Poly(term[E]{Coef: r.Field().Inv(f[0].Coef)})
	for _, x := range f[0].Monomial.AppendLetters(nil) {
		factor, unit := r.inverseOfLetter(known, x)
		if !unit {
			return nil, nil
		} else if product, err = r.Mul(factor, product); err != nil {
			return nil, err
		}
	}
	return poly.Raw(product), nil
}

// inverseOfMultiple returns y/c if f is c times the polynomial whose inverse is the letter y.
func (r *Ring[E]) inverseOfMultiple(known []inverted[E], f []term[E]) (inverse term[E], found bool) {
	k := r.Field()
	for _, g := range known {
		proportional := func(s, t term[E]) bool {
			return s.Monomial == t.Monomial && k.IsZero(k.Sub(k.Mul(s.Coef, g.terms[0].Coef), k.Mul(t.Coef, f[0].Coef)))
		}
		// The polynomial itself is preferred to a multiple, so that each name stands for its own letter.
		if slices.EqualFunc(f, g.terms, proportional) && (!found || !k.IsOne(inverse.Coef)) {
			inverse, found = term[E]{Monomial: NewWord(g.inverse), Coef: k.Mul(g.terms[0].Coef, k.Inv(f[0].Coef))}, true
		}
	}
	return inverse, found
}

func (r *Ring[E]) inverseOfLetter(known []inverted[E], x Letter) (Poly[E], bool) {
	if y, ok := r.Inverse(x); ok {
		return r.Word(y), true
	} else if i := slices.IndexFunc(known, func(g inverted[E]) bool { return g.inverse == x }); i >= 0 {
		return r.Poly(known[i].terms...), true
	}
	inverse, ok := r.inverseOfMultiple(known, poly.Raw(r.Word(x)))
	if !ok {
		return Poly[E]{}, false
	}
	return r.Poly(inverse), true
}

// adjointOfInverse returns that of the letter (f)^-1, which is the inverse of the adjoint of f.
func (r *Ring[E]) adjointOfInverse(x Letter) (term[E], error) {
	known, err := r.inverted()
	if err != nil {
		return term[E]{}, err
	}
	if f, ok := r.inverseOfLetter(known, x); ok {
		if adjoint, ok := r.Adjoint(f); ok {
			if inverse, ok := r.inverseOfMultiple(known, poly.Raw(adjoint)); ok {
				return inverse, nil
			}
		}
	}
	return term[E]{}, fmt.Errorf("the adjoint of %s is no letter", expr.Clip(r.letters.config.Vars[x]))
}
