package engine_test

import (
	"slices"
	"strings"

	"github.com/lpgb/lpgb/skew/ore"
)

// These are the definitions of Zhou and Winkler's paper, by which its examples and our bases are checked.

func never() bool { return false }

func simplex[E any](r *ore.Ring[E]) bool {
	return strings.HasPrefix(string(r.Config().Order), "simplex")
}

// orthants returns the number of orthants.
func orthants[E any](r *ore.Ring[E]) int {
	if simplex(r) {
		return len(r.Config().Automorphisms) + 1
	}
	return 1 << len(r.Config().Automorphisms)
}

// inOrthant reports whether m lies in orthant j. Canonical orthant j has l_i ≤ 0 where
// bit i of j is set, and l_i ≥ 0 elsewhere. The simplex ones are numbered as in example 2.2.
func inOrthant[E any](r *ore.Ring[E], m ore.Monomial, j int) bool {
	first, n, depth := len(r.Config().Derivations), len(r.Config().Automorphisms), 0
	for i := range n {
		depth = max(depth, -m.Exponent(first+i))
	}
	if simplex(r) {
		return j == 0 && depth == 0 || j > 0 && j <= n && m.Exponent(first+j-1) == -depth
	}
	for i := range n {
		if l := m.Exponent(first + i); l != 0 && l < 0 != (j>>i&1 == 1) {
			return false
		}
	}
	return j >= 0 && j < orthants(r)
}

// An sPolynomial is S(j, f, g, v) of definition 3.6, with its v.
type sPolynomial[E any] struct {
	V    ore.Monomial
	Poly ore.Poly[E]
}

// sPolynomials returns one S-polynomial for each least generator v of V(j, f, g).
func sPolynomials[E any](r *ore.Ring[E], j int, f, g ore.Poly[E]) ([]sPolynomial[E], error) {
	var out []sPolynomial[E]
	leads := r.Leads(g, never)
	for _, a := range r.Leads(f, never) {
		for _, b := range leads {
			v, ok := r.LCM(a.Term, b.Term)
			if !ok || !inOrthant(r, v, j) || slices.ContainsFunc(out, func(s sPolynomial[E]) bool { return r.Divides(s.V, v) }) {
				continue
			}
			_, left, err := r.Multiple(f, a, v)
			if err != nil {
				return nil, err
			}
			_, right, err := r.Multiple(g, b, v)
			if err != nil {
				return nil, err
			}
			out = slices.DeleteFunc(out, func(s sPolynomial[E]) bool { return r.Divides(v, s.V) })
			out = append(out, sPolynomial[E]{v, r.Sub(r.Monic(left), r.Monic(right))})
		}
	}
	return out, nil
}

// divide is theorem 3.1. It returns operators h_i and a remainder with g = Σ h_i·f_i + remainder,
// whose leading term is not a multiple of any lt(λ·f_i).
func divide[E any](r *ore.Ring[E], g ore.Poly[E], fs []ore.Poly[E]) (h []ore.Poly[E], remainder ore.Poly[E], err error) {
	k, leads := r.Field(), make([][]ore.Lead, len(fs))
	for i, f := range fs {
		leads[i] = r.Leads(f, never)
	}
	h = make([]ore.Poly[E], len(fs))
	for i := 0; i < len(fs) && !g.IsZero(); i++ {
		t := g.Lead()
		if at := slices.IndexFunc(leads[i], func(l ore.Lead) bool { return r.Divides(l.Term, t.Monomial) }); at >= 0 {
			lambda, product, err := r.Multiple(fs[i], leads[i][at], t.Monomial)
			if err != nil {
				return nil, g, err
			}
			c := k.Mul(t.Coef, k.Inv(product.Lead().Coef))
			h[i], g, i = r.Add(h[i], r.Scale(c, lambda)), r.Sub(g, r.Scale(c, product)), -1
		}
	}
	return h, g, nil
}
