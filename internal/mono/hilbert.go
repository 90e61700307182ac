package mono

import (
	"slices"

	"github.com/lpgb/lpgb/internal/cyclotomic"
	"github.com/lpgb/lpgb/internal/list"
)

// Numerator returns N, from degree 0 up, such that the quotient of a polynomial ring
// in n variables by these monomials has the Hilbert series N(t)/(1 - t)^n.
// It gives up, with a useless result, once stopped is true.
func Numerator(generators []Monomial, stopped func() bool) cyclotomic.Poly {
	minimal := Minimal(generators, stopped)
	if stopped() {
		return cyclotomic.One(1)
	}
	// The pivot is the least power of the commonest variable.
	count, least := map[uint64]int{}, map[uint64]int64{}
	var pivot Power
	for _, g := range minimal {
		for _, x := range Powers(g) {
			count[x.Var]++
			if count[x.Var] == 1 || x.Exp < least[x.Var] {
				least[x.Var] = x.Exp
			}
			if count[x.Var] > count[pivot.Var] {
				pivot.Var = x.Var
			}
		}
	}
	if count[pivot.Var] < 2 {
		product := cyclotomic.One(1)
		for _, g := range minimal {
			if stopped() {
				break
			}
			product = addShifted(product, product, g.Degree(), -1)
		}
		return product
	}
	// N(I) = N(I + p) + t^deg(p)·N(I : p)
	pivot.Exp = least[pivot.Var]
	p := Wrap([]Power{pivot})
	colon := Colon(minimal, p)
	return addShifted(Numerator(append(minimal, p), stopped), Numerator(colon, stopped), p.Degree(), 1)
}

// addShifted returns f + sign·t^d·g.
func addShifted(f, g cyclotomic.Poly, d, sign int) cyclotomic.Poly {
	sum := f.Padded(max(len(f), len(g)+d))
	sum.Add(g, d, sign)
	return sum
}

// Colon returns generators of the ideal quotient I : m.
func Colon(generators []Monomial, m Monomial) []Monomial {
	return list.Map(generators, func(g Monomial) Monomial { return Quo(LCM(g, m), m) })
}

// Minimal returns the monomials that no other divides, ascending by degree. It gives up once stopped is true.
func Minimal(generators []Monomial, stopped func() bool) (minimal []Monomial) {
	for _, g := range slices.SortedFunc(slices.Values(generators), func(a, b Monomial) int { return a.Degree() - b.Degree() }) {
		if !stopped() && !slices.ContainsFunc(minimal, func(m Monomial) bool { return Divides(m, g) }) {
			minimal = append(minimal, g)
		}
	}
	return minimal
}
