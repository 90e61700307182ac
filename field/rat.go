package field

import (
	"math"
	"math/big"
	"math/bits"
	"strconv"
)

// A Rat is a rational number in lowest terms.
type Rat struct {
	// A value whose parts fit 31 bits is always held here, so that sums and
	// products of two cannot overflow an int64 and allocate nothing.
	num, denLess1 int32
	big           *fraction
}

// A fraction has a positive denominator. Its integers are shared, never changed.
type fraction struct{ num, den *big.Int }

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
	n, d, g := cancel(num, new(big.Int).Abs(den))
	if g.BitLen() == 1 {
		n = new(big.Int).Set(n)
	}
	if den.Sign() < 0 {
		n.Neg(n)
	}
	return fromBig(n, d)
}

// Fraction returns the numerator and the positive denominator of a, as new integers.
func (a Rat) Fraction() (num, den *big.Int) {
	f := a.wide()
	if a.big == nil {
		return f.num, f.den
	}
	return new(big.Int).Set(f.num), new(big.Int).Set(f.den)
}

// String returns a as n or n/d.
func (a Rat) String() string { return Format[Rat](Q{}, a) }

func (a Rat) small() (num, den int64) { return int64(a.num), int64(a.denLess1) + 1 }

func (a Rat) wide() fraction {
	if a.big != nil {
		return *a.big
	}
	n, d := a.small()
	return fraction{big.NewInt(n), big.NewInt(d)}
}

// reduced returns n/d for d > 0.
func reduced(n, d int64) Rat {
	if d != 1 {
		g := int64(gcd64(uint64(max(n, -n)), uint64(d)))
		n, d = n/g, d/g
	}
	if -math.MaxInt32 <= n && n <= math.MaxInt32 && d <= math.MaxInt32 {
		return Rat{num: int32(n), denLess1: int32(d - 1)}
	}
	return Rat{big: &fraction{big.NewInt(n), big.NewInt(d)}}
}

// fromBig takes over coprime n and d > 0.
func fromBig(n, d *big.Int) Rat {
	if n.Sign() == 0 {
		return Rat{}
	}
	if n.BitLen() < 32 && d.BitLen() < 32 {
		return Rat{num: int32(n.Int64()), denLess1: int32(d.Int64() - 1)}
	}
	return Rat{big: &fraction{n, d}}
}

// gcd64 is the binary gcd, for b > 0.
func gcd64(a, b uint64) uint64 {
	twos := bits.TrailingZeros64(a | b)
	b >>= bits.TrailingZeros64(b)
	for a != 0 {
		a >>= bits.TrailingZeros64(a)
		a, b = max(a, b)-min(a, b), min(a, b)
	}
	return b << twos
}

// cancel divides a and b > 0 by their gcd, which it returns too.
func cancel(a, b *big.Int) (x, y, g *big.Int) {
	if b.BitLen() == 1 {
		return a, b, b
	}
	if a.IsInt64() && b.IsInt64() {
		g = new(big.Int).SetUint64(gcd64(uint64(max(a.Int64(), -a.Int64())), uint64(b.Int64())))
	} else {
		g = new(big.Int).GCD(nil, nil, a, b)
	}
	if g.BitLen() == 1 {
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
	x, y := a.wide(), b.wide()
	xd, yd, g := cancel(x.den, y.den)
	n := new(big.Int).Mul(x.num, yd)
	n.Add(n, new(big.Int).Mul(y.num, xd))
	n, g, _ = cancel(n, g)
	d := new(big.Int).Mul(xd, yd)
	return fromBig(n, d.Mul(d, g))
}

// Sub returns a - b.
func (q Q) Sub(a, b Rat) Rat { return q.Add(a, q.Neg(b)) }

// Neg returns -a.
func (Q) Neg(a Rat) Rat {
	if a.big != nil {
		return Rat{big: &fraction{new(big.Int).Neg(a.big.num), a.big.den}}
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
	x, y := a.wide(), b.wide()
	xn, yd, _ := cancel(x.num, y.den)
	yn, xd, _ := cancel(y.num, x.den)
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
	case a.big.num.Sign() < 0:
		return Rat{big: &fraction{new(big.Int).Neg(a.big.den), new(big.Int).Neg(a.big.num)}}
	}
	return Rat{big: &fraction{a.big.den, a.big.num}}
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
		if dst = a.big.num.Append(dst, 10); a.big.den.BitLen() > 1 {
			dst = a.big.den.Append(append(dst, '/'), 10)
		}
		return dst
	}
	n, d := a.small()
	if dst = strconv.AppendInt(dst, n, 10); d > 1 {
		dst = strconv.AppendInt(append(dst, '/'), d, 10)
	}
	return dst
}
