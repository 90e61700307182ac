package poly

import (
	"cmp"
	"fmt"
	"sort"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/fields"
)

// Rules say what the monomials of a ring are. The zero M is the monomial 1.
type Rules[M, E any] struct {
	// Signature describes the variables and the order. Rings over one field are the same if theirs are.
	Signature string
	// Contains reports whether m is a monomial of the ring.
	Contains func(m M) bool
	Compare  func(a, b M) int
	// Product appends the terms of a·b, in any order.
	Product func(dst []Term[M, E], a, b Term[M, E]) ([]Term[M, E], error)
	// Append appends the text of m, which is empty for 1.
	Append func(dst []byte, m M) []byte
	// Size is the room that m takes, in letters or factors.
	Size func(m M) int
	// Names are what the parser takes for variables.
	Names []string
	// Variable returns the variable with the index of a name and these indices.
	Variable func(name int, indices []int) (M, error)
	// Word returns the product of variables that take no index, given by their names. It may be nil.
	Word func(names []int) M
	// Invert returns the inverse of m if it has one. It may be nil.
	Invert func(m M) (M, bool)
	// Reciprocal returns the inverse of a polynomial, or nil if it knows of none. It is asked before Invert, and may be nil.
	Reciprocal func(f []Term[M, E]) ([]Term[M, E], error)
	// Adjoin replaces each term by its image under the involution that a prime stands for. It may be nil.
	Adjoin func(terms []Term[M, E]) error
}

// A Ring does the arithmetic of polynomials with monomials M over a field.
type Ring[M, E any] struct {
	k          field.Field[E]
	one        E
	rules      Rules[M, E]
	vocabulary *expr.Vocabulary
	signature  string // of the rules and the field
	fault      string // why a polynomial that names this copy of a ring is not in it
}

// NewRing returns the ring of these monomials over k, which must come from its constructor.
func NewRing[M, E any](k field.Field[E], rules Rules[M, E]) *Ring[M, E] {
	inWords := make([]bool, len(rules.Names))
	for i := range inWords {
		_, err := rules.Variable(i, nil)
		inWords[i] = err == nil && rules.Word != nil
	}
	vocabulary := expr.NewVocabulary(rules.Names, fields.Params(k), inWords, k.Characteristic())
	vocabulary.Involution = rules.Adjoin != nil
	_, vocabulary.Integers = fields.Integers(k)
	return &Ring[M, E]{
		k: k, one: k.Int(1), rules: rules, vocabulary: vocabulary,
		signature: fmt.Sprint(rules.Signature, fields.Params(k), fields.Minpoly(k), k.Characteristic()),
	}
}

// Field returns the field of coefficients.
func (r *Ring[M, E]) Field() field.Field[E] { return r.k }

// Compare returns -1, 0 or 1 as a is below, equal to or above b.
func (r *Ring[M, E]) Compare(a, b M) int { return r.rules.Compare(a, b) }

// Poly returns the sum of the terms.
func (r *Ring[M, E]) Poly(terms ...Term[M, E]) Poly[M, E] {
	if cause := r.outside(terms); cause != "" {
		return r.invalid(cause)
	}
	return Poly[M, E]{r.collect(append([]Term[M, E](nil), terms...)), r}
}

// collect sorts and adds up the terms in place.
func (r *Ring[M, E]) collect(terms []Term[M, E]) []Term[M, E] {
	// Unlike slices.SortFunc, this sort is not compiled again for each kind of term.
	if len(terms) > 1 {
		sort.Sort(descending[M, E]{terms, r.rules.Compare})
	}
	out := terms[:0]
	for i := 0; i < len(terms); {
		t := terms[i]
		for i++; i < len(terms) && r.rules.Compare(t.Monomial, terms[i].Monomial) == 0; i++ {
			t.Coef = r.k.Add(t.Coef, terms[i].Coef)
		}
		if !r.k.IsZero(t.Coef) {
			out = append(out, t)
		}
	}
	return out
}

type descending[M, E any] struct {
	terms   []Term[M, E]
	compare func(a, b M) int
}

