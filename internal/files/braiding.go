package files

import (
	"slices"
	"strings"

	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/fields"
)

// mostBraided bounds the letters of a braiding, whose equation is checked on each word of three.
const mostBraided = 256

// IsBraided reports whether p has the section braiding.
func (p *Problem) IsBraided() bool {
	_, given := p.sections["braiding"]
	return given
}

// BraidingError returns an error at the line of the section braiding with this index, or else at its first.
func (p *Problem) BraidingError(line int, cause string) error {
	return p.errorIn(max(line, 0), cause, "braiding")
}

// LoadBraiding returns the image of each product x·y of two letters, at the index x·letters + y, and the index of its line, or -1.
// It does not check the braid equation.
func LoadBraiding[E any](p *Problem, ring *free.Ring[E]) (images []free.Poly[E], lines []int, err error) {
	if err := refuseBesideBraiding(p, ring); err != nil {
		return nil, nil, err
	}
	var sides []text
	for _, line := range p.sections["braiding"] {
		arrow := "->"
		if !strings.Contains(line.value, arrow) {
			arrow = "→"
		}
		i := strings.Index(line.value, arrow)
		if i < 0 || strings.Contains(line.value, "=") {
			return nil, nil, p.errorAt(line.at, "expected a product of two letters with its image, such as x*y -> q*y*x")
		}
		sides = append(sides, line.slice(0, i), line.from(i+len(arrow)))
	}
	fs, err := parse(p, ring.Ring, sides)
	if err != nil {
		return nil, nil, err
	}
	n := ring.Letters()
	for i := range n * n {
		images, lines = append(images, flipped(ring, i)), append(lines, -1)
	}
	notOfTwo := func(t poly.Term[free.Word, E]) bool { return t.Monomial.Len() != 2 }
	for i := 0; i < len(fs); i += 2 {
		product, image := fs[i], fs[i+1]
		if product.Len() != 1 || notOfTwo(product.Lead()) || !ring.Field().IsOne(product.Lead().Coef) {
			return nil, nil, p.errorAt(sides[i].at, "the left side of a braiding must be a product of two letters")
		} else if slices.ContainsFunc(poly.Raw(image), notOfTwo) {
			return nil, nil, p.errorAt(sides[i+1].at, "the image under a braiding must be a sum of products of two letters")
		}
		w := product.Lead().Monomial
		at := int(w.At(0))*n + int(w.At(1))
		if lines[at] >= 0 {
			return nil, nil, p.errorAt(sides[i].at, "the braiding gives the image of %s twice", expr.Clip(ring.FormatWord(w)))
		}
		images[at], lines[at] = image, i/2
	}
	return images, lines, nil
}

// flipped returns y·x for the product x·y with an index.
func flipped[E any](ring *free.Ring[E], index int) free.Poly[E] {
	return ring.Word(free.Letter(index%ring.Letters()), free.Letter(index/ring.Letters()))
}

// refuseBesideBraiding returns an error at the first key that a Nichols algebra cannot have.
func refuseBesideBraiding[E any](p *Problem, ring *free.Ring[E]) error {
	r, c := &reading{Problem: p}, ring.Config()
	for _, key := range strings.Fields("group monoid semigroup vertices arrows module inverses involution unital relations-up-to") {
		if t, given := p.keys[key]; given {
			r.fail(t, "the key %s cannot stand beside braiding:; find the relations with minimal, and add it to those", key)
		}
	}
	_, integers := fields.Integers(ring.Field())
	switch {
	case integers:
		r.fail(p.keys["field"], "a braiding needs a field, and is not offered over Z")
	case c.Local:
		r.fail(p.keys["local"], "a braiding is not offered in a completed algebra")
	case r.header().Side != free.TwoSided:
		r.fail(p.keys["side"], "the ideal of a braiding is two-sided")
	case slices.ContainsFunc(c.Weights, func(w int) bool { return w != 1 }):
		r.fail(p.keys["weights"], "the letters of a braiding have the weight 1; hilbert --grading counts by other degrees")
	case ring.Letters() > mostBraided:
		r.fail(p.keys["vars"], "the letters are past the limit of %d for a braiding", mostBraided)
	}
	return r.err
}

// Braiding undoes LoadBraiding. It leaves out the products that are only flipped, but for the first.
func Braiding[E any](ring *free.Ring[E], images []free.Poly[E]) format.Section {
	var lines []string
	for i, image := range images {
		if i == 0 || !ring.Equal(image, flipped(ring, i)) {
			x, y := free.NewWord(free.Letter(i/ring.Letters())), free.NewWord(free.Letter(i%ring.Letters()))
			lines = append(lines, ring.FormatWord(x)+"*"+ring.FormatWord(y)+" -> "+ring.Format(image))
		}
	}
	return Lines("braiding", lines)
}
