package loop

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/round"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/images"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
)

// inImage is the images.Engine.
type inImage struct{ *coef.Ring }

// Narrow is false, since the tables take no longer modulo a large prime.
func (inImage) Narrow() bool { return false }

func (i inImage) over(k coef.Field) *coef.Ring { return must.Get(free.New(k, i.Config())) }

func (i inImage) Record(ctl control, start *images.Image, plan *images.Plan) (state, error) {
	c := newCompletion(ctl, i.over(start.Field), start.Relations)
	c.plan, c.large, c.Only = plan, true, Tables // only the tables tell which rows were useful
	return c.run()
}

// note adds a move to the plan, if there is one.
func (c *completion) note(m images.Move) {
	if c.plan != nil {
		c.plan.Moves = append(c.plan.Moves, m)
	}
}

// record adds a round to the plan, if there is one.
func (c *completion) record(b *round.Batch, found []coef.Poly) {
	if c.plan == nil || len(found) == 0 {
		return
	}
	m := images.Move{Degree: b.Degree, Graded: b.Graded, Leads: list.Map(found, coef.LeadingWord), Overlaps: b.Overlaps}
	for _, w := range c.waiting {
		if w.degree == b.Degree {
			m.Relations = append(m.Relations, w.serial)
		}
	}
	if b.Useful != nil {
		m = m.Restricted(b.Useful)
	}
	c.note(m)
}

func (i inImage) Replay(pool *par.Pool, start *images.Image) images.Follower {
	c, made := newCompletion(control{Pool: pool, Bound: run.Unbounded, Known: start.Known}, i.over(start.Field), start.Relations), 0
	c.Only = Tables
	return func(plan *images.Plan) ([]coef.Poly, bool) {
		ok := c.follow(plan.Moves[made:])
		made, c.keptTables = len(plan.Moves), nil
		return c.state(0).Basis, ok
	}
}

// follow reports whether the moves give the leading words that they name.
func (c *completion) follow(moves []images.Move) bool {
	pool, r := c.Pool, c.ring
	for _, m := range moves {
		missing := slices.ContainsFunc(slices.Concat(m.Relations, m.Shorten), func(serial int) bool { return c.place(serial) < 0 })
		if missing || pool.Stopped() || c.leads.Words() < len(c.basis) && !c.index() {
			return false
		}
		switch {
		case m.Shorten != nil:
			c.shorten(pool, m.Shorten)
		case m.Tidy && c.untidy:
			c.tidy()
		case !m.Tidy:
			c.graded, c.highest = m.Graded, max(c.highest, m.Degree)
			b := &round.Batch{Degree: m.Degree, Basis: c.basis, Leads: c.leads, Overlaps: m.Overlaps, Graded: m.Graded, Filtered: c.byDegree}
			b.Relations = list.Map(m.Relations, func(serial int) coef.Poly { return c.waiting[c.place(serial)].poly })
			if c.byDegree && slices.ContainsFunc(b.Relations, func(f coef.Poly) bool { return r.Degree(f) > m.Degree }) {
				return false
			}
			found, _ := c.solve(b)
			if pool.Stopped() || !slices.Equal(list.Map(found, coef.LeadingWord), m.Leads) {
				return false
			}
			c.insert(found)
		}
	}
	return !pool.Stopped()
}
