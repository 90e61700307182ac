// Package ore is Zhou and Winkler's ring D of difference-differential operators over
// a field of rational functions, together with a free module over it. Derivations
// satisfy δ·a = a·δ + δ(a), and automorphisms α·a = α(a)·α and are invertible.
//
// Operators and module elements are both of type [Poly]: the terms of a module element
// end in an unknown. A [Ring] has all the methods of [poly.Ring].
package ore

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/fields"
)

// The limits of a ring.
const (
	maxOrder         = 10_000 // of a term
	maxLeibniz       = 200    // derivatives of one coefficient in one product
	maxAutomorphisms = 16
)

// A Monomial is a term δ^k·α^l, alone or followed by an unknown. The zero value is 1.
type Monomial struct {
	exps    []int // k, then l; nil if all are 0
	unknown int   // 1 + its index, or 0
}

// Exponent returns that of operator i, counting the derivations first.
func (m Monomial) Exponent(i int) int {
	if i < 0 || i >= len(m.exps) {
		return 0
	}
	return m.exps[i]
}

// Unknown returns the index of the unknown that m ends in, or -1.
func (m Monomial) Unknown() int { return m.unknown - 1 }

// Ord returns the order of m: the sum of the absolute values of its exponents.
func (m Monomial) Ord() (ord int) {
	for _, e := range m.exps {
		ord += max(e, -e)
	}
	return ord
}

type (
	// A Poly is an operator or a module element, with the methods of a free.Poly.
	Poly[E any] = poly.Poly[Monomial, E]
	term[E any] = poly.Term[Monomial, E]
)

// An Operator is a derivation, which differentiates its coordinate, or an automorphism,
// which adds 1 to it. The coordinate is a parameter of the field. An operator without
// one leaves all coefficients alone.
type Operator struct{ Name, Coordinate string }

// A Config describes a ring and its free module.
type Config struct {
	// Unknowns names the generators of the module, largest first.
	Unknowns                   []string
	Derivations, Automorphisms []Operator
	Order                      Order
}

func (c Config) clone() Config {
	return Config{slices.Clone(c.Unknowns), slices.Clone(c.Derivations), slices.Clone(c.Automorphisms), c.Order}
}

// A Ring is D with a free module and a generalized term order.
type Ring[E any] struct {
	*poly.Ring[Monomial, E]
	config Config
	m, n   int      // the numbers of derivations and of automorphisms
	names  []string // the operators, then the unknowns
	params []int    // the coordinate of each operator, or -1
	keys   []key
}

// New returns the ring over k that c describes.
func New[E any](k field.Field[E], c Config) (*Ring[E], error) {
	if err := fields.Check(k); err != nil {
		return nil, err
	}
	r := &Ring[E]{config: c.clone(), m: len(c.Derivations), n: len(c.Automorphisms)}
	for _, op := range slices.Concat(c.Derivations, c.Automorphisms) {
		i := slices.Index(fields.Independent(k), op.Coordinate)
		if i < 0 && op.Coordinate != "" {
			return nil, fmt.Errorf("the coordinate %s is not an independent parameter of the field", op.Coordinate)
		}
		r.names, r.params = append(r.names, op.Name), append(r.params, i)
	}
	r.names = append(r.names, c.Unknowns...)
	var err error
	r.keys, err = c.Order.keys()
	switch {
	case err != nil:
		return nil, err
	case len(c.Unknowns) == 0:
		return nil, errors.New("a module needs an unknown")
	case r.n > maxAutomorphisms:
		return nil, fmt.Errorf("%d automorphisms are past the limit of %d", r.n, maxAutomorphisms)
	}
	r.Ring = poly.NewRing(k, poly.Rules[Monomial, E]{
		Signature: fmt.Sprint(c),
		Contains: func(m Monomial) bool {
			return (m.exps == nil || len(m.exps) == r.m+r.n) && m.unknown <= len(c.Unknowns)
		},
		Compare: r.compare, Product: r.product, Append: r.appendMonomial, Names: r.names, Variable: r.variable,
		Size: func(Monomial) int { return 4 * (r.m + r.n) },
		Invert: func(m Monomial) (Monomial, bool) {
			return r.quotient(Monomial{}, m), m.unknown == 0 && r.derivativeOrder(m) == 0
		},
	})
	return r, expr.CheckNames(r.names, fields.Params(k))
}

// Config returns the description of r.
func (r *Ring[E]) Config() Config { return r.config.clone() }

// InModule reports whether every term of f ends in an unknown.
func (*Ring[E]) InModule(f Poly[E]) bool {
	return !slices.ContainsFunc(poly.Raw(f), func(t term[E]) bool { return t.Monomial.unknown == 0 })
}

