// Package tables solves rounds by tabling normal forms, as the multiplication tables of FGLM do.
//
// The normal form of each word that is one letter away from a normal word is worked out once, from
// those of shorter words. An S-polynomial is then a short sum of entries. This wins where normal
// forms are sparse, and it takes any order and any field.
package tables

import (
	"sync"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/round"
	"github.com/lpgb/lpgb/engine/internal/images/lift"
	"github.com/lpgb/lpgb/internal/par"
)

// A Method solves rounds with tables.
type Method struct {
	ring       *coef.Ring
	source     *lift.Source // nil if the arithmetic is in the field itself
	randomness *randomness
	kept       *store
}

// New returns the method for one completion in r. With a source, r is over Q, and each graded or filtered round is lifted from
// primes. With a nil chance it has no sieve. Nor has it one modulo an odd prime below 2^10, which would need too many forms.
func New(r *coef.Ring, source *lift.Source, chance *coef.Chance) *Method {
	m := &Method{ring: r, source: source}
	k, prime := r.Field().(coef.Residues)
	fewForms := prime && (k.Characteristic() == 2 || k.Characteristic() > 1<<10)
	if chance != nil && (source != nil || fewForms) {
		m.randomness = &randomness{chance, chance.Draw()}
	}
	return m
}

// tables returns those of the last round if they still serve, and else fresh ones.
func (m *Method) tables(pool *par.Pool, b *round.Batch) *store {
	s := m.kept
	m.kept = nil
	if s == nil || !s.serves(pool, b) {
		s = newStore(m.ring, pool.Threads(), b)
		s.randomness = m.randomness
	}
	if s.graded || s.degrees != nil {
		m.kept = s
	}
	return s
}

// NormalForms reduces polynomials below the degree of a filtered batch, with the tables of the rounds.
func (m *Method) NormalForms(pool *par.Pool, b *round.Batch, fs []coef.Poly) []coef.Poly {
	return m.tables(pool, b).begin(pool, b).normalForms(pool, fs)
}

// Solve is [round.Method.Solve].
func (m *Method) Solve(pool *par.Pool, b *round.Batch) []coef.Poly {
	s := m.tables(pool, b)
	if m.source != nil && (b.Graded || b.Swell != nil) {
		return overQ(m.source, s, pool, b)
	}
	return s.begin(pool, b).elements()
}

// NewReducer returns normal forms by b.Basis, which is monic and of which no leading word divides another. It keeps
// its tables from call to call. Threads may share it, with pools of one size.
func NewReducer(r *coef.Ring, b *round.Batch) func(*par.Pool, []coef.Poly) []coef.Poly {
	var idle sync.Pool // of eliminations, which the collector is free to drop
	return func(pool *par.Pool, fs []coef.Poly) []coef.Poly {
		e, ok := idle.Get().(exact)
		if !ok {
			e = newStore(r, pool.Threads(), &round.Batch{}).begin(pool, b)
		}
		out := e.normalForms(pool, fs)
		if !pool.Stopped() { // else a sum may have been left half done
			idle.Put(e)
		}
		return out
	}
}
