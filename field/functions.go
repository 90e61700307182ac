package field

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/list"
)

// A Function is a rational function over a field with elements E, in lowest terms.
type Function[E any] struct {
	num mpoly[E]
	den mpoly[E] // monic; nil stands for 1
}

// Functions is a field of rational functions. Make one with [NewFunctions].
type Functions[E any] interface {
	Parametric[Function[E]]
	// Constants returns the field that the coefficients of the functions lie in.
	Constants() Field[E]
	// Terms returns those of the numerator and of the monic denominator of a, in descending lexicographic order.
	Terms(a Function[E]) (num, den []Term[E])
	// Polynomial returns the sum of the terms. Each must have an exponent for each parameter, between 0 and 2^30.
	Polynomial(terms []Term[E]) (Function[E], error)
}

type functions[E any] struct {
	r     mring[E]
	names []string
}

// An algebraic field is an [Extension], or has the rational functions over one.
type algebraic[E any] interface {
	Minpoly() string
	Root() (name string, root E)
}

// NewFunctions returns the rational functions in the named parameters over k. If k is an [Extension], its
// parameter is a constant here: a ring reads and writes it by its name, but it is not among the Params.
func NewFunctions[E any](k Field[E], params ...string) (Functions[E], error) {
	if err := checkConstants(k); err != nil {
		return nil, err
	}
	f := &functions[E]{newMring(k, len(params)), slices.Clone(params)}
	root, _ := f.Root()
	for i, name := range params {
		if slices.Contains(params[:i], name) || root != "" && name == root {
			return nil, fmt.Errorf("the parameter %s is named twice", name)
		}
	}
	return f, nil
}

// Minpoly returns that of the constants, or "" if they have none.
func (k *functions[E]) Minpoly() string {
	if constants, ok := k.r.k.(algebraic[E]); ok {
		return constants.Minpoly()
	}
	return ""
}

// Root returns the parameter of the constants, or the name "" if they have no minimal polynomial.
func (k *functions[E]) Root() (name string, root Function[E]) {
	if constants, ok := k.r.k.(algebraic[E]); ok {
		name, c := constants.Root()
		return name, Function[E]{num: k.r.constant(c)}
	}
	return "", root
}

func (k *functions[E]) den(a Function[E]) mpoly[E] {
	if a.den == nil {
		return k.r.one
	}
	return a.den
}

// coprime returns num/den for coprime arguments.
func (k *functions[E]) coprime(num, den mpoly[E]) Function[E] {
	if len(num) == 0 {
		return Function[E]{}
	}
	inv := k.r.k.Inv(den[0].coef)
	if k.r.isConstant(den) {
		return Function[E]{num: k.r.scale(num, inv)}
	}
	return Function[E]{k.r.scale(num, inv), k.r.scale(den, inv)}
}

// cancel divides f and g by their gcd, which it returns too.
func (k *functions[E]) cancel(f, g mpoly[E]) (x, y, gcd mpoly[E]) {
	gcd = k.r.gcd(f, g)
	return k.r.quo(f, gcd), k.r.quo(g, gcd), gcd
}

func (k *functions[E]) Characteristic() uint64 { return k.r.k.Characteristic() }

func (k *functions[E]) Params() []string { return slices.Clone(k.names) }

func (k *functions[E]) Param(i int) Function[E] { return Function[E]{num: k.r.power(i, 1)} }

func (k *functions[E]) Int(n int64) Function[E] { return Function[E]{num: k.r.constant(k.r.k.Int(n))} }

func (k *functions[E]) BigInt(n *big.Int) Function[E] {
	return Function[E]{num: k.r.constant(k.r.k.BigInt(n))}
}

func (k *functions[E]) Add(a, b Function[E]) Function[E] {
	switch {
	case k.IsZero(a):
		return b
	case k.IsZero(b):
		return a
	case a.den == nil && b.den == nil:
		return Function[E]{num: k.r.add(a.num, b.num)}
	}
	ad, bd, g := k.cancel(k.den(a), k.den(b))
	num, g, _ := k.cancel(k.r.add(k.r.mul(a.num, bd), k.r.mul(b.num, ad)), g)
	return k.coprime(num, k.r.mul(k.r.mul(ad, bd), g))
}

func (k *functions[E]) Sub(a, b Function[E]) Function[E] { return k.Add(a, k.Neg(b)) }

func (k *functions[E]) Neg(a Function[E]) Function[E] { return Function[E]{k.r.neg(a.num), a.den} }

func (k *functions[E]) Mul(a, b Function[E]) Function[E] {
	if a.den == nil && b.den == nil {
		return Function[E]{num: k.r.mul(a.num, b.num)}
	}
	an, bd, _ := k.cancel(a.num, k.den(b))
	bn, ad, _ := k.cancel(b.num, k.den(a))
	return k.coprime(k.r.mul(an, bn), k.r.mul(ad, bd))
}

func (k *functions[E]) Inv(a Function[E]) Function[E] {
	if k.IsZero(a) {
		panic("field: inverse of zero")
	}
	return k.coprime(k.den(a), a.num)
}

func (*functions[E]) IsZero(a Function[E]) bool { return len(a.num) == 0 }

func (k *functions[E]) IsOne(a Function[E]) bool {
	return a.den == nil && k.r.isConstant(a.num) && k.r.k.IsOne(a.num[0].coef)
}

