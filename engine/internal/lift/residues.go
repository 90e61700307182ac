package lift

import (
	"math/big"
	"math/bits"
	"slices"
	"sync"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/poly"
)

// A Reducer takes polynomials over Q modulo many primes. The zero value is ready, and it is
// safe for concurrent use.
type Reducer[M any] struct {
	flat sync.Map // from the address of a first term to its *integers
}

// integers are the coefficients of a polynomial times their common denominator, and then that
// denominator, end to end. Reading them follows no pointers.
type integers struct {
	words   []big.Word
	lengths []int32 // negative for a negative number
	longest int
}

func newIntegers[M any](f poly.Poly[M, field.Rat]) *integers {
	terms, out := poly.Raw(f), new(integers)
	common, x, quotient, rest := big.NewInt(1), new(big.Int), new(big.Int), new(big.Int)
	// scale sets quotient to common over the denominator of c, and says whether common had to grow.
	scale := func(c field.Rat) (num *big.Int, grown bool) {
		num, den := c.Fraction()
		if quotient.QuoRem(common, den, rest); rest.Sign() != 0 {
			common.Mul(common, x.Quo(den, x.GCD(nil, nil, rest, den)))
			return num, true
		}
		return num, false
	}
	add := func(n *big.Int) {
		out.words, out.lengths = append(out.words, n.Bits()...), append(out.lengths, int32(n.Sign()*len(n.Bits())))
		out.longest = max(out.longest, len(n.Bits()))
	}
	// A sample mostly holds the whole denominator, and then one pass is enough.
	for j := len(terms) - 1; j >= 0; j -= 1 + len(terms)/64 {
		scale(terms[j].Coef)
	}
	for again := true; again; {
		again, out.words, out.lengths = false, slices.Grow(out.words[:0], (len(terms)+1)*(len(common.Bits())+1)), out.lengths[:0]
		for _, t := range terms {
			num, grown := scale(t.Coef)
			if again = again || grown; !again {
				add(x.Mul(num, quotient))
			}
		}
	}
	add(common)
	return out
}

// residues takes each integer as a dot product with the powers of the word size.
func (n *integers) residues(k field.Prime) []field.Residue {
	p, powers := k.Characteristic(), make([]uint64, n.longest)
	radix, power := k.BigInt(new(big.Int).Lsh(big.NewInt(1), bits.UintSize)), k.Int(1)
	for i := range powers {
		powers[i], power = uint64(power), k.Mul(power, radix)
	}
	out, words := make([]field.Residue, len(n.lengths)), n.words
	for j, signed := range n.lengths {
		length := max(signed, -signed)
		var high, low uint64 // high stays below p
		for i, w := range words[:length] {
			h, l := bits.Mul64(uint64(w), powers[i])
			low, l = bits.Add64(low, l, 0)
			high += h + l
			high = min(high, high-p)
		}
		_, r := bits.Div64(high, low, p)
		if out[j], words = field.Residue(r), words[length:]; signed < 0 {
			out[j] = k.Neg(out[j])
		}
	}
	return out
}

// Residues returns the coefficients of f modulo a prime, or false if it divides a denominator.
func (r *Reducer[M]) Residues(k field.Prime, f poly.Poly[M, field.Rat]) ([]field.Residue, bool) {
	terms := poly.Raw(f)
	if len(terms) == 0 {
		return nil, true
	}
	flat, ok := r.flat.Load(&terms[0])
	if !ok {
		if !slices.ContainsFunc(terms, func(t poly.Term[M, field.Rat]) bool { return field.Q{}.Size(t.Coef) > 1 }) {
			return smallResidues(k, terms)
		}
		flat, _ = r.flat.LoadOrStore(&terms[0], newIntegers(f))
	}
	out := flat.(*integers).residues(k)
	if out[len(terms)] == 0 {
		return nil, false
	}
	inverse := k.Inv(out[len(terms)])
	for i := range terms {
		out[i] = k.Mul(out[i], inverse)
	}
	return out[:len(terms)], true
}

// smallResidues inverts only the product of the denominators.
func smallResidues[M any](k field.Prime, terms []poly.Term[M, field.Rat]) ([]field.Residue, bool) {
	out, dens := make([]field.Residue, len(terms)), make([]field.Residue, len(terms))
	product := field.Residue(1)
	for i, t := range terms {
		if out[i], dens[i] = k.Fraction(t.Coef); product != 1 || dens[i] != 1 {
			out[i], product = k.Mul(out[i], product), k.Mul(product, dens[i])
		}
	}
	if product == 0 {
		return nil, false
	}
	for i, inverse := len(out)-1, k.Inv(product); i >= 0; i-- {
		if inverse != 1 || dens[i] != 1 {
			out[i], inverse = k.Mul(out[i], inverse), k.Mul(inverse, dens[i])
		}
	}
	return out, true
}
