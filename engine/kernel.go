package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete"
	"github.com/lpgb/lpgb/engine/internal/complete/run"
	"github.com/lpgb/lpgb/engine/internal/invariants/regular"
	"github.com/lpgb/lpgb/engine/internal/solve"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
	"github.com/lpgb/lpgb/internal/par"
	"github.com/lpgb/lpgb/internal/polys"
)

// A Presentation gives a subalgebra or a submodule by generators and relations.
type Presentation[E any] struct {
	// Basis is that of the relations, in the new Ring. Both are nil if they are not known. If the basis is not complete, the relations
	// above its degree are missing. No run from it then goes further, but stops with ErrPartial.
	Ring  *free.Ring[E]
	Basis *Result[free.Word, E]
	Grounds[free.Word, E]
}

// presentationOf runs a question whose answer is the result of another ideal.
func presentationOf[E any](ctx context.Context, r *Result[free.Word, E], opts Options, find func(*wordQuestion) (*wordResult, error)) (*Presentation[E], error) {
	p := new(Presentation[E])
	var found *wordResult
	var err error
	p.Grounds, err = ask(ctx, r, opts, func(q *wordQuestion) (err error) {
		found, err = find(q)
		return err
	})
	if found != nil {
		p.Ring = must.Get(free.New(r.Ring().Field(), found.Free.Config()))
		p.Basis = show(found, p.Ring.Ring)
	}
	return unlessFailed(p, err)
}

// presented returns the result of some relations, on the conditions of the question. They are all up to a degree, which may be run.Unbounded.
// The first so many are a basis up to there, unless size is negative.
func presented(q *wordQuestion, r *coef.Ring, relations []coef.Poly, size, degree int) (*wordResult, error) {
	ideal := solve.NewIdeal(must.Get(complete.Words(r, free.TwoSided)), relations, q.conditions)
	ideal.KnownUpTo = degree
	ctx, from, goal := q.ctx, solve.Begin(ideal), solve.FiniteBasis
	settings := solve.Settings{Machine: q.settings.Machine, Bound: degree, Prove: q.settings.Prove && !q.conditions.Probable, Seed: q.settings.Seed}
	if size >= 0 {
		// A basis that is known takes no more work, and must not be lost to a limit.
		state := run.State[free.Word]{Basis: relations[:size], Waiting: relations[size:], Degree: degree, Complete: !ideal.Partial()}
		ctx, from, goal = context.WithoutCancel(ctx), solve.Resume(ideal, state, q.conditions), solve.NoStructure
	}
	found, err := solve.Solve(ctx, from, solve.Question[free.Word]{Basis: true, Structures: goal, Judge: untilComplete[free.Word]}, settings)
	if err != nil {
		return nil, err
	} else if q.restsOn(found.Conditions); found.Cause != nil {
		return found, q.limit(found)
	}
	return found, nil
}

// Kernel returns the reduced basis of the relations between some elements of the quotient, up to opts.Degree. Each has a name, and its degree as its weight.
// Without a bound it ends if the subalgebra has finite dimension, or if a short elimination finds a finite basis, and otherwise gives up after a few seconds.
func Kernel[E any](ctx context.Context, r *Result[free.Word, E], names []string, elements []free.Poly[E], opts Options) (*Presentation[E], error) {
	if r.core() == nil || len(names) != len(elements) {
		return nil, invalid("the result is nil, or the names and the elements are of different numbers")
	}
	values, err := accept(r.core().Theory, r.Ring(), elements, false)
	if err != nil {
		return nil, err
	}
	return presentationOf(ctx, r, opts, func(q *wordQuestion) (*wordResult, error) { return kernel(q, names, values, opts.Degree) })
}

func kernel(q *wordQuestion, names []string, elements []coef.Poly, bound Bound) (*wordResult, error) {
	r := q.known.Free
	weights := list.Map(elements, func(f coef.Poly) int { return max(r.Degree(f), 1) })
	ring, err := free.New(r.Field(), free.Config{Vars: names, Weights: weights})
	if err = cmp.Or(needsAlgebra(q, "kernel"), err); err == nil {
		err = solveDeciding(q, 0)
	}
	if err != nil {
		return nil, err
	}
	var basis []coef.Poly
	degree := -1 // up to which that is known
	err = q.end(inQuotient(q, func(s *linearAlgebra) (err error) {
		basis, degree, err = s.kernel(ring, elements, bound)
		return err
	}))
	if failed(err) || degree < 0 {
		return nil, err
	}
	if limit, stopped := errors.AsType[*LimitError](err); stopped {
		err = &LimitError{limit.Cause, boundAt(degree)}
	}
	found, failure := presented(q, ring, basis, len(basis), degree)
	return found, cmp.Or(failure, err)
}

