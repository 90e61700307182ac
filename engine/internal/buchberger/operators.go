package buchberger

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/run"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/skew/ore"
)

// orthants is the action of the invertible operators on a module. A shift is one of the
// leads of an element. There is no product criterion for operators.
type orthants[E any] struct {
	ring  *ore.Ring[E]
	cache map[*Element[ore.Monomial, E]][]ore.Lead
	pool  *par.Pool
}

func (a orthants[E]) Until(pool *par.Pool) Action[ore.Monomial, E, ore.Lead] {
	a.pool = pool
	return a
}

// OperatorGBasis is Zhou and Winkler's theorem 3.3. The value serves one call at a time.
func OperatorGBasis[E any](r *ore.Ring[E]) Algorithm[ore.Monomial, E, ore.Lead] {
	return Algorithm[ore.Monomial, E, ore.Lead]{Ring: r.Ring, Action: orthants[E]{ring: r, cache: map[*Element[ore.Monomial, E]][]ore.Lead{}}, Keep: true}
}

func (a orthants[E]) leads(f *Element[ore.Monomial, E]) []ore.Lead {
	if a.cache[f] == nil {
		a.cache[f] = a.ring.LeadsUntil(f.Poly, a.pool.Stopped)
	}
	return a.cache[f]
}

// Pairs yields V(j, f, g) for all orthants j. One element alone is a basis (example 3.2).
func (a orthants[E]) Pairs(f, g *Element[ore.Monomial, E], _ *run.Step, yield func(sigma, tau ore.Lead, lcm ore.Monomial)) error {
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

func (orthants[E]) Lead(_ *Element[ore.Monomial, E], lead ore.Lead) ore.Monomial { return lead.Term }
func (orthants[E]) Reach(_ *Element[ore.Monomial, E], lead ore.Lead) int         { return lead.Term.Ord() }
func (orthants[E]) Degree(m ore.Monomial) int                                    { return m.Ord() }
func (orthants[E]) Size(m ore.Monomial) int                                      { return m.Ord() }

func (a orthants[E]) Multiple(f *Element[ore.Monomial, E], lead ore.Lead, m ore.Monomial) (ore.Poly[E], error) {
	_, product, err := a.ring.Multiple(f.Poly, lead, m)
	return product, err
}

func (a orthants[E]) IsLCM(u, v, m ore.Monomial) bool {
	lcm, _ := a.ring.LCM(u, v)
	return a.ring.Compare(lcm, m) == 0
}

func (a orthants[E]) NewIndex() Index[ore.Monomial, E, ore.Lead] {
	return &scan[ore.Monomial, E, ore.Lead]{divisors: func(f *Element[ore.Monomial, E], m ore.Monomial, yield func(*Element[ore.Monomial, E], ore.Lead) bool) bool {
		return !slices.ContainsFunc(a.leads(f), func(lead ore.Lead) bool { return a.ring.Divides(lead.Term, m) && !yield(f, lead) })
	}}
}

// Characteristic turns a Gröbner basis into a reduced one that depends only on the submodule
// and the order. Plain autoreduction could lose the basis (example 4.1). Instead it takes
// t - NF(t) for the least leading terms t, drops an element only if the others cover all its
// leads, and shifts each so that a lead of its own comes first (proposition 4.3).
func Characteristic[E any](pool *par.Pool, r *ore.Ring[E], k field.Field[E], basis []ore.Poly[E]) ([]ore.Poly[E], error) {
	type element struct {
		poly  ore.Poly[E]
		leads []ore.Lead
	}
	covered := func(by []element, t ore.Monomial) bool {
		return slices.ContainsFunc(by, func(e element) bool {
			return slices.ContainsFunc(e.leads, func(l ore.Lead) bool { return r.Divides(l.Term, t) })
		})
	}
	var terms []ore.Monomial
	for _, f := range basis {
		for _, lead := range r.LeadsUntil(f, pool.Stopped) {
			terms = append(terms, lead.Term)
		}
	}
	slices.SortFunc(terms, r.Compare)
	l := OperatorGBasis(r).newLoop(run.Control[ore.Monomial, E]{Pool: pool, Known: basis}, k)
	var kept []element
	for _, t := range terms {
		if pool.Stopped() {
			return nil, run.ErrStopped
		}
		if covered(kept, t) {
			continue
		}
		f := r.Poly(poly.Term[ore.Monomial, E]{Monomial: t, Coef: r.Field().Int(1)})
		normal, err := l.reduce(f, run.Unbounded)
		if err != nil {
			return nil, err
		}
		f = r.Sub(f, normal)
		kept = append(kept, element{f, r.LeadsUntil(f, pool.Stopped)})
	}
	var out []ore.Poly[E]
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
	slices.SortFunc(out, func(f, g ore.Poly[E]) int { return r.Compare(f.Lead().Monomial, g.Lead().Monomial) })
	return out, nil
}
