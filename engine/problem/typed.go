package problem

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/solve"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/files"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/letterplace"
	"github.com/lpgb/lpgb/skew"
	"github.com/lpgb/lpgb/skew/ore"
)

// FromRing returns the problem of some relations in a free algebra, so that it can be asked, saved and exported as a file can.
// The Keys of the settings give it a degree or a side. A field that no file can name, such as a user's own, is refused.
func FromRing[E any](_ context.Context, r *free.Ring[E], relations []free.Poly[E], s Settings) (*Problem, error) {
	if r == nil || r.Ring == nil || !nameable(r.Field()) {
		return nil, &field.ArgumentError{Cause: "the ring is nil, or no problem file can name its field"}
	}
	for i, f := range relations {
		if err := r.Validate(f); err != nil {
			return nil, &poly.RelationError{Index: i, Cause: err.Error()}
		}
	}
	return fromRing(coef.FreeRing(r), coef.In(relations...), s)
}

func fromRing(r *coef.Ring, relations []coef.Poly, s Settings) (*Problem, error) {
	source := must.Get(files.Read(context.Background(), "relations", strings.NewReader("relations:\n"), "native", nil))
	for _, key := range files.FreeKeys(r, free.TwoSided) {
		source = source.With(key.Name, key.Value)
	}
	for key, value := range s.Keys {
		if key != "degree" && key != partialKey && (key != "side" || solve.HasModule(r)) {
			return nil, &field.ArgumentError{Cause: fmt.Sprintf("the key %s cannot change a ring that is given", expr.Clip(key))}
		}
		source = source.With(key, value)
	}
	s.Keys = nil
	p, err := declare(source, s)
	if err = cmp.Or(checkThreads(s.Threads), err); err != nil {
		return nil, err
	}
	p.inMemory = true
	if err := setFree(p, r, relations, solve.Conditions{}); err != nil {
		return nil, err
	}
	return p, nil
}

// nameable reports whether k is Z, or is Q or a prime field, an extension of one, or has the rational functions over any of these.
func nameable[E any](k field.Field[E]) bool {
	switch k := any(k).(type) {
	case field.Q, field.Prime, field.Z:
		return true
	case interface{ Constants() field.Field[field.Rat] }:
		return k.Constants() == field.Q{}
	case interface {
		Constants() field.Field[field.Residue]
	}:
		_, prime := k.Constants().(field.Prime)
		return prime
	case interface {
		Constants() field.Field[coef.Number]
	}:
		return nameable(k.Constants())
	case interface {
		Constants() field.Field[coef.Galois]
	}:
		return nameable(k.Constants())
	}
	return false
}

// Typed returns the engine's result, if its monomials and coefficients have these types.
func Typed[M, E any](r *Result) (*engine.Result[M, E], bool) {
	k := coef.Unwrap[E](idealOf(r.problem).field())
	if k == nil {
		return nil, false
	}
	switch t := idealOf(r.problem).(type) {
	case *inWords:
		return shownIn[M](t.known, must.Get(free.New(k, t.known.Free.Config())).Ring)
	case *typed[ore.Monomial]:
		return shownIn[M](t.known, must.Get(ore.New(k, t.known.Operators.Config())).Ring)
	case *typed[letterplace.Monomial]:
		return shownIn[M](t.known, must.Get(letterplace.New(k, t.known.Commutative.Config())).Ring)
	case *typed[skew.Monomial]:
		base := must.Get(letterplace.New(k, t.known.Skew.Base().Config()))
		return shownIn[M](t.known, must.Get(skew.New(base, t.known.Skew.Sigma())).Ring)
	}
	return nil, false
}

// shownIn returns a result in a ring, if the monomials N of that are the M that were asked for.
func shownIn[M, N, E any](known *solve.Result[N], ring *poly.Ring[N, E]) (*engine.Result[M, E], bool) {
	result := new(engine.Result[N, E])
	solve.Put(result, known, ring)
	shown, ok := any(result).(*engine.Result[M, E])
	return shown, ok
}
