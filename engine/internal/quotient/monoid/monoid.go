// Package monoid reads an ideal as the presentation of a monoid or a group, for the methods that work on words alone.
package monoid

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/fields"
	"github.com/lpgb/lpgb/internal/list"
)

// A Word is a product of letters that may be changed in place.
type Word = []free.Letter

// A Relation says that two words are equal.
type Relation [2]Word

// A Presentation is a monoid by letters and relations.
type Presentation struct {
	Letters   int
	Relations []Relation
}

// Presents reports whether each polynomial is a difference of two words, times a unit.
func Presents(r *coef.Ring, fs []coef.Poly) bool {
	return !slices.ContainsFunc(fs, func(f coef.Poly) bool {
		return f.Len() != 2 || !r.Field().IsZero(r.Field().Add(f.Lead().Coef, f.Tail().Lead().Coef)) || !fields.IsUnit(r.Field(), f.Lead().Coef)
	})
}

// Of returns the presentation that such polynomials give. The larger side of each relation comes first.
func Of(r *coef.Ring, fs []coef.Poly) Presentation {
	return Presentation{r.Letters(), list.Map(fs, func(f coef.Poly) Relation {
		return Relation{f.Lead().Monomial.AppendLetters(nil), f.Tail().Lead().Monomial.AppendLetters(nil)}
	})}
}

// Polys returns u - v for each of n rules u → v. They share a few large allocations.
func Polys(k coef.Field, n int, rule func(i int) (u, v Word)) []coef.Poly {
	const chunk = 1 << 10
	fs, one, minusOne := make([]coef.Poly, n), k.Int(1), k.Int(-1)
	var letters Word
	for from := 0; from < n; from += chunk {
		ends := []int{0}
		letters = letters[:0]
		for i := from; i < min(from+chunk, n); i++ {
			u, v := rule(i)
			letters = append(append(letters, u...), v...)
			ends = append(ends, len(letters)-len(v), len(letters))
		}
		all, terms := free.NewWord(letters...), make([]coef.Term, len(ends)-1)
		for j := 0; j < len(terms); j += 2 {
			terms[j] = coef.Term{Monomial: all.Slice(ends[j], ends[j+1]), Coef: one}
			terms[j+1] = coef.Term{Monomial: all.Slice(ends[j+1], ends[j+2]), Coef: minusOne}
			fs[from+j/2] = poly.Wrap(terms[j : j+2 : j+2])
		}
	}
	return fs
}

// Mirror returns a word reversed.
func Mirror(w free.Word) free.Word {
	letters := w.AppendLetters(make(Word, 0, 64))
	slices.Reverse(letters)
	return free.NewWord(letters...)
}

// Reversed returns the presentation of the opposite monoid.
func (p Presentation) Reversed() Presentation {
	p.Relations = list.Map(p.Relations, func(r Relation) Relation {
		r = Relation{slices.Clone(r[0]), slices.Clone(r[1])}
		slices.Reverse(r[0])
		slices.Reverse(r[1])
		return r
	})
	return p
}

// Inverses returns for each letter x a letter y such that x·y = 1 and y·x = 1 are both among the relations, or -1.
func (p Presentation) Inverses() []int {
	trivial := map[[2]free.Letter]bool{}
	for _, r := range p.Relations {
		if len(r[0]) == 2 && len(r[1]) == 0 {
			trivial[[2]free.Letter(r[0])] = true
		}
	}
	inverse := slices.Repeat([]int{-1}, p.Letters)
	for w := range trivial {
		if trivial[[2]free.Letter{w[1], w[0]}] {
			inverse[w[0]] = max(inverse[w[0]], int(w[1]))
		}
	}
	return inverse
}

// IsCoxeter reports whether the letters are involutions, and every other relation alternates between two of them.
func (p Presentation) IsCoxeter() bool {
	for x, y := range p.Inverses() {
		if x != y {
			return false
		}
	}
	return !slices.ContainsFunc(p.Relations, func(r Relation) bool {
		w := slices.Concat(r[1], r[0])
		slices.Reverse(w[:len(r[1])])
		return len(w) < 2 || !slices.Equal(w[2:], w[:len(w)-2])
	})
}
