package structure

import (
	"fmt"
	"slices"
	"time"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/loop/round"
	"github.com/lpgb/lpgb/engine/internal/loop/run"
	"github.com/lpgb/lpgb/engine/internal/monoid"
	"github.com/lpgb/lpgb/engine/internal/monoid/automatic"
	"github.com/lpgb/lpgb/engine/internal/monoid/knuthbendix"
	"github.com/lpgb/lpgb/engine/internal/monoid/rewrite"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/automaton"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
)

// The search takes turns with the completion. Work is counted, in units of some nanoseconds, so that a busy machine does not sway the outcome.
const (
	// letterWork is about what the completion has spent on each letter of the elements that it shows.
	letterWork = 25
	// headStart is what the completion may spend first. Small problems finish within it, and keep their bases.
	headStart = 150_000
	// leastAttempt is what an attempt may spend once the differences have stopped growing, however young the run is.
	leastAttempt = 30_000_000
)

// A Finder looks for a structure beside one completion of a two-sided ideal.
type Finder struct {
	view
	k              coef.Field
	relations      []coef.Poly // in the view
	given          *coef.Ring
	givenRelations []coef.Poly
	ctl            run.Control[free.Word]
	threads        int
	// Steps has one for each attempt.
	Steps []run.Step

	begun bool
	units monoid.Units // nil unless the relations are known to present a group
	// Credit is the work of the completion so far. Looked is what it was at the last look at the rules, and spent is the work of the attempts.
	credit, looked, spent int64

	pbw          *pbwRun
	lookedForPBW int64
}

// NewFinder starts on some relations of r, beside the completion that ctl steers. It inverts in k. It must be closed.
func NewFinder(ctl run.Control[free.Word], r *coef.Ring, k coef.Field, relations []coef.Poly, threads int) *Finder {
	v := viewOf(r)
	return &Finder{view: v, k: k, relations: v.polys(relations), given: r, givenRelations: relations, ctl: ctl, threads: threads, credit: Work(relations)}
}

// Work returns an estimate of what a completion has spent on the degree that gave it this basis.
func Work(basis []coef.Poly) (work int64) {
	for _, f := range basis {
		work += letterWork * int64(f.Len()*f.Lead().Monomial.Len())
	}
	return work
}

// State returns the complete one of a structure that has been found after s.
func (f *Finder) State(found run.Structure, s run.State[free.Word]) run.State[free.Word] {
	s = run.State[free.Word]{Structure: found, Waiting: f.givenRelations, Degree: run.Unbounded, Complete: true, Probable: s.Probable, Steps: slices.Concat(s.Steps, f.Steps)}
	if b := PBW(found); b != nil {
		s.Basis, s.Waiting, s.Probable = b.Elements(), b.Rules(), f.pbw.state.Probable
	}
	return s
}

// Credit returns the Work of all states so far.
func (f *Finder) Credit() int64 { return f.credit }

// PresentsGroup reports whether the relations are known to.
func (f *Finder) PresentsGroup() bool { return f.units != nil }

// Offer takes the state at the end of a degree, and returns a structure or nil. Last says that the completion has reached its bound.
func (f *Finder) Offer(pool *par.Pool, s run.State[free.Word], last bool) run.Structure {
	if f.credit += Work(s.Basis); f.credit < headStart && !last {
		return nil
	}
	if start := time.Now(); !f.begun && shortlex(f.ring) {
		f.begun = true
		if h := recogniseHecke(pool, f.ring, f.k, f.relations); h != nil {
			f.Steps = append(f.Steps, run.Step{Degree: max(s.Degree, 0), Method: "minimal roots", States: h.roots.Len(), Time: time.Since(start), Memory: memory.Held()})
			return f.back(h)
		}
	}
	if found := f.overPBW(s, last); found != nil {
		return found
	}
	if !shortlex(f.ring) || f.ring.Letters() > automatic.MostLetters || !monoid.Presents(f.ring, f.relations) || f.ring.Homogeneous(f.relations...) {
		return nil
	}
	if f.units == nil {
		// One of the first rules may show a unit that the relations hide.
		f.units = monoid.Of(f.ring, slices.Concat(f.polys(s.Basis[:min(len(s.Basis), 1000)]), f.relations)).Units(pool.Stopped)
	}
	if f.units == nil || f.credit < max(headStart, f.looked+f.looked/2, f.spent/2) {
		return nil
	}
	f.looked = f.credit
	return f.back(f.automatic(pool, s))
}

