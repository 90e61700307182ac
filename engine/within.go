package engine

import (
	"cmp"
	"context"
	"slices"

	"github.com/lpgb/lpgb/engine/internal/complete"
	"github.com/lpgb/lpgb/engine/internal/solve"
	"github.com/lpgb/lpgb/internal/list"
)

// Within says whether the ideal of a result lies in another of the same ring, as far as the result reaches. No reduction by the
// result can show that, so it computes the other ideal, up to opts.Degree. [Result.Verify] checks the converse.
func Within[M, E any](ctx context.Context, r, ideal *Result[M, E], opts Options) (*Membership[M, E], error) {
	if r.core() == nil || ideal.core() == nil {
		return nil, invalid("the result is nil")
	} else if _, err := accept(ideal.core().Theory, ideal.Ring(), slices.Concat(r.Basis(), r.Pending()), false); err != nil {
		return nil, err
	}
	c := &inclusion[M]{of: r.core(), elements: slices.Concat(r.core().Basis, r.core().Waiting), outside: -1}
	grounds, err := ask(ctx, ideal, opts, c.find)
	m := &Membership[M, E]{Member: Yes, Grounds: grounds}
	if c.outside >= 0 {
		m.Member, m.Element = No, c.outside
	} else if len(c.open) > 0 {
		m.Member, m.Element = Unknown, c.open[0]
	}
	return unlessFailed(m, err)
}

// An inclusion is the state of Within.
type inclusion[M any] struct {
	of       *solve.Result[M]
	elements []complete.Poly[M]
	open     []int // the elements that are not yet known to lie in the ideal
	outside  int   // one that is known not to, or -1
}

func (c *inclusion[M]) find(q *question[M]) error {
	// The pending relations of a graded ideal add nothing up to the bound.
	if c.open = list.UpTo(len(c.elements)); !c.of.Complete && c.of.Graded {
		c.open = c.open[:len(c.of.Basis)]
	}
	if q.known.Partial() && (c.of.Complete || q.known.KnownUpTo < c.of.Degree) {
		c.open = append(c.open, 0)
		return &LimitError{ErrPartial, UpTo(q.known.KnownUpTo)}
	}
	if dropped := modulo(c.of); dropped.set {
		q.settings.Bound = dropped.degree
	}
	q.restsOn(q.known.Given)
	if c.strike(q.known.All()); len(c.open) == 0 {
		return nil
	}
	var fault error
	inModule := !slices.ContainsFunc(c.open, func(i int) bool { return !q.known.InModule(c.elements[i]) })
	err := q.solve(solve.Question[M]{Structures: solve.AnyStructure, Module: inModule, Judge: func(by *solve.Result[M]) solve.Verdict {
		open := len(c.open)
		if fault = c.decide(q.ctx, by); len(c.open) < open || c.outside >= 0 {
			q.restsOn(by.Conditions)
		}
		return solve.SettledIf(fault != nil || c.outside >= 0 || len(c.open) == 0)
	}})
	if err = cmp.Or(err, fault); err == nil && c.outside < 0 && len(c.open) > 0 {
		return q.limit(q.known)
	}
	return err
}

// strike settles the open elements that are multiples of some members of the ideal.
func (c *inclusion[M]) strike(members []complete.Poly[M]) {
	ring := c.of.Ring
	byLead := func(f, g complete.Poly[M]) int { return ring.Compare(f.Lead().Monomial, g.Lead().Monomial) }
	slices.SortFunc(members, byLead)
	c.open = slices.DeleteFunc(c.open, func(i int) bool {
		f := c.elements[i]
		for at, _ := slices.BinarySearchFunc(members, f, byLead); at < len(members) && byLead(members[at], f) == 0; at++ {
			if ring.Equal(ring.Monic(f), ring.Monic(members[at])) {
				return true
			}
		}
		return false
	})
}

// decide asks a basis of the ideal about the open elements. Unless the basis is the last, it stops at the first that stays open.
func (c *inclusion[M]) decide(ctx context.Context, by *solve.Result[M]) error {
	dropped, last := modulo(c.of), by.Cause == nil
	if dropped.set && !by.Complete && by.Degree < dropped.degree {
		return nil
	}
	// A truncated basis in a completed algebra lies in the ideal only modulo the words that it drops.
	if !by.Local || dropped.set {
		c.strike(slices.Concat(by.Basis, by.Waiting))
	}
	var open []int
	for n, i := range c.open {
		if _, high := by.Span(c.elements[i]); !last && (len(open) > 0 || high > by.Degree) {
			open = append(open, c.open[n:]...)
			break
		}
		remainders, err := by.Reduce(ctx, c.elements[i])
		if err != nil {
			return err
		}
		member := membership(by, remainders[0])
		if low, _ := by.Span(remainders[0]); dropped.set {
			member = yesIf(remainders[0].IsZero() || low > dropped.degree)
		}
		switch member {
		case No:
			c.outside = i
			return nil
		case Unknown:
			open = append(open, i)
		}
	}
	c.open = open
	return nil
}
