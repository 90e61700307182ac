package images

import (
	"math/big"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/galois"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// Finite returns what draws random homomorphisms from an infinite field into large finite ones, or nil if it has none.
// Nothing is lifted from them, so it serves more fields than [Specialise] does. A homomorphism is nil if none is found.
func Finite(pool *par.Pool, k coef.Field, chance *coef.Chance) func() (coef.Field, func(coef.Value) (coef.Value, bool)) {
	fractions := coef.FractionsOf(k)
	if fractions != nil {
		k = fractions.Constants
	}
	var way constants
	_, prime := k.(coef.Residues)
	switch e, algebraic := coef.Unwrap[coef.Number](k).(numberField); {
	case algebraic:
		d := newNumbers(pool, chance, e)
		way = &lifted{split: d.oneRoot, at: d.at}
	case prime && k.Characteristic() <= leastPrime:
		larger := coef.Finite{K: galois.Embed(k.Characteristic(), []uint64{0, 1}).Field.Arithmetic}
		way = embedded{k: larger, in: func(a coef.Value) (coef.Value, bool) { return larger.Int(int64(a.Residue())), true }}
	case constantsOf(k) != nil:
		way = constantsOf(k)(pool, chance)
	default:
		return nil
	}
	if fractions == nil {
		return way.draw
	}
	return (&functions{k: fractions, constants: way, random: chance.Draw()}).draw
}

// oneRoot is split, but is content with one root. At least one prime in as many as the degree has one.
func (d *numbers) oneRoot() (splitting, bool) {
	const highDegree = 32 // such a field is mostly cyclotomic, and its primes are then found at once
	minimal := d.k.Minimal()
	if len(minimal) > highDegree {
		if s, ok := d.split(); ok {
			return s, true
		}
	}
	image, x := make([]field.Residue, len(minimal)), []uint64{0, 1}
	for !d.pool.Stopped() {
		k, err := field.NewPrime(d.random.Uint64()>>1 | 3<<61 | 1)
		if err != nil || !k.Residues(image, func(i int) field.Rat { return minimal[i] }) {
			continue
		}
		r, size := modulus(k).Dense(), new(big.Int).SetUint64(k.Characteristic())
		r.Stopped = d.pool.Stopped
		f := list.Map(image, func(c field.Residue) uint64 { return uint64(c) })
		if product := r.GCD(r.Sub(r.Pow(x, size, f), x), f); len(product) > 1 {
			return splitting{k, []uint64{modulus(k).Sub(0, r.Split(product, 1, size, d.random)[0][0])}}, !d.pool.Stopped()
		}
	}
	return splitting{}, false
}
