package files

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/rings"
)

// maxInverted bounds the polynomials under the key inverses, each of which makes the ring anew.
const maxInverted = 100

// inverses parts that key into its letters or pairs of letters, and its polynomials. Spaces may part the former, but a polynomial runs to the next comma.
func (r *reading) inverses() (letters []string, polynomials []text) {
	defined := r.definedNames()
	noLetter := func(entry string) bool {
		return !expr.IsName(strings.TrimSuffix(entry, "^-1")) || slices.Contains(defined, entry)
	}
	for _, t := range r.keys["inverses"].items(",;") {
		if entries := t.entries(); strings.Contains(t.value, "=") || !slices.ContainsFunc(entries, noLetter) {
			letters = append(letters, entries...)
		} else {
			polynomials = append(polynomials, t)
		}
	}
	if len(polynomials) > maxInverted {
		r.fail(polynomials[maxInverted], "the polynomials with inverses are past the limit of %d", maxInverted)
	}
	return letters, polynomials
}

// withInverses returns the ring with a letter for the inverse of each polynomial, and of its adjoint. One may use the inverses before it.
func withInverses[E any](r *reading, ring *free.Ring[E], polynomials []text) *free.Ring[E] {
	r.blame("vars", rings.CheckInverses(ring))
	if r.err != nil || polynomials == nil {
		return ring
	}
	notation, err := LoadNotation(r.Problem, ring.Ring)
	if r.err = err; err != nil {
		return ring
	}
	notation.Elements, notation.NoSums = true, notation.Words
	for _, t := range polynomials {
		for _, form := range []string{t.value, "(" + t.value + ")'"}[:1+min(len(ring.Config().Involution), 1)] {
			f, err := ring.Evaluate(r.ctx, notation, form, nil)
			if r.err = cmp.Or(context.Cause(r.ctx), r.placed(t, err)); r.err != nil {
				return ring
			} else if f.IsZero() {
				r.fail(t, "this is 0, which has no inverse")
				return ring
			}
			if ring, err = withInverse(ring, f); err != nil {
				r.fail(t, "%v", err)
				return ring
			}
		}
	}
	return ring
}

// withInverse returns the ring with the letter (f)^-1, just above the largest letter of f. It adds none if f has an inverse already.
func withInverse[E any](ring *free.Ring[E], f free.Poly[E]) (*free.Ring[E], error) {
	name := "(" + constantFirst(ring, f) + ")^-1"
	if _, err := ring.Parse(name); err == nil {
		return ring, nil
	}
	c := ring.Config()
	place := len(c.Vars) - 1
	for t := range f.Terms() {
		for _, x := range t.Monomial.AppendLetters(nil) {
			place = min(place, int(x))
		}
	}
	growBlock(c.Blocks, place)
	if c.Vars = slices.Insert(c.Vars, place, name); len(c.Weights) > 0 {
		c.Weights = slices.Insert(c.Weights, place, 1)
	}
	larger, err := free.New(ring.Field(), c)
	if err != nil {
		return nil, err
	}
	return larger, rings.CheckInverses(larger)
}

// constantFirst spells f as people do: 1 - a*b, but a*b - 1.
func constantFirst[E any](ring *free.Ring[E], f free.Poly[E]) string {
	terms := poly.Raw(f)
	last := len(terms) - 1
	constant, rest := ring.Format(ring.Poly(terms[last])), ring.Format(ring.Poly(terms[:last]...))
	if last == 0 || terms[last].Monomial.Len() > 0 || strings.HasPrefix(constant, "-") {
		return ring.Format(f)
	} else if positive, negative := strings.CutPrefix(rest, "-"); negative {
		return constant + " - " + positive
	}
	return constant + " + " + rest
}
