// Package skew is the skew polynomial ring S = P[s; σ], in which s·f = σ(f)·s, with
// La Scala and Levandovskyy's maps ι, π and ξ. It follows their paper on skew polynomial
// rings and the letterplace embedding. A [Ring] has all the methods of [poly.Ring].
package skew

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/fields"
	"github.com/lpgb/lpgb/letterplace"

	"github.com/lpgb/lpgb/internal/mono"
	"github.com/lpgb/lpgb/internal/must"
)

// maxDegree bounds the power of s.
const maxDegree = 1 << 24

// A Monomial is P·s^S. Monomials compare by S, then by P.
type Monomial struct {
	P letterplace.Monomial
	S int
}

type (
	// A Poly is an element of S, with the methods of a free.Poly.
	Poly[E any] = poly.Poly[Monomial, E]
	term[E any] = poly.Term[Monomial, E]
)

// A Sigma is the endomorphism σ of P. Exactly one field is set.
type Sigma struct {
	// Shift sends x(j) to x(j + Shift), in a ring with one shift.
	Shift int
	// Power sends x to x^Power, in a ring with plain variables.
	Power int
}

// A Ring is S.
type Ring[E any] struct {
	*poly.Ring[Monomial, E]
	p      *letterplace.Ring[E]
	sigma  Sigma
	layout *mono.Layout // of p
}

// New returns P[s; σ]. It refuses a σ that is not compatible with divisibility and
// with the order, or that has finite order, as the paper's algorithms need all three.
func New[E any](p *letterplace.Ring[E], sigma Sigma) (*Ring[E], error) {
	if p == nil {
		return nil, &field.ArgumentError{Cause: "the ring is nil"}
	}
	c := p.Config()
	switch {
	case sigma.Shift < 0 || sigma.Shift > maxDegree || sigma.Shift > 0 == (sigma.Power != 0):
		return nil, errors.New("sigma is not compatible with a monomial order: it must shift upwards, or raise to a power above 1")
	case sigma.Shift == 0 && sigma.Power < 2:
		return nil, fmt.Errorf("x -> x^%d is not compatible with a monomial order, or is the identity: the power must be at least 2", sigma.Power)
	case c.Arities != nil || len(c.Coordinates) > 0 || c.Shifts != min(sigma.Shift, 1):
		return nil, errors.New("a shift needs variables with one index, a power needs plain ones, and both need constant coefficients")
	case slices.Contains(c.Vars, "s") || slices.Contains(fields.Params(p.Field()), "s"):
		return nil, errors.New("the name s is reserved in a skew ring")
	}
	r := &Ring[E]{p: p, sigma: sigma, layout: must.Get(mono.Description[letterplace.Order](c).Layout())}
	r.Ring = poly.NewRing(p.Field(), poly.Rules[Monomial, E]{
		Signature: fmt.Sprint(c, sigma),
		Contains:  func(m Monomial) bool { return m.S >= 0 && m.S <= maxDegree && r.layout.Contains(m.P) },
		Compare:   r.compare, Product: r.product, Append: r.appendMonomial, Names: append(c.Vars, "s"),
		Size: func(m Monomial) int { return 8 * len(mono.Powers(m.P)) },
		Variable: func(name int, indices []int) (Monomial, error) {
			if name == len(c.Vars) && indices == nil {
				return Monomial{S: 1}, nil
			} else if name == len(c.Vars) {
				return Monomial{}, errors.New("s takes no index")
			}
			m, err := p.Variable(name, indices)
			return Monomial{P: m}, err
		},
	})
	return r, nil
}

// Base returns P.
func (r *Ring[E]) Base() *letterplace.Ring[E] { return r.p }

// Sigma returns σ.
func (r *Ring[E]) Sigma() Sigma { return r.sigma }

// Apply returns σ^n(m).
func (r *Ring[E]) Apply(m letterplace.Monomial, n int) (letterplace.Monomial, error) {
	l := r.layout
	switch {
	case n < 0 || n > maxDegree:
		return m, fmt.Errorf("the power of s must lie between 0 and the limit of %d", maxDegree)
	case n == 0 || len(mono.Powers(m)) == 0:
		return m, nil
	case r.sigma.Shift > 0 && n > (l.Limit()-l.Weight(m))/r.sigma.Shift:
		return m, l.ErrLimit()
	case r.sigma.Shift > 0:
		return mono.Shift(m, l.Place([]int{n * r.sigma.Shift})), nil
	}
	e := int64(r.sigma.Power)
	for range n {
		if slices.ContainsFunc(mono.Powers(m), func(x mono.Power) bool { return x.Exp > mono.MaxExponent/e }) {
			return m, mono.ErrExponent
		}
		m = mono.Map(m, func(x mono.Power) mono.Power { return mono.Power{Var: x.Var, Exp: x.Exp * e} })
	}
	return m, nil
}

func (r *Ring[E]) compare(a, b Monomial) int {
	if a.S != b.S {
		return cmp.Compare(a.S, b.S)
	}
	return r.p.Compare(a.P, b.P)
}

func (r *Ring[E]) product(dst []term[E], a, b term[E]) ([]term[E], error) {
	moved, err := r.Apply(b.Monomial.P, a.Monomial.S)
	m := Monomial{mono.Mul(a.Monomial.P, moved), a.Monomial.S + b.Monomial.S}
	switch {
	case err != nil:
		return nil, err
	case mono.TooLarge(m.P):
		return nil, mono.ErrExponent
	case m.S > maxDegree:
		return nil, fmt.Errorf("the power of s passes the limit of %d", maxDegree)
	}
	return append(dst, term[E]{Monomial: m, Coef: r.Field().Mul(a.Coef, b.Coef)}), nil
}

func (r *Ring[E]) appendMonomial(dst []byte, m Monomial) []byte {
	if m.P.Degree() > 0 {
		dst = r.p.Append(dst, poly.Wrap([]poly.Term[letterplace.Monomial, E]{{Monomial: m.P, Coef: r.p.Field().Int(1)}}))
	}
	if m.S == 0 {
		return dst
	}
	if len(mono.Powers(m.P)) > 0 {
		dst = append(dst, '*')
	}
	return expr.AppendPower(append(dst, 's'), m.S)
}
