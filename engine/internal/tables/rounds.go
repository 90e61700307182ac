package tables

import (
	"math"
	"slices"
	"sort"

	"github.com/lpgb/lpgb/engine/internal/lift"
	"github.com/lpgb/lpgb/engine/internal/round"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// keptTables is how many primes keep their table from round to round. A later prime
// fills its table again, at the cost of the lower degrees.
const keptTables = 4

// sparse solves rounds with tables of normal forms. It stays valid for as long as
// the basis only gains elements of higher degree, and [sparse.retreat] mends it otherwise.
type sparse[E any] struct {
	tabling[E]
	marked         []free.Word // the leading words of the latest round, if it was filtered
	exact          *table[E, E]
	exactScratch   []scratch[E]
	modular        map[field.Prime]*table[field.Rat, field.Residue]
	modularScratch []scratch[field.Residue]
}

// newSparse returns empty tables for the rounds that are like b.
func newSparse[E any](r *free.Ring[E], threads int, b *round.Batch[E]) *sparse[E] {
	s := &sparse[E]{tabling: tabling[E]{trie: newTrie(r.Letters(), threads), ring: r, graded: b.Graded, byDegree: round.ByDegree(r)}}
	if !b.Graded && b.Filtered && b.Degree < math.MaxInt32 {
		s.degrees = make([]uint32, len(s.nodes))
		for x := range free.Letter(r.Letters()) {
			s.weights = append(s.weights, uint32(r.Weight(x)))
		}
	}
	return s
}

// serves reports whether the tables can take another round, once they have forgotten what it outdates.
func (s *sparse[E]) serves(pool *par.Pool, b *round.Batch[E]) bool {
	if s.degrees == nil {
		return s.graded && b.Graded
	}
	if b.Graded || !b.Filtered || b.Degree >= math.MaxInt32 {
		return false
	}
	same, changed := 0, b.Degree
	for same < min(len(s.marked), len(b.Basis)) && s.marked[same] == b.Basis[same].Lead().Monomial {
		same++
	}
	if same < len(b.Basis) {
		changed = min(changed, s.ring.WordDegree(b.Basis[same].Lead().Monomial))
	}
	s.leads = slices.Clip(s.leads[:min(same, len(s.leads))])
	return changed >= s.degree && b.Degree > s.degree || s.retreat(pool, uint32(changed))
}

// retreat forgets what a new leading word of this degree can change. It returns false if so little
// is left that fresh tables are better.
func (s *sparse[E]) retreat(pool *par.Pool, degree uint32) bool {
	if 4*int64(s.prune(pool, degree)) < s.usedNodes.Load() {
		return false
	}
	s.leads = slices.Clip(s.leads[:sort.Search(len(s.leads), func(i int) bool { return s.degrees[s.leads[i]] > degree })])
	s.valuation = nil
	for w := range s.exact.entries {
		if s.degrees[w] >= degree {
			s.exact.entries[w] = 0
		}
	}
	return true
}

func coefficients[E any](f free.Poly[E]) ([]E, bool) {
	cs := make([]E, f.Len())
	for i, t := range poly.Raw(f) {
		cs[i] = t.Coef
	}
	return cs, true
}

// open begins a round, unless this one is only being tried again. Then no new element has been
// marked yet, and its normal forms must stay provisional.
func (s *sparse[E]) open(pool *par.Pool, degree int) {
	s.pool = pool
	if s.round == 0 || degree != s.degree || s.degrees != nil {
		s.round, s.degree = s.round+1, degree
		s.foresee(pool)
	}
}

// begin starts a round in the field of the basis.
func (s *sparse[E]) begin(pool *par.Pool, b *round.Batch[E]) *elimination[E, E] {
	s.open(pool, b.Degree)
	if s.exact == nil {
		k := exactArithmetic(s.ring.Field())
		if prime, ok := any(s.ring.Field()).(field.Prime); ok {
			k = round.As[arithmetic[E]](primeArithmetic(prime))
		}
		s.exact, s.exactScratch = newTable(k, len(s.cursors), coefficients[E]), make([]scratch[E], len(s.cursors))
	}
	if s.degrees != nil {
		s.marked = list.Map(s.within(b), func(f free.Poly[E]) free.Word { return f.Lead().Monomial })
	}
	return newElimination(&s.tabling, s.exact, s.exactScratch, b)
}

// solve solves a round in the field of the basis.
func (s *sparse[E]) solve(pool *par.Pool, b *round.Batch[E]) ([]free.Poly[E], bool) {
	e := s.begin(pool, b)
	found, useful, ok := e.solve(list.UpTo(b.Rows()), b.Done)
	b.Useful, b.Postponed = useful, e.postponed
	return polys(pool, found), ok
}

func polys[E any](pool *par.Pool, rows []lift.Row[free.Word, E]) []free.Poly[E] {
	out := make([]free.Poly[E], len(rows))
	pool.For(len(rows), 64, func(_, i int) { out[i] = rows[i].Poly() })
	return out
}

// overQ lifts a round from primes. Once one prime has shown which rows matter, the others
// reduce only those.
func overQ(l *lift.Source, s *sparse[field.Rat], pool *par.Pool, b *round.Batch[field.Rat]) []free.Poly[field.Rat] {
	s.open(pool, b.Degree)
	if s.modular == nil {
		s.modular, s.modularScratch = map[field.Prime]*table[field.Rat, field.Residue]{}, make([]scratch[field.Residue], len(s.cursors))
	}
	rows, progress := list.UpTo(b.Rows()), b.Done
	image := func(k field.Prime, _ []lift.Lifted[free.Word, free.Word]) ([]lift.Row[free.Word, field.Residue], bool) {
		t := s.modular[k]
		if t == nil {
			t = newTable(primeArithmetic(k), len(s.cursors), func(f free.Poly[field.Rat]) ([]field.Residue, bool) {
				out := make([]field.Residue, f.Len())
				return out, k.Residues(out, func(i int) field.Rat { return poly.Raw(f)[i].Coef })
			})
			if len(s.modular) < keptTables {
				s.modular[k] = t
			}
		}
		found, useful, ok := newElimination(&s.tabling, t, s.modularScratch, b).solve(rows, progress)
		if ok && len(rows) == b.Rows() {
			rows, progress = useful, func(int) {}
		}
		return found, ok
	}
	return lift.SolveOverQ(l, pool, l.Large, lift.Pace{Together: 1}, s.ring.Compare, lift.Itself, image)
}
