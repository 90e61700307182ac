// Package knuthbendix is the Knuth-Bendix procedure for monoids and groups whose relations are not homogeneous.
//
// Such a system can collapse: one short rule makes thousands of long ones redundant. So, as in KBMAG,
// a new rule is used at once, invertible letters are cancelled and moved across to balance the two sides,
// and the automaton is built anew only after enough work to pay for it. Sims's Computation with Finitely Presented
// Groups describes the procedure in chapter 2.
package knuthbendix

import (
	"slices"
	"time"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/rewrite"
	"github.com/lpgb/lpgb/engine/internal/complete/round"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/linear/f4/packed"
	"github.com/lpgb/lpgb/engine/internal/quotient/monoid"
	"github.com/lpgb/lpgb/engine/stats"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/rings"
)

// A procedure is the state of one completion. It goes in passes, each of which tidies the rules and
// then takes their open overlaps of the lowest degrees.
type procedure struct {
	run.Control[free.Word]
	system
	ring     *coef.Ring
	weights  []int
	inverses []int
	byLength bool        // of the ring
	waiting  []coef.Poly // the relations above the bound

	agenda round.Agenda
	search *automaton.Search // of the rules in the automaton
	// horizon is the degree up to which overlaps are looked for.
	horizon   int
	rewriters [][2]rewrite.Rewriter // by thread
}

// Complete computes a basis of the relations and ctl.Known, which must all be differences of two words.
// It returns the last state that it reached, with run.ErrStopped unless that is the final one.
func Complete(ctl run.Control[free.Word], r *coef.Ring, relations []coef.Poly) (run.State[free.Word], error) {
	last := run.State[free.Word]{Basis: ctl.Known, Waiting: relations, Degree: ctl.Resolved}
	if !ctl.Reached(last) {
		return last, run.ErrStopped
	}
	p := &procedure{Control: ctl, ring: r, agenda: round.NewAgenda(ctl.Resolved), rewriters: make([][2]rewrite.Rewriter, ctl.Pool.Threads())}
	p.agenda.Pass++
	p.begin(relations)
	var steps []stats.Step
	for p.tidy() {
		start, rules := time.Now(), len(p.Rules)
		degrees, overlaps := p.plan()
		complete := len(degrees) == 0 && len(p.waiting) == 0 && len(p.count(run.Unbounded, true)) == 0
		if p.Pool.Stopped() {
			break
		}
		if len(degrees) == 0 {
			last = p.state(p.Bound, steps)
			last.Complete = complete
			return last, nil
		}
		if degrees[0]-1 > last.Degree {
			last = p.state(degrees[0]-1, steps)
			if !p.Reached(last) {
				break
			}
		}
		p.agenda.Pass++
		p.resolve(degrees)
		steps = append(steps, stats.Step{
			Degree: p.horizon, Overlaps: overlaps, New: len(p.Rules) - rules, Method: "rewriting", Time: time.Since(start), Memory: memory.Held(),
		})
	}
	return last, run.ErrStopped
}

// begin takes the known basis as it is, and then all relations within the bound.
func (p *procedure) begin(relations []coef.Poly) {
	p.letters, p.weights = p.ring.Letters(), coef.Weights(p.ring)
	var within []coef.Poly
	for _, f := range relations {
		if p.ring.Degree(f) > p.Bound {
			p.waiting = append(p.waiting, f)
		} else {
			within = append(within, f)
		}
	}
	given := monoid.Of(p.ring, slices.Concat(p.Known, within))
	p.inverses, p.byLength = given.Inverses(), rings.ByLength(p.ring)
	for i, f := range p.Known {
		p.Rules = append(p.Rules, rule{Left: coef.LeadingWord(f), Right: given.Relations[i][1]})
	}
	if p.index() {
		p.learn(given.Relations[len(p.Known):])
	}
}

// index puts all rules in the automaton, and reports whether it did so before the pool stopped.
func (p *procedure) index() bool {
	states := 0
	if p.Leads != nil {
		states = p.Leads.States() * len(p.Rules) / (p.Leads.Words() + 1)
	}
	p.Leads = automaton.Build(p.Pool, p.letters, p.leftSides(), states+states/4)
	p.recent, p.long = p.recent[:0], nil
	if p.Leads != nil {
		p.search = p.Leads.Above(0, p.weights)
	}
	p.Census(len(p.Rules))
	return p.Leads != nil && !p.Pool.Stopped()
}

func (p *procedure) leftSides() []free.Word {
	return list.Map(p.Rules, func(r rule) free.Word { return r.Left })
}

// tidy makes the system reduced, and reports whether it did so before the pool stopped.
func (p *procedure) tidy() bool {
	for len(p.recent) > 0 && p.index() {
		redundant := make([]bool, len(p.Rules))
		p.Pool.For(len(p.Rules), 1<<10, func(_, i int) {
			divisor, _ := p.Leads.Find(p.Rules[i].Left)
			redundant[i] = divisor != i
		})
		var again []monoid.Relation
		kept := p.Rules[:0]
		for i, r := range p.Rules {
			if redundant[i] {
				again = append(again, monoid.Relation{r.Left.AppendLetters(nil), r.Right})
			} else {
				kept = append(kept, r)
			}
		}
		p.Rules = kept
		if len(again) > 0 && !p.index() {
			break
		}
		rights := make([]monoid.Word, len(p.Rules))
		p.Pool.For(len(p.Rules), 1<<10, func(thread, i int) {
			rights[i] = p.Rules[i].Right
			if normal := p.rewriters[thread][0].Reduce(p.Pool, &p.System, rights[i], nil, nil); !slices.Equal(normal, rights[i]) {
				rights[i] = slices.Clone(normal)
			}
		})
		for i, right := range rights {
			p.Rules[i].Right = right
		}
		p.learn(again)
	}
	return !p.Pool.Stopped()
}

func (p *procedure) state(degree int, steps []stats.Step) run.State[free.Word] {
	order := packed.Descending(p.Pool.Unstoppable(), p.ring, p.leftSides())
	var left monoid.Word
	basis := monoid.Polys(p.ring.Field(), len(order), func(i int) (_, _ monoid.Word) {
		r := &p.Rules[order[len(order)-1-i].Value]
		left = r.Left.AppendLetters(left[:0])
		return left, r.Right
	})
	return run.State[free.Word]{Basis: basis, Waiting: p.waiting, Degree: degree, Steps: slices.Clip(steps)}
}
