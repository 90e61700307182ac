package structure

import (
	"math"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/quotient/pbw"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/dfa"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// leadingWords returns a trimmed automaton of the least words that an acceptor refuses, or nil once the pool has stopped. It reads a word,
// and that word without its first letter.
func leadingWords(pool *par.Pool, acceptor *dfa.DFA, letters int) *dfa.DFA {
	const unbegun, refused = uint64(dfa.None), math.MaxUint64
	if acceptor = acceptor.Minimal(pool); acceptor == nil || acceptor.Len() == 0 {
		return nil
	}
	next := acceptor.Table(letters)
	leads, _ := dfa.Product(pool, unbegun, func(b *dfa.Builder, state uint64) uint32 {
		for x := 0; x < letters && state != refused; x++ {
			whole, tail := next[int(state>>32)*letters+x], uint32(0)
			if state != unbegun {
				tail = next[int(uint32(state))*letters+x]
			}
			if tail != dfa.None && whole == dfa.None {
				b.To(uint32(x), refused)
			} else if tail != dfa.None {
				b.To(uint32(x), uint64(whole)<<32|uint64(tail))
			}
		}
		return dfa.Mark(state == refused)
	})
	if leads == nil {
		return nil
	}
	return leads.Trimmed()
}

// Basis returns the reduced basis that a structure stands for, ascending. It is nil if that is infinite, or if the pool stops first.
func Basis(pool *par.Pool, r *coef.Ring, s run.Structure) []coef.Poly {
	var words []free.Word
	switch s := s.(type) {
	case *truncating:
		return s.finite(pool)
	case *pbw.Basis:
		if s.Infinite(pool) {
			return nil
		}
		words = s.LeadingWords(pool)
	default:
		words = spell(pool, s.Leads(pool))
	}
	if len(words) == 0 {
		return nil
	}
	basis := list.Map(words, func(w free.Word) coef.Poly { return poly.Wrap([]coef.Term{{Monomial: w, Coef: r.Field().Int(1)}}) })
	slices.SortFunc(basis, coef.ByLeadingWord(r))
	tails, err := s.NormalForms(pool, basis)
	if err != nil || pool.Stopped() {
		return nil
	}
	for i, tail := range tails {
		basis[i] = poly.Wrap(slices.Concat(poly.Raw(basis[i]), poly.Raw(r.Neg(detached(tail)))))
	}
	return basis
}

// spell returns the words of a trimmed automaton, which may be nil, if they are finitely many.
func spell(pool *par.Pool, a *dfa.DFA) (words []free.Word) {
	const stateWork = 25
	var from func(state uint32, w []free.Letter)
	from = func(state uint32, w []free.Letter) {
		if pool.Charge(stateWork); a.Marks[state] != 0 {
			words = append(words, free.NewWord(w...))
		}
		for _, e := range a.Edges(state) {
			if !pool.Stopped() {
				from(e.To, append(w, free.Letter(e.Label)))
			}
		}
	}
	if a != nil && a.Len() > 0 && a.Finite() {
		from(0, nil)
	}
	return words
}

// Infinite reports whether that basis is known to be infinite. For a module whose generators differ in degree it may only be longer than [Basis] looks.
func Infinite(pool *par.Pool, s run.Structure) bool {
	switch s := s.(type) {
	case *truncating:
		return s.finite(pool) == nil
	case *pbw.Basis:
		return s.Infinite(pool)
	case *hecke:
		if _, finite := s.matrix.Order(); finite {
			return false
		}
	}
	leads := s.Leads(pool)
	return leads != nil && !leads.Finite()
}
