package free

import (
	"context"
	"errors"
	"fmt"

	"github.com/lpgb/lpgb/internal/list"
)

// Cycle reports whether a word is a closed path. Without a quiver every word of the algebra is.
func (r *Ring[E]) Cycle(w Word) bool {
	for i := range w.Len() {
		if a := r.Arrow(w.At(i)); a.Role == Generator || a.To != r.Arrow(w.At((i+1)%w.Len())).From {
			return false
		}
	}
	return true
}

// CyclicDerivatives returns that of a potential by each letter. For a word it is the sum, over the places of the letter, of what follows
// it and then what precedes it. Each word must be a [Ring.Cycle], and the ring must have no inverses.
func (r *Ring[E]) CyclicDerivatives(ctx context.Context, potential Poly[E]) ([]Poly[E], error) {
	if err := r.Validate(potential); err != nil {
		return nil, err
	} else if len(r.InverseRelations()) > 0 {
		return nil, errors.New("a potential cannot be taken with inverses")
	}
	terms := make([][]Term[E], r.Letters())
	for t := range potential.Terms() {
		w := t.Monomial
		if !r.Cycle(w) {
			return nil, fmt.Errorf("the term %s of the potential is no cycle", r.FormatWord(w))
		}
		for i := 0; i < w.Len() && int(w.At(i)) < r.Letters(); i++ {
			rest := w.Slice(i+1, w.Len()).Concat(w.Slice(0, i))
			if w.Len() == 1 && len(r.letters.config.Quiver.Vertices) > 0 {
				rest = NewWord(Letter(r.Letters() + r.Arrow(w.At(0)).From))
			}
			if terms[w.At(i)] = append(terms[w.At(i)], Term[E]{Monomial: rest, Coef: t.Coef}); ctx.Err() != nil {
				return nil, context.Cause(ctx)
			}
		}
	}
	return list.Map(terms, func(terms []Term[E]) Poly[E] { return r.Poly(terms...) }), nil
}
