package coxeter

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"math/big"

	"github.com/lpgb/lpgb/internal/cyclotomic"
	"github.com/lpgb/lpgb/internal/nat"
)

// An angle is π·num/den, in lowest terms and in [0, π/2).
type angle struct{ num, den int }

// A sum is an integer combination of the numbers 2·cos(angle). The angle 0 stands for 1, and not for 2.
type sum map[angle]int

// add adds c·2·cos(π·num/den).
func (s sum) add(c, num, den int) {
	if num = max(num, -num) % (2 * den); num > den {
		num = 2*den - num
	}
	if 2*num > den {
		c, num = -c, den-num
	}
	common := int(nat.GCD64(uint64(num), uint64(den)))
	a := angle{num / common, den / common}
	switch a {
	case angle{1, 2}:
		return
	case angle{0, 1}:
		c *= 2
	case angle{1, 3}:
		a = angle{0, 1}
	}
	if s[a] += c; s[a] == 0 {
		delete(s, a)
	}
}

// A value names a number in a table.
type value int32

// locked stands for all numbers up to -2. A root whose product with a simple root is so small is not minimal once it is reflected in that, and
// other reflections only lower the product.
const locked value = 0

// mostDenominator keeps the arithmetic on angles within 64 bits.
const mostDenominator = 1 << 40

// values are the numbers 2·B(β, α) for minimal roots β and simple roots α. They are exact whatever the labels, since they are never put in one field.
type values struct {
	sums   []sum
	signs  []int
	number map[string]value
	steps  map[[3]int]value
	// undecided says that some number was too near 0 or -2 to tell, without being equal.
	undecided bool
}

func newValues() *values {
	return &values{sums: []sum{nil}, signs: []int{-1}, number: map[string]value{}, steps: map[[3]int]value{}}
}

// sign is exact. Floating point decides unless the sum is within its error of 0, and it is then tested as a sum of roots of unity.
func (t *values) sign(s sum) int {
	total, size, n := 0.0, 0.0, 1
	for a, c := range s {
		x := 1.0
		if a.num > 0 {
			x = 2 * math.Cos(math.Pi*float64(a.num)/float64(a.den))
		}
		total, size = total+float64(c)*x, size+math.Abs(float64(c))
	}
	if math.Abs(total) > size*float64(len(s)+8)*0x1p-50 {
		return cmp.Compare(total, 0)
	}
	for a := range s {
		factor := a.den / int(nat.GCD64(uint64(n), uint64(a.den)))
		if n > mostDenominator/factor {
			t.undecided = true
			return 0
		}
		n *= factor
	}
	terms := map[int]*big.Int{}
	for a, c := range s {
		e := a.num * (n / a.den)
		terms[e], terms[(2*n-e)%(2*n)] = big.NewInt(int64(c)), big.NewInt(int64(c))
	}
	t.undecided = t.undecided || !cyclotomic.Vanishes(terms, 2*n)
	return 0
}

func (t *values) of(s sum) value {
	key := fmt.Sprint(s)
	v, known := t.number[key]
	if !known {
		above := maps.Clone(s)
		if above.add(1, 0, 1); t.sign(above) > 0 {
			v, t.sums, t.signs = value(len(t.sums)), append(t.sums, s), append(t.signs, t.sign(s))
		}
		t.number[key] = v
	}
	return v
}

// simple returns the value for two simple roots with this label, which is 1 if they are the same.
func (t *values) simple(label int) value {
	if label == 0 {
		return locked
	}
	s := sum{}
	s.add(-1, 1, label)
	return t.of(s)
}

// reflected returns old + 2·cos(π/label)·along.
// That is the value at α after a reflection in a simple root with this label to α, and with the negative value along.
func (t *values) reflected(old, along value, label int) value {
	if old == locked || label == 2 {
		return old
	}
	key := [3]int{int(old), int(along), label}
	v, known := t.steps[key]
	if !known {
		s := maps.Clone(t.sums[old])
		num, den := min(label, 1), max(label, 1) // the label infinity has the angle 0
		for a, c := range t.sums[along] {
			if t.undecided = t.undecided || a.den > mostDenominator/den; t.undecided {
				return locked
			}
			s.add(c, a.num*den+num*a.den, a.den*den)
			if a.num > 0 {
				s.add(c, a.num*den-num*a.den, a.den*den)
			}
		}
		v = t.of(s)
		t.steps[key] = v
	}
	return v
}

func (t *values) negated(v value) value {
	key := [3]int{int(v), int(locked), 0}
	if _, known := t.steps[key]; !known {
		s := sum{}
		for a, c := range t.sums[v] {
			s[a] = -c
		}
		t.steps[key] = t.of(s)
	}
	return t.steps[key]
}
