package lift

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/nat"
)

// A row reconstructs the coefficients of one polynomial. They mostly share their
// denominators, so after the first few each is an integer over the common one.
type row struct {
	*remainders
	spare []field.Prime // that only check
	share
	residues []uint64 // of the term in hand, by prime
	den      *big.Int // replaced when it grows, never changed
	hint     *big.Int // the denominator of another polynomial, or nil
	scaled   []factor // of den, or empty until they are needed

	// The numerators that wait to be put over den, for these coefficients.
	targets []*coef.Value
	waiting []*big.Int

	sum    nat.Nat
	shares []uint64
	euclid nat.Reconstructor
	num    big.Int
	_      [64]byte // each thread has its own row
}

// room returns the bits that an integer and its sign may take, after so many more failures.
// The modulus is at least 2^(length-1).
func (w *row) room(failed int64) int { return max(w.length-1-w.margin(failed), 0) }

func (w *row) setDenominator(den *big.Int) { w.den, w.scaled = den, w.scaled[:0] }

// widen multiplies the common denominator by a factor, and so the numerators that wait.
func (w *row) widen(factor *big.Int) {
	if len(factor.Bits()) > 1 {
		w.flush()
	}
	for _, num := range w.waiting[:len(w.targets)] {
		num.Mul(num, factor)
	}
	w.setDenominator(new(big.Int).Mul(w.den, factor))
}

// flush brings the waiting fractions to lowest terms, which is cheaper for many at once.
func (w *row) flush() {
	if len(w.targets) == 0 {
		return
	}
	var out [mostWaiting]field.Rat
	field.Q{}.Fracs(out[:], w.waiting[:len(w.targets)], w.den)
	for i, target := range w.targets {
		*target = coef.OfRat(out[i])
	}
	w.targets = w.targets[:0]
}

const mostWaiting = 128

// accept sets target to num/den, unless that is 0 or a spare image differs.
func (w *row) accept(target *coef.Value, num, den *big.Int) bool {
	for i, k := range w.spare {
		if d := k.BigInt(den); d == 0 || k.Mul(d, field.Residue(w.residues[len(w.primes)+i])) != k.BigInt(num) {
			return false
		}
	}
	switch n := len(w.targets); {
	case num.Sign() == 0:
		return false
	case den != w.den || len(den.Bits()) == 1:
		*target = coef.OfRat(field.Q{}.Frac(num, den))
	default:
		if n == len(w.waiting) {
			w.waiting = append(w.waiting, new(big.Int).SetBits(make(nat.Nat, 0, len(w.modulus)+2)))
		}
		w.waiting[n].Set(num)
		*target = coef.OfRat(field.Q{}.Int(1)) // anything but 0, until the flush
		w.targets = append(w.targets, target)
		if n+1 == mostWaiting {
			w.flush()
		}
	}
	return true
}

// numerator returns w.num, set to ±x until x changes.
func (w *row) numerator(x nat.Nat, negative bool) *big.Int {
	w.num.SetBits(x)
	if negative {
		w.num.Neg(&w.num)
	}
	return &w.num
}

// coefficient finds that of the term in hand, if it can. It counts each failed test that chance could have passed.
func (w *row) coefficient(target *coef.Value) bool {
	if len(w.scaled) == 0 {
		w.scaled = w.factors(w.scaled, w.den)
	}
	x, negative := w.solve(w.scaled)
	if nat.BitLen(x) < w.room(0) {
		return w.accept(target, w.numerator(x, negative), w.den)
	}
	if num, den, ok := w.fraction(x, negative, 1); ok {
		// No small integer has the residue of a fraction with so small a denominator, so that failure was no chance.
		if den.BitLen() >= w.margin(0) {
			w.failures++
		}
		w.widen(den)
		return w.accept(target, num, w.den)
	}
	w.failures += 2
	if factor := w.hinted(); factor != nil {
		x, negative = w.solve(w.factors(nil, new(big.Int).Mul(w.den, factor)))
		if num, den, ok := w.fraction(x, negative, 0); ok {
			unused := new(big.Int).GCD(nil, nil, num, factor)
			w.widen(den.Mul(den, factor.Quo(factor, unused)))
			return w.accept(target, new(big.Int).Quo(num, unused), w.den)
		}
		w.failures++
	}
	if w.den.BitLen() == 1 {
		return false
	}
	// Over the common denominator a small fraction can look larger than it is.
	x, negative = w.solve(w.units)
	num, den, ok := w.fraction(x, negative, 0)
	if !ok {
		w.failures++
		return false
	}
	lacking := new(big.Int).GCD(nil, nil, den, w.den)
	lacking.Quo(den, lacking)
	if lacking.BitLen()+w.den.BitLen() <= w.length {
		w.widen(lacking)
	}
	return w.accept(target, num, den)
}

// hinted returns the large factors of the hint that the denominator lacks, or nil if those are few. Neighbouring
// polynomials often share them, and to find them afresh takes as many more bits as they have.
func (w *row) hinted() *big.Int {
	if w.hint == nil {
		return nil
	}
	_, rough := nat.Split(nat.Rsh(nil, w.hint.Bits(), w.hint.TrailingZeroBits()))
	factor := new(big.Int).SetBits(rough)
	if factor.Quo(factor, new(big.Int).GCD(nil, nil, factor, w.den)).BitLen() < 32 {
		return nil
	}
	return factor
}

// fraction returns a small fraction with the residue ±x. The denominator is a new integer.
func (w *row) fraction(x nat.Nat, negative bool, failed int64) (num, den *big.Int, ok bool) {
	room := w.room(failed) // fewer than n·2^n fractions take n bits
	n, d, opposite, ok := w.euclid.Fraction(x, w.modulus, room-bits.Len(uint(room)))
	if !ok {
		return nil, nil, false
	}
	return w.numerator(n, negative != opposite), new(big.Int).SetBits(slices.Clone(d)), true
}
