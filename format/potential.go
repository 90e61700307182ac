package format

import (
	"slices"
	"strings"

	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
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
			if !ring.Cycle(term.Monomial) {
				return nil, r.errorAt(summand.at, "the term %s of the potential is no cycle; paths read from left to right, "+
					"and must end where they begin", expr.Clip(words.FormatWord(term.Monomial)))
			}
		}
	}
	potential, err := parse(r.Problem, ring.Ring, []text{t})
	if err != nil {
		return nil, err
	}
	fs, err := ring.CyclicDerivatives(r.ctx, potential[0])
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
