package field

import (
	"math/big"
	"strconv"

	"github.com/lpgb/lpgb/internal/nat"
)

// Q is the field of rational numbers.
type Q struct{}

// String returns a as n or n/d.
func (a Rat) String() string { return Format[Rat](Q{}, a) }

// cancel divides a and b > 0 by their gcd, which it leaves in g. It gives each a new array if it changes it.
func cancel(a, b, g *big.Int) {
	var scratch [2][stackWords]big.Word
	common := nat.GCD(append(scratch[0][:0], a.Bits()...), append(scratch[1][:0], b.Bits()...))
	if g.SetBits(append(nat.Nat(nil), common...)); g.BitLen() == 1 {
		return
	}
	for _, x := range [...]*big.Int{a, b} {
		negative := x.Sign() < 0
		quo, _ := nat.DivMod(append(make(nat.Nat, 0, len(x.Bits())+1), x.Bits()...), common)
		if x.SetBits(quo); negative {
			x.Neg(x)
		}
	}
}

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
	var an, ad, bn, bd, common, n, d, t big.Int
	a.wide(&an, &ad)
	b.wide(&bn, &bd)
	cancel(&ad, &bd, &common)
	n.Add(n.Mul(&an, &bd), t.Mul(&bn, &ad))
	cancel(&n, &common, &d)
	return fromBig(&n, d.Mul(t.Mul(&ad, &bd), &common))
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
	var an, ad, bn, bd, n, d big.Int
	a.wide(&an, &ad)
	b.wide(&bn, &bd)
	cancel(&an, &bd, &n)
	cancel(&bn, &ad, &d)
	return fromBig(n.Mul(&an, &bn), d.Mul(&ad, &bd))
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
		if dst = strconv.AppendInt(dst, n, 10); d > 1 {
			dst = strconv.AppendInt(append(dst, '/'), d, 10)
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
