package coef

import (
	"math"
	"math/big"
	"slices"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/list"
)

type galoisElement = field.Algebraic[field.Residue]

// mostZech bounds the size of a field with tables.
const mostZech = 1 << 16

// A power is 0, or e + 1 for the e-th power of a generator of the units.
type power = uint64

// Zech is a small finite field, in which products are sums of exponents, and sums come from a table of Zech's logarithms.
type Zech struct {
	k        Field
	index    func(Value) uint64 // the number that has the coefficients as its digits
	units    power
	elements []Value // by power
	powers   []power // by index
	plusOne  []power // by power
	minusOne Value
}

// HasZech reports whether k is an extension of a prime field that is small enough for tables.
func HasZech(k Field) bool {
	e, ok := Unwrap[galoisElement](k).(field.Extension[field.Residue])
	return ok && math.Pow(float64(e.Characteristic()), float64(len(e.Minimal())-1)) <= mostZech
}

// NewZech returns the tables of such a field.
func NewZech(k Field) *Zech {
	e := Unwrap[galoisElement](k).(field.Extension[field.Residue])
	p, degree := k.Characteristic(), len(e.Minimal())-1
	size := math.Pow(float64(p), float64(degree))
	z := &Zech{k: k, units: power(size) - 1, powers: make([]power, int(size))}
	z.index = func(a Value) (n uint64) {
		for _, c := range slices.Backward(e.Coefficients(Unbox[galoisElement](a))) {
			n = n*p + uint64(c)
		}
		return n
	}
	for n := z.units; len(z.elements) < len(z.powers); n-- {
		digits := make([]field.Residue, degree)
		for i, rest := 0, n; rest > 0; i, rest = i+1, rest/p {
			digits[i] = field.Residue(rest % p)
		}
		generator := Box(e.Element(digits...))
		z.elements = append(z.elements[:0], k.Int(0), k.Int(1))
		for x := generator; !k.IsOne(x); x = k.Mul(generator, x) {
			z.elements = append(z.elements, x)
		}
	}
	for i, a := range z.elements {
		z.powers[z.index(a)] = power(i)
	}
	z.plusOne = list.Map(z.elements, func(a Value) power { return z.powers[z.index(k.Add(a, k.Int(1)))] })
	z.minusOne = z.Int(-1)
	return z
}

// In takes an element of the field that the tables were made for, and Out gives one.
func (z *Zech) In(a Value) Value  { return Value{word: z.powers[z.index(a)]} }
func (z *Zech) Out(a Value) Value { return z.elements[a.word] }

func (z *Zech) Int(n int64) Value                 { return z.In(z.k.Int(n)) }
func (z *Zech) BigInt(n *big.Int) Value           { return z.In(z.k.BigInt(n)) }
func (z *Zech) Sub(a, b Value) Value              { return z.Add(a, z.Neg(b)) }
func (z *Zech) Neg(a Value) Value                 { return z.Mul(a, z.minusOne) }
func (z *Zech) Inv(a Value) Value                 { return Value{word: z.wrap(z.units + 2 - a.word)} }
func (*Zech) IsZero(a Value) bool                 { return a.word == 0 }
func (*Zech) IsOne(a Value) bool                  { return a.word == 1 }
func (*Zech) Size(Value) int                      { return 1 }
func (z *Zech) Append(dst []byte, a Value) []byte { return z.k.Append(dst, z.elements[a.word]) }
func (z *Zech) Characteristic() uint64            { return z.k.Characteristic() }

// wrap takes a power that may have gone once round the units.
func (z *Zech) wrap(a power) power { return min(a-1, a-1-z.units) + 1 }

func (z *Zech) Mul(a, b Value) Value {
	if a.word == 0 || b.word == 0 {
		return Value{}
	}
	return Value{word: z.wrap(a.word + b.word - 1)}
}

// Add returns a·(1 + b/a).
func (z *Zech) Add(a, b Value) Value {
	if a.word == 0 || b.word == 0 {
		return Value{word: a.word + b.word}
	}
	return z.Mul(a, Value{word: z.plusOne[z.wrap(b.word+z.units+1-a.word)]})
}
