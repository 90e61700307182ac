package reference

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/rings"
)

// This file checks a strong basis over Z by plain division. Package integers says which words are critical, and why no others are.

// ErrEndlessPairs says that a basis has infinitely many critical pairs, of which the first ones reduce to zero.
var ErrEndlessPairs = errors.New("infinitely many pairs of elements that do not overlap would have to be reduced")

// Strong is a basis over Z with positive leading coefficients.
type Strong struct {
	Ring *coef.Ring
	// Follows says whether one letter may follow another in a word.
	Follows func(x, y free.Letter) bool
	// The first so many elements are Claimed to be reduced. The others only say how the vertices of a quiver act.
	Basis   []coef.Poly
	Claimed int
}

// A strongCheck looks up each subword by itself.
type strongCheck struct {
	Strong
	pool     *par.Pool
	coefs    []*big.Int
	byLead   map[free.Word]int
	prefixes map[free.Word]bool
	monic    *reducer
	// multiples has for some words the least multiple that they lead, divided by the monic elements.
	multiples map[free.Word]coef.Poly

	bound, pairs int
	// first is the element whose word is being extended, and live says of some gaps whether a critical word lies beyond them.
	first int
	live  map[gap]bool
	fault error
}

// Verify checks that the basis is reduced, and resolves each critical word up to the bound. It returns the number of pairs, and the remainders of fs.
func (s Strong) Verify(pool *par.Pool, bound int, fs []coef.Poly) (pairs int, remainders []coef.Poly, err error) {
	c := &strongCheck{Strong: s, pool: pool, bound: bound, byLead: map[free.Word]int{}, prefixes: map[free.Word]bool{}, multiples: map[free.Word]coef.Poly{}}
	var monic []coef.Poly
	highest := 0
	for i, f := range s.Basis {
		w := f.Lead().Monomial
		if j, twice := c.byLead[w]; twice {
			return 0, nil, &poly.Fault{Elements: []int{i, j}, Cause: "they have the same leading word"}
		}
		c.byLead[w], c.coefs, highest = i, append(c.coefs, f.Lead().Coef.Integer()), max(highest, s.Ring.WordDegree(w))
		for n := range w.Len() + 1 {
			c.prefixes[w.Slice(0, n)] = true
		}
		if c.coefs[i].BitLen() == 1 {
			monic = append(monic, f)
		}
	}
	if err := c.checkReduced(); err != nil {
		return 0, nil, err
	}
	c.monic = newReducer(pool, s.Ring, monic, run.Unbounded)
	if c.checkPairs(); errors.Is(c.fault, ErrEndlessPairs) {
		// A basis that is not complete mostly shows that at once.
		c.fault, c.bound = nil, 2*highest+2*slices.Max(coef.Weights(s.Ring))
		if c.checkPairs(); c.fault == nil {
			c.fault = ErrEndlessPairs
		}
	}
	for i := 0; i < len(fs) && c.fault == nil; i++ {
		remainders = append(remainders, c.remainder(fs[i]))
	}
	return c.pairs, remainders, c.fault
}

// below reports whether element i has a smaller coefficient than element j. The index -1 stands for none, which is above all.
func (c *strongCheck) below(i, j int) bool {
	return i >= 0 && (j < 0 || c.coefs[i].Cmp(c.coefs[j]) < 0)
}

// least returns the element with the least coefficient of those that apply to w, and where it does, or -1.
func (c *strongCheck) least(w free.Word) (element, at int) {
	element = -1
	for from := range w.Len() + 1 {
		for to := from; to <= w.Len() && c.prefixes[w.Slice(from, to)]; to++ {
			if i, leads := c.byLead[w.Slice(from, to)]; leads && c.below(i, element) {
				element, at = i, from
			}
		}
	}
	return element, at
}

