package field

import (
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/nat"
	"github.com/lpgb/lpgb/internal/zippel"
)

// mostDenseDegree bounds the degree of a modular gcd, whose lines are dense, unless the polynomials are fairly dense themselves.
const mostDenseDegree = 5000

// modularGCD is Zippel's gcd, over Q or a prime field. The result is checked by division, so chance sways
// only the time. It returns nil if it does not apply, or a small field has no lucky points.
func (r *mring[E]) modularGCD(f, g mpoly[E]) mpoly[E] {
	for i := range r.n {
		if max(f.degree(i), g.degree(i)) > max(mostDenseDegree, 8*(len(f)+len(g))) {
			return nil
		}
	}
	switch r := any(r).(type) {
	case *mring[Residue]:
		return any(gcdOverPrime(r, any(f).(mpoly[Residue]), any(g).(mpoly[Residue]))).(mpoly[E])
	case *mring[Rat]:
		return any(gcdOverQ(r, any(f).(mpoly[Rat]), any(g).(mpoly[Rat]))).(mpoly[E])
	}
	return nil
}

// gcdModulo returns the candidate of one random frame, for polynomials whose coefficients are given apart. It may be empty.
func (r *mring[E]) gcdModulo(p uint64, random *rand.Rand, f, g mpoly[E], coefs []Residue) mpoly[Residue] {
	terms, all := make(zippel.Sparse, len(coefs)), make([]int, 0, r.n*len(coefs))
	for t, term := range slices.Concat(f, g) {
		for i := range r.n {
			all = append(all, term.exp.at(i))
		}
		terms[t] = zippel.Term{Exponents: all[t*r.n:], Coef: uint64(coefs[t])}
	}
	h := zippel.NewFrame(zippel.Modulus(p), r.n, random).GCD(terms[:len(f)], terms[len(f):], r.stopped)
	return list.Map(h, func(t zippel.Term) mterm[Residue] {
		return mterm[Residue]{makeExponents(r.n, func(i int) int { return t.Exponents[i] }), Residue(t.Coef)}
	})
}

func (r *mring[E]) dividesBoth(h, f, g mpoly[E]) bool {
	return !slices.ContainsFunc([]mpoly[E]{g, f}, func(f mpoly[E]) bool { _, exact := r.divide(f, h); return !exact })
}

func gcdOverPrime(r *mring[Residue], f, g mpoly[Residue]) mpoly[Residue] {
	random, coefs := rand.New(rand.NewPCG(1, 1)), list.Map(slices.Concat(f, g), func(t mterm[Residue]) Residue { return t.coef })
	for range 3 {
		if h := r.gcdModulo(r.k.Characteristic(), random, f, g, coefs); len(h) > 0 && r.dividesBoth(h, f, g) {
			return h
		}
	}
	return nil
}

// gcdOverQ combines the images modulo descending primes, and starts afresh whenever their monomials change.
func gcdOverQ(r *mring[Rat], f, g mpoly[Rat]) mpoly[Rat] {
	random, both := rand.New(rand.NewPCG(1, 1)), slices.Concat(f, g)
	coefs, modulus := make([]Residue, len(both)), new(big.Int)
	var h mpoly[Rat]
	var residues []big.Int
	for k, used := (Prime{1<<63 - 25}), 0; !r.stopped(); k = k.previous() {
		if !k.Residues(coefs, func(i int) Rat { return both[i].coef }) || slices.Contains(coefs, 0) {
			continue
		}
		image := r.gcdModulo(k.p, random, f, g, coefs)
		switch next := list.Map(image, func(t mterm[Residue]) mterm[Rat] { return mterm[Rat]{exp: t.exp} }); {
		case len(image) == 0:
			continue
		case r.isConstant(next):
			return r.one
		case !slices.EqualFunc(h, next, func(a, b mterm[Rat]) bool { return a.exp == b.exp }):
			h, residues, used = next, make([]big.Int, len(next)), 0
			modulus.SetInt64(1)
		}
		inverse, step := k.Inv(k.BigInt(modulus)), new(big.Int)
		for t := range residues {
			step.SetUint64(uint64(k.Mul(k.Sub(image[t].coef, k.BigInt(&residues[t])), inverse)))
			residues[t].Add(&residues[t], step.Mul(step, modulus))
		}
		modulus.Mul(modulus, step.SetUint64(k.p))
		used++
		if used&(used-1) == 0 && reconstruct(h, residues, modulus) && r.dividesBoth(h, f, g) {
			return h
		}
	}
	return r.one
}

// previous returns the next prime field below k.
func (k Prime) previous() Prime {
	for k.p -= 2; !isPrime(k.p); {
		k.p -= 2
	}
	return k
}

// reconstruct sets the coefficients of h to small fractions with these residues, if there are any.
func reconstruct(h mpoly[Rat], residues []big.Int, modulus *big.Int) bool {
	var euclid nat.Reconstructor
	var x big.Int
	for t, common := 0, big.NewInt(1); t < len(h); t++ {
		x.Mod(x.Mul(&residues[t], common), modulus)
		num, den, negative, ok := euclid.Fraction(x.Bits(), modulus.Bits(), modulus.BitLen()-bits.UintSize/2-1)
		if !ok {
			return false
		}
		h[t].coef = Q{}.Frac(new(big.Int).SetBits(num), common.Mul(common, new(big.Int).SetBits(den)))
		if negative {
			h[t].coef = Q{}.Neg(h[t].coef)
		}
	}
	return true
}
