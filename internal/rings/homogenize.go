package rings

import (
	"errors"
	"slices"
	"strings"

	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/fields"
)

// Homogenize adds a smallest letter of weight 1, named h or else h_, h__ and so on.
// It returns the new ring and these relations of it: the given ones and those of
// inverses, each term padded on the right with powers of h, and x·h - h·x for each
// old letter x. A letter a^-1 becomes the ordinary letter a_inv, and the inverse of a polynomial becomes inv.
func Homogenize[E any](r *free.Ring[E], relations []free.Poly[E]) (*free.Ring[E], []free.Poly[E], error) {
	if r.Plain() != r {
		return nil, nil, errors.New("a module or a path algebra cannot be homogenized")
	}
	for _, f := range relations {
		if err := r.Validate(f); err != nil {
			return nil, nil, err
		}
	}
	k, h := r.Field(), free.Letter(r.Letters())
	s, err := free.New(k, homogenized(r.Config(), fields.Params(k)))
	if err != nil {
		return nil, nil, err
	}
	var out []free.Poly[E]
	for _, f := range slices.Concat(InverseRelations(r), relations) {
		terms, degree := append([]poly.Term[free.Word, E](nil), poly.Raw(f)...), r.Degree(f)
		for i, t := range terms {
			padding := slices.Repeat([]free.Letter{h}, degree-r.WordDegree(t.Monomial))
			terms[i].Monomial = t.Monomial.Concat(free.NewWord(padding...))
		}
		out = append(out, s.Poly(terms...))
	}
	for x := range h {
		out = append(out, s.Sub(s.Word(x, h), s.Word(h, x)))
	}
	return s, out, nil
}

// homogenized adds the letter h to c, in place.
func homogenized(c free.Config, params []string) free.Config {
	c.Inverses, c.Involution, c.Conjugates = nil, nil, nil
	fresh := func(name string) string {
		for slices.Contains(c.Vars, name) || slices.Contains(params, name) {
			name += "_"
		}
		return name
	}
	for i, name := range c.Vars {
		if _, ok := expr.Inverted(name); ok {
			c.Vars[i] = fresh("inv")
		} else if stem, ok := strings.CutSuffix(name, "^-1"); ok {
			c.Vars[i] = fresh(strings.NewReplacer("(", "_", ",", "_", ")", "").Replace(stem) + "_inv")
		}
	}
	c.Vars = append(c.Vars, fresh("h"))
	if len(c.Weights) > 0 {
		c.Weights = append(c.Weights, 1)
	}
	if len(c.Blocks) > 0 {
		c.Blocks[len(c.Blocks)-1]++
	}
	return c
}
