package engine

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/loop/run"
	"github.com/lpgb/lpgb/engine/internal/structure"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/par"
)

// maxThreads bounds the memory that is set aside for each thread.
const maxThreads = 4096

func (o Options) check(relations int) error {
	switch {
	case o.Degree.degree < 0:
		return invalid("the degree bound is negative")
	case o.Threads < 0 || o.Threads > maxThreads:
		return invalid("the number of threads must lie between 0 and the limit of %d", maxThreads)
	case o.Algorithm < Auto || o.Algorithm > Skew || o.Side < free.TwoSided || o.Side > free.Right:
		return invalid("unknown algorithm or side")
	case o.Known != nil && (o.Known.Size < 0 || o.Known.Presentation < 0 || o.Known.Begun.Relations < 0 || max(o.Known.Size, o.Known.Begun.Relations)+o.Known.Presentation > relations || o.Known.Degree.degree < 0 || o.Known.Partial.degree < 0):
		return invalid("the known basis does not fit the relations")
	}
	return nil
}

// start returns the state from which a run begins.
func start[M any](t *theory[M], pool *par.Pool, relations []poly.Poly[M, coef.Value], opts Options) (run.State[M], error) {
	fresh := run.State[M]{Waiting: t.split(slices.Concat(t.implied, relations)...), Degree: -1}
	known := opts.Known
	// A truncated basis in a completed algebra does not lie in the ideal, unless it is homogeneous. Its relations are then all pending.
	approximate := t.local && known != nil && known.Degree.set && !poly.Homogeneous(t.degree, t.split(relations...)...)
	if approximate {
		fresh.Waiting = t.split(relations[known.Size:]...)
	}
	// Exact arithmetic cannot take away the doubt in what it starts from.
	fresh.Probable = known != nil && known.Certainty != Proved
	if known == nil || opts.Prove && fresh.Probable {
		return fresh, nil
	}
	if known.Generators {
		if n := known.Begun.Relations; len(fresh.Waiting) == len(relations) && !slices.ContainsFunc(relations[:n], func(f poly.Poly[M, coef.Value]) bool { return !t.ring.Field().IsOne(f.Lead().Coef) }) {
			fresh.Begun = run.Begun(known.Begun)
		}
		return fresh, nil
	}
	s := run.State[M]{
		Basis: slices.Clone(relations[:known.Size]), Waiting: t.split(relations[known.Size:]...),
		Degree: known.Degree.limit(), Complete: !known.Degree.set, Probable: fresh.Probable,
	}
	for i, f := range s.Basis {
		if !t.ring.Field().IsOne(f.Lead().Coef) {
			return s, &Fault{Elements: []int{i}, Cause: "it is not monic"}
		}
		if t.parts != nil && (len(t.parts(f)) != 1 || !t.ring.Equal(f, t.parts(f)[0])) {
			return s, &Fault{Elements: []int{i}, Cause: "it is no sum of paths between two vertices"}
		}
	}
	if t.reduced != nil {
		switch err := t.reduced(pool, s.Basis); {
		case pool.Stopped():
			return fresh, nil
		case err != nil:
			return s, exported(err)
		}
	}
	above := func(d int) func(poly.Poly[M, coef.Value]) bool {
		return func(f poly.Poly[M, coef.Value]) bool { _, high := poly.Span(f, t.degree); return high > d }
	}
	// A lower bound, or a relation that was added by hand, calls for a fresh run.
	if bound := opts.Degree.limit(); bound < s.Degree && (!s.Complete || slices.ContainsFunc(s.Basis, above(bound))) ||
		!approximate && slices.ContainsFunc(s.Waiting, func(f poly.Poly[M, coef.Value]) bool { return !above(s.Degree)(f) }) {
		return fresh, nil
	}
	slices.SortStableFunc(s.Basis, func(f, g poly.Poly[M, coef.Value]) int { return t.ring.Compare(f.Lead().Monomial, g.Lead().Monomial) })
	return s, nil
}

