package diamond

import (
	"math/big"
	"math/bits"

	"github.com/lpgb/lpgb/internal/nat"
)

// addMul adds a factor times number i of digits to the accumulator places[i], for each i. An accumulator
// has width machine words and a number has size. The product of the factor with any number of that size has at most width + 1.
func addMul(accumulators nat.Nat, width int, places []uint32, digits nat.Nat, size int, factor nat.Nat) {
	switch c := factor[0]; {
	case width == 1:
		for i, x := range digits[:len(places)] {
			accumulators[places[i]] += c * x
		}
	case width == 2 && size == 1 && len(factor) == 1:
		for i, x := range digits[:len(places)] {
			z := accumulators[2*int(places[i]):][:2]
			high, low := bits.Mul(uint(c), uint(x))
			low, carry := bits.Add(low, uint(z[0]), 0)
			high, _ = bits.Add(high, uint(z[1]), carry)
			z[0], z[1] = big.Word(low), big.Word(high)
		}
	default:
		for i, place := range places {
			z, x := accumulators[int(place)*width:][:width], digits[i*size:][:size]
			for j, c := range factor {
				nat.AddMul(z[j:], x, uint(c))
			}
		}
	}
}
