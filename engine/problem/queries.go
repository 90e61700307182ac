package problem

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/engine/internal/structure"
	"github.com/lpgb/lpgb/field"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/free"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/par"
)

// A QueryError is a fault in one of the polynomials of a question, which count from 0.
type QueryError struct {
	Index int
	Err   error
}

func (e *QueryError) Error() string { return e.Err.Error() }

// Place returns the offset of the fault in its polynomial, in bytes, and what it is.
func (e *QueryError) Place() (offset int, cause string) {
	if syntax, ok := errors.AsType[*poly.SyntaxError](e.Err); ok {
		return syntax.Offset, syntax.Cause
	}
	return 0, e.Error()
}

func (e *QueryError) Unwrap() error { return e.Err }

// errTooEarly says that a query is too large to evaluate with the basis so far.
var errTooEarly = errors.New("the query has passed its budget")

// firstBudget is how many letters and terms the products of a query may have after the first degree.
// It doubles with each degree, so the attempts that fail cost no more than the one that succeeds.
const firstBudget = 1 << 14

// A normalForm is a way to reduce, such as a basis.
type normalForm[M any] interface {
	ReduceAll(ctx context.Context, fs []poly.Poly[M, coef.Value]) ([]poly.Poly[M, coef.Value], error)
	Decides(remainder poly.Poly[M, coef.Value]) bool
	Member(ctx context.Context, f poly.Poly[M, coef.Value]) (engine.Answer, error)
	TwoSided() bool
}

// queries holds the polynomials of one question, and what is known of them so far.
type queries[M any] struct {
	*typed[M]
	goal     goal
	notation poly.Notation
	texts    []string
	// values holds those that need no large product. Each of the others is reduced as it is expanded.
	values []poly.Poly[M, coef.Value]
	large  []bool
	found  []remainder
	met    int // those before this index have met the goal
	// witness may show that a remainder is not in the ideal where the basis cannot, by a number that is not 0. It may be nil.
	witness func(remainder poly.Poly[M, coef.Value]) (coef.Value, bool)
}

// newQueries finds the faults of the texts before any work. It takes each large product for 0, which is quick.
func (t *typed[M]) newQueries(ctx context.Context, p *Problem, texts []string, g goal, threads int) (*queries[M], error) {
	n := len(texts)
	q := &queries[M]{typed: t, goal: g, notation: *p.notation, texts: texts, values: make([]poly.Poly[M, coef.Value], n), large: make([]bool, n), found: make([]remainder, n)}
	q.notation.Elements = g == normalForms
	pool, release := par.New(ctx, threads)
	defer release()
	faults := make([]error, n)
	pool.For(n, 256, func(_, i int) {
		q.values[i], faults[i] = t.ring.EvaluateIn(ctx, &q.notation, texts[i], func(poly.Poly[M, coef.Value]) (poly.Poly[M, coef.Value], error) {
			q.large[i] = true
			return poly.Poly[M, coef.Value]{}, nil
		})
		if faults[i] != nil {
			q.values[i], faults[i] = t.query(ctx, &q.notation, texts[i])
			q.large[i] = false
		}
	})
	if i := slices.IndexFunc(faults, func(err error) bool { return err != nil }); i >= 0 && ctx.Err() == nil {
		return nil, &QueryError{i, faults[i]}
	}
	return q, nil
}

func (t *typed[M]) remainders(ctx context.Context, p *Problem, texts []string, g goal, opts engine.Options) ([]remainder, *Result, error) {
	q, failure := t.newQueries(ctx, p, texts, g, opts.Threads)
	if failure != nil {
		return nil, nil, failure
	}
	var latest *Result
	var quotients *structure.Quotients
	if f := t.algebra(); f != nil && g == membership && f.presentsMonoid() && p.header.Side == free.TwoSided {
		quotients = f.quotients()
	}
	if quotients != nil {
		pool, release := par.New(ctx, 1)
		defer release()
		q.witness = func(f poly.Poly[M, coef.Value]) (coef.Value, bool) {
			return quotients.Witness(pool, quotientWork(latest), any(f).(coef.Poly))
		}
	}
	budget, tell := firstBudget, opts.OnDegree
	opts.OnDegree = func(s engine.Summary) bool {
		budget, latest = min(2*budget, 1<<24), s.(*Result)
		failure = q.attempt(ctx, t.result(s.(*Result)), budget, false)
		return failure == nil && q.met < len(texts) && (tell == nil || tell(s))
	}
	result, err := p.Solve(ctx, opts)
	if err != nil {
		return nil, nil, err
	}
	if latest = result; (result.Status() != engine.Stopped || errors.Is(result.Cause(), engine.ErrPartial)) && failure == nil {
		failure = q.attempt(ctx, t.result(result), math.MaxInt, true)
	}
	if ctx.Err() != nil {
		failure = nil
	}
	if e, ok := errors.AsType[*engine.RelationError](failure); ok {
		failure = errors.New("in the query, " + e.Cause)
	}
	return q.found, result.withStep(quotients), failure
}

