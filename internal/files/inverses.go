package files

import (
	"cmp"
	"context"
	"fmt"
	"maps"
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
	declares := slices.ContainsFunc(ring.Config().Vars, func(name string) bool { _, ok := expr.Inverted(name); return ok })
	if r.err != nil || polynomials == nil && !declares {
		return ring
	}
	notation, err := LoadNotation(r.Problem, ring.Ring)
	if r.err = err; err != nil {
		return ring
	}
	notation.Elements, notation.NoSums = true, notation.Words
	if declares {
		tidy, err := withDeclaredInverses(r.ctx, ring, notation)
		if r.blame("vars", err); err != nil {
			return ring
		}
		ring = tidy
	}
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

// withDeclaredInverses reads the letters (f)^-1 that stand under vars. The field or the values of parameters may have changed since they were written.
// So a letter is dropped if f has an inverse without it, and is spelt anew if its name needs the notation.
func withDeclaredInverses[E any](ctx context.Context, ring *free.Ring[E], notation *poly.Notation) (*free.Ring[E], error) {
	c, absent := ring.Config(), map[int]bool{}
	for x, name := range c.Vars {
		if _, ok := expr.Inverted(name); ok {
			absent[x] = true
		}
	}
	if len(absent) > 2*maxInverted { // each may have its adjoint
		return nil, fmt.Errorf("the polynomials with inverses are past the limit of %d", maxInverted)
	}
	// One name may contain another, so the shorter come first.
	order := slices.SortedFunc(maps.Keys(absent), func(x, y int) int { return cmp.Or(len(c.Vars[x])-len(c.Vars[y]), x-y) })
	for _, x := range order {
		sofar, err := free.New(ring.Field(), without(c, absent))
		if err != nil {
			return nil, err
		}
		text, _ := expr.Inverted(c.Vars[x])
		f, err := sofar.Evaluate(ctx, notation, text, nil)
		if err != nil {
			return nil, fmt.Errorf("in the letter %s, %w", expr.Clip(c.Vars[x]), err)
		} else if f.IsZero() {
			return nil, fmt.Errorf("%s is 0 here, and has no inverse", expr.Clip(text))
		} else if _, err := sofar.Parse(text); err != nil {
			c.Vars[x] = "(" + constantFirst(sofar, f) + ")^-1"
		}
		_, err = sofar.Parse(c.Vars[x])
		absent[x] = err == nil
	}
	tidy, err := free.New(ring.Field(), without(c, absent))
	if err != nil {
		return nil, err
	}
	return tidy, rings.CheckInverses(tidy)
}

// without returns c without some of its letters, and without a block that they leave empty.
func without(c free.Config, absent map[int]bool) free.Config {
	less, x := c, 0
	less.Vars, less.Weights, less.Blocks = nil, nil, nil
	for _, size := range c.Blocks {
		kept := 0
		for end := x + size; x < end; x++ {
			if !absent[x] {
				kept++
			}
		}
		if kept > 0 {
			less.Blocks = append(less.Blocks, kept)
		}
	}
	for x, name := range c.Vars {
		if !absent[x] {
			less.Vars, less.Weights = append(less.Vars, name), append(less.Weights, c.Weights[min(x, len(c.Weights)):min(x+1, len(c.Weights))]...)
		}
	}
	return less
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
