// Package tables solves rounds by tabling normal forms, as the multiplication tables of FGLM do.
//
// The normal form of each word that is one letter away from a normal word is worked out once, from
// those of shorter words. An S-polynomial is then a short sum of entries. This wins where normal
// forms are sparse, and it takes any order and any field.
package tables

import (
	"sync"

	"github.com/lpgb/lpgb/engine/internal/lift"
	"github.com/lpgb/lpgb/engine/internal/round"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/par"
)

// A Method solves rounds with tables.
type Method[E any] struct {
	ring   *free.Ring[E]
	source *lift.Source // nil if the arithmetic is in the field itself
	kept   *sparse[E]
}

// New returns the method for one completion in r. With a source, r is over Q, and each round is lifted from primes.
func New[E any](r *free.Ring[E], source *lift.Source) *Method[E] {
	return &Method[E]{ring: r, source: source}
}

// Name is [round.Method.Name].
func (*Method[E]) Name() string { return "tables" }

// Solve is [round.Method.Solve].
func (m *Method[E]) Solve(pool *par.Pool, b *round.Batch[E]) []free.Poly[E] {
	s := m.kept
	if s == nil {
		s = newSparse(m.ring, pool.Threads(), b.Graded)
	}
	if b.Graded {
		m.kept = s
	}
	if m.source != nil {
		return round.As[[]free.Poly[E]](overQ(m.source, round.As[*sparse[field.Rat]](s), pool, round.As[*round.Batch[field.Rat]](b)))
	}
	found, _ := s.solve(pool, b)
	return found
}

// A Reducer reduces by a fixed basis, and keeps its tables from call to call. Threads may share it.
type Reducer[E any] struct {
	ring  *free.Ring[E]
	batch *round.Batch[E]
	idle  sync.Pool // of *elimination[E, E], which the collector is free to drop
}

// NewReducer returns the reducer for b.Basis, which is monic and of which no leading word divides another.
func NewReducer[E any](r *free.Ring[E], b *round.Batch[E]) *Reducer[E] {
	return &Reducer[E]{ring: r, batch: b}
}

// NormalForms reduces each polynomial. Every call must have a pool of the same size.
func (r *Reducer[E]) NormalForms(pool *par.Pool, fs []free.Poly[E]) []free.Poly[E] {
	e, ok := r.idle.Get().(*elimination[E, E])
	if !ok {
		e = newSparse(r.ring, pool.Threads(), false).begin(pool, r.batch)
	}
	e.pool = pool
	out := polys(pool, e.normalForms(fs))
	if !pool.Stopped() { // else a sum may have been left half done
		r.idle.Put(e)
	}
	return out
}