func (r *Ring[E]) variable(i int, indices []int) (Monomial, error) {
	if indices != nil {
		return Monomial{}, fmt.Errorf("%s takes no index", r.names[i])
	}
	if i >= r.m+r.n {
		return Monomial{unknown: 1 + i - r.m - r.n}, nil
	}
	m := Monomial{exps: make([]int, r.m+r.n)}
	m.exps[i] = 1
	return m, nil
}

// combine returns a·b^sign, with the unknown of either.
func (r *Ring[E]) combine(a, b Monomial, sign int) Monomial {
	m := Monomial{make([]int, r.m+r.n), max(a.unknown, b.unknown)}
	for i := range m.exps {
		m.exps[i] = a.Exponent(i) + sign*b.Exponent(i)
	}
	return m
}

// quotient returns the operator a/b.
func (r *Ring[E]) quotient(a, b Monomial) Monomial { return Monomial{exps: r.combine(a, b, -1).exps} }

func (r *Ring[E]) derivativeOrder(m Monomial) (k int) {
	for i := range r.m {
		k += m.Exponent(i)
	}
	return k
}

// shift applies the automorphisms of m to c.
func (r *Ring[E]) shift(m Monomial, c E) E {
	for i := r.m; i < r.m+r.n; i++ {
		if r.params[i] >= 0 {
			c = r.Field().(field.Parametric[E]).Shift(c, r.params[i], int64(m.Exponent(i)))
		}
	}
	return c
}

func (r *Ring[E]) product(dst []term[E], a, b term[E]) ([]term[E], error) {
	k, m := r.Field(), r.combine(a.Monomial, b.Monomial, 1)
	switch {
	case a.Monomial.unknown != 0 && (b.Monomial.unknown != 0 || b.Monomial.Ord() > 0):
		return nil, errors.New("only a scalar can follow an unknown")
	case a.Monomial.unknown != 0:
		return append(dst, term[E]{Monomial: m, Coef: k.Mul(a.Coef, b.Coef)}), nil
	case m.Ord() > maxOrder:
		return nil, fmt.Errorf("the order of a term passes the limit of %d", maxOrder)
	}
	start := len(dst)
	dst = append(dst, term[E]{Monomial: m, Coef: r.shift(a.Monomial, b.Coef)})
	// Leibniz: δ^e·c is the sum of binomial(e, j)·δ^j(c)·δ^(e-j).
	for i := range r.m {
		e := a.Monomial.Exponent(i)
		for _, t := range dst[start:] {
			for j := 1; j <= e && r.params[i] >= 0; j++ {
				t.Coef = k.(field.Parametric[E]).Derive(t.Coef, r.params[i])
				if k.IsZero(t.Coef) {
					break
				}
				if j > maxLeibniz {
					return nil, fmt.Errorf("a coefficient is differentiated past the limit of %d times", maxLeibniz)
				}
				t.Monomial.exps = slices.Clone(t.Monomial.exps)
				t.Monomial.exps[i]--
				dst = append(dst, term[E]{Monomial: t.Monomial, Coef: k.Mul(t.Coef, k.BigInt(new(big.Int).Binomial(int64(e), int64(j))))})
			}
		}
	}
	for i := start; i < len(dst); i++ {
		dst[i].Coef = k.Mul(a.Coef, dst[i].Coef)
	}
	return dst, nil
}

// Apply lets the operator f act on the function c. It ignores the unknowns of f, as
// if c were put for each.
func (r *Ring[E]) Apply(f Poly[E], c E) E {
	k := r.Field()
	sum := k.Int(0)
	for t := range f.Terms() {
		value := r.shift(t.Monomial, c)
		for i := range r.m {
			for range t.Monomial.Exponent(i) {
				if r.params[i] < 0 {
					value = k.Int(0)
				} else {
					value = k.(field.Parametric[E]).Derive(value, r.params[i])
				}
			}
		}
		sum = k.Add(sum, k.Mul(t.Coef, value))
	}
	return sum
}

func (r *Ring[E]) appendMonomial(dst []byte, m Monomial) []byte {
	start := len(dst)
	factor := func(name string, e int) {
		if len(dst) > start {
			dst = append(dst, '*')
		}
		dst = expr.AppendPower(append(dst, name...), e)
	}
	for i, e := range m.exps {
		if e != 0 {
			factor(r.names[i], e)
		}
	}
	if m.unknown != 0 {
		factor(r.config.Unknowns[m.Unknown()], 1)
	}
	return dst
}
