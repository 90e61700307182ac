package problem

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete"
	"github.com/lpgb/lpgb/engine/internal/solve"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/files"
	"github.com/lpgb/lpgb/internal/list"
)

// This file has the relations that are too large to write out. They stay text until a run has come to their degree.

// setDeferred gives them to the ideal of p.
func (p *Problem) setDeferred(deferred []files.Deferred) {
	if len(deferred) == 0 {
		return
	}
	t, notation := idealOf(p).words(), p.notation
	ring := t.known.Free
	t.known = solve.Begin(t.known.Deferring(list.Map(deferred, func(d files.Deferred) solve.Deferred[free.Word] {
		expand := func(ctx context.Context, reduce func(coef.Poly) (coef.Poly, error)) ([]coef.Poly, error) {
			f, err := ring.Evaluate(ctx, notation, d.Text, reduce)
			return files.WithAdjoints(ring, []coef.Poly{f}), err
		}
		return solve.Deferred[free.Word]{Index: d.Index, Text: d.Text, Degree: d.Degree, Homogeneous: d.Homogeneous, Expand: expand}
	})))
}

// defers reports whether the problem has such relations.
func (p *Problem) defers() bool {
	t := idealOf(p).words()
	return t != nil && len(t.known.Deferred) > 0
}

// writtenOut returns the problem with each relation as a polynomial, for what needs them as they were typed.
// That fails if one is past the limits of the parser.
func (p *Problem) writtenOut(ctx context.Context) (*Problem, error) {
	if !p.defers() {
		return p, nil
	}
	return parse(ctx, p.source.WritingOut(), p.settings)
}

// withoutDeferred returns the relations without the zeros that keep the places of the deferred ones.
func (t *typed[M]) withoutDeferred(relations []complete.Poly[M]) []complete.Poly[M] {
	for _, d := range slices.Backward(t.known.Deferred) {
		relations = slices.Concat(relations[:d.Index], relations[d.Index+1:])
	}
	return relations
}

// withDeferred returns a list of relations that is followed by the deferred ones, whose terms are not known.
func (t *typed[M]) withDeferred(known Polynomials) Polynomials {
	all, deferred := known, t.known.Deferred
	all.Len += len(deferred)
	all.Append = func(dst []byte, i int) []byte {
		if i < known.Len {
			return known.Append(dst, i)
		}
		return append(dst, deferred[i-known.Len].Text...)
	}
	all.Section.Terms = below(known.Len, known.Section.Terms, func(int) int { return 1 })
	all.Terms = below(known.Len, known.Terms, func(int) []Term { return nil })
	all.Letters = below(known.Len, known.Letters, func(int) uint64 { return 0 })
	all.Degree = below(known.Len, known.Degree, func(i int) int { return deferred[i-known.Len].Degree })
	return all
}

// below returns the function that is f on the numbers below n, and g on the others.
func below[T any](n int, f, g func(int) T) func(int) T {
	return func(i int) T {
		if i < n {
			return f(i)
		}
		return g(i)
	}
}

// deferredTexts returns all that the meaning of the deferred relations rests on, without spaces: their texts and the definitions.
func (p *Problem) deferredTexts() (texts []string) {
	if t := idealOf(p).words(); p.defers() {
		texts = append(list.Map(t.known.Deferred, func(d solve.Deferred[free.Word]) string { return d.Text }), p.source.Definitions().Get("define"))
	}
	return list.Map(texts, func(text string) string { return strings.Join(strings.FieldsFunc(text, expr.IsSpace), "") })
}

// checkDeferred refutes a result that has passed the degree of a relation which it still defers.
func (p *Problem) checkDeferred() error {
	t, saved := idealOf(p).words(), p.past.saved
	for i := 0; t != nil && i < len(t.known.Deferred); i++ {
		if d := t.known.Deferred[i]; saved.Status == engine.Complete.String() || d.Degree <= saved.Degree {
			return &poly.Fault{Elements: []int{d.Index}, Cause: "a relation within the degree is not part of the basis"}
		}
	}
	return nil
}

// workedOut is withImplied for a check of a result. Each deferred relation within its degree is worked out modulo that result.
func (t *typed[M]) workedOut(ctx context.Context, r *solve.Result[M]) ([]complete.Poly[M], error) {
	relations := t.withImplied()
	if r.DefersInhomogeneous() {
		return nil, fmt.Errorf("%w: the result has a relation that is too large to write out", engine.ErrUndecided)
	}
	for _, d := range t.known.Deferred {
		if !r.Complete && r.Graded && d.Homogeneous && d.Degree > r.Degree {
			continue
		}
		fs, _, err := r.WorkOut(ctx, nil, d)
		if e, ok := errors.AsType[*poly.RelationError](err); ok {
			return nil, fmt.Errorf("%w: %s", engine.ErrUndecided, e.Cause)
		}
		relations[d.Index] = fs[0]
		relations = append(relations, fs[1:]...)
	}
	return relations, nil
}

// deferredPolynomials writes the deferred relations out.
func deferredPolynomials(p *Problem) (fs []coef.Poly, _ error) {
	for _, d := range idealOf(p).words().known.Deferred {
		more, err := d.Expand(context.Background(), nil) // the limits of the parser bound this
		if e, ok := errors.AsType[*poly.SyntaxError](err); ok {
			return nil, p.source.ErrorAt(d.Index, e.Cause)
		}
		fs = append(fs, more...)
	}
	return fs, nil
}
