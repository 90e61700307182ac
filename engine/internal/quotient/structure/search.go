package structure

import (
	"fmt"
	"slices"
	"time"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete/knuthbendix"
	"github.com/lpgb/lpgb/engine/internal/complete/rewrite"
	"github.com/lpgb/lpgb/engine/internal/complete/round"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/quotient/monoid"
	"github.com/lpgb/lpgb/engine/internal/quotient/monoid/automatic"
	"github.com/lpgb/lpgb/engine/stats"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
)

// FindCoxeter returns the minimal roots of a Coxeter group or a Hecke algebra, or nil if the relations are not those of one.
// The order must be [Shortlex]. It inverts in k.
func FindCoxeter(pool *par.Pool, r *coef.Ring, k coef.Field, relations []coef.Poly) (run.Structure, stats.Step) {
	v, start := viewOf(r), time.Now()
	h := recogniseHecke(pool, v.ring, k, v.polys(relations))
	if h == nil {
		return nil, stats.Step{}
	}
	return v.back(h), stats.Step{Method: "minimal roots", States: h.roots.Len(), Time: time.Since(start), Memory: memory.Held()}
}

// units returns the inverse of each letter of a monoid, or nil unless it is seen to be a group. One of the first rules may show a unit that the relations hide.
func units(pool *par.Pool, r *coef.Ring, relations, rules []coef.Poly) monoid.Units {
	return monoid.Of(r, slices.Concat(firstRules(rules), relations)).Units(pool.Stopped)
}

func firstRules(rules []coef.Poly) []coef.Poly { return rules[:min(len(rules), 1000)] }

// PresentsGroup reports whether the relations of a monoid, and some rules that follow from them, show it to be a group.
func PresentsGroup(pool *par.Pool, r *coef.Ring, relations, rules []coef.Poly) bool {
	return units(pool, r, relations, rules) != nil
}

// A Search looks for the automatic structure of a monoid that may be a group. Each attempt starts afresh from the rules of a completion.
type Search struct {
	view
	relations []coef.Poly  // in the view
	units     monoid.Units // nil until the monoid is seen to be a group
	tell      func(activity string)
	// rewriting is the work of the completion at the last attempt, and attempts is the work of all attempts.
	rewriting, attempts int64
	// differences is the most word differences that an attempt has counted, and rules is how many first gave them.
	differences, rules int
}

// NewSearch needs a [Shortlex] order.
func NewSearch(r *coef.Ring, relations []coef.Poly, tell func(activity string)) *Search {
	v := viewOf(r)
	return &Search{view: v, relations: v.polys(relations), tell: tell}
}

// Due returns how much work the completion should have done before the next attempt.
func (s *Search) Due() int64 { return max(s.rewriting+s.rewriting/2, s.attempts/2) }

// leastAttempt is the work that an attempt may do once the word differences have stopped growing, however young the run is.
const leastAttempt = 30_000_000

// Attempt takes a state of the completion, and the work that this has cost. It returns the structure or nil, and a step unless it gave up at once.
// It goes past counting the word differences only if the longer rules have added few, or if the
// completion has been at work for far longer than all attempts.
func (s *Search) Attempt(outer *par.Pool, state run.State[free.Word], work int64) (run.Structure, []stats.Step) {
	start := time.Now()
	if s.rewriting = work; s.units == nil && s.ring.Letters() <= automatic.MostLetters {
		s.units = units(outer, s.ring, s.relations, s.polys(firstRules(state.Basis)))
	}
	if s.units == nil {
		return nil, nil
	}
	pool, stop := outer.Racing()
	defer stop()
	defer pool.Cache(stop)() // near the memory limit the attempt gives way
	rules := s.polys(state.Basis)
	b := &round.Batch{Basis: rules, Leads: automaton.Build(pool, s.ring.Letters(), list.Map(rules, coef.LeadingWord), 0)}
	if b.Leads == nil || b.Leads.Start().Matches() {
		return nil, nil
	}
	limited, release := pool.Within(pool.Threads(), work/16+leastAttempt/256)
	defer release()
	a, early := automatic.NewAttempt(limited, s.units, rewrite.NewReducer(s.ring, b).Words(limited)), 0
	for i := 0; i < len(rules) && !limited.Stopped(); i++ {
		if i == len(rules)/2 {
			early, _ = a.Census()
		}
		a.Learn(monoid.Of(s.ring, rules[i:i+1]).Relations[0])
	}
	budget := work/8 - s.attempts
	all, _ := a.Census()
	if 4*all <= 5*early || all <= s.differences && 2*len(rules) >= 3*s.rules {
		budget = max(leastAttempt, 4*work)
	}
	if all > s.differences && !limited.Stopped() {
		s.differences, s.rules = all, len(rules)
	}
	if limited.Stopped() || budget < leastAttempt {
		return nil, nil
	}
	limited.Allow(budget)
	tell := func() {
		differences, states := a.Census()
		s.tell(fmt.Sprintf("automatic structure, %d word differences, %d states", differences, states))
	}
	var group *automatic.Structure
	if tell(); a.Complete(tell) {
		// Multipliers that are functions nearly always satisfy the relations too.
		limited.Allow(64 * budget)
		group = a.Prove(limited, monoid.Of(s.ring, s.relations))
	}
	s.attempts += min(limited.Spent(), budget)
	step := stats.Step{Degree: max(state.Degree, 0), Method: "automatic structure", Time: time.Since(start), Memory: memory.Held()}
	if step.Differences, step.States = a.Census(); group == nil {
		step.Method = "attempt at an automatic structure"
		return nil, []stats.Step{step}
	}
	return s.back(groupAlgebra{s.ring, group}), []stats.Step{step}
}

// Find returns the structure of this name for some relations, or nil if they have none. It is how verify finds a saved one again.
// For a group that has none it runs until the pool stops.
func Find(pool *par.Pool, r *coef.Ring, relations []coef.Poly, name string) (found run.Structure) {
	switch {
	case !Shortlex(r) || name != Coxeter && !monoid.Presents(r, relations):
		return nil
	case name == Coxeter:
		found, _ = FindCoxeter(pool, r, r.Field(), relations)
		return found
	}
	s, ctl := NewSearch(r, relations, func(string) {}), run.Quiet[free.Word](pool, run.Unbounded, nil)
	ctl.Reached = func(state run.State[free.Word]) bool {
		if pool.Spent() >= s.Due() {
			found, _ = s.Attempt(pool, state, pool.Spent())
		}
		return found == nil
	}
	last, err := knuthbendix.Complete(ctl, r, relations)
	// A finite basis gives a structure too, with work enough.
	for work := pool.Spent() + 1; err == nil && found == nil && !pool.Stopped() && work < 1<<50; work *= 2 {
		found, _ = s.Attempt(pool, last, work)
	}
	return found
}
