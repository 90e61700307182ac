package field

import "github.com/lpgb/lpgb/internal/list"

// gcd returns the monic greatest common divisor. Where the modular one does not apply, it recurses
// on the parameters, with a primitive remainder sequence in the one of least degree.
func (r *mring[E]) gcd(f, g mpoly[E]) mpoly[E] {
	if len(f) < len(g) {
		f, g = g, f
	}
	switch {
	case len(g) == 0:
		return r.monic(f)
	case r.isConstant(g) || r.stopped():
		return r.one
	case len(g) == 1:
		return r.monomialGCD(f, g[0].exp)
	}
	if h := r.modularGCD(f, g); h != nil {
		return h
	}
	main, least := -1, 0
	for i := range r.n {
		df, dg := f.degree(i), g.degree(i)
		switch {
		case df == 0 && dg > 0:
			return r.content(g, i, f)
		case dg == 0 && df > 0:
			return r.content(f, i, g)
		case df > 0 && (main < 0 || max(df, dg) < least):
			main, least = i, max(df, dg)
		}
	}
	if r.divides(g, f) {
		return r.monic(g)
	}
	if r.freeOf(f, g, main) {
		return r.content(f, main, r.content(g, main, nil))
	}
	cf, cg := r.content(f, main, nil), r.content(g, main, nil)
	return r.mul(r.gcd(cf, cg), r.primitiveGCD(r.quo(f, cf), r.quo(g, cg), main))
}

func (r *mring[E]) monomialGCD(f mpoly[E], m exponents) mpoly[E] {
	exp := makeExponents(r.n, func(i int) int {
		d := m.at(i)
		for _, t := range f {
			d = min(d, t.exp.at(i))
		}
		return d
	})
	return mpoly[E]{{exp, r.one[0].coef}}
}

// content returns the gcd of c and the coefficients of f in parameter i.
func (r *mring[E]) content(f mpoly[E], i int, c mpoly[E]) mpoly[E] {
	for _, d := range f.degrees(i) {
		c = r.gcd(c, f.coefficient(i, d))
		if r.isConstant(c) {
			break
		}
	}
	return c
}

// primitiveGCD is the gcd of two polynomials of content 1 in parameter i.
func (r *mring[E]) primitiveGCD(f, g mpoly[E], i int) mpoly[E] {
	for len(g) > 0 {
		dg := g.degree(i)
		lead := g.coefficient(i, dg)
		for len(f) > 0 && f.degree(i) >= dg {
			if r.stopped() {
				return r.one
			}
			df := f.degree(i)
			factor := r.neg(r.mul(f.coefficient(i, df), r.power(i, df-dg)))
			f = r.add(r.mul(f, lead), r.mul(g, factor))
		}
		if len(f) > 0 {
			f = r.monic(r.quo(f, r.content(f, i, nil)))
		}
		f, g = g, f
	}
	return r.monic(f)
}

// freeOf reports whether one evaluation of the other parameters shows that
// gcd(f, g) lacks parameter i. An evaluation that keeps the degree of f can only
// raise that of the gcd, so true is a proof. Coprime input is the usual case,
// and the worst one for a remainder sequence.
func (r *mring[E]) freeOf(f, g mpoly[E], i int) bool {
	degree, evaluated := f.degree(i), false
	for j := range r.n {
		if j != i && f.degree(j) > 0 {
			point := r.constant(r.k.Int(int64(7 + 12*j)))
			f, g, evaluated = r.substitute(f, j, point), r.substitute(g, j, point), true
		}
	}
	return evaluated && f.degree(i) == degree && r.isConstant(r.primitiveGCD(f, g, i))
}

// refine adds the zeros of f to pairwise coprime polynomials. It splits off
// repeated factors, and factors that lack a parameter.
func (r *mring[E]) refine(base []mpoly[E], f mpoly[E]) []mpoly[E] {
	if len(f) == 0 || r.isConstant(f) || r.stopped() {
		return base
	}
	// A monomial factor goes at once, since its exponent may be far more than the stack can hold steps.
	isParameter := len(f) == 1 && list.Sum(f[0].exp.all()) == 1
	if m := r.monomialGCD(f, f[0].exp); !r.isConstant(m) && !isParameter {
		for i := range r.n {
			if m.degree(i) > 0 {
				base = r.refine(base, r.power(i, 1))
			}
		}
		return r.refine(base, r.quo(f, m))
	}
	for j, b := range base {
		if g := r.gcd(f, b); !r.isConstant(g) {
			base = r.refine(append(base[:j:j], base[j+1:]...), g)
			return r.refine(r.refine(base, r.quo(b, g)), r.quo(f, g))
		}
	}
	for i := range r.n {
		g := r.gcd(f, r.derive(f, i))
		if q := r.quo(f, g); !r.isConstant(g) && !r.isConstant(q) {
			return r.refine(r.refine(base, g), q)
		}
	}
	return append(base, r.monic(f))
}
