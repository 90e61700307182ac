package coef

import (
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/must"
)

// Map returns the polynomials with the images of their coefficients, of which none may be 0. They belong to no ring.
func Map[M, A, B any](fs []poly.Poly[M, A], image func(A) B) []poly.Poly[M, B] {
	out := make([]poly.Poly[M, B], len(fs))
	for i, f := range fs {
		terms := make([]poly.Term[M, B], f.Len())
		for j, t := range poly.Raw(f) {
			terms[j] = poly.Term[M, B]{Monomial: t.Monomial, Coef: image(t.Coef)}
		}
		out[i] = poly.Wrap(terms)
	}
	return out
}

// LeadingWord returns that of a polynomial that is not 0.
func LeadingWord(f Poly) free.Word { return f.Lead().Monomial }

// ByLeadingWord returns the order of a basis.
func ByLeadingWord(r *Ring) func(f, g Poly) int {
	return func(f, g Poly) int { return r.Compare(LeadingWord(f), LeadingWord(g)) }
}

// Weights returns those of the letters.
func Weights(r *Ring) []int {
	return list.Map(list.UpTo(r.Letters()), func(x int) int { return r.Weight(free.Letter(x)) })
}

// In returns a new list of polynomials as the engine has them.
func In[M, E any](fs ...poly.Poly[M, E]) []poly.Poly[M, Value] {
	if same, ok := any(fs).([]poly.Poly[M, Value]); ok {
		return memory.Clone(same)
	}
	return Map(fs, CodecOf[E]().In)
}

// Out undoes In, and marks the polynomials as those of a ring.
func Out[M, E any](r *poly.Ring[M, E], fs ...poly.Poly[M, Value]) []poly.Poly[M, E] {
	out, same := any(fs).([]poly.Poly[M, E])
	if same {
		out = memory.Clone(out)
	} else {
		out = Map(fs, CodecOf[E]().Out)
	}
	for i, f := range out {
		out[i] = r.Own(poly.Wrap(poly.Raw(f)))
	}
	return out
}

// FreeRing returns r as the engine has it, or nil if it was not made by its constructor.
func FreeRing[E any](r *free.Ring[E]) *Ring {
	if r == nil || r.Ring == nil {
		return nil
	}
	if same, ok := any(r).(*Ring); ok {
		return same
	}
	return must.Get(free.New(FieldOf(r.Field()), r.Config()))
}
