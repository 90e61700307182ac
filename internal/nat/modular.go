package nat

import "math/bits"

// This file has the inner loops' arithmetic modulo a number p below 2^63. Residues lie in [0, p).

// A Multiplier is a residue c with ⌊c·2^64/p⌋. By Shoup's method its products then need no division.
type Multiplier struct{ C, scaled uint64 }

// NewMultiplier prepares a residue for many products.
func NewMultiplier(c, p uint64) Multiplier {
	scaled, _ := bits.Div64(c, 0, p)
	return Multiplier{c, scaled}
}

// Times returns c·x modulo p. The quotient that it estimates is at most 1 too small.
func (m Multiplier) Times(x, p uint64) uint64 {
	q, _ := bits.Mul64(m.scaled, x)
	return Reduce(m.C*x-q*p, p)
}

// Reduce returns x modulo p, for x < 2p. It has no branch, which min may have on a value that was just loaded.
func Reduce(x, p uint64) uint64 {
	x -= p
	return x + p&uint64(int64(x)>>63)
}

// Dot returns the sum of the products a[i]·b[i] modulo p, which it reduces only once.
func Dot[R ~uint64](a []R, b []uint64, p uint64) uint64 {
	var top, high, low uint64
	for i, x := range b[:len(a)] {
		h, l := bits.Mul64(uint64(a[i]), x)
		low, l = bits.Add64(low, l, 0)
		high, h = bits.Add64(high, h, l)
		top += h
	}
	return Rem(Rem(top, high, p), low, p)
}

// Rem is bits.Rem64, but spares a division if the high word is below p.
func Rem(high, low, p uint64) uint64 {
	if high >= p {
		high %= p
	}
	_, r := bits.Div64(high, low, p)
	return r
}
