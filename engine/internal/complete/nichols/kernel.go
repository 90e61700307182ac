package nichols

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/linear"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// A matrix has the derivatives of the words of a block that are normal so far. The basis must be that of the Nichols ideal
// in all lower degrees. The combinations of the rows that vanish are then the elements that it lacks in this block.
type matrix struct {
	words []free.Word // ascending
	rows  []linear.Vector
}

// matrixOf returns that of a block, up to a greatest word unless that is empty.
func (a *algebra) matrixOf(r *coef.Ring, b *block, greatest free.Word) (m matrix) {
	type product struct {
		prefix *word
		last   free.Letter
		word   free.Word
	}
	var products []product
	offsets := make([]int, a.letters+1)
	for x := range free.Letter(a.letters) {
		shorter := a.fill(a.before(b, x))
		offsets[x+1] = offsets[x] + len(shorter)
		for _, w := range shorter {
			if p := (product{w, x, w.spell(x)}); !a.step(w, x).Matches() && (greatest.Len() == 0 || r.Compare(p.word, greatest) <= 0) {
				products = append(products, p)
			}
		}
	}
	slices.SortFunc(products, func(p, q product) int { return r.Compare(p.word, q.word) })
	for i := 0; i < len(products) && !a.pool.Stopped(); i++ {
		var row linear.Vector
		for by := range free.Letter(a.letters) {
			for _, e := range a.derivativeOfProduct(products[i].prefix, products[i].last, by) {
				row = append(row, linear.Entry{Index: offsets[by] + e.Index, Value: e.Value})
			}
		}
		m.words, m.rows = append(m.words, products[i].word), append(m.rows, row)
	}
	return m
}

// independent reports whether the rows are. That takes less work than to find their kernel.
func (m matrix) independent(pool *par.Pool, k coef.Field) bool {
	return len(linear.NewEchelon(pool, k).AddAll(slices.Clone(m.rows), len(m.rows))) == len(m.rows)
}

// kernel returns its reduced basis.
func (m matrix) kernel(pool *par.Pool, k coef.Field) (elements []coef.Poly) {
	dependence := linear.NewDependence(pool, k)
	var normal []free.Word
	for i := 0; i < len(m.rows) && !pool.Stopped(); i++ {
		normal = append(normal, m.words[i])
		if relation := dependence.Add(m.rows[i]); relation != nil && !pool.Stopped() {
			terms := list.Map(relation, func(e linear.Entry) coef.Term { return coef.Term{Monomial: normal[e.Index], Coef: e.Value} })
			slices.Reverse(terms)
			elements, normal = append(elements, poly.Wrap(terms)), normal[:len(normal)-1]
		}
	}
	return elements
}

// withoutLeads takes the leading words of some reduced elements out of the tails of others, which have the same degree.
func withoutLeads(r *coef.Ring, fs, elements []coef.Poly) []coef.Poly {
	k, tails := r.Field(), map[free.Word]coef.Poly{}
	for _, g := range elements {
		tails[coef.LeadingWord(g)] = g.Tail()
	}
	return list.Map(fs, func(f coef.Poly) coef.Poly {
		var terms []coef.Term
		for _, s := range poly.Raw(f) {
			tail, leads := tails[s.Monomial]
			if !leads {
				terms = append(terms, s)
			}
			for _, t := range poly.Raw(tail) {
				terms = append(terms, coef.Term{Monomial: t.Monomial, Coef: k.Neg(k.Mul(s.Coef, t.Coef))})
			}
		}
		return poly.Wrap(poly.Raw(r.Poly(terms...)))
	})
}
