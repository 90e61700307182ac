package engine

import (
	"context"
	"errors"

	"github.com/lpgb/lpgb/engine/internal/buchberger"
	"github.com/lpgb/lpgb/engine/internal/run"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/skew/ore"
)

// OperatorGBasis returns a Gröbner basis of a submodule: Zhou and Winkler's theorem 3.3. The
// run always ends. A complete basis is reduced in their sense, a characteristic set: no
// leading term is a leading term of a multiple of another element.
func OperatorGBasis[E any](ctx context.Context, r *ore.Ring[E], relations []ore.Poly[E], opts Options) (*Result[ore.Monomial, E], error) {
	if r == nil || r.Ring == nil {
		return nil, errNilRing()
	}
	if opts.Side == free.Right || opts.Algorithm != Auto {
		return nil, invalid("modules over operators are left modules, with one algorithm")
	}
	t := byLoop(func(int) buchberger.Algorithm[ore.Monomial, E, ore.Lead] { return buchberger.OperatorGBasis(r) }, false)
	t.side = free.Left
	t.refuse = func(f ore.Poly[E], _ bool) string {
		if !r.InModule(f) {
			return "every term must end in an unknown"
		}
		return ""
	}
	complete := t.complete
	t.complete = func(ctl run.Control[ore.Monomial, E], k field.Field[E], relations []ore.Poly[E], opts Options) (run.State[ore.Monomial, E], error) {
		s, err := complete(ctl, k, relations, opts)
		if err != nil || !s.Complete {
			return s, err
		}
		reduced, err := buchberger.Characteristic(ctl.Pool, r, k, s.Basis)
		if err != nil {
			return s, err
		}
		s.Basis = reduced
		return s, nil
	}
	return t.run(ctx, relations, opts)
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
	return r.Dimension(ctx, result.state.Basis)
}

// ErrIncomplete says that an answer needs a complete basis.
var ErrIncomplete = errors.New("the basis is not complete")
