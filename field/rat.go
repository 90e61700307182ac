package field

import (
	"math/big"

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
func (Q) IsZero(a Rat) bool { return a == Rat{} }

// IsOne reports whether a is 1.
func (Q) IsOne(a Rat) bool { return a == Rat{num: 1} }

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
		if dst = nat.AppendInt(dst, n); d > 1 {
			dst = nat.AppendInt(append(dst, '/'), d)
		}
		return dst
	}
	if a.num < 0 {
		dst = append(dst, '-')
	}
	num, den := a.large()
	if dst = nat.AppendDecimal(dst, num); nat.BitLen(den) > 1 {
		dst = nat.AppendDecimal(append(dst, '/'), den)
	}
	return dst
}
