package field

import (
	"fmt"
	"math/big"
	"math/bits"
	"strconv"

	"github.com/lpgb/lpgb/internal/zippel"
)

// A Residue is an element of a prime field, in [0, p).
type Residue uint64

// Prime is the field of p elements. Make one with [NewPrime].
type Prime struct{ p uint64 }

// NewPrime returns the field of p elements, for a prime p below 2^63.
func NewPrime(p uint64) (Prime, error) {
	if p >= 1<<63 {
		return Prime{}, fmt.Errorf("%d is past the limit of 2^63 for a prime field", p)
	}
	if !isPrime(p) {
		return Prime{}, notPrime(p)
	}
	return Prime{p}, nil
}

// notPrime is spelt only if it is shown, since a search for primes meets many.
type notPrime uint64

func (n notPrime) Error() string { return fmt.Sprintf("%d is not a prime", uint64(n)) }

// isPrime is Miller and Rabin's test. With the first twelve primes as bases it has no exception
// below 2^64, and with the first four none below 3215031751. A lift draws hundreds of primes, for which math/big's test is too slow.
func isPrime(n uint64) bool {
	bases := [...]Residue{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37}
	for _, a := range bases {
		if n < 2 || n%uint64(a) == 0 {
			return n == uint64(a)
		}
	}
	k, twos := Prime{n}, bits.TrailingZeros64(n-1)
	enough := len(bases)
	if n < 3215031751 {
		enough = 4
	}
	for _, a := range bases[:enough] {
		x := Residue(1)
		for e := (n - 1) >> twos; e > 0; e, a = e>>1, k.Mul(a, a) {
			if e&1 == 1 {
				x = k.Mul(x, a)
			}
		}
		passes := x == 1
		for range twos {
			passes, x = passes || x == k.Neg(1), k.Mul(x, x)
		}
		if !passes {
			return false
		}
	}
	return true
}

// Characteristic returns p.
func (k Prime) Characteristic() uint64 { return k.p }

// Int returns n modulo p.
func (k Prime) Int(n int64) Residue {
	r := n
	if n >= int64(k.p) || n < -int64(k.p) {
		r %= int64(k.p)
	}
	if r < 0 {
		r += int64(k.p)
	}
	return Residue(r)
}

// BigInt returns n modulo p.
func (k Prime) BigInt(n *big.Int) Residue {
	var r uint64
	words := n.Bits()
	for i := len(words) - 1; i >= 0; i-- {
		hi, lo := r, uint64(words[i])
		if bits.UintSize == 32 {
			hi, lo = r>>32, r<<32|lo
		}
		_, r = bits.Div64(hi, lo, k.p)
	}
	if n.Sign() < 0 {
		return k.Neg(Residue(r))
	}
	return Residue(r)
}

// Fraction returns the numerator and the denominator of a, modulo p.
func (k Prime) Fraction(a Rat) (num, den Residue) {
	if !a.isSmall() {
		var n, d big.Int
		a.wide(&n, &d)
		return k.BigInt(&n), k.BigInt(&d)
	}
	n, d := a.small()
	return k.Int(n), k.Int(d)
}

// Add returns a + b.
func (k Prime) Add(a, b Residue) Residue { return min(a+b, a+b-Residue(k.p)) }

// Sub returns a - b.
func (k Prime) Sub(a, b Residue) Residue { return min(a-b, a-b+Residue(k.p)) }

// Neg returns -a.
func (k Prime) Neg(a Residue) Residue { return k.Sub(0, a) }

// Mul returns a·b.
func (k Prime) Mul(a, b Residue) Residue {
	hi, lo := bits.Mul64(uint64(a), uint64(b))
	_, r := bits.Div64(hi, lo, k.p)
	return Residue(r)
}

// Inv returns 1/a.
func (k Prime) Inv(a Residue) Residue {
	if a == 0 {
		panic("field: inverse of zero")
	}
	return Residue(zippel.Modulus(k.p).Inv(uint64(a)))
}

// IsZero reports whether a is 0.
func (Prime) IsZero(a Residue) bool { return a == 0 }

// IsOne reports whether a is 1.
func (Prime) IsOne(a Residue) bool { return a == 1 }

// Size returns 1.
func (Prime) Size(Residue) int { return 1 }

// Append appends the representative of a in (-p/2, p/2].
func (k Prime) Append(dst []byte, a Residue) []byte {
	above := (int64(k.p/2) - int64(a)) >> 63 // all ones, or zero
	return strconv.AppendInt(dst, int64(a)-int64(k.p)&above, 10)
}

// Contains reports whether a lies in [0, p).
func (k Prime) Contains(a Residue) bool { return uint64(a) < k.p }
