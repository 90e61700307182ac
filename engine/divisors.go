package engine

import (
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
)

// divisors is a field of rational functions that notes what it inverts. If none of that
// vanishes at a point, the whole computation can be specialised there.
type divisors[E any] struct {
	field.Parametric[E]
	seen  map[string]bool
	noted []E
	lost  bool // some are not known
}

// watch returns k itself and nil if k has no parameters.
func watch[M, E any](k field.Field[E], relations []poly.Poly[M, E]) (field.Field[E], *divisors[E]) {
	p, ok := k.(field.Parametric[E])
	if !ok {
		return k, nil
	}
	d := &divisors[E]{Parametric: p, seen: map[string]bool{}}
	for _, f := range relations {
		for t := range f.Terms() {
			_, den := p.Fraction(t.Coef)
			d.note(den)
		}
	}
	return d, d
}

func (d *divisors[E]) note(a E) {
	num, _ := d.Fraction(a)
	if text := field.Format[E](d, num); !d.seen[text] {
		d.seen[text], d.noted = true, append(d.noted, num)
	}
}

func (d *divisors[E]) Inv(a E) E {
	d.note(a)
	return d.Parametric.Inv(a)
}

func (d *divisors[E]) Unwatched() field.Field[E] { return d.Parametric }

func (d *divisors[E]) Divided(by []E, others bool) {
	for _, a := range by {
		d.note(a)
	}
	d.lost = others
}

func (d *divisors[E]) factors() []E {
	if d == nil {
		return nil
	}
	factors := d.Factors(d.noted)
	d.noted = append(d.noted[:0], factors...)
	return factors
}

// list is factors without the work of making them coprime.
func (d *divisors[E]) list() (out []E) {
	for i := 0; d != nil && i < len(d.noted); i++ {
		if !d.IsOne(d.noted[i]) {
			out = append(out, d.noted[i])
		}
	}
	return out
}
