package solve

import (
	"slices"
	"time"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/reference"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/quotient/monoid"
	"github.com/lpgb/lpgb/engine/internal/quotient/monoid/coset"
	"github.com/lpgb/lpgb/engine/stats"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/rings"
)

// enumerateMonoid is Todd-Coxeter enumeration. It wins on most finite groups, and rewriting on huge and infinite ones. Both give the one reduced basis.
func (m *methods) enumerateMonoid(t *turn) {
	r, start := m.ring, time.Now()
	p := monoid.Of(r, m.relations)
	// A Coxeter group has few rules for its size, so rewriting should keep every thread.
	if p.IsCoxeter() || monoid.Infinite(t.pool, r, m.relations) {
		return
	}
	mirrored := rings.ByLength(r) && r.Order() == free.DegRightLex
	if mirrored {
		p = p.Reversed()
	}
	table := m.enumerate(t, coset.New(p, nil, t.pool.Stopped))
	if table == nil || !m.takeOver(t) {
		return
	}
	var basis []coef.Poly
	if rings.ByLength(r) {
		basis = coset.Rules(t.pool, r.Field(), table.ShortLex(t.pool), mirrored)
	} else {
		basis = coset.Rules(t.pool, r.Field(), table.Least(t.pool, r.Compare), false)
		par.Sort(t.pool, basis, func(f, g coef.Poly) int { return r.Compare(f.Lead().Monomial, g.Lead().Monomial) })
	}
	if !t.pool.Stopped() {
		m.offer(t, m.wholeBasis(basis, m.arithmetic(t).Conditions(true)), step("enumeration", r, basis, start))
	}
}

// enumerateModule finds a permutation module with one generator. It needs no basis of the algebra, which may be huge or infinite.
func (m *methods) enumerateModule(t *turn) {
	// These bound the edges whose words are spelt. In a left module they share no prefixes.
	const mostEdges, mostLeftEdges = 1 << 23, 1 << 19
	r, start := m.ring, time.Now()
	p, left := monoid.Of(r, m.relations), r.Config().Module.Side == free.Left
	if left {
		p = p.Reversed()
	}
	var ofAlgebra, ofModule []monoid.Relation
	for i, relation := range p.Relations {
		if rings.InModule(r, coef.LeadingWord(m.relations[i])) {
			ofModule = append(ofModule, monoid.Relation{relation[0][1:], relation[1][1:]})
		} else {
			ofAlgebra = append(ofAlgebra, relation)
		}
	}
	p.Relations = ofAlgebra
	table := m.enumerate(t, coset.New(p, ofModule, t.pool.Stopped))
	if table == nil || table.Len()*r.Letters() > mostEdges || left && table.Len()*r.Letters() > mostLeftEdges || !m.takeOver(t) {
		return
	}
	before, after := free.NewWord(free.Letter(r.Letters())), free.Word{}
	if left {
		before, after = after, before
	}
	basis := list.Map(coset.Edges(t.pool, r, table, left), func(f coef.Poly) coef.Poly { return rings.Sandwich(before, f, after) })
	if !t.pool.Stopped() {
		m.offer(t, m.ofModule(m.wholeBasis(basis, m.arithmetic(t).Conditions(true))), step("enumeration", r, basis, start))
	}
}

// ofModule says of a result that its basis is only that of the module.
func (m *methods) ofModule(r *Result[free.Word]) *Result[free.Word] {
	r = r.OfModule()
	r.Waiting = slices.DeleteFunc(withoutImplied(m.ring, m.relations), r.InModule)
	return r
}

// VerifyModule checks that the relations of the algebra hold in the module of a result that is ModuleOnly, and returns the number of products.
func VerifyModule[M any](pool *par.Pool, r *Result[M]) (int, error) {
	words := any(r).(*Result[free.Word]) // no other ring has such results
	return reference.VerifyModule(pool, words.Free, words.Basis, slices.Concat(words.Waiting, words.Implied))
}

// enumerate returns the closed table, or nil. On an infinite monoid a table grows until it is stopped, so it gives way
// at a gigabyte, or once the process holds half of its limit.
func (m *methods) enumerate(t *turn, e *coset.Enumeration) *coset.Table {
	const mostBytes = 1 << 30
	defer m.count(&m.census.cosets, 0)
	for !t.pool.Stopped() && memory.Held() < t.pool.Limit()/2 {
		table, err := e.Turn(int(min(t.pool.Limit()/4, mostBytes)))
		if table != nil || err != nil {
			return table
		}
		m.count(&m.census.cosets, e.Cosets())
		t.pool.Charge(2 * millisecond)
	}
	return nil
}

// takeOver stops the completion, for a method that is sure to end. It reports whether that is to go on.
func (m *methods) takeOver(t *turn) bool {
	return t.report(func() Verdict {
		m.turns[0].cancel(run.ErrStopped)
		t.essential, t.most = true, unlimited
		return Open
	})
}

// arithmetic returns that of a method which starts from the relations.
func (m *methods) arithmetic(t *turn) *Arithmetic { return m.arithmeticOn(t.pool) }

func (m *methods) arithmeticOn(pool *par.Pool) *Arithmetic {
	a := NewArithmetic(pool, m.ring.Field(), m.Chance(), m.from.Given)
	takeRelations(a, m.relations)
	return a
}

// wholeBasis returns the result of a complete basis.
func (m *methods) wholeBasis(basis []coef.Poly, c Conditions) *Result[free.Word] {
	r := m.from.with(run.State[free.Word]{Basis: basis, Degree: run.Unbounded, Complete: true}, c)
	r.Bound, r.Seed, r.Machine = m.Bound, m.Seed, m.Machine
	return r
}

// step returns the record of a basis that was found at one go.
func step(method string, r *coef.Ring, basis []coef.Poly, start time.Time) stats.Step {
	s := stats.Step{New: len(basis), Method: method, Time: time.Since(start), Memory: memory.Held()}
	if len(basis) > 0 {
		s.Degree = r.Degree(basis[len(basis)-1])
	}
	return s
}
