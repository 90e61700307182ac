package field

import (
	"math/big"
	"math/bits"
	"unsafe"

	"github.com/lpgb/lpgb/internal/nat"
)

// A Rat is a rational number in lowest terms. Each number has one representation, so Rats can be
// compared with == and used as map keys.
type Rat struct {
	// A value whose parts fit 31 bits is always held in num and denLess1, so that sums and
	// products of two cannot overflow an int64 and allocate nothing.
	num, denLess1 int32
	// Any other has the machine words of its numerator and then of its denominator here, and the two fields
	// above hold their lengths, the first with the sign. They form a string so that == compares their content.
	words string
}

// A slab holds large numbers that are made together, so that they take few allocations.
type slab struct {
	words nat.Nat
	more  int // numbers that are expected after the next
}

// newRat copies coprime num and den.
func newRat(negative bool, num, den nat.Nat) Rat { return new(slab).rat(negative, num, den) }

func (s *slab) rat(negative bool, num, den nat.Nat) (a Rat) {
	switch n := len(num) + len(den); {
	case len(num) == 0:
	case nat.BitLen(num) < 32 && nat.BitLen(den) < 32:
		a = Rat{num: int32(num[0]), denLess1: int32(den[0] - 1)}
	default:
		if len(s.words) < n {
			s.words = make(nat.Nat, n*(1+s.more*3/4))
		}
		copy(s.words[copy(s.words, num):], den)
		a, s.words = Rat{int32(len(num)), int32(len(den) - 1), unsafe.String((*byte)(unsafe.Pointer(&s.words[0])), n*bits.UintSize/8)}, s.words[n:]
	}
	if negative {
		a.num = -a.num
	}
	return a
}

func (a Rat) isSmall() bool { return a.words == "" }

func (a Rat) small() (num, den int64) { return int64(a.num), int64(a.denLess1) + 1 }

// large returns the absolute value of a number that is not small.
func (a Rat) large() (num, den nat.Nat) {
	n := int(max(a.num, -a.num))
	words := unsafe.Slice((*big.Word)(unsafe.Pointer(unsafe.StringData(a.words))), n+int(a.denLess1)+1)
	return words[:n:n], words[n:]
}

// parts appends the numerator and the denominator of |a| to two empty numbers.
func (a Rat) parts(num, den nat.Nat) (nat.Nat, nat.Nat) {
	if a.isSmall() {
		n, d := a.small()
		return nat.Trim(append(num, big.Word(max(n, -n)))), append(den, big.Word(d))
	}
	n, d := a.large()
	return append(num, n...), append(den, d...)
}

// wide sets num and den to a. They share its words, and so must only be read.
func (a Rat) wide(num, den *big.Int) {
	if a.isSmall() {
		n, d := a.small()
		num.SetInt64(n)
		den.SetInt64(d)
		return
	}
	n, d := a.large()
	den.SetBits(d)
	num.SetBits(n)
	if a.num < 0 {
		num.Neg(num)
	}
}

// Fraction returns the numerator and the positive denominator of a, as new integers.
func (a Rat) Fraction() (num, den *big.Int) {
	var n, d big.Int
	a.wide(&n, &d)
	return new(big.Int).Set(&n), new(big.Int).Set(&d)
}

// reduced returns n/d for d > 0.
func reduced(n, d int64) Rat {
	if d != 1 {
		// One division first, since a numerator is often far longer than its denominator.
		g := int64(nat.GCD64(uint64(max(n, -n))%uint64(d), uint64(d)))
		n, d = n/g, d/g
	}
	if max(n, -n, d) < 1<<31 && n > -1<<31 {
		return Rat{num: int32(n), denLess1: int32(d - 1)}
	}
	return newRat(n < 0, big.NewInt(n).Bits(), big.NewInt(d).Bits())
}

// stackWords is the length of the numbers whose gcd needs no allocation.
const stackWords = 32

