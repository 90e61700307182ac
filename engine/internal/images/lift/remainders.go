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
	primes  []field.Prime
	length  int // of the modulus, in bits
	modulus nat.Nat
	// weights holds, for each word, that word of m over each bundle, and then of -m. It has one word more than m.
	weights []uint64
	bundles []bundle
	units   []factor // 1 over m/p
	// reciprocals holds 1/p. The sum of t/p is near an integer whenever the solution is small, so rounding is safe.
	reciprocals []float64
}

// A bundle is one prime, or two whose product fits a word, which halves the work.
type bundle struct{ first, second uint64 } // second is 1 if there is none

// A factor has a residue for one of the primes.
type factor = nat.Multiplier

func newFactor(k field.Prime, c field.Residue) factor {
	return nat.NewMultiplier(uint64(c), k.Characteristic())
}

func newRemainders(primes []field.Prime) *remainders {
	n, m, spare := len(primes), big.NewInt(1), new(big.Int)
	c := &remainders{primes: primes, bundles: make([]bundle, 0, n), units: make([]factor, 0, n), reciprocals: make([]float64, 0, n)}
	var small big.Int
	for i := 0; i < len(primes); i++ {
		b := bundle{first: primes[i].Characteristic(), second: 1}
		if i+1 < len(primes) && max(b.first, primes[i+1].Characteristic()) < 1<<31 {
			i++
			b.second = primes[i].Characteristic()
		}
		c.bundles = append(c.bundles, b)
		m, spare = spare.Mul(m, small.SetUint64(b.first*b.second)), m
	}
	words, width := (m.BitLen()+63)/64+1, len(c.bundles)+1
	c.modulus, c.length, c.weights = m.Bits(), m.BitLen(), make([]uint64, words*width)
	place := func(column int, x *big.Int) {
		for i, word := range x.Bits() {
			at := i * bits.UintSize
			c.weights[at/64*width+column] |= uint64(word) << (at % 64)
		}
	}
	small.Lsh(big.NewInt(1), uint(64*words))
	place(width-1, small.Sub(&small, m))
	weight := new(big.Int)
	for i, b := range c.bundles {
		weight.Quo(m, small.SetUint64(b.first*b.second))
		place(i, weight)
		for _, other := range []uint64{b.second, b.first}[:min(b.second, 2)] {
			k := primes[len(c.units)]
			c.units = append(c.units, newFactor(k, k.Inv(k.Mul(k.BigInt(weight), k.Int(int64(other))))))
			c.reciprocals = append(c.reciprocals, 1/float64(k.Characteristic()))
		}
	}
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
	if n.BitLen() == 1 {
		return append(dst, c.units...)
	}
	for i, k := range c.primes {
		dst = append(dst, newFactor(k, k.Mul(field.Residue(c.units[i].C), k.BigInt(n))))
	}
	return dst
}

// solve returns the integer near zero that has the residues times the factors. It lasts until the next call.
func (w *row) solve(factors []factor) (x nat.Nat, negative bool) {
	shares, residues, quotient, i := w.shares[:0], w.residues, 0.5, 0
	factors, reciprocals := factors[:len(w.primes)], w.reciprocals[:len(w.primes)]
	for _, b := range w.bundles {
		t := factors[i].Times(residues[i], b.first)
		quotient += float64(int64(t)) * reciprocals[i]
		i++
		if b.second > 1 {
			u := factors[i].Times(residues[i], b.second)
			t, quotient, i = t*b.second+u*b.first, quotient+float64(int64(u))*reciprocals[i], i+1
		}
		shares = append(shares, t)
	}
	w.shares = append(shares, uint64(int64(quotient)))
	w.sum = combine(w.sum[:0], w.weights, w.shares)
	negative = w.sum[len(w.sum)-1] != 0
	if negative {
		negate(w.sum)
	}
	return nat.Trim(w.sum), negative
}

// combine appends the sum of the weights times their shares, a word at a time, so that it stays in registers.
func combine(sum nat.Nat, weights, shares []uint64) nat.Nat {
	var low, high, top uint64
	for ; len(weights) >= len(shares); weights, low, high, top = weights[len(shares):], high, top, 0 {
		for i, share := range shares {
			h, l := bits.Mul64(weights[i], share)
			low, l = bits.Add64(low, l, 0)
			high, h = bits.Add64(high, h, l)
			top, _ = bits.Add64(top, 0, h)
		}
		sum = append(sum, big.Word(low))
		if bits.UintSize == 32 {
			sum = append(sum, big.Word(low>>32))
		}
	}
	return sum
}
