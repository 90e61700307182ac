package diamond

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/nat"
)

// A sum adds up multiples of rows in integers. It finds their common denominator first, and cancels only at the end. So a
// product of two coefficients costs no gcd, which is nearly all that it costs among fractions.
type sum struct {
	arithmetic
	accumulators
	summands []summand
	factors  nat.Nat // the memory of their factors
	// These are scratch.
	normal, total                 row
	outer, inner, scale, cofactor nat.Nat
}

// A summand is an integer times the numerators of a row.
type summand struct {
	row
	factor nat.Nat
	sign   column
}

// substitute returns the sum of some rows, with each reducible word replaced by its normal form, which must be known.
func (s *sum) substitute(parts []row, nodes *paged[node], stopped func() bool) *row {
	s.outer, s.inner = append(s.outer[:0], 1), append(s.inner[:0], 1)
	var last *row
	for _, part := range parts {
		s.outer = s.lcm(s.outer, part.den)
		for _, c := range part.columns {
			if f := nodes.at(c.word()).form.Load(); f != nil {
				if stopped() {
					return zero
				} else if last == nil || !slices.Equal(f.den, last.den) {
					s.inner = s.lcm(s.inner, f.den)
				}
				last = f
			}
		}
	}
	if only := &parts[0]; len(parts) == 1 && last == nil {
		return &row{memory.Clone(only.columns), only.digits, only.den, only.bits}
	} else if len(parts) == 1 && len(only.columns) == 1 && only.columns[0].sign() == 0 && isOne(only.den) && isOne(only.digits) {
		return last
	}
	s.summands, s.factors, s.normal = s.summands[:0], s.factors[:0], row{columns: s.normal.columns[:0], digits: s.normal.digits[:0]}
	for i := range parts {
		s.list(&parts[i], nodes, stopped)
	}
	s.accumulate(nodes.len(), stopped)
	s.drain(&s.total)
	s.total.den = nat.Mul(s.total.den, s.outer, s.inner)
	return s.lowestTerms(&s.total, stopped)
}

// list adds the summands of one row, over the denominator outer·inner. The normal words together make one.
func (s *sum) list(part *row, nodes *paged[node], stopped func() bool) {
	quo, _ := s.divide(s.outer, part.den)
	s.product = nat.Mul(s.product, quo, s.inner)
	s.scale = append(s.scale[:0], s.product...)
	columns, digits := len(s.normal.columns), len(s.normal.digits)
	var den nat.Nat // that of the cofactor
	for i, c := range part.columns {
		f := nodes.at(c.word()).form.Load()
		switch {
		case f == nil:
			s.normal.columns, s.normal.digits = append(s.normal.columns, c), append(s.normal.digits, part.numerator(i)...)
		case stopped():
			return
		case len(f.columns) > 0:
			if !slices.Equal(f.den, den) {
				quo, _ = s.divide(s.scale, f.den)
				s.cofactor, den = append(s.cofactor[:0], quo...), f.den
			}
			s.product = nat.Mul(s.product, nat.Trim(part.numerator(i)), s.cofactor)
			s.add(*f, s.product, c.sign())
		}
	}
	if len(s.normal.columns) > columns {
		s.add(row{columns: s.normal.columns[columns:], digits: s.normal.digits[digits:], bits: part.bits}, s.scale, 0)
	}
}

func (s *sum) add(f row, factor nat.Nat, sign column) {
	s.factors = append(s.factors, factor...)
	s.summands = append(s.summands, summand{f, s.factors[len(s.factors)-len(factor):], sign})
}

// accumulate adds up the summands, whose words lie below a limit.
func (s *sum) accumulate(limit int, stopped func() bool) {
	// Each summand adds to an accumulator at most once, so none of these overflows.
	size := 0
	for i := range s.summands {
		size = max(size, s.summands[i].bits+nat.BitLen(s.summands[i].factor))
	}
	s.begin(limit, widthOf(size+bits.Len(uint(len(s.summands)))))
	for i := 0; i < len(s.summands) && !stopped(); i++ {
		t := &s.summands[i]
		s.addMul(t)
		s.work += lookUpWork + len(t.digits)*len(t.factor)
	}
	s.work += 4 * len(s.words)
}

// lowestTerms returns a copy of a row of the scratch, which it spoils, in lowest terms.
func (s *sum) lowestTerms(f *row, stopped func() bool) *row {
	if s.modulus != nil {
		s.takeResidues(f)
	}
	if len(f.columns) == 0 {
		return zero
	}
	den := one
	if !isOne(f.den) {
		den = s.cancel(f, stopped)
	}
	out := &row{columns: memory.Clone(f.columns), den: den, bits: f.longest()}
	if width := widthOf(out.bits); width == widthOf(f.bits) {
		out.digits = memory.Clone(f.digits)
	} else {
		out.digits = memory.Make[big.Word](len(f.columns) * width)
		for at, from := 0, 0; at < len(out.digits); from += widthOf(f.bits) {
			for _, digit := range f.digits[from:][:width] {
				out.digits[at], at = digit, at+1
			}
		}
	}
	return out
}

// takeResidues reduces the numerators of a row modulo the prime, and drops those that become 0.
func (s *sum) takeResidues(f *row) {
	n := 0
	for i, c := range f.columns {
		if _, rem := s.divide(nat.Trim(f.numerator(i)), s.modulus); len(rem) > 0 {
			f.set(n, rem)
			f.columns[n], n = c, n+1
		}
	}
	f.columns, f.digits = f.columns[:n], f.digits[:n*widthOf(f.bits)]
}

// cancel divides the numerators of a row by what they all share with the denominator, and returns what is left of that.
func (s *sum) cancel(f *row, stopped func() bool) nat.Nat {
	// The gcd mostly shows in the first few numerators. Where one proves it smaller, the quotients so far take the missing factor.
	s.scale = append(s.scale[:0], f.den...)
	for i := 0; i < len(f.columns) && !isOne(s.scale); i++ {
		x := f.numerator(i)
		if len(x) == 1 && len(s.scale) == 1 && x[0]%s.scale[0] == 0 {
			x[0] /= s.scale[0]
			continue
		} else if stopped() {
			return one
		}
		quo, rem := s.divide(nat.Trim(x), s.scale)
		if len(rem) > 0 {
			s.cofactor = append(s.cofactor[:0], s.gcd(nat.Trim(x), s.scale)...)
			missing, _ := s.divide(s.scale, s.cofactor)
			for j := range i {
				s.product = nat.Mul(s.product, nat.Trim(f.numerator(j)), missing)
				f.set(j, s.product)
			}
			s.scale, s.cofactor, s.work = s.cofactor, s.scale, s.work+i*len(x)*len(missing)
			quo, _ = s.divide(nat.Trim(x), s.scale)
		}
		f.set(i, quo)
	}
	den, _ := s.divide(f.den, s.scale)
	return slices.Clone(den)
}
