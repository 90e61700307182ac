package problem

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/internal/coef"
	"github.com/lpgb/lpgb/field/poly"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/internal/expr"
)

// Member says whether a polynomial lies in the ideal, under the key member. It computes only as far as the answer needs.
func (p *Problem) Member(ctx context.Context, query string, opts engine.Options) (*Answer, error) {
	return p.inBestOrder(ctx, opts, func(p *Problem, opts engine.Options) (*Answer, error) { return p.member(ctx, query, opts) })
}

func (p *Problem) member(ctx context.Context, query string, opts engine.Options) (*Answer, error) {
	found, result, err := p.ideal.remainders(ctx, p, []string{query}, membership, opts)
	if err != nil {
		return nil, err
	}
	a := newAnswer(result, format.Text("member", found[0].member.String()))
	a.Verdict = found[0].member
	if a.Verdict == engine.Unknown {
		a.unknown(found[0].hint(ctx, result))
		return a, nil
	}
	return a.qualified(), nil
}

// Reduce returns a line with the normal form of each polynomial, or "unknown" where the basis does not determine it.
func (p *Problem) Reduce(ctx context.Context, queries []string, opts engine.Options) (*Answer, error) {
	found, result, err := p.ideal.remainders(ctx, p, queries, normalForms, opts)
	if err != nil {
		return nil, err
	}
	a := newAnswer(result)
	a.list = "normal-forms"
	for i, h := range found {
		query, line := expr.Clip(strings.TrimSpace(queries[i])), "unknown"
		switch {
		case h.normal:
			line = h.spell(math.MaxInt)
		case h.spell == nil:
			a.unknown(query + " was not reduced: " + h.hint(ctx, result))
		default:
			a.unknown(fmt.Sprintf("%s reduces to %s, which may reduce further: %s", query, expr.Abridge(h.spell(100)), h.hint(ctx, result)))
		}
		a.Lines = append(a.Lines, line)
	}
	return a.qualified(), nil
}

// A goal is what has to be known of a remainder.
type goal int

const (
	membership goal = iota
	normalForms
)

// A remainder is what is known of one query so far.
type remainder struct {
	spell  func(terms int) string // prints at most so many; nil if there is no remainder yet
	normal bool
	member engine.Answer
}

func (h remainder) meets(g goal) bool {
	return h.normal || g == membership && h.member != engine.Unknown
}

func (remainder) hint(ctx context.Context, r *Result) string {
	if ctx.Err() != nil && r.Status() != engine.Stopped {
		return "stopped: " + context.Cause(ctx).Error()
	}
	return r.hint()
}

// errTooEarly says that a query is too large to evaluate with the basis so far.
var errTooEarly = errors.New("the query has passed its budget")

// firstBudget is how many letters and terms the products of a query may have after the first degree.
// It doubles with each degree, so the attempts that fail cost no more than the one that succeeds.
const firstBudget = 1 << 14

func (t *typed[M]) remainders(ctx context.Context, p *Problem, queries []string, g goal, opts engine.Options) ([]remainder, *Result, error) {
	for _, query := range queries {
		if err := t.checkQuery(ctx, query); err != nil && ctx.Err() == nil {
			return nil, nil, err
		}
	}
	found, budget, tell := make([]remainder, len(queries)), firstBudget, opts.OnDegree
	var failure error
	attempt := func(r *Result) (done bool) {
		done = true
		for i := 0; i < len(queries) && failure == nil; i++ {
			if !found[i].meets(g) {
				failure = t.reduce(ctx, t.result(r), queries[i], budget, &found[i])
				done = done && found[i].meets(g)
			}
		}
		return done || failure != nil
	}
	opts.OnDegree = func(s engine.Summary) bool {
		budget = min(2*budget, 1<<24)
		return !attempt(s.(*Result)) && (tell == nil || tell(s))
	}
	result, err := p.Run(ctx, opts)
	if err != nil {
		return nil, nil, err
	}
	if result.Status() != engine.Stopped {
		budget = math.MaxInt
		attempt(result)
	}
	if ctx.Err() != nil {
		failure = nil
	}
	if e, ok := errors.AsType[*engine.RelationError](failure); ok {
		failure = errors.New("in the query, " + e.Cause)
	}
	return found, result, failure
}

// checkQuery finds the faults of a query before any work. It takes each large product for 0, which is quick.
func (t *typed[M]) checkQuery(ctx context.Context, query string) error {
	if _, err := t.ring.Evaluate(ctx, query, func(poly.Poly[M, coef.Value]) (poly.Poly[M, coef.Value], error) {
		return poly.Poly[M, coef.Value]{}, nil
	}); err == nil {
		return nil
	}
	_, err := t.query(ctx, query)
	return err
}

// query expands a query in full.
func (t *typed[M]) query(ctx context.Context, text string) (poly.Poly[M, coef.Value], error) {
	f, err := t.ring.Evaluate(ctx, text, nil)
	if err != nil {
		return f, fmt.Errorf("in %q, %w", expr.Clip(text), err)
	}
	return f, nil
}

// reduce brings what is known of a query up to date, unless that passes the budget.
func (t *typed[M]) reduce(ctx context.Context, result *engine.Result[M, coef.Value], query string, budget int, known *remainder) error {
	f, err := t.ring.Evaluate(ctx, query, func(product poly.Poly[M, coef.Value]) (poly.Poly[M, coef.Value], error) {
		_, degree := poly.Span(product, t.degree)
		budget -= product.Len() * (1 + max(degree, 0))
		switch {
		case budget < 0:
			return product, errTooEarly
		case !result.TwoSided():
			return product, errors.ErrUnsupported
		}
		return result.Reduce(ctx, product)
	})
	switch {
	case errors.Is(err, errTooEarly):
		return nil
	case err != nil:
		// A one-sided ideal needs the query expanded, and so does a long word that is inverted.
		f, err = t.query(ctx, query)
	}
	if err == nil {
		f, err = result.Reduce(ctx, f)
	}
	if err != nil {
		return err
	}
	known.spell = func(terms int) string { return t.ring.Format(poly.Wrap(poly.Raw(f)[:min(terms, f.Len())])) }
	known.normal = result.Decides(f)
	known.member, err = result.Member(ctx, f)
	return err
}
