package reference

import (
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/internal/mono"
	"github.com/lpgb/lpgb/internal/polys"
	"github.com/lpgb/lpgb/internal/rings"
	"github.com/lpgb/lpgb/skew"
)

// powersOfS is the action of s on S from the left, and for a two-sided ideal from the
// right too. The shift j stands for s^j·f·s^i, where i is whatever the monomial in hand needs.
type powersOfS struct {
	ring   *skew.Ring[coef.Value]
	layout *mono.Layout
	left   bool
}

// SkewGBasis is La Scala and Levandovskyy's algorithm 4.2, for graded two-sided ideals. For left ones it has the Σ-criterion of their proposition 4.6.
func SkewGBasis(r *skew.Ring[coef.Value], left bool) Algorithm[skew.Monomial, int] {
	return Algorithm[skew.Monomial, int]{Ring: r.Ring, Action: powersOfS{r, rings.Layout(r.Base()), left}}
}

func (a powersOfS) Pairs(f, g *Element[skew.Monomial], yield func(sigma, tau int, lcm skew.Monomial)) error {
	u, v, step := f.lead, g.lead, a.ring.Sigma().Shift
	switch {
	case a.left && f != g:
		return a.pair(f, g, max(v.S-u.S, 0), max(u.S-v.S, 0), yield)
	case a.left:
	case step > 0:
		if a.layout.Weight(u.P)+a.layout.Weight(v.P) > a.layout.Limit() {
			return a.layout.ErrLimit()
		}
		meetings(a.layout, u.P, v.P, f == g, func(sigma, tau uint64, lcm mono.Monomial) {
			if i, j := a.layout.VarWeight(sigma), a.layout.VarWeight(tau); (i+j)%step == 0 {
				yield(i/step, j/step, skew.Monomial{P: lcm, S: max(u.S+i/step, v.S+j/step)})
			}
		})
	// For x ↦ x^e, lm(f) divides lm(σ·f). Once s·f reduces by f·s, the multiples of f by s
	// on the left add nothing, so that one pair stands for all of them.
	case f == g:
		return a.pair(f, f, 0, 1, yield)
	default:
		return a.pair(f, g, 0, 0, yield)
	}
	return nil
}

// pair yields one pair, unless the product criterion removes it. That criterion holds
// only between s-homogeneous elements.
func (a powersOfS) pair(f, g *Element[skew.Monomial], i, j int, yield func(sigma, tau int, lcm skew.Monomial)) error {
	u, err := a.ring.Apply(f.lead.P, i)
	if err != nil {
		return err
	}
	v, err := a.ring.Apply(g.lead.P, j)
	if err != nil {
		return err
	}
	if !mono.Coprime(u, v) || !rings.HomogeneousInS(f.Poly, g.Poly) {
		yield(i, j, skew.Monomial{P: mono.LCM(u, v), S: max(f.degree+i, g.degree+j)})
	}
	return nil
}

func (a powersOfS) Lead(f *Element[skew.Monomial], j int) skew.Monomial {
	m, _ := a.ring.Apply(f.lead.P, j) // it divides a monomial that is within the limits
	return skew.Monomial{P: m, S: f.degree + j}
}

func (a powersOfS) Multiple(f *Element[skew.Monomial], j int, m skew.Monomial) (_ skew.Poly[coef.Value], err error) {
	q := mono.Quo(m.P, a.Lead(f, j).P)
	multiple := polys.Map(f.Poly, func(t skew.Monomial) skew.Monomial {
		moved, failure := a.ring.Apply(t.P, j)
		if moved = mono.Mul(moved, q); failure != nil {
			err = failure
		} else if mono.TooLarge(moved) {
			err = mono.ErrExponent
		}
		return skew.Monomial{P: moved, S: t.S + m.S - f.degree}
	})
	return multiple, err
}

func (powersOfS) IsLCM(a, b, m skew.Monomial) bool {
	return max(a.S, b.S) == m.S && mono.IsLCM(a.P, b.P, m.P)
}

func (powersOfS) Degree(m skew.Monomial) int                 { return m.S }
func (powersOfS) Reach(f *Element[skew.Monomial], j int) int { return f.degree + j }
func (powersOfS) Size(m skew.Monomial) int                   { return m.P.Degree() }

func (a powersOfS) NewIndex() Index[skew.Monomial, int] {
	if a.ring.Sigma().Shift > 0 && !a.left {
		inP := func(m skew.Monomial) mono.Monomial { return m.P }
		return &skewIndex{shiftTrie[skew.Monomial]{layout: a.layout, inP: inP}, a.ring.Sigma().Shift}
	}
	// Here only one shift of each element can help.
	return &scan[skew.Monomial, int]{divisors: func(f *Element[skew.Monomial], m skew.Monomial, yield func(*Element[skew.Monomial], int) bool) bool {
		j := 0
		if a.left {
			j = m.S - f.degree
		}
		lead, err := a.ring.Apply(f.lead.P, j)
		return f.degree > m.S || err != nil || !mono.Divides(lead, m.P) || yield(f, j)
	}}
}

type skewIndex struct {
	shiftTrie[skew.Monomial]
	step int
}

func (x *skewIndex) Divisors(m skew.Monomial, yield func(*Element[skew.Monomial], int) bool) {
	x.shiftTrie.Divisors(m, func(f *Element[skew.Monomial], shift uint64) bool {
		places := x.layout.VarWeight(shift)
		return places%x.step != 0 || f.degree+places/x.step > m.S || yield(f, places/x.step)
	})
}
