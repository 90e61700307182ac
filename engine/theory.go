package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/buchberger"
	"github.com/lpgb/lpgb/engine/internal/run"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/poly"
)

// maxThreads bounds the memory that is set aside for each thread.
const maxThreads = 4096

// A completer returns the last state that it reached, with an error unless that is
// the final one. It does its inversions in k.
type completer[M, E any] func(ctl run.Control[M, E], k field.Field[E], relations []poly.Poly[M, E], opts Options) (run.State[M, E], error)

// A theory is what differs between the kinds of ideal.
type theory[M, E any] struct {
	ring   poly.Arithmetic[M, E]
	side   free.Side
	degree func(M) int
	// grades says that degree is a grading which the action respects.
	grades bool
	// implied relations belong to every ideal.
	implied []poly.Poly[M, E]
	// refuse returns what is wrong with a relation or a query, or "". It may be nil.
	refuse   func(f poly.Poly[M, E], relation bool) string
	complete completer[M, E]
	reduce   func(pool *par.Pool, basis, fs []poly.Poly[M, E]) ([]poly.Poly[M, E], error)
	verify   func(pool *par.Pool, basis []poly.Poly[M, E], bound int, fs []poly.Poly[M, E]) (int, []poly.Poly[M, E], error)
	// reduced checks a known basis, where the engine depends on that. It may be nil.
	reduced func(basis []poly.Poly[M, E]) error
}

func (t *theory[M, E]) check(fs []poly.Poly[M, E], relation bool) error {
	for i := 0; i < len(fs) && t.refuse != nil; i++ {
		if cause := t.refuse(fs[i], relation); cause != "" {
			return &RelationError{i, cause}
		}
	}
	return nil
}

func (o Options) check(relations int) error {
	switch {
	case o.Degree.degree < 0:
		return errors.New("the degree bound is negative")
	case o.Threads < 0 || o.Threads > maxThreads:
		return fmt.Errorf("the number of threads must lie between 0 and the limit of %d", maxThreads)
	case o.Algorithm < Auto || o.Algorithm > Skew || o.Side < free.TwoSided || o.Side > free.Right:
		return errors.New("unknown algorithm or side")
	case o.Known != nil && (o.Known.Size < 0 || o.Known.Size > relations || o.Known.Degree.degree < 0):
		return errors.New("the known basis does not fit the relations")
	}
	return nil
}

