package tuned

import (
	"slices"

	"github.com/lpgb/lpgb/engine/internal/round"
	"github.com/lpgb/lpgb/engine/internal/run"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
)

// A Plan is the trace of a completion, in Traverso's sense: the rows that gave elements, and the leading
// words that they gave. Most rows reduce to zero, so to follow it over another field costs far less than the run did.
type Plan struct{ moves []move }

// A move is a round, or else tidies the tails or shortens some relations.
type move struct {
	degree    int
	graded    bool
	overlaps  []automaton.Overlap
	relations []int // serial numbers
	leads     []free.Word
	tidy      bool
	shorten   []int
}

// Len grows whenever the basis changes.
func (p *Plan) Len() int { return len(p.moves) }

func (p *Plan) add(m move) {
	if p != nil {
		p.moves = append(p.moves, m)
	}
}

// record adds a round to the plan, if there is one.
func (c *completion[E]) record(b *round.Batch[E], found []free.Poly[E]) {
	if c.plan == nil || len(found) == 0 {
		return
	}
	var serials []int
	for _, w := range c.waiting {
		if w.degree == b.Degree {
			serials = append(serials, w.serial)
		}
	}
	m, useful := move{degree: b.Degree, graded: b.Graded, leads: list.Map(found, leadingWord[E])}, b.Useful
	if useful == nil {
		useful = list.UpTo(b.Rows())
	}
	for _, i := range useful {
		if i < len(serials) {
			m.relations = append(m.relations, serials[i])
		} else {
			m.overlaps = append(m.overlaps, b.Overlaps[i-len(serials)])
		}
	}
	c.plan.add(m)
}

func leadingWord[E any](f free.Poly[E]) free.Word { return f.Lead().Monomial }

// Replay follows a plan from the images of the known basis and the relations that its run began with, which must have the same words.
// It returns the basis, or false if the pool has stopped or the leading words come out otherwise.
func Replay[E any](pool *par.Pool, r *free.Ring[E], known, relations []free.Poly[E], plan *Plan) ([]free.Poly[E], bool) {
	c := newCompletion(run.Control[free.Word, E]{Pool: pool, Bound: run.Unbounded, Known: known}, r, relations)
	chooser := newChooser(c, Options[E]{Exact: true, Only: Tables})
	c.solver = chooser
	for _, m := range plan.moves {
		missing := slices.ContainsFunc(slices.Concat(m.relations, m.shorten), func(serial int) bool { return c.place(serial) < 0 })
		if missing || pool.Stopped() || c.leads.Words() < len(c.basis) && !c.index() {
			return nil, false
		}
		switch {
		case m.shorten != nil:
			c.shorten(pool, m.shorten)
		case m.tidy && c.untidy:
			c.tidy()
		case !m.tidy:
			c.graded, c.highest = m.graded, max(c.highest, m.degree)
			b := &round.Batch[E]{Degree: m.degree, Basis: c.basis, Leads: c.leads, Overlaps: m.overlaps, Graded: m.graded, Filtered: c.byDegree}
			b.Relations = list.Map(m.relations, func(serial int) free.Poly[E] { return c.waiting[c.place(serial)].poly })
			if c.byDegree && slices.ContainsFunc(b.Relations, func(f free.Poly[E]) bool { return r.Degree(f) > m.degree }) {
				return nil, false
			}
			found := chooser.Solve(pool, b)
			if pool.Stopped() || !slices.Equal(list.Map(found, leadingWord[E]), m.leads) {
				return nil, false
			}
			c.insert(found)
		}
	}
	if pool.Stopped() {
		return nil, false
	}
	return c.state(0).Basis, true
}