// kernel returns the basis, and the degree up to which it is known. With an error that may be -1.
func (s *linearAlgebra) kernel(ring *coef.Ring, elements []coef.Poly, bound Bound) ([]coef.Poly, int, error) {
	_, finite, err := s.algebra()
	if err != nil {
		return nil, -1, err
	} else if !finite && !s.decides(bound.limit()) {
		return nil, -1, ErrIncomplete
	}
	s.Inherit(solve.Denominators(s.Ring.Field(), elements...))
	ends := finite || bound.set
	if !ends {
		if basis, found := s.eliminate(ring, elements); found {
			return basis, run.Unbounded, nil
		}
	}
	sub, err := s.subalgebra(ring, elements)
	if err != nil {
		return nil, -1, err
	}
	for degree, open := sub.Next(); open; degree, open = sub.Next() {
		const mostWork = 1 << 27
		basis := sub.Basis
		if degree > bound.limit() {
			return basis, bound.limit(), nil
		} else if !ends && s.pool.Spent() > mostWork {
			return basis, degree - 1, &LimitError{Cause: ErrEndless}
		}
		s.settings.Tell(fmt.Sprintf("kernel, degree %d, %d normal words", degree, sub.Dimension()))
		if err := sub.Advance(); s.pool.Stopped() || err != nil {
			return basis, degree - 1, cmp.Or(s.pool.Err(), err)
		}
	}
	return sub.Basis, run.Unbounded, nil
}

// subalgebra starts on the products of some elements, whose names are the letters of a ring.
func (s *linearAlgebra) subalgebra(ring *coef.Ring, elements []coef.Poly) (*regular.Subalgebra, error) {
	ctx, r := s.pool.Context(), s.Free
	one, err := s.Reduce(ctx, r.One())
	if err != nil {
		return nil, err
	}
	return regular.NewSubalgebra(s.pool, ring, s.K, one[0], func(fs []coef.Poly, letters []free.Letter) ([]coef.Poly, error) {
		for i := 0; i < len(fs) && !s.pool.Stopped(); i++ {
			if fs[i], err = r.Mul(r.Own(complete.Detached(fs[i])), r.Own(complete.Detached(elements[letters[i]]))); err != nil {
				return nil, err
			}
			s.pool.Charge(fs[i].Len() * (64 + r.Degree(fs[i])))
		}
		return s.Reduce(ctx, fs...)
	})
}

// eliminate finds all relations between the elements, if the elimination of the old letters soon ends.
func (s *linearAlgebra) eliminate(ring *coef.Ring, elements []coef.Poly) (basis []coef.Poly, found bool) {
	const mostWork = 200_000_000 // about a second
	r, n := s.Free, s.Free.Letters()
	c := free.Config{Blocks: []int{n, len(elements)}}
	for _, ring := range []*coef.Ring{r, ring} {
		for x := range free.Letter(ring.Letters()) {
			c.Vars, c.Weights = append(c.Vars, fmt.Sprint("letter_", len(c.Vars))), append(c.Weights, ring.Weight(x))
		}
	}
	both, err := free.New(r.Field(), c)
	if err != nil || r.Plain() != r || r.Local() {
		return nil, false
	}
	in := func(f coef.Poly) coef.Poly { return both.Poly(poly.Raw(f)...) }
	relations := list.Map(slices.Concat(s.Waiting, s.Basis, s.Implied), in)
	for i, f := range elements {
		relations = append(relations, both.Sub(in(f), both.Word(free.Letter(n+i))))
	}
	ctx, release := par.WithBudget(s.pool.Context(), mostWork)
	defer release()
	result, err := FreeGBasis(ctx, both, relations, Options{Threads: s.Machine.Threads, Prove: s.settings.Prove, Seed: s.settings.Seed})
	if err != nil || result.Status() != Complete {
		return nil, false
	}
	s.Inherit(result.core().Conditions)
	isOld := func(x free.Letter) bool { return int(x) < n }
	for _, f := range result.core().Basis {
		// In an elimination order, no term has an old letter unless the leading one has.
		if !slices.ContainsFunc(coef.LeadingWord(f).AppendLetters(nil), isOld) {
			basis = append(basis, complete.Detached(polys.Map(f, func(w free.Word) free.Word {
				return free.NewWord(list.Map(w.AppendLetters(nil), func(x free.Letter) free.Letter { return x - free.Letter(n) })...)
			})))
		}
	}
	return basis, true
}
