// Package mono computes with the commutative monomials of the letterplace ring, which has infinitely many
// variables. A variable is a key that compares as it does, and a shift adds a constant to the key.
package mono

import (
	"cmp"
	"encoding/binary"
	"errors"
	"slices"

	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/mono/powers"
	"github.com/lpgb/lpgb/letterplace/monomial"
)

// MaxExponent bounds every exponent, so that sums of them cannot overflow.
const MaxExponent = 1 << 40

type (
	// A Power has a key of a Layout as its variable.
	Power = powers.Power
	// A Monomial is that of package letterplace.
	Monomial = monomial.Monomial
)

// Wrap takes over powers of distinct variables, descending.
func Wrap(p []Power) Monomial { return Monomial(powers.Wrap(p)) }

// Powers returns the powers of m, descending. The caller must not change them.
func Powers(m Monomial) []Power { return powers.Of(powers.Product(m)) }

// Equal reports whether m and n are the same monomial.
func Equal(m, n Monomial) bool { return slices.Equal(Powers(m), Powers(n)) }

// Exponent returns that of a variable in m.
func Exponent(m Monomial, v uint64) int64 {
	for _, x := range Powers(m) {
		if x.Var == v {
			return x.Exp
		}
	}
	return 0
}

// merge combines the exponents that a and b give to each variable.
func merge(a, b []Power, combine func(x, y int64) int64) Monomial {
	out := make([]Power, 0, len(a)+len(b))
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0].Var > b[0].Var:
			out, a = append(out, a[0]), a[1:]
		case a[0].Var < b[0].Var:
			out, b = append(out, b[0]), b[1:]
		default:
			if e := combine(a[0].Exp, b[0].Exp); e != 0 {
				out = append(out, Power{Var: a[0].Var, Exp: e})
			}
			a, b = a[1:], b[1:]
		}
	}
	return Wrap(append(append(out, a...), b...))
}

// Mul returns a·b.
func Mul(a, b Monomial) Monomial {
	if len(Powers(b)) == 0 {
		return a
	}
	return merge(Powers(a), Powers(b), func(x, y int64) int64 { return x + y })
}

// Quo returns a/b, for a divisor b of a.
func Quo(a, b Monomial) Monomial {
	return merge(Powers(a), Powers(b), func(x, y int64) int64 { return x - y })
}

// LCM returns the least common multiple.
func LCM(a, b Monomial) Monomial {
	return merge(Powers(a), Powers(b), func(x, y int64) int64 { return max(x, y) })
}

// IsLCM reports whether m is the least common multiple of its divisors a and b.
func IsLCM(a, b, m Monomial) bool {
	first, second := Powers(a), Powers(b)
	for _, x := range Powers(m) {
		reached := false
		for _, p := range [2]*[]Power{&first, &second} {
			if len(*p) > 0 && (*p)[0].Var == x.Var {
				reached, *p = reached || (*p)[0].Exp == x.Exp, (*p)[1:]
			}
		}
		if !reached {
			return false
		}
	}
	return true
}

// Divides reports whether a divides b.
func Divides(a, b Monomial) bool {
	rest := Powers(b)
	for _, x := range Powers(a) {
		for len(rest) > 0 && rest[0].Var > x.Var {
			rest = rest[1:]
		}
		if len(rest) == 0 || rest[0].Var != x.Var || rest[0].Exp < x.Exp {
			return false
		}
	}
	return true
}

// Coprime reports whether m and n share no variable.
func Coprime(m, n Monomial) bool {
	for a, b := Powers(m), Powers(n); len(a) > 0 && len(b) > 0; {
		switch {
		case a[0].Var > b[0].Var:
			a = a[1:]
		case a[0].Var < b[0].Var:
			b = b[1:]
		default:
			return false
		}
	}
	return true
}

// Map applies a function that keeps the order of the variables.
func Map(m Monomial, f func(Power) Power) Monomial { return Wrap(list.Map(Powers(m), f)) }

// Shift adds the key of a place to every variable.
func Shift(m Monomial, by uint64) Monomial {
	if by == 0 {
		return m
	}
	return Map(m, func(x Power) Power { return Power{Var: x.Var + by, Exp: x.Exp} })
}

// TooLarge reports whether an exponent of m is past MaxExponent.
func TooLarge(m Monomial) bool {
	return slices.ContainsFunc(Powers(m), func(x Power) bool { return x.Exp > MaxExponent })
}

// Repeats returns how often in a row the step from m to next can be taken, if it needs lead as a divisor and no exponent may pass
// MaxExponent. That is at least once.
func Repeats(lead, m, next Monomial) int64 {
	most := int64(MaxExponent)
	for _, x := range Powers(lead) {
		most = min(most, Exponent(m, x.Var)/x.Exp)
	}
	for _, x := range Powers(next) {
		if start := Exponent(m, x.Var); x.Exp > start {
			most = min(most, (MaxExponent-start)/(x.Exp-start))
		}
	}
	return max(most, 1)
}

// Repeat returns m·(next/m)^times, for no more times than [Repeats] allows.
func Repeat(m, next Monomial, times int64) Monomial {
	both := LCM(m, next)
	power := func(q Monomial) Monomial {
		return Map(q, func(x Power) Power { return Power{Var: x.Var, Exp: x.Exp * times} })
	}
	return Quo(Mul(m, power(Quo(both, m))), power(Quo(both, next)))
}

// An Order is a monomial order for variables that are already ranked.
type Order int

// The orders.
const (
	Lex Order = iota
	DegLex
	DegRevLex
)

func (o Order) compare(a, b []Power) int {
	if o != Lex {
		if c := cmp.Compare(Wrap(a).Degree(), Wrap(b).Degree()); c != 0 {
			return c
		}
	}
	if o == DegRevLex {
		for i, j := len(a)-1, len(b)-1; i >= 0; i, j = i-1, j-1 {
			if a[i] != b[j] {
				return cmp.Or(cmp.Compare(a[i].Var, b[j].Var), cmp.Compare(b[j].Exp, a[i].Exp))
			}
		}
		return 0
	}
	for i := range min(len(a), len(b)) {
		if a[i] != b[i] {
			return cmp.Or(cmp.Compare(a[i].Var, b[i].Var), cmp.Compare(a[i].Exp, b[i].Exp))
		}
	}
	return cmp.Compare(len(a), len(b))
}

// ErrExponent describes passing MaxExponent.
var ErrExponent = errors.New("an exponent passes the limit of 2^40")

// AppendCode appends bytes that tell m from all other monomials.
func AppendCode(dst []byte, m Monomial) []byte {
	for _, x := range Powers(m) {
		dst = binary.AppendUvarint(binary.AppendUvarint(dst, x.Var), uint64(x.Exp))
	}
	return dst
}

// Compare compares two monomials as a whole.
func (o Order) Compare(m, n Monomial) int { return o.compare(Powers(m), Powers(n)) }

// OperatorOrders returns the names of the orders of package ore, the default first.
func OperatorOrders() []string {
	return []string{"standard", "shifts-first", "total-top", "total-pot", "split-top", "split-pot", "split-direct", "simplex-top", "simplex-pot"}
}
