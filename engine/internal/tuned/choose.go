package tuned

import (
	"math"
	"math/rand/v2"
	"sync"

	"github.com/lpgb/lpgb/engine/internal/lift"
	"github.com/lpgb/lpgb/engine/internal/matrix"
	"github.com/lpgb/lpgb/engine/internal/rewrite"
	"github.com/lpgb/lpgb/engine/internal/round"
	"github.com/lpgb/lpgb/engine/internal/tables"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/par"
)

// exactWork is the work up to which a round is solved in exact arithmetic, and so proved: about two milliseconds.
const exactWork = 400_000

// A chooser is the Solver that picks a method for each round.
type chooser[E any] struct {
	Options[E]
	ring  *free.Ring[E]
	bound int
	// probable is set by the first round that may use chance. That depends only on
	// the basis and the batch, so the certainty of a result does not depend on timing.
	probable bool
	outgrown bool   // a modest run has met a large round
	used     string // the name of the last method

	rewriting *rewrite.Method[E]
	tables    *tables.Method[E]
	matrix    *matrix.Method[E]
	contest   contest
	source    *lift.Source // nil unless the rounds are lifted
}

func newChooser[E any](c *completion[E], opts Options[E]) *chooser[E] {
	s := &chooser[E]{Options: opts, ring: c.ring, bound: c.Bound, probable: c.Probable}
	if _, overQ := any(c.ring.Field()).(field.Q); overQ && !opts.Exact {
		s.source = lift.NewSource(c.Pool.Threads(), opts.Seed)
	}
	s.rewriting = rewrite.New(c.ring)
	s.renew()
	return s
}

// renew makes the methods that keep a cache. Each time they get another seed, so that no random choice is used twice.
func (s *chooser[E]) renew() {
	var seed *uint64
	if !s.Exact {
		s.Seed = rand.NewPCG(s.Seed, 1).Uint64()
		seed = new(s.Seed)
	}
	s.tables, s.matrix = tables.New(s.ring, s.source, seed), matrix.New(s.ring, s.source, seed)
}

func (s *chooser[E]) Name() string { return s.used }

// Solve takes the first line of this table that applies.
//
//	the round                                         the method                  certainty
//	has only binomials                                Knuth-Bendix rewriting      proved
//	is small, and so were all before it               exact tables                proved
//	is modest, and not both graded and over Q         none: see ErrOutgrown
//	is graded, packed, and over Q or a small prime    F4 or tables, by contest    probable, unless Exact
//	is any other                                      tables                      probable over Q or a prime above 2^10, unless Exact
func (s *chooser[E]) Solve(pool *par.Pool, b *round.Batch[E]) []free.Poly[E] {
	s.matrix.Note(b)
	if rewrite.Binomial(b.Basis) && rewrite.Binomial(b.Relations) {
		s.used = s.rewriting.Name()
		return s.rewriting.Solve(pool, b)
	}
	b.Overlaps = round.SmallestFirst(pool, s.ring, b)
	large := sync.OnceValues(func() ([]free.Poly[E], Method) { return s.solveWithinLimit(pool, b) })
	p := s.ring.Field().Characteristic()
	_, prime := any(s.ring.Field()).(field.Prime)
	images := s.Modest && (s.source == nil || !b.Graded)
	if !s.Exact && !s.probable && (images || s.source != nil || prime && tables.Sifts(p) || s.matrix.Suits(b)) {
		found, small := s.solveIfSmall(pool, b, func() {
			if !images && b.Graded {
				large()
			}
		})
		if small && s.Only == "" {
			s.used = string(Tables)
			return found
		}
		s.probable = true
	}
	if images {
		s.outgrown = true
		return nil
	}
	found, by := large()
	s.used = string(by)
	return found
}

// solveLarge is the last two lines of the table.
func (s *chooser[E]) solveLarge(pool *par.Pool, b *round.Batch[E]) ([]free.Poly[E], Method) {
	methods := map[Method]round.Method[E]{Tables: s.tables, Matrix: s.matrix}
	solve := func(m Method, pool *par.Pool) []free.Poly[E] { return methods[m].Solve(pool, b) }
	switch {
	case !s.matrix.Suits(b):
		return solve(Tables, pool), Tables
	case s.Only != "":
		return solve(s.Only, pool), s.Only
	}
	guess := favourite(b, func() int { return s.matrix.Components(pool, b) })
	return hold(&s.contest, pool, guess, s.bound-b.Degree, solve)
}

// solveIfSmall solves a round in exact arithmetic, and gives up after exactWork. Whether it succeeds
// decides the certainty of the result, so that must depend on the batch alone: hence one thread and
// fresh tables. When a quarter of the budget is gone, failure is likely, and an idle thread calls
// fallback so that no time is lost.
func (s *chooser[E]) solveIfSmall(pool *par.Pool, b *round.Batch[E], fallback func()) (found []free.Poly[E], small bool) {
	limited, release := pool.Within(1, exactWork)
	defer release()
	for i := 0; i < len(b.Basis) && !limited.Stopped(); i++ {
		limited.Charge(tables.LookUpWork * b.Leads.Word(i).Len())
	}
	quiet := *b
	quiet.Progress, quiet.Divisible = nil, false
	pool.Meanwhile(func() { found = tables.New(s.ring, nil, nil).Solve(limited, &quiet) }, math.MaxInt, func(int) {
		if limited.Spent() > exactWork/4 {
			fallback()
		}
	})
	return found, !limited.Stopped()
}

func (s *chooser[E]) ReduceTails(pool *par.Pool, b *round.Batch[E], indices []int) []free.Poly[E] {
	tails := make([]free.Poly[E], len(indices))
	for j, i := range indices {
		tails[j] = b.Basis[i].Tail()
	}
	if b.Filtered && !rewrite.Binomial(b.Basis) {
		tails = s.tables.NormalForms(pool, b, tails)
	} else {
		tails = NewReducer(s.ring, b)(pool, tails)
	}
	for j, i := range indices {
		tails[j] = s.ring.Add(poly.Wrap(poly.Raw(b.Basis[i])[:1]), tails[j])
	}
	return tails
}

// A Reducer returns normal forms. Threads may share it, with pools of one size.
type Reducer[E any] func(pool *par.Pool, fs []free.Poly[E]) []free.Poly[E]

// NewReducer returns the reducer for monic elements of which no leading word divides
// another. Only b.Basis and b.Leads are used.
func NewReducer[E any](r *free.Ring[E], b *round.Batch[E]) Reducer[E] {
	switch {
	case b.Leads.Start().Matches():
		return func(_ *par.Pool, fs []free.Poly[E]) []free.Poly[E] { return make([]free.Poly[E], len(fs)) }
	case rewrite.Binomial(b.Basis):
		return rewrite.NewReducer(r, b).NormalForms
	}
	return tables.NewReducer(r, b).NormalForms
}
