package diamond

import (
	"math/bits"
	"slices"

	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/nat"
)

// A sum adds up multiples of rows in integers. It finds their common denominator first, and cancels only at the end. So a
// product of two coefficients costs no gcd, which is nearly all that it costs among fractions.
type sum struct {
	arithmetic
	summands []summand
	factors  nat.Nat // the memory of their factors
	// Each word of the sum has a slot, with two accumulators of the same width: for what is added, and for what is subtracted.
	// Between sums all accumulators are 0, and no word has a slot.
	accumulators nat.Nat
	width        int
	words        []word   // by slot
	slots        []uint32 // by word, 1 + its slot or 0
	// These are scratch.
	places                        []uint32
	normal                        row
	outer, inner, scale, cofactor nat.Nat
	common                        nat.Nat
	columns                       []column
	numerators                    []nat.Nat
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
		return &row{slices.Clone(only.columns), only.digits, only.den, only.bits}
	} else if len(parts) == 1 && len(only.columns) == 1 && only.columns[0].sign() == 0 && isOne(only.den) && isOne(only.digits) {
		return last
	}
	s.summands, s.factors, s.normal = s.summands[:0], s.factors[:0], row{columns: s.normal.columns[:0], digits: s.normal.digits[:0]}
	for i := range parts {
		s.list(&parts[i], nodes, stopped)
	}
	s.accumulate(nodes.len(), stopped)
	s.common = nat.Mul(s.common, s.outer, s.inner)
	return s.drain(stopped)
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
	s.width = widthOf(size + bits.Len(uint(len(s.summands))))
	if len(s.slots) < limit {
		s.slots = memory.Make[uint32](2 * limit)
	}
	for i := 0; i < len(s.summands) && !stopped(); i++ {
		t := &s.summands[i]
		s.locate(t.columns, t.sign)
		if size := 2 * s.width * len(s.words); size > len(s.accumulators) {
			s.accumulators = memory.Resize(s.accumulators, 2*size)
		}
		addMul(s.accumulators, s.width, s.places, t.digits, widthOf(t.bits), t.factor)
		s.work += lookUpWork + len(t.digits)*len(t.factor)
	}
}

// locate sets places to the accumulators of some columns, times a sign.
func (s *sum) locate(columns []column, sign column) {
	s.places = memory.Room(s.places, len(columns))
	places, slots := s.places[:len(columns)], s.slots
	for i, c := range columns {
		slot := slots[c.word()]
		if slot == 0 {
			s.words = append(s.words, c.word())
			slot = uint32(len(s.words))
			slots[c.word()] = slot
		}
		places[i] = 2*(slot-1) + uint32(c.sign()^sign)
	}
}

// drain empties the accumulators into a row in lowest terms. Their denominator is common.
func (s *sum) drain(stopped func() bool) *row {
	used := s.accumulators[:2*s.width*len(s.words)]
	defer clear(used)
	s.columns, s.numerators = s.columns[:0], s.numerators[:0]
	for slot, w := range s.words {
		s.slots[w] = 0
		x, sign := difference(used[2*slot*s.width:][:2*s.width])
		if len(x) > 0 && s.modulus != nil {
			_, rem := s.divide(x, s.modulus)
			x = x[:copy(x, rem)]
		}
		if len(x) > 0 {
			s.columns, s.numerators = append(s.columns, sign.with(w)), append(s.numerators, x)
		}
	}
	s.work, s.words = s.work+4*len(s.words), s.words[:0]
	if len(s.columns) == 0 {
		return zero
	}
	f := &row{columns: slices.Clone(s.columns), den: s.cancel(stopped)}
	for _, x := range s.numerators {
		f.bits = max(f.bits, nat.BitLen(x))
	}
	f.digits = make(nat.Nat, len(s.numerators)*widthOf(f.bits))
	for i, x := range s.numerators {
		copy(f.numerator(i), x)
	}
	return f
}

// cancel divides the numerators by what they all share with their denominator, and returns what is left of that.
func (s *sum) cancel(stopped func() bool) nat.Nat {
	if isOne(s.common) {
		return one
	}
	shared := append(s.scale[:0], s.common...)
	for i := 0; i < len(s.numerators) && !isOne(shared) && !stopped(); i++ {
		shared = append(shared[:0], s.gcd(s.numerators[i], shared)...)
	}
	for i := 0; i < len(s.numerators) && !isOne(shared) && !stopped(); i++ {
		x := s.numerators[i]
		quo, _ := s.divide(x, shared)
		s.numerators[i] = x[:copy(x, quo)]
	}
	s.scale = shared
	den, _ := s.divide(s.common, shared)
	return slices.Clone(den)
}

// difference returns the first half of a pair of accumulators less the second, in their memory.
func difference(pair nat.Nat) (_ nat.Nat, sign column) {
	x, y := pair[:len(pair)/2], pair[len(pair)/2:]
	if len(x) == 1 {
		if x[0] < y[0] {
			sign = 1
		}
		x[0] = max(x[0], y[0]) - min(x[0], y[0])
		return nat.Trim(x), sign
	}
	if nat.Less(x, y) {
		x, y, sign = y, x, 1
	}
	nat.SubMul(x, y, 1)
	return nat.Trim(x), sign
}
