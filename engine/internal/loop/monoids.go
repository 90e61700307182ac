package loop

import (
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/loop/run"
	"github.com/lpgb/lpgb/engine/internal/monoid"
	"github.com/lpgb/lpgb/engine/internal/monoid/coset"
	"github.com/lpgb/lpgb/engine/internal/monoid/knuthbendix"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
)

// A race is Todd-Coxeter enumeration beside Knuth-Bendix rewriting. Neither can be told in advance to be the
// faster: enumeration wins on most finite groups, and rewriting on huge and infinite ones. Both give
// the one reduced basis.
type race struct {
	pool        *par.Pool
	finish      func() // stops the pool
	ring        *coef.Ring
	enumeration *coset.Enumeration // nil once it has ended
	table       *coset.Table
	cosets      atomic.Int64
	spent       time.Duration
	// busy is held for a turn, and while the caller looks at a state, which may take every thread.
	busy sync.Mutex
}

// mostTableBytes bounds the table of cosets whatever the limit, since on an infinite group it grows until it is stopped.
const mostTableBytes = 1 << 30

// presentsMonoid reports whether all that was given are differences of words, and not all homogeneous.
func (c *completion) presentsMonoid() bool {
	all := slices.Concat(c.Known, c.relations)
	return monoid.Presents(c.ring, all) && !c.ring.Homogeneous(all...)
}

// monoidRelations returns few that present that monoid.
func (c *completion) monoidRelations() []coef.Poly {
	if len(c.Presentation) > 0 && monoid.Presents(c.ring, c.Presentation) {
		return c.Presentation
	}
	return slices.Concat(c.Known, c.relations)
}

// completeMonoid is the methods KnuthBendix, Enumeration and Race.
func (c *completion) completeMonoid(m Method) (state, error) {
	ctl, r, relations := c.control, c.ring, c.relations
	outer, start := ctl.Pool, time.Now()
	t := &race{ring: r}
	t.pool, t.finish = outer.Racing()
	defer t.finish()
	if m != KnuthBendix {
		p := monoid.Of(r, c.monoidRelations())
		if t.mirrored() {
			p = p.Reversed()
		}
		t.enumeration = coset.New(p, nil, outer.Stopped)
	}
	alone := outer.Threads() == 1 || m == Enumeration
	var last state
	var err error
	rewrite := func() {
		ctl.Pool, ctl.Reached = t.pool, func(s state) bool {
			t.busy.Lock()
			defer t.busy.Unlock()
			return t.table != nil || c.Reached(s)
		}
		last, err = knuthbendix.Complete(ctl, r, relations, func(rules int) {
			for alone && (2*t.spent < time.Since(start) || m == Enumeration) && t.turn() {
				continue
			}
			if ctl.Census != nil {
				ctl.Census(rules, int(t.cosets.Load()))
			}
		})
		t.finish()
	}
	if alone || t.enumeration == nil {
		rewrite()
	} else {
		t.pool.Beside(rewrite, t.turn)
	}
	if err == nil || t.table == nil {
		return last, err
	}
	basis := t.rules(outer)
	if outer.Stopped() {
		return last, run.ErrStopped
	}
	step := run.Step{Degree: r.Degree(basis[len(basis)-1]), New: len(basis), Method: string(Enumeration), Time: time.Since(start), Memory: memory.Held()}
	return state{Basis: basis, Degree: ctl.Bound, Complete: true, Steps: []run.Step{step}}, nil
}

// turn advances the enumeration, and reports whether it goes on. It gives way once the process holds half of its limit.
func (t *race) turn() bool {
	t.busy.Lock()
	defer t.busy.Unlock()
	if t.enumeration == nil || t.pool.Stopped() {
		return false
	}
	start, limit := time.Now(), t.pool.Limit()
	table, err := t.enumeration.Turn(int(min(limit/4, mostTableBytes)))
	t.spent += time.Since(start)
	t.cosets.Store(int64(t.enumeration.Cosets()))
	switch {
	case table != nil:
		t.table = table
		t.finish()
	case err == nil && memory.Held() < limit/2:
		return true
	}
	t.enumeration = nil
	t.cosets.Store(0)
	return false
}

// mirrored reports whether the order is deglex on the reversed words.
func (t *race) mirrored() bool { return t.ring.ByLength() && t.ring.Order() == free.DegRightLex }

func (t *race) rules(pool *par.Pool) []coef.Poly {
	if t.ring.ByLength() {
		return coset.Rules(pool, t.ring.Field(), t.table.ShortLex(pool), t.mirrored())
	}
	rules := coset.Rules(pool, t.ring.Field(), t.table.Least(pool, t.ring.Compare), false)
	par.Sort(pool, rules, func(f, g coef.Poly) int { return t.ring.Compare(f.Lead().Monomial, g.Lead().Monomial) })
	return rules
}
