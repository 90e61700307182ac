package field

import (
	"fmt"
	"iter"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/univariate"
)

const (
	// mostMinimalDigits bounds the coefficients of a minimal polynomial over Q, once its denominators are cleared.
	mostMinimalDigits = 1000
	// mostLocalFactors bounds the factors modulo a prime whose products are searched. The search takes 2^20 steps at most.
	mostLocalFactors = 40
)

// factorOverQ is Zassenhaus's algorithm: it factors modulo a small prime, lifts the factors to a power of that prime,
// and looks among their products for a factor over Q.
func factorOverQ(k *extension[Rat], stopped func() bool) (mpoly[Rat], error) {
	f, height := integerMultiple(k.minimal)
	if f == nil {
		return nil, &ArgumentError{fmt.Sprintf("a coefficient of the minimal polynomial is past the limit of %d digits", mostMinimalDigits)}
	}
	ring, sparse := k.printer.r, k.sparse(k.minimal)
	ring.stopped = stopped
	if repeated := ring.gcd(sparse, ring.derive(sparse, 0)); !ring.isConstant(repeated) {
		return repeated, nil
	}
	p, factors := localFactors(k.minimal, stopped)
	if len(factors) < 2 {
		return nil, nil
	}
	// By Mignotte's bound, the integers that are sought have at most height + len(f) + 40 bits. The other 64 are for nearZero.
	modulus, lifted := henselLift(f, p, factors, height+len(f)+104, stopped)
	r, lead := univariate.Ring[*big.Int]{K: modulus, Stopped: stopped}, f[len(f)-1]
	// Of a factor and its cofactor, one lacks the last local factor.
	searched := lifted[:min(len(lifted)-1, mostLocalFactors)]
	for subset := range nearZero(logarithmicDerivatives(modulus, f, searched, stopped), stopped) {
		product := []*big.Int{lead}
		for i, g := range searched {
			if subset>>i&1 == 1 {
				product = r.Mul(product, g)
			}
		}
		factor := k.sparse(list.Map(product, func(c *big.Int) Rat { return Q{}.Frac(modulus.centred(c), lead) }))
		if _, exact := ring.divide(sparse, factor); exact {
			return factor, nil
		}
	}
	if len(searched) < len(lifted)-1 {
		return nil, &ArgumentError{fmt.Sprintf("the minimal polynomial cannot be shown irreducible: modulo each prime that was tried, "+
			"its factors are past the limit of %d", mostLocalFactors+1)}
	}
	return nil, nil
}

// integerMultiple clears the denominators of f, and also returns the bits of the largest coefficient. It returns nil past the limit.
func integerMultiple(f []Rat) (multiple []*big.Int, height int) {
	limit, common := new(big.Int).Exp(big.NewInt(10), big.NewInt(mostMinimalDigits), nil), big.NewInt(1)
	for _, c := range f {
		_, den := Q{}.Mul(c, Q{}.BigInt(common)).Fraction()
		if common.Mul(common, den).Cmp(limit) >= 0 {
			return nil, 0
		}
	}
	for _, c := range f {
		num, _ := Q{}.Mul(c, Q{}.BigInt(common)).Fraction()
		if num.CmpAbs(limit) >= 0 {
			return nil, 0
		}
		multiple, height = append(multiple, num), max(height, num.BitLen())
	}
	return multiple, height
}

// localFactors returns a small odd prime and the irreducible factors of f modulo it, which are distinct, by ascending degree.
// It tries several primes while the factors are many. The monic f has no repeated factor, so all but finitely many primes will do.
func localFactors(f []Rat, stopped func() bool) (p uint64, fewest [][]Residue) {
	image, random := make([]Residue, len(f)), rand.New(rand.NewPCG(1, 1))
	for k, tried := (Prime{3}), 0; tried < 20 && (fewest == nil || len(fewest) > mostLocalFactors/2) && !stopped(); k.p += 2 {
		r := univariate.Ring[Residue]{K: k, Stopped: stopped}
		if !isPrime(k.p) || !k.Residues(image, func(i int) Rat { return f[i] }) || len(r.Repeated(image)) > 1 {
			continue
		}
		var factors [][]Residue
		size := new(big.Int).SetUint64(k.p)
		for degree, product := range r.ByDegree(slices.Clone(image), size) {
			factors = append(factors, r.Split(product, degree, size, random)...)
		}
		if fewest == nil || len(factors) < len(fewest) {
			p, fewest = k.p, factors
		}
		tried++
	}
	return p, fewest
}

