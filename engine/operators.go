package engine

import (
	"context"
	"errors"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/loop/run"
	"github.com/lpgb/lpgb/engine/internal/reference"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/skew/ore"
)

// operatorGBasis returns the theory of OperatorGBasis.
func operatorGBasis(k coef.Field, c ore.Config, opts Options) (*theory[ore.Monomial], error) {
	r := must.Get(ore.New(k, c))
	if opts.Side == free.Right || opts.Algorithm != Auto {
		return nil, invalid("modules over operators are left modules, with one algorithm")
	}
	t := byLoop(func(int) reference.Algorithm[ore.Monomial, ore.Lead] { return reference.OperatorGBasis(r) }, false)
	t.side, t.rises = free.Left, !r.ByOrd()
	t.refuse = func(f ore.Poly[coef.Value], _ bool) string {
		if !r.InModule(f) {
			return "every term must end in an unknown"
		}
		return ""
	}
	complete := t.complete
	t.complete = func(ctl run.Control[ore.Monomial], k coef.Field, relations []ore.Poly[coef.Value], threads int) (run.State[ore.Monomial], error) {
		s, err := complete(ctl, k, relations, threads)
		if err != nil || !s.Complete {
			return s, err
		}
		reduced, err := reference.Characteristic(ctl.Pool, r, k, s.Basis)
		if err != nil {
			return s, err
		}
		s.Basis = reduced
		return s, nil
	}
	return t, nil
}

// DimensionPolynomial returns the dimension polynomial of the quotient by the submodule of the
// relations. It needs an order that compares ord first, so with any other it computes in the
// standard one. If the basis is not complete it returns no polynomial, and ErrIncomplete.
func DimensionPolynomial[E any](ctx context.Context, r *ore.Ring[E], relations []ore.Poly[E], opts Options) (ore.Dimension, error) {
	if r == nil || r.Ring == nil {
		return ore.Dimension{}, errNilRing()
	}
	for i, f := range relations {
		if err := r.Validate(f); err != nil {
			return ore.Dimension{}, &RelationError{i, err.Error()}
		}
	}
	if !r.ByOrd() {
		c := r.Config()
		c.Order, opts.Known, opts.OnDegree = ore.Standard, nil, nil
		standard, err := ore.New(r.Field(), c)
		if err != nil {
			return ore.Dimension{}, err
		}
		r, relations = standard, list.Map(relations, func(f ore.Poly[E]) ore.Poly[E] { return standard.Poly(poly.Raw(f)...) })
	}
	result, err := OperatorGBasis(ctx, r, relations, opts)
	if err != nil {
		return ore.Dimension{}, err
	}
	if result.status != Complete {
		return ore.Dimension{}, errors.Join(ErrIncomplete, result.cause)
	}
	return r.Dimension(ctx, result.Basis())
}

// ErrIncomplete says that an answer needs a complete basis.
var ErrIncomplete = errors.New("the basis is not complete")
