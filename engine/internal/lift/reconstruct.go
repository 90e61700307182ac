package lift

import (
	"math/big"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/lpgb/lpgb/field"
)

// remainders solves simultaneous congruences modulo a list of primes.
type remainders struct {
	primes        []field.Prime
	modulus, half *big.Int
	weights       []*big.Int // weight i is 1 modulo prime i, and 0 modulo the others
}

func newRemainders(primes []field.Prime) *remainders {
	c := &remainders{primes: primes, modulus: big.NewInt(1)}
	for _, k := range primes {
		c.modulus.Mul(c.modulus, new(big.Int).SetUint64(k.Characteristic()))
	}
	for _, k := range primes {
		w := new(big.Int).Quo(c.modulus, new(big.Int).SetUint64(k.Characteristic()))
		c.weights = append(c.weights, w.Mul(w, new(big.Int).SetUint64(uint64(k.Inv(k.BigInt(w))))))
	}
	c.half = new(big.Int).Rsh(c.modulus, 1)
	return c
}

// room returns the bits that a numerator and its denominator may take together. Fewer than n·2^n
// fractions take n bits, and the modulus is at least 2^(length-1).
func (c *remainders) room(failures *atomic.Int64) int {
	room := max(c.modulus.BitLen()-1-margin(failures.Load()), 0)
	return room - bits.Len(uint(room))
}

// A row reconstructs the coefficients of one polynomial. They mostly share their
// denominators, so after the first few each is an integer over the common one.
type row struct {
	*remainders
	den             *big.Int // replaced when it grows, never changed
	num, x, y, t, q big.Int
}

// small is the first test of next in machine words, for a numerator that the first prime gives alone.
func (w *row) small(images [][][]field.Residue, r, j, room int) (field.Rat, bool) {
	if !w.den.IsInt64() {
		return field.Rat{}, false
	}
	k, den := w.primes[0], w.den.Int64()
	x := k.Mul(images[0][r][j], k.Int(den))
	num := int64(x)
	if k.Neg(x) < x {
		num = -int64(k.Neg(x))
	}
	ok := bits.Len64(uint64(max(num, -num))) < room
	for i := 1; i < len(w.primes) && ok; i++ {
		k = w.primes[i]
		ok = k.Mul(images[i][r][j], k.Int(den)) == k.Int(num)
	}
	if !ok {
		return field.Rat{}, false
	}
	return field.Q{}.Frac(w.num.SetInt64(num), w.den), true
}

// next returns coefficient j of row r, if it can. It counts each test that fails.
func (w *row) next(images [][][]field.Residue, r, j int, failures *atomic.Int64) (field.Rat, bool) {
	if c, ok := w.small(images, r, j, w.room(failures)); ok {
		return c, true
	}
	// A few words more than the modulus hold the sum of the weights times their residues.
	sum := slices.Grow(w.x.Bits()[:0], len(w.modulus.Bits())+4)[:len(w.modulus.Bits())+4]
	clear(sum)
	for i, weight := range w.weights {
		for residue, at := uint64(images[i][r][j]), 0; residue != 0; residue, at = residue>>(bits.UintSize-1)>>1, at+1 {
			addMul(sum[at:], weight.Bits(), uint(residue))
		}
	}
	w.x.SetBits(sum)
	w.q.QuoRem(w.t.Mul(&w.x, w.den), w.modulus, &w.y)
	if w.num.Set(&w.y); w.y.Cmp(w.half) > 0 {
		w.num.Sub(&w.y, w.modulus)
	}
	if w.num.BitLen() < w.room(failures) {
		return field.Q{}.Frac(&w.num, w.den), true
	}
	failures.Add(1)
	if num, factor := reconstruct(&w.y, w.modulus, w.room(failures)); factor != nil {
		w.den = factor.Mul(factor, w.den)
		return field.Q{}.Frac(num, w.den), true
	}
	if failures.Add(1); w.den.BitLen() > 1 {
		// Over the common denominator a small fraction can look larger than it is.
		if num, den := reconstruct(w.y.Mod(&w.x, w.modulus), w.modulus, w.room(failures)); den != nil {
			if common := new(big.Int).Mul(w.den, w.q.Quo(den, w.t.GCD(nil, nil, den, w.den))); common.BitLen() < w.modulus.BitLen() {
				w.den = common
			}
			return field.Q{}.Frac(num, den), true
		}
		failures.Add(1)
	}
	return field.Rat{}, false
}

// addMul adds c·x to sum. math/big would make two passes and normalise after each.
func addMul(sum, x []big.Word, c uint) {
	var carry uint
	for i, word := range x {
		high, low := bits.Mul(uint(word), c)
		low, first := bits.Add(low, uint(sum[i]), 0)
		high, _ = bits.Add(high, 0, first)
		low, second := bits.Add(low, carry, 0)
		carry, _ = bits.Add(high, 0, second)
		sum[i] = big.Word(low)
	}
	for i := len(x); carry != 0; i++ {
		var low uint
		low, carry = bits.Add(uint(sum[i]), carry, 0)
		sum[i] = big.Word(low)
	}
}

// reconstruct returns num/den ≡ x modulo m with at most room bits in all, or nils.
// Such a fraction comes just before a huge quotient in Euclid's algorithm, so the
// small quotients can be taken many at a time, as Lehmer does.
func reconstruct(x, m *big.Int, room int) (num, den *big.Int) {
	r0, r1 := new(big.Int).Set(m), new(big.Int).Set(x)
	t0, t1 := big.NewInt(0), big.NewInt(1)
	var q, u, v, s big.Int
	transform := func(x, y *big.Int, a, b, c, d int64) {
		u.Add(u.Mul(x, s.SetInt64(a)), q.Mul(y, s.SetInt64(b)))
		y.Add(v.Mul(x, s.SetInt64(c)), q.Mul(y, s.SetInt64(d)))
		x.Set(&u)
	}
	for r1.Sign() > 0 && t1.BitLen() < room {
		if r1.BitLen()+t1.BitLen() <= room && u.GCD(nil, nil, r1, t1).BitLen() == 1 {
			if t1.Sign() < 0 {
				r1.Neg(r1)
			}
			return r1, t1.Abs(t1)
		}
		low := uint(max(r0.BitLen()-60, 0))
		a, b, c, d := smallQuotients(u.Rsh(r0, low).Int64(), v.Rsh(r1, low).Int64())
		if b != 0 {
			transform(r0, r1, a, b, c, d)
			transform(t0, t1, a, b, c, d)
			continue
		}
		q.QuoRem(r0, r1, &u)
		r0, r1 = r1, r0.Set(&u)
		t0, t1 = t1, t0.Sub(t0, u.Mul(&q, t1))
	}
	return nil, nil
}

// smallQuotients runs Euclid on the leading bits x and y for as long as the
// quotients are certain and small, and returns the matrix of those steps.
func smallQuotients(x, y int64) (a, b, c, d int64) {
	a, d = 1, 1
	for y+c > 0 && y+d > 0 {
		q := (x + a) / (y + c)
		if q != (x+b)/(y+d) || q > 1<<16 {
			break
		}
		a, b, c, d, x, y = c, d, a-q*c, b-q*d, y, x-q*y
	}
	return a, b, c, d
}
