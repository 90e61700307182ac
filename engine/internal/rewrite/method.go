// Package rewrite is the Knuth-Bendix procedure, for ideals in which nothing has more than two terms.
//
// Such an element is a rewriting rule, an overlap is a critical pair, and a word reduces to a
// multiple of one word. So the echelon form of a round is a union-find, and is exact in every field.
// Sims describes the procedure in Computation with Finitely Presented Groups, chapter 2.
package rewrite

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/packed"
	"github.com/lpgb/lpgb/engine/internal/round"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/par"
)

// A Method solves the rounds in which all is binomial.
type Method[E any] struct{ signed signed[E] }

// New returns the method for one completion in r.
func New[E any](r *free.Ring[E]) *Method[E] {
	return &Method[E]{signed[E]{Packing: packed.New(r), ring: r}}
}

// Name is [round.Method.Name].
func (*Method[E]) Name() string { return "rewriting" }

// Solve is [round.Method.Solve].
func (m *Method[E]) Solve(pool *par.Pool, b *round.Batch[E]) []free.Poly[E] {
	if b.Graded && m.signed.ring.ByLength() && m.signed.Fits(b.Degree) {
		if found, ok := m.signed.solve(pool, b); ok {
			return found
		}
	}
	return newRewriting(m.signed.ring, pool, b).solve()
}

// Binomial reports whether no polynomial has more than two terms.
func Binomial[E any](fs []free.Poly[E]) bool {
	return !slices.ContainsFunc(fs, func(f free.Poly[E]) bool { return f.Len() > 2 })
}

// A Reducer rewrites by a fixed basis of binomials. Threads may share it.
type Reducer[E any] struct{ rewriting rewriting[E] }

// NewReducer returns the reducer for b.Basis and b.Leads.
func NewReducer[E any](r *free.Ring[E], b *round.Batch[E]) *Reducer[E] {
	return &Reducer[E]{*newRewriting(r, par.Serial(), b)}
}

// NormalForms reduces polynomials of any length.
func (r *Reducer[E]) NormalForms(pool *par.Pool, fs []free.Poly[E]) []free.Poly[E] {
	s := r.rewriting
	s.pool = pool
	return s.normalForms(fs)
}
