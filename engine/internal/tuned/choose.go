package tuned

import (
	"math"
	"sync"
	"sync/atomic"

	"github.com/lpgb/lpgb/engine/internal/lanes"
	"github.com/lpgb/lpgb/engine/internal/lift"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/poly"
)

// cheapWork is the work up to which a round is solved exactly, and so proved: about two milliseconds.
const cheapWork = 400_000

// A chooser is the Solver that picks a method for each round.
type chooser[E any] struct {
	*completion[E]
	Options[E]
	// probable is set by the first round that may use chance. That depends only on
	// the basis and the batch, so the certainty of a result does not depend on timing.
	probable bool
	method   string

	contest contest
	signed  signed[E]
	sparse  *sparse[E]
	dense   *dense[E] // nil if the ring or the field does not suit it
	lifting *lifting  // nil unless the field is Q
}

func newChooser[E any](c *completion[E], opts Options[E]) *chooser[E] {
	s := &chooser[E]{completion: c, Options: opts, probable: c.Probable, method: "division", signed: signed[E]{packing: newPacking(c.ring), ring: c.ring}}
	if _, ok := any(c.ring.Field()).(field.Q); ok {
		s.lifting = &lifting{large: newPrimes(63, opts.Seed), small: newPrimes(31, opts.Seed), odds: lift.NewOdds(c.Pool.Threads(), 0)}
	}
	if k, ok := any(c.ring.Field()).(field.Prime); (s.lifting != nil || ok && lanes.Suits(k.Characteristic())) && c.ring.ByLength() {
		s.dense = &dense[E]{packing: newPacking(c.ring), ring: c.ring, lifting: s.lifting, primes: map[field.Prime]*encoded{}}
	}
	return s
}

func (s *chooser[E]) Solve(b *Batch[E]) []free.Poly[E] {
	if s.dense != nil && (len(b.Relations) > 0 || !s.graded) {
		s.dense.grading = grading{} // what overlaps give is homogeneous already, but a relation may not be
	}
	if binomial(b.Basis) && binomial(b.Relations) {
		s.method = "rewriting"
		if s.graded && s.ring.ByLength() && s.signed.fits(b.Degree) {
			if found, ok := s.signed.solve(s.Pool, b, s.progress(b)); ok {
				return found
			}
		}
		return newRewriting(s.ring, s.Pool, b).solve(s.progress(b))
	}
	b.Overlaps = smallestFirst(s.Pool, s.ring, b)
	packs := s.dense != nil && s.graded && s.dense.fits(b.Degree) && len(b.Basis)+len(b.Relations) < 1<<shapeBits && (s.lifting == nil || !s.Exact)
	quickly := sync.OnceValues(func() ([]free.Poly[E], Method) { return s.quickly(b, packs) })
	if !s.Exact && !s.probable && (packs || s.lifting != nil) {
		if found, ok := s.cheaply(b, func() { quickly() }); ok && s.Only == "" {
			s.method = string(Tables)
			return found
		}
		s.probable = true
	}
	found, method := quickly()
	s.method = string(method)
	return found
}

// quickly solves a round by the faster method. Packs says whether that may be the matrix.
func (s *chooser[E]) quickly(b *Batch[E], packs bool) ([]free.Poly[E], Method) {
	components := sync.OnceValue(func() []component { return s.dense.split(s.Pool, b) })
	solve := func(m Method, pool *par.Pool) []free.Poly[E] {
		if m == Matrix {
			return s.byMatrix(pool, b, components(), s.progress(b))
		}
		return s.byTables(pool, b, s.progress(b))
	}
	switch {
	case !packs:
		return solve(Tables, s.Pool), Tables
	case s.Only != "":
		return solve(s.Only, s.Pool), s.Only
	}
	return hold(&s.contest, s.Pool, favourite(b, func() int { return len(components()) }), s.Bound-b.Degree, solve)
}

// progress returns a counter of the rows that are done.
func (s *chooser[E]) progress(b *Batch[E]) func(rows int) {
	var done atomic.Int64
	return func(rows int) { s.Progress(b.Degree, min(int(done.Add(int64(rows))), b.rows()), b.rows()) }
}

// cheaply solves a round exactly, unless that takes much work. It uses one thread and fresh
// tables, so that the outcome depends on the batch alone. Once it looks like failing, an idle thread begins the fallback.
func (s *chooser[E]) cheaply(b *Batch[E], fallback func()) (found []free.Poly[E], ok bool) {
	pool, release := s.Pool.Within(1, cheapWork)
	defer release()
	for i := 0; i < len(b.Basis) && !pool.Stopped(); i++ {
		pool.Charge(tableLookUp * b.Leads.Word(i).Len())
	}
	s.Pool.Meanwhile(func() { found, ok = newSparse(s.ring, 1, s.graded).solve(pool, b, func(int) {}) }, math.MaxInt, func(int) {
		if pool.Spent() > cheapWork/4 {
			fallback()
		}
	})
	return found, ok && !pool.Stopped()
}

func (s *chooser[E]) byTables(pool *par.Pool, b *Batch[E], progress func(int)) []free.Poly[E] {
	tables := s.sparse
	if tables == nil {
		tables = newSparse(s.ring, pool.Threads(), s.graded)
	}
	if s.graded {
		s.sparse = tables
	}
	if s.lifting != nil && !s.Exact {
		return same[[]free.Poly[E]](tablesOverQ(s.lifting, same[*sparse[field.Rat]](tables), pool, same[*Batch[field.Rat]](b), progress))
	}
	found, _ := tables.solve(pool, b, progress)
	return found
}

func (s *chooser[E]) byMatrix(pool *par.Pool, b *Batch[E], components []component, progress func(int)) []free.Poly[E] {
	seed := &s.Seed
	if s.Exact {
		seed = nil
	}
	return s.dense.solve(pool, b, components, seed, progress)
}

func (s *chooser[E]) ReduceTails(b *Batch[E], indices []int) []free.Poly[E] {
	tails := make([]free.Poly[E], len(indices))
	for j, i := range indices {
		tails[j] = poly.Wrap(poly.Raw(b.Basis[i])[1:])
	}
	tails = NormalForms(s.Pool, s.ring, b, tails)
	for j, i := range indices {
		tails[j] = s.ring.Add(poly.Wrap(poly.Raw(b.Basis[i])[:1]), tails[j])
	}
	return tails
}