// automatic makes one attempt. It goes past counting the differences only if the longer half of the rules has added few, or if the
// completion has been at work for far longer than all attempts.
func (f *Finder) automatic(outer *par.Pool, s run.State[free.Word]) run.Structure {
	start := time.Now()
	pool, stop := outer.Racing()
	defer stop()
	defer pool.Cache(stop)() // near the memory limit the attempt gives way
	first, release := pool.Within(pool.Threads(), f.credit/16)
	defer release()
	rules := f.polys(s.Basis)
	b := &round.Batch{Basis: rules, Leads: automaton.Build(pool, f.ring.Letters(), list.Map(rules, leadingWord), 0)}
	if b.Leads == nil || b.Leads.Start().Matches() {
		return nil
	}
	a, early := automatic.NewAttempt(first, f.units, rewrite.NewReducer(f.ring, b).Words(first)), 0
	for i := 0; i < len(rules) && !first.Stopped(); i++ {
		if i == len(rules)/2 {
			early, _ = a.Census()
		}
		a.Learn(monoid.Of(f.ring, rules[i:i+1]).Relations[0])
	}
	budget := f.credit/8 - f.spent
	if all, _ := a.Census(); 4*all <= 5*early {
		budget = max(leastAttempt, 4*f.credit)
	}
	if first.Stopped() || budget < leastAttempt {
		return nil
	}
	first.Allow(budget)
	tell := func() {
		differences, states := a.Census()
		f.ctl.Activity(fmt.Sprintf("automatic structure, %d word differences, %d states", differences, states))
	}
	var group *automatic.Structure
	if tell(); a.Complete(tell) {
		// Multipliers that are functions nearly always satisfy the relations too.
		first.Allow(64 * budget)
		group = a.Prove(first, monoid.Of(f.ring, f.relations))
	}
	f.spent += min(first.Spent(), budget)
	step := run.Step{Degree: max(s.Degree, 0), Method: "automatic structure", Time: time.Since(start), Memory: memory.Held()}
	if step.Differences, step.States = a.Census(); group == nil {
		step.Method = "attempt at an automatic structure"
	}
	if f.Steps = append(f.Steps, step); group == nil {
		return nil
	}
	return groupAlgebra{f.ring, group}
}

// Find returns the structure of this name for some relations, or nil if they have none. For a group that has none it runs until the pool stops.
func Find(pool *par.Pool, r *coef.Ring, relations []coef.Poly, name string) (found run.Structure) {
	f := NewFinder(run.Quiet[free.Word](pool, run.Unbounded, nil), r, r.Field(), relations, pool.Threads())
	if !shortlex(r) {
		return nil
	} else if name == Coxeter {
		if h := recogniseHecke(pool, f.ring, f.k, f.relations); h != nil {
			return f.back(h)
		}
		return nil
	}
	if !monoid.Presents(r, relations) {
		return nil
	}
	f.begun, f.pbw = true, new(pbwRun) // it has no turn
	ctl := run.Quiet[free.Word](pool, run.Unbounded, nil)
	ctl.Reached = func(s run.State[free.Word]) bool {
		found = f.Offer(pool, s, false)
		return found == nil
	}
	last, err := knuthbendix.Complete(ctl, r, relations, func(int) {})
	// A finite basis gives a structure too, with work enough.
	for err == nil && found == nil && !pool.Stopped() && f.credit < 1<<50 {
		f.credit = 2*f.credit + headStart
		found = f.Offer(pool, last, true)
	}
	return found
}
