package engine

import (
	"context"
	"iter"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete"
	"github.com/lpgb/lpgb/engine/internal/solve"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/fields"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/letterplace"
	"github.com/lpgb/lpgb/skew"
	"github.com/lpgb/lpgb/skew/ore"
)

// This file has the papers' algorithms under their names. Each only converts: the work is done on coef.Value, and so is compiled once.

// Ideal returns the result of no work at all on some relations in a free algebra, for a question to start from.
// Of the options it takes the Side, and the Degree as the bound of the questions.
func Ideal[E any](r *free.Ring[E], relations []free.Poly[E], opts Options) (*Result[free.Word, E], error) {
	ring := coef.FreeRing(r)
	if ring == nil {
		return nil, errNilRing()
	}
	t, err := complete.Words(ring, opts.Side)
	if err != nil {
		return nil, err
	}
	return begin(t, r.Ring, relations, opts)
}

// FreeGBasis returns the reduced Gröbner basis of the ideal that the relations generate in a
// free algebra. Without a bound it runs until the basis is complete, which may be never.
//
// If the ring has a module, the basis has the elements of the algebra's ideal and those of the submodule.
// The former then go one degree past the bound.
//
// The default algorithm takes any relations, order and side. Letterplace, which is La Scala and
// Levandovskyy's algorithm 7.1, and Skew take homogeneous two-sided ideals ordered by length.
func FreeGBasis[E any](ctx context.Context, r *free.Ring[E], relations []free.Poly[E], opts Options) (*Result[free.Word, E], error) {
	ideal, err := Ideal(r, relations, opts)
	if err != nil {
		return nil, err
	}
	return ideal.Continue(ctx, opts)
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
	t, err := complete.Differences(commutativeRing(r), opts.Side)
	if err != nil {
		return nil, err
	}
	return basisOf(ctx, t, r.Ring, relations, opts)
}

// SkewGBasis returns the reduced basis of an ideal of S: La Scala and Levandovskyy's algorithm
// 4.2. The bound is on the power of s. The relations of a two-sided ideal must be homogeneous in s.
// Those of a left ideal need not be, but then a shift can make even one degree infinite.
func SkewGBasis[E any](ctx context.Context, r *skew.Ring[E], relations []skew.Poly[E], opts Options) (*Result[skew.Monomial, E], error) {
	if r == nil || r.Ring == nil {
		return nil, errNilRing()
	}
	t, err := complete.Skew(must.Get(skew.New(commutativeRing(r.Base()), r.Sigma())), opts.Side)
	if err != nil {
		return nil, err
	}
	return basisOf(ctx, t, r.Ring, relations, opts)
}

// EquivariantGBasis returns the reduced basis of an Inc(N)-invariant ideal. If each variable has
// one index the run ends. Otherwise it may not, and the bound is on the largest index.
func EquivariantGBasis[E any](ctx context.Context, r *letterplace.Ring[E], relations []letterplace.Poly[E], opts Options) (*Result[letterplace.Monomial, E], error) {
	if r == nil || r.Ring == nil {
		return nil, errNilRing()
	}
	t, err := complete.Equivariant(commutativeRing(r), opts.Side)
	if err != nil {
		return nil, err
	}
	return basisOf(ctx, t, r.Ring, relations, opts)
}

// OperatorGBasis returns a Gröbner basis of a submodule: Zhou and Winkler's theorem 3.3. The
// run always ends. A complete basis is reduced in their sense, a characteristic set: no
// leading term is a leading term of a multiple of another element.
func OperatorGBasis[E any](ctx context.Context, r *ore.Ring[E], relations []ore.Poly[E], opts Options) (*Result[ore.Monomial, E], error) {
	if r == nil || r.Ring == nil {
		return nil, errNilRing()
	}
	t, err := complete.Operators(must.Get(ore.New(coef.FieldOf(r.Field()), r.Config())), opts.Side)
	if err != nil {
		return nil, err
	}
	return basisOf(ctx, t, r.Ring, relations, opts)
}

// commutativeRing returns r as the engine has it.
func commutativeRing[E any](r *letterplace.Ring[E]) *letterplace.Ring[coef.Value] {
	return must.Get(letterplace.New(coef.FieldOf(r.Field()), r.Config()))
}

