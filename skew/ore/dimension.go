package ore

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/lpgb/lpgb/internal/mono"
)

// A Dimension is the difference-differential dimension polynomial φ of a module M.
type Dimension struct {
	// Coefficients holds those of φ from degree 0 up. It is empty for 0.
	Coefficients []*big.Rat
	// From is the least t ≥ 0 from which on φ(t) is the dimension of the span of the
	// terms of order at most t in M.
	From int
}

// at returns φ(t).
func (d Dimension) at(t int) *big.Rat {
	value := new(big.Rat)
	for _, c := range slices.Backward(d.Coefficients) {
		value.Add(value.Mul(value, big.NewRat(int64(t), 1)), c)
	}
	return value
}

// Dimension returns the dimension polynomial of the quotient by the submodule with this
// Gröbner basis (theorem 5.3). It refuses an order that does not compare ord first.
func (r *Ring[E]) Dimension(ctx context.Context, basis []Poly[E]) (Dimension, error) {
	if !r.ByOrd() {
		return Dimension{}, errors.New("the dimension polynomial needs an order that compares ord first")
	}
	stopped := func() bool { return ctx.Err() != nil }
	commutative := func(c []int) mono.Monomial {
		var powers []mono.Power
		for i, e := range slices.Backward(c) {
			if e > 0 {
				powers = append(powers, mono.Power{Var: uint64(i), Exp: int64(e)})
			}
		}
		return mono.Wrap(powers)
	}
	// Terms are the monomials in the n generators that fill no circuit.
	n := r.m + 2*r.n
	ideals := make([][]mono.Monomial, len(r.config.Unknowns))
	for e := range ideals {
		for _, at := range r.circuits() {
			c := make([]int, n)
			c[at[0]], c[at[0]+1] = 1, 1
			ideals[e] = append(ideals[e], commutative(c))
		}
	}
	for _, g := range basis {
		if !r.InModule(g) {
			return Dimension{}, errors.New("every term must end in an unknown")
		}
		for _, lead := range r.Leads(g, stopped) {
			ideals[lead.Term.Unknown()] = append(ideals[lead.Term.Unknown()], commutative(r.coordinates(lead.Term)))
		}
	}
	var numerator []*big.Int
	for _, ideal := range ideals {
		for i, c := range mono.Numerator(ideal, stopped) {
			if i == len(numerator) {
				numerator = append(numerator, new(big.Int))
			}
			numerator[i].Add(numerator[i], c)
		}
	}
	if stopped() {
		return Dimension{}, context.Cause(ctx)
	}
	return cumulative(numerator, n), nil
}

// cumulative expands numerator/(1 - t)^(n+1). Its coefficient at t is the sum of
// c_i·binomial(t - i + n, n) over i ≤ t, and as a polynomial in t it runs over all i.
func cumulative(numerator []*big.Int, n int) Dimension {
	d := Dimension{Coefficients: make([]*big.Rat, n+1), From: len(numerator)}
	for j := range d.Coefficients {
		d.Coefficients[j] = new(big.Rat)
	}
	for i, c := range numerator {
		if c.Sign() == 0 {
			continue
		}
		product := []*big.Rat{new(big.Rat).SetInt(c)}
		for j := 1; j <= n; j++ { // times (t - i + j)/j
			product = append(product, new(big.Rat))
			for e := j; e >= 0; e-- {
				product[e].Mul(product[e], big.NewRat(int64(j-i), 1))
				if e > 0 {
					product[e].Add(product[e], product[e-1])
				}
				product[e].Quo(product[e], big.NewRat(int64(j), 1))
			}
		}
		for e, x := range product {
			d.Coefficients[e].Add(d.Coefficients[e], x)
		}
	}
	for len(d.Coefficients) > 0 && d.Coefficients[len(d.Coefficients)-1].Sign() == 0 {
		d.Coefficients = d.Coefficients[:len(d.Coefficients)-1]
	}
	for range n + 1 {
		for i := 1; i < len(numerator); i++ {
			numerator[i].Add(numerator[i], numerator[i-1])
		}
	}
	for d.From > 0 && d.at(d.From-1).Cmp(new(big.Rat).SetInt(numerator[d.From-1])) == 0 {
		d.From--
	}
	return d
}