func (d descending[M, E]) Len() int { return len(d.terms) }
func (d descending[M, E]) Less(i, j int) bool {
	return d.compare(d.terms[i].Monomial, d.terms[j].Monomial) > 0
}
func (d descending[M, E]) Swap(i, j int) { d.terms[i], d.terms[j] = d.terms[j], d.terms[i] }

// constant returns c as a polynomial.
func (r *Ring[M, E]) constant(c E) Poly[M, E] { return r.Poly(Term[M, E]{Coef: c}) }

// Add returns f + g.
func (r *Ring[M, E]) Add(f, g Poly[M, E]) Poly[M, E] {
	switch {
	case r.foreign(f):
		return f
	case r.foreign(g):
		return g
	}
	return Poly[M, E]{r.merge(f.terms, g.terms), r}
}

func (r *Ring[M, E]) merge(a, b []Term[M, E]) []Term[M, E] {
	out := make([]Term[M, E], 0, len(a)+len(b))
	for len(a) > 0 && len(b) > 0 {
		switch order := r.rules.Compare(a[0].Monomial, b[0].Monomial); {
		case order > 0:
			out, a = append(out, a[0]), a[1:]
		case order < 0:
			out, b = append(out, b[0]), b[1:]
		default:
			if c := r.k.Add(a[0].Coef, b[0].Coef); !r.k.IsZero(c) {
				out = append(out, Term[M, E]{a[0].Monomial, c})
			}
			a, b = a[1:], b[1:]
		}
	}
	return append(append(out, a...), b...)
}

// Sub returns f - g.
func (r *Ring[M, E]) Sub(f, g Poly[M, E]) Poly[M, E] { return r.Add(f, r.Neg(g)) }

// Equal reports whether f and g are the same polynomial.
func (r *Ring[M, E]) Equal(f, g Poly[M, E]) bool { return f.Len() == g.Len() && r.Sub(f, g).IsZero() }

// Scale returns c·f.
func (r *Ring[M, E]) Scale(c E, f Poly[M, E]) Poly[M, E] {
	switch {
	case r.foreign(f) || r.k.IsOne(c):
		return f
	case r.outside([]Term[M, E]{{Coef: c}}) != "":
		return r.constant(c)
	case r.k.IsZero(c):
		return Poly[M, E]{}
	}
	out := make([]Term[M, E], len(f.terms))
	for i, t := range f.terms {
		out[i] = Term[M, E]{t.Monomial, r.k.Mul(c, t.Coef)}
	}
	return Poly[M, E]{out, r}
}

// Monic returns f divided by its leading coefficient, or 0 for 0. Over Z it divides only by the sign.
func (r *Ring[M, E]) Monic(f Poly[M, E]) Poly[M, E] {
	if f.IsZero() || r.foreign(f) {
		return f
	}
	switch lead := f.terms[0].Coef; {
	case fields.IsUnit(r.k, lead):
		return r.Scale(r.k.Inv(lead), f)
	case r.k.Append(nil, lead)[0] == '-':
		return r.Neg(f)
	}
	return f
}

// Mul returns f·g. It fails if the product is undefined or passes a limit of the ring.
func (r *Ring[M, E]) Mul(f, g Poly[M, E]) (Poly[M, E], error) {
	if err := cmp.Or(r.Validate(f), r.Validate(g)); err != nil {
		return Poly[M, E]{}, err
	}
	terms, err := r.appendProduct(make([]Term[M, E], 0, f.Len()*g.Len()), f.terms, g.terms)
	return Poly[M, E]{terms, r}, err
}

// appendProduct appends the terms of f·g, or nothing if it fails.
func (r *Ring[M, E]) appendProduct(dst, f, g []Term[M, E]) ([]Term[M, E], error) {
	terms := dst
	for _, a := range f {
		for _, b := range g {
			var err error
			terms, err = r.rules.Product(terms, a, b)
			if err != nil {
				return dst, err
			}
		}
	}
	return terms[:len(dst)+len(r.collect(terms[len(dst):]))], nil
}
