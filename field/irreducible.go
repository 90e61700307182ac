package field

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/univariate"
)

// properFactor returns nil if the monic f is irreducible. Otherwise it returns a proper factor, or over a prime field perhaps f itself.
func properFactor[E any](r univariate.Ring[E], f []E) ([]E, error) {
	_, overQ := any(r.K).(Q)
	k, overPrime := any(r.K).(Prime)
	switch {
	case !overQ && !overPrime:
		return nil, &ArgumentError{"only Q and the prime fields can be extended"}
	case len(f) == 2 || overQ && r.Order(f) > 0:
		return nil, nil
	case len(f) > MaxExtension/8+1:
		return nil, &ArgumentError{fmt.Sprintf("the degree of the minimal polynomial is past the limit of %d", MaxExtension/8)}
	}
	if repeated := r.Repeated(f); len(repeated) > 1 {
		return repeated, nil
	}
	if overQ {
		return any(factorOverQ(any(r).(univariate.Ring[Rat]), any(f).([]Rat))).([]E), nil
	}
	p := new(big.Int).SetUint64(k.p)
	for degree, product := range r.ByDegree(f, p) {
		switch {
		case degree == len(f)-1:
		case k.p == 2:
			return product, nil
		default:
			return r.Split(product, degree, p, rand.New(rand.NewPCG(1, 1)))[0], nil
		}
	}
	return nil, nil
}

// possibleDegrees returns the degrees that a factor over Q can have, going by the factors modulo some small primes, as the bits of a number.
func possibleDegrees(f []Rat, stopped func() bool) *big.Int {
	possible, image := new(big.Int).Lsh(big.NewInt(1), uint(len(f)-1)), make([]Residue, len(f))
	possible.Sub(possible, big.NewInt(2))
	for k := (Prime{251}); k.p > 150 && possible.Sign() > 0; k = k.previous() {
		r := univariate.Ring[Residue]{K: k, Stopped: stopped}
		if !k.Residues(image, func(i int) Rat { return f[i] }) || len(r.Repeated(image)) > 1 {
			continue
		}
		sums := big.NewInt(1)
		for degree, product := range r.ByDegree(image, new(big.Int).SetUint64(k.p)) {
			for range (len(product) - 1) / degree {
				sums.Or(sums, new(big.Int).Lsh(sums, uint(degree)))
			}
		}
		possible.And(possible, sums)
	}
	return possible
}

// factorOverQ is Zassenhaus's algorithm, modulo one prime that is so large that no Hensel lifting is needed.
// The monic f has no repeated factor.
func factorOverQ(q univariate.Ring[Rat], f []Rat) []Rat {
	possible := possibleDegrees(f, q.Stopped)
	if possible.Sign() == 0 {
		return nil
	}
	// Roots of unity are what people mostly mean, and their polynomials have the most factors modulo a prime.
	for n := 1; n < 6*len(f) && !q.Stopped(); n++ {
		if univariate.Totient(n) < len(f)-1 && len(q.Mod(f, q.Cyclotomic(n))) == 0 {
			return q.Cyclotomic(n)
		}
	}
	lead, height := big.NewInt(1), 0
	for _, c := range f {
		_, den := Q{}.Mul(c, Q{}.BigInt(lead)).Fraction()
		lead.Mul(lead, den)
	}
	image := list.Map(f, func(c Rat) *big.Int {
		num, _ := Q{}.Mul(c, Q{}.BigInt(lead)).Fraction()
		height = max(height, num.BitLen())
		return num
	})
	// By Mignotte's bound, lead times a monic factor has integer coefficients of fewer bits than this, with 30 to spare.
	size := height + len(f) + 40
	k := bigPrime{new(big.Int).Lsh(big.NewInt(1), uint(size))}
	r := univariate.Ring[*big.Int]{K: k, Stopped: q.Stopped}
	for !r.Stopped() && (!k.p.ProbablyPrime(10) || len(r.Repeated(r.Monic(image))) > 1) {
		k.p.Add(k.p, big.NewInt(1))
	}
	if r.Stopped() {
		return nil
	}
	var factors [][]*big.Int
	for degree, product := range r.ByDegree(r.Monic(image), k.p) {
		factors = append(factors, r.Split(product, degree, k.p, rand.New(rand.NewPCG(1, 1)))...)
	}
	// Of a factor and its cofactor, one lacks the last factor modulo p.
	var search func(product []*big.Int, from int) []Rat
	search = func(product []*big.Int, from int) []Rat {
		if possible.Bit(len(product)-1) == 1 && !slices.ContainsFunc(product, func(c *big.Int) bool { return k.centred(c).BitLen() > size-30 }) {
			factor := list.Map(product, func(c *big.Int) Rat { return Q{}.Frac(k.centred(c), lead) })
			if len(q.Mod(f, factor)) == 0 {
				return factor
			}
		}
		for i := from; i < len(factors)-1 && !r.Stopped(); i++ {
			if factor := search(r.Mul(product, factors[i]), i+1); factor != nil {
				return factor
			}
		}
		return nil
	}
	return search([]*big.Int{lead}, 0)
}

// bigPrime is a prime field of any size.
type bigPrime struct{ p *big.Int }

func (k bigPrime) mod(a *big.Int) *big.Int    { return a.Mod(a, k.p) }
func (k bigPrime) Int(n int64) *big.Int       { return k.mod(big.NewInt(n)) }
func (k bigPrime) Add(a, b *big.Int) *big.Int { return k.mod(new(big.Int).Add(a, b)) }
func (k bigPrime) Sub(a, b *big.Int) *big.Int { return k.mod(new(big.Int).Sub(a, b)) }
func (k bigPrime) Mul(a, b *big.Int) *big.Int { return k.mod(new(big.Int).Mul(a, b)) }
func (k bigPrime) Inv(a *big.Int) *big.Int    { return new(big.Int).ModInverse(a, k.p) }
func (bigPrime) IsZero(a *big.Int) bool       { return a.Sign() == 0 }

// centred returns the representative of least absolute value.
func (k bigPrime) centred(a *big.Int) *big.Int {
	if negative := new(big.Int).Sub(a, k.p); negative.CmpAbs(a) < 0 {
		return negative
	}
	return a
}
