package diamond

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/nat"
)

// A column is twice a word, plus 1 if its coefficient is negative.
type column uint32

func (c column) word() word         { return word(c >> 1) }
func (c column) sign() column       { return c & 1 }
func (c column) with(w word) column { return column(w<<1) | c.sign() }

// A row is a combination of distinct words, with integer coefficients over one denominator. Rows share their slices.
type row struct {
	columns []column
	digits  nat.Nat // the absolute value of each coefficient, in the same number of machine words
	den     nat.Nat
	bits    int // no coefficient is longer
}

var (
	one  = nat.Nat{1}
	zero = &row{den: one}
)

// long is the number of machine words from which on math/big multiplies and divides faster than package nat.
const long = 10

func isOne(x nat.Nat) bool { return len(x) == 1 && x[0] == 1 }

// widthOf returns how many machine words hold so many bits.
func widthOf(size int) int { return int(uint(size+bits.UintSize-1) / bits.UintSize) }

// numerator returns the absolute value of coefficient i, perhaps with leading zeros.
func (f *row) numerator(i int) nat.Nat {
	width := widthOf(f.bits)
	return f.digits[i*width:][:width]
}

// set sets the absolute value of coefficient i.
func (f *row) set(i int, x nat.Nat) {
	to := f.numerator(i)
	for j := range to {
		if to[j] = 0; j < len(x) {
			to[j] = x[j]
		}
	}
}

// longest returns the length in bits of the longest coefficient.
func (f *row) longest() int {
	width := widthOf(f.bits)
	for place := width - 1; place >= 0; place-- {
		var all big.Word
		for i := place; i < len(f.digits); i += width {
			all |= f.digits[i]
		}
		if all != 0 {
			return place*bits.UintSize + bits.Len(uint(all))
		}
	}
	return 0
}

func (f *row) negate() {
	for i := range f.columns {
		f.columns[i] ^= 1
	}
}

// An arithmetic makes rows over Q or a prime field. A residue is an integer, with the denominator 1. It is for one thread.
type arithmetic struct {
	field   coef.Field
	modulus nat.Nat // nil over Q
	work    int     // not yet charged
	// These are scratch.
	dividend, divisor, product nat.Nat
	num, den                   nat.Nat
	x, y, quo, rem             big.Int
}

func newArithmetic(k coef.Field) arithmetic {
	if p := k.Characteristic(); p > 0 {
		return arithmetic{field: k, modulus: appendUint64(nil, p)}
	}
	return arithmetic{field: k}
}

func appendUint64(dst nat.Nat, x uint64) nat.Nat {
	return nat.Trim(append(dst, big.Word(x), big.Word(x>>1>>(bits.UintSize-1))))
}

// divide returns a quotient and a remainder that last until the next call.
func (a *arithmetic) divide(x, y nat.Nat) (quo, rem nat.Nat) {
	if len(x) == 1 && len(y) == 1 {
		a.dividend = append(a.dividend[:0], x[0]%y[0], x[0]/y[0])
		return nat.Trim(a.dividend[1:]), nat.Trim(a.dividend[:1])
	}
	a.work += len(x) * len(y)
	if len(y) >= long {
		a.quo.QuoRem(a.x.SetBits(x), a.y.SetBits(y), &a.rem)
		return a.quo.Bits(), a.rem.Bits()
	}
	a.dividend = append(append(a.dividend[:0], x...), 0)
	return nat.DivMod(a.dividend[:len(x)], y)
}

// gcd returns that of any x and of y > 0. It is y itself if that divides x, and else lasts until the next call of divide.
func (a *arithmetic) gcd(x, y nat.Nat) nat.Nat {
	_, rem := a.divide(x, y)
	if len(rem) == 0 {
		return y
	}
	a.work += 20 * len(y) * len(y)
	a.divisor = append(append(a.divisor[:0], y...), 0)
	return nat.GCD(a.divisor[:len(y)], slices.Grow(rem, 1))
}

// lcm returns that of x and y, in the memory of x.
func (a *arithmetic) lcm(x, y nat.Nat) nat.Nat {
	if isOne(y) {
		return x
	}
	g := a.gcd(x, y)
	if slices.Equal(g, y) {
		return x
	}
	a.product = append(a.product[:0], g...)
	missing, _ := a.divide(y, a.product)
	a.product = nat.Mul(a.product, x, missing)
	return append(x[:0], a.product...)
}

// split sets num and den to the absolute value of c, and returns its sign.
func (a *arithmetic) split(c coef.Value) (sign column) {
	var negative bool
	if a.modulus != nil {
		a.num, a.den = appendUint64(a.num[:0], uint64(c.Residue())), append(a.den[:0], 1)
	} else if a.num, a.den, negative = c.Fraction(a.num[:0], a.den[:0]); negative {
		return 1
	}
	return 0
}

// rowOf returns the coefficients of some terms as a row with these words.
func (a *arithmetic) rowOf(terms []coef.Term, words []word, stopped func() bool) row {
	f, excess := row{columns: make([]column, len(terms)), den: nat.Nat{1}}, 0
	for i, t := range terms {
		if stopped() {
			return *zero
		}
		f.columns[i] = a.split(t.Coef).with(words[i])
		f.den = a.lcm(f.den, a.den)
		if e := nat.BitLen(a.num) - nat.BitLen(a.den); i == 0 || e > excess {
			excess = e
		}
	}
	// A fraction is below 2^(excess + 1).
	f.bits = nat.BitLen(f.den) + excess + 1
	f.digits = make(nat.Nat, len(terms)*widthOf(f.bits))
	for i := 0; i < len(terms) && !stopped(); i++ {
		a.split(terms[i].Coef)
		cofactor, _ := a.divide(f.den, a.den)
		a.product = nat.Mul(a.product, a.num, cofactor)
		f.set(i, a.product)
	}
	return f
}

// coefficient returns number i of a row.
func (a *arithmetic) coefficient(f *row, i int) coef.Value {
	num := new(big.Int).SetBits(slices.Clone(f.numerator(i)))
	if f.columns[i].sign() != 0 {
		num.Neg(num)
	}
	if a.modulus != nil {
		return a.field.BigInt(num)
	}
	return coef.OfRat(field.Q{}.Frac(num, new(big.Int).SetBits(slices.Clone(f.den))))
}
