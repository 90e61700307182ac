package loop

import (
	"context"
	"errors"
	"runtime/debug"
	"slices"
	"sync/atomic"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/round"
	"github.com/lpgb/lpgb/internal/memory"
)

// solveWithinLimit is solveLarge for a process whose memory may run out. Tables and matrices are a cache: near the
// limit they are dropped, and the round is done in pieces. Each piece takes the elements so far as relations,
// so the last one gives the echelon form of all.
func (c *completion) solveWithinLimit(b *round.Batch, m Method) (found []coef.Poly, by Method) {
	pool := c.Pool
	var stop atomic.Pointer[func()]
	stop.Store(new(func() {}))
	release := pool.Cache(func() { (*stop.Load())() })
	defer release()
	// The work between rounds needs room too.
	defer func() {
		if !pool.Stopped() && memory.Exceeds(pool.Limit()/2) {
			c.dropCaches()
		}
	}()
	size, fresh := b.Rows(), false
	for done := 0; done < b.Rows() && !pool.Stopped(); {
		end := min(done+size, b.Rows())
		inner, finish := pool.Racing()
		stop.Store(&finish)
		more, method := c.solveLarge(inner, piece(b, done, end, found), m)
		stopped, cause := inner.Stopped(), inner.Err()
		finish()
		pool.Absorb(inner)
		if !stopped {
			found, by, done, fresh = more, method, end, false
			continue
		}
		if err := pool.Err(); err != nil {
			pool.Fail(err) // the inner pool has heard of it first
			break
		}
		c.dropCaches()
		switch {
		case fresh && size == 1 && errors.Is(cause, context.Canceled), memory.Held() > pool.Limit()/3*2:
			pool.Fail(memory.ErrLimit)
		case fresh && size == 1:
			pool.Fail(cause)
		case fresh || size == b.Rows():
			size = (size + 7) / 8
		}
		fresh = true
	}
	return found, by
}

// piece returns the batch of some rows of b, and some more relations.
func piece(b *round.Batch, from, to int, relations []coef.Poly) *round.Batch {
	if to-from == b.Rows() {
		return b
	}
	p, n := *b, len(b.Relations)
	p.Relations, p.Overlaps = slices.Concat(relations, b.Relations[min(from, n):min(to, n)]), b.Overlaps[max(from-n, 0):max(to-n, 0)]
	p.Divisible, b.Useful, b.Postponed = false, nil, nil
	return &p
}

func (c *completion) dropCaches() {
	c.keptTables = nil
	if c.keptMatrix != nil {
		c.keptMatrix.Drop()
	}
	debug.FreeOSMemory()
}
