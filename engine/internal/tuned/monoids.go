package tuned

import (
	"slices"
	"sync/atomic"
	"time"

	"github.com/lpgb/lpgb/engine/internal/coset"
	"github.com/lpgb/lpgb/engine/internal/knuthbendix"
	"github.com/lpgb/lpgb/engine/internal/monoid"
	"github.com/lpgb/lpgb/engine/internal/run"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
)

// A race is Todd-Coxeter enumeration beside Knuth-Bendix rewriting. Neither can be told in advance to be the
// faster: enumeration wins on most finite groups, and rewriting on huge and infinite ones. Both give
// the one reduced basis.
type race[E any] struct {
	pool        *par.Pool
	finish      func() // stops the pool
	ring        *free.Ring[E]
	enumeration *coset.Enumeration // nil once it has ended
	table       *coset.Table
	cosets      atomic.Int64
	spent       time.Duration
}

// mostTableBytes bounds the table of cosets whatever the limit, since on an infinite group it grows until it is stopped.
const mostTableBytes = 1 << 30

// completeMonoid is Complete for differences of words that are not all homogeneous.
func completeMonoid[E any](ctl run.Control[free.Word, E], r *free.Ring[E], relations []free.Poly[E], opts Options[E]) (run.State[free.Word, E], error) {
	outer, start := ctl.Pool, time.Now()
	c := &race[E]{ring: r}
	c.pool, c.finish = outer.Racing()
	defer c.finish()
	generators := ctl.Presentation
	if generators == nil || !monoid.Presents(r, generators) {
		generators = slices.Concat(ctl.Known, relations)
	}
	// A bound asks for what the overlaps up to it give, which a table does not tell.
	// A Coxeter group has few rules for its size, and rewriting should keep every thread.
	p := monoid.Of(r, generators)
	hopeful := ctl.Bound == run.Unbounded && opts.Only == "" && !p.IsCoxeter() && !monoid.Infinite(outer, r, generators)
	if hopeful || opts.Only == Enumeration {
		if c.mirrored() {
			p = p.Reversed()
		}
		c.enumeration = coset.New(p, nil, outer.Stopped)
	}
	alone := outer.Threads() == 1 || opts.Only == Enumeration
	var last run.State[free.Word, E]
	var err error
	rewrite := func() {
		ctl.Pool = c.pool
		last, err = knuthbendix.Complete(ctl, r, relations, func(rules int) {
			for alone && (2*c.spent < time.Since(start) || opts.Only == Enumeration) && c.turn() {
				continue
			}
			if ctl.Census != nil {
				ctl.Census(rules, int(c.cosets.Load()))
			}
		})
		c.finish()
	}
	if alone || c.enumeration == nil {
		rewrite()
	} else {
		c.pool.Beside(rewrite, c.turn)
	}
	if err == nil || c.table == nil {
		return last, err
	}
	basis := c.rules(outer)
	if outer.Stopped() {
		return last, run.ErrStopped
	}
	step := run.Step{Degree: r.Degree(basis[len(basis)-1]), New: len(basis), Method: string(Enumeration), Time: time.Since(start), Memory: memory.Held()}
	return run.State[free.Word, E]{Basis: basis, Degree: ctl.Bound, Complete: true, Probable: ctl.Probable, Steps: []run.Step{step}}, nil
}

// turn advances the enumeration, and reports whether it goes on. It gives way once the process holds half of its limit.
func (c *race[E]) turn() bool {
	if c.enumeration == nil || c.pool.Stopped() {
		return false
	}
	start, limit := time.Now(), c.pool.Limit()
	table, err := c.enumeration.Turn(int(min(limit/4, mostTableBytes)))
	c.spent += time.Since(start)
	c.cosets.Store(int64(c.enumeration.Cosets()))
	switch {
	case table != nil:
		c.table = table
		c.finish()
	case err == nil && memory.Held() < limit/2:
		return true
	}
	c.enumeration = nil
	c.cosets.Store(0)
	return false
}

// mirrored reports whether the order is deglex on the reversed words.
func (c *race[E]) mirrored() bool { return c.ring.ByLength() && c.ring.Order() == free.DegRightLex }

func (c *race[E]) rules(pool *par.Pool) []free.Poly[E] {
	if c.ring.ByLength() {
		return coset.Rules(pool, c.ring.Field(), c.table.ShortLex(pool), c.mirrored())
	}
	rules := coset.Rules(pool, c.ring.Field(), c.table.Least(pool, c.ring.Compare), false)
	par.Sort(pool, rules, func(f, g free.Poly[E]) int { return c.ring.Compare(f.Lead().Monomial, g.Lead().Monomial) })
	return rules
}
