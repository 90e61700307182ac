package poly

import (
	"slices"

	"github.com/lpgb/lpgb/field"
)

// Rules say what the monomials of a ring are. The zero M is the monomial 1.
type Rules[M, E any] struct {
	Compare func(a, b M) int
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
}

// A Ring does the arithmetic of polynomials with monomials M over a field.
type Ring[M, E any] struct {
	k      field.Field[E]
	rules  Rules[M, E]
	names  []string       // the variables, then the parameters
	index  map[string]int // into names
	byLast [256]int32     // a name that may end with this byte
	plain  []Poly[M, E]   // each variable that takes no index
}

// NewRing returns the ring of these monomials over k.
func NewRing[M, E any](k field.Field[E], rules Rules[M, E]) *Ring[M, E] {
	r := &Ring[M, E]{k, rules, slices.Concat(rules.Names, field.Params(k)), map[string]int{}, [256]int32{}, make([]Poly[M, E], len(rules.Names))}
	for i, name := range r.names {
		r.index[name] = i
		if name != "" {
			r.byLast[name[len(name)-1]] = int32(i)
		}
	}
	for i := range r.plain {
		if m, err := rules.Variable(i, nil); err == nil {
			r.plain[i] = Wrap([]Term[M, E]{{m, k.Int(1)}})
		}
	}
	return r
}

// Arithmetic is the part of a ring that generic code needs.
type Arithmetic[M, E any] interface {
	Field() field.Field[E]
	Compare(a, b M) int
	Poly(terms ...Term[M, E]) Poly[M, E]
	Add(f, g Poly[M, E]) Poly[M, E]
	Scale(c E, f Poly[M, E]) Poly[M, E]
	Monic(f Poly[M, E]) Poly[M, E]
	Parse(text string) (Poly[M, E], error)
	Append(dst []byte, f Poly[M, E]) []byte
	Format(f Poly[M, E]) string
}

// Field returns the field of coefficients.
func (r *Ring[M, E]) Field() field.Field[E] { return r.k }

// Compare returns -1, 0 or 1 as a is below, equal to or above b.
func (r *Ring[M, E]) Compare(a, b M) int { return r.rules.Compare(a, b) }

// Poly returns the sum of the terms.
func (r *Ring[M, E]) Poly(terms ...Term[M, E]) Poly[M, E] { return r.collect(slices.Clone(terms)) }

// collect sorts and adds up the terms in place.
func (r *Ring[M, E]) collect(terms []Term[M, E]) Poly[M, E] {
	if len(terms) > 1 {
		slices.SortFunc(terms, func(a, b Term[M, E]) int { return r.rules.Compare(b.Monomial, a.Monomial) })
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
	return Poly[M, E]{out}
}

// Constant returns c as a polynomial.
func (r *Ring[M, E]) Constant(c E) Poly[M, E] { return r.collect([]Term[M, E]{{Coef: c}}) }

// Add returns f + g.
func (r *Ring[M, E]) Add(f, g Poly[M, E]) Poly[M, E] {
	a, b := f.terms, g.terms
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
	return Poly[M, E]{append(append(out, a...), b...)}
}

// Sub returns f - g.
func (r *Ring[M, E]) Sub(f, g Poly[M, E]) Poly[M, E] { return r.Add(f, r.Scale(r.k.Int(-1), g)) }

// Equal reports whether f and g are the same polynomial.
func (r *Ring[M, E]) Equal(f, g Poly[M, E]) bool { return f.Len() == g.Len() && r.Sub(f, g).IsZero() }

// Scale returns c·f.
func (r *Ring[M, E]) Scale(c E, f Poly[M, E]) Poly[M, E] {
	if r.k.IsZero(c) {
		return Poly[M, E]{}
	}
	if r.k.IsOne(c) {
		return f
	}
	out := make([]Term[M, E], len(f.terms))
	for i, t := range f.terms {
		out[i] = Term[M, E]{t.Monomial, r.k.Mul(c, t.Coef)}
	}
	return Poly[M, E]{out}
}

// Monic returns f divided by its leading coefficient, or 0 for 0.
func (r *Ring[M, E]) Monic(f Poly[M, E]) Poly[M, E] {
	if f.IsZero() {
		return f
	}
	return r.Scale(r.k.Inv(f.terms[0].Coef), f)
}

// Mul returns f·g. It fails if the product is undefined or passes a limit of the ring.
func (r *Ring[M, E]) Mul(f, g Poly[M, E]) (Poly[M, E], error) { return r.mulInto(nil, f, g) }

func (r *Ring[M, E]) mulInto(terms []Term[M, E], f, g Poly[M, E]) (Poly[M, E], error) {
	terms = slices.Grow(terms, f.Len()*g.Len())
	for _, a := range f.terms {
		for _, b := range g.terms {
			var err error
			if terms, err = r.rules.Product(terms, a, b); err != nil {
				return Poly[M, E]{}, err
			}
		}
	}
	return r.collect(terms), nil
}

// Format returns f as text that Parse reads back.
func (r *Ring[M, E]) Format(f Poly[M, E]) string { return string(r.Append(nil, f)) }

// Append appends the text of Format.
func (r *Ring[M, E]) Append(dst []byte, f Poly[M, E]) []byte {
	return AppendWith(dst, r.k.Append, r.rules.Append, f)
}

// AppendWith appends f with the given spelling of coefficients and monomials.
func AppendWith[M, E any](dst []byte, coef func([]byte, E) []byte, monomial func([]byte, M) []byte, f Poly[M, E]) []byte {
	if f.IsZero() {
		return append(dst, '0')
	}
	for i, t := range f.terms {
		if len(dst) > 1<<11 && cap(dst)-len(dst) < len(dst)/8+1<<11 {
			// Append would grow by quarters, and touch all that it adds.
			dst = append(make([]byte, 0, 2*len(dst)+min(14*len(dst), 1<<19)), dst...)
		}
		if i > 0 {
			dst = append(dst, " + "...)
		}
		start := len(dst)
		if dst = coef(dst, t.Coef); dst[start] == '-' {
			if i > 0 {
				dst[start-2] = '-'
				dst = append(dst[:start], dst[start+1:]...)
			} else {
				start++
			}
		}
		if string(dst[start:]) == "1" {
			if dst = monomial(dst[:start], t.Monomial); len(dst) == start {
				dst = append(dst, '1')
			}
			continue
		}
		end := len(dst)
		if dst = monomial(append(dst, '*'), t.Monomial); len(dst) == end+1 {
			dst = dst[:end]
		}
	}
	return dst
}
