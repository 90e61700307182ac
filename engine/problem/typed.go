package problem

import (
	"cmp"
	"context"
	"strings"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/letterplace"
	"github.com/lpgb/lpgb/skew"
	"github.com/lpgb/lpgb/skew/ore"
)

// FromRing returns the problem of some relations in a free algebra, so that it can be asked, saved and exported as a file can.
// The Keys of the settings give it a degree or a side. A field that no file can name, such as a user's own, is refused.
func FromRing[E any](ctx context.Context, r *free.Ring[E], relations []free.Poly[E], s Settings) (*Problem, error) {
	if r == nil || r.Ring == nil || !nameable(r.Field()) {
		return nil, &field.ArgumentError{Cause: "the ring is nil, or no problem file can name its field"}
	}
	for i, f := range relations {
		if err := r.Validate(f); err != nil {
			return nil, &engine.RelationError{Index: i, Cause: err.Error()}
		}
	}
	return fromRing(ctx, coef.FreeRing(r), coef.In(relations...), s)
}

func fromRing(ctx context.Context, r *coef.Ring, relations []coef.Poly, s Settings) (*Problem, error) {
	var text strings.Builder
	d := format.Document{Keys: format.FreeKeys(r, free.TwoSided), Sections: []format.Section{format.Relations(r, relations)}, Threads: s.Threads}
	if err := cmp.Or(checkThreads(s.Threads), d.Write(&text)); err != nil {
		return nil, err
	}
	return Read(ctx, "relations", strings.NewReader(text.String()), s)
}

// nameable reports whether k is Q or a prime field, or has parameters over one of these.
func nameable[E any](k field.Field[E]) bool {
	switch k := any(k).(type) {
	case field.Q, field.Prime:
		return true
	case interface{ Constants() field.Field[field.Rat] }:
		return k.Constants() == field.Q{}
	case interface {
		Constants() field.Field[field.Residue]
	}:
		_, prime := k.Constants().(field.Prime)
		return prime
	}
	return false
}

// A config describes the ring of a problem, so that it can be made again over the caller's type of coefficient.
type config struct {
	free        *free.Config
	operators   *ore.Config
	commutative letterplace.Config
	sigma       *skew.Sigma // of a skew ring over the commutative one
}

// Typed returns the engine's result, if its monomials and coefficients have these types.
func Typed[M, E any](r *Result) (*engine.Result[M, E], bool) {
	result, ok := r.outcome.(*engine.Result[M, coef.Value])
	if !ok {
		return nil, false
	}
	k := coef.Unwrap[E](result.Ring().Field())
	if k == nil {
		return nil, false
	}
	shown := engine.Result[M, E](*result)
	switch c := r.problem.config; {
	case c.free != nil:
		coef.SetRing(&shown, must.Get(free.New(k, *c.free)).Ring)
	case c.operators != nil:
		coef.SetRing(&shown, must.Get(ore.New(k, *c.operators)).Ring)
	case c.sigma != nil:
		coef.SetRing(&shown, must.Get(skew.New(must.Get(letterplace.New(k, c.commutative)), *c.sigma)).Ring)
	default:
		coef.SetRing(&shown, must.Get(letterplace.New(k, c.commutative)).Ring)
	}
	return &shown, true
}
