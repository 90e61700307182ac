package engine

import (
	"context"

	"github.com/lpgb/lpgb/engine/internal/buchberger"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/letterplace"
	"github.com/lpgb/lpgb/skew"
)

// SigmaGBasis returns the reduced Gröbner Σ-basis of a difference ideal: Gerdt and La Scala's
// adaptive algorithm. The bound is on the order of a monomial. Without one, the run ends if
// and when the finite Σ-criterion holds.
//
// With the algorithm Skew it computes by way of S, which takes one shift, constant
// coefficients, and relations whose terms all have the same order.
func SigmaGBasis[E any](ctx context.Context, r *letterplace.Ring[E], relations []letterplace.Poly[E], opts Options) (*Result[letterplace.Monomial, E], error) {
	if r == nil || r.Ring == nil {
		return nil, errNilRing()
	}
	if r.Config().Arities != nil || opts.Side != free.TwoSided {
		return nil, invalid("SigmaGBasis needs a ring with shifts, and takes no side")
	}
	t := byLoop(func(bound int) buchberger.Algorithm[letterplace.Monomial, E, uint64] {
		return buchberger.SigmaGBasis(r, bound)
	}, r.Layout().Compatible() || poly.Homogeneous(r.Weight, relations...))
	t.degree, t.grades = r.Weight, true
	if opts.Algorithm == Skew {
		s, err := skew.New(r, skew.Sigma{Shift: 1})
		if err != nil {
			return nil, err
		}
		t.refuse = func(f letterplace.Poly[E], relation bool) string {
			if relation && !poly.Homogeneous(r.Weight, f) {
				return "the skew algorithm needs all terms of a relation to have the same order"
			}
			return ""
		}
		t.complete = passage[letterplace.Monomial, skew.Monomial, E]{to: s.Xi, back: s.Pi}.through(skewTheory(s, false).complete)
	}
	return t.run(ctx, relations, opts)
}

// SkewGBasis returns the reduced basis of an ideal of S: La Scala and Levandovskyy's algorithm
// 4.2. The bound is on the power of s. The relations of a two-sided ideal must be homogeneous in s.
// Those of a left ideal need not be, but then a shift can make even one degree infinite.
func SkewGBasis[E any](ctx context.Context, r *skew.Ring[E], relations []skew.Poly[E], opts Options) (*Result[skew.Monomial, E], error) {
	if r == nil || r.Ring == nil {
		return nil, errNilRing()
	}
	if opts.Side == free.Right || opts.Algorithm == Letterplace {
		return nil, invalid("a skew ring has two-sided and left ideals, and no letterplace algorithm")
	}
	return skewTheory(r, opts.Side == free.Left).run(ctx, relations, opts)
}

func skewTheory[E any](r *skew.Ring[E], left bool) *theory[skew.Monomial, E] {
	t := byLoop(func(bound int) buchberger.Algorithm[skew.Monomial, E, int] {
		if left {
			return buchberger.LeftGBasis(r, bound)
		}
		return buchberger.SkewGBasis(r, bound)
	}, true)
	t.grades = true
	if left {
		t.side = free.Left
	}
	t.refuse = func(f skew.Poly[E], relation bool) string {
		if relation && !left && !r.Homogeneous(f) {
			return "a relation of a two-sided ideal must be homogeneous in s"
		}
		return ""
	}
	return t
}

// EquivariantGBasis returns the reduced basis of an Inc(N)-invariant ideal. If each variable has
// one index the run ends. Otherwise it may not, and the bound is on the largest index.
func EquivariantGBasis[E any](ctx context.Context, r *letterplace.Ring[E], relations []letterplace.Poly[E], opts Options) (*Result[letterplace.Monomial, E], error) {
	if r == nil || r.Ring == nil {
		return nil, errNilRing()
	}
	if r.Config().Arities == nil || opts.Side != free.TwoSided || opts.Algorithm == Skew {
		return nil, invalid("EquivariantGBasis needs a ring under Inc(N), and has no side and no skew algorithm")
	}
	return byLoop(func(int) buchberger.Algorithm[letterplace.Monomial, E, buchberger.Increase] {
		return buchberger.EquivariantGBasis(r)
	}, false).run(ctx, relations, opts)
}