// start returns the state from which a run begins.
func (t *theory[M, E]) start(relations []poly.Poly[M, E], opts Options) (run.State[M, E], error) {
	fresh := run.State[M, E]{Waiting: slices.DeleteFunc(slices.Concat(t.implied, relations), poly.Poly[M, E].IsZero), Degree: -1}
	known := opts.Known
	if known == nil || opts.Prove && known.Certainty != Proved {
		return fresh, nil
	}
	if fresh.Probable = known.Certainty != Proved; known.Generators {
		return fresh, nil
	}
	s := run.State[M, E]{
		Basis: slices.Clone(relations[:known.Size]), Waiting: slices.DeleteFunc(slices.Clone(relations[known.Size:]), poly.Poly[M, E].IsZero),
		Degree: known.Degree.limit(), Complete: !known.Degree.set, Probable: fresh.Probable,
	}
	for i, f := range s.Basis {
		if !t.ring.Field().IsOne(f.Lead().Coef) {
			return s, &Fault{Elements: []int{i}, Cause: "it is not monic"}
		}
	}
	if t.reduced != nil {
		if err := t.reduced(s.Basis); err != nil {
			return s, err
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
	first, err := t.start(relations, opts)
	if err != nil {
		return nil, err
	}
	for opts.Seed == 0 {
		opts.Seed = rand.Uint64()
	}
	k, divisors := watch(t.ring.Field(), relations)
	if divisors != nil {
		opts.Threads = 1 // what is divided by depends on the order of the rows
	}
	graded := t.grades && poly.Homogeneous(t.degree, first.Basis...) && poly.Homogeneous(t.degree, first.Waiting...)
	result := func(s run.State[M, E], status Status) *Result[M, E] {
		if s.Degree < first.Degree {
			s = first
		}
		s.Probable = s.Probable || first.Probable
		r := &Result[M, E]{theory: t, state: s, status: status, degree: opts.Degree, graded: graded, nonZero: divisors.factors(), seed: opts.Seed}
		if status == Stopped {
			r.degree = UpTo(max(s.Degree, 0))
		} else if s.Complete {
			r.status = Complete
		}
		return r
	}
	if first.Degree >= opts.Degree.limit() {
		return result(first, Truncated), nil
	}
	pool, release := par.New(ctx, opts.Threads)
	defer release()
	ctl := run.Control[M, E]{Pool: pool, Bound: opts.Degree.limit(), Known: first.Basis, Resolved: first.Degree, Probable: first.Probable, Progress: opts.Progress}
	if ctl.Progress == nil {
		ctl.Progress = func(int, int, int) {}
	}
	ctl.Reached = func(s run.State[M, E]) bool { return opts.OnDegree == nil || opts.OnDegree(result(s, Stopped)) }
	last, err := t.complete(ctl, k, first.Waiting, opts)
	if err == nil {
		return result(last, Truncated), nil
	}
	r := result(last, Stopped)
	if r.cause = err; errors.Is(err, run.ErrStopped) && pool.Err() != nil {
		r.cause = pool.Err()
	}
	return r, nil
}

// byLoop returns the theory of an algorithm of the Buchberger loop. Settled says that the
// degree of a pair depends on the leading monomials alone, so that known pairs stay resolved.
func byLoop[M, E, S any](algorithm func(bound int) buchberger.Algorithm[M, E, S], settled bool) *theory[M, E] {
	t := &theory[M, E]{ring: algorithm(0).Ring, degree: algorithm(0).Action.Degree}
	t.complete = func(ctl run.Control[M, E], k field.Field[E], relations []poly.Poly[M, E], _ Options) (run.State[M, E], error) {
		if !settled {
			ctl.Resolved = -1
		}
		return algorithm(ctl.Bound).Complete(ctl, k, relations)
	}
	t.reduce = func(pool *par.Pool, basis, fs []poly.Poly[M, E]) ([]poly.Poly[M, E], error) {
		return algorithm(run.Unbounded).NormalForms(pool, basis, fs)
	}
	t.verify = func(pool *par.Pool, basis []poly.Poly[M, E], bound int, fs []poly.Poly[M, E]) (int, []poly.Poly[M, E], error) {
		pairs, err := algorithm(bound).Verify(pool, basis, bound)
		if err != nil {
			return 0, nil, err
		}
		remainders, err := t.reduce(pool, basis, fs)
		return pairs, remainders, err
	}
	return t
}

// A passage maps polynomials into another ring and back. It raises degrees by lift.
type passage[M, N, E any] struct {
	to   func(poly.Poly[M, E]) poly.Poly[N, E]
	back func(poly.Poly[N, E]) poly.Poly[M, E]
	lift int
}

func (p passage[M, N, E]) raise(degree int) int {
	if degree < 0 {
		return degree
	}
	return min(degree+p.lift, run.Unbounded)
}

// through maps in, completes there, and maps back.
func (p passage[M, N, E]) through(inner completer[N, E]) completer[M, E] {
	return func(ctl run.Control[M, E], k field.Field[E], relations []poly.Poly[M, E], opts Options) (run.State[M, E], error) {
		back := func(s run.State[N, E]) run.State[M, E] {
			return run.State[M, E]{
				Basis: list.Map(s.Basis, p.back), Waiting: list.Map(s.Waiting, p.back), Degree: max(s.Degree-p.lift, -1), Complete: s.Complete, Probable: s.Probable,
				Steps: list.Map(s.Steps, func(step Step) Step { step.Degree = max(step.Degree-p.lift, 0); return step }),
			}
		}
		s, err := inner(run.Control[N, E]{
			Pool: ctl.Pool, Bound: p.raise(ctl.Bound), Known: list.Map(ctl.Known, p.to), Resolved: p.raise(ctl.Resolved), Probable: ctl.Probable,
			Progress: func(degree, done, total int) { ctl.Progress(degree-p.lift, done, total) },
			Reached:  func(s run.State[N, E]) bool { return ctl.Reached(back(s)) },
		}, k, list.Map(relations, p.to), opts)
		return back(s), err
	}
}