// runTheory is the part of every algorithm that is not mathematics. Show makes the results that the callbacks receive.
func runTheory[M any](ctx context.Context, t *theory[M], relations []poly.Poly[M, coef.Value], opts Options, earlier *outcome[M], show func(outcome[M]) Summary) (outcome[M], error) {
	if err := opts.check(len(relations)); err != nil {
		return outcome[M]{}, err
	}
	partial := opts.partial()
	if partial.set {
		opts.OnStructure = nil
	}
	short := partial.limit() < opts.Degree.limit()
	if short {
		opts.Degree = partial
	}
	var presentation []poly.Poly[M, coef.Value]
	if opts.Known != nil && opts.Known.Presentation > 0 {
		rest := len(relations) - opts.Known.Presentation
		relations, presentation = relations[:rest], slices.Concat(t.implied, relations[rest:])
	}
	for opts.Seed == 0 {
		opts.Seed = rand.Uint64()
	}
	machine := opts.machine()
	if _, ok := t.ring.Field().(field.Parametric[coef.Value]); ok {
		machine.threads = 1 // what is divided by depends on the order of the rows
	}
	pool, release := machine.pool(ctx)
	defer release()
	first, err := start(t, pool, relations, opts)
	if err != nil {
		return outcome[M]{}, err
	}
	k, watched := watch(field.Until(t.ring.Field(), pool.Stopped), relations, earlier)
	graded := t.local || t.grades && poly.Homogeneous(t.degree, first.Basis...) && poly.Homogeneous(t.degree, first.Waiting...)
	result := func(s run.State[M], status Status, coprime bool) outcome[M] {
		if s.Degree < first.Degree {
			s = first
		}
		s.Probable = s.Probable || first.Probable
		if partial.set {
			s.Complete, s.Degree = false, min(s.Degree, opts.Degree.limit())
		}
		o := outcome[M]{theory: t, state: s, status: status, degree: opts.Degree, partial: partial, graded: graded, seed: opts.Seed, machine: opts.machine(), reducer: new(atomic.Pointer[reducer[M]])}
		o.nonZero, o.nonZeroLost = watched.Divisors(coprime), watched != nil && watched.Lost || earlier != nil && earlier.nonZeroLost
		if status == Stopped {
			o.degree = Bound{max(s.Degree, 0), s.Degree >= 0}
		} else if s.Complete {
			o.status = Complete
		} else if short {
			o.status, o.cause = Stopped, ErrPartial
		}
		return o
	}
	if first.Degree >= opts.Degree.limit() && (first.Complete || graded || t.free == nil || opts.OnStructure == nil) {
		return result(first, Truncated, false), nil
	}
	// With parameters, a state counts only once its divisors are known, and finding those can be stopped too.
	safe := result(first, Stopped, false)
	reach := func(s run.State[M], status Status) bool {
		o := result(s, status, true)
		if watched != nil && pool.Stopped() {
			return false
		}
		safe = o
		return true
	}
	ctl := run.Quiet[M](pool, opts.Degree.limit(), opts.chance())
	ctl.Known, ctl.Resolved, ctl.Begun, ctl.Census, ctl.Presentation = first.Basis, first.Degree, first.Begun, opts.Census, presentation
	if opts.Progress != nil {
		ctl.Progress = opts.Progress
	}
	ctl.Reached = func(s run.State[M]) bool {
		return s.Degree < 0 && s.Begun.Relations == 0 || reach(s, Stopped) && (opts.OnDegree == nil || opts.OnDegree(show(safe)))
	}
	if opts.Activity != nil {
		ctl.Activity = opts.Activity
	}
	if opts.OnStructure != nil {
		ctl.Found = func(s run.State[M]) bool { return opts.OnStructure(show(result(s, Truncated, true))) }
	}
	if s, carried := carriedStructure(relations, opts); carried && ctl.Found(s) {
		return result(s, Truncated, true), nil
	} else if carried {
		ctl.Found = nil
	}
	last, err := t.complete(ctl, k, first.Waiting, opts.machine().threads)
	if len(last.Steps) > len(safe.state.Steps) {
		safe.state.Steps = last.Steps
	}
	if err == nil && reach(last, Truncated) {
		return safe, nil
	}
	safe.cause = cmp.Or(err, run.ErrStopped)
	if errors.Is(safe.cause, run.ErrStopped) && pool.Err() != nil {
		safe.cause = pool.Err()
	}
	return safe, nil
}

// carriedStructure returns the state of a known structure, if one is wanted.
func carriedStructure[M any](relations []poly.Poly[M, coef.Value], opts Options) (_ run.State[M], carried bool) {
	known := opts.Known
	if known == nil || opts.OnStructure == nil || structure.Of(known) == nil || opts.Prove && known.Certainty != Proved {
		return run.State[M]{}, false
	}
	return run.State[M]{Structure: structure.Of(known), Basis: relations[:known.Size], Waiting: relations[known.Size:], Degree: run.Unbounded, Complete: true}, true
}

// watch is [coef.Watch], which begins with the denominators of the relations and the divisors of an earlier run.
func watch[M any](k coef.Field, relations []poly.Poly[M, coef.Value], earlier *outcome[M]) (coef.Field, *coef.Watched) {
	k, watched := coef.Watch(k)
	watchDenominators(watched, relations)
	for i := 0; watched != nil && i < len(relations); i++ {
		// Rewriting takes c·u ± c·v for u ± v, and inverts nothing.
		if terms := poly.Raw(relations[i]); len(terms) == 1 || len(terms) == 2 && (k.IsZero(k.Add(terms[0].Coef, terms[1].Coef)) || k.IsZero(k.Sub(terms[0].Coef, terms[1].Coef))) {
			watched.Note(terms[0].Coef)
		}
	}
	for i := 0; earlier != nil && i < len(earlier.nonZero); i++ {
		watched.Note(earlier.nonZero[i])
	}
	return k, watched
}

func watchDenominators[M any](watched *coef.Watched, fs []poly.Poly[M, coef.Value]) {
	for i := 0; watched != nil && i < len(fs); i++ {
		for _, t := range poly.Raw(fs[i]) {
			_, den := watched.Fraction(t.Coef)
			watched.Note(den)
		}
	}
}
