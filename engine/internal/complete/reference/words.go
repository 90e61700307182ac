package reference

import (
	"fmt"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/par"
)

// A Finder returns the index of a leading word in w and where that begins, or -1. It returns w itself only if there is no other.
type Finder interface {
	Find(w free.Word) (word, at int)
}

// CheckReduced returns a *poly.Fault if a leading word divides any other term of the basis.
func CheckReduced(r *coef.Ring, basis []coef.Poly, leads Finder) error {
	for i, f := range basis {
		for j, t := range poly.Raw(f) {
			if divisor, _ := leads.Find(t.Monomial); divisor >= 0 && (j > 0 || divisor != i) {
				cause := fmt.Sprintf("the term %s of the first is reducible by the second", expr.Clip(r.FormatWord(t.Monomial)))
				return &poly.Fault{Elements: []int{i, divisor}, Cause: cause}
			}
		}
	}
	return nil
}

// This file rewrites words in the simplest exact way. It shares no code with the completions, and so can check them.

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
	leads *Trie
	basis []coef.Poly
	words map[free.Word]*word
	// The words above the cutoff are 0. Lower has the reducers for all lower cutoffs that are in use, and is shared with them.
	cutoff int
	lower  map[int]*reducer
}

func newReducer(pool *par.Pool, ring *coef.Ring, basis []coef.Poly, cutoff int) *reducer {
	return &reducer{ring, pool, NewTrie(pool, ring.Letters(), basis), basis, map[free.Word]*word{}, cutoff, map[int]*reducer{}}
}

// between returns the reducer for what stands between u and v. The remainder of a word in a series may hold multiples of that
// word, and only the falling cutoff ends the recursion.
func (r *reducer) between(u, v free.Word) *reducer {
	if r.cutoff == run.Unbounded {
		return r
	}
	cutoff := r.cutoff - r.ring.WordDegree(u) - r.ring.WordDegree(v)
	if r.lower[cutoff] == nil {
		r.lower[cutoff] = &reducer{r.ring, r.pool, r.leads, r.basis, map[free.Word]*word{}, cutoff, r.lower}
	}
	return r.lower[cutoff]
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
	case r.pool.Stopped(), r.cutoff < run.Unbounded && r.ring.WordDegree(w) > r.cutoff:
	case i < 0:
		entry.remainder = []term{{entry, r.ring.Field().Int(1)}}
	case r.leads.words[i].Len() == n:
		entry.remainder = r.sum(r.terms(r.ring.Neg(poly.Wrap(poly.Raw(r.basis[i])[1:]))))
	case n-r.leads.words[i].Len() > long:
		entry.remainder = r.sum(r.framed(w.Slice(0, at), r.leads.words[i], w.Slice(at+r.leads.words[i].Len(), n)))
	case at > 0 || r.reducible(w.Slice(1, n)):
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
	remainder := r.between(u, v).word(w).remainder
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

// resolves reports whether both ways of rewriting an overlap agree.
func (r *reducer) resolves(w free.Word) bool {
	n := w.Len()
	difference := r.framed(free.Word{}, w.Slice(0, n-1), w.Slice(n-1, n))
	for _, t := range r.framed(w.Slice(0, 1), w.Slice(1, n), free.Word{}) {
		difference = append(difference, term{t.word, r.ring.Field().Neg(t.coef)})
	}
	return len(r.sum(difference)) == 0
}

// An Unresolved is the fault of an overlap or a critical pair that keeps a remainder.
type Unresolved struct{ *poly.Fault }

func (u Unresolved) Unwrap() error { return u.Fault }

// UnresolvedOverlap returns the fault of the overlap w of two elements.
func UnresolvedOverlap(ring *coef.Ring, w free.Word, left, right int) Unresolved {
	cause := fmt.Sprintf("their overlap %s, of degree %d, does not reduce to zero", expr.Clip(ring.FormatWord(w)), ring.WordDegree(w))
	return Unresolved{&poly.Fault{Elements: []int{left, right}, Cause: cause}}
}

// VerifyWords checks that a monic basis is reduced, and that both ways of reducing each minimal overlap up to the bound agree.
// It returns how many there were, and the remainders of fs. They mean nothing once the pool has stopped.
func VerifyWords(pool *par.Pool, ring *coef.Ring, basis []coef.Poly, bound int, fs []coef.Poly) (int, []coef.Poly, error) {
	return newReducer(pool, ring, basis, run.Unbounded).verify(bound, fs)
}

// VerifySeries is VerifyWords modulo the words above a degree. The first term of each element leads, and has the least degree.
func VerifySeries(pool *par.Pool, ring *coef.Ring, basis []coef.Poly, degree int, fs []coef.Poly) (int, []coef.Poly, error) {
	return newReducer(pool, ring, basis, degree).verify(degree, fs)
}

func (r *reducer) verify(bound int, fs []coef.Poly) (count int, remainders []coef.Poly, err error) {
	err = CheckReduced(r.ring, r.basis, r.leads)
	for i := 0; i < len(r.basis) && err == nil && !r.pool.Stopped(); i++ {
		r.leads.Overlaps(r.pool, r.ring, i, bound, func(w free.Word, right int) bool {
			if count++; !r.resolves(w) {
				err = UnresolvedOverlap(r.ring, w, i, right)
			}
			return err == nil
		})
	}
	if err != nil {
		return 0, nil, err
	}
	for _, f := range fs {
		remainders = append(remainders, r.poly(r.terms(f)))
	}
	return count, remainders, nil
}

// Resolves reports whether some overlaps of a monic basis all reduce to zero. It means nothing once the pool has stopped.
func Resolves(pool *par.Pool, ring *coef.Ring, basis []coef.Poly, overlaps []free.Word) bool {
	r := newReducer(pool, ring, basis, run.Unbounded)
	return !slices.ContainsFunc(overlaps, func(w free.Word) bool { return !r.resolves(w) })
}
