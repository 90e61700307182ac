// Package zippel recovers polynomials over a finite field from their restrictions to lines.
//
// It is Zippel's sparse interpolation, one variable at a time, but each restriction need be known only up
// to a factor. So it serves for a gcd, and for the two parts of a rational function, as well as for a polynomial.
package zippel

import (
	"math/bits"

	"github.com/lpgb/lpgb/internal/nat"
)

// A Modulus is a prime below 2^63, as an [Arithmetic]. Its methods take and return residues below it.
type Modulus uint64

// Int returns n modulo p, for n ≥ 0.
func (p Modulus) Int(n int64) uint64 { return uint64(n) % uint64(p) }

// IsZero reports whether a is 0.
func (Modulus) IsZero(a uint64) bool { return a == 0 }

// Add returns a + b.
func (p Modulus) Add(a, b uint64) uint64 { return min(a+b, a+b-uint64(p)) }

// Sub returns a - b.
func (p Modulus) Sub(a, b uint64) uint64 { return min(a-b, a-b+uint64(p)) }

// Mul returns a·b.
func (p Modulus) Mul(a, b uint64) uint64 {
	high, low := bits.Mul64(a, b)
	_, r := bits.Div64(high, low, uint64(p))
	return r
}

// Inv returns 1/a, or 0 for 0.
func (p Modulus) Inv(a uint64) uint64 {
	r0, r1, t0, t1 := uint64(p), a, int64(0), int64(1)
	for r1 > 1 {
		q := r0 / r1
		r0, r1, t0, t1 = r1, r0-q*r1, t1, t0-int64(q)*t1
	}
	return r1 * uint64(t1+int64(p)&(t1>>63))
}

// MulAdd returns a·b + c.
func (p Modulus) MulAdd(a, b, c uint64) uint64 { return p.Add(p.Mul(a, b), c) }

// AddMul adds c·src to dst.
func (p Modulus) AddMul(dst []uint64, c uint64, src []uint64) {
	factor := nat.NewMultiplier(c, uint64(p))
	dst = dst[:len(src)]
	for i, x := range src {
		dst[i] = nat.Reduce(dst[i]+factor.Times(x, uint64(p)), uint64(p))
	}
}

func (p Modulus) Dot(a, b []uint64) uint64 { return nat.Dot(a, b, uint64(p)) }
func (p Modulus) Characteristic() uint64   { return uint64(p) }
func (p Modulus) Size() uint64             { return uint64(p) }
func (Modulus) Element(i uint64) uint64    { return i }
