package skew

import (
	"slices"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/mono"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/polys"
	"github.com/lpgb/lpgb/letterplace"
)

// Pi returns π(f), which puts 1 for s.
func (r *Ring[E]) Pi(f Poly[E]) letterplace.Poly[E] {
	return r.p.Poly(poly.Raw(polys.Map(f, func(m Monomial) letterplace.Monomial { return m.P }))...)
}

// Xi returns ξ(f), which multiplies each monomial by s to its weight. The paper gives
// the constants weight -∞; here they stay constants.
func (r *Ring[E]) Xi(f letterplace.Poly[E]) Poly[E] {
	layout := must.Get(mono.Description[letterplace.Order](r.p.Config()).Layout()) // the base ring has been made from it
	return r.Poly(poly.Raw(polys.Map(f, func(m letterplace.Monomial) Monomial { return Monomial{m, max(layout.Weight(m), 0)} }))...)
}

// An Embedding is the skew letterplace embedding ι: the injective homomorphism of
// algebras that sends each letter x to x(1)·s. Its image is R, and ι = ξ∘ι′.
type Embedding[E any] struct {
	// Ring is S.
	Ring   *Ring[E]
	linear *letterplace.Embedding[E]
}

// Embed returns ι for a free algebra that is ordered by length. A letter named s
// becomes s_ in S.
func Embed[E any](from *free.Ring[E]) (*Embedding[E], error) {
	if from == nil {
		return nil, &field.ArgumentError{Cause: "the ring is nil"}
	}
	c := from.Config()
	if i := slices.Index(c.Vars, "s"); i >= 0 && len(c.Inverses) == 0 {
		for name := "s"; c.Vars[i] == "s"; name += "_" {
			if !slices.Contains(c.Vars, name) {
				c.Vars[i] = name
			}
		}
	}
	renamed, err := free.New(from.Field(), c)
	if err != nil {
		return nil, err
	}
	linear, err := letterplace.Embed(renamed)
	if err != nil {
		return nil, err
	}
	target, err := New(linear.Ring, Sigma{Shift: 1})
	return &Embedding[E]{target, linear}, err
}

// Map returns ι(f).
func (e *Embedding[E]) Map(f free.Poly[E]) Poly[E] { return e.Ring.Xi(e.linear.Map(f)) }

// Inverse returns the polynomial that ι sends to f, or false if f is not in R.
func (e *Embedding[E]) Inverse(f Poly[E]) (free.Poly[E], bool) {
	for t := range f.Terms() {
		if t.Monomial.S != t.Monomial.P.Degree() {
			return free.Poly[E]{}, false
		}
	}
	return e.linear.Inverse(e.Ring.Pi(f))
}
