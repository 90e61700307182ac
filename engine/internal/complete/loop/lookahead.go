package loop

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/round"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/images"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// A lookahead keeps a relation of high degree from waiting while the low degrees grow without end.
// Now and then such relations are reduced by the basis so far, and a remainder of lower degree waits beside
// them. That changes no result: what a degree order gives up to a bound depends only on the relations within it.
type lookahead struct {
	size     int // of the basis at the last attempt
	failures int
}

// lookaheadWork is the least that an attempt may cost, some tens of milliseconds.
const lookaheadWork = 20_000_000

// lookAhead reports whether there is now work at the degree of b or below it that b lacks.
func (c *completion) lookAhead(a *lookahead, b *round.Batch) bool {
	if c.graded || !c.byDegree || len(c.basis) <= a.size+a.size/4 || len(b.Overlaps) == 0 {
		return false
	}
	var serials []int
	for _, w := range c.waiting {
		if w.degree > b.Degree+1 && w.degree <= c.Bound && !w.shortened {
			if i, _ := c.leads.Find(w.poly.Lead().Monomial); i >= 0 {
				serials = append(serials, w.serial)
			}
		}
	}
	if len(serials) == 0 {
		return false
	}
	// One thread does the same work in each run. Each failure makes the next attempt rarer, and allows it more.
	limited, release := c.Pool.Within(1, lookaheadWork<<min(a.failures, 30))
	defer release()
	a.size = len(c.basis)
	least, ok := c.shorten(limited, serials)
	if !ok {
		a.size, a.failures = 2*a.size, a.failures+1
	}
	return ok && least <= b.Degree
}

// shorten reduces the waiting relations with these serial numbers, and returns the least degree that one has fallen to.
func (c *completion) shorten(pool *par.Pool, serials []int) (least int, ok bool) {
	places := list.Map(serials, c.place)
	reduce := NewReducer(c.ring, &round.Batch{Basis: c.basis, Leads: c.leads})
	fs := reduce(pool, list.Map(places, func(i int) coef.Poly { return c.waiting[i].poly }))
	if pool.Stopped() {
		return 0, false
	}
	c.note(images.Move{Shorten: serials})
	least = run.Unbounded
	for j, f := range fs {
		if degree := c.ring.Degree(f); f.IsZero() || degree < c.waiting[places[j]].degree {
			c.waiting[places[j]].shortened = true
			if !f.IsZero() {
				c.wait(f, degree, true)
				least = min(least, degree)
			}
		}
	}
	c.waiting = slices.DeleteFunc(c.waiting, func(w waiting) bool { return w.derived && w.shortened })
	return least, true
}

// place returns the index of the waiting relation with a serial number, or -1.
func (c *completion) place(serial int) int {
	i, found := slices.BinarySearchFunc(c.waiting, serial, func(w waiting, serial int) int { return w.serial - serial })
	if !found {
		return -1
	}
	return i
}
