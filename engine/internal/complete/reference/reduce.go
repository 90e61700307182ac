package reference

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/par"
)

// tail returns what is left of c·m when σ·f cancels it.
func (l *loop[M, S]) tail(f *Element[M], sigma S, m M, c coef.Value) (poly.Poly[M, coef.Value], error) {
	multiple, err := l.Action.Multiple(f, sigma, m)
	if err != nil {
		return multiple, err
	}
	if lead := multiple.Lead().Coef; !l.k.IsOne(lead) {
		c = l.k.Mul(c, l.k.Inv(lead))
	}
	return l.Ring.Scale(l.k.Neg(c), poly.Wrap(poly.Raw(multiple)[1:])), nil
}

func (l *loop[M, S]) spoly(t *task[M, S]) (poly.Poly[M, coef.Value], error) {
	if t.f == nil {
		return t.relation, nil
	}
	l.reduced(t)
	left, err := l.tail(t.f, t.sigma, t.lcm, l.k.Int(-1))
	if err != nil {
		return left, err
	}
	right, err := l.tail(t.g, t.tau, t.lcm, l.k.Int(1))
	return l.Ring.Add(left, right), err
}

// divisor returns an element of at most this ecart that divides m after a shift, or nil. It prefers one that
// raises the total degree least, and then one with few terms. Under lex, steps that raise the degree
// multiply the exponents from variable to variable, unless those that lower it come first.
func (l *loop[M, S]) divisor(m M, ecart int) (best *Element[M], shift S) {
	// Under Inc(N) a monomial can have very many divisors.
	const candidates, mostCandidates = 8, 256
	seen := 0
	l.index.Divisors(m, func(f *Element[M], sigma S) bool {
		if f.dropped || f.ecart > ecart {
			return true
		}
		seen++
		if best == nil || cmp.Or(f.rise-best.rise, f.Len()-best.Len()) < 0 {
			best, shift = f, sigma
		}
		return best.rise > 0 && seen < mostCandidates || best.Len() > 2 && seen < candidates
	})
	return best, shift
}

// reduce is the papers' Reduce, carried on through the tail. It takes no step that would raise the
// total degree above the sugar, as if the ideal were homogenized. Under lex, such steps swell
// without bound. What they would have cancelled comes back later as a pair.
func (l *loop[M, S]) reduce(h poly.Poly[M, coef.Value], sugar int) (poly.Poly[M, coef.Value], error) {
	var normal []poly.Term[M, coef.Value]
	for sum := newGeobucket(l.Ring, h); !l.Pool.Stopped(); {
		t, ok := sum.Pop()
		if !ok {
			return poly.Wrap(normal), nil
		}
		f, sigma := l.divisor(t.Monomial, max(sugar-l.Action.Size(t.Monomial), 0))
		if f == nil {
			normal = append(normal, t)
			continue
		}
		tail, err := l.tail(f, sigma, t.Monomial, t.Coef)
		if err == nil && sugar == run.Unbounded {
			tail, err = l.repeat(f, sigma, t, tail)
		}
		if err != nil {
			return h, err
		}
		sum.Add(tail)
		l.Pool.Charge(tail.Len() * linear.Work(l.k, t.Coef))
	}
	return h, run.ErrStopped
}

// NormalForms reduces each polynomial by a monic basis.
func (a Algorithm[M, S]) NormalForms(pool *par.Pool, basis, fs []poly.Poly[M, coef.Value]) (out []poly.Poly[M, coef.Value], err error) {
	l := a.newLoop(run.Control[M]{Pool: pool, Known: basis}, a.Ring.Field())
	out = make([]poly.Poly[M, coef.Value], len(fs))
	for i := 0; i < len(fs) && err == nil; i++ {
		out[i], err = l.reduce(fs[i], run.Unbounded)
	}
	return out, err
}

// Verify reduces the critical pairs of a monic basis up to the bound, and returns how
// many there were. It returns a *poly.Fault if one has a remainder or the basis is not reduced.
func (a Algorithm[M, S]) Verify(pool *par.Pool, basis []poly.Poly[M, coef.Value], bound int) (pairs int, err error) {
	l := a.newLoop(run.Control[M]{Pool: pool, Known: basis, Resolved: -1}, a.Ring.Field())
	l.everyPair = a.only
	for i, f := range l.basis {
		for j, t := range poly.Raw(f.Poly) {
			l.index.Divisors(t.Monomial, func(g *Element[M], _ S) bool {
				// Operators are reduced only once their basis is complete.
				if g != f && j == 0 && (!a.Keep || bound == run.Unbounded) || j > 0 && !a.Keep {
					err = &poly.Fault{Elements: []int{i, slices.Index(l.basis, g)}, Cause: "a term of the first is reducible by the second"}
				}
				return err == nil
			})
		}
		if err == nil {
			err = l.pair(f, l.basis[:i+1])
		}
		if err != nil {
			return 0, err
		}
	}
	for t := l.next(); t != nil && t.degree <= bound; t = l.next() {
		l.queue.Pop()
		h, err := l.spoly(t)
		if err == nil {
			h, err = l.reduce(h, run.Unbounded)
		}
		if err != nil {
			return 0, err
		}
		if !h.IsZero() {
			lcm := l.Ring.Format(l.Ring.Poly(poly.Term[M, coef.Value]{Monomial: t.lcm, Coef: l.k.Int(1)}))
			cause := fmt.Sprintf("their S-polynomial at %s does not reduce to zero", expr.Clip(lcm))
			return 0, Unresolved{&poly.Fault{Elements: []int{slices.Index(l.basis, t.f), slices.Index(l.basis, t.g)}, Cause: cause}}
		}
	}
	if pool.Stopped() {
		return 0, run.ErrStopped
	}
	return l.step.Overlaps, nil
}
