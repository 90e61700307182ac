package complete

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/orbit"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/mono"
	"github.com/lpgb/lpgb/internal/polys"
	"github.com/lpgb/lpgb/skew"
)

// byOrbits returns the completer of F4 up to an action. Its monomials are those of the action, by way of two maps. Confined, if not
// nil, reports whether some leading monomials leave finitely many variables normal.
func byOrbits[M any](a orbit.Action, to func(M) mono.Monomial, back func(mono.Monomial) M, confined func([]mono.Monomial) bool) Completer[M] {
	return func(ctl run.Control[M], k coef.Field, relations []Poly[M], threads int) (run.State[M], error) {
		r, opts := orbit.NewRing(a), orbit.Options{Threads: threads}
		if confined != nil && ctl.Bound == run.Unbounded {
			opts.NoLevels = confined(list.Map(slices.Concat(ctl.Known, relations), func(f Poly[M]) mono.Monomial { return to(f.Lead().Monomial) }))
		}
		// Each state has most elements of the last, and each monomial stands in many.
		monomials, images := map[free.Word]M{}, map[*coef.Term]Poly[M]{}
		return Embedding[M, free.Word]{
			To: func(f Poly[M]) coef.Poly {
				return polys.Map(f, func(m M) free.Word { return r.Word(to(m)) })
			},
			Back: func(f coef.Poly) Poly[M] {
				if _, known := images[&poly.Raw(f)[0]]; !known {
					images[&poly.Raw(f)[0]] = polys.Map(f, func(w free.Word) M {
						m, known := monomials[w]
						if !known {
							m = back(r.Monomial(w))
							monomials[w] = m
						}
						return m
					})
				}
				return images[&poly.Raw(f)[0]]
			},
		}.through(func(ctl wordControl, k coef.Field, relations []coef.Poly, _ int) (wordState, error) {
			return orbit.Complete(ctl, r, k, relations, opts)
		})(ctl, k, relations, threads)
	}
}

func itself(m mono.Monomial) mono.Monomial { return m }

func withS(m skew.Monomial) mono.Monomial { return orbit.WithS(m.P, m.S) }

func withoutS(m mono.Monomial) skew.Monomial {
	p, n := orbit.WithoutS(m)
	return skew.Monomial{P: p, S: n}
}