// Size adds up the sizes of the coefficients, and a bounded charge for high powers.
// A power near the overflow of its exponent is charged so much that the parser multiplies it no further.
func (k *functions[E]) Size(a Function[E]) int {
	size := 0
	for _, f := range []mpoly[E]{a.num, a.den} {
		for _, t := range f {
			size += k.r.k.Size(t.coef)
		}
		for i := range k.r.n {
			size += min(f.degree(i)/1024, 1024)
			if int64(f.degree(i)) >= 1<<60 {
				size += 1 << 23
			}
		}
	}
	return max(size, 1)
}

func (k *functions[E]) Shift(a Function[E], i int, by int64) Function[E] {
	if by == 0 || a.num.degree(i)+a.den.degree(i) == 0 {
		return a
	}
	g := k.r.add(k.r.power(i, 1), k.Int(by).num)
	return k.coprime(k.r.substitute(a.num, i, g), k.r.substitute(k.den(a), i, g))
}

func (k *functions[E]) Derive(a Function[E], i int) Function[E] {
	// (n/d)' = (n' - a·d')/d
	top := k.Sub(Function[E]{num: k.r.derive(a.num, i)}, k.Mul(a, Function[E]{num: k.r.derive(a.den, i)}))
	return k.Mul(top, Function[E]{k.r.one, a.den})
}

func (k *functions[E]) Fraction(a Function[E]) (num, den Function[E]) {
	return Function[E]{num: a.num}, Function[E]{num: k.den(a)}
}

// A Term is a constant times powers of the parameters.
type Term[E any] struct {
	Exponents []int
	Coef      E
}

func (k *functions[E]) Constants() Field[E] { return k.r.k }

func (k *functions[E]) Terms(a Function[E]) (num, den []Term[E]) {
	term := func(t mterm[E]) Term[E] { return Term[E]{t.exp.all(), t.coef} }
	return list.Map(a.num, term), list.Map(k.den(a), term)
}

func (k *functions[E]) Polynomial(terms []Term[E]) (Function[E], error) {
	var f mpoly[E]
	for _, t := range terms {
		if len(t.Exponents) != k.r.n || slices.ContainsFunc(t.Exponents, func(e int) bool { return e < 0 || e > 1<<30 }) || !contains(k.r.k, t.Coef) {
			return Function[E]{}, &ArgumentError{"a term is not one of this field"}
		}
		f = append(f, mterm[E]{makeExponents(k.r.n, func(i int) int { return t.Exponents[i] }), t.Coef})
	}
	return Function[E]{num: k.r.sum(f)}, nil
}

func (k *functions[E]) Factors(elements []Function[E]) []Function[E] {
	var base []mpoly[E]
	for _, a := range elements {
		base = k.r.refine(base, a.num)
	}
	out := list.Map(base, func(f mpoly[E]) Function[E] { return Function[E]{num: f} })
	slices.SortFunc(out, func(a, b Function[E]) int {
		return cmp.Or(cmp.Compare(a.num[0].exp, b.num[0].exp), cmp.Compare(Format[Function[E]](k, a), Format[Function[E]](k, b)))
	})
	return out
}

// Append appends a, with brackets round its sums.
func (k *functions[E]) Append(dst []byte, a Function[E]) []byte {
	if k.IsZero(a) {
		return append(dst, '0')
	}
	if k.r.k.Append(nil, a.num[0].coef)[0] == '-' {
		dst, a = append(dst, '-'), k.Neg(a)
	}
	dst = k.appendPoly(dst, a.num, len(a.num) > 1)
	if a.den != nil {
		lone := len(a.den) == 1 && !slices.Contains(k.appendPoly(nil, a.den, false), '*')
		dst = k.appendPoly(append(dst, '/'), a.den, !lone)
	}
	return dst
}

func (k *functions[E]) appendPoly(dst []byte, f mpoly[E], brackets bool) []byte {
	if brackets {
		return append(k.appendPoly(append(dst, '('), f, false), ')')
	}
	for j, t := range f {
		c := k.r.k.Append(nil, t.coef)
		if c[0] == '-' {
			dst, c = append(dst, " - "...), c[1:]
		} else if j > 0 {
			dst = append(dst, " + "...)
		}
		if k.r.isConstant(f[j : j+1]) {
			dst = append(dst, c...)
		} else if string(c) != "1" {
			dst = append(append(dst, c...), '*')
		}
		dst = expr.AppendMonomial(dst, k.names, t.exp.all())
	}
	return dst
}

// Contains reports whether a has the parameters of k, and coefficients in its constants.
func (k *functions[E]) Contains(a Function[E]) bool {
	outside := func(t mterm[E]) bool { return len(t.exp) != len(k.r.one[0].exp) || !contains(k.r.k, t.coef) }
	return k != nil && k.r.k != nil && !slices.ContainsFunc(a.num, outside) && !slices.ContainsFunc(a.den, outside)
}

// Until returns the same field, whose long operations end, with a useless result, once stopped is true.
func (k *functions[E]) Until(stopped func() bool) Field[Function[E]] {
	same := *k
	same.r.stopped = stopped
	if constants, slow := k.r.k.(interface{ Until(func() bool) Field[E] }); slow {
		same.r.k = constants.Until(stopped)
	}
	return &same
}
