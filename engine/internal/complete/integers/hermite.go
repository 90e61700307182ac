package integers

import (
	"maps"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/linear/lattice"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// hermite does a round. It returns the rows of the Hermite form that lead with a smaller coefficient than the basis has for their word.
func (b *Basis) hermite(pool *par.Pool, combinations []combination, done func(rows int)) []coef.Poly {
	rows := slices.DeleteFunc(b.remainders(pool, combinations), coef.Poly.IsZero)
	done(len(combinations) - len(rows))
	// Each word that occurs brings the least multiple that it leads, and that brings more words.
	var multiples []coef.Poly
	columns := map[free.Word]int32{}
	for fresh := rows; len(fresh) > 0 && !pool.Stopped(); multiples = append(multiples, fresh...) {
		fresh = b.LeastMultiples(pool, addWords(pool, columns, fresh))
	}
	words := slices.Collect(maps.Keys(columns))
	if par.Sort(pool, words, func(u, v free.Word) int { return b.ring.Compare(v, u) }); pool.Stopped() {
		return nil
	}
	for i, w := range words {
		columns[w] = int32(i)
	}
	pivots, others := asRows(pool, columns, multiples), asRows(pool, columns, rows)
	if pool.Stopped() {
		return nil
	}
	old := make([]field.Rat, len(words))
	for _, pivot := range pivots {
		old[pivot[0].Column] = pivot[0].Value
	}
	slices.SortStableFunc(others, func(a, b lattice.Row) int { return int(b[0].Column - a[0].Column) })
	echelon := lattice.New(pool, len(words), pivots)
	echelon.Insert(others, done)
	found := echelon.Hermite(func(column int32, lead field.Rat) bool { return lead != old[column] })
	slices.Reverse(found)
	return list.Map(found, func(row lattice.Row) coef.Poly {
		return poly.Wrap(list.Map(row, func(e lattice.Entry) coef.Term {
			return coef.Term{Monomial: words[e.Column], Coef: coef.OfRat(e.Value)}
		}))
	})
}

// addWords gives a column to each word of some polynomials, and returns those that had none.
func addWords(pool *par.Pool, columns map[free.Word]int32, fs []coef.Poly) (fresh []free.Word) {
	const termWork = 8
	for i := 0; i < len(fs) && !pool.Stopped(); i++ {
		for _, t := range poly.Raw(fs[i]) {
			if _, known := columns[t.Monomial]; !known {
				columns[t.Monomial], fresh = int32(len(columns)), append(fresh, t.Monomial)
			}
		}
		pool.Charge(termWork * fs[i].Len())
	}
	return fresh
}

// asRows leaves out the terms that have no column.
func asRows(pool *par.Pool, columns map[free.Word]int32, fs []coef.Poly) []lattice.Row {
	rows := make([]lattice.Row, len(fs))
	pool.For(len(fs), 16, func(_, i int) {
		rows[i] = make(lattice.Row, 0, fs[i].Len())
		for _, t := range poly.Raw(fs[i]) {
			if column, known := columns[t.Monomial]; known {
				rows[i] = append(rows[i], lattice.Entry{Column: column, Value: t.Coef.Rat()})
			}
		}
	})
	return rows
}

// Torsion returns the invariant factors of the torsion in the abelian group that some words generate, given their least multiples.
// The words must descend. Any other word counts as 0.
func Torsion(pool *par.Pool, words []free.Word, multiples []coef.Poly) []lattice.Cyclic {
	columns := make(map[free.Word]int32, len(words))
	for i, w := range words {
		columns[w] = int32(i)
	}
	rows := asRows(pool, columns, multiples)
	if pool.Stopped() {
		return nil
	}
	return lattice.Torsion(pool, len(words), rows)
}
