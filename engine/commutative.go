package engine

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/loop/run"
	"github.com/lpgb/lpgb/engine/internal/orbit"
	"github.com/lpgb/lpgb/engine/internal/reference"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/letterplace"
	"github.com/lpgb/lpgb/letterplace/mono"
	"github.com/lpgb/lpgb/skew"
)

// sigmaGBasis returns the theory of SigmaGBasis.
func sigmaGBasis(k coef.Field, c letterplace.Config, opts Options) (*theory[letterplace.Monomial], error) {
	r := must.Get(letterplace.New(k, c))
	if r.Config().Arities != nil || opts.Side != free.TwoSided {
		return nil, invalid("SigmaGBasis needs a ring with shifts, and takes no side")
	}
	t := byLoop(func(bound int) reference.Algorithm[letterplace.Monomial, uint64] {
		return reference.SigmaGBasis(r, bound)
	}, true)
	t.degree, t.grades = r.Weight, true
	// Where the shifts move the coefficients, no multiple can borrow those of its element, and the plain loop is the method.
	settled := t.complete
	if len(c.Coordinates) == 0 {
		settled = byOrbits(orbit.Shifts(r.Layout()), itself, itself, func(leads []mono.Monomial) bool { return orbit.Confined(r.Layout(), leads) })
	}
	t.complete = func(ctl run.Control[letterplace.Monomial], k coef.Field, relations []letterplace.Poly[coef.Value], threads int) (run.State[letterplace.Monomial], error) {
		if !r.Layout().Compatible() && !poly.Homogeneous(r.Weight, slices.Concat(ctl.Known, relations)...) {
			ctl.Resolved = -1 // a tail may decide the degree of a pair
		}
		return settled(ctl, k, relations, threads)
	}
	if opts.Algorithm == Skew {
		s, err := skew.New(r, skew.Sigma{Shift: 1})
		if err != nil {
			return nil, err
		}
		t.refuse = func(f letterplace.Poly[coef.Value], relation bool) string {
			if relation && !poly.Homogeneous(r.Weight, f) {
				return "the skew algorithm needs all terms of a relation to have the same order"
			}
			return ""
		}
		t.complete = passage[letterplace.Monomial, skew.Monomial]{to: s.Xi, back: s.Pi}.through(skewTheory(s, false).complete)
	}
	return t, nil
}

// skewGBasis returns the theory of SkewGBasis.
func skewGBasis(k coef.Field, base letterplace.Config, sigma skew.Sigma, opts Options) (*theory[skew.Monomial], error) {
	r := must.Get(skew.New(must.Get(letterplace.New(k, base)), sigma))
	if opts.Side == free.Right || opts.Algorithm == Letterplace {
		return nil, invalid("a skew ring has two-sided and left ideals, and no letterplace algorithm")
	}
	return skewTheory(r, opts.Side == free.Left), nil
}

func skewTheory(r *skew.Ring[coef.Value], left bool) *theory[skew.Monomial] {
	t := byLoop(func(bound int) reference.Algorithm[skew.Monomial, int] {
		if left {
			return reference.LeftGBasis(r, bound)
		}
		return reference.SkewGBasis(r, bound)
	}, true)
	t.grades, t.complete = true, byOrbits(orbit.Skew(r.Base().Layout(), r.Sigma(), left), withS, withoutS, nil)
	if left {
		t.side = free.Left
	}
	t.refuse = func(f skew.Poly[coef.Value], relation bool) string {
		if relation && !left && !r.Homogeneous(f) {
			return "a relation of a two-sided ideal must be homogeneous in s"
		}
		return ""
	}
	return t
}

// equivariantGBasis returns the theory of EquivariantGBasis.
func equivariantGBasis(k coef.Field, c letterplace.Config, opts Options) (*theory[letterplace.Monomial], error) {
	r := must.Get(letterplace.New(k, c))
	if r.Config().Arities == nil || opts.Side != free.TwoSided || opts.Algorithm == Skew {
		return nil, invalid("EquivariantGBasis needs a ring under Inc(N), and has no side and no skew algorithm")
	}
	t := byLoop(func(int) reference.Algorithm[letterplace.Monomial, reference.Increase] {
		return reference.EquivariantGBasis(r)
	}, false)
	complete := byOrbits(orbit.Increasing(r.Layout()), itself, itself, nil)
	t.complete = func(ctl run.Control[letterplace.Monomial], k coef.Field, relations []letterplace.Poly[coef.Value], threads int) (run.State[letterplace.Monomial], error) {
		ctl.Resolved = -1 // a tail may decide the degree of a pair
		return complete(ctl, k, relations, threads)
	}
	return t, nil
}
