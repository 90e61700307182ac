package free

import (
	"context"
	"fmt"
	"iter"
	"maps"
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

// A CertificateError names the derivation that is wrong, counting the steps and then the claims.
type CertificateError struct {
	Derivation int
	Cause      string
}

func (e *CertificateError) Error() string {
	return fmt.Sprintf("derivation %d: %s", e.Derivation+1, e.Cause)
}

// Check expands every derivation by plain polynomial arithmetic. It returns nil if all claims
// lie in the ideal of this side, and otherwise a *CertificateError.
func (r *Ring[E]) Check(c *Certificate[E], side Side) error {
	return r.CheckContext(context.Background(), c, side)
}

// CheckContext is Check, but returns the cause of the context once that ends.
func (r *Ring[E]) CheckContext(ctx context.Context, c *Certificate[E], side Side) error {
	if c == nil {
		return &field.ArgumentError{Cause: "the certificate is nil"}
	}
	known := slices.Clone(c.Relations)
	for i, d := range slices.Concat(c.Steps, c.Claims) {
		var terms []Term[E]
		for _, s := range d.Sum {
			if ctx.Err() != nil {
				return context.Cause(ctx)
			}
			if s.Index < 0 || s.Index >= len(known) {
				return &CertificateError{i, "it uses a step that does not come before it"}
			}
			if side == Left && s.Right.Len() > 0 || side == Right && s.Left.Len() > 0 {
				return &CertificateError{i, fmt.Sprintf("it multiplies on the wrong side for a %s ideal", side)}
			}
			terms = append(terms, poly.Raw(r.Scale(s.Coef, r.Sandwich(s.Left, known[s.Index], s.Right)))...)
		}
		if gap := r.Sub(r.Poly(terms...), d.Value); !gap.IsZero() {
			return &CertificateError{i, "its two sides differ in the coefficient of " + expr.Clip(r.FormatWord(gap.Lead().Monomial))}
		}
		if i < len(c.Steps) {
			known = append(known, d.Value)
		}
	}
	return nil
}

// Cofactors writes a claim of a valid certificate over the relations alone. Without the shared
// steps it can be far longer.
func (r *Ring[E]) Cofactors(ctx context.Context, c *Certificate[E], claim int) ([]Summand[E], error) {
	if c == nil || claim < 0 || claim >= len(c.Claims) {
		return nil, fmt.Errorf("there is no claim %d", claim)
	}
	k, uses := r.Field(), make([]map[[2]Word]E, len(c.Relations)+len(c.Steps))
	add := func(sum []Summand[E], by E, frame [2]Word, below int) error {
		for _, s := range sum {
			if s.Index < 0 || s.Index >= below {
				return fmt.Errorf("the certificate uses step %d too early", s.Index)
			}
			if uses[s.Index] == nil {
				uses[s.Index] = map[[2]Word]E{}
			}
			at := [2]Word{frame[0].Concat(s.Left), s.Right.Concat(frame[1])}
			uses[s.Index][at] = k.Add(uses[s.Index][at], k.Mul(by, s.Coef))
		}
		return context.Cause(ctx)
	}
	if err := add(c.Claims[claim].Sum, k.Int(1), [2]Word{}, len(uses)); err != nil {
		return nil, err
	}
	for i := len(uses) - 1; i >= len(c.Relations); i-- {
		for frame, by := range uses[i] {
			if err := add(c.Steps[i-len(c.Relations)].Sum, by, frame, i); err != nil {
				return nil, err
			}
		}
		uses[i] = nil
	}
	var out []Summand[E]
	for i := range c.Relations {
		for _, frame := range r.letters.sorted(maps.Keys(uses[i])) {
			if !k.IsZero(uses[i][frame]) {
				out = append(out, Summand[E]{uses[i][frame], frame[0], frame[1], i})
			}
		}
	}
	return out, nil
}

// sorted lists pairs of cofactors in ascending order. Inlined, the sort would be compiled again with each ring.
//
//go:noinline
func (a *alphabet) sorted(frames iter.Seq[[2]Word]) [][2]Word {
	return slices.SortedFunc(frames, func(u, v [2]Word) int { return slices.CompareFunc(u[:], v[:], a.order.compare) })
}
