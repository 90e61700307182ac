package nat

import (
	"math/big"
	"math/bits"
	"slices"
)

// A stride is a run of Euclid's steps. It takes (x, y) to (a·x - b·y, d·y - c·x), or after an odd
// number of steps to their negatives.
type stride struct{ a, b, c, d uint }

func (s stride) odd() bool { return s.a*s.d-s.b*s.c != 1 }

// guess takes the steps on x ≥ y that their leading words decide, as Lehmer does, by Collins's
// condition. Each quotient is then below the square root of a word. If there is none, b is 0.
func guess(x, y Nat) stride {
	shift := uint(bits.LeadingZeros(uint(x[len(x)-1])))
	r0, r1 := window(x, len(x)-1, shift), window(y, len(x)-1, shift)
	s := stride{a: 1, d: 1}
	for r1 > 0 {
		q, r2 := r0/r1, r0%r1
		d := s.b + q*s.d
		if r2 < d || r1-r2 < s.d+d {
			break
		}
		r0, r1, s = r1, r2, stride{s.c, s.d, s.a + q*s.c, d}
	}
	return s
}

// widen pads x with zeros to n words.
func widen(x Nat, n int) Nat {
	for len(x) < n {
		x = append(x, 0)
	}
	return x
}

// remainders applies s to x ≥ y.
func (s stride) remainders(x, y Nat) (Nat, Nat) {
	y = widen(y, len(x))[:len(x)]
	// -w is its complement plus 1. The results fit, so what is carried out does not matter.
	var flip, first, second uint = 0, s.b, s.c
	if s.odd() {
		flip, first, second = ^flip, s.a, s.d
	}
	for i := range x {
		u, v := uint(x[i])^flip, uint(y[i])^flip
		x[i], first = dot(s.a, u, s.b, ^v, first)
		y[i], second = dot(s.d, v, s.c, ^u, second)
	}
	return Trim(x), Trim(y)
}

// cofactors applies s to the absolute values of two cofactors, whose signs alternate.
func (s stride) cofactors(x, y Nat) (Nat, Nat) {
	n := max(len(x), len(y)) + 1
	x, y = widen(x, n), widen(y, n)
	for i, first, second := 0, uint(0), uint(0); i < n; i++ {
		u, v := uint(x[i]), uint(y[i])
		x[i], first = dot(s.a, u, s.b, v, first)
		y[i], second = dot(s.c, u, s.d, v, second)
	}
	return Trim(x), Trim(y)
}

// dot returns a·x + b·y + carry, for a and b of half a word.
func dot(a, x, b, y, carry uint) (big.Word, uint) {
	high, low := bits.Mul(a, x)
	more, rest := bits.Mul(b, y)
	low, over := bits.Add(low, rest, 0)
	high, _ = bits.Add(high, more, over)
	low, over = bits.Add(low, carry, 0)
	high, _ = bits.Add(high, 0, over)
	return big.Word(low), high
}

// GCD returns the greatest common divisor of x and y in the memory of one of them, and spoils the other.
// Both need room for one more word.
func GCD(x, y Nat) Nat {
	if Less(x, y) {
		x, y = y, x
	}
	for len(y) > 0 {
		if len(x) == 1 {
			x[0] = big.Word(GCD64(uint64(y[0]), uint64(x[0])))
			break
		}
		if s := guess(x, y); s.b != 0 {
			x, y = s.remainders(x, y)
		} else {
			_, rem := DivMod(x, y)
			x, y = y, rem
		}
	}
	return x
}

// GCD64 is the binary gcd, for b > 0.
func GCD64(a, b uint64) uint64 {
	twos := bits.TrailingZeros64(a | b)
	b >>= bits.TrailingZeros64(b)
	for a != 0 {
		a >>= bits.TrailingZeros64(a)
		a, b = max(a, b)-min(a, b), min(a, b)
	}
	return b << twos
}

// A Reconstructor finds fractions from their residues. It keeps its memory, so its results last until the next call.
type Reconstructor struct{ r0, r1, t0, t1 Nat }

// Fraction returns ±num/den ≡ x modulo m, in lowest terms and with at most room bits in all, for x < m.
// Room must leave more than half a word of m unused. Such a fraction then comes just before a
// quotient that no stride passes over.
func (e *Reconstructor) Fraction(x, m Nat, room int) (num, den Nat, negative, ok bool) {
	for _, buffer := range []*Nat{&e.r0, &e.r1, &e.t0, &e.t1} {
		*buffer = slices.Grow((*buffer)[:0], len(m)+2)
	}
	r0, r1, t0, t1 := append(e.r0, m...), append(e.r1, x...), e.t0, append(e.t1, 1)
	for len(r1) > 0 && BitLen(t1) < room {
		if BitLen(r1)+BitLen(t1) <= room {
			// With a common factor it is no solution.
			if BitLen(GCD(slices.Clone(r1), slices.Clone(t1))) == 1 {
				return r1, t1, negative, true
			}
		}
		if s := guess(r0, r1); s.b != 0 {
			r0, r1 = s.remainders(r0, r1)
			t0, t1 = s.cofactors(t0, t1)
			negative = negative != s.odd()
			continue
		}
		quo, rem := DivMod(r0, r1)
		t0 = widen(t0, len(quo)+len(t1)+1)
		for i, word := range quo {
			AddMul(t0[i:], t1, uint(word))
		}
		r0, r1, t0, t1, negative = r1, rem, t1, Trim(t0), !negative
	}
	return nil, nil, false, false
}
