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

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/expr"
)

// The limits of a ring.
const (
	MaxLetters = 60_000
	MaxLength  = 1_000_000 // of a word made by Mul or Parse
)

type (
	// A Poly is an element of K⟨X⟩. Its methods, such as [poly.Poly.Terms], are
	// those of [poly.Poly]. The zero value is 0.
	Poly[E any] = poly.Poly[Word, E]
	// A Term has the fields Monomial and Coef.
	Term[E any] = poly.Term[Word, E]
	// A SyntaxError is what Parse returns. It has the fields Offset, in bytes, and Cause.
	SyntaxError = poly.SyntaxError
)

// A Config describes a ring. Only Vars is required.
type Config struct {
	// Vars names the letters, largest first. The name a^-1 makes a letter that
	// is the inverse of a.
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
}

func (c Config) clone() Config {
	return Config{slices.Clone(c.Vars), c.Order, slices.Clone(c.Weights), slices.Clone(c.Blocks), slices.Clone(c.Inverses),
		Quiver{slices.Clone(c.Quiver.Vertices), slices.Clone(c.Quiver.Arrows)}, Module{slices.Clone(c.Module.Generators), slices.Clone(c.Module.Degrees), c.Module.Side}}
}

// A Ring is a free algebra with a monomial order.
type Ring[E any] struct {
	*poly.Ring[Word, E]
	config  Config
	order   *ordering
	inverse map[Letter]Letter
	marks   *marks[E] // nil unless there is a quiver or a module
	short   []piece   // each name after a *, or nil unless all of them fit a piece and none is an inverse
}

// NewRing returns K⟨vars⟩ in the order deglex, with the first variable largest.
func NewRing[E any](k field.Field[E], vars ...string) (*Ring[E], error) {
	return New(k, Config{Vars: vars})
}

// New returns the free algebra over k that c describes.
func New[E any](k field.Field[E], c Config) (*Ring[E], error) {
	if err := field.Check(k); err != nil {
		return nil, err
	}
	if len(c.Quiver.Vertices)+len(c.Quiver.Arrows)+len(c.Module.Generators) > 0 {
		return newMarked(k, c.clone())
	}
	if len(c.Vars) == 0 {
		return nil, errors.New("a ring needs a variable")
	}
	if len(c.Vars) > MaxLetters {
		return nil, fmt.Errorf("%d variables are past the limit of %d", len(c.Vars), MaxLetters)
	}
	r := &Ring[E]{config: c.clone(), inverse: map[Letter]Letter{}}
	var names []string
	var words []Word
	pairs := slices.Clone(c.Inverses)
	letters := map[string]Letter{}
	for i, name := range c.Vars {
		_, repeated := letters[name]
		letters[name] = Letter(i)
		if stem, ok := strings.CutSuffix(name, "^-1"); ok && !repeated {
			pairs = append(pairs, [2]string{stem, name})
		} else {
			names, words = append(names, name), append(words, NewWord(Letter(i)))
		}
	}
	r.short = shortNames(c.Vars)
	var err error
	r.order, err = newOrdering(r.config)
	if err != nil {
		return nil, err
	}
	if err := errors.Join(expr.CheckNames(names, field.Params(k)), r.pair(pairs, letters)); err != nil {
		return nil, err
	}
	r.Ring = poly.NewRing(k, poly.Rules[Word, E]{
		Signature: fmt.Sprint(c), Contains: r.contains,
		Compare: r.order.compare, Product: r.product, Append: r.AppendWord, Size: Word.Len, Invert: r.invert, Names: names,
		Word: func(factors []int) Word {
			letters := make([]Letter, 0, 64)
			for _, i := range factors {
				letters = append(letters, words[i].At(0))
			}
			return NewWord(letters...)
		},
		Variable: func(i int, indices []int) (Word, error) {
			if indices != nil {
				return Word{}, fmt.Errorf("the letter %s takes no index", names[i])
			}
			return words[i], nil
		},
	})
	return r, nil
}

func (r *Ring[E]) pair(pairs [][2]string, letters map[string]Letter) error {
	for _, p := range pairs {
		a, first := letters[p[0]]
		b, second := letters[p[1]]
		if !first || !second {
			return fmt.Errorf("%s and %s are paired as inverses, but are not both variables", p[0], p[1])
		}
		for _, q := range [][2]Letter{{a, b}, {b, a}} {
			if old, ok := r.inverse[q[0]]; ok && old != q[1] {
				return fmt.Errorf("%s has two inverses", r.config.Vars[q[0]])
			}
			r.inverse[q[0]] = q[1]
		}
	}
	return nil
}

// Config returns the description of r.
func (r *Ring[E]) Config() Config { return r.config.clone() }

// Order returns the order between words of equal degree.
func (r *Ring[E]) Order() Order { return r.order.order }

// Letters returns the number of letters under Vars.
func (r *Ring[E]) Letters() int { return len(r.config.Vars) }

// Weight returns the degree of a letter.
func (r *Ring[E]) Weight(x Letter) int { return r.order.weights[x] }

// ByLength reports whether the order compares length first: no weights, no blocks.
func (r *Ring[E]) ByLength() bool { return r.order.plain }

// WordDegree returns the weighted degree of w.
func (r *Ring[E]) WordDegree(w Word) int {
	if r.marks != nil && w.Len() > 0 && int(max(w.At(0), w.At(w.Len()-1))) >= r.Letters() {
		return r.order.degree(w) - 1
	}
	return r.order.degree(w)
}

// Degree returns the greatest weighted degree of a term of f, or 0 for 0.
func (r *Ring[E]) Degree(f Poly[E]) int {
	_, high := poly.Span(f, r.WordDegree)
	return high
}

// Homogeneous reports whether the terms of each polynomial have one weighted degree.
func (r *Ring[E]) Homogeneous(fs ...Poly[E]) bool { return poly.Homogeneous(r.WordDegree, fs...) }

// Sandwich returns u·f·v.
func (r *Ring[E]) Sandwich(u Word, f Poly[E], v Word) Poly[E] {
	return f.Move(func(w Word) Word { return Word{u.s + w.s + v.s} })
}

// InverseRelations returns x·y - 1 for each letter x with an inverse y. The
// algorithms add them to every ideal of r.
func (r *Ring[E]) InverseRelations() []Poly[E] {
	var out []Poly[E]
	for x := range Letter(r.Letters()) {
		if y, ok := r.inverse[x]; ok {
			out = append(out, r.Sub(r.Word(x, y), r.One()))
		}
	}
	return out
}

func (r *Ring[E]) product(dst []Term[E], a, b Term[E]) ([]Term[E], error) {
	if a.Monomial.Len()+b.Monomial.Len() > MaxLength {
		return nil, fmt.Errorf("a word is past the limit of %d letters", MaxLength)
	}
	return append(dst, Term[E]{Monomial: a.Monomial.Concat(b.Monomial), Coef: r.Field().Mul(a.Coef, b.Coef)}), nil
}

func (r *Ring[E]) invert(w Word) (Word, bool) {
	letters := make([]Letter, w.Len())
	for i := range letters {
		var ok bool
		letters[i], ok = r.inverse[w.At(w.Len()-1-i)]
		if !ok {
			return w, false
		}
	}
	return NewWord(letters...), true
}

func (r *Ring[E]) contains(w Word) bool {
	for i := range w.Len() {
		if int(w.At(i)) >= r.Letters() {
			return false
		}
	}
	return true
}

// Inverse returns the letter that is inverse to x, or false if it has none.
func (r *Ring[E]) Inverse(x Letter) (Letter, bool) {
	y, ok := r.inverse[x]
	return y, ok
}
