package letterplace

import (
	"fmt"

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
	_, order := polys.Span(f, r.layout.Weight)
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
