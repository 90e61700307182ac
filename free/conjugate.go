package free

import (
	"fmt"
	"slices"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/fields"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/univariate"
)

// A conjugation is what an involution does to scalars: it replaces each parameter by its image.
// It substitutes in the text of a scalar, which is all that every field with parameters offers.
type conjugation[E any] struct {
	ring           *Ring[E] // without the involution; it reads scalars
	params, images []string
}

// newConjugation completes the listed images by the defaults, and checks that they give an automorphism of order 1 or 2.
func newConjugation[E any](k field.Field[E], a alphabet) (*conjugation[E], error) {
	a.adjoint = nil
	c, listed := &conjugation[E]{ring: over(k, &a), params: fields.Params(k)}, map[string]string{}
	for _, pair := range a.config.Conjugates {
		if _, twice := listed[pair[0]]; twice || !slices.Contains(c.params, pair[0]) {
			return nil, fmt.Errorf("%s is given two conjugates, or is no parameter", pair[0])
		}
		listed[pair[0]] = pair[1]
	}
	for _, pair := range a.config.Conjugates {
		if _, given := listed[pair[1]]; !given {
			listed[pair[1]] = pair[0] // s = t says t = s too, as it does of letters
		}
	}
	for i, name := range c.params {
		minpoly := ""
		if i == 0 { // only that one can be algebraic
			minpoly = fields.Minpoly(k)
		}
		text, given := listed[name]
		if !given {
			text = defaultConjugate(name, minpoly, k.Characteristic())
		}
		image, err := c.scalar(text)
		isRoot := err == nil && (minpoly == "" || c.equal(expr.Rename(minpoly, c.params[:1], []string{"(" + text + ")"}), "0"))
		switch {
		case !given && !isRoot:
			return nil, fmt.Errorf("the conjugate of %s depends on which root of minpoly it is; "+
				"under involution: add %[1]s = %[1]s if it is real, and else %[1]s = its conjugate", name)
		case err != nil:
			return nil, fmt.Errorf("in the conjugate of %s, %w", name, err)
		case !isRoot:
			return nil, fmt.Errorf("%s cannot be the conjugate of %s, since it is no root of minpoly", expr.Clip(text), name)
		}
		c.images = append(c.images, c.spell(name, image))
	}
	for i, name := range c.params {
		if !c.equal(c.substitute(c.images[i]), name) {
			return nil, fmt.Errorf("the conjugate of the conjugate of %s must be %[1]s again", name)
		}
	}
	return c, nil
}

// defaultConjugate returns the image of a parameter under complex conjugation, if that is the same for all roots of its minimal
// polynomial, and else "". Every element of a finite field is a root of unity, though its inverse need not be a conjugate.
func defaultConjugate(name, minpoly string, characteristic uint64) string {
	switch {
	case minpoly == "":
		return name
	case characteristic > 0:
		return "1/" + name
	}
	q := field.Q{}
	f := must.Get(must.Get(NewRing(q, name)).Parse(minpoly))
	coefs := make([]field.Rat, f.Lead().Monomial.Len()+1)
	for _, t := range poly.Raw(f) {
		coefs[t.Monomial.Len()] = t.Coef
	}
	switch r := (univariate.Ring[field.Rat]{K: q, Stopped: func() bool { return false }}); {
	case r.Order(coefs) > 0:
		return "1/" + name
	case totallyReal(r, coefs):
		return name
	case len(coefs) == 3:
		return field.Format(q, q.Neg(coefs[1])) + " - " + name
	}
	return ""
}

// totallyReal reports whether all roots of a monic polynomial without repeated ones are real.
// That is so if its Sturm sequence has a member of each degree, with a positive leading coefficient.
func totallyReal(r univariate.Ring[field.Rat], f []field.Rat) bool {
	for g := r.Derivative(f); len(f) > 1; f, g = g, r.Sub(nil, r.Mod(f, g)) {
		if len(g) != len(f)-1 {
			return false
		}
		if lead, _ := g[len(g)-1].Fraction(); lead.Sign() < 0 {
			return false
		}
		g = r.Monic(g)
	}
	return true
}

func (c *conjugation[E]) scalar(text string) (value E, _ error) {
	f, err := c.ring.Parse(text)
	if err == nil && c.ring.Degree(f) > 0 {
		err = fmt.Errorf("%s is no scalar", expr.Clip(text))
	}
	if err != nil || f.IsZero() {
		return value, err
	}
	return f.Lead().Coef, nil
}

func (c *conjugation[E]) equal(a, b string) bool {
	difference, err := c.scalar("(" + a + ") - (" + b + ")")
	return err == nil && c.ring.Field().IsZero(difference)
}

// spell writes the image of a parameter in one way, however it was given, so that equal rings have equal keys.
func (c *conjugation[E]) spell(name string, image E) string {
	text, inverse := field.Format(c.ring.Field(), image), "1/"+name
	switch {
	case c.equal(text, name):
		return name
	case len(text) > len(inverse) && c.equal(text, inverse):
		return inverse
	}
	return text
}

func (c *conjugation[E]) substitute(text string) string {
	return expr.Rename(text, c.params, list.Map(c.images, func(image string) string { return "(" + image + ")" }))
}

func (c *conjugation[E]) apply(a E) (E, error) {
	if slices.Equal(c.params, c.images) {
		return a, nil
	}
	return c.scalar(c.substitute(field.Format(c.ring.Field(), a)))
}

// Conjugates returns each parameter with its image under the involution, whether that is listed or the default.
// The error says why the involution has no meaning on the scalars. A ring without one returns nothing.
func (r *Ring[E]) Conjugates() (pairs [][2]string, _ error) {
	if r.conjugation == nil {
		return nil, nil
	}
	c, err := r.conjugation()
	if err != nil {
		return nil, err
	}
	for i, name := range c.params {
		pairs = append(pairs, [2]string{name, c.images[i]})
	}
	return pairs, nil
}

// Adjoint returns the image of f under the involution, which conjugates scalars. It returns false if the ring has none,
// if [Ring.Conjugates] has an error, or if a conjugate is past the limits of the parser.
func (r *Ring[E]) Adjoint(f Poly[E]) (Poly[E], bool) {
	if r.conjugation == nil {
		return f, false
	}
	terms := slices.Clone(poly.Raw(f))
	if r.adjoin(terms) != nil {
		return f, false
	}
	return r.Poly(terms...), true
}

// adjoin replaces each term by its adjoint.
func (r *Ring[E]) adjoin(terms []term[E]) error {
	c, err := r.conjugation()
	for i := 0; i < len(terms) && err == nil; i++ {
		if terms[i].Coef, err = c.apply(terms[i].Coef); err == nil {
			terms[i], err = r.adjoinLetters(terms[i])
		}
	}
	return err
}

// adjoinLetters reverses the word of a term, and takes the adjoint of each letter. That of (f)^-1 is a multiple of a letter.
func (r *Ring[E]) adjoinLetters(t term[E]) (term[E], error) {
	letters := t.Monomial.AppendLetters(nil)
	slices.Reverse(letters)
	for i, x := range letters {
		if r.inverted == nil || !invertsPolynomial(r.letters.config.Vars[x]) {
			letters[i] = r.letters.adjoint[x]
			continue
		}
		image, err := r.adjointOfInverse(x)
		if err != nil {
			return t, err
		}
		letters[i], t.Coef = image.Monomial.At(0), r.Field().Mul(t.Coef, image.Coef)
	}
	t.Monomial = NewWord(letters...)
	return t, nil
}
