package field

import (
	"math/bits"

	"github.com/lpgb/lpgb/internal/nat"
)

// Residues sets each dst[i] to at(i) modulo p. It returns false if p divides a denominator.
// It inverts once for many numbers, and so is several times faster than [Prime.Fraction].
func (k Prime) Residues(dst []Residue, at func(i int) Rat) bool {
	if k.p == 2 {
		for i := range dst {
			var den Residue
			dst[i], den = k.Fraction(at(i))
			if den == 0 {
				return false
			}
		}
		return true
	}
	// Each product is off by a power of 2^64. A numerator gets the same as its denominator.
	var (
		m      = montgomery{k.p, nat.Inverse64(k.p)}
		dens   [128]uint64
		places [len(dens)]uint8 // of the numbers that have a denominator
		buffer [64]uint64
		powers = append(buffer[:0], 1) // of the size of a word
	)
	for from := 0; from < len(dst); from += len(dens) {
		out, product, n := dst[from:min(from+len(dens), len(dst))], uint64(1), 0
		for i := range out {
			var num, den uint64
			if a := at(from + i); a.isSmall() {
				x, d := a.small()
				out[i] = k.Int(x)
				if d == 1 {
					continue
				}
				num, den = uint64(out[i]), uint64(k.Int(d))
			} else {
				x, d := a.large()
				for len(powers) < max(len(x), len(d)) {
					half := k.Int(1 << (bits.UintSize / 2))
					powers = append(powers, uint64(k.Mul(k.Mul(Residue(powers[len(powers)-1]), half), half)))
				}
				num, den = m.dot(x, powers), m.dot(d, powers)
				if a.num < 0 {
					num = uint64(k.Neg(Residue(num)))
				}
			}
			out[i], product = Residue(m.mul(num, product)), m.mul(product, den)
			dens[n], places[n] = den, uint8(i)
			n++
		}
		if product == 0 {
			return false
		}
		for inverse := uint64(k.Mul(k.Inv(Residue(product)), Residue(-k.p%k.p))); n > 0; n-- {
			x := &out[places[n-1]]
			*x, inverse = Residue(m.mul(uint64(*x), inverse)), m.mul(inverse, dens[n-1])
		}
	}
	return true
}

// montgomery is an odd p, and its inverse modulo 2^64.
type montgomery struct{ p, inverse uint64 }

// reduce returns high + low/2^64 modulo p, for high < p.
func (m montgomery) reduce(high, low uint64) uint64 {
	h, _ := bits.Mul64(low*m.inverse, m.p)
	high -= h
	return high + m.p&uint64(int64(high)>>63)
}

// mul returns a·b/2^64 modulo p.
func (m montgomery) mul(a, b uint64) uint64 { return m.reduce(bits.Mul64(a, b)) }

// dot returns n/2^128 modulo p.
func (m montgomery) dot(n nat.Nat, powers []uint64) uint64 {
	var top, high, low uint64
	for i, power := range powers[:len(n)] {
		h, l := bits.Mul64(uint64(n[i]), power)
		low, l = bits.Add64(low, l, 0)
		high, h = bits.Add64(high, h, l)
		top, _ = bits.Add64(top, 0, h)
	}
	// Top is below p·len(n)/2^64, so it stays below p when it takes the carry.
	high, carry := bits.Add64(high, m.reduce(0, low), 0)
	return m.reduce(top+carry, high)
}
