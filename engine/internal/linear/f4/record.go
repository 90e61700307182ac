package f4

import (
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// A Record is what it takes to repeat the solution of a matrix over another field: the matrix without its useless rows, and the monomials of the elements.
type Record struct {
	matrix   *Matrix
	words    []free.Word // by normal slot
	supports [][]free.Word
}

// NewRecord returns that of the elements which some rows of a matrix have given.
func NewRecord(m *Matrix, tails Tails, words []free.Word, found []coef.Poly, useful []int) *Record {
	return &Record{m.restricted(useful, tails), words, list.Map(found, func(f coef.Poly) []free.Word {
		return list.Map(poly.Raw(f), func(t coef.Term) free.Word { return t.Monomial })
	})}
}

// Replay solves the matrix over k, in the lanes if there is a solver for that. Each element has the recorded terms, of which some may be 0. It
// fails if one has another leading monomial, or a term more.
func (r *Record) Replay(pool *par.Pool, k coef.Field, s *Solver, tails Tails) (found []coef.Poly, ok bool) {
	spell := func() []free.Word { return r.words }
	if s == nil {
		found, _ = Exact(pool, k, r.matrix, tails, spell)
	} else {
		s.Begin(r.matrix.used(tails))
		found, _ = s.ByRows(pool, r.matrix, spell)
	}
	if pool.Stopped() || len(found) != len(r.supports) {
		return nil, false
	}
	for i, support := range r.supports {
		terms := poly.Raw(found[i])
		if terms[0].Monomial != support[0] || len(terms) > len(support) {
			return nil, false
		}
		padded := terms // in place, unless some are missing
		if len(terms) < len(support) {
			padded = make([]coef.Term, len(support))
		}
		for j, w := range support {
			if len(terms) > 0 && terms[0].Monomial == w {
				padded[j], terms = terms[0], terms[1:]
			} else if len(padded) == found[i].Len() {
				return nil, false
			} else {
				padded[j].Monomial = w
			}
		}
		if found[i] = poly.Wrap(padded); len(terms) > 0 {
			return nil, false
		}
	}
	return found, true
}
