package problem

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/internal/expr"
)

// Member says whether a polynomial lies in the ideal, under the key member. It computes only as far as the answer needs.
func (p *Problem) Member(ctx context.Context, query string, opts engine.Options) (*Answer, error) {
	return p.inAnyOrder(ctx, ofGrading, opts, func(p *Problem, opts engine.Options) (*Answer, error) { return p.member(ctx, query, opts) })
}

func (p *Problem) member(ctx context.Context, query string, opts engine.Options) (*Answer, error) {
	found, result, err := p.ideal.remainders(ctx, p, []string{query}, membership, p.patiently(ctx, opts))
	if err != nil {
		return nil, err
	}
	a := newAnswer(result, format.Text("member", found[0].member.String()))
	a.Verdict = found[0].member
	if modulo := result.modulo(); a.Verdict == engine.Unknown && modulo != "" && found[0].spell != nil {
		if plain := p.plainMember(ctx, query, result, found[0].divisors, opts); plain != nil {
			return plain, nil
		}
		a.unknown("it is in the ideal " + modulo + "; try a higher --degree")
		return a, nil
	} else if a.Verdict == engine.Unknown {
		a.unknown(found[0].hint(ctx, result))
		return a, nil
	}
	return a.qualified(found[0].divisors...), nil
}

// Reduce returns a line with the normal form of each polynomial, or "unknown" where the basis does not determine it.
// In a completed algebra with a bound, a note says that they hold modulo the words above that.
func (p *Problem) Reduce(ctx context.Context, queries []string, opts engine.Options) (*Answer, error) {
	found, result, err := p.ideal.remainders(ctx, p, queries, normalForms, p.patiently(ctx, opts))
	if err != nil {
		return nil, err
	}
	a := newAnswer(result)
	a.list, a.Lines = "normal-forms", slices.Repeat([]string{"unknown"}, len(found))
	var divisors []string
	const mostNotes = 20
	approximate := result.modulo() != "" && result.Status() == engine.Truncated
	if approximate {
		a.Notes = append(a.Notes, "the normal forms hold "+result.modulo())
	}
	for i, h := range found {
		divisors = append(divisors, h.divisors...)
		switch query := expr.Clip(strings.TrimSpace(queries[i])); {
		case h.normal || h.spell != nil && approximate:
			a.Lines[i] = h.spell(math.MaxInt)
		case len(a.Notes) == mostNotes:
			a.unknown("more normal forms are unknown")
		case len(a.Notes) > mostNotes:
		case h.spell == nil:
			a.unknown(query + " was not reduced: " + h.hint(ctx, result))
		default:
			a.unknown(fmt.Sprintf("%s reduces to %s, which may reduce further: %s", query, expr.Abridge(h.spell(100)), h.hint(ctx, result)))
		}
	}
	slices.Sort(divisors)
	return a.qualified(slices.Compact(divisors)...), nil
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
	// divisors are polynomials in the parameters that must not vanish, beside those of the basis.
	divisors []string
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
