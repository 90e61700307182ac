package loop

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/round"
	"github.com/lpgb/lpgb/engine/internal/images"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/memory"
)

// insert adds the new elements and sets aside those whose leading words they divide.
func (c *completion) insert(found []coef.Poly) {
	if len(found) == 0 {
		return
	}
	if found[0].Lead().Monomial.Len() == 0 {
		c.basis, c.born, c.waiting = found[:1], []int32{c.agenda.Pass}, nil
		c.index()
		return
	}
	for _, f := range found {
		c.closed = min(c.closed, c.ring.WordDegree(coef.LeadingWord(f)))
	}
	// The solvers' caches go by index, so a graded basis only grows at its end. The next batch indexes it, if there is one.
	if c.graded {
		c.born = append(c.born, slices.Repeat([]int32{c.agenda.Pass}, len(found))...)
		c.basis = memory.Extend(c.basis, len(found))
		copy(c.basis[len(c.basis)-len(found):], found)
		return
	}
	// Elements above all others in the order divide none of their words.
	above := len(c.basis) == 0 || c.ring.Compare(found[0].Lead().Monomial, c.basis[len(c.basis)-1].Lead().Monomial) > 0
	oneDegree := c.ring.Degree(found[0]) == c.ring.Degree(found[len(found)-1])
	c.merge(found)
	if !c.index() || c.byDegree && above && oneDegree {
		return
	}
	all, born := c.basis, c.born
	c.basis, c.born = nil, nil
	for i, f := range all {
		switch divisor, _ := c.leads.Find(f.Lead().Monomial); {
		case divisor == i:
			c.basis, c.born = append(c.basis, f), append(c.born, born[i])
		case c.byDegree:
			c.wait(f, min(c.ring.Degree(f), c.Bound), false)
		default:
			// It is reduced again whatever the bound, since its divisor is in the basis.
			c.wait(f, 0, false)
		}
	}
	if len(c.basis) < len(all) && !c.index() {
		return
	}
	c.untidy = true
	if !c.byDegree {
		c.tidy()
	}
}

// tidy reduces the tails.
func (c *completion) tidy() {
	if c.Pool.Stopped() {
		return
	}
	c.untidy = false
	c.note(images.Move{Tidy: true})
	var stale []int
	for i, f := range c.basis {
		if slices.ContainsFunc(poly.Raw(f)[1:], func(t coef.Term) bool { j, _ := c.leads.Find(t.Monomial); return j >= 0 }) {
			stale = append(stale, i)
		}
	}
	if len(stale) > 0 {
		b := &round.Batch{Degree: c.ring.Degree(c.basis[stale[len(stale)-1]]) + 1, Basis: c.basis, Leads: c.leads}
		b.Filtered = c.byDegree && b.Degree <= c.highest+1
		for j, f := range c.reduceTails(b, stale) {
			c.basis[stale[j]] = f
		}
	}
}

// merge keeps the basis ascending, so that a resumed run meets its overlaps in the same order.
func (c *completion) merge(found []coef.Poly) {
	old, born := c.basis, c.born
	c.basis, c.born = make([]coef.Poly, 0, len(old)+len(found)), nil
	for len(old)+len(found) > 0 {
		if len(old) == 0 || len(found) > 0 && c.ring.Compare(found[0].Lead().Monomial, old[0].Lead().Monomial) < 0 {
			c.basis, c.born, found = append(c.basis, found[0]), append(c.born, c.agenda.Pass), found[1:]
		} else {
			c.basis, c.born, old, born = append(c.basis, old[0]), append(c.born, born[0]), old[1:], born[1:]
		}
	}
}
