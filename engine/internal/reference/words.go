package reference

import (
	"fmt"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/loop/run"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/par"
)

// CheckReduced returns a *run.Fault if a leading word divides any other term of the basis.
func CheckReduced(r *coef.Ring, basis []coef.Poly, leads *automaton.Automaton) error {
	for i, f := range basis {
		for j, t := range poly.Raw(f) {
			if divisor, _ := leads.Find(t.Monomial); divisor >= 0 && (j > 0 || divisor != i) {
				cause := fmt.Sprintf("the term %s of the first is reducible by the second", expr.Clip(r.FormatWord(t.Monomial)))
				return &run.Fault{Elements: []int{i, divisor}, Cause: cause}
			}
		}
	}
	return nil
}

// This file reduces in the free algebra in the simplest exact way. It shares no arithmetic with package loop, and so can check it.

// A word is a word that has been met, with its remainder.
type word struct {
	free.Word
	remainder []term
	sum       coef.Value // scratch
}

type term struct {
	word *word
	coef coef.Value
}

type reducer struct {
	ring  *coef.Ring
	pool  *par.Pool
	leads *automaton.Automaton
	basis []coef.Poly
	words map[free.Word]*word
}

// word reduces w from its ends inwards, so that it shares the work with the words around it. A long
// word would have too many of those, and goes straight to its leading word.
func (r *reducer) word(w free.Word) *word {
	const long = 64 // letters outside the leading word
	if known := r.words[w]; known != nil {
		return known
	}
	entry, n := &word{Word: w}, w.Len()
	switch i, at := r.leads.Find(w); {
	case r.pool.Stopped():
	case i < 0:
		entry.remainder = []term{{entry, r.ring.Field().Int(1)}}
	case r.leads.Word(i).Len() == n:
		entry.remainder = r.sum(r.terms(r.ring.Neg(r.basis[i].Tail())))
	case n-r.leads.Word(i).Len() > long:
		entry.remainder = r.sum(r.framed(w.Slice(0, at), r.leads.Word(i), w.Slice(at+r.leads.Word(i).Len(), n)))
	case r.reducible(w.Slice(1, n)):
		entry.remainder = r.sum(r.framed(w.Slice(0, 1), w.Slice(1, n), free.Word{}))
	default:
		entry.remainder = r.sum(r.framed(free.Word{}, w.Slice(0, n-1), w.Slice(n-1, n)))
	}
	r.words[w] = entry
	return entry
}

func (r *reducer) reducible(w free.Word) bool {
	i, _ := r.leads.Find(w)
	return i >= 0
}

func (r *reducer) terms(f coef.Poly) (out []term) {
	for t := range f.Terms() {
		out = append(out, term{r.word(t.Monomial), t.Coef})
	}
	return out
}

// framed returns u·(the remainder of w)·v.
func (r *reducer) framed(u, w, v free.Word) []term {
	remainder := r.word(w).remainder
	out := make([]term, len(remainder))
	for i, t := range remainder {
		out[i] = term{r.word(u.Concat(t.word.Word).Concat(v)), t.coef}
	}
	return out
}

// sum adds up the remainders of the terms.
func (r *reducer) sum(terms []term) (out []term) {
	k := r.ring.Field()
	var met []*word
	for _, t := range terms {
		for _, u := range t.word.remainder {
			if r.pool.Stopped() {
				return nil
			}
			if k.IsZero(u.word.sum) {
				met = append(met, u.word)
			}
			u.word.sum = k.Add(u.word.sum, k.Mul(t.coef, u.coef))
		}
	}
	for _, w := range met {
		if !k.IsZero(w.sum) {
			out, w.sum = append(out, term{w, w.sum}), k.Int(0)
		}
	}
	return out
}

func (r *reducer) poly(terms []term) coef.Poly {
	var out []coef.Term
	for _, t := range r.sum(terms) {
		out = append(out, coef.Term{Monomial: t.word.Word, Coef: t.coef})
	}
	return r.ring.Poly(out...)
}

// VerifyWords checks that a monic basis is reduced, and that both ways of reducing each minimal
// overlap up to the bound agree. It returns how many there were, and the remainders of fs.
func VerifyWords(pool *par.Pool, ring *coef.Ring, basis []coef.Poly, leads *automaton.Automaton, bound int, fs []coef.Poly) (count int, remainders []coef.Poly, err error) {
	r := &reducer{ring, pool, leads, basis, map[free.Word]*word{}}
	weights := make([]int, ring.Letters())
	for x := range weights {
		weights[x] = ring.Weight(free.Letter(x))
	}
	err = CheckReduced(ring, basis, leads)
	for i := 0; i < len(basis) && err == nil && !pool.Stopped(); i++ {
		leads.Overlaps(i, ring.WordDegree(leads.Word(i)), weights, bound, func(o automaton.Overlap, degree int) int {
			_, v := leads.Cofactors(o)
			w := leads.Word(i).Concat(v)
			n := w.Len()
			left, right := r.framed(free.Word{}, w.Slice(0, n-1), w.Slice(n-1, n)), r.framed(w.Slice(0, 1), w.Slice(1, n), free.Word{})
			for _, t := range right {
				left = append(left, term{t.word, ring.Field().Neg(t.coef)})
			}
			count++
			if len(r.sum(left)) > 0 || pool.Stopped() {
				cause := fmt.Sprintf("their overlap %s, of degree %d, does not reduce to zero", expr.Clip(ring.FormatWord(w)), degree)
				err = &run.Fault{Elements: []int{i, int(o.Right)}, Cause: cause}
				return 0
			}
			return bound
		})
	}
	for _, f := range fs {
		remainders = append(remainders, r.poly(r.terms(f)))
	}
	return count, remainders, err
}
