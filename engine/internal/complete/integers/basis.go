package integers

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/loop"
	"github.com/lpgb/lpgb/engine/internal/complete/round"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

// integers has the arithmetic. It is that of Q, which the engine knows, and nothing here divides in it.
var integers coef.Rationals

// An element has the leading term coef·word, where coef is positive.
type element struct {
	poly coef.Poly
	word free.Word
	coef *big.Int
	// content is the greatest common divisor of all coefficients.
	content *big.Int
	// Its pairs with all older elements are resolved up to this degree.
	resolved int
}

func newElement(f coef.Poly, resolved int) element {
	e := element{poly: f, word: f.Lead().Monomial, coef: f.Lead().Coef.Integer(), content: new(big.Int), resolved: resolved}
	for i := 0; i < f.Len() && e.content.BitLen() != 1; i++ {
		e.content.GCD(nil, nil, e.content, poly.Raw(f)[i].Coef.Integer())
	}
	return e
}

func (e element) isMonic() bool { return e.coef.BitLen() == 1 }

// A Basis has elements with positive leading coefficients. What its methods return means nothing once the pool has stopped.
type Basis struct {
	ring     *coef.Ring // over Q
	elements []element
	*leads
	// byMonic divides by the monic elements. It is nil until it is needed.
	byMonic func(*par.Pool, []coef.Poly) []coef.Poly
}

func newBasis(r *coef.Ring) *Basis {
	return &Basis{ring: must.Get(free.New[coef.Value](integers, r.Config()))}
}

// NewBasis returns that of some elements of a ring without marks, or nil once the pool has stopped. Threads may share it.
func NewBasis(pool *par.Pool, r *coef.Ring, fs []coef.Poly) *Basis {
	b := newBasis(r)
	if b.set(pool, list.Map(fs, func(f coef.Poly) element { return newElement(f, 0) })); pool.Stopped() {
		return nil
	}
	if b.divideByMonic(pool, nil); pool.Stopped() {
		return nil
	}
	return b
}

func (b *Basis) set(pool *par.Pool, elements []element) {
	b.elements, b.leads, b.byMonic = elements, newLeads(pool, b.ring.Letters(), elements), nil
}

func (b *Basis) polys() []coef.Poly {
	return list.Map(b.elements, func(e element) coef.Poly { return e.poly })
}

// redundancy returns another element that applies to the leading word of element i with a coefficient that is no larger, or -1.
func (b *Basis) redundancy(i int) int {
	w := b.elements[i].word
	inside := []free.Word{w}
	if w.Len() > 0 {
		inside = append(inside, w.Slice(1, w.Len()), w.Slice(0, w.Len()-1))
	}
	for _, part := range inside {
		if j, _ := b.least(part); j >= 0 && j != i && b.rank[j] <= b.rank[i] {
			return j
		}
	}
	return -1
}

// excess returns how often an element is to be taken from a term, at a place of its word. The number is nil if the term is normal.
func (b *Basis) excess(t coef.Term) (times *big.Int, element, at int) {
	if element, at = b.least(t.Monomial); element < 0 {
		return nil, element, at
	}
	if times = t.Coef.Integer(); times.Div(times, b.elements[element].coef).Sign() == 0 {
		times = nil
	}
	return times, element, at
}

func (b *Basis) reducible(t coef.Term) bool {
	times, _, _ := b.excess(t)
	return times != nil
}

// CheckReduced returns a *poly.Fault if another element can reduce one of the first so many.
func (b *Basis) CheckReduced(first int) error {
	for i, e := range b.elements[:first] {
		for n, t := range poly.Raw(e.poly) {
			times, j, _ := b.excess(t)
			if n == 0 {
				j = b.redundancy(i)
			}
			if times != nil && j >= 0 {
				cause := fmt.Sprintf("the term %s of the first is reducible by the second", expr.Clip(b.ring.FormatWord(t.Monomial)))
				return &poly.Fault{Elements: []int{i, j}, Cause: cause}
			}
		}
	}
	return nil
}

// A multiple is times·left·poly·right, and a combination is a sum of those.
type multiple struct {
	times       coef.Value
	left, right free.Word
	poly        coef.Poly
}

type combination []multiple

// within returns a multiple of an element, whose leading word stands at a place of w.
func (b *Basis) within(w free.Word, times *big.Int, element, at int) multiple {
	e := b.elements[element]
	return multiple{integers.BigInt(times), w.Slice(0, at), w.Slice(at+e.word.Len(), w.Len()), e.poly}
}

func (b *Basis) expand(c combination) coef.Poly {
	var terms []coef.Term
	for _, m := range c {
		for _, t := range poly.Raw(m.poly) {
			terms = append(terms, coef.Term{Monomial: m.left.Concat(t.Monomial).Concat(m.right), Coef: integers.Mul(m.times, t.Coef)})
		}
	}
	return b.ring.Poly(terms...)
}

// remainders returns those of some combinations by the monic elements.
func (b *Basis) remainders(pool *par.Pool, cs []combination) []coef.Poly {
	const termWork = 30
	fs := make([]coef.Poly, len(cs))
	pool.For(len(cs), 16, func(_, i int) {
		fs[i] = b.expand(cs[i])
		pool.Charge(termWork * fs[i].Len())
	})
	return b.divideByMonic(pool, fs)
}

func (b *Basis) divideByMonic(pool *par.Pool, fs []coef.Poly) []coef.Poly {
	if b.byMonic == nil {
		monic := slices.DeleteFunc(b.polys(), func(f coef.Poly) bool { return !integers.IsOne(f.Lead().Coef) })
		leads := automaton.Build(pool, b.ring.Letters(), list.Map(monic, coef.LeadingWord), 0)
		if leads == nil {
			return fs
		}
		b.byMonic = loop.NewReducer(b.ring, &round.Batch{Basis: monic, Leads: leads})
	}
	if len(fs) == 0 || pool.Stopped() {
		return fs
	}
	return b.byMonic(pool, fs)
}

// NormalForms returns the remainders of some polynomials. Each pass takes the excess from all terms at once, and so settles the largest that has one.
func (b *Basis) NormalForms(pool *par.Pool, fs []coef.Poly) []coef.Poly {
	fs = slices.Clone(b.divideByMonic(pool, fs))
	for open := list.UpTo(len(fs)); len(open) > 0 && !pool.Stopped(); {
		excesses := make([]combination, len(open))
		pool.For(len(open), 16, func(_, i int) {
			for _, t := range poly.Raw(fs[open[i]]) {
				if times, element, at := b.excess(t); times != nil {
					excesses[i] = append(excesses[i], b.within(t.Monomial, times, element, at))
				}
			}
		})
		var changed []int
		for i, f := range b.remainders(pool, excesses) {
			if excesses[i] != nil && !pool.Stopped() {
				fs[open[i]], changed = b.ring.Sub(fs[open[i]], f), append(changed, open[i])
			}
		}
		open = changed
	}
	return list.Map(fs, func(f coef.Poly) coef.Poly { return poly.Wrap(poly.Raw(f)) })
}

// LeastMultiples returns, for those of some words to which an element applies, the multiple that they lead with the least coefficient.
// No monic element may apply to these words, and none applies to the results.
func (b *Basis) LeastMultiples(pool *par.Pool, words []free.Word) []coef.Poly {
	var multiples []combination
	for _, w := range words {
		if element, at := b.least(w); element >= 0 {
			multiples = append(multiples, combination{b.within(w, big.NewInt(1), element, at)})
		}
	}
	return b.remainders(pool, multiples)
}
