package poly

import (
	"math/big"

	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/fields"
)

// stack is the expr.Stack of a ring.
type stack[M, E any] struct {
	ring   *Ring[M, E]
	reduce func(Poly[M, E]) (Poly[M, E], error)
	terms  []Term[M, E]
	saved  [][]Term[M, E]
}

// result returns the terms, without the room that the way to them took.
func (s *stack[M, E]) result() []Term[M, E] {
	if cap(s.terms) > 2*len(s.terms)+3 {
		return append([]Term[M, E](nil), s.terms...)
	}
	return s.terms
}

func (s *stack[M, E]) push(m M, c E) {
	if !s.ring.k.IsZero(c) {
		s.terms = append(s.terms, Term[M, E]{m, c})
	}
}

func (s *stack[M, E]) Len() int              { return len(s.terms) }
func (s *stack[M, E]) PushInt(n int64)       { s.push(*new(M), s.ring.k.Int(n)) }
func (s *stack[M, E]) PushBigInt(n *big.Int) { s.push(*new(M), s.ring.k.BigInt(n)) }
func (s *stack[M, E]) PushParameter(i int)   { s.push(*new(M), fields.Param(s.ring.k, i)) }
func (s *stack[M, E]) PushWord(names []int)  { s.push(s.ring.rules.Word(names), s.ring.one) }

func (s *stack[M, E]) PushVariable(name int, indices []int) error {
	m, err := s.ring.rules.Variable(name, indices)
	s.push(m, s.ring.one)
	return err
}

func (s *stack[M, E]) PushProduct(f, g expr.Span) (err error) {
	s.terms, err = s.ring.appendProduct(s.terms, s.terms[f.From:f.To], s.terms[g.From:g.To])
	return err
}

func (s *stack[M, E]) PushInverse(f expr.Span) (unit bool, err error) {
	if s.ring.rules.Reciprocal != nil {
		if inverse, err := s.ring.rules.Reciprocal(s.terms[f.From:f.To]); inverse != nil || err != nil {
			s.terms = append(s.terms, inverse...)
			return true, err
		}
	}
	if f.Len() > 1 {
		return false, nil
	}
	t := s.terms[f.From]
	m, unit := t.Monomial, s.IsScalar(f)
	if !unit && s.ring.rules.Invert != nil {
		m, unit = s.ring.rules.Invert(m)
	}
	if unit {
		s.terms, err = s.ring.appendProduct(s.terms, []Term[M, E]{{m, s.ring.one}}, []Term[M, E]{{Coef: s.ring.k.Inv(t.Coef)}})
	}
	return unit, err
}

func (s *stack[M, E]) Save(f expr.Span) int {
	s.saved = append(s.saved, append([]Term[M, E](nil), s.terms[f.From:f.To]...))
	return len(s.saved) - 1
}

func (s *stack[M, E]) PushSaved(n int) { s.terms = append(s.terms, s.saved[n]...) }

func (s *stack[M, E]) Adjoin(from int) error { return s.ring.rules.Adjoin(s.terms[from:]) }

func (s *stack[M, E]) Negate(f expr.Span) {
	for i := f.From; i < f.To; i++ {
		s.terms[i].Coef = s.ring.k.Neg(s.terms[i].Coef)
	}
}

func (s *stack[M, E]) Collect(from int) { s.terms = s.terms[:from+len(s.ring.collect(s.terms[from:]))] }

func (s *stack[M, E]) Merge(from, middle int) {
	s.terms = append(s.terms[:from], s.ring.merge(s.terms[from:middle], s.terms[middle:])...)
}

func (s *stack[M, E]) Reduce(from int) error {
	f, err := s.reduce(Poly[M, E]{append([]Term[M, E](nil), s.terms[from:]...), s.ring})
	s.terms = append(s.terms[:from], f.terms...)
	return err
}

func (s *stack[M, E]) Keep(at int, f expr.Span) {
	s.terms = append(s.terms[:at], s.terms[f.From:f.To]...)
}

func (s *stack[M, E]) Measure(f expr.Span) (coefs, letters int) {
	for _, t := range s.terms[f.From:f.To] {
		coefs, letters = coefs+s.ring.k.Size(t.Coef), letters+s.ring.rules.Size(t.Monomial)
	}
	return coefs, letters
}

func (s *stack[M, E]) IsScalar(f expr.Span) bool {
	return f.Len() == 1 && s.ring.rules.Compare(s.terms[f.From].Monomial, *new(M)) == 0
}

func (s *stack[M, E]) InRing(f expr.Span) bool { return s.ring.outside(s.terms[f.From:f.To]) == "" }
