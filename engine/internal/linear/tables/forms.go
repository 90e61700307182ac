package tables

import (
	"math"
	"math/bits"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/nat"
)

// A value holds what some linear forms modulo p give on one word: as many as fit 64 bits.
type value = uint64

// forms does the arithmetic of values. Their number is 1, 2, 4 or, modulo 2, 64.
type forms struct {
	p     uint64
	width int // the bits of each
}

func newForms(p uint64) forms {
	switch {
	case p == 2:
		return forms{p, 1}
	case p < 1<<16:
		return forms{p, 16}
	case p < 1<<32:
		return forms{p, 32}
	}
	return forms{p, 64}
}

// miss bounds the chance that all forms vanish on a given row that is not zero.
func (f forms) miss() float64 { return math.Pow(1/float64(f.p)+0x1p-64, float64(64/f.width)) }

// random returns the value of a normal word: its key and the seed, mixed as in SplitMix64.
func (f forms) random(seed, key uint64) (v value) {
	for at, z := 0, key*0x9E3779B97F4A7C15+seed; at < 64; at += f.width {
		z = (z ^ z>>30) * 0xBF58476D1CE4E5B9
		z = (z ^ z>>27) * 0x94D049BB133111EB
		z ^= z >> 31
		if f.p == 2 {
			return z
		}
		residue, _ := bits.Mul64(z, f.p)
		v |= residue << at
	}
	return v
}

// dot returns the sum of the values times the coefficients, of which none is 0.
func (f forms) dot(coefs []field.Residue, values []value) (sum value) {
	values = values[:len(coefs)]
	switch f.width {
	case 1:
		for _, v := range values {
			sum ^= v
		}
	case 16:
		var a, b, c, d uint64
		for i, v := range values {
			x := uint64(coefs[i])
			a, b, c, d = a+x*(v&0xFFFF), b+x*(v>>16&0xFFFF), c+x*(v>>32&0xFFFF), d+x*(v>>48)
		}
		sum = a%f.p | b%f.p<<16 | c%f.p<<32 | d%f.p<<48
	case 32:
		var a, aHigh, b, bHigh, carry uint64
		for i, v := range values {
			a, carry = bits.Add64(a, uint64(coefs[i])*(v&0xFFFFFFFF), 0)
			aHigh += carry
			b, carry = bits.Add64(b, uint64(coefs[i])*(v>>32), 0)
			bHigh += carry
		}
		sum = nat.Rem(aHigh, a, f.p) | nat.Rem(bHigh, b, f.p)<<32
	default:
		sum = nat.Dot(coefs, values, f.p)
	}
	return sum
}

func (f forms) neg(v value) value {
	return f.dot([]field.Residue{field.Residue(f.p - 1)}, []value{v})
}
