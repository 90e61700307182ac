// Package free is the free associative algebra K⟨X⟩: words, their orders, and polynomials. It is the
// ring in which La Scala and Levandovskyy's ideals live, before ι or ι′ maps them away.
//
// A [Ring] has all the methods of [poly.Ring]. Rings and polynomials are immutable and safe to share.
package free

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/fields"
	"github.com/lpgb/lpgb/internal/polys"
)

type (
	// A Poly is an element of K⟨X⟩. Its methods, such as [poly.Poly.Terms], are
	// those of [poly.Poly]. The zero value is 0.
	Poly[E any] = poly.Poly[Word, E]
	term[E any] = poly.Term[Word, E]
)

// A Config describes a ring. Only Vars is required.
type Config struct {
	// Vars names the letters, largest first. The name a^-1 makes a letter that
	// is the inverse of a, and a name such as (1 - a*b)^-1 one that is the inverse of that polynomial.
	Vars  []string
	Order Order
	// Weights replaces length by weighted degree.
	Weights []int
	// Blocks holds the sizes of consecutive blocks of Vars. Words compare by their
	// degree in the first block, then in the next, so the first is eliminated.
	Blocks []int
	// Inverses pairs further letters that are inverse to each other. A letter
	// may be paired with itself.
	Inverses [][2]string
	// Quiver makes the letters arrows, and the ring their path algebra.
	Quiver Quiver
	// Module adds the generators of a free module.
	Module Module
	// Involution pairs every letter with its adjoint, which may be itself. The adjoint of a word is that of its letters, in reverse.
	// It is notation: only the reading of a problem file adds the adjoints of relations.
	Involution [][2]string
	// Conjugates pairs parameters with their images under the involution, such as {"q", "1/q"}. Of the others, a root of unity
	// goes to its inverse, and an imaginary quadratic one to the other root. A transcendental or totally real one is fixed.
	// Any other must be listed. [Ring.Conjugates] checks them.
	Conjugates [][2]string
	// Local completes the algebra to power series, and makes ideals closed. A word of lower degree is then the larger, so the term of least degree leads.
	// It takes weights and a quiver, but no blocks, inverses or module.
	Local bool
	// NonUnital leaves the empty word out of the algebra, as a semigroup does. No relation and no question may then have a constant term.
	// It takes no inverses, no quiver and no completion.
	NonUnital bool

	// ranks has a number for each letter, or is nil. Words compare first by the sum of those, which is how a module eliminates generators.
	ranks []int
}

func (c Config) clone() Config {
	c.Vars, c.Weights, c.Blocks = slices.Clone(c.Vars), slices.Clone(c.Weights), slices.Clone(c.Blocks)
	c.Inverses, c.Involution, c.Conjugates = slices.Clone(c.Inverses), slices.Clone(c.Involution), slices.Clone(c.Conjugates)
	q, m := &c.Quiver, &c.Module
	q.Vertices, q.Arrows = slices.Clone(q.Vertices), slices.Clone(q.Arrows)
	m.Generators, m.Degrees, m.Blocks = slices.Clone(m.Generators), slices.Clone(m.Degrees), slices.Clone(m.Blocks)
	return c
}

// hasInverses reports whether letters are paired, or one is named as an inverse.
func (c Config) hasInverses() bool {
	return len(c.Inverses) > 0 || slices.ContainsFunc(c.Vars, func(name string) bool { return strings.HasSuffix(name, "^-1") })
}

// A Ring is a free algebra with a monomial order. Parse, ParseAll, Format, Add, Sub, Mul, Pow, Commutator
// and the rest of its arithmetic are the methods of the [poly.Ring] that it embeds.
type Ring[E any] struct {
	*poly.Ring[Word, E]
	letters *alphabet
	plain   *Ring[E]
	// The conjugation is nil without an involution. It is made at its first use, since the engine
	// takes a Config to other fields, such as images modulo a prime, in which it has no meaning.
	conjugation func() (*conjugation[E], error)
	// inverted lists the polynomials whose inverses are letters. It too is made at its first use, and is nil if there are none.
	inverted func() ([]inverted[E], error)
}

