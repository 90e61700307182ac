package zippel

import (
	"math/rand/v2"

	"github.com/lpgb/lpgb/internal/univariate"
)

// An Arithmetic is that of a finite field whose elements fit a word. Each has one word, and those of 0 and 1 are 0 and 1.
type Arithmetic interface {
	univariate.Field[uint64]
	univariate.Words[uint64]
	// MulAdd returns a·b + c.
	MulAdd(a, b, c uint64) uint64
	// Dot returns the sum of the products a[i]·b[i]. B may be longer.
	Dot(a, b []uint64) uint64
	Characteristic() uint64
	// Size returns the number of elements, and Element returns one of them for each i below that. The first is 0.
	Size() uint64
	Element(i uint64) uint64
}

// A Field is a finite field to interpolate in.
type Field struct{ Arithmetic }

// Modulo returns the field of a prime below 2^63.
func Modulo(p uint64) Field { return Field{Modulus(p)} }

// Dense returns the polynomials in one variable.
func (p Field) Dense() univariate.Ring[uint64] { return univariate.Ring[uint64]{K: p.Arithmetic} }

// Pow returns a^e, and 0 for a negative power of 0.
func (p Field) Pow(a uint64, e int) uint64 {
	if e < 0 {
		a, e = p.Inv(a), -e
	}
	power := uint64(1)
	for ; e > 0; e, a = e>>1, p.Mul(a, a) {
		if e&1 == 1 {
			power = p.Mul(power, a)
		}
	}
	return power
}

// Powers returns those of a, from 1 up to a^most.
func (p Field) Powers(a uint64, most int) []uint64 {
	powers := append(make([]uint64, 0, most+1), 1)
	for e := range most {
		powers = append(powers, p.Mul(powers[e], a))
	}
	return powers
}

// Random returns an element other than 0.
func (p Field) Random(random *rand.Rand) uint64 { return p.Element(1 + random.Uint64N(p.Size()-1)) }
