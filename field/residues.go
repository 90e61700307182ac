package field

import (
	"math/big"
	"math/bits"
)

// Residues sets each dst[i] to at(i) modulo p. It returns false if p divides a denominator.
// It inverts once for many numbers, and so is several times faster than [Prime.Fraction].
func (k Prime) Residues(dst []Residue, at func(i int) Rat) bool {
	var dens [128]Residue
	var buffer [64]Residue
	powers := append(buffer[:0], 1) // of the size of a word
	for from := 0; from < len(dst); from += len(dens) {
		out, product := dst[from:min(from+len(dens), len(dst))], Residue(1)
		for i := range out {
			if a := at(from + i); a.big == nil {
				n, d := a.small()
				out[i], dens[i] = k.Int(n), k.Int(d)
			} else {
				for len(powers) < max(len(a.big.num.Bits()), len(a.big.den.Bits())) {
					const half = 1 << (bits.UintSize / 2)
					powers = append(powers, k.Mul(k.Mul(powers[len(powers)-1], k.Int(half)), k.Int(half)))
				}
				out[i], dens[i] = k.dot(&a.big.num, powers), k.dot(&a.big.den, powers)
			}
			if product != 1 || dens[i] != 1 {
				out[i], product = k.Mul(out[i], product), k.Mul(product, dens[i])
			}
		}
		if product == 0 {
			return false
		}
		for i, inverse := len(out)-1, k.Inv(product); i >= 0; i-- {
			if inverse != 1 || dens[i] != 1 {
				out[i], inverse = k.Mul(out[i], inverse), k.Mul(inverse, dens[i])
			}
		}
	}
	return true
}

// dot takes n modulo p, with at most two divisions.
func (k Prime) dot(n *big.Int, powers []Residue) Residue {
	var top, high, low uint64
	words := n.Bits()
	for i, power := range powers[:len(words)] {
		h, l := bits.Mul64(uint64(words[i]), uint64(power))
		low, l = bits.Add64(low, l, 0)
		high, h = bits.Add64(high, h, l)
		top, _ = bits.Add64(top, 0, h)
	}
	if top != 0 || high >= k.p {
		high = bits.Rem64(top, high, k.p)
	}
	_, r := bits.Div64(high, low, k.p)
	if n.Sign() < 0 {
		return k.Neg(Residue(r))
	}
	return Residue(r)
}
