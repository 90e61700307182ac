package pbw

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/orbit"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/fields"
	"github.com/lpgb/lpgb/internal/heap"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/mono"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/polys"
)

// Name is that of the structure.
const Name = "pbw"

// A Basis is a reduced Gröbner basis over an algebra, of a two-sided ideal and a submodule together. It is immutable.
type Basis struct {
	*Algebra
	elements []polynomial // monic
	index    orbit.Index
}

// Complete returns the basis of some relations, and the last state of the run. It inverts in k.
func (a *Algebra) Complete(ctl run.Control[free.Word], k coef.Field, relations []coef.Poly, threads int) (*Basis, run.State[free.Word], error) {
	p, r := a.newMultiplier(ctl.Pool, fields.Until(a.ring.Field(), ctl.Pool.Stopped)), orbit.NewRing(a)
	if slices.Contains(a.passed, true) {
		r.Twist = p
	}
	var given []coef.Poly
	for _, f := range append(list.Map(relations, func(f coef.Poly) polynomial { return p.sort(poly.Raw(f), nil) }), slices.Collect(p.defects)...) {
		if len(f) > 0 {
			given = append(given, polys.Map(poly.Wrap(f), r.Word))
		}
	}
	if ctl.Pool.Stopped() {
		return nil, run.State[free.Word]{}, run.ErrStopped
	}
	s, err := orbit.Complete(ctl, r, k, given, orbit.Options{Threads: threads, NoLevels: true})
	if err != nil {
		return nil, s, err
	}
	return a.newBasis(list.Map(s.Basis, func(f coef.Poly) polynomial { return poly.Raw(polys.Map(f, r.Monomial)) })), s, nil
}

func (a *Algebra) newBasis(elements []polynomial) *Basis {
	b := &Basis{Algebra: a, elements: elements, index: a.NewIndex()}
	for i, f := range elements {
		b.index.Add(f[0].Monomial, int32(i))
	}
	return b
}

// Load takes some polynomials for a basis. It returns a *poly.Fault if one has an unsorted word, or is not monic.
func (a *Algebra) Load(fs []coef.Poly) (*Basis, error) {
	elements := make([]polynomial, len(fs))
	for i, f := range fs {
		for _, t := range poly.Raw(f) {
			m := sorted(a.spelling(t.Monomial))
			if elements[i] = append(elements[i], term{Monomial: m, Coef: t.Coef}); a.sortedWord(m) != t.Monomial {
				return nil, &poly.Fault{Elements: []int{i}, Cause: "one of its words is not sorted"}
			}
		}
		slices.SortFunc(elements[i], func(s, t term) int { return a.Compare(t.Monomial, s.Monomial) })
		if f.IsZero() || !a.ring.Field().IsOne(elements[i][0].Coef) {
			return nil, &poly.Fault{Elements: []int{i}, Cause: "it is not monic"}
		}
	}
	return a.newBasis(elements), nil
}

func (a *Algebra) spell(f polynomial) coef.Poly {
	return a.ring.Poly(poly.Raw(polys.Map(poly.Wrap(f), a.sortedWord))...)
}

// Elements returns them in words, ascending.
func (b *Basis) Elements() []coef.Poly {
	fs := list.Map(b.elements, b.spell)
	slices.SortStableFunc(fs, func(f, g coef.Poly) int { return b.ring.Compare(f.Lead().Monomial, g.Lead().Monomial) })
	return fs
}

// Name returns "pbw".
func (*Basis) Name() string { return Name }

// Faithful reports whether the normal words are those of the basis in the free algebra. If not, they are only as many in each degree.
func (b *Basis) Faithful() bool { return b.faithful }

// A divider reduces by a basis, on one thread.
type divider struct {
	*multiplier
	basis  *Basis
	search orbit.Search
}

func (b *Basis) newDivider(pool *par.Pool) *divider {
	return &divider{multiplier: b.newMultiplier(pool, fields.Until(b.ring.Field(), pool.Stopped)), basis: b}
}

// divisor returns the shortest of the first few elements whose leading monomials divide m, or nil.
func (d *divider) divisor(m mono.Monomial) (best polynomial) {
	seen := 0
	d.basis.index.Divisors(m, &d.search, func(i int32, _ []mono.Power) bool {
		if f := d.basis.elements[i]; best == nil || len(f) < len(best) {
			best = f
		}
		seen++
		return seen < 8
	})
	return best
}

// reduce is long division.
func (d *divider) reduce(f polynomial) (remainder polynomial) {
	if !slices.ContainsFunc(f, func(t term) bool { return d.divisor(t.Monomial) != nil }) {
		return f
	}
	s := d.newSum()
	open := heap.New(func(i, j int) int { return d.Compare(s.terms[j].Monomial, s.terms[i].Monomial) })
	add := func(m mono.Monomial, c coef.Value) {
		if s.add(m, c) {
			open.Push(len(s.terms) - 1)
		}
	}
	for _, t := range f {
		add(t.Monomial, t.Coef)
	}
	for open.Len() > 0 && !d.pool.Stopped() {
		t := s.terms[open.Pop()]
		if d.k.IsZero(t.Coef) {
			continue
		}
		g := d.divisor(t.Monomial)
		if g == nil {
			remainder = append(remainder, t)
			continue
		}
		m := mono.Quo(t.Monomial, g[0].Monomial)
		lead := d.Product(m, g[0].Monomial)
		if d.pool.Charge(termWork * len(g)); d.pool.Stopped() {
			break
		}
		c := d.k.Neg(d.k.Mul(t.Coef, d.k.Inv(lead[0].Coef)))
		for _, u := range g {
			d.expand(m, u.Monomial, d.k.Mul(c, u.Coef), add)
		}
	}
	return remainder
}

// ledBy returns the element whose leading word is the only word of f, or nil. Its tail is in normal form already.
func (d *divider) ledBy(f coef.Poly) polynomial {
	if f.Len() == 1 {
		if g := d.divisor(sorted(d.spelling(f.Lead().Monomial))); g != nil && d.sortedWord(g[0].Monomial) == f.Lead().Monomial {
			return g
		}
	}
	return nil
}

// NormalForms returns the remainders.
func (b *Basis) NormalForms(pool *par.Pool, fs []coef.Poly) ([]coef.Poly, error) {
	out, dividers := make([]coef.Poly, len(fs)), make([]*divider, pool.Threads())
	pool.For(len(fs), 1+len(fs)/64, func(thread, i int) {
		if dividers[thread] == nil {
			dividers[thread] = b.newDivider(pool)
		}
		d := dividers[thread]
		if g := d.ledBy(fs[i]); g != nil {
			out[i] = b.ring.Scale(d.k.Neg(fs[i].Lead().Coef), b.spell(g[1:]))
			return
		}
		out[i] = b.spell(d.reduce(d.sort(poly.Raw(fs[i]), d.reduce)))
	})
	return out, nil
}