// Frac returns num/den. It panics if den is zero.
func (Q) Frac(num, den *big.Int) Rat {
	if den.Sign() == 0 {
		panic("field: zero denominator")
	}
	if n, d := num.Bits(), den.Bits(); len(n) == 1 && len(d) == 1 && uint64(n[0]|d[0]) < 1<<62 {
		return reduced(int64(num.Sign()*den.Sign())*int64(n[0]), int64(d[0]))
	}
	var scratch [3][stackWords]big.Word
	n, d, _ := cancel(append(scratch[0][:0], num.Bits()...), append(scratch[1][:0], den.Bits()...), den.Bits(), scratch[2][:0])
	return newRat(num.Sign() != den.Sign(), n, d)
}

// cancel divides n and d where they lie by g, the gcd of n and suspect, which divides d. G takes the memory of spare.
func cancel(n, d, suspect, spare nat.Nat) (_, _, g nat.Nat) {
	var other [stackWords]big.Word
	g = append(spare[:0], nat.GCD(append(spare[:0], n...), append(other[:0], suspect...))...)
	if nat.BitLen(g) > 1 {
		n, _ = nat.DivMod(n, g)
		d, _ = nat.DivMod(d, g)
	}
	return n, d, g
}

// Fracs sets each dst[i] to nums[i]/den, faster than [Q.Frac] would. It panics if den is zero.
func (q Q) Fracs(dst []Rat, nums []*big.Int, den *big.Int) {
	if len(nums) < 3 || len(den.Bits()) < 2 {
		for i, num := range nums {
			dst[i] = q.Frac(num, den)
		}
		return
	}
	// Nearly all that cancels is small primes, which need no gcd. What a numerator shares with the rest, a
	// product of several shares too. Mostly that is 1, or it divides some of them and leaves 1 for the others.
	const batch = 24
	var s slab
	var scratch [6][2 * stackWords]big.Word
	twos, left := den.TrailingZeroBits(), len(nums)
	smooth, rough := nat.Split(nat.Rsh(scratch[0][:0], den.Bits(), twos))
	for from := 0; from < len(nums); from += batch {
		open, stuck := uint(1)<<min(batch, len(nums)-from)-1, false
		for suspect := append(scratch[1][:0], rough...); open != 0; {
			before := open
			if !stuck && nat.BitLen(suspect) > 1 {
				suspect = narrow(suspect, nums[from:], open)
			}
			cofactor, _ := nat.DivMod(append(scratch[2][:0], rough...), suspect)
			for rest := open; rest != 0; rest &= rest - 1 {
				i := from + bits.TrailingZeros(rest)
				shared := min(twos, nums[i].TrailingZeroBits())
				n, d := nat.Rsh(scratch[3][:0], nums[i].Bits(), shared), append(scratch[4][:0], cofactor...)
				if stuck {
					n, d, _ = cancel(n, append(d[:0], rough...), suspect, scratch[5][:0])
				} else if nat.BitLen(suspect) > 1 {
					var rem nat.Nat
					n, rem = nat.DivMod(n, suspect)
					if len(rem) > 0 {
						continue
					}
				}
				n, d = smooth.Cancel(n, d)
				left, open = left-1, open^1<<(i-from)
				s.more = left
				dst[i] = s.rat(nums[i].Sign() != den.Sign(), n, nat.Lsh(d, twos-shared))
			}
			stuck = open == before
		}
	}
}

// narrow returns the gcd of the odd suspect and the product of the nums that have a bit in open, in the memory of suspect.
func narrow(suspect nat.Nat, nums []*big.Int, open uint) nat.Nat {
	var scratch [2][2 * stackWords]big.Word
	product := append(scratch[0][:0], 1)
	for ; open != 0; open &= open - 1 {
		product = append(product[:0], nat.MulReduce(scratch[1][:0], product, nums[bits.TrailingZeros(open)].Bits(), suspect)...)
	}
	return append(suspect[:0], nat.GCD(product, suspect)...)
}
