package complete

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/integers"
	"github.com/lpgb/lpgb/engine/internal/complete/reference"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/quotient/monoid"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// integral has the algorithms over Z. A monic basis divides, and is checked, as over a field.
type integral struct{ words }

func (z integral) Completer(v Variant, _ []coef.Poly) (Completer[free.Word], error) {
	if v != Auto {
		return nil, Invalid("the letterplace and skew algorithms are not offered over Z")
	}
	return z.marked(z.completePlain), nil
}

func (z integral) completePlain(ctl wordControl, _ coef.Field, relations []coef.Poly, threads int) (wordState, error) {
	// Differences of words give only such differences, over any ring.
	if monoid.Presents(z.plain, slices.Concat(ctl.Known, relations)) {
		return z.words.completePlain(ctl, coef.Rationals{}, relations, threads)
	}
	return integers.Complete(ctl, z.plain, Follows(z.ring, z.side), relations, nil)
}

// Monic returns those elements of a basis that have the leading coefficient 1. Over a field these are all.
func Monic(r *coef.Ring, basis []coef.Poly) []coef.Poly {
	other := func(f coef.Poly) bool { return !r.Field().IsOne(f.Lead().Coef) }
	if !slices.ContainsFunc(basis, other) {
		return basis
	}
	return slices.DeleteFunc(slices.Clone(basis), other)
}

func (z integral) isMonic(basis []coef.Poly) bool { return len(Monic(z.ring, basis)) == len(basis) }

func (z integral) CheckReduced(pool *par.Pool, basis []coef.Poly) error {
	if z.isMonic(basis) {
		return z.words.CheckReduced(pool, basis)
	}
	b := integers.NewBasis(pool, z.plain, z.inPlain(basis))
	if b == nil {
		return run.ErrStopped
	}
	return b.CheckReduced(len(basis))
}

func (z integral) Reducer(pool *par.Pool, s wordState) Reducer[free.Word] {
	if z.isMonic(s.Basis) {
		return z.words.Reducer(pool, s)
	}
	b := integers.NewBasis(pool, z.plain, z.inPlain(s.Basis))
	return func(pool *par.Pool, fs []coef.Poly) ([]coef.Poly, error) {
		return list.Map(b.NormalForms(pool, list.Map(fs, z.marks.To)), z.marks.Back), nil
	}
}

func (z integral) Verify(pool *par.Pool, s wordState, fs []coef.Poly) (int, []coef.Poly, error) {
	if z.isMonic(s.Basis) {
		return z.words.Verify(pool, s, fs)
	}
	strong := reference.Strong{Ring: z.plain, Follows: Follows(z.ring, z.side), Basis: z.inPlain(s.Basis), Claimed: len(s.Basis)}
	pairs, remainders, err := strong.Verify(pool, z.marks.Raise(s.Degree), list.Map(fs, z.marks.To))
	return pairs, list.Map(remainders, z.marks.Back), err
}

// leastMultiples is Theory.LeastMultiples.
func (z integral) leastMultiples(pool *par.Pool, basis []coef.Poly, words []free.Word) []coef.Poly {
	b := integers.NewBasis(pool, z.plain, z.inPlain(basis))
	if b == nil {
		return nil
	}
	marked := list.Map(words, func(w free.Word) free.Word { return coef.LeadingWord(z.marks.To(z.monomial(w))) })
	return list.Map(b.LeastMultiples(pool, marked), z.marks.Back)
}

func (z integral) monomial(w free.Word) coef.Poly {
	return poly.Wrap([]coef.Term{{Monomial: w, Coef: z.ring.Field().Int(1)}})
}
