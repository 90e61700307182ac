// Package nat works on natural numbers in place, as the bare words of math/big. A basis over Q has
// millions of numbers of a few words, on which math/big spends more on calls and allocation than on
// arithmetic. BenchmarkAgainstBig compares the two.
package nat

import (
	"math/big"
	"math/bits"
	"slices"
)

// A Nat has its lowest word first. Unless a function says otherwise, its last word is not zero.
type Nat = []big.Word

const wordBits = bits.UintSize

// Trim drops the leading zeros of x.
func Trim(x Nat) Nat {
	for len(x) > 0 && x[len(x)-1] == 0 {
		x = x[:len(x)-1]
	}
	return x
}

// Zeros returns n zero words, in the memory of x if that is enough.
func Zeros(x Nat, n int) Nat {
	x = slices.Grow(x[:0], n)[:n]
	clear(x)
	return x
}

// BitLen returns the length of x in bits.
func BitLen(x Nat) int {
	if len(x) == 0 {
		return 0
	}
	return (len(x)-1)*wordBits + bits.Len(uint(x[len(x)-1]))
}

// Less reports whether x < y.
func Less(x, y Nat) bool {
	if len(x) != len(y) {
		return len(x) < len(y)
	}
	i := len(x) - 1
	for i >= 0 && x[i] == y[i] {
		i--
	}
	return i >= 0 && x[i] < y[i]
}

// mulAdd returns x·y + a + b, which fits two words.
func mulAdd(x, y, a, b uint) (high, low uint) {
	high, low = bits.Mul(x, y)
	low, carry := bits.Add(low, a, 0)
	high, _ = bits.Add(high, 0, carry)
	low, carry = bits.Add(low, b, 0)
	high, _ = bits.Add(high, 0, carry)
	return high, low
}

// AddMul adds c·x to z, modulo the size of z, which may have leading zeros and is no shorter than x.
func AddMul(z, x Nat, c uint) {
	var carry, low uint
	for i, word := range x {
		carry, low = mulAdd(uint(word), c, uint(z[i]), carry)
		z[i] = big.Word(low)
	}
	for i := len(x); carry != 0 && i < len(z); i++ {
		low, carry = bits.Add(uint(z[i]), carry, 0)
		z[i] = big.Word(low)
	}
}

// Mul returns x·y in the memory of z, which is neither's.
func Mul(z, x, y Nat) Nat {
	if len(x)*len(y) > shortProduct {
		// The copies keep x and y off the heap where they are short.
		return new(big.Int).Mul(new(big.Int).SetBits(slices.Clone(x)), new(big.Int).SetBits(slices.Clone(y))).Bits()
	}
	z = Zeros(z, len(x)+len(y))
	for i, word := range y {
		AddMul(z[i:], x, uint(word))
	}
	return Trim(z)
}

// shortProduct is how many products of words cost as much as the allocations of math/big.
const shortProduct = 256

// Sum returns x + y or x - y, in the memory of one of them, and whether that is negative.
func Sum(x, y Nat, subtract bool) (_ Nat, negative bool) {
	if Less(x, y) {
		x, y, negative = y, x, subtract
	}
	if subtract {
		SubMul(x, widen(y, len(x)), 1)
	} else {
		x = append(x, 0)
		AddMul(x, y, 1)
	}
	return Trim(x), negative
}

// MulWord returns c·x, for c > 0, in the memory of x if that is enough.
func MulWord(x Nat, c uint) Nat {
	var carry, low uint
	for i, word := range x {
		carry, low = mulAdd(uint(word), c, carry, 0)
		x[i] = big.Word(low)
	}
	return Trim(append(x, big.Word(carry)))
}

// Lsh returns x·2^n, in the memory of x if that is enough.
func Lsh(x Nat, n uint) Nat {
	for ; n >= wordBits; n -= wordBits {
		x = slices.Insert(x, 0, 0)
	}
	return MulWord(x, 1<<n)
}

// Rsh appends x/2^n to dst.
func Rsh(dst, x Nat, n uint) Nat {
	x, n = x[n/wordBits:], n%wordBits
	for i, word := range x {
		word >>= n
		if i+1 < len(x) {
			word |= x[i+1] << 1 << (wordBits - 1 - n)
		}
		dst = append(dst, word)
	}
	return Trim(dst)
}

// SubMul subtracts c·x from z, which has the length of x, and returns what it borrows from above.
func SubMul(z, x Nat, c uint) (borrow uint) {
	z = z[:len(x)]
	for i, word := range x {
		var low uint
		borrow, low = mulAdd(uint(word), c, ^uint(z[i]), borrow)
		z[i] = big.Word(^low)
	}
	return borrow
}

// Inverse64 returns 1/x modulo 2^64, for an odd x.
func Inverse64(x uint64) uint64 {
	inverse := 3*x ^ 2 // right to 5 bits; each of Newton's steps doubles that
	for range 4 {
		inverse *= 2 - x*inverse
	}
	return inverse
}

// MulReduce returns x·y over a power of 2 modulo an odd m, as Montgomery does, in the memory of
// z. The result is below x + m.
func MulReduce(z, x, y, m Nat) Nat {
	z = Zeros(z, max(len(x), len(m))+len(y)+1)
	inverse := -uint(Inverse64(uint64(m[0])))
	for i, word := range y {
		AddMul(z[i:], x, uint(word))
		AddMul(z[i:], m, uint(z[i])*inverse)
	}
	return Trim(z[len(y):])
}

// window returns word i of x·2^shift.
func window(x Nat, i int, shift uint) (w uint) {
	if uint(i) < uint(len(x)) {
		w = uint(x[i]) << (shift % wordBits)
	}
	if uint(i-1) < uint(len(x)) {
		w |= uint(x[i-1]) >> 1 >> (^shift % wordBits)
	}
	return w
}

// DivMod divides x by y > 0 where it lies. X needs room for one more word.
func DivMod(x, y Nat) (quo, rem Nat) {
	n := len(y)
	if len(x) < n {
		return nil, x
	}
	x = append(x, 0)
	shift := uint(bits.LeadingZeros(uint(y[n-1])))
	top := window(y, n-1, shift)
	for j := len(x) - n - 1; j >= 0; j-- {
		// The guess from the leading words is at most 2 too large.
		part, q := x[j:j+n+1], ^uint(0)
		if high := window(part, n, shift); high < top {
			q, _ = bits.Div(high, window(part, n-1, shift), top)
		}
		for part[n] -= big.Word(SubMul(part, y, q)); part[n] != 0; q-- {
			AddMul(part, y, 1)
		}
		part[n] = big.Word(q)
	}
	return Trim(x[n:]), Trim(x[:n])
}
