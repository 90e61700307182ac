package reference

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/skew/ore"
)

// orthants is the action of the invertible operators on a module. A shift is one of the
// leads of an element. There is no product criterion for operators.
type orthants struct {
	ring  *ore.Ring[coef.Value]
	cache map[*Element[ore.Monomial]][]ore.Lead
	pool  *par.Pool
}

func (a orthants) Until(pool *par.Pool) Action[ore.Monomial, ore.Lead] {
	a.pool, a.cache = pool, map[*Element[ore.Monomial]][]ore.Lead{}
	return a
}

// OperatorGBasis is Zhou and Winkler's theorem 3.3.
func OperatorGBasis(r *ore.Ring[coef.Value]) Algorithm[ore.Monomial, ore.Lead] {
	return Algorithm[ore.Monomial, ore.Lead]{Ring: r.Ring, Action: orthants{ring: r}, Keep: true, only: true}
}

func (a orthants) leads(f *Element[ore.Monomial]) []ore.Lead {
	if a.cache[f] == nil {
		a.cache[f] = a.ring.Leads(f.Poly, a.pool.Stopped)
	}
	return a.cache[f]
}

// Pairs yields V(j, f, g) for all orthants j. One element alone is a basis (example 3.2).
func (a orthants) Pairs(f, g *Element[ore.Monomial], yield func(sigma, tau ore.Lead, lcm ore.Monomial)) error {
	for _, u := range a.leads(f) {
		for _, v := range a.leads(g) {
			if a.pool.Stopped() {
				return run.ErrStopped
			}
			if lcm, ok := a.ring.LCM(u.Term, v.Term); ok && f != g {
				yield(u, v, lcm)
			}
		}
	}
	return nil
}

func (orthants) Lead(_ *Element[ore.Monomial], lead ore.Lead) ore.Monomial { return lead.Term }
func (orthants) Reach(_ *Element[ore.Monomial], lead ore.Lead) int         { return lead.Term.Ord() }
func (orthants) Degree(m ore.Monomial) int                                 { return m.Ord() }
func (orthants) Size(m ore.Monomial) int                                   { return m.Ord() }

func (a orthants) Multiple(f *Element[ore.Monomial], lead ore.Lead, m ore.Monomial) (ore.Poly[coef.Value], error) {
	_, product, err := a.ring.Multiple(f.Poly, lead, m)
	return product, err
}

func (a orthants) IsLCM(u, v, m ore.Monomial) bool {
	lcm, _ := a.ring.LCM(u, v)
	return a.ring.Compare(lcm, m) == 0
}

func (a orthants) NewIndex() Index[ore.Monomial, ore.Lead] {
	return &scan[ore.Monomial, ore.Lead]{divisors: func(f *Element[ore.Monomial], m ore.Monomial, yield func(*Element[ore.Monomial], ore.Lead) bool) bool {
		return !slices.ContainsFunc(a.leads(f), func(lead ore.Lead) bool { return a.ring.Divides(lead.Term, m) && !yield(f, lead) })
	}}
}

// Characteristic turns a Gröbner basis into a reduced one that depends only on the submodule
// and the order. Plain autoreduction could lose the basis (example 4.1). Instead it takes
// t - NF(t) for the least leading terms t, drops an element only if the others cover all its
// leads, and shifts each so that a lead of its own comes first (proposition 4.3).
func Characteristic(pool *par.Pool, r *ore.Ring[coef.Value], k coef.Field, basis []ore.Poly[coef.Value]) ([]ore.Poly[coef.Value], error) {
	type element struct {
		poly  ore.Poly[coef.Value]
		leads []ore.Lead
	}
	covered := func(by []element, t ore.Monomial) bool {
		return slices.ContainsFunc(by, func(e element) bool {
			return slices.ContainsFunc(e.leads, func(l ore.Lead) bool { return r.Divides(l.Term, t) })
		})
	}
	var terms []ore.Monomial
	for _, f := range basis {
		for _, lead := range r.Leads(f, pool.Stopped) {
			terms = append(terms, lead.Term)
		}
	}
	slices.SortFunc(terms, r.Compare)
	l := OperatorGBasis(r).newLoop(run.Control[ore.Monomial]{Pool: pool, Known: basis}, k)
	var kept []element
	for _, t := range terms {
		if pool.Stopped() {
			return nil, run.ErrStopped
		}
		if covered(kept, t) {
			continue
		}
		f := r.Poly(poly.Term[ore.Monomial, coef.Value]{Monomial: t, Coef: r.Field().Int(1)})
		normal, err := l.reduce(f, run.Unbounded)
		if err != nil {
			return nil, err
		}
		f = r.Sub(f, normal)
		kept = append(kept, element{f, r.Leads(f, pool.Stopped)})
	}
	var out []ore.Poly[coef.Value]
	for i := len(kept) - 1; i >= 0; i-- {
		if pool.Stopped() {
			return nil, run.ErrStopped
		}
		e, others := kept[i], slices.Concat(kept[:i], kept[i+1:])
		own := slices.DeleteFunc(slices.Clone(e.leads), func(l ore.Lead) bool { return covered(others, l.Term) })
		if len(own) == 0 {
			kept = others
			continue
		}
		lead := slices.MinFunc(own, func(a, b ore.Lead) int { return r.Compare(a.Term, b.Term) })
		_, shifted, err := r.Multiple(e.poly, lead, lead.Term)
		if err != nil {
			return nil, err
		}
		out = append(out, r.Scale(k.Inv(shifted.Lead().Coef), shifted))
	}
	slices.SortFunc(out, func(f, g ore.Poly[coef.Value]) int { return r.Compare(f.Lead().Monomial, g.Lead().Monomial) })
	return out, nil
}