// accept checks polynomials of the caller's ring, and returns them as the engine has them.
func accept[M, E any](t *complete.Theory[M], r *poly.Ring[M, E], fs []poly.Poly[M, E], relations bool) ([]complete.Poly[M], error) {
	for i, f := range fs {
		if err := r.Validate(f); err != nil {
			return nil, &poly.RelationError{Index: i, Cause: err.Error()}
		}
	}
	values := coef.In(fs...)
	return values, t.Accept(values, relations)
}

func begin[M, E any](t *complete.Theory[M], r *poly.Ring[M, E], relations []poly.Poly[M, E], opts Options) (*Result[M, E], error) {
	settings, err := opts.settings()
	if err != nil {
		return nil, err
	} else if _, overZ := fields.Integers(r.Field()); overZ && !t.Integral() {
		return nil, invalid("only the free algebra is offered over Z")
	}
	values, err := accept(t, r, relations, true)
	if err != nil {
		return nil, err
	}
	core := solve.Begin(solve.NewIdeal(t, values, solve.Conditions{}))
	core.Bound = settings.Bound
	return show(core, r), nil
}

func basisOf[M, E any](ctx context.Context, t *complete.Theory[M], r *poly.Ring[M, E], relations []poly.Poly[M, E], opts Options) (*Result[M, E], error) {
	ideal, err := begin(t, r, relations, opts)
	if err != nil {
		return nil, err
	}
	return ideal.Continue(ctx, opts)
}

// Continue carries on from r up to opts.Degree, or without a bound, and computes nothing twice. With Prove, a probable
// result begins again from its relations.
func (r *Result[M, E]) Continue(ctx context.Context, opts Options) (*Result[M, E], error) {
	core, err := carryOn(ctx, r.core(), opts, func(*solve.Result[M]) bool { return true })
	if err != nil {
		return nil, err
	}
	return show(core, r.Ring()), nil
}

// Degrees is [Result.Continue], but it yields the result so far each time that a higher degree is finished, with the
// status Stopped, and then the final one or the error. Leaving the loop ends the run.
func Degrees[M, E any](ctx context.Context, r *Result[M, E], opts Options) iter.Seq2[*Result[M, E], error] {
	return func(yield func(*Result[M, E], error) bool) {
		wanted := true
		core, err := carryOn(ctx, r.core(), opts, func(sofar *solve.Result[M]) bool {
			wanted = yield(show(sofar, r.Ring()), nil)
			return wanted
		})
		if wanted && err != nil {
			yield(nil, err)
		} else if wanted {
			yield(show(core, r.Ring()), nil)
		}
	}
}

// carryOn asks for the basis itself. Reached is shown that of each degree but the last, and returns whether to go on.
func carryOn[M any](ctx context.Context, from *solve.Result[M], opts Options, reached func(*solve.Result[M]) bool) (*solve.Result[M], error) {
	settings, err := settingsFor(from, opts)
	if err != nil {
		return nil, err
	}
	var shown, module *solve.Result[M]
	needs := solve.Question[M]{Basis: true, Structures: solve.Structures(opts.Goal), Module: opts.Goal == AnyStructure}
	needs.Judge = func(r *solve.Result[M]) solve.Verdict {
		switch {
		case r.ModuleOnly:
			module = r
			return solve.Settled
		case r.Complete:
			return solve.Settled
		case r.Cause == ErrStopped && r != shown: //nolint:errorlint // only that very cause marks a degree on the way
			if shown = r; !reached(r) {
				return solve.Settled
			}
		}
		return solve.Open
	}
	r, err := solve.Solve(ctx, from, needs, settings)
	if err == nil && module != nil {
		return module.After(r), nil
	}
	return r, err
}

// settingsFor checks the options of a call that starts from a result.
func settingsFor[M any](from *solve.Result[M], opts Options) (solve.Settings, error) {
	switch {
	case from == nil:
		return solve.Settings{}, invalid("the result is nil")
	case opts.Side != free.TwoSided && opts.Side != from.Side:
		return solve.Settings{}, invalid("a result keeps its own side")
	}
	return opts.settings()
}
