// Package rings derives from the public rings what the algorithms and the readers of files need: other rings,
// the relations that a ring implies, and the normal variables of a difference ideal.
package rings

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/fields"
	"github.com/lpgb/lpgb/internal/mono"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/polys"
	"github.com/lpgb/lpgb/letterplace"
	"github.com/lpgb/lpgb/skew"
)

// FreeOrders returns all orders, the default first.
func FreeOrders() []free.Order {
	return []free.Order{free.DegLex, free.DegRightLex, free.Wreath, free.RightWreath}
}

// InModule reports whether a word has a generator.
func InModule[E any](r *free.Ring[E], w free.Word) bool {
	return w.Len() > 0 && r.Arrow(max(w.At(0), w.At(w.Len()-1))).Generator
}

// Global returns the ring that is like r, but not Local.
func Global[E any](r *free.Ring[E]) *free.Ring[E] {
	if !r.Local() {
		return r
	}
	c := r.Config()
	c.Local = false
	return must.Get(free.New(r.Field(), c))
}

// Implied returns the relations that the algorithms add to every ideal of r: those of the inverses, and the modulus of Z.
func Implied[E any](r *free.Ring[E]) []free.Poly[E] {
	implied := InverseRelations(r)
	if z, _ := fields.Integers(r.Field()); z.Modulus > 0 {
		implied = append(implied, r.Scale(r.Field().BigInt(new(big.Int).SetUint64(z.Modulus)), r.One()))
	}
	return implied
}

// InverseRelations returns the [LetterInverses], and f·y - 1 and y·f - 1 for each letter y that is the inverse of a polynomial f.
// The ring must have passed [CheckInverses].
func InverseRelations[E any](r *free.Ring[E]) []free.Poly[E] {
	return append(LetterInverses(r), must.Get(polynomialInverses(r))...)
}

// CheckInverses returns an error unless each letter (f)^-1 spells a polynomial f of the ring, and no two spell the same.
func CheckInverses[E any](r *free.Ring[E]) error {
	_, err := polynomialInverses(r)
	return err
}

func polynomialInverses[E any](r *free.Ring[E]) (out []free.Poly[E], _ error) {
	for x, name := range r.Config().Vars {
		if _, ok := expr.Inverted(name); !ok {
			continue
		}
		f, err := r.Parse("(" + name + ")^-1")
		if err != nil {
			return nil, err
		}
		if letter, err := r.Parse(name); err != nil || !r.Equal(letter, r.Word(free.Letter(x))) {
			return nil, fmt.Errorf("%s and another letter are inverses of the same polynomial", expr.Clip(name))
		}
		y := free.NewWord(free.Letter(x))
		out = append(out, r.Sub(Sandwich(free.Word{}, f, y), r.One()), r.Sub(Sandwich(y, f, free.Word{}), r.One()))
	}
	return out, nil
}

// LetterInverses returns x·y - 1 for each letter x whose inverse is a letter y.
func LetterInverses[E any](r *free.Ring[E]) []free.Poly[E] {
	var out []free.Poly[E]
	for x := range free.Letter(r.Letters()) {
		if y, ok := r.Inverse(x); ok {
			out = append(out, r.Sub(r.Word(x, y), r.One()))
		}
	}
	return out
}

// Symmetry returns the relations x(n·e_j) - x(0) that make shift j have order n = orders[j].
// The shifts then act as a finite abelian group.
func Symmetry[E any](r *letterplace.Ring[E], orders ...int) ([]letterplace.Poly[E], error) {
	if len(orders) != r.Config().Shifts || len(orders) == 0 || slices.Min(orders) < 1 {
		return nil, fmt.Errorf("a symmetry needs a positive order for each of the %d shifts", r.Config().Shifts)
	}
	variable := func(x letterplace.Monomial) letterplace.Poly[E] {
		return r.Poly(poly.Term[letterplace.Monomial, E]{Monomial: x, Coef: r.Field().Int(1)})
	}
	var out []letterplace.Poly[E]
	for name := range r.Config().Vars {
		for j, n := range orders {
			at := make([]int, len(orders))
			origin, _ := r.Variable(name, at)
			at[j] = n
			x, err := r.Variable(name, at)
			if err != nil {
				return nil, err
			}
			out = append(out, r.Sub(variable(x), variable(origin)))
		}
	}
	return out, nil
}

// Layout returns how the ring packs its variables into keys.
func Layout[E any](r *letterplace.Ring[E]) *mono.Layout {
	return must.Get(mono.Description[letterplace.Order](r.Config()).Layout()) // the ring has been made from it
}

// HomogeneousInS reports whether the terms of each polynomial have one power of s.
func HomogeneousInS[E any](fs ...skew.Poly[E]) bool {
	return polys.Homogeneous(func(m skew.Monomial) int { return m.S }, fs...)
}

// IsCycle reports whether a word is a closed path. Without a quiver every word of the algebra is.
func IsCycle[E any](r *free.Ring[E], w free.Word) bool {
	for i := range w.Len() {
		if a := r.Arrow(w.At(i)); a.Generator || a.To != r.Arrow(w.At((i+1)%w.Len())).From {
			return false
		}
	}
	return true
}

// ByLength reports whether the order of r compares length first: it has no weights and no blocks.
func ByLength[E any](r *free.Ring[E]) bool {
	for x := range free.Letter(r.Plain().Letters()) {
		if r.Weight(x) != 1 {
			return false
		}
	}
	return r.ByDegree()
}

// Homogeneous reports whether the terms of each polynomial have one weighted degree.
func Homogeneous[E any](r *free.Ring[E], fs ...free.Poly[E]) bool {
	return polys.Homogeneous(r.WordDegree, fs...)
}

// Sandwich returns u·f·v.
func Sandwich[E any](u free.Word, f free.Poly[E], v free.Word) free.Poly[E] {
	return f.Move(func(w free.Word) free.Word { return u.Concat(w).Concat(v) })
}

// Support returns the indices that occur in f, ascending.
func Support[E any](l *mono.Layout, f letterplace.Poly[E]) []int {
	var all, indices []int
	for t := range f.Terms() {
		for _, x := range mono.Powers(t.Monomial) {
			indices = l.Indices(indices, x.Var)
			all = append(all, indices...)
		}
	}
	slices.Sort(all)
	return slices.Compact(all)
}
