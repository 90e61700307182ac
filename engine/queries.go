package engine

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/complete"
	"github.com/lpgb/lpgb/engine/internal/solve"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/par"
)

// An Expression is a polynomial that a question may work out piece by piece, so that a high power is never written out. A poly.Poly is one.
type Expression[M, E any] interface {
	// Expand works it out. Unless reduce is nil, it may replace any large product by what reduce makes of that.
	Expand(reduce func(poly.Poly[M, E]) (poly.Poly[M, E], error)) (poly.Poly[M, E], error)
}

// inValues shows an expression of the caller's ring to the engine.
type inValues[M, E any] struct {
	Expression[M, E]
	ring *poly.Ring[M, E]
}

func (e inValues[M, E]) Expand(reduce func(complete.Poly[M]) (complete.Poly[M], error)) (complete.Poly[M], error) {
	var inRing func(poly.Poly[M, E]) (poly.Poly[M, E], error)
	if reduce != nil {
		inRing = func(f poly.Poly[M, E]) (poly.Poly[M, E], error) {
			g, err := reduce(coef.In(f)[0])
			return coef.Out(e.ring, g)[0], err
		}
	}
	f, err := e.Expression.Expand(inRing)
	if err = cmp.Or(err, e.ring.Validate(f)); err != nil {
		return complete.Poly[M]{}, err
	}
	return coef.In(f)[0], nil
}

// A query is one polynomial of a question, with what is known of it so far.
type query[M any] struct {
	Expression[M, coef.Value]
	// value is the polynomial, unless it is large. It is then worked out anew for each basis.
	value complete.Poly[M]
	large bool
	// by is the result that has given the remainder, in its own ring. It is nil if there is none yet.
	by        *solve.Result[M]
	remainder complete.Poly[M]
}

// queries are those of one question.
type queries[M any] struct {
	*question[M]
	list []query[M]
	// met reports whether a remainder tells all that is asked. The first so many queries are known to be done.
	met  func(r *solve.Result[M], remainder complete.Poly[M]) bool
	done int
	// highest is the greatest degree of a query, as far as that is known.
	highest int
	// tooLittle is the work that the last attempt had, if that ran out.
	tooLittle int64
	fault     error
}

// newQueries finds the faults of the expressions before any work. It takes each large product for 0, which is quick.
func newQueries[M any](q *question[M], expressions []Expression[M, coef.Value]) (*queries[M], error) {
	qs := &queries[M]{question: q, list: make([]query[M], len(expressions))}
	pool, release := par.New(q.ctx, q.settings.Threads)
	defer release()
	faults := make([]error, len(expressions))
	pool.For(len(expressions), 256, func(_, i int) {
		one := &qs.list[i]
		one.Expression = expressions[i]
		one.value, faults[i] = one.Expand(func(complete.Poly[M]) (complete.Poly[M], error) {
			one.large = true
			return complete.Poly[M]{}, nil
		})
		if faults[i] != nil {
			one.value, faults[i] = one.Expand(nil)
			one.large = false
		}
		if faults[i] == nil {
			faults[i] = refusal(q.known.Theory, one.value)
		}
	})
	if q.ctx.Err() != nil {
		return nil, context.Cause(q.ctx)
	}
	for i, one := range qs.list {
		if _, high := q.known.Span(one.value); faults[i] != nil {
			return nil, &QueryError{i, faults[i]}
		} else if qs.highest = max(qs.highest, high); one.large {
			qs.highest = math.MaxInt
		}
	}
	return qs, nil
}

func refusal[M any](t *complete.Theory[M], query complete.Poly[M]) error {
	if cause := t.Refuses(query, false); cause != "" {
		return errors.New("in the query, " + cause)
	}
	return nil
}

// run lets the methods work until all queries are met.
func (qs *queries[M]) run(needs solve.Question[M]) error {
	needs.Structures = solve.AnyStructure
	needs.Module = slices.ContainsFunc(qs.list, func(one query[M]) bool { return qs.known.InModule(one.value) })
	if err := qs.solve(needs); err != nil {
		return err
	}
	// No better basis will come, so the last one gets all the work that it needs.
	if cause := qs.known.Cause; qs.fault == nil && qs.done < len(qs.list) && (cause == nil || errors.Is(cause, ErrPartial)) {
		qs.fault = qs.attempt(qs.ctx, qs.known, true)
	}
	used := map[*solve.Result[M]]bool{nil: true}
	for _, one := range qs.list {
		if !used[one.by] {
			used[one.by] = true
			qs.restsOn(one.by.Conditions)
		}
	}
	if qs.ctx.Err() != nil {
		return nil //nolint:nilerr // the queries that are open get the limit
	}
	return qs.fault
}

