package monoid

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/linear"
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
	k, q := r.Field(), coef.Rationals{}
	span, row := linear.NewEchelon(pool, q), linear.NewSum(q)
	for _, f := range fs {
		sum, lead := k.Int(0), exponentSums(f.Lead().Monomial)
		for t := range f.Terms() {
			sum = k.Add(sum, t.Coef)
			for x, n := range exponentSums(t.Monomial) {
				row.Add(int(x), q.Int(int64(n)))
			}
			for x, n := range lead {
				row.Add(int(x), q.Int(int64(-n)))
			}
			span.Add(row.Take())
		}
		if !k.IsZero(sum) || span.Rank() == r.Letters() || pool.Stopped() {
			return false
		}
	}
	return true
}
