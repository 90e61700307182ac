package diamond

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/nat"
)

// The accumulators hold a sum of rows. Each of its words has two of the same width, side by side: one for what
// is added, and one for what is subtracted. So the inner loops know no signs. Between sums all are 0, and no word has any.
type accumulators struct {
	digits                  nat.Nat
	width                   int
	words                   []word   // in the order of their accumulators
	places                  []uint32 // by word, 2 + the index of its first accumulator, or 0
	numerator, factor, term big.Int  // scratch
}

// begin prepares for a sum of words below a limit, in which no accumulator needs more machine words than the width.
func (a *accumulators) begin(limit, width int) {
	if a.width = width; len(a.places) < limit {
		a.places = memory.Make[uint32](2 * limit)
	}
}

// place returns the index of the accumulator of a column.
func (a *accumulators) place(c column) int {
	p := &a.places[c.word()]
	if *p == 0 {
		a.words = append(a.words, c.word())
		*p = uint32(2 * len(a.words))
	}
	return int(*p - 2 + uint32(c.sign()))
}

// addMul adds a summand.
func (a *accumulators) addMul(t *summand) {
	if most := 2 * a.width * (len(a.words) + len(t.columns)); most > len(a.digits) {
		a.digits = memory.Resize(a.digits, 2*most)
	}
	digits, size, factor, sign := a.digits, widthOf(t.bits), t.factor[0], t.sign
	switch numerators := t.digits[:len(t.columns)]; {
	case a.width == 1:
		for i, c := range t.columns {
			digits[a.place(c^sign)] += factor * numerators[i]
		}
	case a.width == 2 && size == 1 && len(t.factor) == 1:
		for i, c := range t.columns {
			z := (*[2]big.Word)(digits[2*a.place(c^sign):])
			high, low := bits.Mul(uint(factor), uint(numerators[i]))
			low, carry := bits.Add(low, uint(z[0]), 0)
			high, _ = bits.Add(high, uint(z[1]), carry)
			z[0], z[1] = big.Word(low), big.Word(high)
		}
	case min(size, len(t.factor)) >= long:
		a.factor.SetBits(t.factor)
		for i, c := range t.columns {
			a.term.Mul(a.numerator.SetBits(t.digits[i*size:][:size]), &a.factor)
			nat.AddMul(digits[a.width*a.place(c^sign):][:a.width], a.term.Bits(), 1)
		}
	default:
		for i, c := range t.columns {
			addProduct(digits[a.width*a.place(c^sign):][:a.width], t.digits[i*size:][:size], t.factor)
		}
	}
}

// drain moves the sum to the columns and the numerators of a row, without the words that have cancelled.
func (a *accumulators) drain(into *row) {
	width, n := a.width, 0
	columns := slices.Grow(into.columns[:0], len(a.words))[:len(a.words)]
	digits := slices.Grow(into.digits[:0], width*len(a.words))[:width*len(a.words)]
	for i, w := range a.words {
		pair := a.digits[2*i*width:][:2*width]
		sign, nonzero := difference(digits[n*width:][:width], pair[:width], pair[width:])
		if a.places[w], columns[n] = 0, sign.with(w); nonzero {
			n++
		}
	}
	clear(a.digits[:2*width*len(a.words)])
	into.columns, into.digits, into.bits, a.words = columns[:n], digits[:n*width], width*bits.UintSize, a.words[:0]
}

// difference sets z to |x - y|, all of one length. It has no branch on the sign, which is a toss-up.
func difference(z, x, y nat.Nat) (sign column, nonzero bool) {
	var digit, borrow, all uint
	for i := range z {
		digit, borrow = bits.Sub(uint(x[i]), uint(y[i]), borrow)
		z[i], all = big.Word(digit), all|digit
	}
	for i, carry := 0, borrow; i < len(z); i++ {
		digit, carry = bits.Add(uint(z[i])^-borrow, 0, carry)
		z[i] = big.Word(digit)
	}
	return column(borrow), all != 0
}

// addProduct adds x·y to z, which has room for the sum, and at least len(x) + len(y) - 1 machine words.
func addProduct(z, x, y nat.Nat) {
	if len(x) < len(y) {
		x, y = y, x
	}
	j := 0
	for ; j+1 < len(y); j += 2 {
		addMul2(z[j:], x, uint(y[j]), uint(y[j+1]))
	}
	if j < len(y) {
		nat.AddMul(z[j:], x, uint(y[j]))
	}
}

// addMul2 is nat.AddMul for a factor of two machine words.
func addMul2(z, x nat.Nat, c0, c1 uint) {
	var t0, t1 uint
	for i, digit := range x {
		h0, l0 := bits.Mul(uint(digit), c0)
		l0, carry := bits.Add(l0, uint(z[i]), 0)
		h0, _ = bits.Add(h0, 0, carry)
		l0, carry = bits.Add(l0, t0, 0)
		h0, _ = bits.Add(h0, 0, carry)
		z[i] = big.Word(l0)
		h1, l1 := bits.Mul(uint(digit), c1)
		l1, carry = bits.Add(l1, t1, 0)
		h1, _ = bits.Add(h1, 0, carry)
		t0, carry = bits.Add(l1, h0, 0)
		t1, _ = bits.Add(h1, 0, carry)
	}
	for i, carry := len(x), uint(0); i < len(z); i++ {
		t0, carry = bits.Add(uint(z[i]), t0, carry)
		z[i], t0, t1 = big.Word(t0), t1, 0
	}
}
