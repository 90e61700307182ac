package reference

import (
	"math"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/stats"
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
type shifts struct {
	commutative
	window
}

// SigmaGBasis is Gerdt and La Scala's procedure 3.2. Two elements have finitely many pairs,
// so the loop ends exactly when the finite Σ-criterion holds, as their algorithm 4.1 does.
func SigmaGBasis(r *letterplace.Ring[coef.Value], bound int) Algorithm[mono.Monomial, uint64] {
	action := shifts{commutative{r, rings.Layout(r)}, window{bound, r.Config().Shifts, false}}
	return Algorithm[mono.Monomial, uint64]{Ring: r.Ring, Action: action, only: len(r.Config().Coordinates) > 0}
}

// FreeGBasis is La Scala and Levandovskyy's algorithm 7.1: SigmaGBasis on the
// S-polynomials in V alone. It queues no pair beyond the bound.
func FreeGBasis(r *letterplace.Ring[coef.Value], bound int) Algorithm[mono.Monomial, uint64] {
	return Algorithm[mono.Monomial, uint64]{Ring: r.Ring, Action: shifts{commutative{r, rings.Layout(r)}, window{bound, 1, true}}}
}

func (a shifts) Pairs(f, g *Element[mono.Monomial], count *stats.Step, yield func(sigma, tau uint64, lcm mono.Monomial)) error {
	if f.degree+g.degree > a.layout.Limit() {
		return a.layout.ErrLimit()
	}
	a.pairs(a.layout, f.lead, g.lead, f.degree, g.degree, f == g, 1, count, yield)
	return nil
}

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
	return &shiftIndex{shiftTrie[*Element[mono.Monomial]]{layout: a.layout}}
}

type shiftIndex struct {
	trie shiftTrie[*Element[mono.Monomial]]
}

func (x *shiftIndex) Add(f *Element[mono.Monomial]) { x.trie.add(f.Lead().Monomial, f) }

func (x *shiftIndex) Divisors(m mono.Monomial, yield func(*Element[mono.Monomial], uint64) bool) {
	x.trie.divisors(m, yield)
}

// A window lists the shifted pairs of two leading monomials, in P and in S alike.
type window struct {
	bound, rank int
	inV         bool
}

// pairs yields the coprime σ, τ, in multiples of step, for which σ·a and τ·b share a variable.
// The elements have degrees da and db.
func (w window) pairs(l *mono.Layout, a, b mono.Monomial, da, db int, same bool, step int, count *stats.Step, yield func(sigma, tau uint64, lcm mono.Monomial)) {
	// The criteria remove infinitely many pairs. Those up to this degree are counted.
	top := w.bound
	if top == run.Unbounded {
		top = da + db
	}
	all, coprime := w.count(top-da, top-db, same)
	count.Sigma += all - coprime
	emit := func(sigma, tau uint64) { yield(sigma, tau, mono.LCM(mono.Shift(a, sigma), mono.Shift(b, tau))) }
	if w.inV {
		unit, near := l.Place([]int{1}), 0
		// In V, monomials that overlap share a variable at each common place, or the lcm leaves V.
		for i := 1; i < da && i+db <= top; i++ {
			near++
			if agree(mono.Powers(a), mono.Powers(b), i, unit) {
				emit(0, uint64(i)*unit)
				count.OutsideV--
			}
		}
		for i := 1; i < db && i+da <= top && !same; i++ {
			near++
			if agree(mono.Powers(b), mono.Powers(a), i, unit) {
				emit(uint64(i)*unit, 0)
				count.OutsideV--
			}
		}
		count.OutsideV, count.Product = count.OutsideV+near, count.Product+coprime-near
		return
	}
	var seen [][2]uint64
	for _, x := range mono.Powers(a) {
		for _, y := range mono.Powers(b) {
			if l.Name(x.Var) != l.Name(y.Var) {
				continue
			}
			sigma, tau := l.Align(l.PlaceOf(x.Var), l.PlaceOf(y.Var))
			ws, wt := l.VarWeight(sigma), l.VarWeight(tau)
			if same && sigma >= tau || (ws+wt)%step != 0 || slices.Contains(seen, [2]uint64{sigma, tau}) {
				continue
			}
			seen = append(seen, [2]uint64{sigma, tau})
			if max(da+ws/step, db+wt/step) <= top {
				coprime--
			}
			emit(sigma, tau)
		}
	}
	count.Product += coprime
}

// agree reports whether a and σ^i·b, both in V, have the same letter wherever both have one.
func agree(a, b []mono.Power, i int, unit uint64) bool {
	for place := i + 1; place <= min(len(a), i+len(b)); place++ {
		if a[len(a)-place].Var != b[len(b)-place+i].Var+uint64(i)*unit {
			return false
		}
	}
	return true
}

// count returns how many pairs of shifts have degrees at most m and n, and how many of them
// are coprime, by inclusion and exclusion. For one element it counts unordered, distinct pairs.
func (w window) count(m, n int, same bool) (all, coprime int) {
	upTo := func(d int) float64 { // binomial(d + rank, rank)
		c := float64(min(max(d+1, 0), 1))
		for j := 1; j <= w.rank; j++ {
			c = c * float64(d+j) / float64(j)
		}
		return c
	}
	total, free, choices := upTo(m)*upTo(n), 0.0, 1.0
	for j := 0; j <= w.rank; j++ {
		free += choices * upTo(m-j) * upTo(n-j)
		choices *= -float64(w.rank-j) / float64(j+1)
	}
	if same && m >= 0 {
		total, free = (total-upTo(m))/2, (free-1)/2
	}
	const most = 1 << 30 // keeps the sums of these statistics from overflowing
	return int(math.Round(min(total, most))), int(math.Round(min(free, most)))
}