// NewRing returns K⟨vars⟩ in the order deglex, with the first variable largest.
func NewRing[E any](k field.Field[E], vars ...string) (*Ring[E], error) {
	return New(k, Config{Vars: vars})
}

// New returns the free algebra over k that c describes.
func New[E any](k field.Field[E], c Config) (*Ring[E], error) {
	if err := fields.Check(k); err != nil {
		return nil, err
	}
	if c.Local && (len(c.Blocks) > 1 || len(c.Module.Generators) > 0 || c.hasInverses()) {
		return nil, errors.New("a completed algebra has no blocks, no inverses and no module")
	}
	if c.NonUnital && (c.Local || len(c.Quiver.Vertices) > 0 || c.hasInverses()) {
		return nil, errors.New("a semigroup, or an algebra without 1, has no inverses, no quiver and no completion")
	}
	a, err := newAlphabet(c.clone(), fields.Params(k))
	if err != nil {
		return nil, err
	}
	return over(k, a), nil
}

func over[E any](k field.Field[E], a *alphabet) *Ring[E] {
	rules := poly.Rules[Word, E]{
		Signature: fmt.Sprint(a.config), Contains: a.contains, Compare: a.order.compare, Append: a.appendWord, Size: Word.Len,
		Names: a.names, Variable: a.variable, Word: a.word, Invert: a.invert,
		Product: func(dst []term[E], s, t term[E]) ([]term[E], error) {
			w, meet, err := a.product(s.Monomial, t.Monomial)
			if meet {
				dst = append(dst, term[E]{Monomial: w, Coef: k.Mul(s.Coef, t.Coef)})
			}
			return dst, err
		},
	}
	r := &Ring[E]{letters: a}
	if a.adjoint != nil {
		rules.Adjoin = r.adjoin
		r.conjugation = sync.OnceValues(func() (*conjugation[E], error) { return newConjugation(k, *a) })
	}
	if slices.ContainsFunc(a.config.Vars, invertsPolynomial) {
		rules.Reciprocal = r.reciprocal
		r.inverted = sync.OnceValues(func() ([]inverted[E], error) { return readInverted(over(k, a)) })
	}
	r.plain = r
	if a.marks != nil {
		r.plain, rules.Word = over(k, a.marks.plain), nil
	}
	r.Ring = poly.NewRing(k, rules)
	return r
}

// Config returns the description of r.
func (r *Ring[E]) Config() Config { return r.letters.config.clone() }

// Local reports whether the term of least degree leads.
func (r *Ring[E]) Local() bool { return r.letters.config.Local }

// Order returns the order between words of equal degree.
func (r *Ring[E]) Order() Order { return r.letters.order.order }

// Letters returns the number of letters under Vars.
func (r *Ring[E]) Letters() int { return len(r.letters.config.Vars) }

// Weight returns the degree of a letter.
func (r *Ring[E]) Weight(x Letter) int { return r.letters.order.weights[x] }

// ByDegree reports whether the order compares weighted degree first: there are no blocks, of variables or of generators, and it is not Local.
func (r *Ring[E]) ByDegree() bool {
	return r.letters.order.blocks == 1 && r.letters.order.ranks == nil && !r.Local()
}

// WordDegree returns the weighted degree of w.
func (r *Ring[E]) WordDegree(w Word) int { return r.letters.degree(w) }

// Degree returns the greatest weighted degree of a term of f, or 0 for 0.
func (r *Ring[E]) Degree(f Poly[E]) int {
	_, high := polys.Span(f, r.WordDegree)
	return high
}

// Inverse returns the letter that is inverse to x, or false if no letter is.
func (r *Ring[E]) Inverse(x Letter) (Letter, bool) {
	y, ok := r.letters.inverse[x]
	return y, ok
}

// Word returns the product of the letters, as a polynomial.
func (r *Ring[E]) Word(letters ...Letter) Poly[E] {
	return r.Poly(term[E]{Monomial: NewWord(letters...), Coef: r.Field().Int(1)})
}

// Gens returns the variables, largest first.
func (r *Ring[E]) Gens() []Poly[E] {
	gens := make([]Poly[E], r.Letters())
	for x := range gens {
		gens[x] = r.Word(Letter(x))
	}
	return gens
}
