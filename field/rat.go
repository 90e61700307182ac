package field

import (
	"math"
	"math/big"
	"strconv"

	"github.com/lpgb/lpgb/internal/nat"
)

// A Rat is a rational number in lowest terms.
type Rat struct {
	// A value whose parts fit 31 bits is always held here, so that sums and
	// products of two cannot overflow an int64 and allocate nothing.
	num, denLess1 int32
	big           *fraction
}

// A fraction has a positive denominator. Its words are shared, never changed.
type fraction struct{ num, den big.Int }

// newFraction takes over the words of coprime num and den.
func newFraction(negative bool, num, den nat.Nat) Rat {
	if nat.BitLen(num) < 32 && nat.BitLen(den) < 32 {
		switch {
		case len(num) == 0:
			return Rat{}
		case negative:
			return Rat{num: -int32(num[0]), denLess1: int32(den[0] - 1)}
		}
		return Rat{num: int32(num[0]), denLess1: int32(den[0] - 1)}
	}
	f := new(fraction)
	f.den.SetBits(den)
	if f.num.SetBits(num); negative {
		f.num.Neg(&f.num)
	}
	return Rat{big: f}
}

// Q is the field of rational numbers.
type Q struct{}

// Frac returns num/den. It panics if den is zero.
func (Q) Frac(num, den *big.Int) Rat {
	if den.Sign() == 0 {
		panic("field: zero denominator")
	}
	if num.BitLen() < 63 && den.BitLen() < 63 {
		s := int64(den.Sign())
		return reduced(s*num.Int64(), s*den.Int64())
	}
	var scratch [3][stackWords]big.Word
	n, d := num.Bits(), den.Bits()
	if g := nat.GCD(append(scratch[0][:0], n...), append(scratch[1][:0], d...)); nat.BitLen(g) > 1 {
		g = append(scratch[2][:0], g...)
		n, _ = nat.DivMod(append(scratch[0][:0], n...), g)
		d, _ = nat.DivMod(append(scratch[1][:0], d...), g)
	}
	words := make(nat.Nat, len(n)+len(d))
	copy(words[copy(words, n):], d)
	return newFraction(num.Sign() != den.Sign(), words[:len(n):len(n)], words[len(n):])
}

// stackWords is the length of the numbers whose gcd needs no allocation.
const stackWords = 32

// Fraction returns the numerator and the positive denominator of a, as new integers.
func (a Rat) Fraction() (num, den *big.Int) {
	if num, den = a.wide(); a.big == nil {
		return num, den
	}
	return new(big.Int).Set(num), new(big.Int).Set(den)
}

// String returns a as n or n/d.
func (a Rat) String() string { return Format[Rat](Q{}, a) }

func (a Rat) small() (num, den int64) { return int64(a.num), int64(a.denLess1) + 1 }

func (a Rat) wide() (num, den *big.Int) {
	if a.big != nil {
		return &a.big.num, &a.big.den
	}
	n, d := a.small()
	return big.NewInt(n), big.NewInt(d)
}

// reduced returns n/d for d > 0.
func reduced(n, d int64) Rat {
	if d != 1 {
		// One division first, since a numerator is often far longer than its denominator.
		g := int64(nat.GCD64(uint64(max(n, -n))%uint64(d), uint64(d)))
		n, d = n/g, d/g
	}
	if -math.MaxInt32 <= n && n <= math.MaxInt32 && d <= math.MaxInt32 {
		return Rat{num: int32(n), denLess1: int32(d - 1)}
	}
	return fromBig(big.NewInt(n), big.NewInt(d))
}

// fromBig takes over coprime n and d > 0.
func fromBig(n, d *big.Int) Rat {
	if n.Sign() == 0 {
		return Rat{}
	}
	return newFraction(n.Sign() < 0, n.Bits(), d.Bits())
}

