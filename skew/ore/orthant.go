package ore

import (
	"slices"

	"github.com/lpgb/lpgb/field/poly"
)

// A term is a unique product of generators of one orthant. These are the α_i and their
// inverses for the canonical decomposition, and the α_i and (α_1···α_n)^-1 for the
// simplex one. A circuit is a least set of generators whose product is 1, so the
// generators of a term never fill one.

// coordinates returns the exponents of the derivations and of the generators in m.
func (r *Ring[E]) coordinates(m Monomial) []int {
	out := make([]int, 0, r.m+2*r.n+1)
	for i := range r.m {
		out = append(out, m.Exponent(i))
	}
	depth := r.depth(m)
	for i := range r.n {
		if l := m.Exponent(r.m + i); r.simplex() {
			out = append(out, l+depth)
		} else {
			out = append(out, max(l, 0), max(-l, 0))
		}
	}
	if r.simplex() && r.n > 0 {
		out = append(out, depth)
	}
	return out
}

// monomial multiplies out coordinates.
func (r *Ring[E]) monomial(c []int, unknown int) Monomial {
	m := Monomial{append(make([]int, 0, r.m+r.n), c[:r.m]...), unknown}
	for i := range r.n {
		if r.simplex() {
			m.exps = append(m.exps, c[r.m+i]-c[r.m+r.n])
		} else {
			m.exps = append(m.exps, c[r.m+2*i]-c[r.m+2*i+1])
		}
	}
	return m
}

// circuits returns each circuit as a range of coordinates.
func (r *Ring[E]) circuits() (ranges [][2]int) {
	if r.simplex() && r.n > 0 {
		return [][2]int{{r.m, r.m + r.n + 1}}
	}
	for i := range r.n {
		ranges = append(ranges, [2]int{r.m + 2*i, r.m + 2*i + 2})
	}
	return ranges
}

// Divides reports whether u = λ·v for a λ in an orthant that holds v.
func (r *Ring[E]) Divides(v, u Monomial) bool {
	if v.unknown != u.unknown {
		return false
	}
	dv, du := r.depth(v), r.depth(u)
	for i := range r.m + r.n {
		x, y := v.Exponent(i), u.Exponent(i)
		switch {
		case i >= r.m && r.simplex():
			x, y = x+dv, y+du
		case x == 0:
			continue
		case x < 0:
			x, y = -x, -y
		}
		if x > y {
			return false
		}
	}
	return dv <= du
}

// LCM returns the least common multiple of two terms, or false if no orthant holds both.
func (r *Ring[E]) LCM(a, b Monomial) (Monomial, bool) {
	c := r.coordinates(a)
	for i, x := range r.coordinates(b) {
		c[i] = max(c[i], x)
	}
	full := slices.ContainsFunc(r.circuits(), func(at [2]int) bool { return slices.Min(c[at[0]:at[1]]) > 0 })
	return r.monomial(c, a.unknown), !full && a.unknown == b.unknown
}

// A Lead is the leading term of one multiple λ·f, for an invertible λ.
type Lead struct {
	Term Monomial // lt(λ·f)
	of   Monomial // the term of f that λ moves there
}

// Leads returns the least terms among all lt(λ·f), or only some of them once stopped is true. Every lt(λ·f) is a multiple
// of one of them. There can be several, since lt(λ·f) need not be λ·lt(f).
//
// Inside its orthants a leading term only gets multiplied. So it is enough to follow each
// one across each circuit that it touches. Dickson's lemma ends the search.
func (r *Ring[E]) Leads(f Poly[E], stopped func() bool) []Lead {
	var leads []Lead
	for queue := []Monomial{{}}; len(queue) > 0 && !f.IsZero() && !stopped(); queue = queue[1:] {
		var lead Lead
		for i, t := range poly.Raw(f) {
			if m := r.combine(queue[0], t.Monomial, 1); i == 0 || r.compare(m, lead.Term) > 0 {
				lead = Lead{m, t.Monomial}
			}
		}
		if slices.ContainsFunc(leads, func(l Lead) bool { return r.Divides(l.Term, lead.Term) }) {
			continue
		}
		leads = append(slices.DeleteFunc(leads, func(l Lead) bool { return r.Divides(lead.Term, l.Term) }), lead)
		c := r.coordinates(lead.Term)
		for _, at := range r.circuits() {
			missing := make([]int, len(c))
			for i := at[0]; i < at[1]; i++ {
				missing[i] = 1 - min(c[i], 1)
			}
			queue = append(queue, r.combine(queue[0], r.monomial(missing, 0), 1))
		}
	}
	return leads
}

// Multiple returns the operator λ with lt(λ·f) = u, and λ·f, for a multiple u of a lead of f.
func (r *Ring[E]) Multiple(f Poly[E], lead Lead, u Monomial) (lambda, product Poly[E], err error) {
	lambda = r.Poly(term[E]{Monomial: r.quotient(u, lead.of), Coef: r.Field().Int(1)})
	product, err = r.Mul(lambda, f)
	return lambda, product, err
}
