package poly

import (
	"context"
	"errors"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/internal/expr"
)

// One returns 1.
func (r *Ring[M, E]) One() Poly[M, E] { return r.Int(1) }

// Int returns n as a polynomial.
func (r *Ring[M, E]) Int(n int64) Poly[M, E] { return r.Constant(r.k.Int(n)) }

// Var returns the variable or the parameter with this name and these indices.
func (r *Ring[M, E]) Var(name string, indices ...int) (Poly[M, E], error) {
	_, bare := r.index[name]
	_, whole := r.index[expr.Indexed(name, indices)]
	if !bare && !whole {
		return Poly[M, E]{}, &field.ArgumentError{Cause: "unknown name " + expr.Clip(name) + expr.Suggest(name, r.names)}
	}
	return r.Parse(expr.Indexed(name, indices))
}

// Neg returns -f.
func (r *Ring[M, E]) Neg(f Poly[M, E]) Poly[M, E] { return r.Scale(r.k.Int(-1), f) }

// Pow returns f^n, within the limits of Parse. A negative n needs a scalar, or a monomial with an inverse.
func (r *Ring[M, E]) Pow(f Poly[M, E], n int) (Poly[M, E], error) {
	if err := r.Validate(f); err != nil {
		return Poly[M, E]{}, err
	}
	p := r.newParser(context.Background(), "", nil)
	power, err := p.raise(f, n, 0)
	if e, ok := errors.AsType[*SyntaxError](err); ok {
		return Poly[M, E]{}, &field.ArgumentError{Cause: e.Cause}
	}
	return r.Own(power), err
}

// Commutator returns f·g - g·f.
func (r *Ring[M, E]) Commutator(f, g Poly[M, E]) (Poly[M, E], error) {
	fg, err := r.Mul(f, g)
	if err != nil {
		return fg, err
	}
	gf, err := r.Mul(g, f)
	return r.Sub(fg, gf), err
}
