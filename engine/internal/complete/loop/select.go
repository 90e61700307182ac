package loop

import (
	"slices"
	"sync/atomic"

	"github.com/lpgb/lpgb/engine/internal/complete/round"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
)

// nextBatch returns the open work of least degree, which makes selection fair. If
// there is none within the bound it returns nil, and whether there is any beyond.
func (c *completion) nextBatch() (b *round.Batch, beyond bool) {
	if c.Pool.Stopped() {
		return nil, false
	}
	least := run.Unbounded
	for _, w := range c.waiting {
		least = min(least, w.degree)
	}
	if len(c.waiting) > 0 && least > c.Bound {
		least, beyond = c.Bound, true
	}
	if beyond && c.isClosed(c.Bound) {
		return nil, true
	}
	if c.leads.Words() < len(c.basis) && !c.index() {
		return nil, false
	}
	overlaps, degree, more := c.openOverlaps(least)
	b = &round.Batch{Degree: degree, Basis: c.basis, Leads: c.leads, Overlaps: overlaps}
	for _, w := range c.waiting {
		if w.degree == degree {
			b.Relations = append(b.Relations, w.poly)
		}
	}
	if b.Rows() == 0 {
		return nil, beyond || more
	}
	return b, false
}

// openOverlaps returns the open overlaps of the least degree up to limit, with
// that degree. One beyond the bound is only noted.
func (c *completion) openOverlaps(limit int) (overlaps []automaton.Overlap, degree int, beyond bool) {
	// Short words come first and have the most overlaps, so the first pieces are small.
	cuts := []int{0}
	for at := 0; at < len(c.basis); cuts = append(cuts, at) {
		at = min(at+min(1+at/8, 256), len(c.basis))
	}
	type part struct {
		degree   int
		overlaps []automaton.Overlap
	}
	parts, degrees := make([][]automaton.Overlap, len(cuts)-1), make([]int, len(cuts)-1)
	buffers := make([][]automaton.Overlap, c.Pool.Threads())
	var least atomic.Int64
	var more atomic.Bool
	least.Store(int64(limit))
	// After the last degree, one overlap beyond the bound is all there is to find.
	wanted := func() int {
		if degree := int(least.Load()); !c.isClosed(degree) {
			return degree
		}
		return 0
	}
	search, grain, born := c.leads.Above(c.closed, c.weights), 1, func(i int32) int32 { return c.born[i] }
	if len(c.basis) < 256 {
		grain = len(parts) + 1
	}
	c.Pool.For(len(parts), grain, func(thread, n int) {
		p := part{overlaps: buffers[thread][:0]}
		visit := func(o automaton.Overlap, d int) int {
			// The S-polynomial of two words is zero.
			if c.basis[o.Left].Len() > 1 || c.basis[o.Right].Len() > 1 {
				if d > c.Bound {
					more.Store(true)
				} else {
					if d != p.degree {
						p = part{d, p.overlaps[:0]}
					}
					p.overlaps = memory.Push(p.overlaps, o)
				}
				for old, now := least.Load(), int64(min(d, c.Bound)); now < old && !least.CompareAndSwap(old, now); {
					old = least.Load()
				}
			}
			return wanted()
		}
		for i := cuts[n]; i < cuts[n+1] && !c.Pool.Stopped(); i++ {
			c.agenda.Visit(search, born, i, c.ring.WordDegree(c.leads.Word(i)), wanted(), visit)
		}
		buffers[thread] = p.overlaps
		if p.degree == int(least.Load()) {
			parts[n], degrees[n] = memory.Clone(p.overlaps), p.degree
		}
	})
	degree = int(least.Load())
	for n := range parts {
		if degrees[n] != degree {
			parts[n] = nil
		}
	}
	return par.Concat(c.Pool, parts), degree, more.Load()
}

// isClosed reports whether it is known that no overlap up to this degree is open.
func (c *completion) isClosed(degree int) bool { return degree <= c.closed }

// close takes the rows that a round has done off the open work, and returns how many were overlaps.
func (c *completion) close(b *round.Batch) (overlaps int) {
	c.agenda.Pass++
	postponed, row := make([]bool, b.Rows()), -1
	for _, i := range b.Postponed {
		postponed[i] = true
	}
	c.waiting = slices.DeleteFunc(c.waiting, func(w waiting) bool {
		if w.degree != b.Degree {
			return false
		}
		row++
		return !postponed[row]
	})
	if len(b.Postponed) == 0 {
		c.agenda.Take(b.Degree)
		c.closed = b.Degree
		return len(b.Overlaps)
	}
	for i, o := range b.Overlaps {
		if !postponed[len(b.Relations)+i] {
			c.agenda.TakeOne(c.leads, o, b.Degree)
			overlaps++
		}
	}
	return overlaps
}
