package solve

import (
	"fmt"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/rings"
)

// A change leads from the presentation that was given to another of the same quotient.
type change[M any] struct {
	// to and back are inverse to each other modulo the ideals.
	to, back func(complete.Poly[M]) complete.Poly[M]
	// freedom is the least that a question must have to use it.
	freedom Freedom
}

// In maps a polynomial of the given presentation into the ring of this one.
func (i *Ideal[M]) In(f complete.Poly[M]) complete.Poly[M] {
	if i.change == nil {
		return f
	}
	return i.change.to(f)
}

// Back undoes In, modulo the ideal.
func (i *Ideal[M]) Back(f complete.Poly[M]) complete.Poly[M] {
	if i.change == nil {
		return f
	}
	return i.change.back(f)
}

// Global returns the ideal of the same relations in the free algebra, for one in a completed algebra.
func (i *Ideal[M]) Global() *Ideal[M] {
	words := any(i).(*Ideal[free.Word]) // no other ring has a completion
	return any(candidate{config: rings.Global(words.Free).Config()}.present(words)).(*Ideal[M])
}

// Rational returns the ideal that the relations of one over Z generate over Q.
func Rational(i *Ideal[free.Word]) *Ideal[free.Word] {
	r := must.Get(free.New[coef.Value](coef.Rationals{}, i.Free.Config()))
	rational := NewIdeal(must.Get(complete.Words(r, i.Side)), i.All(), i.Given)
	rational.KnownUpTo = i.KnownUpTo
	return rational
}

// A Substitution is a homomorphism between two free algebras that sends letters to words.
type Substitution struct {
	to     *coef.Ring
	images [][]free.Letter // nil for a letter that has none
}

// ByName sends each letter to that of the same name and ends in another ring, if there is one.
func ByName(from, to *coef.Ring) Substitution {
	name := func(r *coef.Ring, x int) string {
		return fmt.Sprint(r.FormatWord(free.NewWord(free.Letter(x))), r.Arrow(free.Letter(x)))
	}
	letters := map[string][]free.Letter{}
	for x := range to.Plain().Letters() {
		letters[name(to, x)] = []free.Letter{free.Letter(x)}
	}
	return Substitution{to, list.Map(list.UpTo(from.Plain().Letters()), func(x int) []free.Letter { return letters[name(from, x)] })}
}

// Takes reports whether each letter of f has an image.
func (s Substitution) Takes(f coef.Poly) bool {
	return !slices.ContainsFunc(poly.Raw(f), func(t coef.Term) bool {
		return slices.ContainsFunc(t.Monomial.AppendLetters(nil), func(x free.Letter) bool { return s.images[x] == nil })
	})
}

// Apply returns the image of a polynomial that s takes.
func (s Substitution) Apply(f coef.Poly) coef.Poly {
	var letters []free.Letter
	return s.to.Poly(list.Map(poly.Raw(f), func(t coef.Term) coef.Term {
		letters = letters[:0]
		for i := range t.Monomial.Len() {
			letters = append(letters, s.images[t.Monomial.At(i)]...)
		}
		return coef.Term{Monomial: free.NewWord(letters...), Coef: t.Coef}
	})...)
}

// A candidate describes another presentation, which is made only when it is tried.
type candidate struct {
	config  free.Config
	freedom Freedom
	// product, if not nil, holds the two old letters whose product the last letter stands for.
	product []free.Letter
}

// present returns the ideal in another presentation, or nil if the ring refuses that.
func (c candidate) present(i *Ideal[free.Word]) *Ideal[free.Word] {
	c.config.Involution, c.config.Conjugates = nil, nil // the relations have their adjoints
	r, err := free.New(i.Ring.Field(), c.config)
	if err != nil {
		return nil
	}
	theory, err := complete.Words(r, i.Side)
	if err != nil {
		return nil
	}
	to, back := ByName(i.Free, r), ByName(r, i.Free)
	other := NewIdeal(theory, list.Map(i.Relations, to.Apply), i.Given)
	if last := free.Letter(r.Letters() - 1); c.product != nil {
		back.images[last] = c.product
		other.Relations = append(other.Relations, r.Sub(to.Apply(i.Free.Word(c.product...)), r.Word(last)))
	}
	other.change = &change[free.Word]{
		to:      func(f coef.Poly) coef.Poly { return to.Apply(i.In(f)) },
		back:    func(f coef.Poly) coef.Poly { return i.Back(back.Apply(f)) },
		freedom: c.freedom,
	}
	if i.change != nil {
		other.change.freedom = max(c.freedom, i.change.freedom)
	}
	return other
}
