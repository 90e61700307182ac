package galois

import (
	"slices"

	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/zippel"
)

// MostTables bounds the size of a field with tables.
const MostTables = 1 << 16

// Logarithms is a small finite field, in which products are sums of exponents, and sums come from a table of Zech's logarithms.
// An element is 0, or e + 1 for the e-th power of a generator of the units.
type Logarithms struct {
	p, units uint64
	integers []uint16 // the elements 0 to p - 1
	plusOne  []uint16 // by exponent
}

// NewLogarithms returns the field of p^degree elements, which are at most MostTables.
func NewLogarithms(p uint64, degree int) *Logarithms {
	size := uint32(1)
	for range degree {
		size *= uint32(p)
	}
	var powers []uint32
	for recurrence := uint32(1); len(powers) != int(size)-1; recurrence++ {
		powers = states(powers[:0], uint32(p), degree, recurrence)
	}
	elements := make([]uint16, size) // by state
	for e, state := range powers {
		elements[state] = uint16(e + 1)
	}
	// The states add digit by digit, and that of 1 is 1.
	plusOne := list.Map(powers, func(state uint32) uint16 {
		last := state % uint32(p)
		return elements[state-last+(last+1)%uint32(p)]
	})
	return &Logarithms{p, uint64(size) - 1, slices.Clone(elements[:p]), plusOne}
}

// states appends those of a linear recurrence modulo p, from 1 until that comes round again. A state has the last terms as its digits, and
// the recurrence has its coefficients. If all states but 0 occur, they are the powers of a generator, in some basis over the prime field.
func states(dst []uint32, p uint32, degree int, recurrence uint32) []uint32 {
	if recurrence%p == 0 { // it could not be run backwards
		return dst
	}
	var taps []uint32
	for ; recurrence > 0; recurrence /= p {
		taps = append(taps, recurrence%p)
	}
	top := uint32(1)
	for range degree - 1 {
		top *= p
	}
	terms := append(make([]uint32, degree-1), 1)
	for state := uint32(1); state != 1 || len(dst) == 0; {
		window, next := terms[len(dst):], uint32(0)
		for i, tap := range taps {
			next += tap * window[i]
		}
		next %= p
		dst, terms = append(dst, state), append(terms, next)
		state = (state-window[0]*top)*p + next
	}
	return dst
}

// Embed returns the inclusion of the field of a monic irreducible polynomial, whose degree divides that of z.
func (z *Logarithms) Embed(minimal []uint64) Embedding {
	k, size := zippel.Field{Arithmetic: z}, uint64(1)
	for range minimal[1:] {
		size *= z.p
	}
	image, root := list.Map(minimal, func(c uint64) uint64 { return z.Int(int64(c)) }), uint64(0)
	for next := uint64(1); k.Dense().At(image, root) != 0; next += z.units / (size - 1) {
		root = next
	}
	// The index of an element has its coefficients as digits.
	elements, indices := make([]uint16, size), make([]uint16, z.Size())
	for i := uint64(1); i < size; i++ {
		elements[i] = uint16(z.MulAdd(uint64(elements[i/z.p]), root, z.Int(int64(i))))
		indices[elements[i]] = uint16(i)
	}
	in := func(coefs []uint64) (index uint64) {
		for _, c := range slices.Backward(coefs) {
			index = index*z.p + c
		}
		return uint64(elements[index])
	}
	out := func(a uint64) []uint64 {
		if a > z.units || a != 0 && indices[a] == 0 {
			return nil
		}
		coefs := make([]uint64, len(minimal)-1)
		for i, rest := 0, uint64(indices[a]); rest > 0; i, rest = i+1, rest/z.p {
			coefs[i] = rest % z.p
		}
		return coefs
	}
	return Embedding{k, in, out}
}

// lift adds the number of units to a negative difference of exponents. It has no branch, which would be taken at random.
func lift(e, units uint64) uint64 { return e + units&-(e>>63) }

// times returns a·b.
func times(a, b, units uint64) uint64 {
	if a == 0 || b == 0 {
		return 0
	}
	return lift(a+b-2-units, units) + 1
}

// plus returns a·(1 + b/a). It and times are small enough to be inlined.
func plus(a, b, units uint64, plusOne []uint16) uint64 {
	if a == 0 || b == 0 {
		return a | b
	}
	return times(a, uint64(plusOne[lift(b-a, units)]), units)
}

// MulAdd returns a·b + c.
func (z *Logarithms) MulAdd(a, b, c uint64) uint64 {
	return plus(times(a, b, z.units), c, z.units, z.plusOne)
}

// AddMul adds c·src to dst.
func (z *Logarithms) AddMul(dst []uint64, c uint64, src []uint64) {
	units, plusOne := z.units, z.plusOne
	for i, x := range src {
		dst[i] = plus(times(c, x, units), dst[i], units, plusOne)
	}
}

// Dot keeps several sums, so that one need not wait for the table before the next begins.
func (z *Logarithms) Dot(a, b []uint64) uint64 {
	var sums [8]uint64
	units, plusOne := z.units, z.plusOne
	for i, x := range a {
		sums[i&7] = plus(times(x, b[i], units), sums[i&7], units, plusOne)
	}
	for i := len(sums) - 1; i > 0; i-- {
		sums[i/2] = plus(sums[i], sums[i/2], units, plusOne)
	}
	return sums[0]
}

// Inv returns 1/a, or 0 for 0.
func (z *Logarithms) Inv(a uint64) uint64 { return min(a, 1) * (lift(1-a, z.units) + 1) }

// The other methods are those of a zippel.Arithmetic.

func (z *Logarithms) Int(n int64) uint64     { return uint64(z.integers[uint64(n)%z.p]) }
func (z *Logarithms) Sub(a, b uint64) uint64 { return z.MulAdd(b, uint64(z.integers[z.p-1]), a) }
func (*Logarithms) IsZero(a uint64) bool     { return a == 0 }
func (z *Logarithms) Add(a, b uint64) uint64 { return plus(a, b, z.units, z.plusOne) }
func (z *Logarithms) Mul(a, b uint64) uint64 { return times(a, b, z.units) }
func (z *Logarithms) Characteristic() uint64 { return z.p }
func (z *Logarithms) Size() uint64           { return z.units + 1 }
func (*Logarithms) Element(i uint64) uint64  { return i }
