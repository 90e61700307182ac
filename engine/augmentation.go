package engine

import (
	"fmt"
	"maps"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/solve"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/rings"
)

// An augmentation has the scalar by which each letter of a ring acts. A vertex acts as 1.
type augmentation struct {
	ring   *coef.Ring
	values []coef.Value
}

// augment returns the augmentation with the values that are named. Without any it sends all letters to 0 if the relations allow that, and else to 1.
func augment(r *wordResult, at map[string]coef.Value) (augmentation, error) {
	a := augmentation{r.Free, make([]coef.Value, r.Free.Letters())}
	const given = "this relation does not vanish at the augmentation"
	const guessed = "this relation does not vanish when each letter is 1, and the letters cannot all be 0 either; give their values, as --at does"
	cause := given
	switch {
	case len(at) > 0:
		if err := a.set(at); err != nil {
			return a, err
		}
	case !r.Local && (len(rings.LetterInverses(r.Free)) > 0 || a.invertPolynomials(nil) != nil || a.violated(r) >= 0):
		a.values, cause = slices.Repeat([]coef.Value{r.Ring.Field().Int(1)}, len(a.values)), guessed
	}
	if err := a.invertPolynomials(at); err != nil {
		return a, err
	} else if i := a.violated(r); i >= 0 {
		return a, &poly.RelationError{Index: i, Cause: cause}
	} else if r.Braiding != nil && slices.ContainsFunc(a.values, func(v coef.Value) bool { return !r.Ring.Field().IsZero(v) }) {
		return a, fmt.Errorf("an augmentation that is not 0 %w", solve.ErrBraiding)
	}
	return a, nil
}

// set takes the values of some letters, and gives their inverses the reciprocals.
func (a augmentation) set(at map[string]coef.Value) error {
	k, names := a.ring.Field(), a.ring.Config().Vars
	for _, name := range slices.Sorted(maps.Keys(at)) {
		x := slices.Index(names, name)
		if x < 0 {
			return invalid("in the augmentation, %q is not the name of a letter", expr.Clip(name))
		} else if a.values[x] = at[name]; a.ring.Local() && !k.IsZero(at[name]) {
			return invalid("in a completed algebra each letter acts as 0")
		}
	}
	_, overZ := k.(coef.Integers)
	for x, name := range names {
		y, invertible := a.ring.Inverse(free.Letter(x))
		if !invertible {
			continue
		}
		value := a.values[y]
		if _, named := at[name]; !named && !k.IsZero(value) {
			if a.values[x] = value; !overZ { // the units of Z are their own inverses
				a.values[x] = k.Inv(value)
			}
		}
	}
	for x, name := range names {
		if y, invertible := a.ring.Inverse(free.Letter(x)); invertible && !k.IsOne(k.Mul(a.values[x], a.values[y])) {
			return invalid("in the augmentation, %s and its inverse %s need values whose product is 1", name, names[y])
		}
	}
	return nil
}

// invertPolynomials gives each letter (f)^-1 the reciprocal of the value of f. One name may contain another, so the shorter come first.
func (a augmentation) invertPolynomials(at map[string]coef.Value) error {
	k, names := a.ring.Field(), a.ring.Config().Vars
	_, overZ := k.(coef.Integers)
	for _, name := range slices.SortedStableFunc(slices.Values(names), func(s, t string) int { return len(s) - len(t) }) {
		text, ok := expr.Inverted(name)
		if !ok {
			continue
		}
		value := a.of(must.Get(a.ring.Parse(text))) // the theory has checked the names
		inverse, named := at[name]
		if !named {
			if inverse = value; !overZ && !k.IsZero(value) {
				inverse = k.Inv(value)
			}
		}
		if a.values[slices.Index(names, name)] = inverse; !k.IsOne(k.Mul(value, inverse)) {
			return invalid("in the augmentation, %s and its inverse need values whose product is 1; give the letters others, as --at does", expr.Clip(text))
		}
	}
	return nil
}

// violated returns the index of the first relation of the algebra that does not vanish, or -1.
func (a augmentation) violated(r *wordResult) int {
	k := a.ring.Field()
	return slices.IndexFunc(r.Relations, func(f coef.Poly) bool {
		return r.Side == free.TwoSided && !r.InModule(f) && slices.ContainsFunc(r.Split(f), func(part coef.Poly) bool { return !k.IsZero(a.of(part)) })
	})
}

// of returns the value of an element of the algebra that lies between two vertices.
func (a augmentation) of(f coef.Poly) (sum coef.Value) {
	k := a.ring.Field()
	for _, t := range poly.Raw(f) {
		for i := 0; i < t.Monomial.Len() && !k.IsZero(t.Coef); i++ {
			if x := t.Monomial.At(i); int(x) < len(a.values) {
				t.Coef = k.Mul(t.Coef, a.values[x])
			}
		}
		sum = k.Add(sum, t.Coef)
	}
	return sum
}