func (c *strongCheck) checkReduced() error {
	for i, f := range c.Basis[:c.Claimed] {
		for n, t := range poly.Raw(f) {
			w, a := t.Monomial, t.Coef.Integer()
			parts := []free.Word{w}
			if n == 0 && w.Len() == 0 {
				continue
			} else if n == 0 {
				parts = []free.Word{w.Slice(1, w.Len()), w.Slice(0, w.Len()-1)}
			}
			for _, part := range parts {
				if j, _ := c.least(part); j >= 0 && (a.Sign() < 0 || a.Cmp(c.coefs[j]) >= 0) {
					cause := fmt.Sprintf("the term %s of the first is reducible by the second", expr.Clip(c.Ring.FormatWord(w)))
					return &poly.Fault{Elements: []int{i, j}, Cause: cause}
				}
			}
		}
	}
	return nil
}

// multiple returns that of an element whose leading word stands at a place of w.
func (c *strongCheck) multiple(times *big.Int, w free.Word, element, at int) coef.Poly {
	f := poly.Wrap(poly.Raw(c.Basis[element]))
	return c.Ring.Scale(c.Ring.Field().BigInt(times), rings.Sandwich(w.Slice(0, at), f, w.Slice(at+f.Lead().Monomial.Len(), w.Len())))
}

func (c *strongCheck) remainder(f coef.Poly) coef.Poly {
	var normal []coef.Term
	k, rest := c.Ring.Field(), newGeobucket[free.Word](c.Ring, c.monic.poly(c.monic.terms(f)))
	for t, more := rest.Pop(); more && !c.pool.Stopped(); t, more = rest.Pop() {
		if element, at := c.least(t.Monomial); element >= 0 {
			times, left := new(big.Int).DivMod(t.Coef.Integer(), c.coefs[element], new(big.Int))
			if _, known := c.multiples[t.Monomial]; !known && times.Sign() != 0 {
				c.multiples[t.Monomial] = c.monic.poly(c.monic.terms(c.multiple(big.NewInt(1), t.Monomial, element, at).Tail()))
			}
			rest.Add(c.Ring.Scale(k.BigInt(times.Neg(times)), c.multiples[t.Monomial]))
			t.Coef = k.BigInt(left)
		}
		if !k.IsZero(t.Coef) {
			normal = append(normal, t)
		}
	}
	return poly.Wrap(normal)
}

// resolve checks the pair of the first element, which begins w, with another at a place.
func (c *strongCheck) resolve(w free.Word, other, at int) {
	a, b := c.coefs[c.first], c.coefs[other]
	gcd := new(big.Int).GCD(nil, nil, a, b)
	s := c.Ring.Sub(c.multiple(new(big.Int).Quo(b, gcd), w, c.first, 0), c.multiple(new(big.Int).Quo(a, gcd), w, other, at))
	cause := "their pair in the word %s, of degree %d, does not reduce to zero"
	if least, _ := c.least(w); c.coefs[least].Cmp(gcd) != 0 {
		cause = "they give the word %s, of degree %d, a smaller coefficient than any element does"
	} else if c.pairs++; c.remainder(s).IsZero() {
		return
	}
	c.fault = Unresolved{&poly.Fault{Elements: []int{c.first, other}, Cause: fmt.Sprintf(cause, expr.Clip(c.Ring.FormatWord(w)), c.Ring.WordDegree(w))}}
}

func (c *strongCheck) goesOn() bool { return c.fault == nil && !c.pool.Stopped() }

func (c *strongCheck) checkPairs() {
	for c.first = 0; c.first < len(c.Basis) && c.goesOn(); c.first++ {
		w := c.Basis[c.first].Lead().Monomial
		if w.Len() == 0 || c.Ring.WordDegree(w) > c.bound {
			continue
		}
		if other, at := c.least(w.Slice(0, w.Len()-1)); other >= 0 {
			c.resolve(w, other, at)
		}
		inside, at := c.least(w.Slice(1, w.Len()))
		if inside >= 0 && c.goesOn() {
			c.resolve(w, inside, at+1)
		}
		c.live = map[gap]bool{}
		c.extend(w, inside)
	}
}

// suffix returns the longest of w that begins a leading word, or else its last letter. Of the elements that end w, last has the least coefficient.
func (c *strongCheck) suffix(w free.Word) (longest free.Word, last int) {
	longest, last = w.Slice(w.Len()-1, w.Len()), -1
	for from := w.Len() - 1; from >= 0; from-- {
		if part := w.Slice(from, w.Len()); c.prefixes[part] {
			longest = part
			if i, leads := c.byLead[part]; leads && c.below(i, last) {
				last = i
			}
		}
	}
	return longest, last
}

