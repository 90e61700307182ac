package nat

import (
	"math/big"
	"math/bits"
	"slices"
	"strconv"
)

// shortWords is the length up to which plain division beats the recursion of math/big.
const shortWords = 40

// AppendDecimal appends a number in decimal.
func AppendDecimal(dst []byte, words Nat) []byte {
	const base = 1e18
	if len(words) == 0 || len(words) > shortWords || wordBits != 64 {
		return new(big.Int).SetBits(words).Append(dst, 10)
	}
	// The digits in this base grow from the lowest, as each word is shifted in.
	var buffer [shortWords*64/59 + 1]uint64
	digits := buffer[:0]
	for i := len(words) - 1; i >= 0; i-- {
		carry := uint64(words[i])
		for j, digit := range digits {
			carry, digits[j] = bits.Div64(digit, carry, base)
		}
		for ; carry != 0; carry /= base {
			digits = append(digits, carry%base)
		}
	}
	dst = strconv.AppendUint(dst, digits[len(digits)-1], 10)
	for i := len(digits) - 2; i >= 0; i-- {
		// A leading 1 keeps the zeros after it, and is then taken out.
		dst = slices.Delete(strconv.AppendUint(dst, base+digits[i], 10), len(dst), len(dst)+1)
	}
	return dst
}
