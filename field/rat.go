package field

import (
	"encoding/binary"
	"math/big"
	"math/bits"
	"strconv"

	"github.com/lpgb/lpgb/internal/nat"
)

// Q is the field of rational numbers.
type Q struct{}

// String returns a as n or n/d.
func (a Rat) String() string { return Format[Rat](Q{}, a) }

// Characteristic returns 0.
func (Q) Characteristic() uint64 { return 0 }

// Int returns n.
func (Q) Int(n int64) Rat { return reduced(n, 1) }

// BigInt returns n.
func (Q) BigInt(n *big.Int) Rat { return newRat(n.Sign() < 0, n.Bits(), nat.Nat{1}) }

// Add returns a + b.
func (q Q) Add(a, b Rat) Rat {
	switch {
	case a.isSmall() && b.isSmall():
		an, ad := a.small()
		bn, bd := b.small()
		return reduced(an*bd+bn*ad, ad*bd)
	case q.IsZero(a):
		return b
	case q.IsZero(b):
		return a
	}
	// Only the common part of the denominators can cancel.
	var scratch [8][stackWords]big.Word
	an, ad := a.parts(scratch[0][:0], scratch[1][:0])
	bn, bd := b.parts(scratch[2][:0], scratch[3][:0])
	ad, bd, common := cancel(ad, bd, bd, scratch[4][:0])
	n, flipped := nat.Sum(nat.Mul(scratch[5][:0], an, bd), nat.Mul(scratch[6][:0], bn, ad), a.num < 0 != (b.num < 0))
	n, common, _ = cancel(n, common, common, scratch[7][:0])
	return newRat(a.num < 0 != flipped, n, nat.Mul(bn, nat.Mul(an, ad, bd), common))
}

// Sub returns a - b.
func (q Q) Sub(a, b Rat) Rat { return q.Add(a, q.Neg(b)) }

// Neg returns -a.
func (Q) Neg(a Rat) Rat {
	a.num = -a.num
	return a
}

// Mul returns a·b.
func (q Q) Mul(a, b Rat) Rat {
	switch {
	case a.isSmall() && b.isSmall():
		an, ad := a.small()
		bn, bd := b.small()
		return reduced(an*bn, ad*bd)
	case q.IsOne(a):
		return b
	case q.IsOne(b):
		return a
	}
	var scratch [6][stackWords]big.Word
	an, ad := a.parts(scratch[0][:0], scratch[1][:0])
	bn, bd := b.parts(scratch[2][:0], scratch[3][:0])
	an, bd, _ = cancel(an, bd, bd, scratch[4][:0])
	bn, ad, _ = cancel(bn, ad, ad, scratch[4][:0])
	return newRat(a.num < 0 != (b.num < 0), nat.Mul(scratch[4][:0], an, bn), nat.Mul(scratch[5][:0], ad, bd))
}

// Inv returns 1/a.
func (q Q) Inv(a Rat) Rat {
	switch {
	case q.IsZero(a):
		panic("field: inverse of zero")
	case !a.isSmall():
		num, den := a.large()
		return newRat(a.num < 0, den, num)
	case a.num < 0:
		return Rat{num: -a.denLess1 - 1, denLess1: -a.num - 1}
	}
	return Rat{num: a.denLess1 + 1, denLess1: a.num - 1}
}

// IsZero reports whether a is 0.
func (Q) IsZero(a Rat) bool { return a.num == 0 }

// IsOne reports whether a is 1.
func (Q) IsOne(a Rat) bool { return a.num == 1 && a.denLess1 == 0 && a.isSmall() }

// Size grows by one for every 1024 bits of a large number.
func (Q) Size(a Rat) int {
	if a.isSmall() {
		return 1
	}
	num, den := a.large()
	return 2 + (nat.BitLen(num)+nat.BitLen(den))/1024
}

// Append appends a as n or n/d.
func (Q) Append(dst []byte, a Rat) []byte {
	if a.isSmall() {
		n, d := a.small()
		dst = strconv.AppendInt(dst, n, 10)
		if d > 1 {
			dst = strconv.AppendInt(append(dst, '/'), d, 10)
		}
		return dst
	}
	if a.num < 0 {
		dst = append(dst, '-')
	}
	num, den := a.large()
	dst = nat.AppendDecimal(dst, num)
	if nat.BitLen(den) > 1 {
		dst = nat.AppendDecimal(append(dst, '/'), den)
	}
	return dst
}

// AppendBinary appends a short code of a, the same on every machine. It never fails.
func (a Rat) AppendBinary(dst []byte) ([]byte, error) {
	if a.isSmall() {
		return binary.LittleEndian.AppendUint64(dst, uint64(uint32(a.num))|uint64(a.denLess1)<<32), nil
	}
	num, den := a.large()
	dst = append(dst, byte(a.num>>31))
	for _, part := range [...]nat.Nat{num, den} {
		size := (nat.BitLen(part) + 7) / 8
		dst = binary.LittleEndian.AppendUint32(dst, uint32(size))
		end := len(dst) + size
		for _, word := range part {
			dst = binary.LittleEndian.AppendUint64(dst, uint64(word))[:len(dst)+bits.UintSize/8]
		}
		dst = dst[:end]
	}
	return dst, nil
}
