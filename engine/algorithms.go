package engine

import (
	"context"
	"iter"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/letterplace"
	"github.com/lpgb/lpgb/skew"
	"github.com/lpgb/lpgb/skew/ore"
)

// This file has the papers' algorithms under their names. Each only converts: the work is done on coef.Value, and so is compiled once.

// FreeGBasis returns the reduced Gröbner basis of the ideal that the relations generate in a
// free algebra. Without a bound it runs until the basis is complete, which may be never.
//
// If the ring has a module, the basis has the elements of the algebra's ideal and those of the submodule.
// The former then go one degree past the bound.
//
// The default algorithm takes any relations, order and side. Letterplace, which is La Scala and
// Levandovskyy's algorithm 7.1, and Skew take homogeneous two-sided ideals ordered by length.
func FreeGBasis[E any](ctx context.Context, r *free.Ring[E], relations []free.Poly[E], opts Options) (*Result[free.Word, E], error) {
	t, err := freeGBasis(coef.FreeRing(r), opts)
	if err != nil {
		return nil, err
	}
	return complete(ctx, t, r.Ring, relations, opts, nil)
}

// FreeGBasis2 is FreeGBasis by their algorithm 6.1, which works in the skew ring S.
func FreeGBasis2[E any](ctx context.Context, r *free.Ring[E], relations []free.Poly[E], opts Options) (*Result[free.Word, E], error) {
	opts.Algorithm = Skew
	return FreeGBasis(ctx, r, relations, opts)
}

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
	t, err := sigmaGBasis(coef.FieldOf(r.Field()), r.Config(), opts)
	if err != nil {
		return nil, err
	}
	return complete(ctx, t, r.Ring, relations, opts, nil)
}

// SkewGBasis returns the reduced basis of an ideal of S: La Scala and Levandovskyy's algorithm
// 4.2. The bound is on the power of s. The relations of a two-sided ideal must be homogeneous in s.
// Those of a left ideal need not be, but then a shift can make even one degree infinite.
func SkewGBasis[E any](ctx context.Context, r *skew.Ring[E], relations []skew.Poly[E], opts Options) (*Result[skew.Monomial, E], error) {
	if r == nil || r.Ring == nil {
		return nil, errNilRing()
	}
	t, err := skewGBasis(coef.FieldOf(r.Field()), r.Base().Config(), r.Sigma(), opts)
	if err != nil {
		return nil, err
	}
	return complete(ctx, t, r.Ring, relations, opts, nil)
}

// EquivariantGBasis returns the reduced basis of an Inc(N)-invariant ideal. If each variable has
// one index the run ends. Otherwise it may not, and the bound is on the largest index.
func EquivariantGBasis[E any](ctx context.Context, r *letterplace.Ring[E], relations []letterplace.Poly[E], opts Options) (*Result[letterplace.Monomial, E], error) {
	if r == nil || r.Ring == nil {
		return nil, errNilRing()
	}
	t, err := equivariantGBasis(coef.FieldOf(r.Field()), r.Config(), opts)
	if err != nil {
		return nil, err
	}
	return complete(ctx, t, r.Ring, relations, opts, nil)
}

// OperatorGBasis returns a Gröbner basis of a submodule: Zhou and Winkler's theorem 3.3. The
// run always ends. A complete basis is reduced in their sense, a characteristic set: no
// leading term is a leading term of a multiple of another element.
func OperatorGBasis[E any](ctx context.Context, r *ore.Ring[E], relations []ore.Poly[E], opts Options) (*Result[ore.Monomial, E], error) {
	if r == nil || r.Ring == nil {
		return nil, errNilRing()
	}
	t, err := operatorGBasis(coef.FieldOf(r.Field()), r.Config(), opts)
	if err != nil {
		return nil, err
	}
	return complete(ctx, t, r.Ring, relations, opts, nil)
}

// accept checks polynomials of the caller's ring, and returns them as the engine has them.
func accept[M, E any](t *theory[M], r *poly.Ring[M, E], fs []poly.Poly[M, E], relations bool) ([]poly.Poly[M, coef.Value], error) {
	for i, f := range fs {
		if err := r.Validate(f); err != nil {
			return nil, &RelationError{i, err.Error()}
		}
	}
	values := coef.In(fs...)
	for i := 0; t.refuse != nil && i < len(values); i++ {
		if cause := t.refuse(values[i], relations); cause != "" {
			return nil, &RelationError{i, cause}
		}
	}
	return values, nil
}

// complete runs an algorithm for the caller's ring. Earlier is the result that it carries on from, or nil.
func complete[M, E any](ctx context.Context, t *theory[M], r *poly.Ring[M, E], relations []poly.Poly[M, E], opts Options, earlier *outcome[M]) (*Result[M, E], error) {
	values, err := accept(t, r, relations, true)
	if err != nil {
		return nil, err
	}
	show := func(o outcome[M]) *Result[M, E] {
		result := &Result[M, E]{outcome: o}
		coef.SetRing(result, r)
		return result
	}
	o, err := t.run(ctx, values, opts, earlier, func(o outcome[M]) Summary { return show(o) })
	if err != nil {
		return nil, err
	}
	return show(o), nil
}

// Continue carries on from r up to opts.Degree, or without a bound, and computes nothing twice. The ring, the side
// and the algorithm are those of r, so the options may not set another side, an algorithm or Known.
func (r *Result[M, E]) Continue(ctx context.Context, opts Options) (*Result[M, E], error) {
	if opts.Known != nil || opts.Algorithm != Auto || opts.Side != free.TwoSided && opts.Side != r.theory.side {
		return nil, invalid("a result is continued with its own basis, side and algorithm")
	}
	relations, known := r.Known()
	opts.Known = known
	return complete(ctx, r.theory, r.Ring(), relations, opts, &r.outcome)
}

// Degrees yields the result so far each time that a higher degree is finished, with the status Stopped, and then the final one or
// the error. Leaving the loop ends the run. The function complete runs one of this package's algorithms with the options that it is given.
func Degrees[R Summary](opts Options, complete func(Options) (R, error)) iter.Seq2[R, error] {
	return func(yield func(R, error) bool) {
		opts, tell, wanted := opts, opts.OnDegree, true
		opts.OnDegree = func(s Summary) bool {
			wanted = yield(s.(R), nil)
			return wanted && (tell == nil || tell(s))
		}
		if result, err := complete(opts); wanted {
			yield(result, err)
		}
	}
}
