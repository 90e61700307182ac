package tuned

import (
	"slices"

	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/poly"
)

// insert adds the new elements and keeps the basis reduced.
func (c *completion[E]) insert(found []free.Poly[E], solver Solver[E]) {
	if len(found) == 0 {
		return
	}
	if found[0].Lead().Monomial.Len() == 0 {
		c.basis, c.born, c.waiting = found[:1], []int32{c.round}, nil
		c.index()
		return
	}
	// The solvers' caches go by index, so a graded basis only grows at its end. The next batch indexes it, if there is one.
	if c.graded {
		c.basis, c.born = extend(c.basis, len(found)), append(c.born, slices.Repeat([]int32{c.round}, len(found))...)
		copy(c.basis[len(c.basis)-len(found):], found)
		return
	}
	c.merge(found)
	c.index()
	all, born := c.basis, c.born
	c.basis, c.born = nil, nil
	for i, f := range all {
		if divisor, _ := c.leads.Find(f.Lead().Monomial); divisor == i {
			c.basis, c.born = append(c.basis, f), append(c.born, born[i])
		} else {
			// It is reduced again whatever the bound, since its divisor is in the basis.
			c.waiting = append(c.waiting, waiting[E]{f, 0})
		}
	}
	if len(c.basis) < len(all) {
		c.index()
	}
	var stale []int
	for i, f := range c.basis {
		if slices.ContainsFunc(poly.Raw(f)[1:], func(t free.Term[E]) bool { j, _ := c.leads.Find(t.Monomial); return j >= 0 }) {
			stale = append(stale, i)
		}
	}
	if len(stale) > 0 {
		for j, f := range solver.ReduceTails(&Batch[E]{Basis: c.basis, Leads: c.leads}, stale) {
			c.basis[stale[j]] = f
		}
	}
}

// merge keeps the basis ascending, so that a resumed run meets its overlaps in the same order.
func (c *completion[E]) merge(found []free.Poly[E]) {
	old, born := c.basis, c.born
	c.basis, c.born = make([]free.Poly[E], 0, len(old)+len(found)), nil
	for len(old)+len(found) > 0 {
		if len(old) == 0 || len(found) > 0 && c.ring.Compare(found[0].Lead().Monomial, old[0].Lead().Monomial) < 0 {
			c.basis, c.born, found = append(c.basis, found[0]), append(c.born, c.round), found[1:]
		} else {
			c.basis, c.born, old, born = append(c.basis, old[0]), append(c.born, born[0]), old[1:], born[1:]
		}
	}
}
