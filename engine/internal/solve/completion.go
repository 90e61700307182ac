package solve

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync/atomic"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/polys"
)

// start returns the result from which the completion carries on: the given one, or else that of no work.
func (s *solver[M]) start(from *Result[M]) (*Result[M], error) {
	above := func(f complete.Poly[M]) bool { _, high := from.Span(f); return high > s.Bound }
	// A bound says which elements a basis has. In a completed algebra it also says which words are dropped.
	tooFar := (s.question.Basis || from.Local && !from.Complete) && from.Degree > s.Bound && (!from.Complete || slices.ContainsFunc(from.Basis, above))
	if tooFar || from.Structure != nil || !s.usable(from) {
		return s.afresh(from.Ideal), nil
	}
	if !from.unchecked {
		return from, nil
	}
	pool, release := s.Pool(s.ctx)
	defer release()
	sorted, err := checked(pool, from)
	if pool.Stopped() {
		return s.afresh(from.Ideal), nil
	}
	return sorted, err
}

// setAside returns the result of no work, with one that is ModuleOnly as its other. No completion can carry on from that.
func (s *solver[M]) setAside(module *Result[M]) (_ *Result[M], err error) {
	r := s.afresh(module.Ideal)
	pool, release := s.Pool(s.ctx)
	defer release()
	if module.unchecked {
		module, err = checked(pool, module)
	}
	if pool.Stopped() {
		return r, nil
	}
	r.Others = []*Result[M]{module}
	return r, err
}

func (s *solver[M]) afresh(i *Ideal[M]) *Result[M] {
	r := Begin(i)
	r.Bound, r.Seed, r.Machine = s.Bound, s.Seed, s.Machine
	return r
}

// Claimed returns a saved result as the finished one that it claims to be, for a check of that claim.
func Claimed[M any](ctx context.Context, r *Result[M], threads int) (*Result[M], error) {
	r = new(*r)
	if r.Bound, r.Cause, r.Machine = r.Degree, nil, (Machine{Threads: threads}); r.Structure != nil {
		return r, nil
	}
	// A truncated basis in a completed algebra keeps all relations pending, unless they are homogeneous.
	approximate := r.Local && !r.Complete && !polys.Homogeneous(r.DegreeOf, slices.Concat(r.Basis, r.Waiting)...)
	within := func(f complete.Poly[M]) bool { _, high := r.Span(f); return high <= r.Degree }
	if i := slices.IndexFunc(r.Waiting, within); i >= 0 && !approximate && !r.ModuleOnly {
		return nil, &poly.Fault{Elements: []int{len(r.Basis) + i}, Cause: "a relation within the degree is not part of the basis"}
	}
	pool, release := r.Machine.Pool(ctx)
	defer release()
	r, err := checked(pool, r)
	return r, cmp.Or(pool.Err(), err)
}

// checked returns a saved result with its basis in order, or a *poly.Fault if the engine cannot take that for a basis.
func checked[M any](pool *par.Pool, r *Result[M]) (*Result[M], error) {
	for i, f := range r.Basis {
		switch {
		case r.Integral() && (f.IsZero() || f.Lead().Coef.Integer().Sign() < 0):
			return nil, &poly.Fault{Elements: []int{i}, Cause: "its leading coefficient is not positive"}
		case !r.Integral() && (f.IsZero() || !r.Ring.Field().IsOne(f.Lead().Coef)):
			return nil, &poly.Fault{Elements: []int{i}, Cause: "it is not monic"}
		}
		if parts := r.Split(f); len(parts) != 1 || r.Parts != nil && !r.Ring.Equal(f, parts[0]) {
			return nil, &poly.Fault{Elements: []int{i}, Cause: "it is no sum of paths between two vertices"}
		}
	}
	if err := r.CheckReduced(pool, r.Basis); err != nil {
		return nil, err
	}
	sorted := *r
	sorted.unchecked, sorted.Basis = false, slices.Clone(r.Basis)
	slices.SortStableFunc(sorted.Basis, func(f, g complete.Poly[M]) int { return r.Ring.Compare(f.Lead().Monomial, g.Lead().Monomial) })
	return &sorted, nil
}

