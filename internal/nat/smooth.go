package nat

import (
	"math/big"
	"math/bits"
	"sync"
)

// A power is a power of a small odd prime. It divides x just if x·inverse ≤ limit, modulo the size of a word.
type power struct{ inverse, limit, prime uint }

// A chunk is a word that is a product of small odd primes, with every prime power that divides it.
type chunk struct {
	value, inverse uint
	powers         []power
}

// times appends a factor, if that fits the word. Equal factors must follow each other.
func (c *chunk) times(q power) bool {
	high, value := bits.Mul(c.value, q.prime)
	if high != 0 {
		return false
	}
	c.value, c.inverse = value, c.inverse*q.inverse
	if n := len(c.powers); n > 0 && c.powers[n-1].prime == q.prime {
		q.inverse, q.limit = c.powers[n-1].inverse*q.inverse, c.powers[n-1].limit/q.prime
	}
	c.powers = append(c.powers, q)
	return true
}

// A Smooth is a product of small odd primes, in a form that cancels against a number without Euclid's algorithm.
type Smooth []chunk

func (s Smooth) times(q power) Smooth {
	for len(s) == 0 || !s[len(s)-1].times(q) {
		s = append(s, chunk{1, 1, make([]power, 0, 16)})
	}
	return s
}

// smallPrimes is the product of the odd primes below 2^11.
var smallPrimes = sync.OnceValue(func() (s Smooth) {
	var composite [1 << 11]bool
	for q := uint(3); q < uint(len(composite)); q += 2 {
		if !composite[q] {
			for n := q * q; n < uint(len(composite)); n += q {
				composite[n] = true
			}
			s = s.times(power{uint(Inverse64(uint64(q))), ^uint(0) / q, q})
		}
	}
	return s
})

// residue returns a word that is x modulo the odd m, but for a unit. It is 0 just if m divides x.
func residue(x Nat, m, inverse uint) (carry uint) {
	for _, word := range x {
		low, borrow := bits.Sub(uint(word), carry, 0)
		high, _ := bits.Mul(low*inverse, m)
		carry = high + borrow
	}
	return carry
}

// divide divides x by its odd divisor m where it lies, from the lowest word as Hensel does.
func divide(x Nat, m, inverse uint) Nat {
	var carry uint
	for i, word := range x {
		low, borrow := bits.Sub(uint(word), carry, 0)
		high, _ := bits.Mul(low*inverse, m)
		x[i], carry = big.Word(low*inverse), high+borrow
	}
	return Trim(x)
}

// Split divides x > 0 where it lies by its small odd primes, and returns them and the rest.
func Split(x Nat) (s Smooth, rough Nat) {
	for _, c := range smallPrimes() {
		r := residue(x, c.value, c.inverse)
		for _, q := range c.powers {
			for r*q.inverse <= q.limit && residue(x, q.prime, q.inverse) == 0 {
				s, x = s.times(q), divide(x, q.prime, q.inverse)
			}
		}
	}
	return s, x
}

// Cancel returns num/g and den·s/g in their own memory, for g = gcd(num, s).
func (s Smooth) Cancel(num, den Nat) (Nat, Nat) {
	for i := range s {
		c := &s[i]
		common, inverse := c.value, c.inverse
		if r := residue(num, c.value, c.inverse); r != 0 {
			common, inverse = c.gcd(r)
			den = MulWord(den, c.value*inverse)
		}
		num = divide(num, common, inverse)
	}
	return num, den
}

// gcd returns that of r and the chunk, and its inverse. It has no branch to guess.
func (c *chunk) gcd(r uint) (common, inverse uint) {
	common = 1
	for i := range c.powers {
		q := &c.powers[i]
		_, fails := bits.Sub(q.limit, r*q.inverse, 0)
		common *= 1 + (q.prime-1)&(fails-1)
	}
	return common, uint(Inverse64(uint64(common)))
}