// henselLift returns a power of p that has at least so many bits, and the monic factors of f modulo it that agree with these.
func henselLift(f []*big.Int, p uint64, factors [][]Residue, bits int, stopped func() bool) (modulus integersModulo, lifted [][]*big.Int) {
	// Each step at most doubles the exponent of p.
	prime, moduli := new(big.Int).SetUint64(p), []integersModulo(nil)
	for e := bits/(prime.BitLen()-1) + 1; e > 1; e = (e + 1) / 2 {
		moduli = append(moduli, integersModulo{new(big.Int).Exp(prime, big.NewInt(int64(e)), nil)})
	}
	for _, factor := range factors {
		g := list.Map(factor, func(c Residue) *big.Int { return new(big.Int).SetUint64(uint64(c)) })
		r := univariate.Ring[*big.Int]{K: integersModulo{prime}, Stopped: stopped}
		cofactor, _ := r.Divide(f, g)
		inverse := r.Inverse(r.Mod(cofactor, g), g)
		// This is Newton's iteration, for g and for the inverse of its cofactor modulo g.
		for i := len(moduli) - 1; i >= 0 && !stopped(); i-- {
			r.K = moduli[i]
			cofactor, remainder := r.Divide(f, g)
			inverse = r.Mod(r.Mul(inverse, r.Sub([]*big.Int{r.K.Int(2)}, r.Mod(r.Mul(inverse, r.Mod(cofactor, g)), g))), g)
			g = r.Add(g, r.Mod(r.Mul(inverse, remainder), g))
		}
		lifted = append(lifted, g)
	}
	return moduli[0], lifted
}

// logarithmicDerivatives returns for each factor g one random combination of the coefficients of f·g'/g, as a fraction of the modulus
// in units of 2^-64. That is additive in g, and small if g is a factor over Q, as van Hoeij and others observed.
func logarithmicDerivatives(k integersModulo, f []*big.Int, factors [][]*big.Int, stopped func() bool) (fractions []uint64) {
	r := univariate.Ring[*big.Int]{K: k, Stopped: stopped}
	for i := 0; i < len(factors) && !stopped(); i++ {
		cofactor, _ := r.Divide(f, factors[i])
		sum, weights := new(big.Int), rand.New(rand.NewPCG(1, 1))
		for _, c := range r.Mul(cofactor, r.Derivative(factors[i])) {
			sum = k.Add(sum, k.Mul(c, k.Int(weights.Int64N(1<<16))))
		}
		fractions = append(fractions, sum.Quo(sum.Lsh(sum, 64), k.m).Uint64())
	}
	return fractions
}

// nearZero yields, as bits, every nonempty subset of the numbers whose sum modulo 2^64 is within 64 of zero, and perhaps a few more.
// That allows for the rounding of each number. It pairs the subsets of the two halves of the list.
func nearZero(numbers []uint64, stopped func() bool) iter.Seq[uint64] {
	subsetSums := func(numbers []uint64) []uint64 {
		sums := []uint64{0}
		for _, n := range numbers {
			sums = append(sums, list.Map(sums, func(sum uint64) uint64 { return sum + n })...)
		}
		return sums
	}
	return func(yield func(uint64) bool) {
		half, bySum := len(numbers)/2, map[uint64][]uint64{}
		for low, sum := range subsetSums(numbers[:half]) {
			bySum[sum>>7] = append(bySum[sum>>7], uint64(low))
		}
		for high, sum := range subsetSums(numbers[half:]) {
			for _, low := range slices.Concat(bySum[(-sum-64)>>7], bySum[(-sum+64)>>7]) {
				if subset := uint64(high)<<half | low; stopped() || subset != 0 && !yield(subset) {
					return
				}
			}
		}
	}
}

// integersModulo is Z/m. Only its units may be inverted.
type integersModulo struct{ m *big.Int }

func (k integersModulo) mod(a *big.Int) *big.Int    { return a.Mod(a, k.m) }
func (k integersModulo) Int(n int64) *big.Int       { return k.mod(big.NewInt(n)) }
func (k integersModulo) Add(a, b *big.Int) *big.Int { return k.mod(new(big.Int).Add(a, b)) }
func (k integersModulo) Sub(a, b *big.Int) *big.Int { return k.mod(new(big.Int).Sub(a, b)) }
func (k integersModulo) Mul(a, b *big.Int) *big.Int { return k.mod(new(big.Int).Mul(a, b)) }
func (k integersModulo) Inv(a *big.Int) *big.Int    { return new(big.Int).ModInverse(a, k.m) }
func (integersModulo) IsZero(a *big.Int) bool       { return a.Sign() == 0 }

// centred returns the representative of least absolute value.
func (k integersModulo) centred(a *big.Int) *big.Int {
	if negative := new(big.Int).Sub(a, k.m); negative.CmpAbs(a) < 0 {
		return negative
	}
	return a
}
