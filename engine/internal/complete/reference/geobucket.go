package reference

import (
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/polys"
)

// A geobucket, after Yan, is a sum that is kept as polynomials of geometrically
// growing length, so that adding a short one does not copy a long one.
type geobucket[M any] struct {
	ring  polys.Arithmetic[M, coef.Value]
	parts []poly.Poly[M, coef.Value] // part i has at most 4^(i+1) terms
}

// newGeobucket returns the sum f.
func newGeobucket[M any](ring polys.Arithmetic[M, coef.Value], f poly.Poly[M, coef.Value]) *geobucket[M] {
	b := &geobucket[M]{ring: ring}
	b.Add(f)
	return b
}

// Add adds f to the sum.
func (b *geobucket[M]) Add(f poly.Poly[M, coef.Value]) {
	for i := 0; !f.IsZero(); i++ {
		if i == len(b.parts) {
			b.parts = append(b.parts, poly.Poly[M, coef.Value]{})
		}
		room := 4 << (2 * i)
		if f.Len() > room {
			continue
		}
		if !b.parts[i].IsZero() {
			f, b.parts[i] = b.ring.Add(f, b.parts[i]), poly.Poly[M, coef.Value]{}
		}
		if f.Len() <= room {
			b.parts[i] = f
			return
		}
	}
}

// Pop removes and returns the leading term, or false if the sum is 0.
func (b *geobucket[M]) Pop() (poly.Term[M, coef.Value], bool) {
	k := b.ring.Field()
	for {
		var lead poly.Term[M, coef.Value]
		var holders uint64 // the parts that begin with lead's monomial
		for i, f := range b.parts {
			if f.IsZero() {
				continue
			}
			order := 1
			if holders != 0 {
				order = b.ring.Compare(f.Lead().Monomial, lead.Monomial)
			}
			if order > 0 {
				lead, holders = poly.Term[M, coef.Value]{Monomial: f.Lead().Monomial}, 0
			}
			if order >= 0 {
				holders |= 1 << i
			}
		}
		if holders == 0 {
			return lead, false
		}
		for i := range b.parts {
			if holders>>i&1 == 1 {
				lead.Coef = k.Add(lead.Coef, b.parts[i].Lead().Coef)
				b.parts[i] = b.parts[i].Tail()
			}
		}
		if !k.IsZero(lead.Coef) {
			return lead, true
		}
	}
}
