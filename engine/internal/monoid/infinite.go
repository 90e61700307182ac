package monoid

import (
	"maps"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/par"
)

// Infinite reports whether K⟨X⟩ modulo the polynomials maps onto an algebra of infinite dimension by one of two cheap
// substitutions. True is a proof, and false says nothing.
func Infinite(pool *par.Pool, r *coef.Ring, fs []coef.Poly) bool {
	return ontoPowers(pool, r, fs) || ontoOneLetter(pool, r, fs, false) || ontoOneLetter(pool, r, fs, true)
}

// ontoOneLetter looks for a letter such that every polynomial vanishes if it stays free, and the others are all 0, or all 1.
func ontoOneLetter(pool *par.Pool, r *coef.Ring, fs []coef.Poly, one bool) bool {
	type power struct {
		letter   free.Letter
		exponent int
	}
	k, failed := r.Field(), make([]bool, r.Letters())
	for _, f := range fs {
		// The image of f vanishes if its value at 0 or 1 does, and so do its coefficients of positive degree.
		constant, image := k.Int(0), map[power]coef.Value{}
		for t := range f.Terms() {
			counts := exponentSums(t.Monomial)
			if one || len(counts) == 0 {
				constant = k.Add(constant, t.Coef)
			}
			for x, n := range counts {
				if one || len(counts) == 1 {
					image[power{x, n}] = k.Add(image[power{x, n}], t.Coef)
				}
			}
		}
		if pool.Stopped() || !k.IsZero(constant) {
			return false
		}
		for p, c := range image {
			failed[p.letter] = failed[p.letter] || !k.IsZero(c)
		}
	}
	return slices.Contains(failed, false)
}

func exponentSums(w free.Word) map[free.Letter]int {
	counts := map[free.Letter]int{}
	for i := range w.Len() {
		counts[w.At(i)]++
	}
	return counts
}

// ontoPowers looks for integers w, not all 0, such that every polynomial vanishes under x ↦ t^w(x). For a
// monoid that is a map onto an infinite submonoid of Z. They exist if the coefficients of each polynomial
// add up to 0, and the differences between the exponent sums of its terms do not span Q^n.
func ontoPowers(pool *par.Pool, r *coef.Ring, fs []coef.Poly) bool {
	k, q := r.Field(), field.Q{}
	pivots := map[free.Letter]map[free.Letter]field.Rat{}
	for _, f := range fs {
		sum, lead := k.Int(0), exponentSums(f.Lead().Monomial)
		for t := range f.Terms() {
			sum = k.Add(sum, t.Coef)
			row := map[free.Letter]field.Rat{}
			add := func(x free.Letter, c field.Rat) {
				row[x] = q.Add(row[x], c)
				if q.IsZero(row[x]) {
					delete(row, x)
				}
			}
			for x, n := range exponentSums(t.Monomial) {
				add(x, q.Int(int64(n)))
			}
			for x, n := range lead {
				add(x, q.Int(int64(-n)))
			}
			for len(row) > 0 && !pool.Stopped() {
				first := slices.Min(slices.Collect(maps.Keys(row)))
				if pivots[first] == nil {
					pivots[first] = row
					break
				}
				factor := q.Neg(q.Mul(row[first], q.Inv(pivots[first][first])))
				for x, c := range pivots[first] {
					add(x, q.Mul(factor, c))
				}
			}
		}
		if !k.IsZero(sum) || len(pivots) == r.Letters() || pool.Stopped() {
			return false
		}
	}
	return true
}
