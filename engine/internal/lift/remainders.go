package lift

import (
	"math/big"
	"math/bits"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/nat"
)

// remainders solves simultaneous congruences modulo primes p with the product m. The solution is
// the sum of t·m/p, where t is the residue over m/p, less the multiple of m that the sum of t/p gives.
type remainders struct {
	primes   []field.Prime
	modulus  nat.Nat
	negation nat.Nat // of the modulus, in one word more
	bundles  []bundle
	units    []factor // 1 over m/p
	// reciprocals holds 1/p. The sum of t/p is near an integer whenever the solution is small, so rounding is safe.
	reciprocals []float64
}

// A bundle is one prime, or two whose product fits a word, which halves the work.
type bundle struct {
	first, second uint64  // second is 1 if there is none
	weight        nat.Nat // m over both
}

// A factor is c modulo p, with ⌊c·2^64/p⌋ for Shoup's product.
type factor struct{ c, scaled uint64 }

func newFactor(k field.Prime, c field.Residue) factor {
	scaled, _ := bits.Div64(uint64(c), 0, k.Characteristic())
	return factor{uint64(c), scaled}
}

func (f factor) times(x field.Residue, p uint64) uint64 {
	q, _ := bits.Mul64(f.scaled, uint64(x))
	r := f.c*uint64(x) - q*p - p
	return r + p&uint64(int64(r)>>63)
}

// addMul is nat.AddMul for a factor that may take two words.
func addMul(sum, x nat.Nat, c uint64) {
	if nat.AddMul(sum, x, uint(c)); uint64(uint(c)) != c {
		nat.AddMul(sum[1:], x, uint(c>>32))
	}
}

func newRemainders(primes []field.Prime) *remainders {
	c, m := &remainders{primes: primes}, big.NewInt(1)
	var small big.Int
	for i := 0; i < len(primes); i++ {
		b := bundle{first: primes[i].Characteristic(), second: 1}
		if i+1 < len(primes) && max(b.first, primes[i+1].Characteristic()) < 1<<31 {
			i++
			b.second = primes[i].Characteristic()
		}
		c.bundles = append(c.bundles, b)
		m.Mul(m, small.SetUint64(b.first*b.second))
	}
	for i, b := range c.bundles {
		weight := new(big.Int).Quo(m, small.SetUint64(b.first*b.second))
		c.bundles[i].weight = weight.Bits()
		for _, other := range []uint64{b.second, b.first}[:min(b.second, 2)] {
			k := primes[len(c.units)]
			c.units = append(c.units, newFactor(k, k.Inv(k.Mul(k.BigInt(weight), k.Int(int64(other))))))
			c.reciprocals = append(c.reciprocals, 1/float64(k.Characteristic()))
		}
	}
	c.modulus, c.negation = m.Bits(), append(append(c.negation, m.Bits()...), 0)
	negate(c.negation)
	return c
}

func negate(x nat.Nat) {
	var borrow uint
	for i, word := range x {
		var difference uint
		difference, borrow = bits.Sub(0, uint(word), borrow)
		x[i] = big.Word(difference)
	}
}

// factors appends what solve needs to multiply its solution by n.
func (c *remainders) factors(dst []factor, n *big.Int) []factor {
	for i, k := range c.primes {
		dst = append(dst, newFactor(k, k.Mul(field.Residue(c.units[i].c), k.BigInt(n))))
	}
	return dst
}

// solve returns the integer near zero that has the residues of term j. Sum is its memory, one word more than the modulus.
func (c *remainders) solve(sum nat.Nat, factors []factor, images [][]field.Residue, j int) (x nat.Nat, negative bool) {
	sum = sum[:len(c.negation)]
	clear(sum)
	quotient, i := 0.5, 0
	for _, b := range c.bundles {
		t := factors[i].times(images[i][j], b.first)
		quotient += float64(int64(t)) * c.reciprocals[i]
		if i++; b.second > 1 {
			u := factors[i].times(images[i][j], b.second)
			t, quotient, i = t*b.second+u*b.first, quotient+float64(int64(u))*c.reciprocals[i], i+1
		}
		addMul(sum, b.weight, t)
	}
	nat.AddMul(sum, c.negation, uint(quotient))
	if negative = sum[len(sum)-1] != 0; negative {
		negate(sum)
	}
	return nat.Trim(sum), negative
}
