package monoid

import (
	"slices"

	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/expr"
)

// Units has for each letter of a group a word that is inverse to it.
type Units []Word

// Invert returns the inverse of a word.
func (u Units) Invert(w Word) (inverse Word) {
	for _, x := range slices.Backward(w) {
		inverse = append(inverse, u[x]...)
	}
	return inverse
}

// Units returns nil unless the relations plainly make every letter a unit. A word that equals a product of units is a
// unit. Once the units at its ends are taken off, its first letter has a right inverse, and its last a left one.
func (p Presentation) Units(stopped func() bool) Units {
	right, left := make(Units, p.Letters), make(Units, p.Letters)
	for x, y := range p.Inverses() {
		if y >= 0 {
			right[x], left[x] = Word{free.Letter(y)}, Word{free.Letter(y)}
		}
	}
	isUnit := func(x free.Letter) bool { return right[x] != nil && left[x] != nil }
	for changed := true; changed && !stopped(); {
		changed = false
		for _, r := range p.Relations {
			u, v := r[0], r[1]
			if slices.ContainsFunc(v, func(x free.Letter) bool { return !isUnit(x) }) {
				u, v = v, u
			}
			from, to, length := 0, len(u), len(u)
			for from < to && isUnit(u[from]) {
				from++
			}
			for from < to && isUnit(u[to-1]) {
				to--
			}
			for _, x := range v {
				if length += len(right[x]); !isUnit(x) {
					to = from
				}
			}
			if from == to || length > 2*expr.MaxLength || right[u[from]] != nil && left[u[to-1]] != nil {
				continue
			}
			middle := slices.Concat(u[to:], right.Invert(v), u[:from]) // the inverse of u[from:to]
			if right[u[from]] == nil {
				right[u[from]] = append(append(Word{}, u[from+1:to]...), middle...)
			}
			if left[u[to-1]] == nil {
				left[u[to-1]] = append(append(Word{}, middle...), u[from:to-1]...)
			}
			changed = true
		}
	}
	// If every letter has an inverse on one and the same side, those are two-sided.
	for _, side := range []Units{right, left} {
		if !slices.ContainsFunc(side, func(w Word) bool { return w == nil }) {
			return side
		}
	}
	return nil
}
