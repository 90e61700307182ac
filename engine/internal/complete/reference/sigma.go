package reference

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/internal/mono"
	"github.com/lpgb/lpgb/internal/polys"
	"github.com/lpgb/lpgb/internal/rings"
	"github.com/lpgb/lpgb/letterplace"
)

// commutative is what the actions on P share.
type commutative struct {
	ring   *letterplace.Ring[coef.Value]
	layout *mono.Layout
}

func (commutative) IsLCM(a, b, m mono.Monomial) bool { return mono.IsLCM(a, b, m) }
func (commutative) Size(m mono.Monomial) int         { return m.Degree() }
func (c commutative) Degree(m mono.Monomial) int     { return max(c.layout.Weight(m), 0) }

// raise multiplies f so that its leading monomial becomes m.
func (commutative) raise(f letterplace.Poly[coef.Value], m mono.Monomial) (_ letterplace.Poly[coef.Value], err error) {
	q := mono.Quo(m, f.Lead().Monomial)
	multiple := polys.Map(f, func(t mono.Monomial) mono.Monomial {
		if t = mono.Mul(t, q); mono.TooLarge(t) {
			err = mono.ErrExponent
		}
		return t
	})
	return multiple, err
}

// shifts is the action of Σ = N^r on P. A shift is the key of a place.
type shifts struct{ commutative }

// SigmaGBasis is Gerdt and La Scala's procedure 3.2. Two elements have finitely many pairs,
// so the loop ends exactly when the finite Σ-criterion holds, as their algorithm 4.1 does.
func SigmaGBasis(r *letterplace.Ring[coef.Value]) Algorithm[mono.Monomial, uint64] {
	action := shifts{commutative{r, rings.Layout(r)}}
	return Algorithm[mono.Monomial, uint64]{Ring: r.Ring, Action: action, only: len(r.Config().Coordinates) > 0}
}

func (a shifts) Pairs(f, g *Element[mono.Monomial], yield func(sigma, tau uint64, lcm mono.Monomial)) error {
	if f.degree+g.degree > a.layout.Limit() {
		return a.layout.ErrLimit()
	}
	meetings(a.layout, f.lead, g.lead, f == g, yield)
	return nil
}

// meetings yields the coprime shifts σ, τ for which σ·a and τ·b share a variable. For one element with itself it yields each pair in one order.
func meetings(l *mono.Layout, a, b mono.Monomial, same bool, yield func(sigma, tau uint64, lcm mono.Monomial)) {
	var seen [][2]uint64
	for _, x := range mono.Powers(a) {
		for _, y := range mono.Powers(b) {
			if l.Name(x.Var) != l.Name(y.Var) {
				continue
			}
			sigma, tau := l.Align(l.PlaceOf(x.Var), l.PlaceOf(y.Var))
			if (!same || sigma < tau) && !slices.Contains(seen, [2]uint64{sigma, tau}) {
				seen = append(seen, [2]uint64{sigma, tau})
				yield(sigma, tau, mono.LCM(mono.Shift(a, sigma), mono.Shift(b, tau)))
			}
		}
	}
}

func (a shifts) Orbit(room int) int { return a.layout.ShiftsUpTo(room) - 1 }

func (shifts) Lead(f *Element[mono.Monomial], sigma uint64) mono.Monomial {
	return mono.Shift(f.lead, sigma)
}

func (a shifts) Multiple(f *Element[mono.Monomial], sigma uint64, m mono.Monomial) (letterplace.Poly[coef.Value], error) {
	shifted, err := a.ring.Shift(f.Poly, a.layout.Indices(nil, sigma)...)
	if err != nil {
		return shifted, err
	}
	return a.raise(shifted, m)
}

func (a shifts) Reach(f *Element[mono.Monomial], sigma uint64) int {
	return f.degree + a.layout.VarWeight(sigma)
}

func (a shifts) NewIndex() Index[mono.Monomial, uint64] {
	return &shiftTrie[mono.Monomial]{layout: a.layout, inP: func(m mono.Monomial) mono.Monomial { return m }}
}
