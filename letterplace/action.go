package letterplace

import (
	"errors"
	"fmt"
	"slices"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/mono"
	"github.com/lpgb/lpgb/internal/polys"
)

// Shift applies σ₁^by[0]·σ₂^by[1]··· to f, and to its coefficients if the ring has coordinates.
func (r *Ring[E]) Shift(f Poly[E], by ...int) (Poly[E], error) {
	if r.layout.Increasing || len(by) != r.config.Shifts {
		return f, fmt.Errorf("the ring has %d shifts, not %d", r.config.Shifts, len(by))
	}
	_, order := polys.Span(f, r.Weight)
	if err := r.checkIndices(by, max(order, 0)); err != nil {
		return f, err
	}
	place := r.layout.Place(by)
	f = f.Move(func(m Monomial) Monomial { return mono.Shift(m, place) })
	for j, param := range r.moved {
		k, terms := r.Field().(field.Parametric[E]), poly.Raw(f)
		for i := range terms {
			terms[i].Coef = k.Shift(terms[i].Coef, param, int64(by[j]))
		}
	}
	return f, nil
}

// Increase applies an increasing map of N to all indices of f, in a ring under Inc(N).
func (r *Ring[E]) Increase(f Poly[E], rho func(index int) int) (Poly[E], error) {
	if !r.layout.Increasing {
		return f, errors.New("the ring is not under Inc(N)")
	}
	previous, gap := 0, 0
	for _, i := range r.Support(f) {
		if rho(i)-i < gap {
			return f, fmt.Errorf("no increasing map of N sends %d to %d and %d to %d", previous, previous+gap, i, rho(i))
		}
		previous, gap = i, rho(i)-i
		if rho(i) > r.layout.Limit() {
			return f, r.layout.ErrLimit()
		}
	}
	return f.Move(func(m Monomial) Monomial { return r.layout.Reindex(m, rho) }), nil
}

// Support returns the indices that occur in f, ascending.
func (r *Ring[E]) Support(f Poly[E]) []int {
	var all, buf []int
	for t := range f.Terms() {
		for _, x := range mono.Powers(t.Monomial) {
			buf = r.layout.Indices(buf, x.Var)
			all = append(all, buf...)
		}
	}
	slices.Sort(all)
	return slices.Compact(all)
}
