package field

import (
	"cmp"
	"encoding/binary"
	"slices"
	"strings"

	"github.com/lpgb/lpgb/internal/list"
)

// exponents holds eight big-endian bytes for each parameter, so that the order of strings is the lexicographic order
// of monomials. Four would wrap: a*b = q^1000000*b*a gives q^(10^10) from a word of 200 letters.
type exponents string

func (e exponents) at(i int) int { return int(binary.BigEndian.Uint64([]byte(e[8*i : 8*i+8]))) }

func (e exponents) all() []int { return list.Map(list.UpTo(len(e)/8), e.at) }

func makeExponents(n int, at func(i int) int) exponents {
	var buf [64]byte
	b := buf[:0]
	for i := range n {
		e := at(i)
		if e < 0 {
			panic("field: the exponent of a parameter passes the limit of 2^63")
		}
		b = binary.BigEndian.AppendUint64(b, uint64(e))
	}
	return exponents(b)
}

func (e exponents) with(i, x int) exponents {
	return e[:8*i] + makeExponents(1, func(int) int { return x }) + e[8*i+8:]
}

type mterm[E any] struct {
	exp  exponents
	coef E
}

// An mpoly is a polynomial in the parameters: non-zero terms, descending.
type mpoly[E any] []mterm[E]

// mring is the ring of polynomials in n parameters over k.
type mring[E any] struct {
	k   Field[E]
	n   int
	one mpoly[E]
	// Once stopped is true, long loops return at once, with a result that is wrong but not zero.
	stopped func() bool
	images  *images
}

func newMring[E any](k Field[E], n int) mring[E] {
	return mring[E]{k, n, mpoly[E]{{exponents(strings.Repeat("\x00", 8*n)), k.Int(1)}}, func() bool { return false }, new(images)}
}

func (r *mring[E]) constant(c E) mpoly[E] { return r.scale(r.one, c) }

func (r *mring[E]) isConstant(f mpoly[E]) bool { return len(f) == 1 && f[0].exp == r.one[0].exp }

func (r *mring[E]) scale(f mpoly[E], c E) mpoly[E] {
	if r.k.IsZero(c) {
		return nil
	}
	return r.mulTerm(f, mterm[E]{r.one[0].exp, c})
}

func (r *mring[E]) monic(f mpoly[E]) mpoly[E] {
	if len(f) == 0 {
		return f
	}
	return r.scale(f, r.k.Inv(f[0].coef))
}

func (r *mring[E]) mulTerm(f mpoly[E], t mterm[E]) mpoly[E] {
	constant := t.exp == r.one[0].exp
	if constant && r.k.IsOne(t.coef) {
		return f
	}
	out := make(mpoly[E], len(f))
	for i, u := range f {
		out[i] = mterm[E]{u.exp, r.k.Mul(u.coef, t.coef)}
		if !constant {
			out[i].exp = makeExponents(r.n, func(j int) int { return u.exp.at(j) + t.exp.at(j) })
		}
	}
	return out
}

func (r *mring[E]) add(f, g mpoly[E]) mpoly[E] {
	out := make(mpoly[E], 0, len(f)+len(g))
	for len(f) > 0 && len(g) > 0 {
		switch cmp.Compare(f[0].exp, g[0].exp) {
		case 1:
			out, f = append(out, f[0]), f[1:]
		case -1:
			out, g = append(out, g[0]), g[1:]
		default:
			if c := r.k.Add(f[0].coef, g[0].coef); !r.k.IsZero(c) {
				out = append(out, mterm[E]{f[0].exp, c})
			}
			f, g = f[1:], g[1:]
		}
	}
	return append(append(out, f...), g...)
}

// sum adds up terms in any order.
func (r *mring[E]) sum(terms []mterm[E]) mpoly[E] {
	if half := len(terms) / 2; half > 0 {
		return r.add(r.sum(terms[:half]), r.sum(terms[half:]))
	}
	return slices.DeleteFunc(terms, func(t mterm[E]) bool { return r.k.IsZero(t.coef) })
}

func (r *mring[E]) neg(f mpoly[E]) mpoly[E] { return r.scale(f, r.k.Int(-1)) }

func (r *mring[E]) mul(f, g mpoly[E]) mpoly[E] {
	if len(f) < len(g) {
		f, g = g, f
	}
	switch len(g) {
	case 0:
		return nil
	case 1:
		return r.mulTerm(f, g[0])
	}
	if r.stopped() {
		return f
	}
	return r.add(r.mul(f, g[:len(g)/2]), r.mul(f, g[len(g)/2:]))
}

// divide returns f/g, or false if g does not divide f.
func (r *mring[E]) divide(f, g mpoly[E]) (mpoly[E], bool) {
	inv := r.k.Inv(g[0].coef)
	if r.isConstant(g) {
		return r.scale(f, inv), true
	}
	var q mpoly[E]
	for len(f) > 0 {
		if r.stopped() {
			return r.one, true
		}
		for i := range r.n {
			if f[0].exp.at(i) < g[0].exp.at(i) {
				return nil, false
			}
		}
		exp := makeExponents(r.n, func(i int) int { return f[0].exp.at(i) - g[0].exp.at(i) })
		c := r.k.Mul(f[0].coef, inv)
		q = append(q, mterm[E]{exp, c})
		f = r.add(f[1:], r.mulTerm(g[1:], mterm[E]{exp, r.k.Neg(c)}))
	}
	return q, true
}

// quo returns f/g for a divisor g of f.
func (r *mring[E]) quo(f, g mpoly[E]) mpoly[E] {
	if q, exact := r.divide(f, g); exact {
		return q
	}
	return r.one // only after a stop
}

func (f mpoly[E]) degree(i int) int {
	d := 0
	for _, t := range f {
		d = max(d, t.exp.at(i))
	}
	return d
}

// coefficient returns the coefficient of the d-th power of parameter i.
func (f mpoly[E]) coefficient(i, d int) mpoly[E] {
	var c mpoly[E]
	for _, t := range f {
		if t.exp.at(i) == d {
			c = append(c, mterm[E]{t.exp.with(i, 0), t.coef})
		}
	}
	return c
}

// degrees returns the powers of parameter i that occur in f, ascending.
func (f mpoly[E]) degrees(i int) []int {
	ds := list.Map(f, func(t mterm[E]) int { return t.exp.at(i) })
	slices.Sort(ds)
	return slices.Compact(ds)
}

func (r *mring[E]) power(i, d int) mpoly[E] {
	return mpoly[E]{{r.one[0].exp.with(i, d), r.one[0].coef}}
}

// substitute puts g for parameter i, by Horner's rule.
func (r *mring[E]) substitute(f mpoly[E], i int, g mpoly[E]) mpoly[E] {
	var out mpoly[E]
	for d := f.degree(i); d >= 0; d-- {
		if r.stopped() {
			return f
		}
		out = r.add(r.mul(out, g), f.coefficient(i, d))
	}
	return out
}

func (r *mring[E]) derive(f mpoly[E], i int) mpoly[E] {
	var out mpoly[E]
	for _, t := range f {
		d := t.exp.at(i)
		if c := r.k.Mul(t.coef, r.k.Int(int64(d))); !r.k.IsZero(c) {
			out = append(out, mterm[E]{t.exp.with(i, d-1), c})
		}
	}
	return out
}