// divides reports whether the smaller leading coefficient of the first element and another divides all coefficients of both.
func (c *strongCheck) divides(other int) bool {
	divisor := slices.MinFunc([]*big.Int{c.coefs[c.first], c.coefs[other]}, (*big.Int).Cmp)
	leavesRest := func(t coef.Term) bool { return new(big.Int).Rem(t.Coef.Integer(), divisor).Sign() != 0 }
	return divisor.BitLen() == 1 || !slices.ContainsFunc(poly.Raw(c.Basis[c.first]), leavesRest) && !slices.ContainsFunc(poly.Raw(c.Basis[other]), leavesRest)
}

// extend checks the critical words that begin with w. Inside is the least element in w without its first letter.
func (c *strongCheck) extend(w free.Word, inside int) {
	added := w.Len() + 1 - c.Basis[c.first].Lead().Monomial.Len()
	for x := free.Letter(0); int(x) < c.Ring.Letters() && c.goesOn(); x++ {
		longer := w.Concat(free.NewWord(x))
		suffix, last := c.suffix(longer.Slice(1, longer.Len()))
		_, leads := c.byLead[longer]
		overlaps := suffix.Len() > added
		if leads || c.Ring.WordDegree(longer) > c.bound || !overlaps && (c.coefs[c.first].BitLen() == 1 || !c.Follows(w.At(w.Len()-1), x)) {
			continue
		}
		least := inside
		if c.below(last, inside) {
			least = last
			if length := c.Basis[last].Lead().Monomial.Len(); length > added || !c.divides(last) {
				c.resolve(longer, last, longer.Len()-length)
			}
		}
		if c.below(c.first, least) && (overlaps || c.prefixes[longer] || c.isLive(gap{suffix, least})) {
			c.extend(longer, least)
		}
	}
}

// A gap is all of a word that matters to the critical words which begin with it, once nothing can overlap the first element.
type gap struct {
	suffix free.Word
	inside int
}

// isLive reports whether a critical word lies beyond a gap. If there is no bound and they are infinitely many, that is a fault.
func (c *strongCheck) isLive(start gap) bool {
	if live, known := c.live[start]; known {
		return live
	}
	gaps, next := []gap{start}, map[gap][]gap{start: nil}
	for i := 0; i < len(gaps) && c.goesOn(); i++ {
		g := gaps[i]
		for x := range free.Letter(c.Ring.Letters()) {
			suffix, last := c.suffix(g.suffix.Concat(free.NewWord(x)))
			to := gap{suffix, g.inside}
			if !c.Follows(g.suffix.At(g.suffix.Len()-1), x) {
				continue
			} else if c.below(last, g.inside) {
				to.inside, c.live[g] = last, c.live[g] || !c.divides(last)
			}
			if !c.below(c.first, to.inside) {
				continue
			}
			if _, seen := next[to]; !seen {
				gaps, next[to] = append(gaps, to), nil
			}
			next[g] = append(next[g], to)
		}
	}
	for changed := true; changed && c.goesOn(); {
		changed = false
		for _, g := range slices.Backward(gaps) {
			was := c.live[g]
			c.live[g] = was || slices.ContainsFunc(next[g], func(to gap) bool { return c.live[to] })
			changed = changed || c.live[g] != was
		}
	}
	if c.bound == run.Unbounded && c.goesOn() && hasCycle(slices.DeleteFunc(gaps, func(g gap) bool { return !c.live[g] }), next) {
		c.fault = ErrEndlessPairs
	}
	return c.live[start]
}

// hasCycle takes away the gaps that lead to none of the others, for as long as there are any.
func hasCycle(gaps []gap, next map[gap][]gap) bool {
	left := map[gap]bool{}
	for _, g := range gaps {
		left[g] = true
	}
	for before := -1; len(left) != before; {
		before = len(left)
		for _, g := range slices.Backward(gaps) {
			if !slices.ContainsFunc(next[g], func(to gap) bool { return left[to] }) {
				delete(left, g)
			}
		}
	}
	return len(left) > 0
}
