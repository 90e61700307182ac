package reference

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/list"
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

// from returns the least extension of rho that takes some later indices to a position or past it.
func (rho Increase) from(later []int, position int) Increase {
	if len(later) > 0 {
		rho, _ = rho.with(later[0], max(position, rho.At(later[0])))
	}
	return rho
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
func (a increasing) Pairs(f, g *Element[mono.Monomial], yield func(sigma, tau Increase, lcm mono.Monomial)) error {
	if f.degree+g.degree > a.layout.Limit() {
		return a.layout.ErrLimit()
	}
	u, v := rings.Support(a.layout, poly.Wrap(poly.Raw(f.Poly)[:1])), rings.Support(a.layout, poly.Wrap(poly.Raw(g.Poly)[:1]))
	a.interleave(u, v, nil, 0, nil, nil, func(sigma, tau Increase) {
		if f == g && slices.Compare(list.Map(u, sigma.At), list.Map(u, tau.At)) >= 0 {
			return
		}
		if left, right := a.Lead(f, sigma), a.Lead(g, tau); !mono.Coprime(left, right) {
			yield(sigma, tau, mono.LCM(left, right))
		}
	})
	if all := rings.Support(a.layout, f.Poly); f == g && len(all) > len(u) {
		a.interleave(all, all, u, 0, nil, nil, func(sigma, tau Increase) {
			if slices.Compare(list.Map(all, sigma.At), list.Map(all, tau.At)) < 0 {
				yield(sigma, tau, a.Lead(f, sigma))
			}
		})
	}
	return nil
}

// interleave extends sigma to the indices u and tau to v, at positions from start on, so that they agree on tied. The next
// position in use is at most the least that suits both maps: a later one would leave a gap that can be closed up.
func (a increasing) interleave(u, v, tied []int, start int, sigma, tau Increase, visit func(sigma, tau Increase)) {
	if len(u) == 0 || len(v) == 0 {
		visit(sigma.from(u, start), tau.from(v, start))
		return
	}
	freeU, freeV := !slices.Contains(tied, u[0]), !slices.Contains(tied, v[0])
	for at := start; at <= max(start, sigma.At(u[0]), tau.At(v[0])) && !a.pool.Stopped(); at++ {
		s, fitsU := sigma.with(u[0], at)
		t, fitsV := tau.with(v[0], at)
		if fitsU && freeU {
			a.interleave(u[1:], v, tied, at+1, s, tau, visit)
		}
		if fitsV && freeV {
			a.interleave(u, v[1:], tied, at+1, sigma, t, visit)
		}
		if fitsU && fitsV && (freeU && freeV || u[0] == v[0]) {
			a.interleave(u[1:], v[1:], tied, at+1, s, t, visit)
		}
	}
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
