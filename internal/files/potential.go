package files

import (
	"slices"
	"strings"

	"context"
	"errors"
	"fmt"

	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/rings"
)

// derivatives returns those of the key potential that are not 0.
func derivatives[E any](r *reading, ring *free.Ring[E]) ([]free.Poly[E], error) {
	t, given := r.keys["potential"]
	if !given {
		return nil, nil
	}
	// Paths that do not meet would vanish unseen, so the terms are first read as words.
	words := asWords(ring)
	for _, summand := range addends(t) {
		f, err := parse(r.Problem, words.Ring, []text{summand})
		if err != nil {
			break // it is found again in the whole
		}
		for _, term := range poly.Raw(f[0]) {
			if !rings.IsCycle(ring, term.Monomial) {
				return nil, r.errorAt(summand.at, "the term %s of the potential is no cycle; paths read from left to right, "+
					"and must end where they begin", expr.Clip(words.FormatWord(term.Monomial)))
			}
		}
	}
	potential, err := parse(r.Problem, ring.Ring, []text{t})
	if err != nil {
		return nil, err
	}
	fs, err := cyclicDerivatives(r.ctx, ring, potential[0])
	if err != nil && r.ctx.Err() == nil {
		err = r.errorAt(t.at, "%v", err)
	}
	return slices.DeleteFunc(fs, free.Poly[E].IsZero), err
}

// asWords returns the free algebra on the names of a quiver, and any other ring as it is.
func asWords[E any](r *free.Ring[E]) *free.Ring[E] {
	c := r.Config()
	if len(c.Quiver.Vertices) == 0 {
		return r
	}
	return must.Get(free.NewRing(r.Field(), slices.Concat(c.Vars, list.Map(c.Quiver.Vertices, func(v string) string { return "e_" + v }), c.Module.Generators)...))
}

// addends cuts a sum at the signs outside its brackets, and drops them.
func addends(t text) (parts []text) {
	depth, from := 0, 0
	for i, c := range t.value + "+" {
		depth += strings.Count("([{", string(c)) - strings.Count(")]}", string(c))
		if c != '+' && c != '-' || depth != 0 {
			continue
		}
		// A sign after another operator belongs to a factor.
		if before := strings.TrimSpace(t.value[from:i]); before == "" || !strings.ContainsAny(before[len(before)-1:], "^*/") {
			if before != "" {
				parts = append(parts, text{before, t.at + from + strings.Index(t.value[from:], before)})
			}
			from = min(i+1, len(t.value))
		}
	}
	return parts
}

// cyclicDerivatives returns that of a potential by each letter. For a word it is the sum, over the places of the letter, of what follows
// it and then what precedes it. Each word must be a cycle, and the ring must have no inverses.
func cyclicDerivatives[E any](ctx context.Context, r *free.Ring[E], potential free.Poly[E]) ([]free.Poly[E], error) {
	if err := r.Validate(potential); err != nil {
		return nil, err
	} else if len(rings.InverseRelations(r)) > 0 {
		return nil, errors.New("a potential cannot be taken with inverses")
	}
	terms := make([][]poly.Term[free.Word, E], r.Letters())
	for t := range potential.Terms() {
		w := t.Monomial
		if !rings.IsCycle(r, w) {
			return nil, fmt.Errorf("the term %s of the potential is no cycle", r.FormatWord(w))
		}
		for i := 0; i < w.Len() && int(w.At(i)) < r.Letters(); i++ {
			rest := w.Slice(i+1, w.Len()).Concat(w.Slice(0, i))
			if w.Len() == 1 && len(r.Config().Quiver.Vertices) > 0 {
				rest = free.NewWord(free.Letter(r.Letters() + r.Arrow(w.At(0)).From))
			}
			if terms[w.At(i)] = append(terms[w.At(i)], poly.Term[free.Word, E]{Monomial: rest, Coef: t.Coef}); ctx.Err() != nil {
				return nil, context.Cause(ctx)
			}
		}
	}
	return list.Map(terms, func(terms []poly.Term[free.Word, E]) free.Poly[E] { return r.Poly(terms...) }), nil
}
