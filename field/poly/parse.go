package poly

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/fields"
)

// A SyntaxError is a fault in the text of an expression.
type SyntaxError struct {
	Offset int // in bytes
	Cause  string
}

func (e *SyntaxError) Error() string { return fmt.Sprintf("at character %d: %s", e.Offset+1, e.Cause) }

// Parse reads an expression with + - * ^, division by scalars, brackets,
// commutators [a, b] and at most one =. A fault is a *[SyntaxError].
func (r *Ring[M, E]) Parse(text string) (Poly[M, E], error) {
	return r.Evaluate(context.Background(), nil, text, nil)
}

// A Notation is what a problem file adds to expressions: its definitions, and the way of writing groups.
type Notation expr.Notation

// Define adds a definition such as "C = h^2" or "ad(u, w) = u*w - w*u" to a notation for r. A fault is a *[SyntaxError].
func (r *Ring[M, E]) Define(n *Notation, text string) error {
	return syntaxError((*expr.Notation)(n).Define(r.vocabulary, text))
}

// Evaluate is Parse in a notation, which may be nil. It ends with its context, whose cause it then returns. If reduce is not nil,
// it is applied to each large product as that is made. It must be a linear map that changes its argument only by
// an element of a two-sided ideal. A power then costs a few squarings in the quotient.
func (r *Ring[M, E]) Evaluate(ctx context.Context, n *Notation, text string, reduce func(Poly[M, E]) (Poly[M, E], error)) (Poly[M, E], error) {
	// A large file has a sign for each term.
	s := &stack[M, E]{ring: r, reduce: reduce, terms: make([]Term[M, E], 0, 3+min(strings.Count(text, "+")+strings.Count(text, "-"), len(text)/4))}
	if _, slow := r.k.(fields.Interruptible[E]); slow && ctx.Done() != nil {
		s.ring = r.Over(fields.Until(r.k, func() bool { return ctx.Err() != nil }))
	}
	if err := r.vocabulary.Evaluate(ctx, s, (*expr.Notation)(n), text, reduce != nil); err != nil {
		return Poly[M, E]{}, syntaxError(err)
	}
	return Poly[M, E]{s.result(), r}, nil
}

func syntaxError(err error) error {
	if e, ok := errors.AsType[*expr.Error](err); ok {
		return (*SyntaxError)(e)
	}
	return err
}

// ParseAll parses each text.
func (r *Ring[M, E]) ParseAll(texts ...string) ([]Poly[M, E], error) {
	fs := make([]Poly[M, E], len(texts))
	for i, text := range texts {
		var err error
		fs[i], err = r.Parse(text)
		if err != nil {
			return nil, errors.Join(errors.New("in "+expr.Clip(text)), err)
		}
	}
	return fs, nil
}
