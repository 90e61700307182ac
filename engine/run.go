package engine

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/run"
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
	case o.Known != nil && (o.Known.Size < 0 || o.Known.Presentation < 0 || o.Known.Size+o.Known.Presentation > relations || o.Known.Degree.degree < 0):
		return invalid("the known basis does not fit the relations")
	}
	return nil
}

// start returns the state from which a run begins.
func (t *theory[M, E]) start(pool *par.Pool, relations []poly.Poly[M, E], opts Options) (run.State[M, E], error) {
	fresh := run.State[M, E]{Waiting: t.split(slices.Concat(t.implied, relations)...), Degree: -1}
	known := opts.Known
	if known == nil || opts.Prove && known.Certainty != Proved {
		return fresh, nil
	}
	fresh.Probable = known.Certainty != Proved
	if known.Generators {
		return fresh, nil
	}
	s := run.State[M, E]{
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
	above := func(d int) func(poly.Poly[M, E]) bool {
		return func(f poly.Poly[M, E]) bool { _, high := poly.Span(f, t.degree); return high > d }
	}
	// A lower bound, or a relation that was added by hand, calls for a fresh run.
	if bound := opts.Degree.limit(); bound < s.Degree && (!s.Complete || slices.ContainsFunc(s.Basis, above(bound))) ||
		slices.ContainsFunc(s.Waiting, func(f poly.Poly[M, E]) bool { return !above(s.Degree)(f) }) {
		return fresh, nil
	}
	slices.SortStableFunc(s.Basis, func(f, g poly.Poly[M, E]) int { return t.ring.Compare(f.Lead().Monomial, g.Lead().Monomial) })
	return s, nil
}

// run is the part of every algorithm that is not mathematics.
func (t *theory[M, E]) run(ctx context.Context, relations []poly.Poly[M, E], opts Options) (*Result[M, E], error) {
	if err := cmp.Or(opts.check(len(relations)), t.check(relations, true)); err != nil {
		return nil, err
	}
	var presentation []poly.Poly[M, E]
	if opts.Known != nil && opts.Known.Presentation > 0 {
		rest := len(relations) - opts.Known.Presentation
		relations, presentation = relations[:rest], slices.Concat(t.implied, relations[rest:])
	}
	for opts.Seed == 0 {
		opts.Seed = rand.Uint64()
	}
	machine := opts.machine()
	if _, ok := t.ring.Field().(field.Parametric[E]); ok {
		machine.threads = 1 // what is divided by depends on the order of the rows
	}
	pool, release := machine.pool(ctx)
	defer release()
	first, err := t.start(pool, relations, opts)
	if err != nil {
		return nil, err
	}
	k, divisors := watch(field.Until(t.ring.Field(), pool.Stopped), relations)
	graded := t.grades && poly.Homogeneous(t.degree, first.Basis...) && poly.Homogeneous(t.degree, first.Waiting...)
	result := func(s run.State[M, E], status Status) *Result[M, E] {
		if s.Degree < first.Degree {
			s = first
		}
		s.Probable = s.Probable || first.Probable
		r := &Result[M, E]{theory: t, state: s, status: status, degree: opts.Degree, graded: graded, seed: opts.Seed, machine: opts.machine(), reducer: new(lazyReducer[M, E])}
		if status == Stopped {
			r.degree = UpTo(max(s.Degree, 0))
		} else if s.Complete {
			r.status = Complete
		}
		return r
	}
	// With parameters, a state counts only once its divisors are known, and finding those can be stopped too.
	safe := result(first, Stopped)
	safe.nonZero = divisors.list()
	reach := func(s run.State[M, E], status Status) bool {
		r := result(s, status)
		r.nonZero, r.nonZeroLost = divisors.factors(), divisors != nil && divisors.lost
		if divisors != nil && pool.Stopped() {
			return false
		}
		safe = r
		return true
	}
	if first.Degree >= opts.Degree.limit() {
		known := result(first, Truncated)
		known.nonZero = safe.nonZero
		return known, nil
	}
	ctl := run.Control[M, E]{Pool: pool, Bound: opts.Degree.limit(), Known: first.Basis, Resolved: first.Degree, Probable: first.Probable,
		Progress: opts.Progress, Census: opts.Census, Presentation: presentation}
	if ctl.Progress == nil {
		ctl.Progress = func(int, int, int) {}
	}
	ctl.Reached = func(s run.State[M, E]) bool {
		return reach(s, Stopped) && (opts.OnDegree == nil || opts.OnDegree(safe))
	}
	last, err := t.complete(ctl, k, first.Waiting, opts)
	if err == nil && reach(last, Truncated) {
		return safe, nil
	}
	stopped := *safe
	stopped.cause = cmp.Or(err, run.ErrStopped)
	if errors.Is(stopped.cause, run.ErrStopped) && pool.Err() != nil {
		stopped.cause = pool.Err()
	}
	return &stopped, nil
}
