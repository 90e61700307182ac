package tables

import (
	"math"
	"slices"
	"sort"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/round"
	"github.com/lpgb/lpgb/engine/internal/images/lift"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// keptTables is how many primes keep their table from round to round. A later prime
// fills its table again, at the cost of the lower degrees.
const keptTables = 4

// store solves rounds with tables of normal forms. It stays valid for as long as
// the basis only gains elements of higher degree, and [store.forgetFrom] mends it otherwise.
type store struct {
	shared
	marked []free.Word // the leading words of the latest round, if it was filtered
	// The table over the field of the basis is one of these two. Over Q there is also one for each of a few primes.
	values         *table[coef.Value]
	residues       *table[field.Residue]
	modular        map[field.Prime]*table[field.Residue]
	valueScratch   []scratch[coef.Value]
	residueScratch []scratch[field.Residue]
}

// newStore returns empty tables for the rounds that are like b.
func newStore(r *coef.Ring, threads int, b *round.Batch) *store {
	s := &store{shared: shared{trie: newTrie(r.Letters(), threads), ring: r, graded: b.Graded, byDegree: r.ByDegree()}}
	s.valueScratch, s.residueScratch = make([]scratch[coef.Value], threads), make([]scratch[field.Residue], threads)
	if !b.Graded && b.Filtered && b.Degree < math.MaxInt32 {
		s.degrees = make([]uint32, len(s.nodes))
		for x := range free.Letter(r.Letters()) {
			s.weights = append(s.weights, uint32(r.Weight(x)))
		}
	}
	return s
}

// serves reports whether the tables can take another round, once they have forgotten what it outdates.
func (s *store) serves(pool *par.Pool, b *round.Batch) bool {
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
	return changed >= s.degree && b.Degree > s.degree || s.forgetFrom(pool, uint32(changed))
}

// forgetFrom forgets what a new leading word of this degree can change. It returns false if so little
// is left that fresh tables are better.
func (s *store) forgetFrom(pool *par.Pool, degree uint32) bool {
	if 4*int64(s.prune(pool, degree)) < s.usedNodes.Load() {
		return false
	}
	s.leads = slices.Clip(s.leads[:sort.Search(len(s.leads), func(i int) bool { return s.degrees[s.leads[i]] > degree })])
	s.formCache = nil
	s.values.forget(s.degrees, degree)
	s.residues.forget(s.degrees, degree)
	for _, t := range s.modular {
		t.forget(s.degrees, degree)
	}
	return true
}

// forget drops the normal forms of the words from a degree up. The table may be nil.
func (t *table[C]) forget(degrees []uint32, degree uint32) {
	for w := 0; t != nil && w < len(t.entries); w++ {
		if degrees[w] >= degree {
			t.entries[w] = 0
		}
	}
}

// newExact returns a table over the field of the basis.
func newExact[C any](k arithmetic[C], threads int) *table[C] {
	return newTable(k, threads, func(f coef.Poly) ([]C, bool) {
		return list.Map(poly.Raw(f), func(t coef.Term) C { return k.codec.Out(t.Coef) }), true
	})
}

// An exact is an elimination in the field of the basis, whichever type its table gives the coefficients.
type exact interface {
	elements() []coef.Poly
	normalForms(pool *par.Pool, fs []coef.Poly) []coef.Poly
}

// open begins a round, unless this one is only being tried again. Then no new element has been
// marked yet, and its normal forms must stay provisional.
func (s *store) open(pool *par.Pool, b *round.Batch) {
	s.pool = pool
	if s.round == 0 || b.Degree != s.degree || s.degrees != nil {
		s.round, s.degree = s.round+1, b.Degree
		s.presize(pool)
	}
	if s.degrees != nil {
		s.marked = list.Map(s.within(b), coef.LeadingWord)
	}
}

// begin starts a round in the field of the basis.
func (s *store) begin(pool *par.Pool, b *round.Batch) exact {
	s.open(pool, b)
	if k, prime := s.ring.Field().(coef.Residues); prime {
		if s.residues == nil {
			s.residues = newExact(primeArithmetic(k.Prime), len(s.cursors))
		}
		return newElimination(&s.shared, s.residues, s.residueScratch, b)
	}
	if s.values == nil {
		s.values = newExact(exactArithmetic(s.ring.Field()), len(s.cursors))
	}
	return newElimination(&s.shared, s.values, s.valueScratch, b)
}

// elements solves the whole batch.
func (e *elimination[C]) elements() []coef.Poly {
	found, useful, _ := e.solve(list.UpTo(e.batch.Rows()), e.batch.Done)
	e.batch.Useful, e.batch.Postponed = useful, e.postponed
	return e.polys(found)
}

func (e *elimination[C]) polys(rows []lift.Row[free.Word, C]) []coef.Poly {
	out := make([]coef.Poly, len(rows))
	e.pool.For(len(rows), 64, func(_, i int) {
		terms := make([]coef.Term, len(rows[i].Support))
		for j, w := range rows[i].Support {
			terms[j] = coef.Term{Monomial: w, Coef: e.table.k.codec.In(rows[i].Coefs[j])}
		}
		out[i] = poly.Wrap(terms)
	})
	return out
}

// overQ lifts a round from primes. Once enough primes have shown which rows matter, mostly one, the others
// reduce only those.
func overQ(l *lift.Source, s *store, pool *par.Pool, b *round.Batch) []coef.Poly {
	s.open(pool, b)
	if s.modular == nil {
		s.modular = map[field.Prime]*table[field.Residue]{}
	}
	rows, progress, bits := list.UpTo(b.Rows()), b.Done, l.Chance.Count(coef.Images, 1)
	history, again := lift.History{Trusted: coef.Trials(bits, 1.0/(3<<61))}, *b
	image := func(k field.Prime, _ []lift.Lifted[free.Word, free.Word]) ([]lift.Row[free.Word, field.Residue], bool) {
		t := s.modular[k]
		if t == nil {
			t = newTable(primeArithmetic(k), len(s.cursors), func(f coef.Poly) ([]field.Residue, bool) {
				out := make([]field.Residue, f.Len())
				return out, k.Residues(out, func(i int) field.Rat { return poly.Raw(f)[i].Coef.Rat() })
			})
			if len(s.modular) < keptTables {
				s.modular[k] = t
			}
		}
		if history.Believed() {
			rows = history.Useful
		}
		// The values of the sieve that last from round to round are modulo the first prime.
		if kept := s.formCache; k != l.Large.At(0) {
			s.formCache = nil
			defer func() { s.formCache = kept }()
		}
		e := newElimination(&s.shared, t, s.residueScratch, &again)
		found, useful, ok := e.solve(rows, progress)
		if ok && history.Images == 0 && len(e.postponed) > 0 {
			slices.Sort(e.postponed)
			b.Postponed, rows = e.postponed, slices.DeleteFunc(rows, func(i int) bool { _, later := slices.BinarySearch(e.postponed, i); return later })
		}
		if ok {
			history.Note(len(found), useful)
			progress, again.Divisible = func(int) {}, false
		}
		return found, ok
	}
	low := func(w free.Word) bool { return b.Swell != nil && s.ring.WordDegree(w) < b.Degree }
	found, ok := lift.SolveOverQ(l, pool, l.Large, bits, lift.Pace{Together: 1}, s.ring.Compare, lift.Itself, low, image)
	if !ok {
		b.Swell.Store(true)
	}
	return found
}
