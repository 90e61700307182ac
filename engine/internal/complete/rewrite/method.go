// Package rewrite is the Knuth-Bendix procedure, for ideals in which nothing has more than two terms.
//
// Such an element is a rewriting rule, an overlap is a critical pair, and a word reduces to a
// multiple of one word. So the echelon form of a round is a union-find, and is exact in every field.
// Sims describes the procedure in Computation with Finitely Presented Groups, chapter 2.
package rewrite

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/round"
	"github.com/lpgb/lpgb/engine/internal/linear/f4/packed"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/rings"
)

// A Method solves the rounds in which all is binomial.
type Method struct{ signed signed }

// New returns the method for one completion in r.
func New(r *coef.Ring) *Method {
	return &Method{signed{Packing: packed.New(r), ring: r}}
}

// Solve is [round.Method.Solve].
func (m *Method) Solve(pool *par.Pool, b *round.Batch) []coef.Poly {
	if b.Graded && rings.ByLength(m.signed.ring) && m.signed.Fits(b.Degree) {
		if found, ok := m.signed.solve(pool, b); ok {
			return found
		}
	}
	return newRewriting(m.signed.ring, pool, b).solve()
}

// Binomial reports whether no polynomial has more than two terms.
func Binomial(fs []coef.Poly) bool {
	return !slices.ContainsFunc(fs, func(f coef.Poly) bool { return f.Len() > 2 })
}

// A Reducer rewrites by a fixed basis of binomials. Threads may share it.
type Reducer struct{ rewriting rewriting }

// NewReducer returns the reducer for b.Basis and b.Leads.
func NewReducer(r *coef.Ring, b *round.Batch) *Reducer {
	return &Reducer{*newRewriting(r, par.Serial(), b)}
}

// NormalForms reduces polynomials of any length.
func (r *Reducer) NormalForms(pool *par.Pool, fs []coef.Poly) []coef.Poly {
	s := r.rewriting
	s.pool = pool
	one := new(Rewriter)
	return list.Map(fs, func(f coef.Poly) coef.Poly {
		terms := make([]coef.Term, f.Len())
		for i := range terms {
			c, letters := s.normal(one, f, i, free.Word{}, free.Word{})
			terms[i] = coef.Term{Monomial: free.NewWord(letters...), Coef: c}
		}
		return s.ring.Poly(terms...)
	})
}

// Words returns a function that rewrites one word, for one thread. The basis must be differences of words. The
// result lasts until the next call, and means nothing once the pool has stopped.
func (r *Reducer) Words(pool *par.Pool) func(w []free.Letter) []free.Letter {
	one := new(Rewriter)
	return func(w []free.Letter) []free.Letter { return one.Reduce(pool, &r.rewriting.system, w, nil, nil) }
}