// attempt reduces the open queries in batches that grow. Unless it is the last attempt, it ends with the
// first batch that stays open, so that a long list is not reduced again at each degree.
func (q *queries[M]) attempt(ctx context.Context, by normalForm[M], budget int, last bool) error {
	for from, size := q.met, 64; from < len(q.texts) && (last || from == q.met); from, size = from+size, min(4*size, 1<<16) {
		if err := cmp.Or(context.Cause(ctx), q.reduce(ctx, by, from, min(from+size, len(q.texts)), budget)); err != nil {
			return err
		}
		for q.met < min(from+size, len(q.texts)) && q.found[q.met].meets(q.goal) {
			q.met++
		}
	}
	return nil
}

// reduce brings what is known of a range of queries up to date, but for those that pass the budget.
func (q *queries[M]) reduce(ctx context.Context, by normalForm[M], from, to, budget int) error {
	var open []int
	var fs []poly.Poly[M, coef.Value]
	for i := from; i < to; i++ {
		f, err := q.values[i], error(nil)
		if q.found[i].meets(q.goal) {
			continue
		} else if q.large[i] {
			f, err = q.expand(ctx, by, q.texts[i], budget)
		}
		if err == nil {
			open, fs = append(open, i), append(fs, f)
		} else if !errors.Is(err, errTooEarly) {
			return &QueryError{i, err}
		}
	}
	remainders, err := by.ReduceAll(ctx, fs)
	for j := 0; j < len(open) && err == nil; j++ {
		f, known := remainders[j], &q.found[open[j]]
		known.spell = func(terms int) string { return q.ring.Format(poly.Wrap(poly.Raw(f)[:min(terms, f.Len())])) }
		known.normal = by.Decides(f)
		if q.goal == membership {
			known.member, err = by.Member(ctx, f)
		}
		if known.member == engine.Unknown && q.witness != nil {
			if entry, found := q.witness(f); found {
				known.member, known.divisors = engine.No, q.divisors(fs[j], []poly.Term[M, coef.Value]{{Coef: entry}})
				continue
			}
		}
		known.divisors = q.divisors(fs[j], nil)
		if _, parametric := q.ring.Field().(field.Parametric[coef.Value]); parametric && known.member == engine.No {
			undecided := func(t poly.Term[M, coef.Value]) bool {
				// In a completed algebra a remainder has no term above the bound, so each of its terms shows it.
				return (q.free == nil || !q.free.Local()) && !by.Decides(poly.Wrap([]poly.Term[M, coef.Value]{t}))
			}
			known.divisors = q.divisors(fs[j], slices.DeleteFunc(slices.Clone(poly.Raw(f)), undecided))
		}
	}
	return err
}

// expand works out a query, and reduces each large product as it is made.
func (q *queries[M]) expand(ctx context.Context, by normalForm[M], text string, budget int) (poly.Poly[M, coef.Value], error) {
	f, err := q.ring.EvaluateIn(ctx, &q.notation, text, func(product poly.Poly[M, coef.Value]) (poly.Poly[M, coef.Value], error) {
		_, degree := poly.Span(product, q.degree)
		budget -= product.Len() * (1 + max(degree, 0))
		switch {
		case budget < 0:
			return product, errTooEarly
		case !by.TwoSided():
			return product, errors.ErrUnsupported
		}
		reduced, err := by.ReduceAll(ctx, []poly.Poly[M, coef.Value]{product})
		if err != nil {
			return product, err
		}
		return reduced[0], nil
	})
	if err != nil && !errors.Is(err, errTooEarly) {
		// A one-sided ideal needs the query expanded, and so does a long word that is inverted.
		return q.query(ctx, &q.notation, text)
	}
	return f, err
}

// divisors returns the denominators of a query. They come with the simplest coefficient of the terms that show it to be no member, if there are any.
func (q *queries[M]) divisors(query poly.Poly[M, coef.Value], shown []poly.Term[M, coef.Value]) (texts []string) {
	k, parametric := q.ring.Field().(field.Parametric[coef.Value])
	if !parametric {
		return nil
	}
	var all, witnesses []coef.Value
	for t := range query.Terms() {
		_, den := k.Fraction(t.Coef)
		all = append(all, den)
	}
	for _, t := range shown {
		num, _ := k.Fraction(t.Coef)
		witnesses = append(witnesses, num)
	}
	if witnesses != nil {
		all = append(all, slices.MinFunc(witnesses, func(a, b coef.Value) int { return len(k.Append(nil, a)) - len(k.Append(nil, b)) }))
	}
	for _, d := range all {
		if !k.IsOne(d) {
			texts = append(texts, field.Format[coef.Value](k, d))
		}
	}
	return texts
}

// query expands a query in full.
func (t *typed[M]) query(ctx context.Context, n *poly.Notation, text string) (poly.Poly[M, coef.Value], error) {
	f, err := t.ring.EvaluateIn(ctx, n, text, nil)
	if err != nil {
		return f, fmt.Errorf("in %q, %w", expr.Clip(text), err)
	}
	return f, nil
}
