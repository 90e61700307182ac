package free

import (
	"context"
	"fmt"
	"slices"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/expr"
)

// A Certificate shows that polynomials lie in the ideal of its relations.
type Certificate[E any] struct {
	Relations []Poly[E]
	// Steps are the shared parts of the proof. Each may use the ones before it.
	Steps  []Derivation[E]
	Claims []Derivation[E]
}

// A Derivation says that Value is the sum of its summands.
type Derivation[E any] struct {
	Value Poly[E]
	Sum   []Summand[E]
}

// A Summand is Coef·Left·f·Right. Index counts the relations and then the steps, from 0, to find f.
type Summand[E any] struct {
	Coef        E
	Left, Right Word
	Index       int
}

// Check expands every derivation by plain polynomial arithmetic. It returns nil if all claims lie in the ideal of this side,
// and otherwise a *poly.Fault, which counts the steps and then the claims.
// If the context ends first, the error is its cause.
func (r *Ring[E]) Check(ctx context.Context, c *Certificate[E], side Side) error {
	if c == nil {
		return &field.ArgumentError{Cause: "the certificate is nil"}
	}
	known := slices.Clone(c.Relations)
	for i, d := range slices.Concat(c.Steps, c.Claims) {
		var terms []term[E]
		wrong := func(cause string) error { return &poly.Fault{Elements: []int{i}, Cause: cause} }
		for _, s := range d.Sum {
			if ctx.Err() != nil {
				return context.Cause(ctx)
			}
			if s.Index < 0 || s.Index >= len(known) {
				return wrong("it uses a step that does not come before it")
			}
			if side == Left && s.Right.Len() > 0 || side == Right && s.Left.Len() > 0 {
				return wrong(fmt.Sprintf("it multiplies on the wrong side for a %s ideal", side))
			}
			terms = append(terms, poly.Raw(r.Scale(s.Coef, known[s.Index].Move(func(w Word) Word { return Word{s.Left.s + w.s + s.Right.s} })))...)
		}
		if gap := r.Sub(r.Poly(terms...), d.Value); !gap.IsZero() {
			return wrong("its two sides differ in the coefficient of " + expr.Clip(r.FormatWord(gap.Lead().Monomial)))
		}
		if i < len(c.Steps) {
			known = append(known, d.Value)
		}
	}
	return nil
}
