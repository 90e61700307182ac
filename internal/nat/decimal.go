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
	dst = AppendInt(dst, int64(digits[len(digits)-1]))
	for i := len(digits) - 2; i >= 0; i-- {
		dst = binary.LittleEndian.AppendUint64(dst, eightDigits(digits[i]/1e8))
		dst = binary.LittleEndian.AppendUint64(dst, eightDigits(digits[i]%1e8))
	}
	return dst
}

// AppendInt is strconv.AppendInt in base 10. It does not branch on the sign, and seldom on the
// length, which a processor cannot foresee in a list of coefficients.
func AppendInt(dst []byte, n int64) []byte {
	sign := n >> 63
	size := uint64(n ^ sign - sign)
	if size >= 1e16 || size == 0 || cap(dst)-len(dst) < 17 {
		return strconv.AppendInt(dst, n, 10)
	}
	dst = append(dst, '-')[:len(dst)-int(sign)]
	if size < 1e8 {
		return appendLeading(dst, eightDigits(size))
	}
	return binary.LittleEndian.AppendUint64(appendLeading(dst, eightDigits(size/1e8)), eightDigits(size%1e8))
}

// appendLeading appends eight digits, less the zeros at their front.
func appendLeading(dst []byte, digits uint64) []byte {
	zeros := bits.TrailingZeros64(digits^allZeros) / 8
	return binary.LittleEndian.AppendUint64(dst, digits>>(8*zeros&63))[:len(dst)+8-zeros]
}

const allZeros = 0x3030303030303030

// eightDigits spells n < 10^8, the first digit in the lowest byte. It splits n into halves, quarters
// and digits side by side, and divides by multiplying.
func eightDigits(n uint64) uint64 {
	n = n/1e4 | n%1e4<<32
	hundreds := n * 5243 >> 19 & 0x7f0000007f
	n = hundreds | (n-100*hundreds)<<16
	tens := n * 103 >> 10 & 0x000f000f000f000f
	return tens | (n-10*tens)<<8 | allZeros
}