// complete is the first method of every plan: the completion in the given order, up to the bound.
func (s *solver[M]) complete(t *turn, completer complete.Completer[M], chance *coef.Chance) {
	if s.whole != nil {
		return
	}
	last := s.carryOn(t, completer, chance, s.from, s.Bound, func(r *Result[M]) bool { return s.offer(t, r) })
	// Nothing else reads this before the run is over.
	if s.truncated = last; last.Cause == nil || errors.Is(last.Cause, ErrPartial) {
		s.offer(t, last)
	}
}

// carryOn completes from a result up to a bound, and hands the result of each degree before that to reached.
// It returns the last result, which has a Cause unless it is complete or has come to the bound.
func (s *solver[M]) carryOn(t *turn, completer complete.Completer[M], chance *coef.Chance, from *Result[M], bound int, reached func(*Result[M]) bool) *Result[M] {
	pool, limit := t.pool, min(bound, from.KnownUpTo)
	a := NewArithmetic(pool, from.Ring.Field(), chance, from.Conditions)
	if a.Watched != nil {
		takeRelations(a, slices.Concat(from.Basis, from.Waiting))
	}
	resultOf := func(state run.State[M], coprime bool) *Result[M] {
		if state.Degree < from.Degree {
			state = from.State
		}
		r := from.with(state, a.Conditions(coprime))
		r.Complete = r.Complete && !from.Partial()
		r.Bound, r.Cause, r.Seed, r.Machine, r.Work = bound, run.ErrStopped, s.Seed, s.Machine, t.meter.Spent()
		return r
	}
	// With parameters, a state counts only once its divisors are known, and finding those can be stopped too.
	safe := resultOf(from.State, false)
	reach := func(state run.State[M]) bool {
		r := resultOf(state, true)
		if a.Watched != nil && pool.Stopped() {
			return false
		}
		safe = r
		return true
	}
	last, err := from.State, error(nil)
	if last.Steps = nil; from.Degree < limit && !from.Complete {
		ctl := s.control(pool, limit, chance)
		ctl.Known, ctl.Resolved, ctl.Begun = from.Basis, from.Degree, from.Begun
		ctl.Reached = func(state run.State[M]) bool {
			return state.Degree < 0 && state.Begun.Relations == 0 || reach(state) && reached(safe)
		}
		last, err = completer(ctl, a.K, from.Waiting, s.Threads)
	}
	finished := err == nil && reach(last)
	safe = new(*safe) // the question may hold the old one
	switch safe.Steps = last.Steps; {
	case !finished && pool.Err() != nil && (err == nil || errors.Is(err, run.ErrStopped)):
		safe.Cause = pool.Err()
	case !finished:
		safe.Cause = cmp.Or(err, run.ErrStopped)
	case limit < bound:
		safe.Degree, safe.Cause = limit, ErrPartial
	default:
		safe.Cause = nil
		if !safe.Complete {
			safe.Bound = max(bound, from.Degree)
			safe.Degree = safe.Bound
		}
	}
	if from.Degree >= limit && from.Machine == safe.Machine {
		safe.derived = from.derived // the basis is the same
	}
	return safe
}

// A census is what the methods for a monoid have so far.
type census struct{ rules, cosets atomic.Int64 }

// count reports a new number of rules or of cosets.
func (s *solver[M]) count(of *atomic.Int64, n int) {
	if of.Store(int64(n)); s.Census != nil {
		s.Census(int(s.census.rules.Load()), int(s.census.cosets.Load()))
	}
}

// control returns that of a completion which reports its progress.
func (s *solver[M]) control(pool *par.Pool, bound int, chance *coef.Chance) run.Control[M] {
	ctl := run.Quiet[M](pool, bound, chance)
	ctl.Census = func(rules int) { s.count(&s.census.rules, rules) }
	if s.Progress != nil {
		ctl.Progress = s.Progress
	}
	return ctl
}
