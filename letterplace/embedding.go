package letterplace

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/mono"
	"github.com/lpgb/lpgb/internal/polys"
)

// An Embedding is the injective linear map ι′ that sends the word x·y·z to
// x(1)·y(2)·z(3). Its image is V.
type Embedding[E any] struct {
	// Ring is P.
	Ring *Ring[E]
}

// Embed returns ι′ for a free algebra that is ordered by length. The order on P
// restricts to the order on words. Since x(1) < x(2) < ..., lex compares words from
// the right, and it takes the reverse lexicographic order to compare from the left.
func Embed[E any](from *free.Ring[E]) (*Embedding[E], error) {
	if from == nil {
		return nil, &field.ArgumentError{Cause: "the ring is nil"}
	}
	source := from.Config()
	if !from.ByDegree() || slices.ContainsFunc(source.Weights, func(w int) bool { return w != 1 }) || slices.Max(append(source.Module.Degrees, 0)) > 0 {
		return nil, errors.New("the letterplace embedding takes no weights and no blocks")
	}
	if i := slices.IndexFunc(source.Vars, func(name string) bool { return strings.ContainsAny(name, "(^") }); i >= 0 {
		return nil, fmt.Errorf("the letter %s cannot take a place; rename it", source.Vars[i])
	}
	c := Config{Vars: source.Vars, Shifts: 1}
	if from.Order() == free.DegLex {
		c.Order, c.Global = DegRevLex, true
	}
	target, err := New(from.Field(), c)
	return &Embedding[E]{target}, err
}

// Map returns ι′(f).
func (e *Embedding[E]) Map(f free.Poly[E]) Poly[E] {
	return e.Ring.Own(polys.Map(f, func(w free.Word) Monomial {
		powers := make([]mono.Power, w.Len())
		for i := range w.Len() {
			powers[w.Len()-1-i] = mono.Power{Var: e.Ring.layout.Key(int(w.At(i)), []int{i + 1}), Exp: 1}
		}
		return mono.Wrap(powers)
	}))
}

// inV reports whether each monomial of f has one letter at each place from 1 to its degree.
func (e *Embedding[E]) inV(f Poly[E]) bool {
	for t := range f.Terms() {
		powers := mono.Powers(t.Monomial)
		for i, x := range powers {
			if x.Exp != 1 || e.Ring.layout.VarWeight(x.Var) != len(powers)-i {
				return false
			}
		}
	}
	return true
}

// Inverse returns the polynomial that ι′ sends to f, or false if f is not in V.
func (e *Embedding[E]) Inverse(f Poly[E]) (free.Poly[E], bool) {
	if !e.inV(f) {
		return free.Poly[E]{}, false
	}
	return polys.Map(f, func(m Monomial) free.Word {
		var letters []free.Letter
		for _, x := range slices.Backward(mono.Powers(m)) {
			letters = append(letters, free.Letter(e.Ring.layout.Name(x.Var)))
		}
		return free.NewWord(letters...)
	}), true
}
