package free

import (
	"errors"
	"slices"
	"strings"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
)

// Homogenize adds a smallest letter of weight 1, named h or else h_, h__ and so on.
// It returns the new ring and these relations of it: the given ones and those of
// inverses, each term padded on the right with powers of h, and x·h - h·x for each
// old letter x. A letter a^-1 becomes the ordinary letter a_inv.
func (r *Ring[E]) Homogenize(relations []Poly[E]) (*Ring[E], []Poly[E], error) {
	if r.letters.marks != nil {
		return nil, nil, errors.New("a module or a path algebra cannot be homogenized")
	}
	for _, f := range relations {
		if err := r.Validate(f); err != nil {
			return nil, nil, err
		}
	}
	k, h := r.Field(), Letter(r.Letters())
	s, err := New(k, r.Config().homogenized(field.Params(k)))
	if err != nil {
		return nil, nil, err
	}
	var out []Poly[E]
	for _, f := range slices.Concat(r.InverseRelations(), relations) {
		terms, degree := append([]Term[E](nil), poly.Raw(f)...), r.Degree(f)
		for i, t := range terms {
			terms[i].Monomial.s += strings.Repeat(NewWord(h).s, degree-r.WordDegree(t.Monomial))
		}
		out = append(out, s.Poly(terms...))
	}
	for x := range h {
		out = append(out, s.Poly(Term[E]{Monomial: NewWord(x, h), Coef: k.Int(1)}, Term[E]{Monomial: NewWord(h, x), Coef: k.Int(-1)}))
	}
	return s, out, nil
}

// homogenized adds the letter h to c, in place.
func (c Config) homogenized(params []string) Config {
	c.Inverses, c.Involution, c.Conjugates = nil, nil, nil
	fresh := func(name string) string {
		for slices.Contains(c.Vars, name) || slices.Contains(params, name) {
			name += "_"
		}
		return name
	}
	for i, name := range c.Vars {
		if stem, ok := strings.CutSuffix(name, "^-1"); ok {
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
