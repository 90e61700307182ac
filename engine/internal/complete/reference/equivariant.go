package reference

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/stats"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/mono"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/polys"
	"github.com/lpgb/lpgb/internal/rings"
	"github.com/lpgb/lpgb/letterplace"
)

// An Increase is an increasing map of N, given at a few indices, ascending. Every other
// index moves as far as the last given one before it, which is the least it can.
type Increase []Step

// A Step gives the image of one index.
type Step struct{ From, To int }

// Compare orders the maps that are given at the same indices.
func (rho Increase) Compare(other Increase) int {
	return slices.CompareFunc(rho, other, func(p, q Step) int { return p.To - q.To })
}

// At returns the image of an index.
func (rho Increase) At(i int) int {
	for _, p := range slices.Backward(rho) {
		if p.From <= i {
			return i + p.To - p.From
		}
	}
	return i
}

// with returns rho extended by from ↦ to, or false if no increasing map does that:
// such a map can only widen gaps.
func (rho Increase) with(from, to int) (Increase, bool) {
	at := 0
	for at < len(rho) && rho[at].From < from {
		at++
	}
	switch {
	case at < len(rho) && rho[at].From == from:
		return rho, rho[at].To == to
	case to < rho.At(from) || at < len(rho) && rho[at].To-rho[at].From < to-from:
		return nil, false
	}
	return slices.Concat(rho[:at], Increase{{from, to}}, rho[at:]), true
}

// increasing is the action of Inc(N) on P.
type increasing struct {
	commutative
	pool *par.Pool
}

func (a increasing) Until(pool *par.Pool) Action[mono.Monomial, Increase] {
	a.pool = pool
	return a
}

// EquivariantGBasis is the equivariant Buchberger algorithm, with its finite criterion.
func EquivariantGBasis(r *letterplace.Ring[coef.Value]) Algorithm[mono.Monomial, Increase] {
	return Algorithm[mono.Monomial, Increase]{Ring: r.Ring, Action: increasing{commutative: commutative{r, rings.Layout(r)}}}
}

// Pairs has two kinds. One interleaves the indices of the two leading monomials, and lets
// those of the tails follow. The other is an element against itself, with the leading
// monomial in one place and the tail in two. Any pair is a chain of images of these.
func (a increasing) Pairs(f, g *Element[mono.Monomial], count *stats.Step, yield func(sigma, tau Increase, lcm mono.Monomial)) error {
	if f.degree+g.degree > a.layout.Limit() {
		return a.layout.ErrLimit()
	}
	u, v := a.ring.Support(poly.Wrap(poly.Raw(f.Poly)[:1])), a.ring.Support(poly.Wrap(poly.Raw(g.Poly)[:1]))
	Interleave(a.pool.Stopped, u, v, nil, run.Unbounded, func(sigma, tau Increase) {
		if f == g && sigma.Compare(tau) >= 0 {
			return
		}
		if left, right := a.Lead(f, sigma), a.Lead(g, tau); mono.Coprime(left, right) {
			count.Product++
		} else {
			yield(slices.Clone(sigma), slices.Clone(tau), mono.LCM(left, right))
		}
	})
	if all := a.ring.Support(f.Poly); f == g && len(all) > len(u) {
		Interleave(a.pool.Stopped, all, all, u, run.Unbounded, func(sigma, tau Increase) {
			if sigma.Compare(tau) < 0 {
				yield(slices.Clone(sigma), slices.Clone(tau), a.Lead(f, sigma))
			}
		})
	}
	return nil
}

// Interleave visits the pairs of maps on the indices u and v that are not the image of
// another pair under Inc(N), and that agree on tied. It fills the positions in turn.
// A position takes the next index of either side or both, and an index that is not in u or
// v never waits. So no position is left that could be closed up. It reports whether it has left out any for going past the limit.
func Interleave(stopped func() bool, u, v, tied []int, limit int, visit func(sigma, tau Increase)) (cut bool) {
	var fill func(position, i, j int, sigma, tau Increase)
	fill = func(position, i, j int, sigma, tau Increase) {
		if stopped() {
			return
		}
		restU, restV := u[len(sigma):], v[len(tau):]
		if len(restU) == 0 && len(restV) == 0 {
			visit(sigma, tau)
			return
		}
		if len(restU) > 0 && position+u[len(u)-1]-i > limit || len(restV) > 0 && position+v[len(v)-1]-j > limit {
			cut = true
			return
		}
		dueU, dueV := len(restU) > 0 && restU[0] == i, len(restV) > 0 && restV[0] == j
		gapU, gapV := len(restU) > 0 && !dueU, len(restV) > 0 && !dueV
		for choice := range 4 {
			takeU, takeV := choice&1 != 0, choice&2 != 0
			switch {
			case takeU && !dueU, takeV && !dueV, choice == 0 && !gapU && !gapV:
				continue
			case (takeU && slices.Contains(tied, i) || takeV && slices.Contains(tied, j)) && (choice != 3 || i != j):
				continue
			}
			s, t, nextI, nextJ := sigma, tau, i, j
			if takeU {
				s = append(s, Step{i, position})
			}
			if takeV {
				t = append(t, Step{j, position})
			}
			if takeU || gapU {
				nextI++
			}
			if takeV || gapV {
				nextJ++
			}
			fill(position+1, nextI, nextJ, s, t)
		}
	}
	fill(0, 0, 0, make(Increase, 0, len(u)), make(Increase, 0, len(v)))
	return cut
}

func (a increasing) Lead(f *Element[mono.Monomial], rho Increase) mono.Monomial {
	return a.layout.Reindex(f.Lead().Monomial, rho.At)
}

func (a increasing) Multiple(f *Element[mono.Monomial], rho Increase, m mono.Monomial) (letterplace.Poly[coef.Value], error) {
	if a.Reach(f, rho) > a.layout.Limit() {
		return f.Poly, a.layout.ErrLimit()
	}
	return a.raise(polys.Map(f.Poly, func(t mono.Monomial) mono.Monomial { return a.layout.Reindex(t, rho.At) }), m)
}

func (increasing) Reach(f *Element[mono.Monomial], rho Increase) int { return rho.At(f.degree) }

func (a increasing) NewIndex() Index[mono.Monomial, Increase] {
	return &scan[mono.Monomial, Increase]{divisors: func(f *Element[mono.Monomial], m mono.Monomial, yield func(*Element[mono.Monomial], Increase) bool) bool {
		return a.match(mono.Powers(f.Lead().Monomial), mono.Powers(m), nil, func(rho Increase) bool { return yield(f, rho) })
	}}
}

// match extends rho in every way that makes the image of lead divide m. The maps keep the
// order of variables, so both lists are used from left to right.
func (a increasing) match(lead, m []mono.Power, rho Increase, yield func(Increase) bool) bool {
	if len(lead) == 0 {
		return yield(rho)
	}
	if a.pool.Stopped() {
		return false
	}
	var bufFrom, bufTo [4]int
	for i := 0; i+len(lead) <= len(m) && m[i].Var >= lead[0].Var; i++ {
		if m[i].Exp < lead[0].Exp || a.layout.Name(m[i].Var) != a.layout.Name(lead[0].Var) {
			continue
		}
		from, to := a.layout.Indices(bufFrom[:], lead[0].Var), a.layout.Indices(bufTo[:], m[i].Var)
		next, ok := rho, true
		for j := 0; j < len(from) && ok; j++ {
			next, ok = next.with(from[j], to[j])
		}
		if ok && !a.match(lead[1:], m[i+1:], next, yield) {
			return false
		}
	}
	return true
}
