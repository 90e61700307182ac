package nat

import (
	"encoding/binary"
	"math/big"
	"math/bits"
	"strconv"
)

// shortWords is the length up to which plain division beats the recursion of math/big.
const shortWords = 40

// AppendDecimal appends a number in decimal.
func AppendDecimal(dst []byte, words Nat) []byte {
	const base = 1e16
	if len(words) == 0 || len(words) > shortWords || wordBits != 64 {
		return new(big.Int).SetBits(words).Append(dst, 10)
	}
	// The digits in this base grow from the lowest, as each word is shifted in.
	var buffer [shortWords*64/53 + 1]uint64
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
		dst = binary.LittleEndian.AppendUint64(dst, eightDigits(digits[i]/1e8))
		dst = binary.LittleEndian.AppendUint64(dst, eightDigits(digits[i]%1e8))
	}
	return dst
}

// eightDigits spells n < 10^8, the first digit in the lowest byte. It splits n into halves, quarters
// and digits side by side, and divides by multiplying.
func eightDigits(n uint64) uint64 {
	n = n/1e4 | n%1e4<<32
	hundreds := n * 5243 >> 19 & 0x7f0000007f
	n = hundreds | (n-100*hundreds)<<16
	tens := n * 103 >> 10 & 0x000f000f000f000f
	return tens | (n-10*tens)<<8 | 0x3030303030303030
}
