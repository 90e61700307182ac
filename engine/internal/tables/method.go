// Package tables solves rounds by tabling normal forms, as the multiplication tables of FGLM do.
//
// The normal form of each word that is one letter away from a normal word is worked out once, from
// those of shorter words. An S-polynomial is then a short sum of entries. This wins where normal
// forms are sparse, and it takes any order and any field.
package tables

import (
	"math/rand/v2"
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
	chance *chance
	kept   *sparse[E]
}

// New returns the method for one completion in r. With a source, r is over Q, and each graded round is lifted
// from primes. Without a seed it makes no other random choice.
func New[E any](r *free.Ring[E], source *lift.Source, seed *uint64) *Method[E] {
	m := &Method[E]{ring: r, source: source}
	if seed != nil {
		m.chance = &chance{random: rand.New(rand.NewPCG(*seed, 0))}
	}
	return m
}

// tables returns those of the last round if they still serve, and else fresh ones.
func (m *Method[E]) tables(pool *par.Pool, b *round.Batch[E]) *sparse[E] {
	s := m.kept
	m.kept = nil
	if s == nil || !s.serves(pool, b) {
		s = newSparse(m.ring, pool.Threads(), b)
		s.chance = m.chance
	}
	if s.graded || s.degrees != nil {
		m.kept = s
	}
	return s
}

// NormalForms reduces polynomials below the degree of a filtered batch, with the tables of the rounds.
func (m *Method[E]) NormalForms(pool *par.Pool, b *round.Batch[E], fs []free.Poly[E]) []free.Poly[E] {
	return polys(pool, m.tables(pool, b).begin(pool, b).normalForms(fs))
}

// Name is [round.Method.Name].
func (*Method[E]) Name() string { return "tables" }

// Solve is [round.Method.Solve].
func (m *Method[E]) Solve(pool *par.Pool, b *round.Batch[E]) []free.Poly[E] {
	s := m.tables(pool, b)
	if m.source != nil && b.Graded {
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
		e = newSparse(r.ring, pool.Threads(), &round.Batch[E]{}).begin(pool, r.batch)
	}
	e.pool = pool
	out := polys(pool, e.normalForms(fs))
	if !pool.Stopped() { // else a sum may have been left half done
		r.idle.Put(e)
	}
	return out
}
