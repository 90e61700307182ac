package lift

import (
	"math/big"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/nat"
)

// margin returns how many bits of the modulus a reconstruction must leave unused
// after this many failed attempts. A residue that is as good as random passes with
// chance 2^-margin, and the sum over all attempts is below 2^-41.
func margin(failures int64) int { return 42 + 2*bits.Len64(uint64(failures)) }

// A row reconstructs the coefficients of one polynomial. They mostly share their
// denominators, so after the first few each is an integer over the common one.
type row struct {
	*remainders
	failures *atomic.Int64
	images   [][]field.Residue // by prime and term
	den      *big.Int          // replaced when it grows, never changed
	scaled   []factor          // of den, or empty until they are needed

	sum    nat.Nat
	euclid nat.Reconstructor
	num    big.Int
	_      [64]byte // each thread has its own row
}

// room returns the bits that a numerator and its denominator may take together. Fewer than n·2^n
// fractions take n bits, and the modulus is at least 2^(length-1).
func (w *row) room() int {
	room := max(nat.BitLen(w.modulus)-1-margin(w.failures.Load()), 0)
	return room - bits.Len(uint(room))
}

func (w *row) setDenominator(den *big.Int) { w.den, w.scaled = den, w.scaled[:0] }

// numerator returns w.num, set to ±x until x changes.
func (w *row) numerator(x nat.Nat, negative bool) *big.Int {
	if w.num.SetBits(x); negative {
		w.num.Neg(&w.num)
	}
	return &w.num
}

// coefficient returns that of term j, if it can. It counts each test that fails.
func (w *row) coefficient(j int) (field.Rat, bool) {
	if len(w.scaled) == 0 {
		w.scaled = w.factors(w.scaled, w.den)
	}
	w.sum = slices.Grow(w.sum[:0], len(w.modulus)+1)
	x, negative := w.solve(w.sum, w.scaled, w.images, j)
	if nat.BitLen(x) < w.room() {
		return field.Q{}.Frac(w.numerator(x, negative), w.den), true
	}
	w.failures.Add(1)
	if num, den, ok := w.fraction(x, negative); ok {
		w.setDenominator(den.Mul(den, w.den))
		return field.Q{}.Frac(num, w.den), true
	}
	if w.den.BitLen() == 1 {
		return field.Rat{}, false
	}
	// Over the common denominator a small fraction can look larger than it is.
	num, den, ok := w.fraction(w.solve(w.sum, w.units, w.images, j))
	if !ok {
		return field.Rat{}, false
	}
	common := new(big.Int).GCD(nil, nil, den, w.den)
	if common.Mul(common.Quo(den, common), w.den); common.BitLen() < nat.BitLen(w.modulus) {
		w.setDenominator(common)
	}
	return field.Q{}.Frac(num, den), true
}

// fraction returns a small fraction with the residue ±x. The denominator is a new integer.
func (w *row) fraction(x nat.Nat, negative bool) (num, den *big.Int, ok bool) {
	n, d, opposite, ok := w.euclid.Fraction(x, w.modulus, w.room())
	if !ok {
		w.failures.Add(1)
		return nil, nil, false
	}
	return w.numerator(n, negative != opposite), new(big.Int).SetBits(slices.Clone(d)), true
}