// cancel divides a and b > 0 by their gcd, which it returns too.
func cancel(a, b *big.Int) (x, y, g *big.Int) {
	if b.BitLen() == 1 {
		return a, b, b
	}
	var scratch [2][stackWords]big.Word
	common := nat.GCD(append(scratch[0][:0], a.Bits()...), append(scratch[1][:0], b.Bits()...))
	if g = new(big.Int).SetBits(append(nat.Nat(nil), common...)); g.BitLen() == 1 {
		return a, b, g
	}
	return new(big.Int).Quo(a, g), new(big.Int).Quo(b, g), g
}

// Characteristic returns 0.
func (Q) Characteristic() uint64 { return 0 }

// Int returns n.
func (Q) Int(n int64) Rat { return reduced(n, 1) }

// BigInt returns n.
func (Q) BigInt(n *big.Int) Rat { return fromBig(new(big.Int).Set(n), big.NewInt(1)) }

// Add returns a + b.
func (q Q) Add(a, b Rat) Rat {
	switch {
	case a.big == nil && b.big == nil:
		an, ad := a.small()
		bn, bd := b.small()
		return reduced(an*bd+bn*ad, ad*bd)
	case q.IsZero(a):
		return b
	case q.IsZero(b):
		return a
	}
	// Only the common part of the denominators can cancel.
	xn, xd := a.wide()
	yn, yd := b.wide()
	xd, yd, g := cancel(xd, yd)
	n := new(big.Int).Mul(xn, yd)
	n.Add(n, new(big.Int).Mul(yn, xd))
	n, g, _ = cancel(n, g)
	d := new(big.Int).Mul(xd, yd)
	return fromBig(n, d.Mul(d, g))
}

// Sub returns a - b.
func (q Q) Sub(a, b Rat) Rat { return q.Add(a, q.Neg(b)) }

// Neg returns -a.
func (Q) Neg(a Rat) Rat {
	if a.big != nil {
		return newFraction(a.big.num.Sign() > 0, a.big.num.Bits(), a.big.den.Bits())
	}
	a.num = -a.num
	return a
}

// Mul returns a·b.
func (q Q) Mul(a, b Rat) Rat {
	switch {
	case a.big == nil && b.big == nil:
		an, ad := a.small()
		bn, bd := b.small()
		return reduced(an*bn, ad*bd)
	case q.IsOne(a):
		return b
	case q.IsOne(b):
		return a
	}
	xn, xd := a.wide()
	yn, yd := b.wide()
	xn, yd, _ = cancel(xn, yd)
	yn, xd, _ = cancel(yn, xd)
	return fromBig(new(big.Int).Mul(xn, yn), new(big.Int).Mul(xd, yd))
}

// Inv returns 1/a.
func (q Q) Inv(a Rat) Rat {
	switch {
	case q.IsZero(a):
		panic("field: inverse of zero")
	case a.big == nil && a.num < 0:
		return Rat{num: -a.denLess1 - 1, denLess1: -a.num - 1}
	case a.big == nil:
		return Rat{num: a.denLess1 + 1, denLess1: a.num - 1}
	}
	return newFraction(a.big.num.Sign() < 0, a.big.den.Bits(), a.big.num.Bits())
}

// IsZero reports whether a is 0.
func (Q) IsZero(a Rat) bool { return a == Rat{} }

// IsOne reports whether a is 1.
func (Q) IsOne(a Rat) bool { return a == Rat{num: 1} }

// Size grows by one for every 1024 bits of a large number.
func (Q) Size(a Rat) int {
	if a.big == nil {
		return 1
	}
	return 2 + (a.big.num.BitLen()+a.big.den.BitLen())/1024
}

// Append appends a as n or n/d.
func (Q) Append(dst []byte, a Rat) []byte {
	if a.big != nil {
		if dst = nat.AppendDecimal(dst, &a.big.num); a.big.den.BitLen() > 1 {
			dst = nat.AppendDecimal(append(dst, '/'), &a.big.den)
		}
		return dst
	}
	n, d := a.small()
	if dst = strconv.AppendInt(dst, n, 10); d > 1 {
		dst = strconv.AppendInt(append(dst, '/'), d, 10)
	}
	return dst
}