// judge reduces by a result. A basis that may not decide the queries gets only as much work as it has cost,
// since the next may reduce them far faster.
func (qs *queries[M]) judge(r *solve.Result[M]) solve.Verdict {
	const leastWork = 1 << 20
	work := max(r.Work, leastWork)
	if r.ModuleOnly && qs.highest == math.MaxInt {
		// A large query may lie in the algebra, and its factors do. Such a basis does not keep those small.
		work = leastWork << 8
	} else if r.Complete || r.Graded && qs.highest <= r.Degree {
		work = math.MaxInt64
	} else if work < 2*qs.tooLittle {
		return solve.Open
	}
	ctx, release := par.WithBudget(qs.ctx, work)
	defer release()
	if err := qs.attempt(ctx, r, r.Complete); errors.Is(context.Cause(ctx), par.ErrBudget) {
		if !r.ModuleOnly {
			qs.tooLittle = work
		}
	} else {
		qs.fault = err
	}
	return solve.SettledIf(qs.fault != nil || qs.done == len(qs.list))
}

// attempt reduces the open queries in batches that grow. Unless it is the last attempt, it ends with the
// first batch that stays open, so that a long list is not reduced again at each degree.
func (qs *queries[M]) attempt(ctx context.Context, by *solve.Result[M], last bool) error {
	for from, size := qs.done, 64; from < len(qs.list) && (last || from == qs.done); from, size = from+size, min(4*size, 1<<16) {
		to := min(from+size, len(qs.list))
		if err := cmp.Or(context.Cause(ctx), qs.reduce(ctx, by, from, to)); err != nil {
			return err
		}
		for qs.done < to && qs.isMet(qs.list[qs.done]) {
			qs.done++
		}
	}
	return nil
}

func (qs *queries[M]) isMet(one query[M]) bool { return one.by != nil && qs.met(one.by, one.remainder) }

// reduce brings the remainders of a range of queries up to date.
func (qs *queries[M]) reduce(ctx context.Context, by *solve.Result[M], from, to int) error {
	var open []*query[M]
	var fs []complete.Poly[M]
	for i := from; i < to; i++ {
		one, err := &qs.list[i], error(nil)
		if qs.isMet(*one) {
			continue
		}
		f := one.value
		if one.large {
			f, err = qs.expand(ctx, by, one)
		}
		if err != nil {
			return cmp.Or(context.Cause(ctx), error(&QueryError{i, err}))
		}
		open, fs = append(open, one), append(fs, by.In(f))
		qs.restsOn(solve.Denominators(by.Ring.Field(), f).Coprime(by.Ring.Field()))
	}
	remainders, err := by.Reduce(ctx, fs...)
	for j := 0; j < len(open) && err == nil; j++ {
		open[j].by, open[j].remainder = by, remainders[j]
	}
	return err
}

// expand works out a query, and reduces each large product as it is made.
func (qs *queries[M]) expand(ctx context.Context, by *solve.Result[M], one *query[M]) (f complete.Poly[M], err error) {
	const letterWork = 64 // the next product may have the square of the terms
	pool, release := par.New(ctx, 1)
	defer release()
	if by.Side == free.TwoSided {
		f, err = one.Expand(func(product complete.Poly[M]) (complete.Poly[M], error) {
			_, degree := qs.known.Span(product)
			if pool.Charge(letterWork * product.Len() * (1 + max(degree, 0))); pool.Stopped() {
				return product, pool.Err()
			}
			reduced, err := by.Reduce(ctx, by.In(product))
			if err != nil {
				return product, err
			}
			return by.Back(reduced[0]), nil
		})
	}
	// A one-sided ideal needs the query written out, and so does a long word that is inverted.
	if ctx.Err() == nil && (by.Side != free.TwoSided || err != nil) {
		f, err = one.Expand(nil)
	}
	return f, cmp.Or(context.Cause(ctx), err, refusal(qs.known.Theory, f))
}
